"""Draws whatever has changed: first the data, then the pages that point at it, and the overview last."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor

from pipelines.dashboards import assets, findings, intake, laboratory, projects, seepage
from pipelines.dashboards.encoding import frames_script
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
        whole = digest(current, list(found.values()), intake.files_digest(database))
        for name, datasets in (
            ("findings", findings.open_findings),
            ("intake", intake.files),
            ("laboratory", laboratory.datasets),
            ("seepage", seepage.datasets),
        ):
            if not site.keep(name, whole):
                site.write_part(name, whole, {f"{name}.js": frames_script(f"{name}.js", datasets(database))})
        nights = read_nights(database, settings.schedule)
        content = overview(database, nights, listed)
        shared.result()
    site.write_part("nights", "", {"nights.js": frames_script("nights.js", nights.datasets())})
    write_failure_script(lab, nights.failure)
    write_pages(site, masthead)
    write_overview(site, masthead, content)
    site.finish()
    return redrawn
