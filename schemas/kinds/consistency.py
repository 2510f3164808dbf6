"""Records of the consistency limits and of sensitivity."""

import polars as pl

from schemas.declarations import Column, Kind, amount, boolean, each, either, greater, measure
from schemas.kinds.common import NEEDS_WATER, NON_PLASTIC, WATER, WATER_CHECKS, filled

LIQUID_LIMIT = Kind(
    "liquid_limit",
    "a trial",
    (
        Column("blows", "Blows of the Casagrande cup that closed the groove", at_least=1, at_most=200),
        Column("penetration_mm", "Penetration of the 80 g, 30° cone", above=0, at_most=50),
        *WATER,
        NON_PLASTIC,
        boolean("oven_dried", "The soil was oven-dried before the test"),
    ),
    (either("blows", "penetration_mm"), NEEDS_WATER),
    WATER_CHECKS,
    answers=either("non_plastic"),
    preprinted=("tare_g",),
    rows_of_a_whole_test=3,
    variant=pl.concat_str(
        pl.when(filled("blows")).then(pl.lit("cup")).when(filled("penetration_mm")).then(pl.lit("cone")),
        pl.when("oven_dried").then(pl.lit("oven-dried")),
        separator=" ",
        ignore_nulls=True,
    ),
)

PLASTIC_LIMIT = Kind(
    "plastic_limit",
    "a thread",
    (*WATER, NON_PLASTIC),
    (NEEDS_WATER,),
    WATER_CHECKS,
    answers=either("non_plastic"),
    preprinted=("tare_g",),
)

SHRINKAGE_LIMIT = Kind(
    "shrinkage_limit",
    "a pat",
    (
        measure("wet_mass_g", "Mass of the wet pat"),
        measure("dry_mass_g", "Mass of the oven-dry pat"),
        measure("wet_volume_cm3", "Volume of the wet pat"),
        measure("dry_volume_cm3", "Volume of the oven-dry pat"),
        Column("shrinkage_limit_pct", "Shrinkage limit as the lab reported it", above=0, zero_means_untested=True),
        Column("shrinkage_ratio", "Shrinkage ratio as the lab reported it", above=0, zero_means_untested=True),
    ),
    each("wet_mass_g dry_mass_g wet_volume_cm3 dry_volume_cm3"),
    (
        greater("wet_mass_g", "dry_mass_g", "dry is heavier than wet", or_equal=True),
        greater("wet_volume_cm3", "dry_volume_cm3", "the pat grew as it dried", or_equal=True),
    ),
    answers=either("shrinkage_limit_pct"),
)

UNCONFINED_STRENGTH = Kind(
    "unconfined_strength",
    "a pair of specimens",
    (
        measure("intact_qu_kpa", "Unconfined compressive strength, undisturbed"),
        amount("remolded_qu_kpa", "Unconfined compressive strength, remoulded at the same water content"),
    ),
    each("intact_qu_kpa remolded_qu_kpa"),
    one_row_per_test=True,
)
