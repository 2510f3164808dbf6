"""Classifies each sample from its governing grading and limits."""

import polars as pl

from soilcore._aashto import aashto_material, aashto_subgrade_rating, classify_aashto
from soilcore._reduce.shared import known
from soilcore._reduce.study import Frames, Study
from soilcore._text import joined, say
from soilcore._uscs import classify_uscs, uscs_borderline
from soilcore._values import flag, positive, steps

_SHARES = ("gravel_pct", "sand_pct", "fines_pct", "passing_2mm_pct", "passing_425um_pct")
_LIMITS = ("liquid_limit_pct", "plastic_limit_pct", "non_plastic", "oven_dried_liquid_limit_pct")


def _gradings(study: Study) -> pl.DataFrame:
    """Give the governing gradings, rescaled to the material finer than 75 mm."""
    cobbles = pl.col("cobbles_pct").fill_null(0)
    measured = (pl.col("method") != "reported") & (cobbles > 0)
    return study.governing("gradation", known("fines_pct")).select(
        "sample_key",
        "d10_extended",
        *((100 * pl.col(name) / positive(100 - cobbles)).alias(name) for name in _SHARES),
        *(pl.when(measured).then(f"{name}_below_75mm").otherwise(name).alias(name) for name in ("cu", "cc")),
        cobbles=steps(cobbles, 1) > 0,
        grading_source=study.source(),
    )


def _with_limits(study: Study, soils: pl.DataFrame) -> pl.DataFrame:
    limits = study.governing("atterberg", known("non_plastic")).select("sample_key", *_LIMITS, limits_test="test")
    soils = soils.join(limits.select("sample_key", own_limits="limits_test"), on="sample_key", how="left")
    place = ["project", "location", "depth_m"]
    lenders = (
        limits.filter(known("non_plastic"), pl.lit(study.options.borrow_limits))
        .with_columns(study.of_sample(name).alias(name) for name in place)
        .group_by(place)
        .agg(lent_limits=pl.col("limits_test").max())
    )
    tested = pl.col("sample_key").is_in(study.results["atterberg"]["sample_key"].implode())
    return (
        soils.join(lenders, on=place, how="left")
        .with_columns(
            limits_test=pl.coalesce("own_limits", pl.when(known("grading_source") & ~tested).then("lent_limits")),
            limits_tested=tested,
        )
        .join(limits.rename({"sample_key": "limits_key"}), on="limits_test", how="left")
    )


def _note(study: Study) -> pl.Expr:
    fines = steps("fines_pct", 1)
    incomplete = ~known("uscs_name") | ~known("aashto_group")
    graded = pl.col("sample_key").is_in(study.results["gradation"]["sample_key"].implode())
    needs_coefficients = fines <= 120
    missing = joined(
        pl.coalesce(
            say(~graded, "no grading"),
            say(~known("grading_source"), "the grading has an error"),
            say(~known("fines_pct"), "the grading gives no fines (passing 0.075 mm)"),
            say(
                ~known("uscs_name") & (fines <= 850) & ~(known("gravel_pct") & known("sand_pct")),
                "no split of gravel from sand",
            ),
            say(~known("uscs_name") & needs_coefficients & ~(known("cu") & known("cc")), "no Cu and Cc"),
            say(
                ~known("aashto_group") & (fines < 255) & ~(known("passing_2mm_pct") & known("passing_425um_pct")),
                "no passing at 2 and 0.425 mm",
            ),
        ),
        pl.when(~known("non_plastic")).then(
            pl.coalesce(
                say(known("limits_test"), "the Atterberg limits are incomplete"),
                say("limits_tested", "the Atterberg limits have an error"),
                pl.lit("no Atterberg limits"),
            )
        ),
    )
    return joined(
        pl.when(incomplete).then(missing.fill_null("the Atterberg limits are incomplete")),
        say("peat", "peat by the register"),
        say(
            pl.col("limits_key") != pl.col("sample_key"),
            "limits from sample {}",
            study.of_sample("sample", "limits_key"),
        ),
        say(flag("d10_extended") & needs_coefficients, "Cu and Cc rest on an extended D10"),
    )


def classification(study: Study) -> Frames:
    theirs = study.reported("class").sort("test").unique("sample_key", keep="last")
    soils = (
        study.samples.select("sample_key", "project", "location", "depth_m", peat=flag("peat"))
        .join(_gradings(study), on="sample_key", how="left")
        .join(theirs.select("sample_key", "test", "reported_uscs", "reported_aashto"), on="sample_key", how="left")
    )
    grading = ("gravel_pct", "sand_pct", "fines_pct", "liquid_limit_pct", "plastic_limit_pct", "cu", "cc")
    fines = {"non_plastic": "non_plastic", "oven_dried_liquid_limit_pct": "oven_dried_liquid_limit_pct"}
    result = (
        _with_limits(study, soils)
        .with_columns(
            classify_uscs(*grading, **fines, cobbles="cobbles", peat="peat"),
            classify_aashto(*_SHARES[3:], *grading[2:5], non_plastic="non_plastic", peat="peat"),
            uscs_borderline=pl.when(~pl.col("peat")).then(uscs_borderline(*grading, **fines)),
        )
        .unnest("uscs", "aashto")
        .with_columns(
            pl.col("uscs_symbol", "uscs_name").cast(pl.String),
            aashto_subgrade_rating=aashto_subgrade_rating("aashto_group"),
            aashto_material=aashto_material("aashto_group"),
            limits_source=study.source("limits_test"),
            note=_note(study),
        )
    )
    return {"classification": result}
