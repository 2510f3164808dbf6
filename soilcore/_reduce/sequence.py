"""The order in which a study is worked out. A new kind of test registers its reduction here."""

from collections.abc import Callable

import polars as pl

from soilcore._qa.catalogue import findings_in
from soilcore._reduce import comparisons, consistency, phases
from soilcore._reduce.classification import classification
from soilcore._reduce.compaction import compaction
from soilcore._reduce.field_density import field_density
from soilcore._reduce.gradation import gradation
from soilcore._reduce.permeability import permeability
from soilcore._reduce.stress import stress_profile
from soilcore._reduce.study import FINDING_COLUMNS, Frames, Study
from soilcore._reduce.summary import sample_summary

Reduction = Callable[[Study], Frames]

# Each may use the results of those before it.
OF_TESTS: tuple[Reduction, ...] = (
    phases.water_content,
    phases.specific_gravity,
    phases.density,
    phases.relative_density,
    gradation,
    consistency.atterberg,
    consistency.shrinkage,
    consistency.sensitivity,
    compaction,
    field_density,
    permeability,
)
OF_SAMPLES: tuple[Reduction, ...] = (
    classification,
    sample_summary,
    stress_profile,
    comparisons.with_soils,
    comparisons.controls,
    comparisons.unregistered,
)


def _check(study: Study, frames: Frames) -> None:
    raised = [found for name, frame in frames.items() for found in findings_in(name, frame, study.options)]
    picked = [found.select(name for name in FINDING_COLUMNS if name in found.columns) for found in raised]
    study.findings = pl.concat([study.findings, *picked], how="diagonal")


def work_out(study: Study) -> None:
    """Run every reduction, and check its results at once: a test with an error must not govern the next."""
    _check(study, {"tests": study.tests})
    for reduction in (*OF_TESTS, *OF_SAMPLES):
        frames = reduction(study)
        study.results.update(frames)
        _check(study, frames)


def work_out_tests(study: Study) -> None:
    """Reduce the tests alone, without checks or classes."""
    for reduction in OF_TESTS:
        study.results.update(reduction(study))
