"""One run of the nightly job, stage by stage. Each stage first does those before it, if they are not done."""

import json
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property, wraps
from typing import Any, TypeVar

import duckdb
import polars as pl

from pipelines.intake import Intake, damaged_objects, take_in
from pipelines.product import product_digest
from pipelines.progress import Progress
from pipelines.reading import read_archive
from pipelines.results.files import file_versions
from pipelines.results.lab_wide import FileNews, fill_files, lab_findings
from pipelines.results.projects import PROJECT_TABLES, Projects
from pipelines.results.sections import solve_sections
from pipelines.runs import RunRecord, exclusively, explained, log, logging_to, notify, summary
from pipelines.settings import Settings, load_settings
from schemas.tables.records import RUNS
from warehouse.archive import Archive
from warehouse.cache import FileRecord, ReadCache
from warehouse.database import Build
from warehouse.durable import digest, sweep_partials
from warehouse.findings import update_findings
from warehouse.lab import Lab
from warehouse.publishing import Versions, forget_published, publish, published_versions

_Result = TypeVar("_Result")


def _stage(*, after: str | None) -> Callable[[Callable[["Night"], _Result]], "cached_property[_Result]"]:
    """Make a method a stage that runs once, is timed, and records the run as failed if it raises."""

    def declare(work: Callable[["Night"], _Result]) -> "cached_property[_Result]":
        @wraps(work)
        def staged(night: "Night") -> _Result:
            if after:
                getattr(night, after)
            try:
                with night.run.timing(work.__name__):
                    return work(night)
            except (Exception, pl.exceptions.PanicException) as error:
                night.fail(error)
                raise

        return cached_property(staged)

    return declare


