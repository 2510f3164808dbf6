"""The mistakes that can be planted in a sample's readings, one for each QA rule that should catch it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import polars as pl
from polars import col

from pipelines.demo.earthworks import FILL_MAX_DENSITY, FILL_OPTIMUM_PCT
from pipelines.demo.grading import passing
from pipelines.demo.sampling import TESTS_PER_LOT
from pipelines.demo.soils import IS_ORGANIC, PLASTICITY_INDEX


@dataclass(frozen=True, eq=False)
class Fault:
    rule: str
    sheet: str
    eligible: pl.Expr
    changes: Mapping[str, pl.Expr] = field(default_factory=dict)
    # The sample's rows that go missing.
    lost: pl.Expr | None = None
    # A file of their own for the spoilt rows, with water contents as plain numbers.
    filed_as: str | None = None
    keeps_original: bool = False


def _in_trial(trial: int, name: str, value: pl.Expr) -> dict[str, pl.Expr]:
    return {name: pl.when(col("trial") == trial).then(value).otherwise(name)}


def _gauge_reads(compaction_pct: float) -> dict[str, pl.Expr]:
    dry = FILL_MAX_DENSITY * compaction_pct / 100
    moisture = dry * (FILL_OPTIMUM_PCT - 1) / 100
    return {"wet_density_g_cm3": dry + moisture, "moisture_density_g_cm3": moisture}


_WATER = col("water_content_pct")
_SOIL_IN_MOLD = col("mold_and_soil_g") - col("mold_g")
_SIEVED_ONLY = col("fines_test").is_null()
_PROCTOR = col("compaction_test")
_GAUGED = (col("field_test") == "nuclear_gauge") & ~(
    col("reworked") & (col("position") % TESTS_PER_LOT >= TESTS_PER_LOT - 2)
)

# Those with the fewest eligible samples come first, since a sample takes one fault at most.
FAULTS = (
    Fault(
        "control_out_of_limits",
        "liquid-limit-cup",
        (col("role") == "control") & (col("peers") >= 20) & (col("position") == col("peers") - 2),
        {"water_content_pct": _WATER * 1.15},
    ),
    Fault(
        "gauge_drift",
        "nuclear-gauge",
        # After four sound counts, and far enough from the next fault not to hide it.
        _GAUGED & (col("position") % (2 * TESTS_PER_LOT) == TESTS_PER_LOT + 1),
        {"standard_density_count": col("standard_density_count") * 1.02},
    ),
    Fault(
        "above_u_line",
        "index",
        col("index_test"),
        {
            "plastic_limit_pct": (0.1 * col("liquid_limit_pct") + 4).floor(),
            "plasticity_index_pct": col("liquid_limit_pct") - (0.1 * col("liquid_limit_pct") + 4).floor(),
        },
    ),
    Fault("limits_inconsistent", "index", col("index_test"), {"plasticity_index_pct": PLASTICITY_INDEX + 4}),
    Fault(
        "grading_not_monotonic",
        "sieve-passing",
        (col("sieve_test") == "passing") & (passing(0.3) < 0.92),
        {"passing_pct": pl.when(sieve_mm=0.25).then(col("passing_pct").shift() + 6).otherwise("passing_pct")},
    ),
    Fault(
        "implausible_value",
        "specific-gravity",
        col("gravity_test") & ~col("density_test") & ~_PROCTOR,
        {"flask_water_soil_g": col("flask_water_g") + col("dry_mass_g") * (1 - 1 / 3.2)},
    ),
    Fault(
        "permeability_unsteady",
        "falling-head",
        col("permeability_test") == "falling_head",
        _in_trial(0, "elapsed_s", col("elapsed_s") / 2),
    ),
    Fault("proctor_peak_unbracketed", "compaction", _PROCTOR, lost=_WATER.gt(col("optimum_water_content_pct"))),
    Fault(
        "proctor_unusual",
        "compaction",
        _PROCTOR,
        _in_trial(1, "mold_and_soil_g", col("mold_g") + 0.92 * _SOIL_IN_MOLD),
    ),
    Fault("reported_differs", "compaction", _PROCTOR, {"max_dry_density_g_cm3": col("max_dry_density_g_cm3") + 0.08}),
    Fault("organic_fill", "samples", _PROCTOR, {"organic_content_pct": pl.lit(14.0)}),
    Fault("suspect_unit", "compaction", _PROCTOR, {"water_content_pct": _WATER / 100}, filed_as="compaction-site-lab"),
    Fault("compaction_failed", "nuclear-gauge", _GAUGED, _gauge_reads(88)),
    Fault("wrong_proctor_curve", "nuclear-gauge", _GAUGED, _gauge_reads(104.5)),
    Fault("missing_reference", "nuclear-gauge", _GAUGED, {"reference_sample": pl.lit("BORROW-9")}),
    Fault(
        "hydrometer_join",
        "hydrometer",
        (col("fines_test") == "h152") & (col("fines_pct") > 45),
        {"reading": ((col("reading") + col("blank_reading")) / 2).round(0)},
    ),
    Fault(
        "sieve_mass_balance",
        "sieve-masses",
        (col("sieve_test") == "whole") & _SIEVED_ONLY,
        {"total_dry_mass_g": 0.9 * col("retained_g").sum().over("specimen")},
    ),
    Fault(
        "oversaturated",
        "density",
        col("density_test") & ~IS_ORGANIC & (col("saturation_pct") > 90),
        {"mass_g": col("mass_g") * 1.1},
    ),
    Fault(
        "flow_curve",
        "liquid-limit-cup",
        (col("liquid_limit_test") == "cup") & (col("role") == "ground") & ~IS_ORGANIC,
        {"blows": col("blows").reverse().over("specimen")},
    ),
    Fault(
        "replicates_disagree",
        "plastic-limit",
        (col("role") == "ground") & col("plastic_limit_test") & (PLASTICITY_INDEX > 10),
        _in_trial(1, "water_content_pct", _WATER + 5),
    ),
    Fault("unregistered_sample", "samples", (col("role") == "ground") & ~IS_ORGANIC, lost=pl.lit(True)),
    Fault(
        "conflicting_versions",
        "water-content",
        (col("role") == "ground") & col("water_content_test"),
        {"water_content_pct": _WATER + 1},
        filed_as="water-content-retyped",
        keeps_original=True,
    ),
)
