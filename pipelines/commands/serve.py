"""`soilcore serve`."""

import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dagster._core.scheduler.instigation import InstigatorStatus
from filelock import FileLock, Timeout

from pipelines.run_history import run_history
from pipelines.services import HOST, running_services
from pipelines.settings import load_settings
from pipelines.terminal import say
from warehouse.lab import Lab, LabError, UsageError

_POLL_SECONDS = 0.2


@contextmanager
def _only_server(lab: Lab) -> Iterator[None]:
    """Two daemons on one history would each fire the schedule."""
    lock = FileLock(lab.folder / ".soilcore-serve.lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise UsageError("`soilcore serve` is already running for this lab. Use that one, or stop it first.") from None
    try:
        yield
    finally:
        lock.release()


def _check_free(port: int) -> None:
    try:
        socket.create_server((HOST, port)).close()
    except PermissionError:
        raise UsageError(f"This account may not use port {port}. Choose another with --port.") from None
    except OSError:
        raise UsageError(f"Port {port} is in use. Choose another with --port.") from None


def _switch_schedule_on(lab: Lab) -> None:
    """Forget that the schedule was switched off in the UI, which would otherwise outlast a restart."""
    with run_history(lab) as instance:
        for state in instance.all_instigator_state(instigator_statuses={InstigatorStatus.STOPPED}):
            instance.delete_instigator_state(state.instigator_origin_id, state.selector_id)


@contextmanager
def _stop_signals() -> Iterator[Callable[[], bool]]:
    """Give a function that tells whether a signal to stop has come. A second one cannot cut the clean-up short."""
    received: list[int] = []
    numbers = [number for number in signal.Signals if number.name in ("SIGINT", "SIGTERM", "SIGBREAK")]
    before = {number: signal.signal(number, lambda number, frame: received.append(number)) for number in numbers}
    try:
        yield lambda: bool(received)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def _wait(lab: Lab, services: "subprocess.Popen[bytes]", until: Callable[[], bool]) -> None:
    while not until():
        if services.poll() is not None:
            raise LabError(f"Dagster stopped by itself, so the schedule is off. The reason is in {lab.serve_log}.")
        time.sleep(_POLL_SECONDS)


def _announce(text: str) -> None:
    say(text)
    # Under a service manager the output is a pipe, which would hold the line back.
    sys.stdout.flush()


def serve_lab(lab: Lab, port: int) -> None:
    schedule = load_settings(lab.settings).schedule
    with _only_server(lab), _stop_signals() as stopped:
        _check_free(port)
        _switch_schedule_on(lab)
        _announce("Starting Dagster…")
        with running_services(lab, port) as services:
            _wait(lab, services, lambda: stopped() or _answers(port))
            if not stopped():
                zone = schedule.timezone or "this machine's time zone"
                _announce(f"Dagster is at http://{HOST}:{port}")
                _announce(f"The schedule is on: {schedule.cron} ({zone}). Ctrl+C stops it.")
            _wait(lab, services, stopped)
    _announce("Stopped. Nothing runs on the schedule until `soilcore serve` is started again.")