class Night:
    """`trigger` is the command behind the run; only `run` looks in the inbox."""

    def __init__(self, lab: Lab, trigger: str) -> None:
        self.lab, self.trigger = lab, trigger
        self.archive = Archive(lab.archive)
        self.run = RunRecord(self.archive, trigger)
        self.settings = Settings()
        self._product, self._progress = product_digest(), Progress()
        self._cache = ReadCache(lab.cache / "read")
        self._build: Build | None = None

    @classmethod
    @contextmanager
    def open(cls, lab: Lab, trigger: str = "run") -> Iterator["Night"]:
        with exclusively(lab), logging_to(lab):
            night = cls(lab, trigger)
            try:
                yield night
            finally:
                night._close()

    @_stage(after=None)
    def archiving(self) -> Intake:
        self.settings = load_settings(self.lab.settings)
        if self.trigger == "rebuild":
            shutil.rmtree(self.lab.cache, ignore_errors=True)
        sweep_partials(self.lab.archive / "runs")
        if self.run.earlier and self.run.earlier[-1].get("status") != "published":
            for folder in (self.lab.archive, self.lab.cache, self.lab.dashboards):
                sweep_partials(folder)
        intake = Intake()
        if self.trigger == "run":
            intake = take_in(self.lab, self.archive, self._product, self.settings.inbox.settle_seconds, self._progress)
        if intake.arrivals:
            self.archive.ledger.record_arrivals(self.run.run_id, self.run.started_at, intake.arrivals)
        self._damaged = damaged_objects(self.lab, self.archive)
        return intake

    @_stage(after="archiving")
    def reading(self) -> dict[int, FileRecord]:
        return read_archive(self.archive, self._cache, self.settings, self._product, self._damaged, self._progress)

    @_stage(after="reading")
    def computing(self) -> list[str]:
        """Bring the build up to date for the projects that changed, and name them."""
        ledger, records = self.archive.ledger, self.reading
        self._files = file_versions(ledger, records)
        projects = Projects(ledger, records, self._files, self.settings.options(), self._cache.load)
        current = projects.versions(self._product, self.lab.cache / "tares")
        inputs = [(record.key, record.refusal) for record in records.values()]
        turned_away = self.archiving.turned_away and (self.run.run_id, self.archiving.turned_away)
        checked_by = (self.settings.rules, sorted(self.settings.projects))
        whole = digest(current, inputs, ledger.entries, turned_away, sorted(self._damaged), checked_by)
        self._versions = Versions(self._product, current, whole)
        self._base = self._start_build()
        changed = [project for project, version in current.items() if self._base.projects.get(project) != version]
        stale = [project for project, version in self._base.projects.items() if current.get(project) != version]
        self.build.delete_projects(PROJECT_TABLES, stale)
        batches = list(projects.batches(changed))
        for frames in self._progress.track("Computing", projects.worked_out(batches), len(batches)):
            while frames:
                self.build.append(*frames.pop())
        return changed

    def _start_build(self) -> Versions:
        """Start from a copy of the published database, if most of it still holds and nobody has changed it."""
        folder, base = self.lab.private / "build", published_versions(self.lab)
        kept = sum(self._versions.projects.get(project) == version for project, version in base.projects.items())
        if base.product == self._product and 2 * kept >= len(base.projects):
            with suppress(PermissionError, FileNotFoundError, duckdb.IOException):
                self._build = Build(folder, self.lab.database)
                if published_versions(self.lab) == base:
                    return base
                self._build.discard()
        self._build = Build(folder, None)
        return Versions()

    @property
    def build(self) -> Build:
        assert self._build, "the computing stage starts the build"
        return self._build

    @_stage(after="computing")
    def checking(self) -> pl.DataFrame:
        """Fill the lab-wide tables, and count the open findings by `rule` and `severity`."""
        build, records = self.build, self.reading
        if self._base.whole != self._versions.whole:
            sections = solve_sections(
                build, self.archive, self._files, records, self.lab.cache / "sections", self._product
            )
            for table, frame in sections.frames.items():
                build.replace(table, frame)
            news = FileNews(self.archiving.turned_away, self._damaged, self.run.run_id, self.run.started_at)
            fill_files(build, self._files, records, self._cache, sections, news)
            raised = lab_findings(build, records, sections, self._damaged, self.settings.options())
            update_findings(
                build, self.archive, pl.concat(raised, how="diagonal_relaxed"), self.run.run_id, self.run.started_at
            )
        return build.query(
            "SELECT rule, severity, count(*) AS findings FROM findings WHERE status = 'open' GROUP BY ALL"
        )

    @_stage(after="checking")
    def publishing(self) -> dict[str, Any]:
        """Publish the database, and give this run's row of `runs`."""
        # What arrived in a run that did not publish is still news.
        published = [run for run in self.run.earlier if run.get("status") == "published"] or [{"run_id": 0}]
        since = published[-1].get("finished_at", "0001-01-01")
        self.build.execute(
            f"SET VARIABLE last_run = {published[-1]['run_id']}; SET VARIABLE since = TIMESTAMP '{since}'"
        )
        self.build.run_script("run_counts")
        record = self.run.ended("published") | self.build.query("FROM run_counts").row(0, named=True)
        rows = [
            run | {"stage_seconds": json.dumps(run.get("stage_seconds", {}))} for run in (*self.run.earlier, record)
        ]
        moments = dict.fromkeys(["started_at", "finished_at"], pl.String)
        self.build.replace(
            RUNS, pl.DataFrame(rows, RUNS.dtypes | moments).with_columns(pl.col(*moments).str.to_datetime())
        )
        self.build.finish()
        publish(self.lab, self.build.path, self._versions)
        self.run.save(**record)
        return record

    @_stage(after="publishing")
    def drawing(self) -> int:
        """Draw the dashboards, and give the number of projects redrawn."""
        from pipelines.dashboards import draw_dashboards

        return draw_dashboards(self.lab, self.settings, self._product, self._versions.projects, self._progress)

    def fail(self, error: BaseException) -> None:
        log.error("Run %s failed", self.run.run_id, exc_info=error)
        # Dropping the build first frees the space that a full disk needs for the record.
        self._drop_build()
        self.run.values = self.run.ended("failed") | {"error": explained(error)}
        if isinstance(error, duckdb.Error):
            forget_published(self.lab)
        self._show_failure()

    def _show_failure(self) -> None:
        with suppress(OSError):
            from pipelines.dashboards import show_failure

            show_failure(self.lab, self.settings, self.run.values)

    def _drop_build(self) -> None:
        if self._build:
            with suppress(duckdb.Error):
                self._build.discard()

    def _close(self) -> None:
        self._drop_build()
        if self.run.values["status"] == "running":
            self.run.values = self.run.ended("interrupted") | {"error": "it was stopped before it published"}
            self._show_failure()
        with suppress(OSError):
            self.run.save()
        log.info("%s", summary(self.run.values))
        if (webhook := self.settings.webhook).url and self.trigger == "run":
            notify(webhook.url, webhook.timeout_seconds, self.settings.name or self.lab.folder.name, self.run.values)
