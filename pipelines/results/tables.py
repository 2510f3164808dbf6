"""Gives a worked-out study's frames the identity columns of their tables."""

from collections.abc import Iterator

import polars as pl

from schemas.declarations import Table
from schemas.kinds import KINDS
from schemas.tables import TABLES
from schemas.tables.common import SAMPLE, TEST
from schemas.tables.records import RAISED, READINGS, TESTS
from schemas.tables.samples import SAMPLES
from soilcore._reduce.study import Study
from soilcore._text import joined, say

_OF_SAMPLE = [column.name for column in SAMPLE]
_OF_TEST = [column.name for column in TEST if column.name not in _OF_SAMPLE]
_SOURCE = ("source_file", "source_line", "source_sheet", "file_id")


def _identified(study: Study, frame: pl.DataFrame, table: Table) -> pl.DataFrame:
    """Add the sample's and the test's columns. A point or a reading keeps its own file and `line`."""
    wanted = table.dtypes
    if "sample_key" not in frame.columns:
        return frame.sort("project", table.columns[1].name)
    of_sample = [
        name for name in study.samples.columns if name in wanted and (name in _OF_SAMPLE or name not in frame.columns)
    ]
    columns = {name: study.of_sample(name) for name in of_sample}
    if "test_no" in wanted:
        columns |= {name: study.of_test(name) for name in (*_OF_TEST, "kind") if name in wanted}
        if "read_in" in frame.columns:
            columns |= {name: study.of_test(name, "read_in") for name in _SOURCE}
        if "line" in frame.columns:
            columns["source_line"] = pl.coalesce("line", columns["source_line"])
        if "sheet" in frame.columns:
            columns["source_sheet"] = pl.coalesce("sheet", columns["source_sheet"])
    if "note" in wanted and "test_no" in wanted:
        lost = say(study.of_test("rejected_rows") > 0, "rejected rows left out: {}", study.of_test("rejected_rows"))
        columns["note"] = joined(*(name for name in ("problem", "note") if name in frame.columns), lost)
    order = [name for name in ("sample_key", "test", "size_mm", "line", "rule", "detail") if name in frame.columns]
    return frame.sort(order).with_columns(**columns)


def _findings(study: Study) -> pl.DataFrame:
    found = _identified(study, study.findings, RAISED)
    return found.with_columns(
        *(pl.coalesce(name, study.of_sample(name)) for name in _SOURCE[:3]),
        detail=pl.concat_str(study.of_test("variant"), "detail", separator="/", ignore_nulls=True),
    )


def _readings(study: Study, kind: str) -> pl.DataFrame:
    rows = _identified(study, study.readings[kind], READINGS[kind])
    if KINDS[kind].parts:
        return rows.group_by("file_id", "row", "test_no", maintain_order=True).agg(pl.all().first(ignore_nulls=True))
    return rows


def table_frames(study: Study) -> Iterator[tuple[Table, pl.DataFrame]]:
    """Give each table's rows."""
    yield SAMPLES, study.samples
    yield TESTS, _identified(study, study.tests.filter(pl.col("kind") != "samples"), TESTS)
    yield RAISED, _findings(study)
    counted = study.findings.filter(pl.col("severity") != "info").group_by("sample_key").agg(open_findings=pl.len())
    for name, frame in study.results.items():
        if name == "sample_summary":
            frame = frame.join(counted, on="sample_key", how="left").with_columns(pl.col("open_findings").fill_null(0))
        if name in TABLES and not frame.is_empty():
            yield TABLES[name], _identified(study, frame, TABLES[name])
    for kind, rows in study.readings.items():
        if not rows.is_empty():
            yield READINGS[kind], _readings(study, kind)
