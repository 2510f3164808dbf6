"""What every formula shares: its argument type, safe arithmetic and report rounding."""

from typing import TypeAlias

import polars as pl

Value: TypeAlias = str | pl.Expr | float | None
"""A column name, an expression, a plain number, or None for "not known"."""

Flag: TypeAlias = str | pl.Expr | bool | None
"""A column name, an expression, a plain truth value, or None for "not marked"."""

GRAVITY_M_S2 = 9.81
WATER_UNIT_WEIGHT_KN_M3 = 9.81

# Far above float error and far below any measurement, so arithmetic cannot move a value off a boundary.
SLACK = 1e-9


def number(value: Value) -> pl.Expr:
    """Read an argument as a float expression."""
    if isinstance(value, str):
        value = pl.col(value)
    return value.cast(pl.Float64) if isinstance(value, pl.Expr) else pl.lit(value, pl.Float64)


def flag(value: Flag) -> pl.Expr:
    """Read an argument as a boolean expression in which null is false."""
    if isinstance(value, str):
        value = pl.col(value)
    return value.cast(pl.Boolean).fill_null(False) if isinstance(value, pl.Expr) else pl.lit(bool(value))


def finite(value: pl.Expr) -> pl.Expr:
    """Turn NaN and infinity into null."""
    return pl.when(value.is_finite()).then(value)


def positive(value: Value) -> pl.Expr:
    """Keep a value only where it is finite and above zero, as a divisor or a logarithm needs."""
    value = number(value)
    return pl.when(value.is_between(0, float("inf"), closed="none")).then(value)


def non_negative(value: Value) -> pl.Expr:
    """Keep a value only where it is finite and not below zero."""
    value = number(value)
    return pl.when(value.is_between(-SLACK, float("inf"), closed="left")).then(value.clip(0))


def steps(value: Value, decimals: int = 0) -> pl.Expr:
    """Round half up and count in units of the last decimal: 49.95 to one decimal is 500."""
    scaled = number(value) * 10.0**decimals if decimals else number(value)
    return (scaled + (0.5 + SLACK)).floor()


def round_half_up(value: Value, decimals: int = 0) -> pl.Expr:
    """Round as a report prints."""
    return (steps(value, decimals) / 10.0**decimals).round(decimals)
