"""Readings of permeability tests, in the laboratory and in the ground."""

import math

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.bench.water import viscosity_mpa_s
from pipelines.demo.draws import Draws, Number
from pipelines.demo.sheet import SIGNED, Sheet, booked, by_trial, repeated

_METHOD = col("permeability_test")
_K_CM_S = 100 * col("k_m_s")
_INTERVAL = {"head_start_cm": 1, "head_end_cm": 1, "elapsed_s": 0}
_PERMEAMETER = {**SIGNED, "length_cm": 1, "diameter_mm": 1, "temperature_c": 1}


def _area_cm2(diameter: str) -> pl.Expr:
    return math.pi / 400 * col(diameter) ** 2


def _trials(tests: pl.DataFrame, count: int, k_m_s: pl.Expr, rng: np.random.Generator) -> pl.DataFrame:
    trials = repeated(tests, count)
    return trials.with_columns(k_m_s=k_m_s * Draws(rng, trials.height).factor(0.02))


def _in_permeameter(samples: pl.DataFrame, method: str, count: int, rng: np.random.Generator) -> pl.DataFrame:
    tests = booked(samples, _METHOD.eq(method), "PERM", day=6).with_columns(
        temperature_c=col("room_temperature_c").round(1), length_cm=11.6, diameter_mm=101.6
    )
    fluidity = viscosity_mpa_s(pl.lit(20.0)) / viscosity_mpa_s(col("temperature_c"))
    return _trials(tests, count, col("k20_m_s") * fluidity, rng)


def _in_ground(samples: pl.DataFrame, methods: list[str], count: int, rng: np.random.Generator) -> pl.DataFrame:
    tests = booked(samples, _METHOD.is_in(methods), "RIG", day=0).with_columns(tested_on="received_on")
    return _trials(tests, count, col("k20_m_s"), rng)


def _falling(trials: pl.DataFrame, conductance_cm2_s: pl.Expr, start_cm: Number) -> pl.DataFrame:
    """Let a standpipe drain through a conductance until it has lost about a third of its head."""
    rate = conductance_cm2_s / _area_cm2("standpipe_diameter_mm")
    return trials.with_columns(head_start_cm=start_cm, elapsed_s=(0.4 / rate).round_sig_figs(2).ceil()).with_columns(
        head_end_cm=col("head_start_cm") * (-rate * col("elapsed_s")).exp()
    )


def constant_head(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    flow_cm3_s = _K_CM_S * _area_cm2("diameter_mm") * col("head_cm") / col("length_cm")
    rows = (
        _in_permeameter(samples, "constant_head", 3, rng)
        .with_columns(head_cm=by_trial([3.0, 4.5, 6.0]))
        .with_columns(elapsed_s=(400 / flow_cm3_s).round_sig_figs(1).clip(lower_bound=10))
        .with_columns(volume_cm3=flow_cm3_s * col("elapsed_s"))
    )
    return Sheet("constant-head", rows, {**_PERMEAMETER, "head_cm": 1, "volume_cm3": 0, "elapsed_s": 0})


_STANDPIPE_MM = pl.when(col("k20_m_s") > 1e-7).then(10.0).otherwise(3.0)
_SPECIMEN_CONDUCTANCE = _K_CM_S * _area_cm2("diameter_mm") / col("length_cm")


def falling_head(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    trials = _in_permeameter(samples, "falling_head", 3, rng).with_columns(standpipe_diameter_mm=_STANDPIPE_MM)
    rows = _falling(trials, _SPECIMEN_CONDUCTANCE, by_trial([150.0, 130.0, 110.0]))
    return Sheet("falling-head", rows, {**_PERMEAMETER, "standpipe_diameter_mm": 1, **_INTERVAL})


def logged_falling_head(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    readings = _in_permeameter(samples, "logged_falling_head", 12, rng).with_columns(
        col("k_m_s").mean().over("specimen").round_sig_figs(6), standpipe_diameter_mm=_STANDPIPE_MM
    )
    rate = _SPECIMEN_CONDUCTANCE / _area_cm2("standpipe_diameter_mm")
    rows = readings.with_columns(elapsed_s=col("trial") * (0.08 / rate).round_sig_figs(1).ceil()).with_columns(
        head_cm=150 * (-rate * col("elapsed_s")).exp() + Draws(rng, readings.height).error(0.05)
    )
    columns = {**_PERMEAMETER, "standpipe_diameter_mm": 1, "elapsed_s": 0, "head_cm": 1}
    return Sheet("falling-head-logger", rows, columns)


def pumping(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    rest_level_m, influence_m = 18.0, 300.0
    thickness = col("aquifer_thickness_m")
    wells = _in_ground(samples, ["pumping"], 3, rng).with_columns(
        radius_m=by_trial([10.0, 30.0, 90.0]),
        flow_m3_s=(35 * col("k20_m_s")).round_sig_figs(2),
        aquifer_thickness_m=pl.when(col("specimen") % 2 == 0).then(8.0),
    )
    potential = col("flow_m3_s") * (influence_m / col("radius_m")).log() / (math.pi * col("k20_m_s"))
    head_m = pl.coalesce(rest_level_m - potential / (2 * thickness), (rest_level_m**2 - potential).sqrt())
    rows = wells.with_columns(head_m=head_m + Draws(rng, wells.height).error(0.004))
    return Sheet("pumping", rows, {**SIGNED, "flow_m3_s": 6, "aquifer_thickness_m": 1, "radius_m": 0, "head_m": 2})


def cased_borehole(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    trials = _in_ground(samples, ["cased_borehole"], 3, rng).with_columns(
        standpipe_diameter_mm=12.7, casing_diameter_mm=100
    )
    # Hvorslev's shape factor for a flush bottom is 2.75 diameters.
    rows = _falling(trials, _K_CM_S * 2.75 * col("casing_diameter_mm") / 10, by_trial([140.0, 120.0, 100.0]))
    return Sheet("cased-borehole", rows, {**SIGNED, "standpipe_diameter_mm": 1, "casing_diameter_mm": 0, **_INTERVAL})


def lefranc(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    length_m, diameter_m = 1.0, 0.1
    shape_m = 2 * math.pi * length_m / math.log(2 * length_m / diameter_m)
    stages = _in_ground(samples, ["lefranc_constant", "lefranc_variable"], 3, rng).with_columns(
        cavity_length_m=length_m, cavity_diameter_m=diameter_m
    )
    constant = (
        stages.filter(_METHOD == "lefranc_constant")
        .with_columns(head_m=by_trial([1.0, 1.5, 2.0]))
        .with_columns(flow_m3_s=(col("k_m_s") * shape_m * col("head_m")).round_sig_figs(3))
    )
    variable = stages.filter(_METHOD == "lefranc_variable").with_columns(standpipe_diameter_mm=50)
    rows = pl.concat([constant, _falling(variable, _K_CM_S * 100 * shape_m, 300.0)], how="diagonal")
    columns = {
        **SIGNED,
        **{"cavity_length_m": 1, "cavity_diameter_m": 2, "flow_m3_s": 7, "head_m": 1, "standpipe_diameter_mm": 0},
        **_INTERVAL,
    }
    return Sheet("lefranc", rows, columns)
