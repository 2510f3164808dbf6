"""Reduction of density tests in the field, and their verdicts."""

import polars as pl

from soilcore._compaction import relative_compaction, sand_cone_volume
from soilcore._options import Options
from soilcore._phases import dry_density
from soilcore._reduce.compaction import PEAK, oversize_corrections, saturation_at
from soilcore._reduce.lots import lots, with_retests
from soilcore._reduce.shared import GRAVITY_NOTE, ROW_WATER, find_labelled, known, with_gravity
from soilcore._reduce.study import Frames, Study
from soilcore._text import joined, say
from soilcore._values import SLACK, positive, round_half_up

FIELD_KINDS = ("sand_cone", "balloon", "nuclear_gauge", "reported_field_density")
_BULK, _WATER = pl.col("bulk_density_g_cm3"), pl.col("water_content_pct")
_FROM_REFERENCE = (*PEAK, "oversize_specific_gravity", "oversize_water_content_pct")
_GRAVITY = ("specific_gravity", "specific_gravity_assumed")


def _densities(readings: Frames) -> pl.DataFrame:
    soil, gauged, moisture = pl.col("soil_g"), pl.col("wet_density_g_cm3"), pl.col("moisture_density_g_cm3")
    cone_hole = sand_cone_volume("jar_before_g", "jar_after_g", "cone_sand_g", "sand_density_g_cm3")
    balloon_hole = positive((pl.col("volume_after_cm3") - pl.col("volume_before_cm3")).abs())
    # An oven water content is truer than the gauge's, so it wins where a row has both.
    gauge_water = pl.coalesce(ROW_WATER, 100 * moisture / (gauged - moisture))
    measured = [
        readings[kind].with_columns(bulk_density_g_cm3=bulk, water_content_pct=water, method=pl.lit(kind))
        for kind, bulk, water in (
            ("sand_cone", soil / cone_hole, ROW_WATER),
            ("balloon", soil / balloon_hole, ROW_WATER),
            ("nuclear_gauge", gauged, gauge_water),
        )
    ]
    reported = readings["reported_field_density"].with_columns(
        pl.col("method").fill_null("reported"), water_content_pct=ROW_WATER
    )
    return pl.concat([*measured, reported], how="diagonal").with_columns(
        dry_density_g_cm3=pl.coalesce(dry_density(_BULK, _WATER), "dry_density_g_cm3"),
        reported_dry_density_g_cm3="dry_density_g_cm3",
        **{name: pl.lit(None, dtype) for name, dtype in zip(_GRAVITY, (pl.Float64, pl.Boolean), strict=True)},
    )


def _with_specification(options: Options, rows: pl.DataFrame) -> pl.DataFrame:
    projects = rows["project"].unique()
    chosen = [options.projects.get(project, options.specification) for project in projects]
    specifications = pl.DataFrame(
        [(one.required_compaction_pct, *(one.water_window_pct or (None, None)), one.effort) for one in chosen],
        schema={
            **dict.fromkeys(["project_requires", "min_water_offset_pct", "max_water_offset_pct"], pl.Float64),
            "project_effort": pl.String,
        },
        orient="row",
    ).with_columns(projects)
    return rows.join(specifications, on="project").with_columns(
        pl.coalesce("required_compaction_pct", "project_requires"), pl.coalesce("effort", "project_effort")
    )


def _with_reference(study: Study, rows: pl.DataFrame) -> pl.DataFrame:
    """Add the reference sample's latest sound Proctor test of the effort asked for."""
    proctors = study.results["compaction"].select(
        pl.col("test", "effort", *_FROM_REFERENCE, *_GRAVITY).name.prefix("proctor_"),
        reference_key="sample_key",
        proctor_doubtful=study.has_error(),
    )
    rows = find_labelled(study, rows, "reference_sample", proctors["reference_key"], "reference_key")
    rows = _with_specification(study.options, rows)
    chosen = (
        rows.select("test", "reference_key", "effort")
        .join(proctors, on="reference_key")
        .filter((pl.col("effort") == pl.col("proctor_effort")).fill_null(True))
        .sort(known(f"proctor_{PEAK[0]}"), ~pl.col("proctor_doubtful"), "proctor_test")
        .with_columns(choices=pl.len().over("test"))
        .unique("test", keep="last")
        .drop("reference_key", "effort")
    )
    reference_measured = ~pl.col("proctor_specific_gravity_assumed") | pl.col("specific_gravity_assumed")
    return (
        with_gravity(study, rows)
        .join(chosen, on="test", how="left")
        .with_columns(
            *(pl.coalesce(name, f"proctor_{name}") for name in _FROM_REFERENCE),
            *(
                pl.when(known("proctor_test") & reference_measured).then(f"proctor_{name}").otherwise(name).alias(name)
                for name in _GRAVITY
            ),
            own_maximum=known(PEAK[0]),
            reference_sample_id=study.of_sample("sample_id", "reference_key"),
            reference_test_no=study.of_test("test_no", "proctor_test"),
        )
    )


def field_density(study: Study) -> Frames:
    offset = round_half_up("water_offset_pct", 1)
    dense = round_half_up("relative_compaction_pct", 1) >= pl.col("required_compaction_pct") - SLACK
    in_window = ~known("min_water_offset_pct") | offset.is_between(
        pl.col("min_water_offset_pct") - SLACK, pl.col("max_water_offset_pct") + SLACK
    )
    passes = pl.when(known("relative_compaction_pct")).then(dense & in_window)
    by_reference = ~pl.col("own_maximum")
    result = (
        _with_reference(study, _densities(study.readings))
        .with_columns(**oversize_corrections(study))
        .with_columns(
            pl.when(known("oversize_pct")).then(f"corrected_{name}").otherwise(name).alias(name) for name in PEAK
        )
        .with_columns(
            relative_compaction_pct=relative_compaction("dry_density_g_cm3", PEAK[0]),
            water_offset_pct=_WATER - pl.col(PEAK[1]),
            saturation_pct=saturation_at("water_content_pct", "dry_density_g_cm3"),
        )
        .with_columns(
            dense=dense,
            verdict=pl.when(passes).then(pl.lit("pass")).when(~passes).then(pl.lit("fail")),
            problem=pl.coalesce(
                say(
                    known("proctor_test") & ~known(PEAK[0]),
                    "the Proctor curve of {} has no peak, so there is no verdict; add points to it",
                    "reference_sample",
                ),
                say(
                    dense & in_window.is_null(),
                    "the project has a water window but the optimum or the water content is missing; add it",
                ),
            ),
            note=joined(
                say(~known("dry_density_g_cm3") & _BULK.is_not_null(), "no water content, so no dry density"),
                say(~known(PEAK[0]) & ~known("proctor_test"), "no Proctor maximum, so no verdict"),
                say(by_reference & pl.col("proctor_doubtful"), "the Proctor test has an error"),
                say(
                    by_reference & (pl.col("choices") > 1),
                    "the reference has several Proctor tests; the latest, {}, was used",
                    "reference_test_no",
                ),
                "oversize_note",
                pl.when(known("saturation_pct")).then(GRAVITY_NOTE),
            ),
        )
    )
    result = with_retests(study, result)
    return {"field_density": result, "lots": lots(study, result)}
