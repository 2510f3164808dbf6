"""The frames that a reduction reads and adds to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import polars as pl

from soilcore._options import Options

Frames = dict[str, pl.DataFrame]

FINDING_COLUMNS = {
    "sample_key": pl.UInt32,
    "test": pl.UInt32,
    "line": pl.UInt32,
    "rule": pl.String,
    "severity": pl.String,
    "detail": pl.String,
    "message": pl.String,
}


@dataclass
class Study:
    """The current records of some whole projects, and what has been worked out from them so far.

    `sample_key` and `test` are row numbers in `samples` and `tests`. Tests are numbered in the order of their
    dates and then of their arrival, so the greatest number is the latest. Every reading and every result carries
    both keys. A result may carry a `note` on what it rests on, and a `problem` where it is missing or partial.
    """

    samples: pl.DataFrame
    # `pair_no` is the test's number without its variant; `rejected_rows` counts the rows that it lost.
    tests: pl.DataFrame
    readings: Frames
    options: Options
    # The `test` and `rule` of each error that a person reviewed and accepted.
    waived: pl.DataFrame
    # By table: the column that a complete result has, and the columns that `sample_summary` takes.
    summarised: Mapping[str, tuple[str, Sequence[str]]]
    results: Frames = field(default_factory=dict)
    findings: pl.DataFrame = field(default_factory=lambda: pl.DataFrame(schema=FINDING_COLUMNS))

    def of_test(self, name: str, key: str = "test") -> pl.Expr:
        """Look a column of `tests` up."""
        return pl.lit(self.tests[name]).gather(pl.col(key))

    def of_sample(self, name: str, key: str = "sample_key") -> pl.Expr:
        """Look a column of `samples` up."""
        return pl.lit(self.samples[name]).gather(pl.col(key))

    def source(self, key: str = "test") -> pl.Expr:
        return pl.format("{}:{}", self.of_test("source_file", key), self.of_test("source_line", key))

    def reported(self, part: str) -> pl.DataFrame:
        """Give the finished results of one part of the `index` records."""
        return self.readings["index"].filter(pl.col("variant") == part)

    def has_error(self) -> pl.Expr:
        errors = self.findings.filter(severity="error").join(self.waived, on=["test", "rule"], how="anti")
        return pl.col("test").is_in(errors["test"].drop_nulls().implode())

    def governing(self, table: str, complete: pl.Expr) -> pl.DataFrame:
        """Give each sample's latest test without an error, preferring those that are `complete`."""
        sound = self.results[table].filter(~self.has_error())
        return sound.sort(complete.fill_null(False), "test").unique("sample_key", keep="last")
