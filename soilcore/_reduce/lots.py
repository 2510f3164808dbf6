"""Ties failed field tests to their retests, and accepts or rejects each lot."""

import polars as pl

from soilcore._reduce.shared import find_labelled, known, mean
from soilcore._reduce.study import Study
from soilcore._text import joined, say

# Far more retests of retests than any site runs; it also ends a chain that names itself.
_LONGEST_CHAIN = 20
_PASSED, _FAILED = (pl.col("verdict").eq_missing(verdict) for verdict in ("pass", "fail"))


def _clearings(chains: pl.DataFrame) -> pl.DataFrame:
    """Set beside each failure the first pass that follows it on its spot.

    Sites use labels again, so a label alone is no proof of a spot: the lots must be one, or the pass must name a test.
    """
    generation, lot = pl.col("generation_passing"), pl.col("lot_passing")
    follows = (generation > pl.col("generation")) | (pl.col("test_passing") > pl.col("test"))
    named = pl.col("is_retest_passing") & (pl.col("only_test") | lot.is_null() | ~known("lot"))
    return (
        chains.with_columns(only_test=pl.col("sample_key").is_unique())
        .filter(_FAILED)
        .join(chains.filter(_PASSED), on="spot", suffix="_passing")
        .filter(
            follows,
            (pl.col("tested_on_passing") >= pl.col("tested_on")).fill_null(True),
            named | (lot == pl.col("lot")),
        )
        .sort("generation_passing", "test_passing")
        .unique("test", keep="first")
    )


def with_retests(study: Study, tests: pl.DataFrame) -> pl.DataFrame:
    """Add `cleared_by`: the first test to pass, after a failure, in the chain of retests of one spot."""
    tests = find_labelled(study, tests, "retest_of", tests["sample_key"], "repeats")
    parents = (
        tests.filter(pl.col("repeats") != pl.col("sample_key"))
        .group_by(spot="sample_key")
        .agg(parent=pl.col("repeats").max_by("test"))
    )
    chains = tests.select(
        "test", "sample_key", "verdict", "lot", is_retest=known("repeats"), spot="sample_key", generation=pl.lit(0)
    )
    for _ in range(_LONGEST_CHAIN):
        chains = chains.join(parents, on="spot", how="left")
        if chains["parent"].is_null().all():
            break
        chains = chains.with_columns(
            spot=pl.coalesce("parent", "spot"), generation=pl.col("generation") + known("parent")
        ).drop("parent")
    chains = (
        chains.with_columns(tested_on=study.of_test("tested_on"))
        .sort("tested_on", "generation", "test", nulls_last=True)
        .with_columns(
            lot=pl.coalesce("lot", pl.when("is_retest").then(pl.col("lot").forward_fill().over("spot"))),
        )
    )
    clearings = _clearings(chains).select("test", cleared_by=study.of_sample("sample", "sample_key_passing"))
    cleared = chains.select("test", "lot").join(clearings, on="test", how="left")
    return (
        tests.drop("lot")
        .join(cleared, on="test")
        .with_columns(
            note=joined("note", say(known("retest_of") & ~known("repeats"), "no field test is called {}", "retest_of"))
        )
    )


def lots(study: Study, tests: pl.DataFrame) -> pl.DataFrame:
    standing = pl.when(~known("cleared_by")).then("relative_compaction_pct")
    return (
        tests.filter(known("lot"))
        .with_columns(standing=standing, tested_on=study.of_test("tested_on"))
        .group_by("project", "lot")
        .agg(
            tests=pl.len(),
            passed=_PASSED.sum(),
            failed=_FAILED.sum(),
            open_failures=(_FAILED & ~known("cleared_by")).sum(),
            unjudged=pl.col("verdict").null_count(),
            mean_relative_compaction_pct=mean("standing"),
            min_relative_compaction_pct=pl.col("standing").min(),
            last_tested_on=pl.col("tested_on").max(),
        )
        .with_columns(
            status=pl.coalesce(
                say(pl.col("open_failures") > 0, "rejected"),
                say(pl.col("unjudged") > 0, "incomplete"),
                pl.lit("accepted"),
            )
        )
    )
