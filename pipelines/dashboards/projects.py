"""Keeps each project's data files up to date, a batch of projects at a time."""

from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from pipelines.dashboards.project_files import COUNTS, project_files
from pipelines.dashboards.queries import Database
from pipelines.dashboards.site import Site
from pipelines.progress import Progress
from warehouse.durable import digest

_BATCH_SAMPLES = 40_000
_BATCH_PROJECTS = 2000


def write_projects(site: Site, database: Database, versions: Mapping[str, str], progress: Progress) -> int:
    changed = [project for project, version in versions.items() if not site.keep(f"project {project}", version)]
    batches = list(_batches(database, changed))
    for projects in progress.track("Drawing", batches, len(batches)):
        for project, summary, files in project_files(database, {project: versions[project] for project in projects}):
            site.write_part(f"project {project}", versions[project], files, summary)
    return len(changed)


def write_project_list(site: Site, versions: Mapping[str, str]) -> pl.DataFrame:
    """List the projects that hold anything, those that need attention first."""
    schema = dict.fromkeys(["project", "key", "title", "last_tested_on"], pl.String) | dict.fromkeys(COUNTS, pl.Int64)
    projects = (
        pl.DataFrame([site.summary(f"project {project}") for project in versions], schema)
        .filter(pl.sum_horizontal(COUNTS) > 0)
        .sort("errors", "warnings", "last_tested_on", "project", descending=[True, True, True, False], nulls_last=True)
    )
    if not site.keep("projects", version := digest(versions)):
        site.write_frames("projects", version, {"projects": projects})
    return projects


def _batches(database: Database, projects: Sequence[str]) -> Iterator[list[str]]:
    if not projects:
        return
    sizes = dict(database.frame("SELECT project, count(*) FROM samples GROUP BY ALL").iter_rows())
    batch: list[str] = []
    samples = 0
    for project in sorted(projects):
        if batch and (samples + sizes.get(project, 0) > _BATCH_SAMPLES or len(batch) == _BATCH_PROJECTS):
            yield batch
            batch, samples = [], 0
        batch.append(project)
        samples += sizes.get(project, 0)
    yield batch
