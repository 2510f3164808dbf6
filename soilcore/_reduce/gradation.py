"""Merges sieve, hydrometer and laser points into curves, and reads the results off them."""

import polars as pl

from soilcore._grading_curve import GRADING_COLUMNS, backfill, marked_ends, passing_at, summarise_curves
from soilcore._particle_size import curvature_coefficient, uniformity_coefficient
from soilcore._qa.particle_size import SIEVE_MASS_BALANCE
from soilcore._reduce.fine_sizes import hydrometer_points, laser_points
from soilcore._reduce.pairing import pair_tests, with_nearest_answer
from soilcore._reduce.shared import KEYS, known, with_reported
from soilcore._reduce.sieving import sieve_points
from soilcore._reduce.study import Frames, Study
from soilcore._text import joined, say
from soilcore._values import flag

_SIZE, _METHOD = pl.col("size_mm"), pl.col("method")
_ROLES = ("sieve", "hydrometer", "laser")
_POINT = ("curve", "size_mm", "passing_pct", "method", "line", "read_in")


def _on_curves(pairs: pl.DataFrame, role: str, points: pl.DataFrame) -> pl.DataFrame:
    members = pairs.select(curve="test", read_in=role, sieved=known("sieve"), answer="nearest_answer")
    return points.rename({"test": "read_in"}).join(members, on="read_in")


def _scaled_to_whole(fine: pl.DataFrame, sieves: pl.DataFrame, theirs: pl.DataFrame) -> pl.DataFrame:
    """Scale by what passes the parent sieve, as sieved or else as reported. With neither, the specimen is all."""
    parents = fine.select("curve", "parent_mm").drop_nulls().unique()
    shares = (
        marked_ends(sieves.join(parents, on="curve", how="semi"))
        .join(parents, on="curve")
        .group_by("curve", "parent_mm")
        .agg(parent_pct=passing_at(pl.col("parent_mm").alias("parent")))
    )
    passings = {
        0.075: pl.col("fines_pct"),
        0.425: pl.col("passing_425um_pct"),
        2.0: pl.col("passing_2mm_pct"),
        4.75: pl.col("fines_pct") + pl.col("sand_pct"),
    }
    reported = pl.concat(
        theirs.select(answer="test", parent_mm=pl.lit(size), reported_pct=passing) for size, passing in passings.items()
    )
    whole = (~pl.col("sieved") & ~known("answer")) | pl.col("parent_mm").is_null()
    parent = pl.coalesce("parent_pct", "reported_pct")
    return (
        fine.join(shares, on=["curve", "parent_mm"], how="left")
        .join(reported, on=["answer", "parent_mm"], how="left")
        .with_columns(
            passing_pct=pl.when(whole).then("passing_pct").otherwise(pl.col("passing_pct") * parent / 100),
            unscaled=whole & (pl.col("sieved") | known("parent_mm")),
        )
    )


def _joins(sieves: pl.DataFrame, fine: pl.DataFrame) -> pl.DataFrame:
    """Set each curve's finest sieve beside the sedimentation point nearest to it in size."""
    finest = sieves.group_by("curve").agg(sieve_mm=_SIZE.min(), sieve_pct=pl.col("passing_pct").min_by(_SIZE))
    return (
        fine.filter(_METHOD != "laser", known("passing_pct"))
        .join(finest, on="curve")
        .with_columns(size_ratio=(_SIZE / pl.col("sieve_mm")).log().abs().exp())
        .sort("size_ratio", "size_mm")
        .unique("curve", keep="first")
    )


def _merged(sieves: pl.DataFrame, fine: pl.DataFrame) -> pl.DataFrame:
    """Where methods overlap, sieves win over sedimentation and sedimentation over the laser."""
    finest = sieves.group_by("curve").agg(finest_sieve=_SIZE.min())
    fine = fine.join(finest, on="curve", how="left").filter(
        known("passing_pct"), (pl.col("finest_sieve") > _SIZE).fill_null(True)
    )
    settled = fine.filter(_METHOD != "laser").group_by("curve").agg(least=_SIZE.min(), most=_SIZE.max())
    covered = (_METHOD == "laser") & flag(_SIZE.is_between("least", "most"))
    fine = fine.join(settled, on="curve", how="left").filter(~covered)
    fine = fine.sort("method", "passing_pct").unique(["curve", "size_mm"], keep="first")
    return marked_ends(pl.concat([sieves.select(_POINT), fine.select(_POINT)]))


