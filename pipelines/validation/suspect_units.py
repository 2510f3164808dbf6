"""Finds whole columns that would make sense in another unit than the one they claim."""

import polars as pl

from pipelines.validation.parsing import written
from schemas.declarations import Column, Kind
from schemas.units import UNITS


def _message(column: Column) -> pl.Expr:
    assert column.usual and column.unit
    (low, high), unit = column.usual, column.unit
    least, most, count = pl.col("least"), pl.col("most"), pl.col("count")
    too_small = (most < low) | ((pl.col("middle") < 0.6 * low) & (most < 1.5 * low))
    # One small percentage may be true; a whole column of them is not.
    outside = (least > high) | (too_small & (count >= (2 if low < 2 else 1)))
    fitting = (
        pl.when(outside, least * factor >= low, most * factor <= high).then(pl.lit(other.symbol))
        for other in UNITS
        if other.quantity == unit.quantity and (factor := other.factor / unit.factor) != 1
    )
    return pl.format(
        f"Every {column.name} here lies between {{}} and {{}}, which fits {{}} and not {unit.symbol}. "
        "Give the column its true unit.",
        least.round_sig_figs(4),
        most.round_sig_figs(4),
        pl.coalesce(fitting).replace("fraction", "fractions"),
    )


def with_suspect_units(kind: Kind, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `suspect_unit`: a message on each row that has a value in such a column of its sheet."""
    sheet = ["file_id", "source_sheet"]
    rows = rows.with_columns(suspect_unit=pl.lit(None, pl.String))
    for column in kind.columns.values():
        if column.usual is None or written(column.name) not in rows.columns:
            continue
        value = pl.col(column.name)
        suspects = (
            rows.select(*sheet, value)
            .filter(value > 0, value.is_finite())
            .group_by(sheet)
            .agg(least=value.min(), middle=value.median(), most=value.max(), count=pl.len())
            .select(*sheet, message=_message(column))
            .drop_nulls("message")
        )
        if not suspects.is_empty():
            rows = (
                rows.join(suspects, on=sheet, how="left", nulls_equal=True, maintain_order="left")
                .with_columns(suspect_unit=pl.coalesce("suspect_unit", pl.when(value > 0).then("message")))
                .drop("message")
            )
    return rows
