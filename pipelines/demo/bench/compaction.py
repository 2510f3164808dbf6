"""Readings of the Proctor test."""

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.draws import Draws
from pipelines.demo.sheet import SIGNED, Sheet, booked, repeated
from pipelines.demo.soils import OVERSIZE_GRAVITY, OVERSIZE_WATER_PCT

POINTS = 5
_MOLD_CM3 = 944
_STEP_PCT = (0.13 * col("optimum_water_content_pct")).clip(upper_bound=3)


def curve_points(tests: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    """Compact each soil at water contents around its optimum, on a hyperbola that stays under saturation."""
    optimum = col("optimum_water_content_pct")
    points = repeated(tests.with_columns(misjudged=Draws(rng, tests.height).uniform(-0.35, 0.35)), POINTS)
    draw = Draws(rng, points.height)
    steps = col("trial") - POINTS // 2 + col("misjudged") + draw.error(0.05)
    bend = (1 + (steps / 1.2) ** 2).sqrt() - 1
    volume_cm3_g = 1 / col("max_dry_density_g_cm3") + 1.2 * _STEP_PCT * bend / 75
    return points.with_columns(
        water_content_pct=optimum + steps * _STEP_PCT, dry_density_g_cm3=draw.factor(0.001) / volume_cm3_g
    )


def proctor(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    has_oversize = col("oversize_pct").is_not_null()
    rows = curve_points(booked(samples, col("compaction_test"), "RAM", day=5), rng).with_columns(
        mold_volume_cm3=_MOLD_CM3,
        mold_g=4210 + 35 * (col("specimen") % 2),
        oversize_specific_gravity=pl.when(has_oversize).then(OVERSIZE_GRAVITY),
        oversize_water_content_pct=pl.when(has_oversize).then(OVERSIZE_WATER_PCT),
    )
    soil_g = _MOLD_CM3 * col("dry_density_g_cm3") * (1 + col("water_content_pct") / 100)
    columns = {
        **SIGNED,
        **{"effort": None, "mold_volume_cm3": 0, "mold_g": 0, "mold_and_soil_g": 0, "water_content_pct": 3},
        **{"oversize_pct": 0, "oversize_specific_gravity": 2, "oversize_water_content_pct": 1},
        **{"max_dry_density_g_cm3": 2, "optimum_water_content_pct": 1},
    }
    return Sheet("compaction", rows.with_columns(mold_and_soil_g=col("mold_g") + soil_g), columns, tin_soil_g=120)
