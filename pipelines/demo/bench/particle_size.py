"""Readings of sieves, hydrometers and the laser."""

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.bench import water
from pipelines.demo.draws import Draws
from pipelines.demo.grading import passing
from pipelines.demo.sheet import SIGNED, Sheet, booked, by_trial, repeated, stepped

_SIEVES_MM = {
    **{"3 in": 75, "2 in": 50, "1.5 in": 37.5, "1 in": 25, "3/4 in": 19, "1/2 in": 12.5, "3/8 in": 9.5},
    **{"No. 4": 4.75, "No. 8": 2.36, "No. 10": 2, "No. 16": 1.18, "No. 20": 0.85, "No. 30": 0.6, "No. 40": 0.425},
    **{"No. 50": 0.3, "No. 60": 0.25, "No. 100": 0.15, "No. 140": 0.106, "No. 200": 0.075, "pan": 0},
}
_SPLIT_MM = 4.75
_HYDROMETER_MINUTES = (0.5, 1, 2, 5, 15, 30, 60, 250, 1440)
_LASER_EDGES_UM = (0.01, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 11, 16, 22, 31, 44, 63, 88, 125, 177, 250, 354, 425)


def _stacks(tests: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    """Give the `share` of the specimen that each sieve holds, from the largest that the soil needs down to the pan."""
    sieves = (
        repeated(tests, len(_SIEVES_MM))
        .with_columns(sieve=by_trial(list(_SIEVES_MM)), sieve_mm=by_trial([float(mm) for mm in _SIEVES_MM.values()]))
        .filter(col("sieve_mm") <= col("largest_mm"))
        .with_columns(finer=passing(col("sieve_mm")))
    )
    on_top = col("sieve_mm") == col("largest_mm")
    held = pl.when(on_top).then(0).otherwise(col("finer").shift() - col("finer"))
    return sieves.with_columns(share=held * Draws(rng, sieves.height).factor(0.008)).with_columns(
        col("share") / col("share").sum().over("specimen")
    )


def sieve_masses(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    tests = booked(samples, col("sieve_test").is_in(["whole", "split"]), "SV", day=2)
    draw = Draws(rng, tests.height)
    split = col("sieve_test") == "split"
    washed = split | (col("fines_pct") > 5)
    tests = tests.with_columns(
        total_dry_mass_g=(200 + 4 * col("largest_mm") ** 2) * draw.uniform(1, 1.3),
        washed=pl.when(washed).then(pl.lit("yes")).otherwise(pl.lit("no")),
        split_sieve_mm=pl.when(split).then(_SPLIT_MM),
        subsample_dry_mass_g=pl.when(split).then(draw.uniform(400, 600)),
    )
    in_subsample = split & (col("sieve_mm") < _SPLIT_MM)
    subsample_scale = col("subsample_dry_mass_g") / (col("share") * in_subsample).sum().over("specimen")
    # Washing carries off nearly all that would reach the pan; dry sieving loses a little of it as dust.
    kept = pl.when(col("sieve_mm") > 0).then(1).when(washed).then(0.02).otherwise(0.95)
    rows = _stacks(tests, rng).with_columns(
        retained_g=col("share") * kept * pl.when(in_subsample).then(subsample_scale).otherwise("total_dry_mass_g")
    )
    columns = {
        **SIGNED,
        **{"total_dry_mass_g": 1, "washed": None, "split_sieve_mm": 2, "subsample_dry_mass_g": 1},
        **{"sieve": None, "retained_g": 1},
    }
    return Sheet("sieve-masses", rows, columns)


def sieve_passing(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    rows = (
        _stacks(booked(samples, col("sieve_test") == "passing", "SV", day=2), rng)
        .with_columns(passing_pct=100 * (1 - col("share").cum_sum().over("specimen")))
        .filter(col("sieve_mm") > 0)
    )
    return Sheet("sieve-passing", rows, {**SIGNED, "sieve_mm": 3, "passing_pct": 1})


def hydrometer(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    is_152h = col("fines_test") == "h152"
    gravity = col("specific_gravity")

    def by_type(for_152h: pl.Expr | float, for_151h: pl.Expr | float) -> pl.Expr:
        return pl.when(is_152h).then(for_152h).otherwise(for_151h)

    tests = booked(samples, col("fines_test").is_in(["h151", "h152"]), "HYD", day=3)
    tests = tests.with_columns(
        hydrometer_type=pl.when(is_152h).then(pl.lit("152H")).otherwise(pl.lit("151H")),
        dry_mass_g=Draws(rng, tests.height).uniform(45, 52).round(2),
        blank_reading=by_type(5, 1.003),
        meniscus=by_type(1, 0.0005),
        temperature_c=stepped(col("room_temperature_c"), 0.5),
        parent_sieve_mm=2.0,
        parent_passing=passing(2),
    )
    rows = repeated(tests, len(_HYDROMETER_MINUTES)).with_columns(
        elapsed_min=by_trial([float(minutes) for minutes in _HYDROMETER_MINUTES]), reading="blank_reading"
    )
    level = col("reading") + col("meniscus")
    depth_m = (16.295 - by_type(0.164 * level, 264.5 * (level - 1))) / 100
    speed_m_s = depth_m / (60 * col("elapsed_min"))
    settled_mm = 1000 * (18e-3 * water.viscosity_mpa_s(col("temperature_c")) * speed_m_s / (gravity - 1) / 9810).sqrt()
    buoyant_g_l = col("dry_mass_g") * passing(settled_mm) / col("parent_passing") * (gravity - 1) / gravity
    # The bulb's depth decides which grains have passed it, and they decide its depth: iterate.
    for _ in range(4):
        rows = rows.with_columns(reading=col("blank_reading") + buoyant_g_l * by_type(2.65 / 1.65, 1e-3))
    error = Draws(rng, rows.height).error(0.08)
    rows = rows.with_columns(
        reading=by_type(stepped(col("reading") + error, 0.5), stepped(col("reading") + error / 1600, 0.00025))
    )
    columns = {
        **SIGNED,
        **{"hydrometer_type": None, "dry_mass_g": 2, "specific_gravity": 2, "parent_sieve_mm": 0, "meniscus": 4},
        **{"elapsed_min": 1, "reading": 5, "blank_reading": 4, "temperature_c": 1},
    }
    return Sheet("hydrometer", rows, columns)


def laser(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    edges_um = [float(edge) for edge in _LASER_EDGES_UM]
    bins = repeated(booked(samples, col("fines_test") == "laser", "LD", day=3), len(edges_um))
    # The first bin takes everything too fine for the instrument to tell apart.
    finer = pl.when(col("trial") > 0).then(passing(col("size_um") / 1000)).otherwise(0)
    rows = (
        bins.with_columns(size_um=by_trial(edges_um), parent_sieve_mm=edges_um[-1] / 1000)
        .with_columns(finer=finer)
        .with_columns(share=col("finer").shift(-1).over("specimen") - col("finer"))
        .with_columns(col("share") * Draws(rng, bins.height).factor(0.01))
        .with_columns(volume_pct=100 * col("share") / col("share").sum().over("specimen"))
    )
    return Sheet("laser", rows, {**SIGNED, "parent_sieve_mm": 3, "size_um": 2, "volume_pct": 3})
