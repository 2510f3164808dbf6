"""Flow through soil by hand: heads, Darcy's law, effective stress and the counted flow net."""

import polars as pl

from soilcore._values import WATER_UNIT_WEIGHT_KN_M3, Value, finite, non_negative, number, positive


def total_head(elevation_m: Value, pore_pressure_kpa: Value) -> pl.Expr:
    """Total head in m: elevation plus pressure head (Bernoulli, with the velocity head neglected)."""
    return finite(number(elevation_m) + number(pore_pressure_kpa) / WATER_UNIT_WEIGHT_KN_M3)


def pore_pressure(total_head_m: Value, elevation_m: Value) -> pl.Expr:
    """Pore pressure in kPa from the total head at an elevation; negative for suction."""
    return finite((number(total_head_m) - number(elevation_m)) * WATER_UNIT_WEIGHT_KN_M3)


def hydraulic_gradient(head_loss_m: Value, length_m: Value) -> pl.Expr:
    """Head lost per length of flow path, with the sign of the loss. Null unless the length is positive."""
    return finite(number(head_loss_m) / positive(length_m))


def darcy_velocity(k_m_s: Value, gradient: Value) -> pl.Expr:
    """Flow per gross area in m/s, v = k·i (Darcy 1856). Holds for laminar flow; null unless k is positive."""
    return finite(positive(k_m_s) * number(gradient))


def seepage_velocity(darcy_velocity_m_s: Value, porosity_pct: Value) -> pl.Expr:
    """Mean speed of water in the pores in m/s, v/n. Null unless the porosity is between 0 and 100%."""
    porosity = positive(porosity_pct) / 100
    return pl.when(porosity < 1).then(finite(number(darcy_velocity_m_s) / porosity))


def seepage_force(gradient: Value) -> pl.Expr:
    """Drag of the water on the soil per volume in kN/m³, i·γw, in the direction of flow."""
    return finite(number(gradient) * WATER_UNIT_WEIGHT_KN_M3)


def effective_stress(total_stress_kpa: Value, pore_pressure_kpa: Value) -> pl.Expr:
    """Effective stress in kPa, σ − u, of a saturated soil (Terzaghi 1936). Zero or less means the soil lifts."""
    return finite(number(total_stress_kpa) - number(pore_pressure_kpa))


def flow_net_discharge(k_m_s: Value, head_loss_m: Value, channels: Value, drops: Value) -> pl.Expr:
    """Flow in m³/s per metre through a net of curvilinear squares, k·h·channels/drops (Casagrande 1937).

    Counts may be fractional. For a transformed section k is √(kx·kz). Null for a negative head loss, or unless k
    and both counts are positive.
    """
    return finite(positive(k_m_s) * non_negative(head_loss_m) * positive(channels) / positive(drops))


def flow_net_pore_pressure(
    upstream_level_m: Value, head_loss_m: Value, drops: Value, drops_passed: Value, elevation_m: Value
) -> pl.Expr:
    """Pore pressure in kPa at a point that lies `drops_passed` drops from the upstream side of a flow net.

    Null for a negative head loss, or unless `drops_passed` is from 0 to `drops`.
    """
    share = non_negative(drops_passed) / positive(drops)
    head = number(upstream_level_m) - non_negative(head_loss_m) * share
    return pl.when(share <= 1).then(pore_pressure(head, elevation_m))


def piping_safety_factor(critical_gradient: Value, exit_gradient: Value) -> pl.Expr:
    """Safety against piping, critical over exit gradient (Harza 1935). Null unless both are positive."""
    return finite(positive(critical_gradient) / positive(exit_gradient))
