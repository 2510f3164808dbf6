"""The true grading curve: two Rosin-Rammler distributions, of the matrix and of the coarse grains, mixed."""

import math

import polars as pl

from pipelines.demo.draws import Number

_CLAY_MM = 0.002
_FINES_MM = 0.075
_SMALLEST_MM = 1e-6


def coarse_passing(size_mm: Number) -> pl.Expr:
    return 1 - (-math.log(2) * (size_mm / pl.col("coarse_d50_mm")) ** pl.col("sorting")).exp()


def matrix_shape(clay_share: pl.Expr) -> dict[str, pl.Expr]:
    """Fit the matrix's distribution through its share of clay; the more clay, the less sand it holds."""
    at_clay = -(1 - clay_share).log()
    at_fines = -(0.07 - 0.08 * clay_share).log()
    exponent = (at_fines / at_clay).log() / math.log(_FINES_MM / _CLAY_MM)
    return {"matrix_exponent": exponent, "matrix_scale_mm": _CLAY_MM / at_clay ** (1 / exponent)}


def _mixed(size_mm: Number) -> pl.Expr:
    matrix = 1 - (-((size_mm / pl.col("matrix_scale_mm")) ** pl.col("matrix_exponent"))).exp()
    return pl.col("matrix_share") * matrix + (1 - pl.col("matrix_share")) * coarse_passing(size_mm)


def passing(size_mm: Number) -> pl.Expr:
    """Give the fraction of the dry mass that is finer than a size."""
    return (_mixed(size_mm) / _mixed(pl.col("largest_mm"))).clip(upper_bound=1)


def size_passing(soils: pl.DataFrame, fraction: float) -> pl.Series:
    """Find by bisection the size that a fraction of each soil passes."""
    search = soils.select(
        *("matrix_share", "matrix_scale_mm", "matrix_exponent", "coarse_d50_mm", "sorting"),
        target=fraction * _mixed(pl.col("largest_mm")),
        size=pl.lit(_SMALLEST_MM),
    )
    for halving in range(1, 14):
        larger = pl.col("size") * (100 / _SMALLEST_MM) ** (0.5**halving)
        search = search.with_columns(size=pl.when(_mixed(larger) < pl.col("target")).then(larger).otherwise("size"))
    return search["size"]
