"""Where and when each sample is taken, and what it is for."""

from collections.abc import Sequence
from datetime import date

import numpy as np
import polars as pl

from pipelines.demo.draws import Draws
from pipelines.demo.geology import CONTROL_SOIL, SOIL_TYPES
from pipelines.demo.projects import Project

TESTS_PER_LOT = 6
_SAMPLES_PER_HOLE = 10
_SEASON_DAYS = 180
_LONGEST_TURNAROUND_DAYS = 12
_LENS_SHARE = 0.2

_POSITION = pl.col("position")


def padded(number: pl.Expr, digits: int) -> pl.Expr:
    return number.cast(pl.String).str.zfill(digits)


def _head_counts(project: Project) -> dict[str, int]:
    if project.delivered_as_ags:
        return {"ground": project.samples}
    others = {
        "field": project.samples * 18 // 100 // TESTS_PER_LOT * TESTS_PER_LOT,
        # A control chart needs a long series, so the controls gather in a few projects.
        "control": min(project.samples // 4, 40) if project.number % 4 == 0 else 0,
        "duplicate": project.samples // 40,
    }
    return {"ground": project.samples - sum(others.values()), **others}


def places(projects: Sequence[Project], last_day: date) -> pl.DataFrame:
    """List every sample to be, with its `role` and its `position` among its project's samples of that role."""
    groups = pl.DataFrame(
        {
            "project": project.name,
            "project_number": project.number,
            "delivered_as_ags": project.delivered_as_ags,
            "required_compaction_pct": project.required_compaction_pct,
            "strata": " | ".join(project.site.strata),
            "role": role,
            "peers": count,
        }
        for project in projects
        for role, count in _head_counts(project).items()
        if count
    )
    days_ago = _LONGEST_TURNAROUND_DAYS + (pl.col("peers") - 1 - _POSITION) * _SEASON_DAYS // pl.col("peers")
    return (
        groups.with_columns(position=pl.int_ranges("peers"))
        .explode("position")
        .with_columns(received_on=pl.lit(last_day) - pl.duration(days=days_ago))
    )


def ground_samples(planned: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    """Sink boreholes through the site's strata, which dip from hole to hole and hold lenses of other soils."""
    samples = planned.filter(role="ground")
    draw = Draws(rng, samples.height)
    hole = ("project", "location")
    step = _POSITION % _SAMPLES_PER_HOLE
    stratum = ((step + pl.col("dip")) // 2).clip(0, 4).cast(pl.Int64)
    any_soil = pl.lit(pl.Series([soil.name for soil in SOIL_TYPES])).gather(draw.integer(0, len(SOIL_TYPES) - 1))
    return (
        samples.with_columns(
            location="BH" + padded(_POSITION // _SAMPLES_PER_HOLE + 1, 2),
            depth_m=(0.5 + 1.5 * step + draw.integer(0, 6) / 10).round(2),
            water_table_m=draw.uniform(1.5, 5).round(1),
            dip=draw.uniform(-1, 1.9),
        )
        .with_columns(pl.col("water_table_m", "dip", "received_on").first().over(hole))
        .with_columns(
            sample=pl.col("location") + "-" + padded(step + 1, 2),
            soil=pl.when((step > 0) & (draw.uniform() < _LENS_SHARE))
            .then(any_soil)
            .otherwise(pl.col("strata").str.split(" | ").list.get(stratum)),
        )
        .drop("dip")
    )


def control_batches(planned: pl.DataFrame) -> pl.DataFrame:
    """Give each project that tests a control material one batch of it."""
    return planned.filter(role="control", position=0).with_columns(
        soil=pl.lit(CONTROL_SOIL), depth_m=pl.lit(1.0), water_table_m=pl.lit(3.0)
    )


def control_samples(planned: pl.DataFrame, batches: pl.DataFrame) -> pl.DataFrame:
    """Take portions of each batch through the season."""
    soil = batches.drop(*(name for name in planned.columns if name != "project"), "depth_m", "water_table_m")
    return (
        planned.filter(role="control")
        .join(soil, on="project", maintain_order="left")
        .with_columns(
            location=pl.lit("CONTROL"),
            sample="CM-" + padded(_POSITION + 1, 3),
            control_material=pl.format("Control clay {}", pl.col("project_number") // 4 + 1),
        )
    )


def duplicate_samples(planned: pl.DataFrame, ground: pl.DataFrame) -> pl.DataFrame:
    """Split a second sample from some of the ground samples."""
    parents = planned.filter(role="duplicate").select("project", position=_POSITION * 17 + 3)
    return ground.join(parents, on=("project", "position"), how="semi", maintain_order="left").with_columns(
        role=pl.lit("duplicate"), duplicate_of="sample", sample=pl.col("sample") + "D"
    )
