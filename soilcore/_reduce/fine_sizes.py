"""Turns hydrometer readings and laser bins into the share of the specimen finer than each size."""

import polars as pl

from soilcore._particle_size import hydrometer_diameter, hydrometer_percent_finer
from soilcore._reduce.shared import GRAVITY_NOTE, KEYS, known, with_gravity
from soilcore._reduce.study import Study
from soilcore._text import say, shown
from soilcore._values import flag

# Past these, a percentage is an error in the readings and not scatter about 0 or 100.
_POSSIBLE_PCT = (-2, 105)
_WHOLE_VOLUME_PCT = (98, 102)


def hydrometer_points(study: Study) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Give the points, and a row for each test with its note and problem."""
    is_151h, reading = pl.col("hydrometer_type") == "151H", pl.col("reading")
    blank = pl.col("blank_reading")
    looks_151h = reading.is_between(0.99, 1.05) & pl.col("blank_reading").is_between(0.99, 1.05)
    rows = (
        with_gravity(study, study.readings["hydrometer"])
        # A 151H's composite correction is written as 0.003 for a blank of 1.003.
        .with_columns(blank + (flag(is_151h) & (blank.abs() < 0.05)))
        .with_columns(
            size_mm=hydrometer_diameter(
                reading, "elapsed_min", "temperature_c", "specific_gravity", pl.col("meniscus").fill_null(0), is_151h
            ),
            finer=hydrometer_percent_finer(reading, "blank_reading", "dry_mass_g", "specific_gravity", is_151h),
            wrong_scale=looks_151h.all().over("test") & pl.col("hydrometer_type").is_null(),
            repeated=pl.struct("test", "elapsed_min").is_duplicated().any().over("test"),
        )
        .with_columns(possible=known("size_mm") & flag(pl.col("finer").is_between(*_POSSIBLE_PCT)))
    )
    tests = rows.group_by(KEYS).agg(
        note=GRAVITY_NOTE.first(),
        least_blank=pl.col("blank_reading").min(),
        problem=pl.coalesce(
            say(pl.col("wrong_scale").first(), "the readings are those of a 151H; set hydrometer_type to 151H"),
            say(pl.col("repeated").first(), "a time is given twice; give each cylinder its own test_no"),
            say(
                ~pl.col("possible").all(),
                "{} hydrometer readings are off the scale or outside 0 to 100% finer and were left out; "
                "check the dry mass, the blank and the hydrometer type",
                (~pl.col("possible")).sum(),
            ),
        ),
    )
    points = rows.filter("possible", ~pl.col("wrong_scale"), ~pl.col("repeated")).select(
        "test",
        "size_mm",
        "line",
        passing_pct=pl.col("finer").clip(0, 100),
        parent_mm=pl.col("parent_sieve_mm").fill_null(2),
    )
    return points, tests


def laser_points(study: Study) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Give the points, and a row for each test with its note and problem."""
    volume = pl.col("volume_pct").fill_null(0)
    rows = (
        study.readings["laser"]
        .sort("test", "size_um")
        .with_columns(through=volume.cum_sum().over("test"), binned=known("volume_pct").any().over("test"))
        .with_columns(whole=pl.col("through").max().over("test"), holed=study.of_test("rejected_rows") > 0)
    )
    binned, whole = pl.col("binned").first(), pl.col("whole").first()
    tests = rows.group_by(KEYS).agg(
        note=pl.lit(None, pl.String),
        problem=pl.coalesce(
            say(binned & pl.col("holed").first(), "a bin was rejected, so the volumes have a hole; correct that row"),
            say(
                pl.col("size_um").n_unique() < pl.len(), "a size is given twice; give each measurement its own test_no"
            ),
            say(
                binned & ~whole.is_between(*_WHOLE_VOLUME_PCT),
                "the bins add up to {}%, not 100; check that the export is whole",
                shown(whole),
            ),
        ),
    )
    before = pl.col("through") - pl.when(flag("upper_edge")).then(0).otherwise(volume)
    passing = pl.when("binned").then((100 * before / pl.col("whole")).round(9).clip(0, 100)).otherwise("passing_pct")
    points = rows.join(tests.filter(pl.col("problem").is_null()), on="test", how="semi").select(
        "test", "line", size_mm=(pl.col("size_um") / 1000).round(9), passing_pct=passing, parent_mm="parent_sieve_mm"
    )
    return points.filter(known("passing_pct")), tests
