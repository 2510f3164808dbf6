"""The findings: their rank, what tells that they changed, and the lab-wide list."""

import polars as pl

from pipelines.dashboards.queries import PROJECT_KEY, Database, listed
from pipelines.dashboards.wording import RULE_TITLES

MOST_LISTED = 20_000
SEVERITY_RANK = "list_position(['error', 'warning', 'info'], severity)"
RULE_RANK = f"list_position([{listed(RULE_TITLES)}], rule)"
RANK = f"status <> 'open', {SEVERITY_RANK}, first_seen DESC, {RULE_RANK}, sample_id, finding_id"
SHOWN = (
    "finding_id, rule, severity, status, message, sample_id, location, sample, kind, "
    "source_file, source_sheet, source_line, first_seen::DATE AS first_seen"
)


def digests_by_project(database: Database) -> dict[str | None, int]:
    digests = database.frame("SELECT project, bit_xor(hash(findings)) FROM findings GROUP BY ALL ORDER BY ALL")
    return dict(digests.iter_rows())


def open_findings(database: Database) -> dict[str, pl.DataFrame]:
    return {
        "findings": database.frame(
            f"SELECT {SHOWN}, project, {PROJECT_KEY} AS key FROM findings WHERE status = 'open' "
            f"ORDER BY {RANK} LIMIT {MOST_LISTED}"
        ),
        "totals": database.frame("SELECT count(*) AS open FROM findings WHERE status = 'open'"),
    }
