"""Fills the tables that span projects: sections, control charts, files, rejected rows and findings."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from difflib import get_close_matches

import polars as pl

from pipelines.results.sections import Sections
from pipelines.validation.grouping import REJECTIONS
from schemas.tables.records import CONTROL_POINTS
from schemas.tables.seepage import SEEPAGE_SECTIONS
from soilcore._options import Options
from soilcore._qa.catalogue import RULES, findings_in
from soilcore._qa.control import control_charts
from soilcore._qa.records import UNKNOWN_PROJECT
from warehouse.cache import FileRecord, ReadCache
from warehouse.database import Build

_NOTICE = {"file_id": pl.Int64, "rule": pl.String, "message": pl.String, "source_line": pl.Int64, "subject": pl.String}
_DAMAGED = "Its archived copy is missing or no longer matches its hash. Restore archive/objects from a backup."


@dataclass(frozen=True)
class FileNews:
    """What a run knows of the files beyond the ledger."""

    turned_away: Mapping[str, str]
    damaged: set[str]
    run_id: int
    started_at: datetime


def fill_files(
    build: Build,
    files: pl.DataFrame,
    records: Mapping[int, FileRecord],
    cache: ReadCache,
    sections: Sections,
    news: FileNews,
) -> None:
    absent = pl.DataFrame(
        list(news.turned_away.items()), dict.fromkeys(["source_file", "refusal"], pl.String), orient="row"
    )
    absent = absent.with_columns(
        *(pl.lit(0).alias(name) for name in files.columns if name.startswith("rows_")),
        latest=True,
        run_id=news.run_id,
        received_at=news.started_at,
    )
    refusal = pl.col("file_id").replace_strict(sections.refusals, default=None, return_dtype=pl.String)
    deliveries = pl.concat([files.with_columns(pl.coalesce("refusal", refusal)), absent], how="diagonal_relaxed")
    rejections = cache.load("rejections", (record for record in records.values() if record.rows_rejected))
    with build.staged(
        deliveries=deliveries.with_columns(withdrawn=pl.col("withdrawn_at").is_not_null()),
        read_rejections=pl.concat([pl.DataFrame(schema=REJECTIONS), *rejections]),
        section_shares=pl.DataFrame(
            sections.shares, {"file_id": pl.Int64, "fate": pl.String, "other_file_id": pl.Int64}, orient="row"
        ),
    ):
        build.run_script("files")


def _file_findings(
    build: Build, records: Mapping[int, FileRecord], damaged: set[str], options: Options
) -> pl.DataFrame:
    files = build.query("SELECT file_id, source_file, sha256, status FROM files")
    notices = [(record.file_id, *notice) for record in records.values() for notice in record.notices]
    lost = files.filter(pl.col("sha256").is_in(damaged))["file_id"]
    notices += [(file_id, "archive_damaged", _DAMAGED, None, "") for file_id in lost]
    projects = {
        record.file_id: next(iter(record.rows_by_project))
        for record in records.values()
        if len(record.rows_by_project) == 1
    }
    severities = {name: rule.severity_under(options) for name, rule in RULES.items()}
    return (
        pl.DataFrame(notices, _NOTICE, orient="row")
        .join(files, on="file_id")
        .filter(pl.col("status").is_in(["loaded", "partial"]) | (pl.col("rule") == "archive_damaged"))
        .with_columns(
            project=pl.col("file_id").replace_strict(projects, default=None, return_dtype=pl.String),
            severity=pl.col("rule").replace_strict(severities, return_dtype=pl.String),
            detail=pl.format("{}/{}", "source_file", "subject"),
        )
        .filter(pl.col("severity") != "off")
    )


def _unknown_projects(build: Build, options: Options) -> pl.DataFrame:
    """A specification under a mistyped name would let a test pass by the default requirement, unseen."""
    severity = UNKNOWN_PROJECT.severity_under(options)
    found = []
    if options.projects and severity != "off":
        present = set(build.query("SELECT DISTINCT project FROM samples")["project"])
        judged = build.query("SELECT DISTINCT project FROM field_density ORDER BY ALL")["project"]
        by_default = [project for project in judged if project not in options.projects]
        found = [
            (name, get_close_matches(name, by_default, 1, 0)[0])
            for name in options.projects
            if by_default and name not in present
        ]
    return pl.DataFrame(found, dict.fromkeys(["detail", "nearest"], pl.String), orient="row").select(
        "detail",
        rule=pl.lit(UNKNOWN_PROJECT.name),
        severity=pl.lit(severity),
        message=pl.format(
            "soilcore.toml has a specification for {}, but no project has that name. "
            "The field tests of {} are judged by the default. Check the name.",
            "detail",
            "nearest",
        ),
    )


def lab_findings(
    build: Build, records: Mapping[int, FileRecord], sections: Sections, damaged: set[str], options: Options
) -> Iterator[pl.DataFrame]:
    """Give the findings that no one project raises, and fill `control_points` on the way."""
    yield _file_findings(build, records, damaged, options)
    yield _unknown_projects(build, options)
    for found in findings_in("seepage_sections", sections.frames[SEEPAGE_SECTIONS], options):
        yield found.with_columns(
            sample="section", detail=pl.format("{}/{}", "section", "detail"), kind=pl.lit("seepage_section")
        )
    charts = control_charts(build.query("FROM internal.control_values"), options)
    build.replace(CONTROL_POINTS, charts)
    yield from findings_in("control_charts", charts, options)
