"""Records of sieving, sedimentation and laser diffraction."""

import polars as pl

from schemas.declarations import Column, Kind, amount, boolean, each, either, measure, share, text
from schemas.kinds.common import GRAVITY, TEMPERATURE

PASSING = Column(
    "passing_pct", "Share of the dry mass finer than this size", at_least=0, at_most=100, usual=(1.01, 100)
)

SIEVE = Kind(
    "sieve",
    "a sieve",
    (
        text("sieve", "The sieve by name: `#200`, `No. 4`, `3/8 in`, `425 µm` or `pan`"),
        Column("sieve_mm", "Aperture of the sieve; 0 is the pan", at_least=0, at_most=1000),
        amount("retained_g", "Dry mass on this sieve"),
        amount("cumulative_retained_g", "Dry mass on this sieve and all above it"),
        PASSING,
        measure("total_dry_mass_g", "Dry mass of the specimen before washing"),
        boolean("washed", "The specimen was washed over the finest sieve"),
        measure("split_sieve_mm", "Sieve below which only a subsample was sieved"),
        measure("subsample_dry_mass_g", "Dry mass of that subsample"),
        boolean("sedimentation", "The point is a reported hydrometer or pipette result, not a sieve"),
    ),
    (either("sieve_mm", "sieve"), either("retained_g", "cumulative_retained_g", "passing_pct")),
    constants=("total_dry_mass_g", "washed", "split_sieve_mm", "subsample_dry_mass_g"),
    preprinted=("sieve_mm",),
    adds_up_along="sieve_mm",
)

HYDROMETER = Kind(
    "hydrometer",
    "a reading",
    (
        measure("elapsed_min", "Time since sedimentation began"),
        Column(
            "reading", "Hydrometer reading: g/l for the 152H, relative density for the 151H", at_least=-5, at_most=80
        ),
        Column("blank_reading", "Reading in water with dispersant alone", at_least=-5, at_most=80),
        TEMPERATURE,
        measure("dry_mass_g", "Oven-dry mass of soil in the cylinder"),
        Column("hydrometer_type", "152H (the default) or 151H", "text", choices=(("152H", "152"), ("151H", "151"))),
        Column("meniscus", "Meniscus correction in the units of the reading; 0 by default", at_least=0, at_most=5),
        *GRAVITY,
        measure("parent_sieve_mm", "Sieve that the specimen passed; 2 by default"),
    ),
    each("elapsed_min reading blank_reading temperature_c dry_mass_g"),
    constants=(
        *("dry_mass_g", "hydrometer_type", "meniscus", "specific_gravity", "parent_sieve_mm"),
        *("blank_reading", "temperature_c"),
    ),
    preprinted=("elapsed_min",),
    clock=pl.col("elapsed_min") * 60,
)

LASER = Kind(
    "laser",
    "a size bin",
    (
        measure("size_um", "Lower edge of the bin; a last row without a volume closes the last bin"),
        share("volume_pct", "Share of the volume between this size and the next"),
        PASSING,
        measure("parent_sieve_mm", "Sieve that the specimen passed"),
        boolean("upper_edge", "Each volume stands against the upper edge of its bin instead"),
    ),
    (either("size_um"), either("volume_pct", "passing_pct")),
    answers=either("size_um"),
    constants=("parent_sieve_mm", "upper_edge"),
)
