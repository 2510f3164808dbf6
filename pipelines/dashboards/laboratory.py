"""The data of the laboratory page: rates of findings, control charts and turnaround."""

import polars as pl

from pipelines.dashboards.queries import PROJECT_KEY, Database, listed
from soilcore._reduce.field_density import FIELD_KINDS

_LATEST_CONTROL_POINTS = 120
# These wait in no queue, and would flatter the turnaround.
_IN_THE_FIELD = (*FIELD_KINDS, "pumping", "cased_borehole", "lefranc")
# A finding that was put right still tells of the bench that it came from.
_RAISED = "(FROM findings WHERE severity <> 'info' AND sample_id IS NOT NULL)"
_COUNTED = "count(*) FILTER (severity = 'error') AS errors, count(*) FILTER (severity = 'warning') AS warnings"
_DAYS = "quantile_disc(days, 0.5) AS median_days, quantile_disc(days, 0.9) AS slow_days, count(*) AS tests"


def _rates_by(database: Database, column: str) -> pl.DataFrame:
    return database.frame(f"""
        SELECT name, tests, coalesce(errors, 0) AS errors, coalesce(warnings, 0) AS warnings
        FROM (SELECT {column} AS name, count(*) AS tests FROM tests WHERE {column} IS NOT NULL GROUP BY ALL)
        LEFT JOIN (SELECT {column} AS name, {_COUNTED} FROM {_RAISED} GROUP BY ALL) USING (name)
        ORDER BY name
    """)


def datasets(database: Database) -> dict[str, pl.DataFrame]:
    turnaround = database.frame(f"""
        SELECT kind, week, {_DAYS}
        FROM (
            SELECT kind, date_trunc('week', tested_on)::DATE AS week, (tested_on - received_on)::INTEGER AS days
            FROM tests JOIN (SELECT sample_id, received_on FROM samples WHERE received_on IS NOT NULL) USING (sample_id)
            WHERE tested_on >= received_on AND kind NOT IN ({listed(_IN_THE_FIELD)})
        )
        GROUP BY GROUPING SETS (kind, week) ORDER BY kind, week
    """)
    return {
        "rule": database.frame(
            f"SELECT rule AS name, (SELECT count(*) FROM tests) AS tests, {_COUNTED} FROM {_RAISED} "
            "GROUP BY rule ORDER BY rule"
        ),
        "technician": _rates_by(database, "technician"),
        "instrument": _rates_by(database, "instrument"),
        "turnaround_by_kind": turnaround.drop_nulls("kind").drop("week"),
        "turnaround_by_week": turnaround.drop_nulls("week").drop("kind").tail(104),
        "control": database.frame(f"""
            SELECT chart, property, sequence, value, center, lower_limit, upper_limit, out_of_control, tested_on,
                   sample_id, sample, {PROJECT_KEY} AS key
            FROM control_points
            QUALIFY sequence > max(sequence) OVER (PARTITION BY chart, property) - {_LATEST_CONTROL_POINTS}
            ORDER BY chart, property, sequence
        """),
    }
