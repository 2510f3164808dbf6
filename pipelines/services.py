"""Dagster's web server, daemon and code server as one group of processes, which ends when its starter does."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from warehouse.lab import Lab

HOST = "127.0.0.1"
_GRACE_SECONDS = 15


@contextmanager
def running_services(lab: Lab, port: int) -> Iterator["subprocess.Popen[bytes]"]:
    # Dagster takes any of its options from the environment, which may be set up for another deployment.
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("DAGSTER_", "DAGIT_"))}
    environment |= {
        "SOILCORE_LAB": str(lab.folder),
        "DAGSTER_HOME": str(lab.dagster_home),
        "DAGSTER_DISABLE_TELEMETRY": "1",
    }
    with lab.serve_log.open("wb") as log:
        leader = subprocess.Popen(
            [sys.executable, "-m", __name__, str(port)],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            cwd=lab.dagster_home,
            env=environment,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
    try:
        yield leader
    finally:
        # Closing its input asks it to stop.
        with suppress(subprocess.TimeoutExpired):
            leader.communicate(timeout=_GRACE_SECONDS)
        _end_group(leader)


def _end_group(leader: "subprocess.Popen[bytes]") -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/T", "/F", "/PID", str(leader.pid)], capture_output=True, check=False)
    else:
        # macOS answers with a PermissionError where only zombies are left.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(leader.pid, signal.SIGTERM)
            deadline = time.monotonic() + _GRACE_SECONDS
            while time.monotonic() < deadline:
                leader.poll()
                os.killpg(leader.pid, 0)
                time.sleep(0.1)
            os.killpg(leader.pid, signal.SIGKILL)
    leader.wait()


def _interrupt_when_input_ends() -> None:
    """The input also ends if the starter is killed outright, so no daemon outlives it."""
    os.read(sys.stdin.fileno(), 1)
    signal.raise_signal(signal.SIGINT)


def _lead(port: str) -> None:
    from dagster._cli import cli

    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=_interrupt_when_input_ends, daemon=True).start()
    try:
        cli(["dev", "--host", HOST, "--port", port, "--module-name", "pipelines.definitions", "--log-level", "warning"])
    finally:
        # Dagster leaves its code server, and any run in progress, to end in their own time.
        if sys.platform != "win32" and os.getpgrp() == os.getpid():
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            os.killpg(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    _lead(sys.argv[1])
