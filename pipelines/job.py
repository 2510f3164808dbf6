"""Runs the Dagster job once, in this process, and records it in the lab's run history."""

from contextlib import suppress
from typing import Any

import dagster as dg

from pipelines.definitions import JOB, lab_definitions
from pipelines.night import Night
from pipelines.run_history import run_history
from pipelines.runs import exclusively, explained
from pipelines.settings import load_settings
from warehouse.archive import Archive
from warehouse.lab import Lab, LabError, UsageError


def _record_failed_start(lab: Lab, trigger: str, error: BaseException) -> None:
    """Show a failure of Dagster's own, which came before any stage could record it."""
    with suppress(OSError, LabError), Night.open(lab, trigger) as night:
        with suppress(UsageError):
            night.settings = load_settings(lab.settings)
        night.fail(error)


def run_job(lab: Lab, trigger: str = "run") -> dict[str, Any]:
    """Give the run's row of `runs`, or raise a `LabError` that says why it did not publish."""
    with exclusively(lab):
        archive = Archive(lab.archive)
        earlier = len(archive.runs())
        config = {
            "resources": {"soilcore_lab": {"config": {"folder": str(lab.folder), "trigger": trigger}}},
            "loggers": {"console": {"config": {"log_level": "CRITICAL"}}},
        }
        try:
            with run_history(lab) as instance:
                lab_definitions(lab.folder).resolve_job_def(JOB).execute_in_process(config, instance=instance)
        except Exception as error:
            cause = error.user_exception if isinstance(error, dg.DagsterUserCodeExecutionError) else error
            if len(archive.runs()) == earlier:
                _record_failed_start(lab, trigger, cause)
            raise (UsageError if isinstance(cause, UsageError) else LabError)(explained(cause)) from error
        return archive.runs()[-1]
