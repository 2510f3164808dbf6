"""Phase relations of solids, water and air. Water weighs 1 g/cm³ and g is 9.81 m/s²."""

import math

import polars as pl

from soilcore._values import GRAVITY_M_S2, WATER_UNIT_WEIGHT_KN_M3, Value, non_negative, number, positive
from soilcore._water import water_density


def water_content(wet_and_tare_g: Value, dry_and_tare_g: Value, tare_g: Value = 0) -> pl.Expr:
    """Give the mass of water as a percentage of the dry soil's (ASTM D2216).

    Null where dry is heavier than wet or the tin holds no soil.
    """
    dry = number(dry_and_tare_g)
    return 100 * non_negative(number(wet_and_tare_g) - dry) / positive(dry - number(tare_g))


def circle_area_cm2(diameter_mm: Value) -> pl.Expr:
    return math.pi * (positive(diameter_mm) / 20) ** 2


def dry_density(bulk_density_g_cm3: Value, water_content_pct: Value) -> pl.Expr:
    """Give the dry density in g/cm³."""
    return positive(bulk_density_g_cm3) / (1 + non_negative(water_content_pct) / 100)


def unit_weight(density_g_cm3: Value) -> pl.Expr:
    """Give the unit weight in kN/m³."""
    return positive(density_g_cm3) * GRAVITY_M_S2


def void_ratio(dry_density_g_cm3: Value, specific_gravity: Value) -> pl.Expr:
    """Give the volume of voids over that of solids. Null where the soil is as dense as its solids."""
    return positive(number(specific_gravity) / positive(dry_density_g_cm3) - 1)


def porosity(void_ratio: Value) -> pl.Expr:
    """Give the voids as a percentage of the whole volume."""
    voids = non_negative(void_ratio)
    return 100 * voids / (1 + voids)


def saturation(water_content_pct: Value, void_ratio: Value, specific_gravity: Value) -> pl.Expr:
    """Give the percentage of the voids that water fills. It is not capped: over 100 shows an error in the inputs."""
    return non_negative(water_content_pct) * positive(specific_gravity) / positive(void_ratio)


def saturated_water_content(void_ratio: Value, specific_gravity: Value) -> pl.Expr:
    """Give the water content in % at which the voids are full."""
    return 100 * non_negative(void_ratio) / positive(specific_gravity)


def saturated_unit_weight(void_ratio: Value, specific_gravity: Value) -> pl.Expr:
    """Give the unit weight in kN/m³ with the voids full."""
    voids = non_negative(void_ratio)
    return (positive(specific_gravity) + voids) * WATER_UNIT_WEIGHT_KN_M3 / (1 + voids)


def submerged_unit_weight(void_ratio: Value, specific_gravity: Value) -> pl.Expr:
    """Give the buoyant unit weight in kN/m³."""
    return saturated_unit_weight(void_ratio, specific_gravity) - WATER_UNIT_WEIGHT_KN_M3


def critical_gradient(void_ratio: Value, specific_gravity: Value) -> pl.Expr:
    """Give the upward hydraulic gradient at which effective stress vanishes."""
    return submerged_unit_weight(void_ratio, specific_gravity) / WATER_UNIT_WEIGHT_KN_M3


def specific_gravity(
    dry_mass_g: Value, flask_water_g: Value, flask_water_soil_g: Value, temperature_c: Value = 20
) -> pl.Expr:
    """Give the specific gravity of the solids at 20 °C from a water pycnometer (ASTM D854)."""
    dry = positive(dry_mass_g)
    displaced = positive(dry + number(flask_water_g) - number(flask_water_soil_g))
    return dry / displaced * water_density(temperature_c) / water_density(20)


def relative_density(dry_density_g_cm3: Value, min_dry_density_g_cm3: Value, max_dry_density_g_cm3: Value) -> pl.Expr:
    """Place a dry density between the loosest state (0%) and the densest (100%) (ASTM D4254). It is not capped."""
    actual, loosest, densest = map(positive, (dry_density_g_cm3, min_dry_density_g_cm3, max_dry_density_g_cm3))
    return 100 * (actual - loosest) / positive(densest - loosest) * densest / actual


def relative_density_from_void_ratios(void_ratio: Value, min_void_ratio: Value, max_void_ratio: Value) -> pl.Expr:
    """Place a void ratio between the loosest state (0%) and the densest (100%)."""
    loosest = positive(max_void_ratio)
    return 100 * (loosest - positive(void_ratio)) / positive(loosest - positive(min_void_ratio))


def relative_density_from_porosities(porosity_pct: Value, min_porosity_pct: Value, max_porosity_pct: Value) -> pl.Expr:
    """Place a porosity between the loosest state (0%) and the densest (100%)."""
    porosities = map(number, (porosity_pct, min_porosity_pct, max_porosity_pct))
    return relative_density_from_void_ratios(*(share / positive(100 - share) for share in porosities))
