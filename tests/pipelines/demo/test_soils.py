"""The simulated soils' properties agree with one another."""

import numpy as np
import polars as pl
import pytest
from polars import col

from pipelines.demo.grading import passing
from pipelines.demo.lab import LAST_DAY
from pipelines.demo.population import population
from pipelines.demo.projects import plan_projects

PLASTICITY = col("liquid_limit_pct") - col("plastic_limit_pct")
ZERO_AIR_VOIDS = 1 / (1 / col("specific_gravity") + col("optimum_water_content_pct") / 100)
ALWAYS = {
    "fractions add up": (col("gravel_pct") + col("sand_pct") + col("fines_pct") - 100).abs() < 1e-9,
    "clay is part of the fines": col("clay_pct") < col("fines_pct"),
    "sizes are in order": (col("d10_mm") <= col("d30_mm")) & (col("d30_mm") < col("d60_mm")),
    "D60 lies on the curve": (passing(col("d60_mm")) - 0.6).abs() < 0.005,
    "limits lie under the U-line": PLASTICITY.is_between(1, 0.9 * (col("liquid_limit_pct") - 8)),
    "shrinkage ends below the plastic limit": col("shrinkage_limit_pct") < col("plastic_limit_pct") + 2,
    "water fits in the voids": col("water_content_pct") / 100 * col("specific_gravity") < col("void_ratio"),
    "the Proctor peak holds air": col("max_dry_density_g_cm3") < ZERO_AIR_VOIDS,
    "plastic clays are tight": pl.when(PLASTICITY > 25, col("fines_pct") > 50).then(col("k20_m_s") < 1e-7),
    "clean soils drain": pl.when(col("fines_pct") < 5).then(col("k20_m_s") > 1e-5),
}


@pytest.fixture(scope="module")
def soils():
    return population(plan_projects(5000, 0, None), LAST_DAY, np.random.default_rng(0)).filter(role="ground")


@pytest.mark.parametrize("claim", ALWAYS)
def test_properties_agree(soils, claim):
    assert soils.select(ALWAYS[claim]).to_series().drop_nulls().unique().to_list() == [True]


def test_ground_tightens_with_depth(soils):
    liquidity = (col("void_ratio") / col("specific_gravity") * 100 - col("plastic_limit_pct")) / PLASTICITY
    assert soils.filter(soil="lean clay").select(pl.corr("depth_m", liquidity)).item() < -0.5
    assert soils.filter("non_plastic").select(pl.corr("depth_m", "relative_density_pct")).item() > 0.5
