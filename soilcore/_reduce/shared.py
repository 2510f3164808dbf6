"""Steps that several reductions take."""

from collections.abc import Sequence

import polars as pl

from soilcore._phases import water_content
from soilcore._reduce.study import Study
from soilcore._text import say, shown
from soilcore._values import positive

KEYS = ("test", "sample_key")
WEIGHED_WATER = water_content("wet_and_tare_g", "dry_and_tare_g", "tare_g")
ROW_WATER = pl.coalesce(WEIGHED_WATER, "water_content_pct")
GRAVITY_NOTE = say("specific_gravity_assumed", "specific gravity assumed to be {}", shown("specific_gravity", 2))


def known(name: str) -> pl.Expr:
    return pl.col(name).is_not_null()


def total(value: pl.Expr | str) -> pl.Expr:
    """Sum in sorted order, so that the last bit depends on neither the order of rows nor the threads."""
    return (pl.col(value) if isinstance(value, str) else value).sort().sum()


def mean(value: pl.Expr | str) -> pl.Expr:
    value = pl.col(value) if isinstance(value, str) else value
    return total(value) / positive(value.count())


def spread(name: str) -> pl.Expr:
    return pl.col(name).max() - pl.col(name).min()


def neighbour(name: str, offset: int, group: str = "test") -> pl.Expr:
    """Take the value `offset` rows on within a group, in a frame sorted by that group."""
    return pl.when(pl.col(group).shift(-offset) == pl.col(group)).then(pl.col(name).shift(-offset))


def straight_lines(points: pl.DataFrame, by: Sequence[str]) -> pl.DataFrame:
    """Fit `y` on `x` by least squares in each group. The `slope` is null where `x` does not vary."""
    centres = points.group_by(by).agg(mean_x=mean("x"), mean_y=mean("y"), varies=spread("x") > 0)
    dx, dy = pl.col("x") - pl.col("mean_x"), pl.col("y") - pl.col("mean_y")
    products = points.join(centres, on=by).select(*by, xy=dx * dy, xx=dx * dx)
    slopes = products.group_by(by).agg(slope=total("xy") / total("xx"))
    return centres.join(slopes, on=by).select(*by, "mean_x", "mean_y", slope=pl.when("varies").then("slope"))


def with_gravity(study: Study, rows: pl.DataFrame) -> pl.DataFrame:
    """Settle `specific_gravity`: the row's own if measured, else the sample's, else what the row or the lab assumes."""
    measured = known("specific_gravity") & ~pl.col("assumed")
    of_sample = study.governing("specific_gravity", measured).select(
        "sample_key", sample_measured=pl.when(measured).then("specific_gravity"), sample_assumed="specific_gravity"
    )
    own = pl.when(~pl.col("specific_gravity_assumed").fill_null(False)).then("specific_gravity")
    return (
        rows.join(of_sample, on="sample_key", how="left")
        .with_columns(
            specific_gravity=pl.coalesce(
                own, "sample_measured", "specific_gravity", "sample_assumed", study.options.specific_gravity
            ),
            specific_gravity_assumed=pl.coalesce(own, "sample_measured").is_null(),
        )
        .drop("sample_measured", "sample_assumed")
    )


def with_reported(study: Study, ours: pl.DataFrame, theirs: pl.DataFrame, names: Sequence[str]) -> pl.DataFrame:
    """Set the lab's own answers beside our result of the same number; an answer with none becomes a result.

    A result that needs an answer to be whole names in `nearest_answer` the one to take if none has its number.
    """
    on, reported = ["sample_key", "pair_no"], [f"reported_{name}" for name in names]
    ours, theirs = (frame.with_columns(pair_no=study.of_test("pair_no")) for frame in (ours, theirs))
    theirs = theirs.with_columns(
        pl.col(name).alias(f"reported_{name}") for name in names if f"reported_{name}" not in theirs.columns
    )
    numbered = ours.join(theirs.group_by(on).agg(answer_test=pl.col("test").min()), on=on, how="left")
    if "nearest_answer" in ours.columns:
        numbered = numbered.with_columns(pl.coalesce("answer_test", "nearest_answer"))
    paired = numbered.join(theirs.select(*reported, answer_test="test"), on="answer_test", how="left", suffix="_theirs")
    paired = paired.with_columns(
        pl.coalesce(f"{name}_theirs", name).alias(name) for name in reported if name in ours.columns
    )
    alone = theirs.join(ours, on=on, how="anti").with_columns(method=pl.lit("reported"))
    return pl.concat([paired, alone], how="diagonal_relaxed")


def find_labelled(study: Study, rows: pl.DataFrame, label: str, among: pl.Series, key: str) -> pl.DataFrame:
    """Add as `key` the sample that `label` names: one `among` the project's at the row's location, or its only one."""
    candidates = study.samples[among.unique()].select(
        "project", "location", pl.col("sample").alias(label), "sample_key"
    )
    nearby = candidates.rename({"sample_key": "nearby"})
    only = candidates.filter(pl.struct("project", label).is_unique()).select("project", label, only="sample_key")
    return (
        rows.with_columns(project=study.of_sample("project"), location=study.of_sample("location"))
        .join(nearby, on=["project", "location", label], how="left", nulls_equal=True)
        .join(only, on=["project", label], how="left")
        .with_columns(pl.coalesce("nearby", "only").alias(key))
        .drop("nearby", "only")
    )
