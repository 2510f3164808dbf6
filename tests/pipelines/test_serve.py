import json
import os
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import dagster as dg
import pytest

from pipelines.commands.serve import serve_lab
from pipelines.definitions import JOB, defs, lab_definitions
from pipelines.job import run_job
from pipelines.run_history import run_history
from tests.labs import soilcore
from warehouse.lab import UsageError

WATER = "sample,water_content_pct\nS1,21.5\nS2,30.1\n"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="finds processes in /proc")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for(condition, what):
    deadline = time.monotonic() + 400
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.5)
    return outcome


def processes_in(folder):
    """The services work in the lab's own Dagster folder, which tells them from every other process."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if (process / "cwd").readlink().is_relative_to(folder):
                found.append(int(process.name))
        except OSError:
            continue
    return found


def addresses_listening_on(port):
    tables = [path.read_text().splitlines()[1:] for path in Path("/proc/net").glob("tcp*")]
    sockets = [line.split() for table in tables for line in table]
    return {local for _, local, _, state, *_ in sockets if state == "0A" and local.endswith(f":{port:04X}")}


def ask(port, query):
    body = json.dumps({"query": query}).encode()
    request = urllib.request.Request(f"http://127.0.0.1:{port}/graphql", body, {"Content-Type": "application/json"})
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120) as response:
        return json.load(response)["data"]


@contextmanager
def serving(lab, port):
    command = [sys.executable, "-m", "pipelines", "serve", str(lab.folder), "--port", str(port)]
    # As under a service manager, the virtual environment is not on the PATH.
    environment = os.environ | {"PATH": os.defpath}
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", env=environment) as server:
        try:
            yield server
        finally:
            server.terminate()


@on_linux
def test_the_schedule_fires_a_run_that_publishes(lab):
    lab.put("water.csv", WATER).configure('schedule = {cron = "* * * * *", timezone = "Asia/Tehran"}')
    port = free_port()
    with serving(lab, port) as server:
        assert any(f"http://127.0.0.1:{port}" in line for line in server.stdout)
        assert addresses_listening_on(port) == {f"0100007F:{port:04X}"}
        second = soilcore("serve", lab.folder, "--port", free_port())
        assert (second.returncode, "already running" in second.stderr) == (2, True)

        def ended():
            fields = "{... on Runs {results {status tags {key value}}}}"
            query = "{runsOrError(filter: {statuses: [SUCCESS, FAILURE]}) " + fields + "}"
            return ask(port, query)["runsOrError"]["results"]

        run = wait_for(ended, "a scheduled run")[-1]
        assert run["status"] == "SUCCESS"
        assert {"key": "dagster/schedule_name", "value": "soilcore_every_night"} in run["tags"]
        assert lab.rows("SELECT sample, water_content_pct FROM water_content ORDER BY 1") == [
            ("S1", 21.5),
            ("S2", 30.1),
        ]
        assert processes_in(lab.folder)

        server.send_signal(signal.SIGTERM)
        assert server.wait() == 0
    assert processes_in(lab.folder) == []
    assert addresses_listening_on(port) == set()
    with run_history(lab.paths) as instance:
        assert not instance.telemetry_enabled


@on_linux
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 0), ("SIGKILL", -9)])
def test_no_process_outlives_it_even_if_it_is_stopped_while_starting(lab, name, status):
    with serving(lab, free_port()) as server:
        wait_for(lambda: len(processes_in(lab.folder)) > 1, "Dagster's code server")
        server.send_signal(signal.Signals[name])
        assert server.wait() == status
    assert wait_for(lambda: not processes_in(lab.folder), "the services to end")


def test_a_port_in_use_is_named(lab):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(UsageError, match=f"Port {port} is in use. Choose another with --port"):
            serve_lab(lab.paths, port)


def test_a_mistake_in_the_settings_stops_it_from_starting(lab):
    with pytest.raises(UsageError, match=r"soilcore\.toml: schedule\.cron: 'nightly' is no cron line"):
        serve_lab(lab.configure('schedule.cron = "nightly"').paths, free_port())


def test_the_definitions_follow_the_lab_that_the_environment_names(lab, monkeypatch):
    monkeypatch.setenv("SOILCORE_LAB", str(lab.folder))
    assert defs().resolve_schedule_def("soilcore_every_night").cron_schedule == "0 2 * * *"
    lab.configure('schedule = {cron = "30 1 * * 1-5", timezone = "Europe/London"}')
    schedule = defs().resolve_schedule_def("soilcore_every_night")
    assert (schedule.cron_schedule, schedule.execution_timezone) == ("30 1 * * 1-5", "Europe/London")
    assert schedule.default_status == dg.DefaultScheduleStatus.RUNNING


def test_the_definitions_merge_into_a_labs_own_deployment(lab):
    @dg.asset(deps=[["soilcore", "database"]])
    def results():
        """The lab's own asset, named like one of ours."""

    lab.put("water.csv", WATER + "S3,wet\n")
    merged = dg.Definitions.merge(dg.Definitions(assets=[results]), lab_definitions(lab.folder))
    dg.Definitions.validate_loadable(merged)
    assert all(spec.description for spec in merged.resolve_all_asset_specs())

    run = merged.resolve_job_def(JOB).execute_in_process()
    rows = {
        event.asset_key.to_user_string(): event.materialization.metadata["dagster/row_count"].value
        for event in run.get_asset_materialization_events()
    }
    assert rows == {
        "soilcore/archive": 1,
        "soilcore/readings": 2,
        "soilcore/results": 2,
        "soilcore/findings": 0,
        "soilcore/database": 2,
        "soilcore/dashboards": 1,
    }
    checks = {check.check_name: check.passed for check in run.get_asset_check_evaluations()}
    assert checks["rows_add_up"]
    assert [name for name, passed in checks.items() if not passed] == ["new_files_read_whole"]


def test_a_run_from_the_command_line_is_in_the_history_that_is_served(lab):
    run_job(lab.put("water.csv", WATER).paths)
    with dg.DagsterInstance.from_config(str(lab.paths.dagster_home)) as instance:
        assert [(run.job_name, run.is_success) for run in instance.get_runs()] == [(JOB, True)]
