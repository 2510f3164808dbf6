"""`soilcore export`."""

from datetime import date
from pathlib import Path

import duckdb
import polars as pl

from pipelines.product import product_version
from pipelines.settings import load_settings
from pipelines.terminal import say
from warehouse.connection import reading
from warehouse.exports.ags import Issue, write_ags
from warehouse.exports.destination import checked_destination
from warehouse.exports.folders import write_csv, write_parquet
from warehouse.exports.selection import Selection, projects
from warehouse.exports.workbook import write_workbook
from warehouse.lab import Lab, LabError, UsageError

_TABULAR = {"xlsx": write_workbook, "csv": write_csv, "parquet": write_parquet}


def _chosen(known: list[str], project: str | None, *, only_one: bool) -> str | None:
    if project in known or (project is None and not only_one):
        return project
    if not known:
        raise UsageError("The lab has no results yet, so it has no project to export.")
    if project is None and len(known) == 1:
        return known[0]
    problem = "An AGS4 file holds one project." if project is None else f"There is no project {project}."
    raise UsageError("\n  ".join([f"{problem} Give one of these with --project:", *known]))


def _issue(lab: Lab) -> Issue:
    settings = load_settings(lab.settings)
    description = f"{'SIMULATED results' if settings.simulated else 'Results'} from soilcore {product_version()}"
    return Issue(settings.name or lab.folder.name, description, date.today())


def export_results(lab: Lab, out: Path, export_format: str, project: str | None) -> None:
    target = checked_destination(lab, out, folder=export_format in ("csv", "parquet"))
    with reading(lab.database) as connection:
        try:
            selection = Selection(connection, _chosen(projects(connection), project, only_one=export_format == "ags4"))
            if export_format == "ags4":
                notes = write_ags(selection, target, _issue(lab))
            else:
                notes = _TABULAR[export_format](selection, target)
        except (OSError, duckdb.IOException, pl.exceptions.ComputeError) as error:
            raise LabError(f"{out} could not be written, and is as it was: {error}") from None
    say("\n".join([*notes, f"Wrote {selection.project or 'every project'} to {out}."]))
