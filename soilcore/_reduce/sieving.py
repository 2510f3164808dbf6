"""Turns a stack of sieves into the share that passes each."""

import polars as pl

from soilcore._reduce.shared import KEYS, known, mean, spread
from soilcore._reduce.study import Study
from soilcore._text import say, shown
from soilcore._values import SLACK, flag, positive

_SIZE = pl.col("size_mm")
_PAN = _SIZE == 0


def _weighed(rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Give each sieve's passing from the masses, and each stack's balance."""
    stage, above_pan = ["test", "below_split"], pl.col("above_pan")
    rows = (
        rows.with_columns(below_split=(pl.col("split_sieve_mm").round(9) > _SIZE).fill_null(False))
        .sort("test", "size_mm", descending=[False, True])
        .with_columns(
            added=known("retained_g").all().over("test"),
            running=pl.col("retained_g").cum_sum().over(stage),
            above_pan=pl.col("cumulative_retained_g").max().over(stage),
        )
        .with_columns(
            cumulative=pl.when("added")
            .then("running")
            # A pan lighter than the running total holds its own mass.
            .when(_PAN & (pl.col("cumulative_retained_g") < above_pan))
            .then(above_pan + pl.col("cumulative_retained_g"))
            .otherwise(
                pl.coalesce(
                    "cumulative_retained_g",
                    pl.when(_PAN).then(above_pan + pl.col("retained_g")),
                )
            )
        )
    )
    below, cumulative = pl.col("below_split"), pl.col("cumulative")
    panned = pl.when(_PAN).then(cumulative).max()
    split, wash_loss = pl.col("split_sieve_mm").first(), flag(_PAN & pl.col("sieve").str.contains("(?i)wash"))
    stacks = (
        rows.group_by("test")
        .agg(
            added=pl.col("added").first(),
            washed=pl.col("washed").first(),
            has_pan=_PAN.any(),
            least_mm=_SIZE.min(),
            most_mm=_SIZE.max(),
            is_split=below.any(),
            has_split_sieve=(pl.col("split_sieve_mm").round(9) == _SIZE).any(),
            stated_total=known("total_dry_mass_g").any(),
            totals_differ=spread("total_dry_mass_g") > 0,
            has_wash_loss=wash_loss.any(),
            repeated=(~_SIZE.is_first_distinct() & ~_PAN).any() | ((_PAN & ~wash_loss).sum() > 1),
            total_g=pl.coalesce(pl.col("total_dry_mass_g").max(), pl.when(split.is_null()).then(panned)),
            subsample_g=pl.coalesce(pl.col("subsample_dry_mass_g").max(), panned),
            coarse_g=pl.when(~below).then(cumulative).max(),
            fine_g=pl.when(below).then(cumulative).max(),
        )
        .with_columns(positive("total_g").alias("total_g"), positive("subsample_g").alias("subsample_g"))
    )
    whole, part = pl.col("total_g"), pl.col("subsample_g")
    passing = (
        pl.when(below)
        .then((1 - pl.col("coarse_g") / whole).clip(0) * (1 - cumulative / part))
        .otherwise(1 - cumulative / whole)
    )
    points = rows.join(stacks.select("test", "total_g", "subsample_g", "coarse_g"), on="test").select(
        "test", "size_mm", "line", passing_pct=(100 * passing).clip(0, 100), sedimentation=False
    )
    # The balance is that of the stage which is furthest over its total, else of the stage that ends in the pan.
    coarse_over = ~pl.col("is_split") | (pl.col("coarse_g") > whole)
    return points, stacks.with_columns(
        retained_g=pl.when(coarse_over).then("coarse_g").otherwise("fine_g"),
        balance_g=pl.when(coarse_over).then(whole).otherwise(part),
        no_total=whole.is_null() | (pl.col("is_split") & part.is_null()),
    ).with_columns(gain_pct=100 * (pl.col("retained_g") / pl.col("balance_g") - 1))


def sieve_points(study: Study, tolerance_pct: float) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Give the points of every stack that supports a result, and a row for each stack that says how it fared."""
    rows = study.readings["sieve"].with_columns(size_mm=pl.col("sieve_mm").round(9))
    has_mass = known("retained_g") | known("cumulative_retained_g")
    points, balances = _weighed(rows.filter(has_mass))
    stated = rows.filter(known("passing_pct")).select(
        "test", "size_mm", "line", "passing_pct", sedimentation=flag("sedimentation")
    )
    # Masses without a total give way to percentages that the sheet also has.
    unusable = balances.filter("no_total").join(stated, on="test", how="semi")
    balances = balances.join(unusable, on="test", how="anti")
    overweight = pl.col("gain_pct") > tolerance_pct + SLACK
    closes = pl.col("stated_total") & (pl.col("gain_pct") >= -tolerance_pct)
    unweighed = study.of_test("blank_at")
    stacks = (
        rows.select(KEYS)
        .unique()
        .join(balances, on="test", how="left")
        .with_columns(in_pieces=(pl.col("most_mm").min() < pl.col("least_mm").max()).over("sample_key", "total_g"))
        .with_columns(
            problem=pl.coalesce(
                say(
                    flag("added") & (study.of_test("rejected_rows") > 0),
                    "a row of the stack was rejected, so the masses have a hole; correct that row",
                ),
                say(
                    flag("repeated") | flag("totals_differ"),
                    "a sieve or the total is given twice; give each stack its own test_no",
                ),
                say(
                    flag("in_pieces") & flag("stated_total"),
                    "the stack is in pieces under several dates or numbers; give them one test_no",
                ),
                say("no_total", "there is no total dry mass and no pan mass; add one of them"),
                say(flag("is_split") & ~flag("has_split_sieve"), "the stack lacks its split sieve; add that mass"),
            )
        )
        .with_columns(
            usable=pl.col("problem").is_null() & ~overweight.fill_null(False),
            problem=pl.coalesce(
                "problem",
                say(
                    flag("added") & unweighed.is_not_null() & ~flag(closes) & ~flag(overweight),
                    "the {} mm sieve has no mass and is taken as not used; weigh it, or write 0",
                    shown(unweighed, 4),
                ),
                say(
                    flag("washed") & ~flag("stated_total") & ~flag("has_wash_loss"),
                    "it was washed, but no total mass was read, so the fines may be too low; give total_dry_mass_g",
                ),
            ),
            note=say(overweight, "the retained masses exceed the total by {}%", shown("gain_pct")),
        )
    )
    weighed = points.join(balances, on="test", how="semi").join(
        stated.select("test", "line", "size_mm", stated_pct="passing_pct").unique(["test", "size_mm"], keep="none"),
        on=["test", "line", "size_mm"],
        how="left",
    )
    every = pl.concat([weighed, stated.join(weighed, on=["test", "size_mm"], how="anti")], how="diagonal")
    every = every.filter(~_PAN & known("passing_pct")).join(stacks.filter("usable"), on="test", how="semi")
    point = ["test", "size_mm", "sedimentation"]
    repeated = pl.struct(point).is_duplicated()
    every = every.with_columns(repeated=repeated)
    merged = (
        every.filter("repeated")
        .group_by(point)
        .agg(pl.col("line").min(), passing_pct=mean("passing_pct"), spread=spread("passing_pct"))
    )
    return pl.concat([every.filter(~pl.col("repeated")).drop("repeated"), merged], how="diagonal"), stacks
