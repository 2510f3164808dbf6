"""Reads canonical cells as numbers, for the few sums that the reader does itself."""

import polars as pl

from pipelines.readers.contract import unit_column
from pipelines.readers.sheets.cells import MARKS
from pipelines.readers.sheets.working import COLUMNS
from schemas.units import conversion

_NUMBER_AND_UNIT = r"^(?<number>[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(?<unit>.*)$"


def quantity(cells: pl.DataFrame, name: str) -> tuple[pl.Series, pl.Series]:
    """Give a column in its declared unit, and a reason for each cell that holds no such number."""
    column = COLUMNS[name]
    parts = cells[name].str.extract_groups(_NUMBER_AND_UNIT).struct.unnest()
    unit = parts["unit"].replace("", None)
    if unit_column(name) in cells.columns:
        unit = unit.fill_null(cells[unit_column(name)])
    units = unit.drop_nulls().unique(maintain_order=True).head(100)
    known = {text: found for text in units if column.unit and (found := conversion(text, column.unit))}
    factor, offset = (
        unit.fill_null("").replace_strict(
            {"": plain} | {text: float(pair[place]) for text, pair in known.items()},
            default=None,
            return_dtype=pl.Float64,
        )
        for place, plain in enumerate((1.0, 0.0))
    )
    number = parts["number"].cast(pl.Float64, strict=False) * factor + offset
    number = number.set(~(number.is_finite() & (number >= min(column.at_least or 0, 0))).fill_null(True), None)
    unread = number.is_null() & ~cells[name].fill_null("").str.to_lowercase().is_in(MARKS)
    reason = pl.when(unread).then(pl.lit(f"{name} is '") + pl.lit(cells[name]) + "', which is no possible value")
    return number.alias(name), pl.select(reason).to_series()


def as_cells(numbers: pl.Expr) -> pl.Expr:
    """Write numbers as canonical text, without the noise of binary arithmetic."""
    return numbers.round_sig_figs(13).cast(pl.String)
