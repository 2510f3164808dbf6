"""Dagster's record of the runs, kept in the lab folder."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import dagster as dg
from dagster._core.instance.ref import InstanceRef
from dagster._core.storage.event_log import SqliteEventLogStorage
from sqlalchemy import Connection, Engine, create_engine

from pipelines.runs import log
from warehouse.durable import write_whole
from warehouse.lab import Lab

_INSTANCE_SETTINGS = """\
telemetry:
  enabled: false
nux:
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


class KeptOpenEventLog(SqliteEventLogStorage):
    """Dagster's own event log, with its connections kept: opening one for each event costs a second a run."""

    @classmethod
    def from_config_value(cls, inst_data: Any, config_value: Any) -> "KeptOpenEventLog":
        return cls(inst_data=inst_data, **config_value)

    def __init__(self, base_dir: str, inst_data: Any = None) -> None:
        self._engines: dict[str, Engine] = {}
        super().__init__(base_dir, inst_data)

    @contextmanager
    def _connect(self, shard: str) -> Iterator[Connection]:
        if shard not in self._engines:
            # Dagster's own connection makes the shard's tables.
            with super()._connect(shard):
                self._engines[shard] = create_engine(self.conn_string_for_shard(shard), connect_args={"timeout": 30})
        with self._db_lock, self._engines[shard].begin() as connection:
            connection.exec_driver_sql("PRAGMA synchronous = NORMAL")
            yield connection

    def dispose(self) -> None:
        for engine in self._engines.values():
            engine.dispose()
        super().dispose()


def _instance(lab: Lab) -> dg.DagsterInstance:
    home = dagster_home(lab)
    events = {"module": __name__, "class": "KeptOpenEventLog", "config": {"base_dir": str(home / "history" / "runs")}}
    instance = dg.DagsterInstance.from_ref(InstanceRef.from_dir(str(home), overrides={"event_log_storage": events}))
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
