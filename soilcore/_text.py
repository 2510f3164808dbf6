"""Expressions that write notes and messages."""

import polars as pl

from soilcore._values import Value, number, round_half_up


def shown(value: Value, decimals: int = 1) -> pl.Expr:
    """Write a number rounded, without a trailing `.0`."""
    return round_half_up(value, decimals).cast(pl.String).str.strip_suffix(".0")


def scientific(value: Value) -> pl.Expr:
    exponent = number(value).log10().floor()
    return pl.format("{}e{}", shown(number(value) / 10**exponent), shown(exponent, 0))


def in_words(column_name: pl.Expr) -> pl.Expr:
    """Write `max_dry_density_g_cm3` as `maximum dry density`, for a reader who knows no columns."""
    bare = column_name.str.replace("_(pct|g_cm3)$", "")
    return bare.str.replace_many({"max_": "maximum ", "iso_": "ISO "}).str.replace_all("_", " ")


def say(condition: pl.Expr | str, template: str, *values: pl.Expr | str) -> pl.Expr:
    """Write a sentence where the condition holds, and null elsewhere."""
    return pl.when(condition).then(pl.format(template, *values) if values else pl.lit(template))


def joined(*parts: pl.Expr | str, separator: str = "; ") -> pl.Expr:
    """Join the parts that are not null; null if all are."""
    text = pl.concat_str(parts, separator=separator, ignore_nulls=True)
    return pl.when(text != "").then(text)
