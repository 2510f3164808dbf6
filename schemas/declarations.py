"""The three things that can be declared: a column, a kind of input record and a published table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import polars as pl

from schemas.units import Unit, unit_of

ColumnType = Literal["number", "integer", "text", "boolean", "date", "timestamp", "json"]

_GREATEST_DENSITY_G_CM3 = 3.5
_TYPES: dict[ColumnType, tuple[pl.DataType, str]] = {
    "number": (pl.Float64(), "DOUBLE"),
    "integer": (pl.Int64(), "BIGINT"),
    "text": (pl.String(), "VARCHAR"),
    "boolean": (pl.Boolean(), "BOOLEAN"),
    "date": (pl.Date(), "DATE"),
    "timestamp": (pl.Datetime("us"), "TIMESTAMP"),
    "json": (pl.String(), "JSON"),
}


@dataclass(frozen=True)
class Column:
    """A column of an input record or of a table. Its unit is the end of its name."""

    name: str
    description: str
    type: ColumnType = "number"
    above: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    zero_means_untested: bool = False
    # A column that lies wholly outside this range, and would lie inside it in another unit, is suspect.
    usual: tuple[float, float] | None = None
    # Each allowed text, with a pattern for the ways that files write it.
    choices: tuple[tuple[str, str], ...] = ()
    # Part of another format's key, where even a dash is a value.
    verbatim: bool = False

    @property
    def unit(self) -> Unit | None:
        return unit_of(self.name) if self.type == "number" else None

    @property
    def dtype(self) -> pl.DataType:
        return _TYPES[self.type][0]

    @property
    def sql_type(self) -> str:
        return _TYPES[self.type][1]

    @property
    def comment(self) -> str:
        return f"{self.description} ({self.unit.symbol})" if self.unit else self.description


def text(name: str, description: str) -> Column:
    return Column(name, description, "text")


def integer(name: str, description: str) -> Column:
    return Column(name, description, "integer")


def boolean(name: str, description: str) -> Column:
    return Column(name, description, "boolean")


def measure(name: str, description: str) -> Column:
    """Declare a quantity that is above zero."""
    return Column(name, description, above=0)


def amount(name: str, description: str) -> Column:
    """Declare a quantity that may be zero."""
    return Column(name, description, at_least=0)


def share(name: str, description: str) -> Column:
    """Declare a percentage of a whole."""
    return Column(name, description, at_least=0, at_most=100)


def density(name: str, description: str) -> Column:
    return Column(
        name,
        description,
        above=0,
        at_most=_GREATEST_DENSITY_G_CM3,
        zero_means_untested=True,
        usual=(0.1, _GREATEST_DENSITY_G_CM3),
    )


@dataclass(frozen=True, eq=False)
class RowCheck:
    """Something that must hold between the cells of a row. `{}` in the reason takes the columns' values in turn."""

    holds: pl.Expr
    reason: str
    columns: tuple[str, ...]


def greater(larger: str, smaller: str, meaning: str, *, or_equal: bool = False) -> RowCheck:
    """Require one column to exceed another, and say what it means if it does not."""
    holds = pl.col(larger) >= pl.col(smaller) if or_equal else pl.col(larger) > pl.col(smaller)
    return RowCheck(holds, f"{meaning}: {larger} is {{}} and {smaller} is {{}}", (larger, smaller))


def possible(what: str, value: pl.Expr, at_most: float, unit: str, columns: str) -> RowCheck:
    """Hold a value worked out from some columns to the bound that it would have as a column itself."""
    names = tuple(columns.split())
    listed = ", ".join(f"{name} {{}}" for name in names)
    return RowCheck(value <= at_most, f"the {what} works out above {at_most:g}{unit} from {listed}", names)


def possible_density(value: pl.Expr, columns: str) -> RowCheck:
    return possible("density", value, _GREATEST_DENSITY_G_CM3, " g/cm³", columns)


Need = tuple[tuple[str, ...], ...]
"""Alternative sets of columns, one of which must be filled."""


def either(*alternatives: str) -> Need:
    """Declare a need; each alternative lists its columns with spaces between."""
    return tuple(tuple(alternative.split()) for alternative in alternatives)


def each(names: str) -> tuple[Need, ...]:
    """Declare columns that are all needed."""
    return tuple(either(name) for name in names.split())


IDENTITY = (
    text("project", "Project that the sample belongs to"),
    text("location", "Borehole, pit or other place of sampling"),
    text("sample", "Label of the sample; for a field test, the test's own label"),
    Column("depth_m", "Depth to the top of the sample", at_least=0, at_most=10_000),
    text("test_no", "Tells repeats of a test on one sample apart"),
    Column("tested_on", "Date of the test", "date"),
    text("technician", "Who ran the test"),
    text("instrument", "Apparatus or gauge used"),
    text("remarks", "The lab's remarks"),
)


@dataclass(frozen=True, eq=False)
class Kind:
    """A kind of input record. Every kind also takes the `IDENTITY` columns."""

    name: str
    row: str
    own_columns: tuple[Column, ...]
    needs: tuple[Need, ...] = ()
    checks: tuple[RowCheck, ...] = ()
    # Finished results, any of which makes a row complete without its `needs`.
    answers: Need = ()
    # Columns that describe the whole test, so a sheet may fill them on one of its rows only.
    constants: tuple[str, ...] = ()
    # Columns that a blank form has printed on it: a row with nothing else is skipped.
    preprinted: tuple[str, ...] = ()
    # The column along which rows add up, so that a blank row among filled ones may be a hole.
    adds_up_along: str | None = None
    one_row_per_test: bool = False
    # With this many rows on each, two sheets of a workbook hold two tests and not the parts of one.
    rows_of_a_whole_test: int | None = None
    # Text that keeps tests of one sample and number apart, such as the compactive effort.
    variant: pl.Expr | None = None
    # Groups of columns that are separate tests on one row, and are replaced separately.
    parts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # Seconds since the start, for a test that may run past midnight.
    clock: pl.Expr | None = None
    has_sample: bool = True

    @cached_property
    def columns(self) -> dict[str, Column]:
        return {column.name: column for column in (*IDENTITY, *self.own_columns)}

    def filled(self, name: str) -> pl.Expr:
        """Tell where a typed column says something; a plain "no" does not."""
        return pl.col(name).fill_null(False) if self.columns[name].type == "boolean" else pl.col(name).is_not_null()


@dataclass(frozen=True)
class Table:
    """A table of `lab.duckdb`. The description says what one row is."""

    name: str
    description: str
    columns: tuple[Column, ...]
    schema: str = "main"
    # The columns that `sample_summary` takes from a sample's governing test, with spaces between.
    summarised: str = ""
    # The column that a complete result has, so that a test without it governs only if no other can.
    headline: str = ""

    @property
    def key(self) -> str:
        return self.name if self.schema == "main" else f"{self.schema}.{self.name}"

    @property
    def sql_name(self) -> str:
        return f'"{self.schema}"."{self.name}"'

    @property
    def dtypes(self) -> dict[str, pl.DataType]:
        return {column.name: column.dtype for column in self.columns}

    def pick(self, names: str) -> tuple[Column, ...]:
        """Take columns for another table, so that they are described once."""
        by_name = {column.name: column for column in self.columns}
        return tuple(by_name[name] for name in names.split())
