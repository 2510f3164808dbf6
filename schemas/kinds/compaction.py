"""Records of Proctor tests and of density in the field."""

import polars as pl

from schemas.declarations import (
    Column,
    Kind,
    RowCheck,
    amount,
    density,
    each,
    either,
    greater,
    measure,
    possible_density,
    text,
)
from schemas.kinds.common import GRAVITY, METHOD, NEEDS_WATER, OVERSIZE, WATER, WATER_CHECKS

EFFORT = Column(
    "effort",
    "Compactive effort: standard, modified, vibrating, or the lab's own word",
    "text",
    choices=(
        ("modified", r"^(?:proctor )?mod\b|(?:^|[^\w-])modif|heavy|\b4[.,]54? ?kg|^4[.,]5$|1557|t[ -]?180|معدل|اصلاح"),
        (
            "standard",
            r"standard|^std\b|normal|light|unmodified|\b2[.,]5 ?kg|^2[.,]5$|698|t[ -]?99|est[aá]ndar|قياسي|استاندارد",
        ),
        ("vibrating", r"vib"),
    ),
)
_OPTIMUM = Column("optimum_water_content_pct", "Optimum water content", above=0, zero_means_untested=True)
_MAXIMUM = density("max_dry_density_g_cm3", "Maximum dry density")

COMPACTION = Kind(
    "compaction",
    "a Proctor point",
    (
        EFFORT,
        measure("mold_volume_cm3", "Volume of the mould"),
        measure("soil_g", "Wet mass of the compacted soil"),
        amount("mold_g", "Mass of the empty mould"),
        measure("mold_and_soil_g", "Mass of the mould with the compacted soil"),
        density("dry_density_g_cm3", "Dry density of the point"),
        density("wet_density_g_cm3", "Wet density of the point"),
        *WATER,
        *GRAVITY,
        *OVERSIZE,
        _MAXIMUM,
        _OPTIMUM,
    ),
    (
        NEEDS_WATER,
        either(
            "dry_density_g_cm3", "mold_volume_cm3 soil_g", "mold_volume_cm3 mold_g mold_and_soil_g", "wet_density_g_cm3"
        ),
    ),
    (
        *WATER_CHECKS,
        greater("mold_and_soil_g", "mold_g", "there is no soil in the mould"),
        possible_density(pl.col("soil_g") / pl.col("mold_volume_cm3"), "soil_g mold_volume_cm3"),
        possible_density(
            (pl.col("mold_and_soil_g") - pl.col("mold_g")) / pl.col("mold_volume_cm3"),
            "mold_and_soil_g mold_g mold_volume_cm3",
        ),
    ),
    answers=either("max_dry_density_g_cm3"),
    constants=("effort", "mold_volume_cm3", "mold_g", "specific_gravity", *(column.name for column in OVERSIZE)),
    preprinted=("tare_g",),
    rows_of_a_whole_test=3,
    variant=pl.col("effort"),
)

_FIELD = (
    text("reference_sample", "Label of the sample whose Proctor curve applies"),
    EFFORT,
    _MAXIMUM,
    _OPTIMUM,
    Column("required_compaction_pct", "Least relative compaction that passes", at_least=50, at_most=110),
    text("lot", "Lot or lift that the test belongs to"),
    text("retest_of", "Label of the failed test that this one repeats"),
    *OVERSIZE,
)
_SOIL_FROM_HOLE = measure("soil_g", "Wet mass of the soil from the hole")

SAND_CONE = Kind(
    "sand_cone",
    "a field test",
    (
        density("sand_density_g_cm3", "Poured density of the calibrated sand"),
        amount("cone_sand_g", "Mass of sand that fills the cone and plate"),
        measure("jar_before_g", "Mass of the apparatus before pouring"),
        measure("jar_after_g", "Mass of the apparatus after pouring"),
        _SOIL_FROM_HOLE,
        *WATER,
        *_FIELD,
    ),
    (*each("sand_density_g_cm3 cone_sand_g jar_before_g jar_after_g soil_g"), NEEDS_WATER),
    (
        *WATER_CHECKS,
        RowCheck(
            pl.col("jar_before_g") - pl.col("jar_after_g") > pl.col("cone_sand_g"),
            "no sand went into the hole: jar_before_g {} less jar_after_g {} does not exceed cone_sand_g {}",
            ("jar_before_g", "jar_after_g", "cone_sand_g"),
        ),
        possible_density(
            pl.col("soil_g")
            * pl.col("sand_density_g_cm3")
            / (pl.col("jar_before_g") - pl.col("jar_after_g") - pl.col("cone_sand_g")),
            "soil_g sand_density_g_cm3 jar_before_g jar_after_g cone_sand_g",
        ),
    ),
    one_row_per_test=True,
)

BALLOON = Kind(
    "balloon",
    "a field test",
    (
        amount("volume_before_cm3", "Reading of the cylinder before digging"),
        amount("volume_after_cm3", "Reading of the cylinder with the balloon in the hole"),
        _SOIL_FROM_HOLE,
        *WATER,
        *_FIELD,
    ),
    (*each("volume_before_cm3 volume_after_cm3 soil_g"), NEEDS_WATER),
    (
        *WATER_CHECKS,
        possible_density(
            pl.col("soil_g") / (pl.col("volume_after_cm3") - pl.col("volume_before_cm3")).abs(),
            "soil_g volume_before_cm3 volume_after_cm3",
        ),
    ),
    one_row_per_test=True,
)

NUCLEAR_GAUGE = Kind(
    "nuclear_gauge",
    "a field test",
    (
        density("wet_density_g_cm3", "Wet density that the gauge read"),
        Column("moisture_density_g_cm3", "Mass of water per volume that the gauge read", at_least=0, at_most=1),
        *WATER,
        *_FIELD,
        measure("standard_density_count", "The day's density count on the reference block"),
        measure("standard_moisture_count", "The day's moisture count on the reference block"),
    ),
    (either("wet_density_g_cm3"), (("moisture_density_g_cm3",), *NEEDS_WATER)),
    (*WATER_CHECKS, greater("wet_density_g_cm3", "moisture_density_g_cm3", "the water outweighs the soil")),
    one_row_per_test=True,
)

REPORTED_FIELD_DENSITY = Kind(
    "reported_field_density",
    "a field test's finished result",
    (
        density("bulk_density_g_cm3", "Bulk density in place"),
        density("dry_density_g_cm3", "Dry density in place"),
        *WATER,
        METHOD,
        *_FIELD,
    ),
    (either("bulk_density_g_cm3", "dry_density_g_cm3"),),
    WATER_CHECKS,
    one_row_per_test=True,
)
