"""Numbers the samples and tests of resolved heads, and makes the study that the reductions work on."""

from collections.abc import Sequence

import polars as pl

from pipelines.results.versions import IS_TEST
from schemas.kinds import KINDS
from schemas.tables.samples import SUMMARISED
from soilcore._options import Options
from soilcore._reduce.study import Study
from warehouse.ledger import Waiver

_LABELS = ("project", "location", "sample")
_IN_THE_GROUND = r"^(IDEN|IPRM|IPRG|FGHG) "
_SUMMARISED = {table.name: (table.headline, table.summarised.split()) for table in SUMMARISED}


def _sample_id() -> pl.Expr:
    escaped = (pl.col(name).fill_null("").str.replace_many({"\\": "\\\\", "|": "\\|"}) for name in _LABELS)
    return pl.concat_str(escaped, separator="|")


def _dated(heads: pl.DataFrame) -> pl.DataFrame:
    """Add `as_of`. A test without a date counts as later than those of its sample that arrived in earlier runs."""
    day = pl.col("tested_on")
    if heads["entry"].n_unique() == 1 or heads["tested_on"].null_count() in (0, heads.height):
        return heads.with_columns(as_of=day)
    latest_before = day.cum_max().forward_fill().over(_LABELS)
    return heads.sort("entry", "tested_on").with_columns(as_of=pl.coalesce(day, latest_before))


def _tests(heads: pl.DataFrame, by: Sequence[str]) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Give the heads with their `test`, and a row for each test. Two heads of one file may be one test."""
    number = pl.col("pair_no").cast(pl.Float64, strict=False).fill_null(1)
    heads = _dated(heads).sort(
        "as_of", number, "rank", "source_line", "source_sheet", "kind", "variant", *_LABELS, "head"
    )
    heads = heads.with_columns(leads=pl.struct(by).is_first_distinct())
    if heads["leads"].all():
        heads = heads.with_row_index("test")
        return heads, heads
    heads = heads.with_columns(test=pl.col("leads").cum_sum() - 1).with_columns(
        pl.col("test").first().over(by), pl.col("readings", "rejected_rows").sum().over(by)
    )
    return heads, heads.filter("leads")


def _samples(tests: pl.DataFrame, register: pl.DataFrame) -> pl.DataFrame:
    described = [column.name for column in KINDS["samples"].own_columns]
    entries = (
        register.sort(pl.col("variant") == "described", pl.col("test"), "line", descending=[False, True, False])
        .group_by("sample_key")
        .agg(pl.col(described).first(ignore_nulls=True), listed=(pl.col("variant") == "").any())
    )
    is_entry = pl.col("kind") == "samples"
    # The register speaks first for a sample's depth and source, then its latest test.
    return (
        tests.sort(is_entry, "test", descending=True)
        .group_by("sample_key")
        .agg(
            pl.col("sample_id", *_LABELS, "source_file", "source_line", "source_sheet", "file_id").first(),
            pl.col("depth_m").first(ignore_nulls=True),
            tests=IS_TEST.sum(),
            registered=is_entry.any(),
        )
        .join(entries, on="sample_key", how="left")
        .with_columns(in_the_ground=pl.col("sample").str.contains(_IN_THE_GROUND))
        .sort("sample_key")
    )


def make_study(
    heads: pl.DataFrame,
    readings: dict[str, pl.DataFrame],
    options: Options,
    waivers: Sequence[Waiver] = (),
    *,
    each_alone: bool = False,
) -> Study:
    """Make a study of these heads. With `each_alone`, no two versions share a sample, so none pairs with another."""
    heads, tests = _tests(heads.filter(pl.col("kind") != "tins"), ["test_key", "file_id"])
    tests = tests.with_columns(sample_id=_sample_id())
    sample_key = pl.col("test") if each_alone else pl.col("sample_id").rank("dense").cast(pl.UInt32) - 1
    tests = tests.with_columns(sample_key=sample_key)
    numbers = heads.select("kind", "file_id", "head", "test", sample_key=pl.lit(tests["sample_key"]).gather("test"))
    by_kind = numbers.partition_by("kind", as_dict=True, include_key=False)
    keyed = {
        kind: rows.join(by_kind.get((kind,), numbers.drop("kind").clear()), on=["file_id", "head"])
        .drop("file_id", "head")
        .sort("test", "row", "line")
        for kind, rows in readings.items()
        if kind != "tins"
    }
    key = ["rule", "sample_id", "kind", "test_no"]
    accepted = pl.DataFrame(
        [[getattr(one, name) for name in key] for one in waivers], dict.fromkeys(key, pl.String), orient="row"
    )
    waived = accepted.join(tests, on=key[1:]).select("test", "rule")
    return Study(_samples(tests, keyed["samples"]), tests, keyed, options, waived, _SUMMARISED)
