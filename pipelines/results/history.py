"""Describes the versions of tests that are no longer current, with the results that they gave."""

import polars as pl

from pipelines.results.studies import make_study
from schemas.kinds import KINDS
from schemas.tables import TABLES
from schemas.tables.common import TEST
from soilcore._options import Options
from soilcore._reduce.sequence import work_out_tests
from warehouse.database import conformed

_IDENTITY = {column.name for column in TEST}


def _as_json(frame: pl.DataFrame, names: list[str]) -> pl.Expr:
    """Write the named columns as a JSON object without its nulls."""
    members = (
        pl.when(pl.col(name).is_not_null()).then(pl.struct(name).struct.json_encode().str.slice(1).str.head(-1))
        for name in names
        if name in frame.columns
    )
    return pl.format("{{{}}}", pl.concat_str(members, separator=",", ignore_nulls=True))


def history(
    heads: pl.DataFrame, readings: dict[str, pl.DataFrame], files: pl.DataFrame, options: Options
) -> pl.DataFrame:
    """Give the rows of `history` for resolved heads."""
    past = heads.filter(pl.col("fate").is_in(["superseded", "withdrawn"]), pl.col("kind") != "tins")
    if past.is_empty():
        return pl.DataFrame()
    study = make_study(past, readings, options, each_alone=True)
    work_out_tests(study)
    results = [pl.DataFrame(schema={"test": pl.UInt32, "result": pl.String})]
    for name, frame in study.results.items():
        if name in TABLES and "test" in frame.columns and not name.endswith("_points") and not frame.is_empty():
            values = conformed(frame, TABLES[name])
            result = _as_json(values, [column for column in values.columns if column not in _IDENTITY])
            results.append(values.select(frame["test"], result=result))
    rows = [
        frame.select("test", row=_as_json(frame, ["line", *(column.name for column in KINDS[kind].own_columns)]))
        .group_by("test")
        .agg(readings=pl.format("[{}]", pl.col("row").str.join(",")))
        for kind, frame in study.readings.items()
        if not frame.is_empty()
    ]
    successors = files.select(replaced_by_file_id="file_id", replaced_by_file="source_file", replaced_at="received_at")
    return (
        study.tests.drop("readings")
        .join(pl.concat(results), on="test", how="left")
        .join(pl.concat(rows), on="test")
        .join(successors, on="replaced_by_file_id", how="left")
        .sort("sample_id", "test")
        .with_columns(
            change=pl.col("fate").replace("superseded", "replaced"),
            changed_at=pl.coalesce("withdrawn_at", "replaced_at"),
        )
    )
