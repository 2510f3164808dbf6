"""A table whose headings have been read, on its way from a grid to blocks."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from pipelines.readers.sheets.grid import counting
from pipelines.readers.sheets.headings import LOOSE, Meanings
from pipelines.readers.sheets.sizes import Size
from pipelines.readers.sheets.working import COLUMNS

SAMPLE_KEYS = ("project", "location", "sample", "depth_m")


class UnreadableError(Exception):
    """One table cannot be read. The rest of its file may be."""


@dataclass(frozen=True)
class Heading:
    text: str
    meanings: Meanings = ()
    size: Size | None = None
    # The heading above this one, and the kind of test that it or this one's first word names.
    group: str = ""
    scope: str | None = None
    # The 2 of `Blows 2`.
    repeat: int | None = None
    # It is a `label: value` line or a layout's constant, and yields to a column of the table.
    is_label: bool = False

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(meaning.name for meaning in self.meanings)

    @cached_property
    def is_known(self) -> bool:
        return bool(self.meanings) or (self.size is not None and (self.size.mm is not None or bool(self.size.holds)))

    @cached_property
    def is_number(self) -> bool:
        return any(name in COLUMNS and COLUMNS[name].type == "number" for name in self.names) or self.size is not None

    @cached_property
    def is_measured(self) -> bool:
        return self.is_number and "depth_m" not in self.names

    def rank(self, name: str) -> int:
        return next((meaning.rank for meaning in self.meanings if meaning.name == name), LOOSE + 1)


@dataclass(frozen=True, eq=False)
class Field:
    heading: Heading
    cells: pl.Series

    @property
    def is_blank(self) -> bool:
        return self.cells.null_count() == len(self.cells)


@dataclass(frozen=True)
class Table:
    fields: list[Field]
    # One row per record: `row`, `source_line`, `raw` and perhaps `problem`.
    records: pl.DataFrame
    line: int
    titles: tuple[str, ...] = ()
    # Totals, notes and repeated headers that were met and left out.
    skipped: int = 0
    # The text of the first of them.
    notes: tuple[str, ...] = ()

    @property
    def height(self) -> int:
        return self.records.height

    def find(self, name: str) -> Field | None:
        """Give the field that most surely holds a column."""
        fitting = [field for field in self.fields if name in field.heading.names]
        return min(fitting, key=lambda f: (f.is_blank, f.heading.is_label, f.heading.rank(name)), default=None)

    def keys(self, names: Iterable[str] = SAMPLE_KEYS) -> pl.DataFrame:
        """Give the columns that tell samples apart; a constant if there are none."""
        found = {name: field.cells for name in names if (field := self.find(name))}
        return pl.DataFrame(found or {"all": constant("", self.height)})

    def with_fields(self, fields: Iterable[Field]) -> "Table":
        return replace(self, fields=list(fields))

    def take(self, places: pl.Series) -> "Table":
        fields = [Field(field.heading, field.cells.gather(places)) for field in self.fields]
        return replace(self, fields=fields, records=self.records[places])

    def with_problem(self, problem: pl.Series) -> "Table":
        return replace(self, records=with_problem(self.records, problem))


def constant(value: str | None, height: int) -> pl.Series:
    return pl.Series([value], dtype=pl.String).new_from_index(0, height)


def records_of(lines: pl.Series, raw: pl.Series) -> pl.DataFrame:
    return pl.DataFrame({"row": counting(len(lines)), "source_line": lines.cast(pl.UInt32), "raw": raw})


def with_problem(frame: pl.DataFrame, problem: pl.Series | pl.Expr) -> pl.DataFrame:
    """Give rows a reason to be rejected, unless they already have one."""
    earlier = [pl.col("problem")] * ("problem" in frame.columns)
    return frame.with_columns(problem=pl.coalesce(*earlier, problem).cast(pl.String))


def any_filled(columns: Iterable[pl.Series], height: int) -> pl.Series:
    found = pl.Series([False]).new_from_index(0, height)
    for cells in columns:
        found |= cells.is_not_null()
    return found
