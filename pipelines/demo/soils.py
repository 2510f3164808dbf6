"""A soil's true properties, each derived from those before it so that they agree."""

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.draws import Draws
from pipelines.demo.geology import SOIL_TYPES
from pipelines.demo.grading import coarse_passing, matrix_shape, passing, size_passing

IS_PEAT = col("soil") == "peat"
IS_ORGANIC = col("organic_content_pct").is_not_null()
IS_PLASTIC = col("liquid_limit_pct").is_not_null()
PLASTICITY_INDEX = col("liquid_limit_pct") - col("plastic_limit_pct")
BULK_DENSITY = col("dry_density_g_cm3") * (1 + col("water_content_pct") / 100)
OVERSIZE_GRAVITY = 2.62
OVERSIZE_WATER_PCT = 2.0

_ORGANIC_GRAVITY = 1.4
_RANGES = ("matrix_share", "coarse_d50_mm", "sorting", "liquid_limit_pct", "above_a_line_pct", "organic_content_pct")


def with_properties(samples: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    """Add the properties of each sample's `soil` at its depth."""
    draw = Draws(rng, samples.height)
    for step in (_composition, _consistency, _grading, _state, _compaction, _permeability):
        samples = step(samples, draw)
    return samples


def _composition(soils: pl.DataFrame, draw: Draws) -> pl.DataFrame:
    def by_type(values: list[float | None]) -> pl.Expr:
        return col("soil").replace_strict([soil.name for soil in SOIL_TYPES], pl.Series(values, dtype=pl.Float64))

    def within(name: str) -> pl.Expr:
        lows, highs = zip(*(getattr(soil, name) or (None, None) for soil in SOIL_TYPES), strict=True)
        return draw.uniform(by_type(list(lows)), by_type(list(highs))).alias(name)

    organic = col("organic_content_pct").fill_null(0) / 100
    mineral_gravity = 2.65 + 0.0015 * col("liquid_limit_pct").fill_null(0) * col("matrix_share") + draw.error(0.015)
    return soils.with_columns(
        *map(within, _RANGES), largest_mm=by_type([soil.largest_mm for soil in SOIL_TYPES])
    ).with_columns(specific_gravity=1 / ((1 - organic) / mineral_gravity + organic / _ORGANIC_GRAVITY))


def _consistency(soils: pl.DataFrame, draw: Draws) -> pl.DataFrame:
    liquid = col("liquid_limit_pct")
    index = (0.73 * (liquid - 20) + col("above_a_line_pct")).clip(lower_bound=3)
    return soils.with_columns(
        non_plastic=~IS_PLASTIC & ~IS_PEAT,
        plastic_limit_pct=liquid - index,
        oven_dried_liquid_limit_pct=pl.when(IS_ORGANIC).then(liquid * draw.uniform(0.6, 0.71)),
        shrinkage_limit_pct=46.4 * (liquid + 43.5) / (index + 46.4) - 43.5 + draw.error(0.7),
        sensitivity=pl.when(IS_PLASTIC).then(draw.uniform(0.3, 2.2).exp()),
    )


def _grading(soils: pl.DataFrame, draw: Draws) -> pl.DataFrame:
    # The limits are run on what passes 425 µm, so the clay that explains them is a share of that.
    tested_share = col("matrix_share") + (1 - col("matrix_share")) * coarse_passing(0.425)
    clay = PLASTICITY_INDEX / 100 / draw.uniform(0.6, 1.2) * tested_share
    clay_share = (clay / col("matrix_share")).fill_null(draw.uniform(0.04, 0.1)).clip(0.04, 0.68)
    soils = soils.with_columns(**matrix_shape(clay_share))
    return soils.with_columns(
        *(size_passing(soils, percent / 100).alias(f"d{percent}_mm") for percent in (10, 30, 60)),
        gravel_pct=100 * (1 - passing(4.75)),
        sand_pct=100 * (passing(4.75) - passing(0.075)),
        fines_pct=100 * passing(0.075),
        clay_pct=100 * passing(0.002),
    )


def _state(soils: pl.DataFrame, draw: Draws) -> pl.DataFrame:
    """Pack the soil as it lies in the ground: tighter with depth, and nearly saturated under the water table."""
    depth, gravity, voids = col("depth_m"), col("specific_gravity"), col("void_ratio")
    uniformity = (col("d60_mm") / col("d10_mm")).clip(upper_bound=25)
    soils = soils.with_columns(
        loosest_void_ratio=0.5 + 0.75 / uniformity,
        densest_void_ratio=0.26 + 0.55 / uniformity,
        relative_density_pct=pl.when("non_plastic").then((35 + 2.8 * depth + draw.error(9)).clip(10, 92)),
        saturation_pct=pl.when((depth > col("water_table_m")) | IS_PEAT)
        .then(draw.uniform(93, 98))
        .otherwise(draw.uniform(35, 50) + 0.45 * col("fines_pct")),
    )
    liquidity = 0.65 - 0.035 * depth + 0.3 * IS_ORGANIC + draw.error(0.1)
    matrix_voids = (col("plastic_limit_pct") + liquidity * PLASTICITY_INDEX) / 100 * gravity
    packing_range = col("loosest_void_ratio") - col("densest_void_ratio")
    return soils.with_columns(
        void_ratio=pl.when(IS_PEAT)
        .then(draw.uniform(6, 10.5))
        .when(IS_PLASTIC)
        .then((matrix_voids * (0.45 + 0.55 * passing(0.425))).clip(lower_bound=0.38))
        .otherwise(col("loosest_void_ratio") - col("relative_density_pct") / 100 * packing_range)
    ).with_columns(dry_density_g_cm3=gravity / (1 + voids), water_content_pct=col("saturation_pct") * voids / gravity)


def _compaction(soils: pl.DataFrame, draw: Draws) -> pl.DataFrame:
    """Place the Proctor peak, of what passes 4.75 mm, on a line of constant saturation."""
    gravity, optimum = col("specific_gravity"), col("optimum_water_content_pct")
    saturation_pct = pl.when(IS_PLASTIC).then(81).otherwise(72)
    standard_optimum = (
        pl.when(IS_PLASTIC)
        .then((0.9 * col("plastic_limit_pct") * (0.7 + 0.3 * col("fines_pct") / 100)).clip(lower_bound=11))
        .when("non_plastic")
        .then((col("densest_void_ratio") + 0.12) * saturation_pct / gravity)
    )
    modified = draw.uniform() < 0.3
    return soils.with_columns(
        effort=pl.when(modified).then(pl.lit("modified")).otherwise(pl.lit("standard")),
        optimum_water_content_pct=standard_optimum * pl.when(modified).then(0.75).otherwise(1) * draw.factor(0.03),
        oversize_pct=pl.when(col("gravel_pct") > 5).then(col("gravel_pct").round(0)),
    ).with_columns(max_dry_density_g_cm3=gravity / (1 + optimum * gravity / saturation_pct))


def _permeability(soils: pl.DataFrame, draw: Draws) -> pl.DataFrame:
    voids = col("void_ratio")
    kozeny_carman = 0.05 * col("d10_mm").clip(upper_bound=1) ** 2 * voids**3 / (1 + voids)
    # In a clay the finest tenth no longer governs the flow; plasticity does.
    through_clay = 10 ** (-7.2 - PLASTICITY_INDEX / 22)
    return soils.with_columns(k20_m_s=pl.max_horizontal(kozeny_carman, through_clay) * draw.error(0.3).exp())
