"""Which tests an engineer orders on which soil. A `…_test` column is true, or names the method, where one is."""

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.draws import Draws
from pipelines.demo.soils import IS_ORGANIC, IS_PEAT, IS_PLASTIC

_IN_HOUSE = ~col("delivered_as_ags")
_GROUND = _IN_HOUSE & (col("role") == "ground")
_K = col("k20_m_s")
_SUBMERGED = col("depth_m") > col("water_table_m")


def _first_of(**methods: pl.Expr) -> pl.Expr:
    return pl.coalesce(pl.when(chosen).then(pl.lit(method)) for method, chosen in methods.items())


def with_tests(soils: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    draw = Draws(rng, soils.height)
    fines, gravel = col("fines_pct"), col("gravel_pct")
    is_control = col("role") == "control"
    soils = soils.with_columns(
        # A subcontractor tests these and sends finished results.
        index_test=draw.some(_GROUND & IS_PLASTIC & ~IS_ORGANIC & (col("position") > 0), 0.1),
    )
    whole = _GROUND & ~col("index_test")
    mineral = whole & ~IS_PEAT
    cohesive = mineral & IS_PLASTIC
    fill = mineral & ~IS_ORGANIC & (fines > 12) & (gravel < 30)
    graded = draw.some(mineral, 0.92)
    limits = draw.some(cohesive, 0.94) | (col("role") == "duplicate") & IS_PLASTIC
    soils = soils.with_columns(
        water_content_test=whole | (col("role") == "duplicate"),
        density_test=draw.some(whole & (gravel < 15), 0.45),
        sieve_test=_first_of(passing=graded & draw.some(mineral, 0.15), split=graded & (gravel > 25), whole=graded),
        liquid_limit_test=_first_of(
            cup=is_control | limits & IS_ORGANIC,
            one_point=limits & draw.some(cohesive, 0.12),
            cone=limits & draw.some(cohesive, 0.25),
        ).fill_null(pl.when(limits).then(pl.lit("cup"))),
        shrinkage_test=draw.some(cohesive & (fines > 60), 0.08),
        strength_test=draw.some(cohesive & (fines > 60), 0.15),
        relative_density_test=draw.some(mineral & col("non_plastic") & (fines < 12), 0.3),
        # The first sample of a project always has a curve, for its field tests to refer to.
        compaction_test=draw.some(fill, pl.when(col("depth_m") < 4).then(0.55).otherwise(0.14))
        | _GROUND & (col("position") == 0),
        permeability_test=_first_of(
            pumping=draw.some(mineral & _SUBMERGED & _K.is_between(1e-4, 5e-3), 0.04),
            lefranc_constant=draw.some(mineral & _SUBMERGED & _K.is_between(4e-5, 1e-3), 0.08),
            lefranc_variable=draw.some(mineral & _SUBMERGED & _K.is_between(1e-7, 5e-6), 0.08),
            cased_borehole=draw.some(mineral & _K.is_between(1e-8, 1e-6), 0.03),
            constant_head=draw.some(mineral & (_K > 4e-5), 0.5),
            logged_falling_head=draw.some(mineral & _K.is_between(1e-9, 5e-6), 0.04),
            falling_head=draw.some(mineral & _K.is_between(1e-9, 5e-6), 0.14),
        ),
    )
    silty = col("sieve_test").is_not_null() & (fines > 20)
    return soils.with_columns(
        plastic_limit_test=col("liquid_limit_test").is_not_null() | mineral & col("non_plastic") & (fines > 4),
        gravity_test=mineral & (col("density_test") | col("compaction_test") | draw.some(mineral, 0.12)),
        fines_test=_first_of(laser=draw.some(silty, 0.12), h151=draw.some(silty, 0.15), h152=draw.some(silty, 0.55)),
    )
