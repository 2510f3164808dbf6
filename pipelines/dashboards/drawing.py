"""Draws whatever has changed: first the data, then the pages that point at it, and the overview last."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor

from pipelines.dashboards import assets, findings, intake, laboratory, projects, seepage
from pipelines.dashboards.failure import write_failure_script
from pipelines.dashboards.nights import read_nights
from pipelines.dashboards.overview import overview
from pipelines.dashboards.pages import Masthead, write_overview, write_pages
from pipelines.dashboards.queries import Database
from pipelines.dashboards.site import Site
from pipelines.progress import Progress
from pipelines.settings import Settings
from warehouse.connection import reading
from warehouse.durable import digest
from warehouse.lab import Lab


def draw_dashboards(lab: Lab, settings: Settings, product: str, versions: Mapping[str, str], progress: Progress) -> int:
    """Bring `dashboards/` up to date with the database, and give the number of projects redrawn."""
    site, masthead = Site(lab, product), Masthead.of(lab, settings)
    with ThreadPoolExecutor(1) as background, reading(lab.database) as connection:
        database = Database(connection)
        shared = background.submit(assets.write_assets, site)
        found = findings.digests_by_project(database)
        current = {project: digest(version, found.get(project)) for project, version in versions.items()}
        redrawn = projects.write_projects(site, database, current, progress)
        listed = projects.write_project_list(site, current)
        intake.write_rejected_rows(site, database)
        results = digest(current, list(found.values()), settings.rules)
        with_files = digest(results, intake.files_digest(database))
        for name, version, datasets in (
            ("findings", results, findings.open_findings),
            ("laboratory", results, laboratory.datasets),
            ("intake", with_files, intake.files),
            ("seepage", with_files, seepage.datasets),
        ):
            if not site.keep(name, version):
                site.write_frames(name, version, datasets(database))
        nights = read_nights(database, settings.schedule)
        content = overview(database, nights, listed)
        shared.result()
    site.write_frames("nights", "", nights.datasets())
    write_failure_script(lab, nights.failure)
    write_pages(site, masthead)
    write_overview(site, masthead, content)
    site.finish()
    return redrawn
