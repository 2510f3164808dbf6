"""Runs the Dagster job once, in this process, and records it in the lab's run history."""

import shutil
from pathlib import Path
from typing import Any

import dagster as dg

from pipelines.definitions import JOB, lab_definitions
from pipelines.runs import exclusively, explained, log
from warehouse.archive import Archive
from warehouse.durable import write_whole
from warehouse.lab import Lab, LabError, UsageError

_INSTANCE_SETTINGS = """\
telemetry:
  enabled: false
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
"""


def dagster_home(lab: Lab) -> Path:
    settings = lab.dagster_home / "dagster.yaml"
    if not settings.exists():
        write_whole(settings, _INSTANCE_SETTINGS, durable=False)
    return lab.dagster_home


def _instance(lab: Lab) -> dg.DagsterInstance:
    instance = dg.DagsterInstance.from_config(str(dagster_home(lab)))
    instance.get_runs_count()
    instance.all_asset_keys()
    return instance


def run_history(lab: Lab) -> dg.DagsterInstance:
    """Open Dagster's run history. It is only a view of the runs, so a damaged one is started afresh."""
    try:
        return _instance(lab)
    except Exception as error:
        log.warning("Dagster's run history is damaged and starts afresh: %s", error)
        shutil.rmtree(lab.dagster_home, ignore_errors=True)
        return _instance(lab)


def run_job(lab: Lab, trigger: str = "run") -> dict[str, Any]:
    """Give the run's row of `runs`, or raise a `LabError` that says why it did not publish."""
    with exclusively(lab):
        archive = Archive(lab.archive)
        config = {
            "resources": {"soilcore_lab": {"config": {"folder": str(lab.folder), "trigger": trigger}}},
            "loggers": {"console": {"config": {"log_level": "CRITICAL"}}},
        }
        try:
            with run_history(lab) as instance:
                lab_definitions(lab.folder).resolve_job_def(JOB).execute_in_process(config, instance=instance)
        except Exception as error:
            cause = error.user_exception if isinstance(error, dg.DagsterUserCodeExecutionError) else error
            raise (UsageError if isinstance(cause, UsageError) else LabError)(explained(cause)) from error
        return archive.runs()[-1]
