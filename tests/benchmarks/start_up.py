"""How soon the quick commands answer."""

from tests.benchmarks.report import Figure
from tests.benchmarks.timing import SOILCORE, median, time_command

DEMO_SAMPLES = 400
QUERY = "SELECT uscs_symbol, count(*) FROM classification GROUP BY ALL"


def commands(bench):
    lab = bench.loaded(DEMO_SAMPLES)
    for work, arguments, target_s in (
        ("`soilcore --help`", ["--help"], 0.4),
        ("`soilcore sql` on the demo", ["sql", lab, QUERY], 0.8),
    ):
        seconds = median([time_command(SOILCORE, *arguments) for _ in range(bench.repeats)]).seconds
        yield Figure(work, f"{seconds:.2f} s", f"{target_s} s", seconds <= target_s)
