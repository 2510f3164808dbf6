"""Every sample of some projects, with its true properties and the tests ordered on it."""

from collections.abc import Sequence
from datetime import date

import numpy as np
import polars as pl

from pipelines.demo import sampling
from pipelines.demo.draws import Draws
from pipelines.demo.earthworks import field_tests
from pipelines.demo.projects import Project
from pipelines.demo.schedule import with_tests
from pipelines.demo.soils import with_properties


def population(projects: Sequence[Project], last_day: date, rng: np.random.Generator) -> pl.DataFrame:
    planned = sampling.places(projects, last_day)
    ground = with_properties(sampling.ground_samples(planned, rng), rng)
    controls = sampling.control_samples(planned, with_properties(sampling.control_batches(planned), rng))
    soils = with_tests(pl.concat([ground, sampling.duplicate_samples(planned, ground), controls], how="diagonal"), rng)
    samples = pl.concat([soils, field_tests(planned, soils, rng)], how="diagonal").rechunk()
    draw = Draws(rng, samples.height)
    return samples.with_row_index("specimen").with_columns(
        queued_days=draw.integer(0, 5), shift=draw.integer(0, 5), room_temperature_c=draw.uniform(18, 24)
    )
