"""The sample register, and the finished results that a subcontractor sends."""

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.draws import Draws
from pipelines.demo.grading import passing
from pipelines.demo.sheet import Sheet, booked
from pipelines.demo.soils import IS_PEAT, PLASTICITY_INDEX


def register(samples: pl.DataFrame, _rng: np.random.Generator) -> Sheet:
    rows = samples.filter(~col("delivered_as_ags")).with_columns(
        description="Simulated " + col("soil") + pl.when(role="field").then(pl.lit(" fill")).otherwise(pl.lit("")),
        peat=pl.when(IS_PEAT).then(pl.lit("yes")),
    )
    columns = {
        **dict.fromkeys(("location", "sample", "depth_m", "description", "received_on", "peat", "water_table_m")),
        "organic_content_pct": 1,
        **dict.fromkeys(("control_material", "duplicate_of")),
    }
    return Sheet("samples", rows, columns)


def index(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    tests = booked(samples, col("index_test"), "SUB", day=6)
    draw = Draws(rng, tests.height)
    rows = tests.with_columns(
        col("water_content_pct") * draw.factor(0.01),
        (col("liquid_limit_pct") + draw.error(0.4)).round(0),
        (col("plastic_limit_pct") + draw.error(0.3)).round(0),
        col("gravel_pct", "fines_pct").round(1),
        passing_2mm_pct=100 * passing(2),
        passing_425um_pct=100 * passing(0.425),
    ).with_columns(plasticity_index_pct=PLASTICITY_INDEX, sand_pct=100 - col("gravel_pct") - col("fines_pct"))
    columns = {
        **dict.fromkeys(("location", "sample", "tested_on")),
        "water_content_pct": 1,
        **dict.fromkeys(("liquid_limit_pct", "plastic_limit_pct", "plasticity_index_pct"), 0),
        **dict.fromkeys(("gravel_pct", "sand_pct", "fines_pct", "passing_2mm_pct", "passing_425um_pct"), 1),
    }
    return Sheet("index", rows, columns)
