"""Joins the rows of a Proctor point whose water content was weighed in several tins."""

import polars as pl

from pipelines.readers.contract import unit_column
from pipelines.readers.sheets.quantities import as_cells, quantity
from pipelines.readers.sheets.table import SAMPLE_KEYS
from pipelines.readers.sheets.working import WEIGHINGS
from soilcore import water_content

_OF_A_POINT = ("soil_g", "mold_and_soil_g", "dry_density_g_cm3", "wet_density_g_cm3")


def with_second_tins(cells: pl.DataFrame) -> pl.DataFrame | None:
    """Give a row for each point, if every point has as many tins as the others. A lone gap is a missing density."""
    of_a_point = [name for name in _OF_A_POINT if name in cells.columns]
    if not of_a_point or not set(WEIGHINGS) <= set(cells.columns):
        return None
    opens = cells.select(pl.any_horizontal(pl.col(of_a_point).is_not_null())).to_series()
    tins = opens.cum_sum().rle().struct.field("len")
    if opens.all() or not opens[0] or tins.n_unique() > 1 or len(tins) < 2:
        return None
    water = water_content(*(pl.lit(quantity(cells, name)[0]) for name in WEIGHINGS))
    labelled = cells.with_columns(point=opens.cum_sum(), water=water)
    labels = [name for name in SAMPLE_KEYS if name in cells.columns]
    mixed = labelled.select(pl.any_horizontal(False, pl.col(labels).drop_nulls().n_unique().over("point") > 1).any())
    if labelled["water"].has_nulls() or mixed.item() or ("problem" in cells.columns and cells["problem"].count()):
        return None
    return (
        labelled.with_columns(water_content_pct=as_cells(pl.col("water").mean().over("point")))
        .filter(opens)
        .drop("point", "water", *WEIGHINGS, "tin", unit_column("water_content_pct"), strict=False)
    )
