"""The scratch folder, and the simulated labs that the benchmarks share."""

import shutil
from dataclasses import dataclass, field
from pathlib import Path

from pipelines.demo import write_lab
from tests.benchmarks.timing import Timing, median, time_night

LARGE_LAB = 100_000
NATIONAL_ARCHIVE = 1_000_000


@dataclass
class Workbench:
    scratch: Path
    scale: float
    repeats: int
    _first_loads: dict[Path, list[Timing]] = field(default_factory=dict)

    def scaled(self, full_size):
        return max(1, round(full_size * self.scale))

    def empty_folder(self, name):
        folder = self.scratch / "soilcore-benchmarks" / name
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        return folder

    def prepared(self, name, write):
        """Give a lab that `write` has filled, now or in an earlier run with this scratch folder."""
        finished = self.scratch / "soilcore-benchmarks" / f"{name}.written"
        if not finished.exists():
            write(self.empty_folder(name))
            finished.touch()
        return finished.with_name(name)

    def simulated(self, samples):
        return self.prepared(f"lab-{samples}", lambda lab: write_lab(lab, samples))

    def load_afresh(self, lab):
        for entry in lab.iterdir():
            if entry.is_dir() and entry.name != "inbox":
                shutil.rmtree(entry)
            elif entry.is_file() and entry.name != "soilcore.toml":
                entry.unlink()
        timing = time_night(lab)
        self._first_loads.setdefault(lab, []).append(timing)
        return timing

    def first_load(self, samples):
        """Give the median first load of a simulated lab, counting the loads that this run has already made."""
        lab = self.simulated(samples)
        while len(self._first_loads.get(lab, ())) < self.repeats:
            self.load_afresh(lab)
        return median(self._first_loads[lab])

    def loaded(self, samples):
        lab = self.simulated(samples)
        if lab not in self._first_loads:
            self.load_afresh(lab)
        return lab
