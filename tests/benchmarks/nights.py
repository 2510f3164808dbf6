"""The nightly run on simulated labs: the first load, a night of new samples and a night of none."""

import shutil

import polars as pl

from pipelines.demo import write_lab
from tests.benchmarks.report import Figure
from tests.benchmarks.timing import median, query, time_night
from tests.benchmarks.workbench import LARGE_LAB, NATIONAL_ARCHIVE

LABELS = ("location", "sample", "reference_sample", "retest_of", "duplicate_of")
FIRST_NEW_PROJECT = 5001


def first_load(bench):
    samples = bench.scaled(LARGE_LAB)
    load = bench.first_load(samples)
    met = load.seconds <= 60 and load.peak_gb <= 2
    yield Figure(f"First load of {samples:,} samples", str(load), "60 s, 2 GB", met, load.stage_seconds)


def archive_load(bench):
    samples, fewer = bench.scaled(NATIONAL_ARCHIVE), bench.scaled(LARGE_LAB)
    baseline, load = bench.first_load(fewer), bench.first_load(samples)
    ratio = load.seconds / baseline.seconds
    yield Figure(
        f"First load of {samples:,} samples",
        f"{load}; {ratio:.1f}× the time of {fewer:,}",
        "11×, 6 GB",
        ratio <= 11 and load.peak_gb <= 6,
        load.stage_seconds,
    )


def one_percent_night(bench):
    samples = bench.scaled(LARGE_LAB)
    load = bench.first_load(samples)
    lab = bench.empty_folder("growing-lab")
    shutil.copytree(bench.loaded(samples), lab, dirs_exist_ok=True)
    # The copies are new to the file system; let an untimed night see them first.
    time_night(lab)
    timings = []
    for night in range(bench.repeats):
        before = _sample_count(lab)
        _add_samples(bench, lab, max(4, samples // 100), night)
        timings.append(time_night(lab))
        added = _sample_count(lab) - before
    typical = median(timings)
    share = typical.seconds / load.seconds
    yield Figure(
        f"A night that adds {added:,} samples to {samples:,}",
        f"{typical}; {share:.0%} of the first load",
        "25%",
        share <= 0.25,
        typical.stage_seconds,
    )


def _sample_count(lab):
    return query(lab, "SELECT count(*) FROM samples")[0][0]


def _add_samples(bench, lab, count, night):
    """Half the samples start a project, and half arrive as new files in two existing ones."""
    inbox = lab / "inbox"
    existing = sorted(register.parent for register in inbox.glob("*/samples.csv"))
    source = bench.empty_folder("new-samples")
    number = FIRST_NEW_PROJECT + 4 * night
    write_lab(source, count - count // 2, first_project=number, projects=1)
    write_lab(source, count // 2, first_project=number + 1, projects=2)
    new_project, *additions = sorted((source / "inbox").iterdir())
    shutil.move(new_project, inbox)
    for addition, project in zip(additions, (existing[0], existing[len(existing) // 2]), strict=True):
        prefix = addition.name.split("-")[0]
        for path in addition.iterdir():
            rows = pl.read_csv(path, infer_schema=False)
            relabelled = rows.with_columns(
                (f"{prefix}-" + pl.col(name)).alias(name) for name in LABELS if name in rows.columns
            )
            (project / prefix).mkdir(exist_ok=True)
            relabelled.write_csv(project / prefix / path.name)


def quiet_night(bench, full_size=LARGE_LAB):
    samples = bench.scaled(full_size)
    lab = bench.loaded(samples)
    night = median([time_night(lab) for _ in range(bench.repeats)])
    work = f"A night with nothing new, at {samples:,} samples"
    yield Figure(work, str(night), "5 s", night.seconds <= 5, night.stage_seconds)


def archive_quiet_night(bench):
    return quiet_night(bench, NATIONAL_ARCHIVE)
