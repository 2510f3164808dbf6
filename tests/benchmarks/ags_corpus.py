"""The whole run on a corpus of AGS4 files, against python-ags4 only reading them."""

import sys

import numpy as np

from pipelines.demo.ags_files import ags_files
from pipelines.demo.lab import LAST_DAY
from pipelines.demo.population import population
from pipelines.demo.projects import Project, settings_text
from tests.benchmarks.report import Figure
from tests.benchmarks.timing import query, side_by_side, time_command

FILES = 1500
MEAN_FILE_BYTES = 200e6 / FILES
FILES_PER_BATCH = 250

PEER = """
import sys
from pathlib import Path
from python_ags4 import AGS4

for path in sorted(Path(sys.argv[1]).glob("*.ags")):
    tables, _ = AGS4.AGS4_to_dataframe(path)
    for table in tables.values():
        AGS4.convert_to_numeric(table)
"""


def _files(first, sample_counts, rng):
    projects = [Project(first + index, int(count), delivered_as_ags=True) for index, count in enumerate(sample_counts)]
    return ags_files(population(projects, LAST_DAY, rng), rng)


def write_corpus(lab, files):
    """Write one project to a file. As in real archives, most files are small and a few are large."""
    rng = np.random.default_rng(0)
    pilot = [60] * 20
    bytes_per_sample = sum(map(len, _files(0, pilot, rng).values())) / sum(pilot)
    sizes = rng.lognormal(sigma=0.8, size=files)
    sample_counts = np.maximum(1, np.round(sizes / sizes.mean() * MEAN_FILE_BYTES / bytes_per_sample))
    (lab / "soilcore.toml").write_text(settings_text(last_project=-1))
    (lab / "inbox").mkdir()
    for first in range(0, files, FILES_PER_BATCH):
        for project, content in _files(first, sample_counts[first : first + FILES_PER_BATCH], rng).items():
            (lab / "inbox" / f"{project}.ags").write_bytes(content)


def against_python_ags4(bench):
    files = bench.scaled(FILES)
    lab = bench.prepared(f"ags-{files}", lambda folder: write_corpus(folder, files))
    megabytes = sum(path.stat().st_size for path in (lab / "inbox").iterdir()) / 1e6
    ours, peer = side_by_side(
        bench.repeats, lambda: bench.load_afresh(lab), lambda: time_command(sys.executable, "-c", PEER, lab / "inbox")
    )
    [(loaded,)] = query(lab, "SELECT count(*) FROM files WHERE status = 'loaded'")
    if loaded != files:
        raise RuntimeError(f"only {loaded} of {files} files were loaded whole, so the times do not compare")
    yield Figure(
        f"The whole run on {megabytes:.0f} MB of AGS4 in {files:,} files",
        f"{ours}; {ours.seconds / peer.seconds:.2f}× the {peer.seconds:.1f} s that python-ags4 takes to read them",
        "under 1×",
        ours.seconds < peer.seconds,
        ours.stage_seconds,
    )
