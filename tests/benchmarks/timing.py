"""Timing whole processes, from start-up to exit."""

import json
import statistics
import subprocess
import sys
import sysconfig
import time
from dataclasses import dataclass, field, replace
from pathlib import Path

import duckdb

SOILCORE = Path(sysconfig.get_path("scripts")) / "soilcore"


@dataclass(frozen=True)
class Timing:
    seconds: float
    peak_gb: float
    stage_seconds: dict[str, float] = field(default_factory=dict)

    def __str__(self):
        return f"{self.seconds:.1f} s, {self.peak_gb:.2f} GB"


def time_command(*command):
    metered = [sys.executable, Path(__file__).with_name("meter.py"), *command]
    done = subprocess.run(metered, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    if done.returncode:
        raise RuntimeError(f"{' '.join(map(str, command))} exited with {done.returncode}:\n{done.stderr[-4000:]}")
    seconds, peak_bytes = map(float, done.stdout.split())
    return Timing(seconds, peak_bytes / 1e9)


def time_call(function):
    started = time.perf_counter()
    function()
    return time.perf_counter() - started


def query(lab, sql):
    with duckdb.connect(lab / "lab.duckdb", read_only=True) as connection:
        return connection.sql(sql).fetchall()


def time_night(lab):
    """Time `soilcore run`. The archive's record has every stage; the database is published before the last."""
    timing = time_command(SOILCORE, "run", lab)
    stages = json.loads(max((lab / "archive" / "runs").glob("*.json")).read_text())["stage_seconds"]
    stages["start-up and other"] = max(0.0, timing.seconds - sum(stages.values()))
    return replace(timing, stage_seconds=stages)


def median(timings):
    """Take the median time, the highest peak, and the stages of the run nearest the median."""
    seconds = statistics.median(timing.seconds for timing in timings)
    typical = min(timings, key=lambda timing: abs(timing.seconds - seconds))
    return Timing(seconds, max(timing.peak_gb for timing in timings), typical.stage_seconds)


def side_by_side(repeats, *contenders):
    """Take turns, so that a busy spell on the machine slows every contender alike."""
    rounds = [[contender() for contender in contenders] for _ in range(repeats)]
    return [median(timings) for timings in zip(*rounds, strict=True)]