def _reported_gradings(study: Study) -> pl.DataFrame:
    """Let the fractions that are given settle the one that is not, and the D-values Cu and Cc."""
    shares = ("gravel_pct", "sand_pct", "fines_pct")
    rest = (100 - pl.sum_horizontal("cobbles_pct", *shares)).clip(0)
    settled = (pl.sum_horizontal(map(known, shares)) == 2) | (rest == 0)
    return study.reported("grading").select(
        *KEYS,
        *(pl.col(name).alias(f"reported_{name}") for name in GRADING_COLUMNS),
        *(name for name in GRADING_COLUMNS if name not in (*shares, "cu", "cc", "iso_fines_pct")),
        *(pl.col(name).fill_null(pl.when(settled).then(rest)) for name in shares),
        iso_fines_pct=pl.coalesce("iso_fines_pct", pl.col("iso_silt_pct") + pl.col("clay_pct")),
        cu=pl.coalesce(uniformity_coefficient("d10_mm", "d60_mm"), "cu"),
        cc=pl.coalesce(curvature_coefficient("d10_mm", "d30_mm", "d60_mm"), "cc"),
    )


def gradation(study: Study) -> Frames:
    sieved, stacks = sieve_points(study, SIEVE_MASS_BALANCE.limits(study.options)["tolerance_pct"])
    (settled, cylinders), (binned, scans) = hydrometer_points(study), laser_points(study)
    tests = dict(zip(_ROLES, (stacks, cylinders, scans), strict=True))
    pairs = pair_tests(study, {role: frame["test"] for role, frame in tests.items()})
    theirs = _reported_gradings(study)
    part_only = pl.col("laser").is_in(binned.drop_nulls("parent_mm")["test"].implode()) | known("hydrometer")
    pairs = with_nearest_answer(study, pairs, ~known("sieve") & part_only, theirs.drop_nulls("fines_pct")["test"])

    stated = _on_curves(pairs, "sieve", sieved).with_columns(
        method=pl.when("sedimentation").then(pl.lit("sedimentation")).otherwise(pl.lit("sieve"))
    )
    sieves = stated.filter(~pl.col("sedimentation"))
    specimens = [
        _on_curves(pairs, role, points).with_columns(method=pl.lit(role))
        for role, points in (("hydrometer", settled), ("laser", binned))
    ]
    scaled = _scaled_to_whole(pl.concat(specimens, how="diagonal"), sieves, theirs)
    fine = pl.concat([stated.filter("sedimentation").select(_POINT), scaled.select(_POINT)])
    points = _merged(sieves, fine)

    used = points.group_by("curve").agg(
        _METHOD.eq(name).any().alias(f"by_{name}") for name in (*_ROLES, "sedimentation")
    )
    scaling = scaled.group_by("curve").agg(unscaled=pl.col("unscaled").any(), lost=~known("passing_pct").all())
    ours = pairs.with_columns(curve="test")
    for frame in (summarise_curves(points), used, scaling):
        ours = ours.join(frame, on="curve", how="left")
    for role, frame in tests.items():
        remarks = frame.select(pl.col("test").alias(role), joined("problem", "note").alias(f"{role}_note"))
        ours = ours.join(remarks, on=role, how="left")
    ours = ours.with_columns(
        method=pl.coalesce(
            joined(*(say(f"by_{name}", name) for name in ("sieve", "sedimentation", *_ROLES[1:])), separator="+"),
            *(say(known(role), role) for role in _ROLES),
        ),
        problem=say(
            flag("lost") & (flag("by_sieve") | known("nearest_answer")),
            "the passing at the parent sieve is not known, so the finer points were left out; add that sieve",
        ),
        note=joined(
            *(f"{role}_note" for role in _ROLES),
            say("unscaled", "the specimen of the fine test is taken to be the whole sample"),
            say("d10_extended", "D10 is extended from the two finest points"),
        ),
    )
    # A fine test adds to a reported grading, and does not overrule it.
    whole = theirs.select(pl.col(GRADING_COLUMNS).name.prefix("whole_"), nearest_answer="test")
    ours = ours.join(whole, on="nearest_answer", how="left").with_columns(
        *(pl.coalesce(f"whole_{name}", name).alias(name) for name in GRADING_COLUMNS),
        note=joined("note", say(known("nearest_answer"), "the coarser fractions are as the lab reported them")),
    )
    lab_clay = pl.col("clay_pct").is_null() & known("reported_clay_pct") & known("fines_pct")
    result = with_reported(study, ours, theirs, GRADING_COLUMNS).with_columns(
        *backfill(),
        clay_pct=pl.when(lab_clay).then("reported_clay_pct").otherwise("clay_pct"),
        note=joined("note", say(lab_clay, "clay is as the lab reported it")),
    )
    keys = {"test": pl.col("curve"), "sample_key": study.of_test("sample_key", "curve")}
    return {
        "sieve_stacks": stacks,
        "sieve_points": sieved.filter(known("spread") | known("stated_pct")).with_columns(
            sample_key=study.of_test("sample_key")
        ),
        "hydrometer_tests": cylinders,
        "laser_tests": scans,
        "grading_joins": _joins(sieves, fine).with_columns(**keys),
        "gradation_points": points.with_columns(**keys),
        "gradation": result,
    }
