"""Pairs the tests that together make one result, such as a liquid limit and a plastic limit."""

from collections.abc import Mapping

import polars as pl

from soilcore._reduce.study import Study


def _best_partners(leads: pl.DataFrame, partners: pl.DataFrame) -> pl.DataFrame:
    partners = partners.rename({"test": "partner", "tested_on": "partner_on"})
    numbered = leads.join(partners, on=["sample_key", "pair_no"])
    others = leads.join(numbered, on="test", how="anti").join(partners, on="sample_key")
    days_apart = (pl.col("tested_on") - pl.col("partner_on")).abs()
    return (
        pl.concat([frame.select("test", "partner", days=days_apart) for frame in (numbered, others)])
        .sort("days", "partner", descending=[False, True], nulls_last=True)
        .unique("test", keep="first")
        .drop("days")
    )


def _described(study: Study, tests: pl.Series) -> pl.DataFrame:
    return study.tests.select("test", "sample_key", "pair_no", "tested_on")[tests.unique()]


def with_nearest_answer(study: Study, results: pl.DataFrame, wanting: pl.Expr, answers: pl.Series) -> pl.DataFrame:
    """Add `nearest_answer` to the results `wanting` one: the best partner among the lab's finished results."""
    nearest = _best_partners(_described(study, results.filter(wanting)["test"]), _described(study, answers))
    return results.join(nearest.rename({"partner": "nearest_answer"}), on="test", how="left")


def pair_tests(study: Study, roles: Mapping[str, pl.Series]) -> pl.DataFrame:
    """Give one row per result, with a column per role that holds its test, if any.

    A test pairs with the one of the same number, else with the sample's nearest in date. A result takes the `test`
    of its first role; a test of a later role that nothing took leads a result of its own.
    """
    tests = {role: _described(study, numbers) for role, numbers in roles.items()}
    results = pl.DataFrame(schema=dict.fromkeys(["test", "sample_key", *roles], pl.UInt32))
    for role, own in tests.items():
        leads = own.filter(~pl.col("test").is_in(results[role].drop_nulls().implode()))
        if leads.is_empty():
            continue
        led = leads.select("test", "sample_key", pl.col("test").alias(role))
        for other in [name for name in roles if name != role]:
            led = led.join(_best_partners(leads, tests[other]).rename({"partner": other}), on="test", how="left")
        results = pl.concat([results, led], how="diagonal")
    partner = pl.coalesce(pl.when(pl.col(role) != pl.col("test")).then(role) for role in roles)
    return results.with_columns(partner=partner).with_columns(paired_source=study.source("partner"))
