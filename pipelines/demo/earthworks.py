"""The true state of compacted fill at each field test, lot by lot."""

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.draws import Draws
from pipelines.demo.sampling import TESTS_PER_LOT, padded
from pipelines.demo.soils import OVERSIZE_GRAVITY, OVERSIZE_WATER_PCT

_REWORKED_SHARE = 0.4
_BORROW_DEPTH_M = 4
_OVERSIZE = col("oversize_pct").fill_null(0) / 100

# The peak of the whole fill: the reference's, with the stones that the mould left out.
FILL_MAX_DENSITY = 1 / ((1 - _OVERSIZE) / col("max_dry_density_g_cm3") + _OVERSIZE / OVERSIZE_GRAVITY)
FILL_OPTIMUM_PCT = (1 - _OVERSIZE) * col("optimum_water_content_pct") + _OVERSIZE * OVERSIZE_WATER_PCT


def _label(position: pl.Expr) -> pl.Expr:
    return "FD-" + padded(position + 1, 3)


def _references(soils: pl.DataFrame) -> pl.DataFrame:
    """Number the shallow samples with a Proctor curve; a project borrows from a few of them."""
    return (
        soils.filter("compaction_test", col("depth_m") < _BORROW_DEPTH_M)
        .with_columns(borrow=pl.int_range(pl.len()).over("project"))
        .filter(col("borrow") < (pl.len().over("project") // 4).clip(lower_bound=1))
        .select(
            *("project", "borrow", "soil", "effort", "oversize_pct"),
            *("max_dry_density_g_cm3", "optimum_water_content_pct"),
            reference_sample="sample",
        )
    )


def field_tests(planned: pl.DataFrame, soils: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    """In a reworked lot the last test but one fails, and the last is its passing retest."""
    references = _references(soils)
    position = col("position")
    lot, turn = position // TESTS_PER_LOT, position % TESTS_PER_LOT
    tests = (
        planned.filter(role="field")
        .join(references.group_by("project").len("borrows"), on="project", maintain_order="left")
        .with_columns(borrow=lot % col("borrows"), lot="L" + padded(lot + 1, 2))
        .join(references, on=("project", "borrow"), maintain_order="left")
    )
    draw = Draws(rng, tests.height)
    fails = col("reworked") & (turn == TESTS_PER_LOT - 2)
    required = col("required_compaction_pct")
    by_hand = pl.when(lot % 2 == 0).then(pl.lit("sand_cone")).otherwise(pl.lit("balloon"))
    return (
        tests.with_columns(reworked=draw.some(turn == 0, _REWORKED_SHARE))
        .with_columns(col("reworked").any().over("project", "lot"))
        .with_columns(
            location=pl.lit("FILL"),
            sample=_label(position),
            field_test=pl.when(turn == 2).then(by_hand).otherwise(pl.lit("nuclear_gauge")),
            retest_of=pl.when(col("reworked") & (turn == TESTS_PER_LOT - 1)).then(_label(position - 1)),
            relative_compaction_pct=pl.when(fails)
            .then(required - draw.uniform(2, 6))
            .otherwise(draw.uniform(required + 1.5, 100.5)),
            water_content_pct=FILL_OPTIMUM_PCT + draw.uniform(-1.3, 0.8),
        )
        .with_columns(dry_density_g_cm3=FILL_MAX_DENSITY * col("relative_compaction_pct") / 100)
        .drop("borrow", "borrows")
    )
