"""A run's hold on the lab, and its record: in the archive, the log, the overview page and the webhook."""

import errno
import json
import logging
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.client import HTTPException
from logging.handlers import RotatingFileHandler
from typing import Any

from filelock import FileLock, Timeout

from pipelines.product import product_version
from warehouse.archive import Archive
from warehouse.lab import Lab, LabError, now

log = logging.getLogger("soilcore")
log.addHandler(logging.NullHandler())
log.setLevel(logging.INFO)
log.propagate = False
_LOG_BYTES = 5_000_000


@contextmanager
def exclusively(lab: Lab) -> Iterator[None]:
    """Hold the lab against other processes and threads. The system frees it if this one is killed."""
    # Outside `.soilcore`, so that deleting that folder cannot let a second run in.
    lock = FileLock(lab.folder / ".soilcore.lock", is_singleton=True)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise LabError("Another run is already in progress in this lab, so this one changed nothing.") from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def logging_to(lab: Lab) -> Iterator[None]:
    lab.private.mkdir(exist_ok=True)
    handler = RotatingFileHandler(lab.log, maxBytes=_LOG_BYTES, backupCount=1, encoding="utf-8", errors="replace")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    # A full disk must not add a traceback of its own.
    handler.handleError = lambda record: None  # type: ignore[method-assign]
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)
        with suppress(OSError):
            handler.close()


def explained(error: BaseException) -> str:
    """Say in a sentence why a run failed."""
    if isinstance(error, LabError):
        return str(error)
    if getattr(error, "errno", None) == errno.ENOSPC or "No space left" in str(error):
        return "The disk is full. Free some space and run again; the last published results stand."
    if isinstance(error, OSError):
        return f"{error}. The last published results stand."
    return f"{type(error).__name__}: {str(error).strip()[:500]} (the whole error is in .soilcore/soilcore.log)"


class RunRecord:
    """One row of `runs`, kept in the archive from the start so that a killed run leaves its trace."""

    def __init__(self, archive: Archive, trigger: str) -> None:
        self._archive = archive
        self.earlier = [
            run | {"status": "interrupted"} if run.get("status") == "running" else run for run in archive.runs()
        ]
        self.started_at = now()
        self.run_id = 1 + max((int(run["run_id"]) for run in self.earlier), default=0)
        self.values: dict[str, Any] = {
            "run_id": self.run_id,
            "trigger": trigger,
            "started_at": self.started_at.isoformat(timespec="microseconds"),
            "status": "running",
            "stage_seconds": {},
            "version": product_version(),
        }
        self.save()

    def save(self, **changes: object) -> None:
        self.values |= changes
        self._archive.record_run(self.values)

    def ended(self, status: str) -> dict[str, Any]:
        return self.values | {"status": status, "finished_at": now().isoformat(timespec="microseconds")}

    @contextmanager
    def timing(self, stage: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.values["stage_seconds"][stage] = round(time.perf_counter() - start, 3)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def summary(run: dict[str, Any]) -> str:
    if run["status"] != "published":
        return f"Run {run['run_id']} failed: {run.get('error')}"
    errors, warnings = (_counted(run[f"open_{noun}s"], noun) for noun in ("error", "warning"))
    return (
        "Run {run_id} published. New files: {files_new:,} ({files_refused:,} refused). "
        "Rows: {rows_loaded:,} loaded, {rows_rejected:,} rejected. Samples: {samples:,}. "
        "Open findings: {errors}, {warnings} ({findings_new:,} new)."
    ).format(errors=errors, warnings=warnings, **run)


def notify(url: str, timeout_seconds: float, lab_name: str, run: dict[str, Any]) -> None:
    """Post the run's summary. A webhook that is down costs only a line in the log."""
    body = json.dumps({"text": f"{lab_name}: {summary(run)}", "lab": lab_name, **run}).encode()
    try:
        request = urllib.request.Request(url, body, {"Content-Type": "application/json"})
        urllib.request.urlopen(request, timeout=timeout_seconds).close()
    except (OSError, HTTPException, ValueError) as error:
        log.warning("The webhook did not take the summary: %s", error)
