"""The coefficient of permeability k, in m/s, from tests in the laboratory and in the ground."""

import math

import polars as pl

from soilcore._phases import circle_area_cm2
from soilcore._values import Value, finite, number, positive
from soilcore._water import water_viscosity


def _decay_per_s(head_start: Value, head_end: Value, elapsed_s: Value) -> pl.Expr:
    return positive((positive(head_start) / positive(head_end)).log()) / positive(elapsed_s)


def constant_head_k(volume_cm3: Value, length_cm: Value, area_cm2: Value, head_cm: Value, elapsed_s: Value) -> pl.Expr:
    """Give k from the water collected under a constant head (ASTM D2434)."""
    discharge_cm_s = positive(volume_cm3) / (positive(area_cm2) * positive(elapsed_s))
    return discharge_cm_s * positive(length_cm) / positive(head_cm) / 100


def falling_head_k(
    standpipe_area_cm2: Value,
    length_cm: Value,
    area_cm2: Value,
    head_start_cm: Value,
    head_end_cm: Value,
    elapsed_s: Value,
) -> pl.Expr:
    """Give k from a fall in a standpipe. Null where the head does not fall."""
    length_m = positive(standpipe_area_cm2) / positive(area_cm2) * positive(length_cm) / 100
    return length_m * _decay_per_s(head_start_cm, head_end_cm, elapsed_s)


def k_at_20c(k_m_s: Value, temperature_c: Value) -> pl.Expr:
    """Correct k to 20 °C by the viscosity of water."""
    return positive(k_m_s) * water_viscosity(temperature_c) / water_viscosity(20)


def _pumping(flow_m3_s: Value, radius_1_m: Value, radius_2_m: Value, potential_rise: pl.Expr) -> pl.Expr:
    spread = (positive(radius_2_m) / positive(radius_1_m)).log()
    return positive(finite(positive(flow_m3_s) * spread / (math.pi * potential_rise)))


def unconfined_pumping_k(
    flow_m3_s: Value, radius_1_m: Value, head_1_m: Value, radius_2_m: Value, head_2_m: Value
) -> pl.Expr:
    """Give k from two observation wells in steady pumping, heads being above the aquifer's base (Dupuit)."""
    return _pumping(flow_m3_s, radius_1_m, radius_2_m, positive(head_2_m) ** 2 - positive(head_1_m) ** 2)


def confined_pumping_k(
    flow_m3_s: Value, radius_1_m: Value, head_1_m: Value, radius_2_m: Value, head_2_m: Value, aquifer_thickness_m: Value
) -> pl.Expr:
    """Give k from two observation wells in steady pumping of a confined aquifer (Thiem)."""
    rise = 2 * positive(aquifer_thickness_m) * (number(head_2_m) - number(head_1_m))
    return _pumping(flow_m3_s, radius_1_m, radius_2_m, rise)


def cased_borehole_k(
    standpipe_diameter_mm: Value, casing_diameter_mm: Value, head_start_cm: Value, head_end_cm: Value, elapsed_s: Value
) -> pl.Expr:
    """Give k from a fall in a borehole cased flush with its bottom (Daniel 1989)."""
    length_m = math.pi * positive(standpipe_diameter_mm) ** 2 / (11 * positive(casing_diameter_mm)) / 1000
    return length_m * _decay_per_s(head_start_cm, head_end_cm, elapsed_s)


def _cavity_factor_m(cavity_length_m: Value, cavity_diameter_m: Value) -> pl.Expr:
    length = positive(cavity_length_m)
    slenderness = length / positive(cavity_diameter_m)
    return pl.when(slenderness > 2).then(2 * math.pi * length / (2 * slenderness).log())


def lefranc_constant_head_k(
    flow_m3_s: Value, head_m: Value, cavity_length_m: Value, cavity_diameter_m: Value
) -> pl.Expr:
    """Give k from steady flow into a cavity. Null unless the cavity is over twice as long as it is wide."""
    return positive(flow_m3_s) / (_cavity_factor_m(cavity_length_m, cavity_diameter_m) * positive(head_m))


def lefranc_variable_head_k(
    standpipe_diameter_mm: Value,
    head_start_cm: Value,
    head_end_cm: Value,
    elapsed_s: Value,
    cavity_length_m: Value,
    cavity_diameter_m: Value,
) -> pl.Expr:
    """Give k from a fall into a cavity. Null unless the cavity is over twice as long as it is wide."""
    length_m = circle_area_cm2(standpipe_diameter_mm) / 1e4 / _cavity_factor_m(cavity_length_m, cavity_diameter_m)
    return length_m * _decay_per_s(head_start_cm, head_end_cm, elapsed_s)
