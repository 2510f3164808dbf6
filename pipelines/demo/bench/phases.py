"""Readings of water content, density, specific gravity and relative density."""

import math

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.bench import water
from pipelines.demo.draws import Draws
from pipelines.demo.sheet import SIGNED, Sheet, booked, repeated
from pipelines.demo.soils import BULK_DENSITY

_VIBRATED_MOLD_CM3 = 2830


def water_content(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    trials = repeated(booked(samples, col("water_content_test"), "OVEN", day=1), 2)
    rows = trials.with_columns(col("water_content_pct") * Draws(rng, trials.height).factor(0.006))
    return Sheet("water-content", rows, {**SIGNED, "water_content_pct": 1}, tin_soil_g=60, tares_looked_up=True)


def density(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    tests = booked(samples, col("density_test"), "BAL", day=1)
    draw = Draws(rng, tests.height)
    volume_cm3 = math.pi / 4 * col("diameter_mm") ** 2 * col("height_mm") / 1000
    rows = tests.with_columns(diameter_mm=38 + draw.error(0.15), height_mm=76 + draw.error(0.4)).with_columns(
        col("water_content_pct") * draw.factor(0.006), mass_g=BULK_DENSITY * volume_cm3 * draw.factor(0.002)
    )
    return Sheet("density", rows, {**SIGNED, "mass_g": 2, "diameter_mm": 1, "height_mm": 1, "water_content_pct": 1})


def specific_gravity(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    trials = repeated(booked(samples, col("gravity_test"), "PYC", day=3), 2)
    draw = Draws(rng, trials.height)
    water_g_cm3 = water.density_g_cm3(col("temperature_c"))
    solids_cm3 = col("dry_mass_g") / (col("specific_gravity") * water.density_g_cm3(pl.lit(20.0)))
    rows = (
        trials.with_columns(temperature_c=col("room_temperature_c"), dry_mass_g=draw.uniform(48, 62))
        .with_columns(flask_water_g=draw.uniform(158, 172) + 500 * water_g_cm3)
        .with_columns(
            flask_water_soil_g=col("flask_water_g") + col("dry_mass_g") - solids_cm3 * water_g_cm3 + draw.error(0.04)
        )
    )
    columns = {**SIGNED, "dry_mass_g": 2, "flask_water_g": 2, "flask_water_soil_g": 2, "temperature_c": 1}
    return Sheet("specific-gravity", rows, columns)


def relative_density(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    tests = booked(samples, col("relative_density_test"), "VIB", day=4)
    draw = Draws(rng, tests.height)
    solids_g = _VIBRATED_MOLD_CM3 * col("specific_gravity")
    rows = tests.with_columns(
        mold_volume_cm3=_VIBRATED_MOLD_CM3,
        loose_mass_g=solids_g / (1 + col("loosest_void_ratio")) * draw.factor(0.002),
        dense_mass_g=solids_g / (1 + col("densest_void_ratio")) * draw.factor(0.002),
    )
    columns = {**SIGNED, "mold_volume_cm3": 0, "loose_mass_g": 0, "dense_mass_g": 0, "dry_density_g_cm3": 3}
    return Sheet("relative-density", rows, columns)
