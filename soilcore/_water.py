"""Properties of pure water at atmospheric pressure."""

import polars as pl

from soilcore._values import Value, number


def _in_range(temperature_c: Value) -> pl.Expr:
    temperature = number(temperature_c)
    return pl.when(temperature.is_between(0, 50)).then(temperature)


def water_density(temperature_c: Value) -> pl.Expr:
    """Give the density of water in g/cm³ (Tanaka et al. 2001). Null outside 0 to 50 °C."""
    t = _in_range(temperature_c)
    return 0.99997495 * (1 - (t - 3.983035) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881)))


def water_viscosity(temperature_c: Value) -> pl.Expr:
    """Give the dynamic viscosity of water in mPa·s (Kestin, Sokolov and Wakeham 1978). Null outside 0 to 50 °C."""
    t = _in_range(temperature_c)
    below_20 = 20 - t
    series = 1.2364 - 1.37e-3 * below_20 + 5.7e-6 * below_20**2
    return 1.0016 * 10 ** (below_20 / (t + 96) * series)
