"""Rules on the laboratory itself: control materials, duplicates and gauges."""

from collections.abc import Iterator

import polars as pl

from soilcore._options import Options
from soilcore._qa.rule import Case, Limits, Rule
from soilcore._text import in_words, shown
from soilcore._values import SLACK, positive

GAUGE_DRIFT = Rule(
    "gauge_drift",
    "control",
    "warning",
    "a gauge's standard count is off the mean of its previous four",
    {"density_count_pct": 1, "moisture_count_pct": 2},
)
CONTROL_OUT_OF_LIMITS = Rule(
    "control_out_of_limits",
    "control",
    "warning",
    "a control material is far from the mean of its first `baseline_results` (once it has `min_results`) or stays on "
    "one side of it; or a duplicate differs from its original",
    {
        "sigmas": 3,
        "run_length": 8,
        "baseline_results": 20,
        "min_results": 8,
        "duplicate_pct": 3,
        "duplicate_share_pct": 10,
        "duplicate_specific_gravity": 0.06,
        "duplicate_density_g_cm3": 0.05,
    },
)

_CHART = ["chart", "property"]
_VALUE, _CENTER = pl.col("value"), pl.col("center")
_BEYOND = ((_VALUE - _CENTER).abs() > pl.col("margin") + SLACK).fill_null(False)
_PROPERTY = in_words(pl.col("property"))
_IS_COUNT = pl.col("property").str.ends_with("_count")
_ORDER = ("tested_on", "file_id", "source_sheet", "source_line", "sample_id", "test_no")


def _gauge_charts(points: pl.DataFrame, limits: Limits) -> pl.DataFrame:
    """Chart each standardisation once, although every test of that day repeats its count."""
    standardisation = pl.struct("tested_on", "value")
    repeat = (
        pl.when(pl.col("tested_on").is_null())
        .then(_VALUE.eq_missing(_VALUE.shift()))
        .otherwise(~standardisation.is_first_distinct())
    )
    density = pl.col("property") == "standard_density_count"
    margin = pl.when(density).then(limits["density_count_pct"]).otherwise(limits["moisture_count_pct"]) / 100
    previous = pl.sum_horizontal((_VALUE.shift(back) for back in range(1, 5)), ignore_nulls=False) / 4
    return (
        points.filter(~repeat.over(_CHART))
        .with_columns(center=previous.over(_CHART))
        .with_columns(margin=margin * _CENTER, long_run=False)
    )


def _material_charts(points: pl.DataFrame, limits: Limits) -> pl.DataFrame:
    """Judge a baseline result by the other baseline results, so that an outlier cannot widen its own limits."""
    in_baseline = pl.int_range(pl.len()) < limits["baseline_results"]
    offset = _VALUE - _VALUE.first()

    def others(term: pl.Expr) -> pl.Expr:
        counted = pl.when(in_baseline).then(term).otherwise(0.0)
        return (counted.sort().sum() - counted).over(_CHART)

    count, total, squares = map(pl.col, ("count", "total", "squares"))
    side = (_VALUE - pl.col("baseline_mean")).round(9).sign()
    return (
        points.with_columns(count=others(offset * 0 + 1), total=others(offset), squares=others(offset**2))
        .with_columns(
            center=pl.when(count >= limits["min_results"] - 1).then(_VALUE.first().over(_CHART) + total / count),
            margin=limits["sigmas"] * positive(((squares - total**2 / count) / (count - 1)).round(12)).sqrt(),
        )
        # An outlier in the mean would put all the sound results on one side of it.
        .with_columns(baseline_mean=_VALUE.filter(in_baseline & ~_BEYOND).sort().mean().over(_CHART))
        .with_columns(run=side.rle_id().over(_CHART))
        .with_columns(
            long_run=(side != 0) & (pl.int_range(1, pl.len() + 1).over(*_CHART, "run") >= limits["run_length"])
        )
    )


def control_charts(points: pl.DataFrame, options: Options) -> pl.DataFrame:
    """Give the whole lab's control points their order, their centre and their limits."""
    points = points.sort(*_CHART, *_ORDER)
    charts = [
        _gauge_charts(points.filter(_IS_COUNT), GAUGE_DRIFT.limits(options)),
        _material_charts(points.filter(~_IS_COUNT), CONTROL_OUT_OF_LIMITS.limits(options)),
    ]
    return pl.concat(charts, how="diagonal_relaxed").with_columns(
        sequence=pl.int_range(1, pl.len() + 1).over(_CHART),
        lower_limit=_CENTER - pl.col("margin"),
        upper_limit=_CENTER + pl.col("margin"),
        beyond=_BEYOND,
        out_of_control=_BEYOND | pl.col("long_run"),
    )


def _shown_as_reported(value: pl.Expr | str) -> pl.Expr:
    return pl.when(pl.col("property").str.ends_with("_pct")).then(shown(value)).otherwise(shown(value, 3))


@GAUGE_DRIFT.looks_in("control_charts")
def _drift(_: Limits) -> Iterator[Case]:
    yield Case(
        _IS_COUNT & pl.col("beyond"),
        pl.format(
            "On {}, the {} is {}, outside {} to {} from the previous four. "
            "Standardise again, and doubt that day's tests.",
            "chart",
            _PROPERTY,
            *(shown(name, 0) for name in ("value", "lower_limit", "upper_limit")),
        ),
        pl.col("property"),
    )


@CONTROL_OUT_OF_LIMITS.looks_in("control_charts")
def _out_of_control(limits: Limits) -> Iterator[Case]:
    values = [_shown_as_reported(name) for name in ("value", "lower_limit", "upper_limit")]
    fault = (
        pl.when("beyond")
        .then(pl.format("is {}, outside {} to {}", *values))
        .otherwise(pl.lit(f"has been on one side of its mean {limits['run_length']:g} times in a row"))
    )
    yield Case(
        ~_IS_COUNT & pl.col("out_of_control"),
        pl.format("On control material {}, {} {}. Check the apparatus and the technique.", "chart", _PROPERTY, fault),
        pl.col("property"),
    )


@CONTROL_OUT_OF_LIMITS.looks_in("duplicates")
def _duplicate_differs(limits: Limits) -> Iterator[Case]:
    original, name = pl.col("original"), pl.col("property")
    allowed = (
        pl.when(name == "specific_gravity")
        .then(limits["duplicate_specific_gravity"])
        .when(name.str.ends_with("_g_cm3"))
        .then(limits["duplicate_density_g_cm3"])
        .otherwise((original * limits["duplicate_share_pct"] / 100).clip(limits["duplicate_pct"]))
    )
    yield Case(
        (_VALUE - original).abs() > allowed + SLACK,
        pl.format(
            "The {} is {} but {} on {}, which this sample duplicates (limit {} apart). Retest both.",
            _PROPERTY,
            *map(_shown_as_reported, (_VALUE, original)),
            "duplicate_of",
            _shown_as_reported(allowed),
        ),
        pl.format("duplicate {}", name),
    )
