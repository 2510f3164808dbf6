"""Writes numbers in the AGS4 data types nDP, nSF and nSCI, rounding half up."""

import polars as pl

# Lets 2.675, which a float holds as 2.67499…, round up as it does on paper.
_SLACK = 1e-9


def half_up(value: pl.Expr) -> pl.Expr:
    return (value + 0.5 + _SLACK).floor()


def _fixed(value: pl.Expr, places: pl.Expr) -> pl.Expr:
    units = half_up(value.abs() * 10.0**places).cast(pl.Int128, strict=False)
    digits = units.cast(pl.String).str.zfill(places + 1)
    point = digits.str.len_bytes().cast(pl.Int64) - places
    sign = pl.when(value < 0, units > 0).then(pl.lit("-")).otherwise(pl.lit(""))
    return (sign + digits.str.slice(0, point) + "." + digits.str.slice(point)).str.strip_suffix(".")


def _scientific(value: pl.Expr, figures: int) -> tuple[pl.Expr, pl.Expr]:
    """Give the rounded mantissa and its exponent."""
    exponent = pl.when(value != 0).then(value.abs().log10().floor()).otherwise(0)
    mantissa = value.sign() * half_up(value.abs() / 10.0 ** (exponent - figures + 1)) / 10 ** (figures - 1)
    carried = mantissa.abs() >= 10
    return pl.when(carried).then(mantissa / 10).otherwise(mantissa), (exponent + carried).cast(pl.Int64)


def number_text(value: pl.Expr, data_type: str) -> pl.Expr:
    count = int(data_type.rstrip("DPSFCI"))
    if data_type.endswith("DP"):
        return _fixed(value, pl.lit(count, pl.Int64))
    if data_type.endswith("SF"):
        mantissa, exponent = _scientific(value, count)
        return _fixed(mantissa * 10.0**exponent, (count - 1 - exponent).clip(0))
    mantissa, exponent = _scientific(value, count + 1)
    return _fixed(mantissa, pl.lit(count, pl.Int64)) + "E" + exponent.cast(pl.String)


def depth_type(depths: pl.Series) -> str:
    """Give two decimals, or as many more as the depths have: they are part of the samples' keys."""
    exact = (places for places in range(2, 6) if ((depths - depths.round(places)).abs() < _SLACK).all())
    return f"{next(exact, 6)}DP"
