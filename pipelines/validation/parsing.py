"""Reads canonical text as the declared types, in the declared units."""

from dataclasses import dataclass

import polars as pl

from pipelines.readers.contract import unit_column
from schemas import marks
from schemas.declarations import Column, Kind
from schemas.sieves import aperture_mm
from schemas.units import conversion, unit_of

_NAN = float("nan")
_NUMBER_AND_UNIT = (
    r"^(?<assumed>#)?\s*(?<number>[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*(?<unit>[^\d\s.,].{0,15})?$"
)


def written(name: str) -> str:
    """Name the column that keeps a cell's text for the reason of a rejection."""
    return f"{name} written"


@dataclass(frozen=True)
class _Numbers:
    # NaN stands for text that is no number, until the schema rejects it.
    values: pl.Series
    non_plastic: pl.Series | None = None
    assumed: pl.Series | None = None


def _in_declared_unit(values: pl.Series, units: pl.Series, column: Column) -> pl.Series:
    """Convert each value from the unit written beside it; one of another quantity gives NaN."""
    # A specific gravity may come as a particle density.
    declared = unit_of("density_g_cm3") if column.name == "specific_gravity" else column.unit
    found = {unit: declared and conversion(unit, declared) for unit in units.drop_nulls().unique()}
    if all(change == (1, 0) for change in found.values()):
        return values
    factor, offset = (
        units.replace_strict(
            {unit: (change or (_NAN, 0.0))[part] for unit, change in found.items()}, return_dtype=pl.Float64
        )
        for part in (0, 1)
    )
    # Twelve figures undo the float error of a conversion, so that 425 µm is exactly 0.425 mm.
    return (values * factor + offset).round_sig_figs(12).fill_null(values)


def _apertures(names: pl.Series) -> pl.Series:
    known = {name: aperture_mm(name) for name in names.drop_nulls().unique()}
    return names.replace_strict(known, default=None, return_dtype=pl.Float64)


def _numbers(text: pl.Series, units: pl.Series | None, column: Column, kind: Kind) -> _Numbers:
    values = text.cast(pl.Float64, strict=False)
    odd_at = (text.is_not_null() & ~values.is_finite().fill_null(False)).arg_true()
    if units is not None:
        values = _in_declared_unit(values, units, column)
    if odd_at.is_empty():
        return _Numbers(values)

    odd = text.gather(odd_at)
    words, parts = odd.str.to_lowercase(), odd.str.extract_groups(_NUMBER_AND_UNIT).struct.unnest()
    read = _in_declared_unit(parts["number"].cast(pl.Float64, strict=False), parts["unit"], column)
    assumed = parts["assumed"].is_not_null()
    if column.name != "specific_gravity":
        read = read.set(assumed, None)
    if column.name.endswith("sieve_mm"):
        read = read.fill_nan(None).fill_null(_apertures(odd))
    non_plastic = words.is_in(marks.NON_PLASTIC) & _takes_non_plastic(column, kind)
    read = read.fill_null(_NAN).set(words.is_in(marks.NOT_KNOWN) | non_plastic, None)

    def spread(flags: pl.Series) -> pl.Series | None:
        return pl.repeat(False, len(text), eager=True).scatter(odd_at, flags) if flags.any() else None

    return _Numbers(values.scatter(odd_at, read), spread(non_plastic), spread(assumed & read.is_not_nan()))


def _takes_non_plastic(column: Column, kind: Kind) -> bool:
    scope = kind.parts.get("limits", kind.columns)
    return "non_plastic" in scope and column.name in scope and column.name != "depth_m"


def _other_value(column: Column) -> pl.Expr:
    text = pl.col(column.name)
    word = text.str.to_lowercase()
    if column.type == "date":
        return text.str.to_date("%Y-%m-%d", strict=False)
    if column.type == "boolean":
        yes = (*marks.YES, *marks.NON_PLASTIC) if column.name == "non_plastic" else marks.YES
        return pl.when(word.is_in(yes)).then(True).when(word.is_in(marks.NO)).then(False)
    if column.choices:
        chosen = (pl.when(word.str.contains(pattern)).then(pl.lit(choice)) for choice, pattern in column.choices)
        return pl.coalesce(*chosen, pl.when(~word.is_in(marks.NOT_KNOWN)).then(word))
    return text


def parsed(kind: Kind, cells: pl.DataFrame) -> pl.DataFrame:
    """Type the declared columns that `cells` has, keeping each one's text under `written(name)`."""
    present = [column for column in kind.columns.values() if column.name in cells.columns]
    typed = cells.with_columns(
        *(pl.col(column.name).alias(written(column.name)) for column in present),
        *(_other_value(column).alias(column.name) for column in present if column.type != "number"),
    )
    for column in (column for column in present if column.type == "number"):
        numbers = _numbers(cells[column.name], cells.get_column(unit_column(column.name), default=None), column, kind)
        typed = typed.with_columns(numbers.values.alias(column.name))
        for name, flags in (("non_plastic", numbers.non_plastic), ("specific_gravity_assumed", numbers.assumed)):
            if flags is not None:
                before = pl.col(name) if name in typed.columns else pl.lit(None, pl.Boolean)
                typed = typed.with_columns(pl.when(pl.lit(flags)).then(True).otherwise(before).alias(name))
    if "sieve" in cells.columns:
        named = _apertures(cells["sieve"]).fill_null(_NAN).set(cells["sieve"].is_null(), None)
        given = [name for name in ("sieve_mm", written("sieve_mm")) if name in typed.columns]
        typed = typed.with_columns(
            pl.coalesce(*given[:1], pl.lit(named)).alias("sieve_mm"),
            pl.coalesce(*given[1:], "sieve").alias(written("sieve_mm")),
        )
    return typed
