"""Readings of the consistency limits and of unconfined strength."""

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.draws import Draws
from pipelines.demo.sheet import SIGNED, Sheet, booked, by_trial, repeated
from pipelines.demo.soils import PLASTICITY_INDEX

_METHOD = col("liquid_limit_test")


def _prepared(tests: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    """Mixing and the technician's hand shift all the trials of a test alike."""
    draw = Draws(rng, tests.height)
    return tests.with_columns(col("liquid_limit_pct") * draw.factor(0.008), col("plastic_limit_pct") + draw.error(0.25))


def cup(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    natural = _prepared(booked(samples, _METHOD.is_in(["cup", "one_point"]), "CUP", day=4), rng)
    dried = natural.filter(col("oven_dried_liquid_limit_pct").is_not_null()).with_columns(
        liquid_limit_pct="oven_dried_liquid_limit_pct", oven_dried=pl.lit("yes")
    )
    one_point = _METHOD == "one_point"
    trials = repeated(pl.concat([natural, dried], how="diagonal"), pl.when(one_point).then(2).otherwise(4))
    draw = Draws(rng, trials.height)
    aim = pl.when(one_point).then(25).otherwise(by_trial([33, 28, 22, 17]))
    rows = trials.with_columns(blows=aim + draw.integer(-2, 2)).with_columns(
        water_content_pct=col("liquid_limit_pct") * (25 / col("blows")) ** 0.12 * draw.factor(0.003)
    )
    columns = {**SIGNED, "oven_dried": None, "blows": 0, "water_content_pct": 1}
    return Sheet("liquid-limit-cup", rows, columns, tin_soil_g=16)


def cone(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    trials = repeated(_prepared(booked(samples, _METHOD == "cone", "CONE", day=4), rng), 4)
    draw = Draws(rng, trials.height)
    rows = trials.with_columns(penetration_mm=by_trial([16.0, 18.5, 21.5, 24.0]) + draw.error(0.3)).with_columns(
        water_content_pct=col("liquid_limit_pct") * (col("penetration_mm") / 20) ** 0.3 * draw.factor(0.003)
    )
    return Sheet("liquid-limit-cone", rows, {**SIGNED, "penetration_mm": 1, "water_content_pct": 1}, tin_soil_g=16)


def plastic_limit(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    tests = _prepared(booked(samples, col("plastic_limit_test"), "BAL", day=4), rng)
    threads = repeated(tests, pl.when("non_plastic").then(1).otherwise(2))
    rows = threads.with_columns(
        water_content_pct=col("plastic_limit_pct") + Draws(rng, threads.height).error(0.3),
        non_plastic=pl.when("non_plastic").then(pl.lit("yes")),
    )
    return Sheet("plastic-limit", rows, {**SIGNED, "non_plastic": None, "water_content_pct": 1}, tin_soil_g=8)


def shrinkage_limit(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    tests = booked(samples, col("shrinkage_test"), "DISH", day=6)
    draw = Draws(rng, tests.height)
    paste_water = 1.1 * col("liquid_limit_pct") / 100
    solids_cm3_g = 1 / col("specific_gravity")
    rows = (
        tests.with_columns(wet_volume_cm3=draw.uniform(19, 23))
        .with_columns(dry_mass_g=col("wet_volume_cm3") / (solids_cm3_g + paste_water))
        .with_columns(
            wet_mass_g=col("dry_mass_g") * (1 + paste_water),
            dry_volume_cm3=col("dry_mass_g") * (solids_cm3_g + col("shrinkage_limit_pct") / 100) + draw.error(0.04),
        )
    )
    columns = {**SIGNED, **dict.fromkeys(("wet_mass_g", "dry_mass_g", "wet_volume_cm3", "dry_volume_cm3"), 2)}
    return Sheet("shrinkage-limit", rows, columns)


def unconfined_strength(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    tests = booked(samples, col("strength_test"), "UC", day=2)
    draw = Draws(rng, tests.height)
    liquidity = ((col("water_content_pct") - col("plastic_limit_pct")) / PLASTICITY_INDEX).clip(0.2, 1)
    # Remoulded strength falls a hundredfold from the plastic limit to the liquid limit.
    remolded_kpa = 340 * 100**-liquidity
    rows = tests.with_columns(
        intact_qu_kpa=remolded_kpa * col("sensitivity") * draw.factor(0.02),
        remolded_qu_kpa=remolded_kpa * draw.factor(0.02),
    )
    return Sheet("unconfined-strength", rows, {**SIGNED, "intact_qu_kpa": 1, "remolded_qu_kpa": 1})
