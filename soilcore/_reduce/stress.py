"""Vertical stresses down each location that has unit weights and a water table."""

import polars as pl

from soilcore._reduce.shared import known, mean, neighbour
from soilcore._reduce.study import Frames, Study
from soilcore._text import joined, say, shown
from soilcore._values import WATER_UNIT_WEIGHT_KN_M3

_DEPTH, _TABLE = pl.col("depth_m"), pl.col("water_table_m")


def _weight_down_to(depth: pl.Expr) -> pl.Expr:
    """Weigh a layer from its top: as it is above the water table, and saturated below."""
    top = pl.col("top_m")
    wet_from = _TABLE.clip(top, depth)
    return pl.col("moist") * (wet_from - top) + pl.col("saturated") * (depth - wet_from)


def stress_profile(study: Study) -> Frames:
    """Each measured unit weight holds halfway to the next; the first reaches the ground and the last goes on down."""
    place = ["project", "location"]
    samples = (
        study.samples.drop_nulls("location")
        .with_columns(
            water_table_m=_TABLE.min().over(place),
            tables_differ=(_TABLE.max() > _TABLE.min()).over(place),
            hole=pl.col("sample_key").min().over(place),
        )
        .drop_nulls(["depth_m", "water_table_m"])
        .select("sample_key", "hole", "depth_m", "water_table_m", "tables_differ")
    )
    weights = study.governing("density", known("saturated_unit_weight_kn_m3")).filter(known("unit_weight_kn_m3"))
    layers = (
        samples.join(weights, on="sample_key")
        .with_columns(saturated=pl.coalesce("saturated_unit_weight_kn_m3", "unit_weight_kn_m3"))
        .group_by("hole", "depth_m", "water_table_m")
        .agg(
            moist=mean("unit_weight_kn_m3"),
            saturated=mean("saturated"),
            assumed=pl.col("specific_gravity_assumed").any(),
        )
        .sort("hole", "depth_m")
        .with_columns(top_m=((_DEPTH + neighbour("depth_m", -1, "hole")) / 2).fill_null(0))
        .with_columns(weight=_weight_down_to(neighbour("top_m", 1, "hole")))
        .select(
            "hole",
            "top_m",
            "moist",
            "saturated",
            above=pl.col("weight").cum_sum().shift(fill_value=0).over("hole"),
            assumed=pl.col("assumed").any().over("hole"),
            measured=pl.len().over("hole"),
            deepest_m=_DEPTH.max().over("hole"),
        )
    )
    total = pl.col("above") + _weight_down_to(_DEPTH) + (-_TABLE).clip(0) * WATER_UNIT_WEIGHT_KN_M3
    pore = (_DEPTH - _TABLE).clip(0) * WATER_UNIT_WEIGHT_KN_M3
    profile = (
        samples.sort("depth_m")
        .join_asof(layers.sort("top_m"), left_on="depth_m", right_on="top_m", by="hole", check_sortedness=False)
        .drop_nulls("top_m")
        .with_columns(
            total_stress_kpa=total,
            pore_pressure_kpa=pore,
            effective_stress_kpa=total - pore,
            note=joined(
                pl.format("unit weights measured at {} of the location's depths", "measured"),
                say(pl.col("deepest_m") < _DEPTH, "extended below {} m", shown("deepest_m", 2)),
                say(pl.col("assumed") & (_DEPTH > _TABLE), "saturated weights rest on an assumed specific gravity"),
                say("tables_differ", "the highest of the location's water tables was used"),
            ),
        )
    )
    return {"stress_profile": profile}
