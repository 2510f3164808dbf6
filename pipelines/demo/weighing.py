"""Water contents as a bench records them: a tin weighed wet and dry."""

from dataclasses import replace

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.draws import Draws
from pipelines.demo.sampling import padded
from pipelines.demo.sheet import Sheet

_TINS_IN_SET = 40
_TIN = {
    "tin": "A" + padded(col("tin_number"), 2),
    "tin_set": pl.format("S{}", col("project_number") + 1),
    "tare_g": 14 + (col("tin_number") * 137 + col("project_number") * 59) % 400 / 100,
}


def tins(samples: pl.DataFrame) -> Sheet:
    """List the set of tins that each project uses."""
    projects = samples.filter("water_content_test").select("project", "project_number").unique(maintain_order=True)
    numbers = pl.DataFrame({"tin_number": range(1, _TINS_IN_SET + 1)})
    rows = projects.join(numbers, how="cross", maintain_order="left_right").with_columns(**_TIN)
    return Sheet("tins", rows, {"tin_set": None, "tin": None, "tare_g": 2})


def weighed(sheet: Sheet, rng: np.random.Generator) -> Sheet:
    if sheet.tin_soil_g is None:
        return sheet
    draw = Draws(rng, sheet.rows.height)
    water = col("water_content_pct") / 100
    dry_g = sheet.tin_soil_g * draw.uniform(0.8, 1.3) / (1 + water / 2)
    rows = (
        sheet.rows.with_columns(tin_number=pl.when(water.is_not_null()).then(draw.integer(1, _TINS_IN_SET)))
        .with_columns(**_TIN)
        .with_columns(wet_and_tare_g=col("tare_g") + dry_g * (1 + water), dry_and_tare_g=col("tare_g") + dry_g)
    )
    tare: dict[str, int | None] = {"tin_set": None, "tin": None} if sheet.tares_looked_up else {"tare_g": 2}
    others = {name: places for name, places in sheet.columns.items() if name != "water_content_pct"}
    return replace(sheet, rows=rows, columns={**others, **tare, "wet_and_tare_g": 2, "dry_and_tare_g": 2})
