"""Reads fractions and D-values off grading curves, interpolating linearly in log size."""

from collections.abc import Mapping, Sequence

import polars as pl

from soilcore._particle_size import curvature_coefficient, suitability_number, uniformity_coefficient
from soilcore._scales import backfill_rating
from soilcore._values import SLACK, non_negative, positive, steps

_SIZE, _PASSING = pl.col("size_mm"), pl.col("passing_pct")
_BELOW_SIZE, _BELOW_PASSING = pl.col("below_size"), pl.col("below_passing")
_BREAKS_MM = {"p75": 75, "p63": 63, "p4_75": 4.75, "p2": 2, "p0_425": 0.425, "p0_075": 0.075, "p0_063": 0.063}
_PERCENTS = (10, 20, 30, 50, 60)
# Below the colloids an extended D10 no longer describes a particle.
_SMALLEST_D10_MM = 1e-4

GRADING_COLUMNS = (
    *("cobbles_pct", "gravel_pct", "sand_pct", "fines_pct", "clay_pct"),
    *("iso_cobbles_pct", "iso_gravel_pct", "iso_sand_pct", "iso_silt_pct", "iso_fines_pct"),
    *("passing_2mm_pct", "passing_425um_pct", *(f"d{percent}_mm" for percent in _PERCENTS), "cu", "cc"),
)


def segments(points: pl.DataFrame) -> pl.DataFrame:
    """Sort the points of each `curve`, and give each the next smaller one."""
    same = pl.col("curve").shift() == pl.col("curve")
    return points.sort("curve", "size_mm").with_columns(
        below_size=pl.when(same).then(_SIZE.shift()), below_passing=pl.when(same).then(_PASSING.shift())
    )


def passing_at(size_mm: float | pl.Expr) -> pl.Expr:
    """Aggregate a curve's segments to its passing at a size. Past its ends a curve goes on only at 100 or at 0."""
    share = (size_mm / _BELOW_SIZE).log() / (_SIZE / _BELOW_SIZE).log()
    return (
        pl.when(size_mm == _SIZE)
        .then(_PASSING)
        .when((size_mm > _BELOW_SIZE) & (size_mm < _SIZE))
        .then(_BELOW_PASSING + share * (_PASSING - _BELOW_PASSING))
        .when((size_mm > _SIZE) & (_PASSING >= 100 - SLACK) & pl.col("largest"))
        .then(100.0)
        .when((size_mm < _SIZE) & (_PASSING <= SLACK) & _BELOW_SIZE.is_null())
        .then(0.0)
        .max()
    )


def marked_ends(points: pl.DataFrame) -> pl.DataFrame:
    return segments(points).with_columns(largest=pl.col("curve").ne_missing(pl.col("curve").shift(-1)))


def _size_on_segment(percent: float | pl.Expr) -> pl.Expr:
    return _BELOW_SIZE * (_SIZE / _BELOW_SIZE) ** ((percent - _BELOW_PASSING) / (_PASSING - _BELOW_PASSING))


def _sizes(curves: pl.DataFrame, percents: Mapping[str, float | pl.Expr]) -> pl.DataFrame:
    """Find the smallest size with each percentage passing, and where the two finest points would put the first."""

    def smallest(percent: float | pl.Expr) -> pl.Expr:
        reached = percent - SLACK <= _PASSING
        # A curve that starts above the percentage has it at some smaller, unknown size: 0 wins and becomes null.
        at_start = pl.when(percent + SLACK >= _PASSING).then(_SIZE).otherwise(0.0)
        crossing = pl.when(percent - SLACK > _BELOW_PASSING).then(_size_on_segment(percent).clip(_BELOW_SIZE, _SIZE))
        return pl.when(reached).then(pl.when(_BELOW_SIZE.is_null()).then(at_start).otherwise(crossing))

    first = next(iter(percents.values()))
    second_point = _BELOW_SIZE.is_not_null() & _BELOW_SIZE.shift().is_null()
    extended = pl.when(second_point & (first < _BELOW_PASSING) & (_PASSING > _BELOW_PASSING)).then(
        _size_on_segment(first)
    )
    return (
        curves.lazy()
        .select("curve", extended=extended, **{name: smallest(percent) for name, percent in percents.items()})
        .group_by("curve")
        .min()
        .with_columns(positive(name).alias(name) for name in percents)
        .collect()
    )


def _extended_d10(fines: pl.Expr) -> pl.Expr:
    return pl.when((steps(fines, 1) <= 120) & (pl.col("extended") >= _SMALLEST_D10_MM)).then("extended")


