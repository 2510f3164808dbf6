"""Columns that several kinds of record share."""

import polars as pl

from schemas.declarations import Column, RowCheck, amount, boolean, either, greater, measure, possible, share, text

WATER_CONTENT_PCT = Column(
    "water_content_pct", "Mass of water over mass of dry soil", at_least=0, at_most=5000, usual=(1, 5000)
)
TARE = amount("tare_g", "Mass of the empty tin")
TIN = (
    text("tin", "Label of the tin, by which its tare is looked up in `tins`"),
    text("tin_set", "Set or weighing that the tin belongs to"),
)

WATER = (
    WATER_CONTENT_PCT,
    measure("wet_and_tare_g", "Mass of the tin with wet soil"),
    measure("dry_and_tare_g", "Mass of the tin with oven-dry soil"),
    TARE,
    *TIN,
)
NEEDS_WATER = either("water_content_pct", "wet_and_tare_g dry_and_tare_g tare_g", "wet_and_tare_g dry_and_tare_g tin")
WATER_CHECKS: tuple[RowCheck, ...] = (
    greater("wet_and_tare_g", "dry_and_tare_g", "dry is heavier than wet", or_equal=True),
    greater("dry_and_tare_g", "tare_g", "there is no dry soil in the tin"),
    possible(
        "water content",
        100 * (pl.col("wet_and_tare_g") - pl.col("dry_and_tare_g")) / (pl.col("dry_and_tare_g") - pl.col("tare_g")),
        5000,
        "%",
        "wet_and_tare_g dry_and_tare_g tare_g",
    ),
)

GRAVITY = (
    Column("specific_gravity", "Specific gravity of the solids", above=0.5, at_most=6, zero_means_untested=True),
    boolean("specific_gravity_assumed", "The specific gravity was assumed (written `#2.65`), not measured"),
)
TEMPERATURE = Column("temperature_c", "Temperature of the water", at_least=0, at_most=50)
NON_PLASTIC = boolean("non_plastic", "The soil is non-plastic; also set by `NP` or `NV` in place of a number")
METHOD = text("method", "How the test was run")

OVERSIZE = (
    share("oversize_pct", "Share of the dry mass too coarse for the Proctor mould"),
    Column("oversize_specific_gravity", "Bulk specific gravity of the oversize particles", above=1, at_most=6),
    amount("oversize_water_content_pct", "Water content of the oversize particles"),
)


def filled(name: str) -> pl.Expr:
    return pl.col(name).is_not_null()
