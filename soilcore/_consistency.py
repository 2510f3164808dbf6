"""Formulas of the consistency limits and the indices made from them."""

import polars as pl

from soilcore._values import Value, non_negative, number, positive


def one_point_liquid_limit(water_content_pct: Value, blows: Value) -> pl.Expr:
    """Give the liquid limit in % from one cup trial (ASTM D4318, method B). Null outside 20 to 30 blows."""
    count = number(blows)
    return pl.when(count.is_between(20, 30)).then(positive(water_content_pct) * (count / 25) ** 0.121)


def plasticity_index(liquid_limit_pct: Value, plastic_limit_pct: Value) -> pl.Expr:
    """Give the liquid limit less the plastic limit; 0 where the plastic limit is the greater."""
    return (positive(liquid_limit_pct) - positive(plastic_limit_pct)).clip(0)


def a_line(liquid_limit_pct: Value) -> pl.Expr:
    """Give the plasticity index that parts clays from silts on Casagrande's chart."""
    return 0.73 * (non_negative(liquid_limit_pct) - 20)


def u_line(liquid_limit_pct: Value) -> pl.Expr:
    """Give the plasticity index above which no natural soil is known to lie."""
    return 0.9 * (non_negative(liquid_limit_pct) - 8)


def liquidity_index(water_content_pct: Value, plastic_limit_pct: Value, plasticity_index_pct: Value) -> pl.Expr:
    """Place a water content between the plastic limit (0) and the liquid limit (1).

    Null for a non-plastic soil.
    """
    return (non_negative(water_content_pct) - positive(plastic_limit_pct)) / positive(plasticity_index_pct)


def consistency_index(water_content_pct: Value, liquid_limit_pct: Value, plasticity_index_pct: Value) -> pl.Expr:
    """Place a water content between the liquid limit (0) and the plastic limit (1).

    Null for a non-plastic soil.
    """
    return (positive(liquid_limit_pct) - non_negative(water_content_pct)) / positive(plasticity_index_pct)


def activity(
    plasticity_index_pct: Value, clay_pct: Value, passing_425um_pct: Value = None, clay_offset_pct: Value = 0
) -> pl.Expr:
    """Give the plasticity index over the clay content less an offset (Skempton 1953; Seed et al. 1964).

    The clay is taken as a share of what passes 425 µm, where that is known. Null for a non-plastic soil.
    """
    clay = 100 * number(clay_pct) / positive(number(passing_425um_pct).fill_null(100))
    return positive(plasticity_index_pct) / positive(clay - number(clay_offset_pct))


def shrinkage_limit(wet_mass_g: Value, dry_mass_g: Value, wet_volume_cm3: Value, dry_volume_cm3: Value) -> pl.Expr:
    """Give the shrinkage limit in % from a dried pat. Null where the pat lost more volume than water."""
    water_lost = number(wet_mass_g) - number(dry_mass_g)
    volume_lost = number(wet_volume_cm3) - number(dry_volume_cm3)
    return 100 * non_negative(water_lost - volume_lost) / positive(dry_mass_g)


def shrinkage_ratio(dry_mass_g: Value, dry_volume_cm3: Value) -> pl.Expr:
    """Give the dry pat's density relative to water."""
    return positive(dry_mass_g) / positive(dry_volume_cm3)


def estimated_shrinkage_limit(liquid_limit_pct: Value, plasticity_index_pct: Value) -> pl.Expr:
    """Estimate the shrinkage limit in % by Casagrande's construction from where the A- and U-lines meet.

    Null for a non-plastic soil.
    """
    return positive(46.4 * (positive(liquid_limit_pct) + 43.5) / (positive(plasticity_index_pct) + 46.4) - 43.5)


def sensitivity(intact_qu_kpa: Value, remolded_qu_kpa: Value) -> pl.Expr:
    """Give the intact unconfined strength over the remoulded."""
    return positive(intact_qu_kpa) / positive(remolded_qu_kpa)


_MINERALS = {
    "kaolinite": ((35, 100), (20, 40), (0.3, 0.5)),
    "illite": ((60, 120), (35, 60), (0.5, 1.2)),
    "montmorillonite": ((100, 900), (50, 100), (1.5, 7)),
}


def likely_clay_mineral(liquid_limit_pct: Value, plastic_limit_pct: Value, activity: Value = None) -> pl.Expr:
    """Name the mineral whose usual limits, and activity if known, hold the soil's. Null unless just one does."""
    fits = {
        mineral: number(liquid_limit_pct).is_between(*liquid)
        & number(plastic_limit_pct).is_between(*plastic)
        & number(activity).is_between(*active).fill_null(True)
        for mineral, (liquid, plastic, active) in _MINERALS.items()
    }
    return pl.when(pl.sum_horizontal(fits.values()) == 1).then(
        pl.coalesce(pl.when(fit).then(pl.lit(mineral)) for mineral, fit in fits.items())
    )
