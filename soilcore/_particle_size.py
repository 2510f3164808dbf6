"""Formulas of particle size: sedimentation, the shape of a grading, and backfill."""

import polars as pl

from soilcore._values import GRAVITY_M_S2, Flag, Value, finite, flag, number, positive
from soilcore._water import water_density, water_viscosity


def hydrometer_diameter(
    reading: Value,
    elapsed_min: Value,
    temperature_c: Value,
    specific_gravity: Value,
    meniscus: Value = 0,
    is_151h: Flag = False,
) -> pl.Expr:
    """Give the largest size in mm still in suspension at the bulb of a 152H or 151H, by Stokes' law (ASTM D422)."""
    corrected = number(reading) + number(meniscus)
    depth_cm = 16.295 - pl.when(flag(is_151h)).then(264.5 * (corrected - 1)).otherwise(0.164 * corrected)
    velocity_m_s = positive(depth_cm) / 100 / (60 * positive(elapsed_min))
    buoyant_n_m3 = positive(number(specific_gravity) - 1) * 1000 * water_density(temperature_c) * GRAVITY_M_S2
    return 1000 * (18 * water_viscosity(temperature_c) / 1000 * velocity_m_s / buoyant_n_m3).sqrt()


def hydrometer_percent_finer(
    reading: Value, blank_reading: Value, dry_mass_g: Value, specific_gravity: Value, is_151h: Flag = False
) -> pl.Expr:
    """Give the percentage of the specimen still in suspension in a one-litre cylinder (ASTM D422)."""
    gravity = number(specific_gravity)
    per_division = pl.when(flag(is_151h)).then(1000.0).otherwise(1.65 / 2.65)
    suspended_g = (number(reading) - number(blank_reading)) * per_division * gravity / positive(gravity - 1)
    return finite(100 * suspended_g / positive(dry_mass_g))


def uniformity_coefficient(d10_mm: Value, d60_mm: Value) -> pl.Expr:
    """Give Cu, which is D60/D10."""
    return positive(d60_mm) / positive(d10_mm)


def curvature_coefficient(d10_mm: Value, d30_mm: Value, d60_mm: Value) -> pl.Expr:
    """Give Cc, which is D30²/(D10·D60)."""
    return positive(d30_mm) ** 2 / (positive(d10_mm) * positive(d60_mm))


def suitability_number(d10_mm: Value, d20_mm: Value, d50_mm: Value) -> pl.Expr:
    """Rate a backfill for vibroflotation; lower is better (Brown 1977)."""
    return 1.7 * (3 / positive(d50_mm) ** 2 + 1 / positive(d20_mm) ** 2 + 1 / positive(d10_mm) ** 2).sqrt()
