"""USCS classification against geoeq, the fastest peer."""

import statistics

import numpy as np
import polars as pl

import soilcore
from pipelines.demo.lab import LAST_DAY
from pipelines.demo.population import population
from pipelines.demo.projects import plan_projects
from tests.benchmarks.report import Figure
from tests.benchmarks.timing import time_call

SOILS = 1_000_000
DISTINCT_SAMPLES = 50_000


def _soils(count):
    samples = population(plan_projects(min(count, DISTINCT_SAMPLES), 0, None), LAST_DAY, np.random.default_rng(0))
    d10, d30, d60 = (pl.col(f"d{percent}_mm") for percent in (10, 30, 60))
    return (
        samples.filter(pl.col("role") == "ground", pl.col("soil") != "peat")
        .select(
            *("gravel_pct", "sand_pct", "fines_pct"),
            # Equal limits are the one way to say non-plastic that both libraries take.
            pl.col("liquid_limit_pct", "plastic_limit_pct").fill_null(20),
            cu=d60 / d10,
            cc=d30**2 / (d10 * d60),
        )
        .sample(count, with_replacement=True, seed=0)
    )


def against_geoeq(bench):
    import geoeq

    soils = _soils(bench.scaled(SOILS))
    rows = soils.rows()

    def classes():
        return soilcore.classify_uscs(**{name: pl.col(name) for name in soils.columns})

    queries = {
        "a lazy": lambda: soils.lazy().select(classes()).collect(),
        "an eager": lambda: soils.select(classes()),
    }

    def peer():
        for gravel, sand, fines, liquid, plastic, cu, cc in rows:
            geoeq.classify_uscs(liquid, plastic, gravel, sand, fines, cu, cc)

    rounds = [[time_call(work) for work in (*queries.values(), peer)] for _ in range(bench.repeats)]
    *our_rates, peer_rate = (soils.height / statistics.median(seconds) / 1e6 for seconds in zip(*rounds, strict=True))
    for query, rate in zip(queries, our_rates, strict=True):
        yield Figure(
            f"USCS with group name, on {soils.height:,} soils, in {query} query",
            f"{rate:.1f}M soils/s; {rate / peer_rate:.1f}× geoeq's {peer_rate:.2f}M/s",
            "at least 15×",
            rate >= 15 * peer_rate,
        )
