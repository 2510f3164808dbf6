"""The pandera schema of a kind of record, made from its declaration, and the reason for each row that fails it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_

import pandera.polars as pa
import polars as pl
from pandera.errors import SchemaErrors

from pipelines.readers.contract import unit_column
from pipelines.validation.parsing import written
from schemas import marks
from schemas.declarations import Column, Kind, Need

_SLICE_ROWS = 1_000_000


@dataclass(frozen=True, eq=False)
class _Requirement:
    holds: pl.Expr
    reason: pl.Expr


def _met(kind: Kind, need: Need) -> pl.Expr:
    return reduce(or_, (pl.all_horizontal(kind.filled(name) for name in names) for names in need), pl.lit(False))


def is_complete(kind: Kind) -> pl.Expr:
    needs = [_met(kind, need) for need in kind.needs] or [pl.lit(False)]
    return pl.all_horizontal(needs) | _met(kind, kind.answers)


def _of_column(column: Column, present: Collection[str]) -> Iterator[_Requirement]:
    name, value, text = column.name, pl.col(column.name), pl.col(written(column.name))
    if column.type in ("date", "boolean"):
        blank = text.is_null() | text.str.to_lowercase().is_in(marks.NOT_KNOWN)
        expected = "a date" if column.type == "date" else "yes or no"
        yield _Requirement(value.is_not_null() | blank, pl.format(f"{name} is '{{}}', which is not {expected}", text))
    if name == "hydrometer_type":
        known = value.is_in([choice for choice, _ in column.choices])
        yield _Requirement(known, pl.format(f"{name} is '{{}}', not 152H or 151H", text))
    if column.type != "number":
        return
    symbol = f" {column.unit.symbol}".replace(" %", "%") if column.unit else ""
    expected = (
        "a known sieve"
        if name.endswith("sieve_mm")
        else f"a number in{symbol}".replace("in%", "in %")
        if symbol
        else "a number"
    )
    unreadable = pl.format(f"{name} is '{{}}', which is not {expected}", text)
    if unit_column(name) in present:
        foreign = pl.format(f"{name} is given in '{{}}', which cannot be made{symbol}", unit_column(name))
        unreadable = pl.coalesce(pl.when(text.cast(pl.Float64, strict=False).is_finite()).then(foreign), unreadable)
    yield _Requirement(value.is_finite(), unreadable)
    for bound, holds, words in (
        (column.above, value.gt, "above"),
        (column.at_least, value.ge, "at least"),
        (column.at_most, value.le, "at most"),
    ):
        if bound is not None:
            shown = value.round_sig_figs(6).cast(pl.String).str.strip_suffix(".0")
            yield _Requirement(holds(bound), pl.format(f"{name} is {{}}; it must be {words} {bound:g}{symbol}", shown))


def _requirements(kind: Kind, present: Collection[str]) -> Iterator[_Requirement]:
    """List what a row must meet; the first that it fails is its reason."""
    for column in kind.columns.values():
        if written(column.name) in present:
            yield from _of_column(column, present)
    if kind.has_sample:
        yield _Requirement(pl.col("sample").is_not_null(), pl.lit("the row has no sample label"))
    for need in kind.needs:
        listed = ", or ".join(" and ".join(names) for names in need)
        yield _Requirement(_met(kind, need) | _met(kind, kind.answers), pl.lit(f"the row needs {listed}"))
    for check in kind.checks:
        if any(written(name) in present for name in check.columns):
            values = (pl.col(name).cast(pl.String).str.strip_suffix(".0").fill_null("blank") for name in check.columns)
            yield _Requirement(check.holds, pl.format(check.reason, *values))


def _schema(kind: Kind, requirements: list[_Requirement]) -> pa.DataFrameSchema:
    """Make one check of all the requirements: pandera runs several queries for each check that it is given."""
    holds = pl.all_horizontal(requirement.holds.fill_null(True) for requirement in requirements)
    # One failure case is enough, since the mask of all failures comes with it; more would cost seconds.
    check = pa.Check(lambda data: data.lazyframe.select(holds).collect(engine="in-memory").lazy(), n_failure_cases=1)
    return pa.DataFrameSchema(checks=[check], name=kind.name)


def _first_failures(requirements: list[_Requirement], failed: pl.DataFrame) -> pl.Series:
    first = pl.coalesce(pl.when(~requirement.holds).then(number) for number, requirement in enumerate(requirements))
    groups = failed.with_row_index("place").with_columns(first=first).partition_by("first", as_dict=True)
    explained = [rows.select("place", reason=requirements[number].reason) for (number,), rows in groups.items()]
    return pl.concat(explained).sort("place")["reason"].fill_null("the row is not valid")


def reasons(kind: Kind, rows: pl.DataFrame) -> pl.Series:
    """Validate typed rows, and give for each the reason that it fails, or null."""
    requirements = list(_requirements(kind, rows.columns))
    schema = _schema(kind, requirements)
    found = [pl.Series("reason", [], pl.String)]
    for piece in rows.iter_slices(_SLICE_ROWS):
        reason = pl.repeat(None, piece.height, dtype=pl.String, eager=True)
        try:
            schema.validate(piece, lazy=True)
        except SchemaErrors as errors:
            passed = errors.schema_errors[0].check_output
            if passed is None:
                raise
            failed = ~passed.to_series()
            reason = reason.scatter(failed.arg_true(), _first_failures(requirements, piece.filter(failed)))
        found.append(reason)
    return pl.concat(found).alias("reason")
