"""Writing a whole simulated lab, a batch of projects at a time."""

from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl

from pipelines.demo.ags_files import ags_files
from pipelines.demo.bench import MODELS
from pipelines.demo.delivery import deliver
from pipelines.demo.planting import spoilt, with_faults
from pipelines.demo.population import population
from pipelines.demo.projects import Project, plan_projects, settings_text
from pipelines.demo.sections import PIPING_SECTION, write_sections
from pipelines.demo.sheet import Sheet, as_written
from pipelines.demo.simulation import PLANTED, TRUTH, Simulation
from pipelines.demo.weighing import tins, weighed

LAST_DAY = date(2026, 12, 18)
_PROJECTS_PER_BATCH = 25


def write_lab(
    folder: Path,
    samples: int = 400,
    seed: int = 0,
    *,
    fault_rate: float = 0.05,
    first_project: int = 0,
    projects: int | None = None,
    last_day: date = LAST_DAY,
) -> Simulation:
    """Write a simulated lab's settings and inbox. The same arguments give the same bytes.

    About `fault_rate` of the samples get a fault; above 0 there are also a few bad rows, an unreadable file and a
    section that pipes. Projects are numbered from `first_project`, so a second call can add to a lab.
    """
    if not 0 <= fault_rate <= 1:
        raise ValueError(f"fault_rate is a share between 0 and 1, not {fault_rate}")
    planned = plan_projects(samples, first_project, projects)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "soilcore.toml").write_bytes(settings_text(planned[-1].number).encode())
    truths, planted = [], []
    for start in range(0, len(planned), _PROJECTS_PER_BATCH):
        batch = planned[start : start + _PROJECTS_PER_BATCH]
        rng = np.random.default_rng([seed, batch[0].number])
        soils = with_faults(population(batch, last_day, rng), fault_rate, rng)
        _write_projects(folder / "inbox", batch, soils, rng, with_mishaps=fault_rate > 0)
        truths.append(soils.select(TRUTH))
        planted.append(soils.select("project", "location", "sample", rule="fault").drop_nulls("rule"))
    if first_project == 0 and fault_rate > 0:
        planted.append(pl.DataFrame([(planned[0].name, None, PIPING_SECTION, "piping_risk")], PLANTED, orient="row"))
    return Simulation(pl.concat(truths), pl.concat(planted), last_day)


def _sheets(soils: pl.DataFrame, rng: np.random.Generator) -> Iterator[Sheet]:
    yield tins(soils)
    for model in MODELS:
        for sheet in spoilt(model(soils, rng)):
            yield weighed(sheet, rng)


def _write_projects(
    inbox: Path, projects: Sequence[Project], soils: pl.DataFrame, rng: np.random.Generator, *, with_mishaps: bool
) -> None:
    numbers = {project.name: project.number for project in projects}
    for name in numbers:
        (inbox / name).mkdir(parents=True, exist_ok=True)
    for sheet in _sheets(soils, rng):
        written = as_written(sheet.rows, sheet.columns)
        for (name,), rows in written.partition_by("project", as_dict=True, include_key=False).items():
            deliver(inbox / name, numbers[name], sheet.name, rows, with_mishaps=with_mishaps)
    if any(project.delivered_as_ags for project in projects):
        for name, content in ags_files(soils.filter("delivered_as_ags"), rng).items():
            (inbox / name / f"{name}.ags").write_bytes(content)
    if projects[0].number == 0:
        measured = soils.filter(pl.col("permeability_test").is_not_null(), pl.col("fault").is_null(), project_number=0)
        sample = measured.sort("k20_m_s")["sample"][measured.height // 2] if measured.height else None
        write_sections(inbox / projects[0].name, sample, with_piping=with_mishaps)
