"""Rules on Proctor curves and field compaction."""

from collections.abc import Iterator

import polars as pl

from soilcore._qa.rule import Case, Limits, Rule
from soilcore._text import joined, say, shown
from soilcore._values import SLACK, round_half_up

PROCTOR_PEAK_UNBRACKETED = Rule(
    "proctor_peak_unbracketed",
    "compaction",
    "warning",
    "no point lies on one side of the peak, the points are too few, or the peak lies far above them",
    {"min_points": 4, "max_above_points_g_cm3": 0.03},
)
PROCTOR_UNUSUAL = Rule(
    "proctor_unusual",
    "compaction",
    "info",
    "the curve is not a single peak, or its peak is far from the estimate for its index properties",
    {"density_g_cm3": 0.2, "water_content_pct": 6},
)
ORGANIC_FILL = Rule(
    "organic_fill", "compaction", "warning", "a soil with a Proctor test is organic", {"max_organic_content_pct": 10}
)
COMPACTION_FAILED = Rule("compaction_failed", "compaction", "error", "a field test fails and no retest has passed")
WRONG_PROCTOR_CURVE = Rule(
    "wrong_proctor_curve",
    "compaction",
    "warning",
    "a field test is denser than its curve allows, or passes far wet of the optimum",
    {"max_compaction_pct": 103, "max_wet_of_optimum_pct": 5},
)
MISSING_REFERENCE = Rule(
    "missing_reference",
    "compaction",
    "error",
    "a field test names a Proctor test that is not there; a warning if the row gives its own maximum, "
    "or if it is a retest of a test that is not there",
)

_MAXIMUM, _OPTIMUM = pl.col("max_dry_density_g_cm3"), pl.col("optimum_water_content_pct")
_COMPACTION, _OFFSET = pl.col("relative_compaction_pct"), pl.col("water_offset_pct")


@PROCTOR_PEAK_UNBRACKETED.looks_in("compaction")
def _unbracketed(limits: Limits) -> Iterator[Case]:
    points, least = pl.col("points"), limits["min_points"]
    side = pl.when("wettest_is_highest").then(pl.lit("wett")).otherwise(pl.lit("dri"))
    yield Case(
        (points > 0) & (_MAXIMUM.is_null() | (points < least)),
        pl.coalesce(
            say(points < least, f"The curve has only {{}} of the {least:g} points it needs. Compact more.", points),
            pl.format("The {}est point is the densest, so the curve has no peak. Compact a {}er point.", side, side),
        ),
    )
    most = limits["max_above_points_g_cm3"]
    above = _MAXIMUM - pl.col("densest_point")
    yield Case(
        (pl.col("method") == "curve") & (above > most),
        pl.format(
            f"The peak is {{}} g/cm³ above the densest point (limit {most:g}). Compact a point near {{}}%.",
            shown(above, 3),
            shown(_OPTIMUM),
        ),
        "far above",
    )


@PROCTOR_UNUSUAL.looks_in("soil_proctors")
def _unusual(limits: Limits) -> Iterator[Case]:
    yield Case(
        pl.col("curve_shape").is_in(["dip then peak", "double peak"]),
        pl.format("The curve is a {}, not a single peak. Check the points against the soil's type.", "curve_shape"),
        "shape",
    )
    density, water = pl.col("estimated_max_dry_density_g_cm3"), pl.col("estimated_optimum_water_content_pct")
    far = ((_MAXIMUM - density).abs() > limits["density_g_cm3"]) | (
        (_OPTIMUM - water).abs() > limits["water_content_pct"]
    )
    yield Case(
        far & pl.col("estimate_method").str.contains(pl.col("effort").fill_null("standard"), literal=True),
        pl.format(
            "The peak is {} g/cm³ at {}%, and the index properties suggest {} at {}% ({}). "
            "Check that they are of one soil.",
            *(shown(_MAXIMUM, 2), shown(_OPTIMUM).fill_null("?"), shown(density, 2), shown(water), "estimate_method"),
        ),
        "estimate",
    )


@ORGANIC_FILL.looks_in("soil_proctors")
def _organic(limits: Limits) -> Iterator[Case]:
    most = limits["max_organic_content_pct"]
    yield Case(
        pl.col("organic_content_pct") > most,
        pl.format(
            f"The soil has {{}}% organic matter (limit {most:g}%). Check that it is meant as fill.",
            shown("organic_content_pct"),
        ),
    )


@COMPACTION_FAILED.looks_in("field_density")
def _failed(_: Limits) -> Iterator[Case]:
    window = (pl.col("min_water_offset_pct"), pl.col("max_water_offset_pct"))
    reasons = joined(
        say(
            ~pl.col("dense"),
            "Compaction is {}%, under the {}% required.",
            shown(_COMPACTION),
            shown("required_compaction_pct"),
        ),
        say(
            ~round_half_up(_OFFSET, 1).is_between(*window),
            "Water content is {} points from the optimum, outside {} to {}.",
            *map(shown, (_OFFSET, *window)),
        ),
        pl.format(
            "Rework this spot{}, and name it in the retest's retest_of.", pl.format(" of lot {}", "lot").fill_null("")
        ),
        separator=" ",
    )
    yield Case((pl.col("verdict") == "fail") & pl.col("cleared_by").is_null(), reasons)


@WRONG_PROCTOR_CURVE.looks_in("field_density")
def _wrong_curve(limits: Limits) -> Iterator[Case]:
    densest, wettest = limits["max_compaction_pct"], limits["max_wet_of_optimum_pct"]
    too_dense = densest + SLACK < _COMPACTION
    too_wet = (pl.col("verdict") == "pass") & (wettest + SLACK < _OFFSET)
    yield Case(
        too_dense | too_wet,
        joined(
            say(too_dense, f"Compaction is {{}}% (limit {densest:g}%).", shown(_COMPACTION)),
            say(too_wet, f"The test passes {{}} points wet of the optimum (limit {wettest:g}).", shown(_OFFSET)),
            pl.lit("Check that the Proctor curve is of this soil."),
            separator=" ",
        ),
    )


@MISSING_REFERENCE.looks_in("field_density")
def _missing(_: Limits) -> Iterator[Case]:
    yield Case(
        pl.col("reference_sample").is_not_null() & pl.col("proctor_test").is_null(),
        pl.format(
            "The reference {} names no sample of this project with a {}Proctor test, or names several. "
            "Check the label, or send that test.",
            "reference_sample",
            pl.format("{} ", "effort").fill_null(""),
        ),
        weak=pl.col("own_maximum"),
    )
    yield Case(
        pl.col("retest_of").is_not_null() & pl.col("repeats").is_null(),
        pl.format(
            "It is a retest of {}, which names no field test of this project, or names several, so it clears nothing. "
            "Check the label.",
            "retest_of",
        ),
        "retest",
        weak=pl.lit(True),
    )
