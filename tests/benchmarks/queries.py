"""Each query of the manual, on the largest lab."""

import re
import statistics
import sys
from functools import partial
from pathlib import Path

import duckdb
import polars as pl

from tests.benchmarks.report import Figure
from tests.benchmarks.timing import time_call
from tests.benchmarks.workbench import NATIONAL_ARCHIVE

MANUAL = Path(__file__).parents[2] / "docs" / "queries.md"


def _queries(manual):
    """Yield each SQL block with the heading that it stands under."""
    heading = ""
    for title, sql in re.findall(r"^#+ ([^\n]+)|^```sql\n(.*?)^```", manual, re.MULTILINE | re.DOTALL):
        heading = title or heading
        if sql:
            yield heading, sql


def _fetch(lab, sql):
    # A new connection each time, as an analyst's first query has: DuckDB has nothing cached.
    with duckdb.connect(lab / "lab.duckdb", read_only=True) as connection:
        result = connection.sql(sql)
        return None if result is None else pl.DataFrame(result)


def manual_queries(bench):
    queries = list(_queries(MANUAL.read_text(encoding="utf-8")))
    samples = bench.scaled(NATIONAL_ARCHIVE)
    lab = bench.loaded(samples)
    timed = []
    for heading, sql in queries:
        seconds = statistics.median(time_call(partial(_fetch, lab, sql)) for _ in range(bench.repeats))
        print(f"  {seconds:6.3f} s  {heading}", file=sys.stderr)
        timed.append((seconds, heading))
    slowest, heading = max(timed)
    yield Figure(
        f"The slowest of the manual's {len(timed)} queries, at {samples:,} samples",
        f"{slowest:.2f} s ({heading})",
        "1 s",
        slowest <= 1,
    )
