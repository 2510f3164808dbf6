"""Working columns: what a bench sheet records on the way to a declared column."""

from schemas.declarations import Column, amount, measure, share, text
from schemas.kinds import KINDS
from schemas.kinds.common import TARE, WATER

FIELD_TESTS = tuple(name for name, kind in KINDS.items() if "required_compaction_pct" in kind.columns)
WEIGHINGS = ("wet_and_tare_g", "dry_and_tare_g", "tare_g")

_AIR_DRY = (
    measure("air_dry_mass_g", "Mass of the specimen before oven drying"),
    amount("hygroscopic_water_content_pct", "Water content of the air-dry soil"),
    measure("wet_mass_g", "Mass of the specimen as it was tested, moist"),
    *WATER,
)
_WASHED = (
    amount("washed_mass_g", "Dry mass left on the 0.075 mm sieve after washing"),
    measure("washed_and_tare_g", "The same with its tin"),
)
_CLOCK = tuple(
    text(f"{moment}_{part}", f"The {moment} of the timed period")
    for moment in ("start", "end")
    for part in ("date", "time", "am_pm")
)
_WORKING: dict[str, tuple[Column, ...]] = {
    "water_content": (measure("wet_mass_g", "Net wet mass"), measure("dry_mass_g", "Net dry mass")),
    "density": (
        measure("dry_mass_g", "Net dry mass"),
        measure("ring_g", "Mass of the empty ring or core cutter"),
        measure("ring_and_soil_g", "Mass of the ring with the wet specimen"),
        measure("ring_and_dry_soil_g", "Mass of the ring with the dried specimen"),
    ),
    "relative_density": (
        KINDS["compaction"].columns["mold_g"],
        measure("mold_and_loose_soil_g", "Mass of the mould filled loosely"),
        measure("mold_and_dense_soil_g", "Mass of the mould and its soil after vibration"),
    ),
    "shrinkage_limit": WATER,
    "index": (
        share("silt_pct", "From 0.075 to 0.002 mm"),
        *_WASHED,
        *(KINDS["sieve"].columns["total_dry_mass_g"], KINDS["water_content"].columns["dry_and_tare_g"], TARE),
    ),
    "specific_gravity": (
        *_AIR_DRY,
        measure("flask_g", "Mass of the empty flask"),
        measure("flask_and_soil_g", "Mass of the flask with the dry soil"),
        Column("calibration_temperature_c", "Temperature at which flask_water_g was weighed", at_least=0, at_most=50),
    ),
    "sieve": (
        *_AIR_DRY,
        measure("sieve_g", "Mass of the empty sieve"),
        measure("sieve_and_soil_g", "Mass of the sieve with what it retains"),
        share("retained_pct", "Share of the dry mass on this sieve"),
        share("cumulative_retained_pct", "Share of the dry mass on this sieve and all above it"),
    ),
    "hydrometer": (
        *_AIR_DRY,
        *_CLOCK,
        measure("mass_g", "Mass of the specimen, with its hygroscopic water"),
        Column("temperature_correction", "What is added to a reading for the temperature", at_least=-10, at_most=10),
    ),
    "constant_head": (*_CLOCK, measure("tapping_distance_cm", "Distance between the manometers")),
    **dict.fromkeys(("falling_head", "cased_borehole", "lefranc"), _CLOCK),
}

# Every column that a sheet of each kind may have.
READABLE: dict[str, dict[str, Column]] = {
    name: kind.columns | {column.name: column for column in _WORKING.get(name, ())} for name, kind in KINDS.items()
}
COLUMNS: dict[str, Column] = {name: column for columns in READABLE.values() for name, column in columns.items()}
