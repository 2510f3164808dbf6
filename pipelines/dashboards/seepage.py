"""The data of the seepage page."""

import polars as pl

from pipelines.dashboards.findings import RANK, SHOWN
from pipelines.dashboards.queries import PROJECT_KEY, Database


def datasets(database: Database) -> dict[str, pl.DataFrame]:
    key = f"{PROJECT_KEY} AS key"
    return {
        "sections": database.frame(
            f"SELECT *, {key} FROM seepage_sections ORDER BY piping_safety_factor, section, key"
        ),
        "points": database.frame(f"SELECT * EXCLUDE (project), {key} FROM seepage_points"),
        "uplift": database.frame(
            f"SELECT * EXCLUDE (project), {key} FROM seepage_uplift ORDER BY key, section, vertex"
        ),
        "lines": database.frame(f"""
            SELECT {key}, section, kind, line, any_value(level) AS level,
                   list(round(x_m, 3) ORDER BY vertex) AS x_m, list(round(z_m, 3) ORDER BY vertex) AS z_m
            FROM seepage_lines GROUP BY project, section, kind, line ORDER BY key, section, line
        """),
        "findings": database.frame(
            f"SELECT {SHOWN}, {key} FROM findings WHERE kind = 'seepage_section' AND status = 'open' ORDER BY {RANK}"
        ),
    }
