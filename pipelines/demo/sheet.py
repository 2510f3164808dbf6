"""A sheet of raw readings, before it is cut down to what the lab writes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

_TECHNICIANS = 6


@dataclass(frozen=True)
class Sheet:
    """`rows` still hold the soil's true properties; only the `columns` are written, to their decimal places."""

    name: str
    rows: pl.DataFrame
    columns: Mapping[str, int | None]
    # Where set, `water_content_pct` is written as the weighings of about this much dry soil in a tin.
    tin_soil_g: float | None = None
    tares_looked_up: bool = False


SIGNED: Mapping[str, int | None] = dict.fromkeys(("location", "sample", "tested_on", "technician", "instrument"))


def booked(samples: pl.DataFrame, ordered: pl.Expr, instrument: str, day: int) -> pl.DataFrame:
    """Take the samples that a test was ordered on, and book it for this day of their turn at the bench."""
    return samples.filter(ordered).with_columns(
        tested_on=pl.col("received_on") + pl.duration(days=pl.col("queued_days") + day),
        technician=pl.format("T{}", (pl.col("shift") + day) % _TECHNICIANS + 1),
        instrument=pl.format(instrument + "-{}", pl.col("specimen") % 2 + 1),
    )


def repeated(tests: pl.DataFrame, times: int | pl.Expr) -> pl.DataFrame:
    """Give each test a row for each `trial`, counted from 0."""
    trials = tests.select(trial=pl.int_ranges(pl.col("specimen") * 0, times)).with_row_index("row").explode("trial")
    return tests[trials["row"]].with_columns(trials["trial"]) if tests.height else tests.with_columns(trial=0)


def by_trial(values: Sequence[float] | Sequence[str]) -> pl.Expr:
    return pl.lit(pl.Series(values, strict=False)).gather(pl.col("trial"))


def stepped(value: pl.Expr, step: float) -> pl.Expr:
    """Read a scale to its nearest mark."""
    return (value / step).round(0) * step


def as_written(rows: pl.DataFrame, columns: Mapping[str, int | None]) -> pl.DataFrame:
    def cell(name: str, places: int | None) -> pl.Expr:
        if places is None:
            return pl.col(name)
        rounded = pl.col(name).cast(pl.Float64).round(places)
        return rounded if places else rounded.cast(pl.Int64)

    return rows.select("project", *(cell(name, places) for name, places in columns.items()))
