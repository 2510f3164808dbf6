"""A project's data: one file for its pages and, for a large project, shards of sample sheets.

The project's file holds all its samples if they fit in one shard. Otherwise it holds an even selection of the tested
ones, and says where each shard starts. Rows name their sample by `n`, its place in the project.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import polars as pl

from pipelines.dashboards import sheets
from pipelines.dashboards.encoding import columns_json_by, data_script
from pipelines.dashboards.findings import RANK, SHOWN
from pipelines.dashboards.queries import PROJECT_KEY, Database, listed
from schemas.declarations import Column
from warehouse.connection import quoted

SHARD_SAMPLES = 1200
COUNTS = ("samples", "tests", "locations", "errors", "warnings", "field_tests", "proctor_tests", "failures")
# Beyond its open errors, which are all there, a project's file lists this many findings.
_MOST_FINDINGS = 5000
_MOST_OF_A_GROUP = 400
_RARE_TESTS = ("compaction", "field_density", "permeability")
_GOLDEN_RATIO = (1 + 5**0.5) / 2
_OPEN = pl.col("status") == "open"
_OPEN_ERROR = _OPEN & (pl.col("severity") == "error")

# The JSON of each table, by the number of the file that it goes in. The shards follow the projects' own files.
_Tables = dict[str, dict[int, str]]


def project_files(
    database: Database, versions: Mapping[str, str]
) -> Iterator[tuple[str, dict[str, Any], dict[str, str]]]:
    """Give each project with its summary and its files, the shards first."""
    where = _choose(database, list(versions))
    heads = _heads(database, where).with_row_index("file")
    own_file = heads.select("project", "file")
    findings = database.frame(f"SELECT project, {SHOWN}, waiver_reason FROM findings {where} ORDER BY {RANK}")
    samples = _numbered(database.frame(f"SELECT project, {_names(sheets.REGISTER)} FROM samples {where}"), heads)
    results = {
        table: database.frame(f"SELECT sample_id, {_names(columns)} FROM {table} {where}")
        for table, columns in sheets.COLUMNS.items()
    }
    results["gradation_points"] = _as_curves(results["gradation_points"])
    places = _places(samples, findings, (results[table] for table in _RARE_TESTS))
    shards = _shards(samples, versions)

    tables: _Tables = {
        "samples": _placed(samples.select(column.name for column in sheets.REGISTER), places, "sample_id")
    }
    for table in sheets.COLUMNS:
        tables[table] = _placed(results.pop(table), places)
    tables["findings"] = _findings(findings, own_file, samples)
    whole_project = {
        "head": heads.drop("file"),
        "shards": shards.drop("file"),
        "lots": database.frame(f"FROM lots {where} ORDER BY status <> 'rejected', status <> 'incomplete', lot"),
        "classes": database.frame(
            f"SELECT project, uscs_symbol, count(*) AS samples FROM classification {where} "
            "AND uscs_symbol IS NOT NULL GROUP BY ALL ORDER BY ALL"
        ),
        "locations": _locations(samples),
    }
    for table, rows in whole_project.items():
        rows = rows.join(own_file, on="project", maintain_order="left")
        tables[table] = columns_json_by(rows if table == "head" else rows.drop("project"), "file")

    shards_of = shards.partition_by("project", as_dict=True)
    for head in heads.iter_rows(named=True):
        own = shards_of.get((head["project"],), shards.clear()).select("file", "name").rows()
        files = [*own, (head.pop("file"), f"project-{head['key']}.js")]
        yield head["project"], head, {name: _script(tables, file, name) for file, name in files}


def _names(columns: Iterable[Column]) -> str:
    return ", ".join(f'"{column.name}"' for column in columns)


def _choose(database: Database, projects: list[str]) -> str:
    """Put the projects in the table `batch`, and give the clause that keeps to them. Its range shortens scans."""
    database.connection.execute(f"CREATE OR REPLACE TEMP TABLE batch AS SELECT unnest([{listed(projects)}]) AS project")
    return f"WHERE project BETWEEN ({quoted(min(projects))}) AND ({quoted(max(projects))}) AND project IN (FROM batch)"


def _heads(database: Database, where: str) -> pl.DataFrame:
    return database.frame(f"""
        SELECT project, {PROJECT_KEY} AS key, title, last_tested_on,
               {", ".join(f"coalesce({count}, 0)::BIGINT AS {count}" for count in COUNTS)}
        FROM batch
        LEFT JOIN (
            SELECT project, min(project_name) AS title, count(*) AS samples, count(DISTINCT location) AS locations
            FROM samples {where} GROUP BY ALL
        ) USING (project)
        LEFT JOIN (
            SELECT project, count(*) AS tests, max(tested_on)::VARCHAR AS last_tested_on FROM tests {where} GROUP BY ALL
        ) USING (project)
        LEFT JOIN (
            SELECT project, count_if(severity = 'error') AS errors, count_if(severity = 'warning') AS warnings
            FROM findings {where} AND status = 'open' GROUP BY ALL
        ) USING (project)
        LEFT JOIN (
            SELECT project, count(*) AS field_tests, count_if(verdict = 'fail' AND cleared_by IS NULL) AS failures
            FROM field_density {where} GROUP BY ALL
        ) USING (project)
        LEFT JOIN (SELECT project, count(*) AS proctor_tests FROM compaction {where} GROUP BY ALL) USING (project)
        ORDER BY project
    """)


def _numbered(samples: pl.DataFrame, heads: pl.DataFrame) -> pl.DataFrame:
    """Give each sample its `n`, its project's file, and in a large project the file of its `shard`."""
    large = pl.col("samples") > SHARD_SAMPLES
    starts_shard = large & (pl.col("n") % SHARD_SAMPLES == 0)
    return (
        samples.join(heads.select("project", "key", "samples", "file"), on="project")
        .sort("file", "sample_id")
        .with_columns(n=pl.int_range(pl.len(), dtype=pl.UInt32).over("file"))
        .with_columns(shard=pl.when(large).then(starts_shard.cum_sum() + len(heads)).cast(pl.UInt32))
    )


