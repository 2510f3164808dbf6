"""Records of water content, density, specific gravity and relative density."""

import math

import polars as pl

from schemas.declarations import Kind, RowCheck, density, each, either, greater, measure, possible, possible_density
from schemas.kinds.common import GRAVITY, NEEDS_WATER, TEMPERATURE, WATER, WATER_CHECKS

WATER_CONTENT = Kind("water_content", "a determination", WATER, (NEEDS_WATER,), WATER_CHECKS, preprinted=("tare_g",))

DENSITY = Kind(
    "density",
    "a specimen",
    (
        measure("mass_g", "Wet mass of the specimen"),
        measure("volume_cm3", "Volume of the specimen"),
        measure("diameter_mm", "Diameter of the specimen"),
        measure("height_mm", "Height of the specimen"),
        *WATER,
        *GRAVITY,
        density("bulk_density_g_cm3", "Bulk density as the lab reported it"),
        density("dry_density_g_cm3", "Dry density as the lab reported it"),
    ),
    (either("mass_g"), either("volume_cm3", "diameter_mm height_mm")),
    (
        *WATER_CHECKS,
        possible_density(pl.col("mass_g") / pl.col("volume_cm3"), "mass_g volume_cm3"),
        possible_density(
            4000 * pl.col("mass_g") / (math.pi * pl.col("diameter_mm") ** 2 * pl.col("height_mm")),
            "mass_g diameter_mm height_mm",
        ),
    ),
    answers=either("bulk_density_g_cm3", "dry_density_g_cm3"),
    one_row_per_test=True,
)

SPECIFIC_GRAVITY = Kind(
    "specific_gravity",
    "a determination",
    (
        measure("dry_mass_g", "Mass of oven-dry soil"),
        measure("flask_water_g", "Mass of the flask filled with water, at the temperature of the test"),
        measure("flask_water_soil_g", "Mass of the flask with the soil, filled with water"),
        TEMPERATURE,
    ),
    each("dry_mass_g flask_water_g flask_water_soil_g temperature_c"),
    (
        RowCheck(
            pl.col("dry_mass_g") + pl.col("flask_water_g") > pl.col("flask_water_soil_g"),
            "the soil displaces no water: dry_mass_g {} and flask_water_g {} do not exceed flask_water_soil_g {}",
            ("dry_mass_g", "flask_water_g", "flask_water_soil_g"),
        ),
        possible(
            "specific gravity",
            pl.col("dry_mass_g") / (pl.col("dry_mass_g") + pl.col("flask_water_g") - pl.col("flask_water_soil_g")),
            6,
            "",
            "dry_mass_g flask_water_g flask_water_soil_g",
        ),
    ),
    constants=("temperature_c",),
)

RELATIVE_DENSITY = Kind(
    "relative_density",
    "a test",
    (
        density("min_dry_density_g_cm3", "Dry density in the loosest state"),
        density("max_dry_density_g_cm3", "Dry density in the densest state"),
        measure("mold_volume_cm3", "Volume of the mould"),
        measure("loose_mass_g", "Dry mass that fills the mould loosely"),
        measure("dense_mass_g", "Dry mass in the mould after vibration"),
        measure("dense_volume_cm3", "Volume after vibration, where it is not the mould's"),
        density("dry_density_g_cm3", "Dry density in place"),
    ),
    (either("min_dry_density_g_cm3 max_dry_density_g_cm3", "mold_volume_cm3 loose_mass_g dense_mass_g"),),
    (
        greater("max_dry_density_g_cm3", "min_dry_density_g_cm3", "the densest state is not denser than the loosest"),
        possible_density(pl.col("loose_mass_g") / pl.col("mold_volume_cm3"), "loose_mass_g mold_volume_cm3"),
        possible_density(
            pl.col("dense_mass_g") / pl.coalesce("dense_volume_cm3", "mold_volume_cm3"),
            "dense_mass_g dense_volume_cm3 mold_volume_cm3",
        ),
    ),
    answers=either("min_dry_density_g_cm3", "max_dry_density_g_cm3"),
    one_row_per_test=True,
)
