"""Water at the temperature of a test."""

import polars as pl


def viscosity_mpa_s(temperature_c: pl.Expr) -> pl.Expr:
    """Vogel's equation."""
    return 0.02939 * (507.88 / (temperature_c + 123.85)).exp()


def density_g_cm3(temperature_c: pl.Expr) -> pl.Expr:
    """Thiesen's equation."""
    return 0.999973 * (1 - (temperature_c - 3.98) ** 2 * (temperature_c + 283) / (503_570 * (temperature_c + 67.26)))
