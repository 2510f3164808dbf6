"""Formulas of compaction in the laboratory and in the field."""

import polars as pl

from soilcore._values import GRAVITY_M_S2, Value, finite, non_negative, number, positive


def compaction_energy(blows: Value, layers: Value, hammer_kg: Value, drop_mm: Value, mold_volume_cm3: Value) -> pl.Expr:
    """Give the energy per volume in kJ/m³; `blows` is the number on each layer."""
    work = positive(blows) * positive(layers) * positive(hammer_kg) * GRAVITY_M_S2 * positive(drop_mm)
    return work / positive(mold_volume_cm3)


def saturation_line(water_content_pct: Value, specific_gravity: Value, saturation_pct: Value = 100) -> pl.Expr:
    """Give the dry density in g/cm³ at a degree of saturation; at 100% it is the zero-air-voids line."""
    gravity = positive(specific_gravity)
    return gravity / (1 + non_negative(water_content_pct) * gravity / positive(saturation_pct))


def oversize_corrected_density(
    dry_density_g_cm3: Value, oversize_pct: Value, oversize_specific_gravity: Value
) -> pl.Expr:
    """Give the dry density in g/cm³ of a soil with its oversize particles put back (ASTM D4718)."""
    share = non_negative(oversize_pct) / 100
    return 1 / (positive(1 - share) / positive(dry_density_g_cm3) + share / positive(oversize_specific_gravity))


def oversize_corrected_water_content(
    water_content_pct: Value, oversize_pct: Value, oversize_water_content_pct: Value
) -> pl.Expr:
    """Give the water content in % of a soil with its oversize particles put back (ASTM D4718)."""
    share = non_negative(oversize_pct) / 100
    return positive(1 - share) * non_negative(water_content_pct) + share * non_negative(oversize_water_content_pct)


def sand_cone_volume(jar_before_g: Value, jar_after_g: Value, cone_sand_g: Value, sand_density_g_cm3: Value) -> pl.Expr:
    """Give the volume of the hole in cm³ (ASTM D1556)."""
    return positive(number(jar_before_g) - number(jar_after_g) - number(cone_sand_g)) / positive(sand_density_g_cm3)


def relative_compaction(dry_density_g_cm3: Value, max_dry_density_g_cm3: Value) -> pl.Expr:
    """Give a dry density as a percentage of the maximum."""
    return 100 * positive(dry_density_g_cm3) / positive(max_dry_density_g_cm3)


def omar_max_dry_density(specific_gravity: Value, liquid_limit_pct: Value, retained_4_75mm_pct: Value) -> pl.Expr:
    """Estimate the modified Proctor maximum of a granular soil in g/cm³ (Omar et al. 2003)."""
    squared = (
        4_804_574 * positive(specific_gravity)
        - 195.55 * non_negative(liquid_limit_pct) ** 2
        + 156_971 * non_negative(retained_4_75mm_pct).sqrt()
        - 9_527_830
    )
    return positive(squared).sqrt() / 1000


def omar_optimum_water_content(specific_gravity: Value, liquid_limit_pct: Value, retained_4_75mm_pct: Value) -> pl.Expr:
    """Estimate the modified Proctor optimum of a granular soil in % (Omar et al. 2003)."""
    logarithm = (
        1.195e-4 * non_negative(liquid_limit_pct) ** 2
        - 1.964 * positive(specific_gravity)
        - 6.617e-5 * non_negative(retained_4_75mm_pct)
        + 7.651
    )
    return finite(logarithm.exp())


def gurtug_sridharan_optimum_water_content(plastic_limit_pct: Value, energy_kj_m3: Value) -> pl.Expr:
    """Estimate the Proctor optimum of a cohesive soil in % (Gurtug and Sridharan 2004)."""
    return positive(1.95 - 0.38 * positive(energy_kj_m3).log10()) * positive(plastic_limit_pct)


def gurtug_sridharan_max_dry_density(plastic_limit_pct: Value, energy_kj_m3: Value) -> pl.Expr:
    """Estimate the Proctor maximum of a cohesive soil in g/cm³ (Gurtug and Sridharan 2004)."""
    optimum = gurtug_sridharan_optimum_water_content(plastic_limit_pct, energy_kj_m3)
    return 22.68 * (-0.0183 * optimum).exp() / GRAVITY_M_S2
