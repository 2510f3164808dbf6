"""Planning a fill: how much to borrow and from where, how dense it will be, how far densification reaches."""

import polars as pl

from soilcore._values import SLACK, Value, finite, non_negative, positive


def borrow_volume_from_densities(
    fill_volume_m3: Value, fill_dry_density_g_cm3: Value, borrow_dry_density_g_cm3: Value
) -> pl.Expr:
    """Volume to dig in m³ so that the dry mass equals the fill's, with no allowance for waste.

    Null for a negative volume, or unless both densities are positive.
    """
    return finite(non_negative(fill_volume_m3) * positive(fill_dry_density_g_cm3) / positive(borrow_dry_density_g_cm3))


def borrow_volume_from_void_ratios(fill_volume_m3: Value, fill_void_ratio: Value, borrow_void_ratio: Value) -> pl.Expr:
    """Volume to dig in m³ so that the volume of solids equals the fill's, with no allowance for waste.

    Null for a negative volume, or unless both void ratios are positive.
    """
    return finite(non_negative(fill_volume_m3) * (1 + positive(borrow_void_ratio)) / (1 + positive(fill_void_ratio)))


def rank_borrow_pits(pits: pl.DataFrame, borrow_volume_m3: Value, price_per_m3: Value) -> pl.DataFrame:
    """Add `borrow_volume_m3`, `cost` and `cheapest` to one row per pit, and sort from the cheapest.

    The price is per m³ dug. A pit with no volume or price comes last, with null `cost` and `cheapest`.
    """
    volume, cost = non_negative(borrow_volume_m3), pl.col("cost")
    return (
        pits.with_columns(borrow_volume_m3=volume, cost=finite(volume * non_negative(price_per_m3)))
        .with_columns(cheapest=cost <= cost.min() * (1 + SLACK))
        .sort("cost", nulls_last=True, maintain_order=True)
    )


def relative_compaction_from_relative_density(
    relative_density_pct: Value, min_dry_density_g_cm3: Value, max_dry_density_g_cm3: Value
) -> pl.Expr:
    """Dry density as a percentage of the maximum: R₀/[1 − Dr(1 − R₀)] with R₀ = ρmin/ρmax. Exact.

    Null unless Dr is from 0 to 100% and the minimum density is below the maximum.
    """
    loosest = positive(min_dry_density_g_cm3) / positive(max_dry_density_g_cm3)
    return pl.when(loosest < 1).then(finite(100 * loosest / (1 - _share(relative_density_pct) * (1 - loosest))))


def lee_singh_relative_compaction(relative_density_pct: Value) -> pl.Expr:
    """Estimate relative compaction in % of a granular soil, 80 + 0.2·Dr (Lee and Singh 1971).

    Null unless Dr is from 0 to 100%.
    """
    return 80 + 20 * _share(relative_density_pct)


def dynamic_compaction_depth(tamper_mass_t: Value, drop_m: Value) -> pl.Expr:
    """Depth in m that a falling weight densifies in granular soil, 0.5·√(tonnes × drop) (Leonards et al. 1980).

    Null unless both are positive.
    """
    return finite(0.5 * (positive(tamper_mass_t) * positive(drop_m)).sqrt())


def blast_densification_radius(charge_kg: Value) -> pl.Expr:
    """Radius in m that a charge of 60% dynamite densifies in saturated sand, √(charge/0.0122) (Mitchell 1970).

    Null unless the charge is positive.
    """
    return finite((positive(charge_kg) / 0.0122).sqrt())


def _share(percentage: Value) -> pl.Expr:
    share = non_negative(percentage) / 100
    return pl.when(share <= 1 + SLACK).then(share)