def _coefficients_below_75mm(curves: pl.DataFrame, summary: pl.DataFrame) -> pl.DataFrame:
    cobbly = summary.filter(pl.col("p75").is_between(0, 100, closed="none")).select("curve", "p75", "p0_075")
    scaled = curves.join(cobbly, on="curve", maintain_order="left")
    sizes = _sizes(scaled, {f"d{percent}": percent * pl.col("p75") / 100 for percent in (10, 30, 60)})
    d10 = pl.coalesce("d10", _extended_d10(100 * pl.col("p0_075") / pl.col("p75")))
    return sizes.join(cobbly, on="curve").select(
        "curve",
        cu_below_75mm=uniformity_coefficient(d10, "d60"),
        cc_below_75mm=curvature_coefficient(d10, "d30", "d60"),
    )


def backfill() -> list[pl.Expr]:
    number = suitability_number("d10_mm", "d20_mm", "d50_mm")
    return [number.alias("suitability_number"), backfill_rating(number).alias("backfill_rating")]


def summarise_curves(curves: pl.DataFrame) -> pl.DataFrame:
    """Give one row per `curve` of `marked_ends` points, with Cu and Cc also for the material under 75 mm."""
    passings = {name: passing_at(size) for name, size in {**_BREAKS_MM, "clay_pct": 0.002}.items()}
    summary = (
        curves.lazy()
        .group_by("curve")
        .agg(top_mm=_SIZE.max(), **passings)
        .with_columns(
            # What the largest sieve retains is gravel, unless that sieve is too fine to tell.
            pl.col(name).fill_null(pl.when(pl.col("top_mm").is_between(4.75, size, closed="left")).then(100.0))
            for name, size in (("p75", 75), ("p63", 63))
        )
        .collect()
    )

    def between(coarse: str, fine: str) -> pl.Expr:
        return non_negative(pl.col(coarse) - pl.col(fine))

    return (
        summary.join(_sizes(curves, {f"d{percent}_mm": percent for percent in _PERCENTS}), on="curve")
        .join(_coefficients_below_75mm(curves, summary), on="curve", how="left")
        .with_columns(
            d10_mm=pl.coalesce("d10_mm", _extended_d10(pl.col("p0_075"))),
            d10_extended=pl.col("d10_mm").is_null() & _extended_d10(pl.col("p0_075")).is_not_null(),
            cobbles_pct=100 - pl.col("p75"),
            gravel_pct=between("p75", "p4_75"),
            sand_pct=between("p4_75", "p0_075"),
            fines_pct="p0_075",
            iso_cobbles_pct=100 - pl.col("p63"),
            iso_gravel_pct=between("p63", "p2"),
            iso_sand_pct=between("p2", "p0_063"),
            iso_silt_pct=between("p0_063", "clay_pct"),
            iso_fines_pct="p0_063",
            passing_2mm_pct="p2",
            passing_425um_pct="p0_425",
        )
        .with_columns(
            cu=uniformity_coefficient("d10_mm", "d60_mm"), cc=curvature_coefficient("d10_mm", "d30_mm", "d60_mm")
        )
        .select("curve", *GRADING_COLUMNS, "d10_extended", "cu_below_75mm", "cc_below_75mm")
    )


def summarise_gradings(points: pl.DataFrame, by: str | Sequence[str] = ()) -> pl.DataFrame:
    """Give the ASTM and ISO fractions, D-values, Cu and Cc of each curve in a frame of `size_mm` and `passing_pct`.

    `by` names the columns that tell curves apart. Nothing is extrapolated, save a D10 where the fines are 12% or
    less, which `d10_extended` marks.
    """
    keys = [by] if isinstance(by, str) else list(by)
    numbered = points.select(
        *keys,
        curve=pl.struct(keys).rank("dense") if keys else pl.lit(1),
        size_mm=positive("size_mm").round(9),
        passing_pct=pl.when(_PASSING.is_between(0, 100)).then(_PASSING.cast(pl.Float64)),
    )
    distinct = numbered.drop_nulls(["size_mm", "passing_pct"]).group_by("curve", "size_mm").agg(_PASSING.mean())
    labels = numbered.select(*keys, "curve").unique(maintain_order=True)
    summary = labels.join(summarise_curves(marked_ends(distinct)), on="curve", how="left", maintain_order="left")
    return summary.select(*keys, *GRADING_COLUMNS, "d10_extended")
