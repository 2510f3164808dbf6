"""What the overview says: what is new, and the ranked list of what needs action."""

from typing import Any

import polars as pl

from pipelines.dashboards.findings import RULE_RANK, SEVERITY_RANK
from pipelines.dashboards.intake import NEEDS_ATTENTION
from pipelines.dashboards.nights import Nights
from pipelines.dashboards.queries import PROJECT_KEY, Database

_ACTIONS = 10
# A rule shows this many findings of one file; the last says how many more there are.
_ALIKE = 2
# Beyond this many, a rule or a file gives way to the others.
_FAIR_SHARE = 3
_FILES = 5
_PROJECTS = 10


def overview(database: Database, nights: Nights, projects: pl.DataFrame) -> dict[str, Any]:
    since = f"TIMESTAMP '{nights.before_finished_at.isoformat()}'"
    counts = database.frame(f"""
        FROM (
            SELECT count(*) FILTER (status = 'open' AND severity = 'error') AS errors,
                   count(*) FILTER (status = 'open' AND severity = 'warning') AS warnings,
                   count(*) FILTER (status = 'open' AND severity = 'error' AND first_seen > {since}) AS new_errors,
                   count(*) FILTER (status = 'open' AND severity = 'warning' AND first_seen > {since}) AS new_warnings,
                   count(*) FILTER (severity <> 'info' AND resolved_at > {since}) AS resolved
            FROM findings
        ), (
            SELECT count(*) AS new_files, count(*) FILTER (status = 'refused') AS refused,
                   coalesce(sum(rows_loaded), 0)::BIGINT AS loaded, coalesce(sum(rows_rejected), 0)::BIGINT AS rejected
            FROM files WHERE run_id > {nights.before_id}
        ), (
            SELECT count(*) AS files, count(*) FILTER ({NEEDS_ATTENTION}) AS troubled_files FROM files
        )
    """).row(0, named=True)
    files = database.frame(f"""
        SELECT file_id, source_file, status, reason, run_id > {nights.before_id} AS new
        FROM files WHERE {NEEDS_ATTENTION}
        ORDER BY new DESC, status <> 'refused', rows_rejected DESC, source_file LIMIT {_FILES}
    """)
    return {
        "run": nights.latest,
        "failure": nights.failure,
        "counts": counts | {"projects": len(projects), "samples": projects["samples"].sum()},
        "actions": _actions(database, since).to_dicts(),
        "by_rule": database.frame(f"""
            SELECT rule, severity, count(*) AS findings FROM findings WHERE status = 'open' AND severity <> 'info'
            GROUP BY rule, severity ORDER BY {SEVERITY_RANK}, findings DESC, rule
        """).to_dicts(),
        "files": files.to_dicts(),
        "projects": projects.head(_PROJECTS).to_dicts(),
    }


def _actions(database: Database, since: str) -> pl.DataFrame:
    """Errors come before warnings, and the new before the old. Only narrow columns are ranked."""
    return database.frame(f"""
        WITH open AS (
            SELECT finding_id, rule, source_file, {SEVERITY_RANK} AS grade, first_seen > {since} AS new,
                   {RULE_RANK} AS urgency, tested_on
            FROM findings WHERE status = 'open' AND severity <> 'info'
        ), by_file AS (
            SELECT *, count(*) OVER alike AS alike,
                   row_number() OVER (alike ORDER BY new DESC, tested_on DESC, finding_id) AS in_file
            FROM open WINDOW alike AS (PARTITION BY source_file, rule, grade)
            -- Each failed field test is a place to rework, however many share a file.
            QUALIFY in_file <= if(rule = 'compaction_failed', {_ACTIONS}, {_ALIKE})
        ), ranked AS (
            SELECT *, row_number() OVER (
                       PARTITION BY rule, grade ORDER BY new DESC, in_file, tested_on DESC, finding_id
                   ) AS in_rule,
                   row_number() OVER (
                       PARTITION BY source_file, grade ORDER BY new DESC, in_file, urgency, finding_id
                   ) AS in_source
            FROM by_file
            ORDER BY grade, greatest(in_rule, in_source) > {_FAIR_SHARE}, new DESC, urgency, in_rule, finding_id
            LIMIT {_ACTIONS}
        )
        SELECT finding_id, findings.rule, severity, message, project, {PROJECT_KEY} AS key, sample_id, location, sample,
               kind, findings.source_file, first_seen, new,
               if(in_file = max(in_file) OVER shown, alike - count(*) OVER shown, 0) AS more
        FROM ranked JOIN findings USING (finding_id)
        WINDOW shown AS (PARTITION BY ranked.source_file, ranked.rule, grade)
        ORDER BY grade, new DESC, urgency, in_rule, finding_id
    """)
