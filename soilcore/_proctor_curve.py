"""Finds the peak of a Proctor curve: the maximum of a modified Akima spline near the highest point."""

from collections.abc import Sequence

import polars as pl

from soilcore._values import finite, non_negative, positive

_WATER, _DENSITY = pl.col("water_content_pct"), pl.col("dry_density_g_cm3")
# A smaller turn than this, in g/cm³, is scatter and does not change the curve's shape.
_SCATTER = 0.005
PEAK_COLUMNS = ("max_dry_density_g_cm3", "optimum_water_content_pct", "curve_shape", "points")


def _at(name: str, offset: int) -> pl.Expr:
    return pl.when(pl.col("curve").shift(-offset) == pl.col("curve")).then(pl.col(name).shift(-offset))


def _with_tangents(points: pl.DataFrame) -> pl.DataFrame:
    """Give each point the spline's slope, from the two chords on either side; missing chords go on linearly."""
    before2, before, after, after2 = map(pl.col, ("before2", "before", "after", "after2"))
    toward_before = (after2 - after).abs() + (after2 + after).abs() / 2
    toward_after = (before - before2).abs() + (before + before2).abs() / 2
    return (
        points.with_columns(width=_at("water_content_pct", 1) - _WATER)
        .with_columns(chord=(_at("dry_density_g_cm3", 1) - _DENSITY) / pl.col("width"))
        .with_columns(before2=_at("chord", -2), before=_at("chord", -1), after="chord", after2=_at("chord", 1))
        .with_columns(before.fill_null(2 * after - after2), after.fill_null(2 * before - before2))
        .with_columns(before2.fill_null(2 * before - after), after2.fill_null(2 * after - before))
        .with_columns(
            tangent=finite((toward_before * before + toward_after * after) / (toward_before + toward_after)).fill_null(
                0
            )
        )
    )


def _summits(points: pl.DataFrame) -> pl.DataFrame:
    """Give the highest points, and the maxima of the cubics on either side of them."""
    start, end, chord, width = pl.col("tangent"), _at("tangent", 1), pl.col("chord"), pl.col("width")
    square, cube, run = pl.col("square"), pl.col("cube"), pl.col("run")
    # The root of the derivative at which the cubic bends down, in the form that stays exact as `cube` nears 0.
    root = (square**2 - 3 * cube * start).sqrt()
    summit = pl.when(square <= 0).then(start / (root - square)).otherwise(-(root + square) / (3 * cube))
    cubics = (
        points.with_columns(
            square=(3 * chord - 2 * start - end) / width,
            cube=(start + end - 2 * chord) / width**2,
            near=pl.col("highest") | _at("highest", 1),
        )
        .with_columns(run=finite(summit))
        .filter("near", run.is_between(0, width))
        .select("curve", _WATER + run, _DENSITY + run * (start + run * (square + run * cube)))
    )
    return pl.concat([cubics, points.filter("highest").select("curve", _WATER, _DENSITY)])


def _shapes(points: pl.DataFrame) -> pl.DataFrame:
    rise = pl.col("chord") * pl.col("width")
    moves = points.filter(rise.abs() > _SCATTER).with_columns(up=rise > 0)
    up = pl.col("up")
    return (
        moves.with_columns(summit=up & ~_at("up", 1), dip=~up & _at("up", 1))
        .group_by("curve")
        .agg(summits=pl.col("summit").sum(), dips=pl.col("dip").sum())
    )


def peaks_of_curves(readings: pl.DataFrame) -> pl.DataFrame:
    """Give one row per `curve`. With under three points, or the highest at an end, it has no peak."""
    points = (
        readings.select("curve", _WATER.round(9), _DENSITY)
        .drop_nulls()
        .group_by("curve", "water_content_pct")
        .agg(_DENSITY.sort().sum() / pl.len())
        .sort("curve", "water_content_pct")
        .with_columns(
            top=_DENSITY.max().over("curve") - 1e-12 <= _DENSITY,
            inside=_at("curve", -1).is_not_null() & _at("curve", 1).is_not_null(),
        )
        .with_columns(highest=pl.col("top") & pl.col("inside"))
        .pipe(_with_tangents)
    )
    peaks = (
        _summits(points)
        .sort(_DENSITY.round(12), _WATER, descending=[True, False])
        .unique("curve", keep="first")
        .select("curve", max_dry_density_g_cm3=_DENSITY, optimum_water_content_pct=_WATER)
    )
    shape = (
        pl.when(pl.col("max_dry_density_g_cm3").is_null())
        .then(pl.lit("no peak"))
        .when(pl.col("summits") > 1)
        .then(pl.lit("double peak"))
        .when(pl.col("dips") > 0)
        .then(pl.lit("dip then peak"))
        .otherwise(pl.lit("single peak"))
    )
    return (
        points.group_by("curve")
        .agg(points=pl.len(), densest_point=_DENSITY.max(), wettest_is_highest=pl.col("top").last())
        .join(peaks, on="curve", how="left")
        .join(_shapes(points), on="curve", how="left")
        .with_columns(curve_shape=shape)
        .select("curve", *PEAK_COLUMNS, "densest_point", "wettest_is_highest")
    )


def proctor_peaks(points: pl.DataFrame, by: str | Sequence[str] = ()) -> pl.DataFrame:
    """Give the peak and the shape of each curve in a frame of `water_content_pct` and `dry_density_g_cm3`.

    `by` names the columns that tell curves apart. With under three points, or the highest at an end, the peak is null.
    """
    keys = [by] if isinstance(by, str) else list(by)
    numbered = points.select(
        *keys,
        curve=pl.struct(keys).rank("dense") if keys else pl.lit(1),
        water_content_pct=non_negative(_WATER),
        dry_density_g_cm3=positive(_DENSITY),
    )
    labels = numbered.select(*keys, "curve").unique(maintain_order=True)
    peaks = labels.join(peaks_of_curves(numbered), on="curve", how="left", maintain_order="left")
    return peaks.select(*keys, *PEAK_COLUMNS)
