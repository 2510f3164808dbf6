"""Works declared columns out from working columns."""

from dataclasses import dataclass
from functools import cache

import polars as pl

from pipelines.readers.contract import unit_column
from pipelines.readers.sheets.clock import with_seconds_elapsed
from pipelines.readers.sheets.quantities import as_cells, quantity
from pipelines.readers.sheets.table import with_problem
from pipelines.readers.sheets.working import WEIGHINGS
from soilcore import water_density

CLOCK = ("start_date", "start_time", "start_am_pm", "end_date", "end_time", "end_am_pm")


@dataclass(frozen=True, eq=False)
class Derivation:
    gives: str
    needs: tuple[str, ...]
    # None for elapsed time, which is worked out from text.
    value: pl.Expr | None
    says: str
    # Beside any of these, the columns that it needs mean something else.
    unless: tuple[str, ...] = ()

    def applies(self, names: set[str]) -> bool:
        is_wanted = self.gives not in names or self.gives in self.needs
        return is_wanted and names.issuperset(self.needs) and names.isdisjoint(self.unless)

    def uses(self, names: set[str]) -> set[str]:
        return set(self.needs) if self.value is not None else names & set(CLOCK)


def _oven_dry(gives: str, mass_name: str = "air_dry_mass_g") -> list[Derivation]:
    mass, wet, dry, tare = map(pl.col, (mass_name, *WEIGHINGS))
    says = f"the oven-dry mass is the {'air-dry' if mass_name == 'air_dry_mass_g' else 'moist'} mass less its moisture"
    by_weighing = pl.when((wet >= dry) & (dry > tare)).then(mass * (dry - tare) / (wet - tare))
    # Beside a tin's weighings, a wet mass may be that of the soil in the tin.
    unless = ("wet_and_tare_g",) * (mass_name == "wet_mass_g")
    return [
        Derivation(gives, (mass_name, *WEIGHINGS), by_weighing, says, unless),
        *(
            Derivation(gives, (mass_name, water), mass / (1 + pl.col(water) / 100), says, unless)
            for water in ("hygroscopic_water_content_pct", "water_content_pct")
        ),
    ]


def _net(gives: str, gross: str, vessel: str, *, unless: tuple[str, ...] = ()) -> Derivation:
    return Derivation(
        gives, (gross, vessel), pl.col(gross) - pl.col(vessel), f"{gives} is {gross} less {vessel}", unless
    )


def _fines_by_washing(before: str, after: str, *tare: str) -> Derivation:
    lost, whole = pl.col(before) - pl.col(after), pl.col(before) - (pl.col(tare) if tare else 0)
    fines = pl.when((lost >= 0) & (lost <= whole)).then(100 * lost / whole)
    return Derivation("fines_pct", (before, after, *tare), fines, "the fines are what was washed out")


def _from_net_masses(wet_name: str) -> Derivation:
    wet, dry = pl.col(wet_name), pl.col("dry_mass_g")
    says = "there is no tare, so the wet and dry masses are taken as the soil's alone"
    return Derivation(
        "water_content_pct", (wet_name, "dry_mass_g"), pl.when(wet >= dry).then((wet - dry) / dry * 100), says
    )


def _timed(gives: str, *needs: str) -> Derivation:
    return Derivation(gives, ("end_time", *needs), None, "elapsed time is taken from the clock times")


