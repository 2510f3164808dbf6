"""The seepage solver's figures, against their targets."""

import statistics

from tests.benchmarks import seepage
from tests.benchmarks.report import Figure

TARGETS = (
    ("worst_seconds_per_section", "The slowest seepage section", 2, " s"),
    ("worst_flow_error_pct", "Seepage flow: worst error against the exact solutions", 1, "%"),
    ("worst_exit_gradient_error_pct", "Exit gradient: worst error against the exact solutions", 2, "%"),
)


def solving(bench):
    runs = [seepage.measure() for _ in range(bench.repeats)]
    for key, work, target, unit in TARGETS:
        value = statistics.median(run[key] for run in runs)
        yield Figure(work, f"{value:.2g}{unit}", f"{target}{unit}", value <= target)