def _evenly(among: pl.Expr, most: int) -> pl.Expr:
    """Choose about `most` of a project's samples. Golden-ratio steps do not fall in with a repeating test schedule."""
    return among & ((among.cum_sum() * _GOLDEN_RATIO) % 1 < most / among.sum()).over("file")


def _places(samples: pl.DataFrame, findings: pl.DataFrame, rare: Iterable[pl.DataFrame]) -> pl.DataFrame:
    """Give a row for each file that a sample goes in. Samples in error or with a rare test have room of their own."""
    groups = (findings.filter(_OPEN_ERROR), *rare)
    members = [pl.col("sample_id").is_in(group["sample_id"].implode()) for group in groups]
    selected = pl.col("shard").is_null()
    if samples["shard"].is_not_null().any():
        chosen = (_evenly(member, _MOST_OF_A_GROUP) for member in members)
        selected |= pl.any_horizontal(_evenly(pl.col("tests").fill_null(0) > 0, SHARD_SAMPLES), *chosen)
    return pl.concat(
        [
            samples.filter(selected).select("sample_id", "n", "file"),
            samples.drop_nulls("shard").select("sample_id", "n", file="shard"),
        ]
    )


def _shards(samples: pl.DataFrame, versions: Mapping[str, str]) -> pl.DataFrame:
    """A shard's name carries the version, so the project's old file keeps its own shards until it is replaced."""
    version = pl.col("project").replace_strict(versions, return_dtype=pl.String).str.head(8)
    return samples.filter(pl.col("shard").is_not_null(), pl.col("n") % SHARD_SAMPLES == 0).select(
        "project",
        file="shard",
        name=pl.format("samples-{}-{}-{}.js", "key", version, pl.col("n") // SHARD_SAMPLES),
        first="n",
        first_id="sample_id",
    )


def _locations(samples: pl.DataFrame) -> pl.DataFrame:
    """Give each location's run of samples. One too large to show at once is split by shard, from a `first_sample`."""
    split = pl.len().over("project", "location") > SHARD_SAMPLES
    return (
        samples.with_columns(part=pl.when(split).then("shard"), first_sample=pl.when(split).then("sample"))
        .group_by("project", "location", "part", maintain_order=True)
        .agg(pl.col("first_sample").first(), samples=pl.len(), first=pl.col("n").min(), last=pl.col("n").max())
        .drop("part")
    )


def _as_curves(points: pl.DataFrame) -> pl.DataFrame:
    size, passing = pl.col("size_mm").round_sig_figs(4), pl.col("passing_pct").round(2)
    return points.with_columns(size, passing).group_by("sample_id", "test_no").agg("size_mm", "passing_pct")


def _placed(rows: pl.DataFrame, places: pl.DataFrame, *kept: str) -> dict[int, str]:
    placed = rows.join(places, on="sample_id").drop({"sample_id"} - set(kept))
    return columns_json_by(placed.sort("n", *{"test_no"} & set(rows.columns), maintain_order=True), "file")


def _findings(findings: pl.DataFrame, own_file: pl.DataFrame, samples: pl.DataFrame) -> dict[int, str]:
    rows = findings.join(own_file, on="project", maintain_order="left").join(
        samples.select("sample_id", "n", "shard"), on="sample_id", how="left", maintain_order="left"
    )
    among_first = pl.int_range(pl.len()).over("file") < _MOST_FINDINGS
    in_project = rows.filter(pl.col("shard").is_null() | _OPEN_ERROR | (_OPEN & among_first))
    in_shards = rows.drop_nulls("shard").with_columns(file="shard")
    return columns_json_by(pl.concat([in_project, in_shards]).drop("project", "shard"), "file")


def _script(tables: _Tables, file: int, name: str) -> str:
    return data_script(name, {table: by_file[file] for table, by_file in tables.items() if file in by_file})
