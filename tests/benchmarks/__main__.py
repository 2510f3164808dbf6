"""Measure soilcore against its speed targets, and print the figures as Markdown."""

import argparse
import sys
import tempfile
import traceback
from contextlib import nullcontext
from pathlib import Path

from tests.benchmarks import ags_corpus, bad_rows, nights, pages, queries, sections, start_up, uscs
from tests.benchmarks.report import Figure, markdown
from tests.benchmarks.workbench import Workbench

BENCHMARKS = {
    "ags": ags_corpus.against_python_ags4,
    "uscs": uscs.against_geoeq,
    "first-load": nights.first_load,
    "archive-load": nights.archive_load,
    "one-percent": nights.one_percent_night,
    "quiet-night": nights.quiet_night,
    "archive-quiet-night": nights.archive_quiet_night,
    "bad-rows": bad_rows.half_bad_sheet,
    "queries": queries.manual_queries,
    "pages": pages.page_loads,
    "start-up": start_up.commands,
    "seepage": sections.solving,
}


def parse_options():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(BENCHMARKS)}; all by default")
    parser.add_argument("--repeats", type=int, default=3, help="runs behind each median (default 3)")
    parser.add_argument("--scale", type=float, default=1.0, help="share of the full sizes; targets apply at 1")
    parser.add_argument("--scratch", type=Path, help="folder to work in and keep; its simulated inputs are used again")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in BENCHMARKS]:
        parser.error(f"no benchmark named {', '.join(unknown)}; choose from {', '.join(BENCHMARKS)}")
    if options.repeats < 1 or options.scale <= 0:
        parser.error("--repeats and --scale must be above 0")
    return options


def main():
    options = parse_options()
    figures, status = [], 0
    with nullcontext(options.scratch) if options.scratch else tempfile.TemporaryDirectory() as scratch:
        bench = Workbench(Path(scratch).resolve(), options.scale, options.repeats)
        for name in options.names or BENCHMARKS:
            print(f"{name} …", file=sys.stderr)
            try:
                for figure in BENCHMARKS[name](bench):
                    print(f"  {figure.work}: {figure.measured}", file=sys.stderr)
                    figures.append(figure)
            except Exception as error:
                # One broken benchmark should not cost the figures of an hour's run.
                traceback.print_exc()
                figures.append(Figure(name, f"could not be measured: {type(error).__name__}", "", met=False))
                status = 1
    print(markdown(figures, options.scale, options.repeats))
    return status


if __name__ == "__main__":
    sys.exit(main())
