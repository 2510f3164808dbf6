"""The Dagster definitions, for `soilcore serve` and for a lab's own deployment."""

import os
from pathlib import Path

import dagster as dg
from tzlocal import get_localzone_name

from pipelines.assets import ASSETS, LabResource
from pipelines.settings import Schedule, load_settings
from warehouse.lab import Lab, UsageError

__all__ = ["defs", "lab_definitions"]

JOB = "soilcore_nightly"


def lab_definitions(folder: str | Path) -> dg.Definitions:
    """Give the assets, the job and the running schedule of one lab folder."""
    lab = Lab(Path(folder).resolve())
    try:
        schedule = load_settings(lab.settings).schedule
    except UsageError:
        # The run then fails on the mistake, where it is seen; a schedule that did not load would just be silent.
        schedule = Schedule()
    job = dg.define_asset_job(
        JOB,
        dg.AssetSelection.assets(*ASSETS),
        description="From the inbox to the database and the dashboards.",
        # The stages share one process, the lock on the lab and the database being built.
        executor_def=dg.in_process_executor,
    )
    nightly = dg.ScheduleDefinition(
        name="soilcore_every_night",
        job=job,
        cron_schedule=schedule.cron,
        execution_timezone=schedule.timezone or get_localzone_name() or "UTC",
        default_status=dg.DefaultScheduleStatus.RUNNING,
    )
    return dg.Definitions(
        assets=ASSETS, jobs=[job], schedules=[nightly], resources={"soilcore_lab": LabResource(folder=str(lab.folder))}
    )


@dg.definitions
def defs() -> dg.Definitions:
    """Give the definitions of the lab that the variable SOILCORE_LAB names, else of the working folder."""
    return lab_definitions(os.environ.get("SOILCORE_LAB", "."))