@cache
def derivations_for(kind: str) -> list[Derivation]:
    flask, filled = pl.col("flask_g"), pl.col("flask_water_g")
    by_kind = {
        "water_content": [_from_net_masses("wet_mass_g")],
        "density": [
            _net("mass_g", "ring_and_soil_g", "ring_g"),
            _net("dry_mass_g", "ring_and_dry_soil_g", "ring_g"),
            _from_net_masses("mass_g"),
        ],
        "relative_density": [
            _net("loose_mass_g", "mold_and_loose_soil_g", "mold_g"),
            _net("dense_mass_g", "mold_and_dense_soil_g", "mold_g"),
        ],
        "shrinkage_limit": [
            _net("wet_mass_g", "wet_and_tare_g", "tare_g"),
            _net("dry_mass_g", "dry_and_tare_g", "tare_g"),
        ],
        **{
            # With no dry weighing beside it, a container of wet soil holds what came out of the hole.
            field_test: [_net("soil_g", "wet_and_tare_g", "tare_g", unless=("dry_and_tare_g",))]
            for field_test in ("sand_cone", "balloon")
        },
        "constant_head": [
            _timed("elapsed_s", "start_time"),
            *(
                Derivation("length_cm", needs, pl.col(needs[0]), "the head is lost between the manometers")
                for needs in (("tapping_distance_cm", "length_cm"), ("tapping_distance_cm",))
            ),
        ],
        "index": [
            Derivation(
                "fines_pct",
                ("silt_pct", "clay_pct"),
                pl.col("silt_pct") + pl.col("clay_pct"),
                "the fines are the silt and the clay",
            ),
            _fines_by_washing("total_dry_mass_g", "washed_mass_g"),
            _fines_by_washing("dry_and_tare_g", "washed_and_tare_g", "tare_g"),
        ],
        "specific_gravity": [
            *_oven_dry("dry_mass_g"),
            _net("dry_mass_g", "flask_and_soil_g", "flask_g"),
            Derivation(
                "flask_water_g",
                ("flask_water_g", "flask_g", "calibration_temperature_c", "temperature_c"),
                flask + (filled - flask) * water_density("temperature_c") / water_density("calibration_temperature_c"),
                "the flask's calibration is brought to the temperature of the test",
            ),
        ],
        "sieve": [
            *_oven_dry("total_dry_mass_g"),
            *_oven_dry("total_dry_mass_g", "wet_mass_g"),
            _net("total_dry_mass_g", "dry_and_tare_g", "tare_g", unless=("wet_and_tare_g", "air_dry_mass_g")),
            _net("retained_g", "sieve_and_soil_g", "sieve_g"),
        ],
        "hydrometer": [
            *_oven_dry("dry_mass_g"),
            *_oven_dry("dry_mass_g", "wet_mass_g"),
            *_oven_dry("dry_mass_g", "mass_g"),
            _timed("elapsed_min", "start_time"),
            Derivation(
                "blank_reading",
                ("blank_reading", "temperature_correction"),
                pl.col("blank_reading") - pl.col("temperature_correction"),
                "the temperature correction is added to each reading, and the zero correction taken off",
            ),
        ],
        "falling_head": [_timed("elapsed_s", "start_time"), _timed("elapsed_s", "head_cm")],
    }
    timed = [_timed("elapsed_s", "start_time")] * (kind in ("cased_borehole", "lefranc"))
    return by_kind.get(kind, timed)


# For a sieve table that has neither masses nor percentages passing.
FROM_PERCENT_RETAINED = [
    Derivation(
        "passing_pct",
        ("cumulative_retained_pct",),
        100 - pl.col("cumulative_retained_pct"),
        "passing is 100 less the cumulative percentage retained",
    ),
    Derivation(
        "retained_g", ("retained_pct",), pl.col("retained_pct"), "percentages retained are read as grams of 100"
    ),
]


def derived(cells: pl.DataFrame, derivation: Derivation, date_order: str | None) -> pl.DataFrame:
    gives = derivation.gives
    if derivation.value is None:
        is_series = gives == "elapsed_min" or "head_cm" in derivation.needs
        cells = with_seconds_elapsed(cells, date_order, is_series=is_series)
        return cells.with_columns(as_cells(pl.col("seconds") / (60 if gives == "elapsed_min" else 1)).alias(gives))
    inputs = []
    for name in derivation.needs:
        number, problem = quantity(cells, name)
        inputs.append(number)
        cells = with_problem(cells, problem)
    numbers = pl.DataFrame(inputs)
    value = pl.when(derivation.value.is_finite()).then(derivation.value)
    listed = pl.format(", ".join(f"{name} {{}}" for name in derivation.needs), *derivation.needs)
    found = numbers.select(
        value=as_cells(value), problem=pl.when(value.is_null()).then(f"no {gives} follows from " + listed)
    )
    cells = with_problem(cells, found["problem"]).drop(unit_column(gives), strict=False)
    cells = cells.with_columns(found["value"].alias(gives))
    if derivation.needs == ("retained_pct",):
        cells = cells.drop(unit_column("total_dry_mass_g"), strict=False).with_columns(total_dry_mass_g=pl.lit("100"))
    return cells
