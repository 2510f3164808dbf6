"""Readings of density in the field."""

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.draws import Draws
from pipelines.demo.sheet import SIGNED, Sheet, booked, stepped
from pipelines.demo.soils import BULK_DENSITY

_SAND_G_CM3 = 1.48
_CONE_SAND_G = 1580
_FIELD = {**SIGNED, "lot": None, "reference_sample": None, "retest_of": None, "oversize_pct": 0}


def _on_site(samples: pl.DataFrame, method: str, instrument: str) -> pl.DataFrame:
    return booked(samples, col("field_test") == method, instrument, day=0).with_columns(tested_on="received_on")


def _dug(tests: pl.DataFrame, draw: Draws) -> pl.DataFrame:
    return tests.with_columns(hole_cm3=draw.uniform(1400, 2100)).with_columns(
        col("water_content_pct") + draw.error(0.1), soil_g=BULK_DENSITY * col("hole_cm3") * draw.factor(0.003)
    )


def sand_cone(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    tests = _on_site(samples, "sand_cone", "SC")
    draw = Draws(rng, tests.height)
    rows = (
        _dug(tests, draw)
        .with_columns(sand_density_g_cm3=_SAND_G_CM3, cone_sand_g=_CONE_SAND_G, jar_before_g=draw.uniform(6800, 7400))
        .with_columns(jar_after_g=col("jar_before_g") - _CONE_SAND_G - _SAND_G_CM3 * col("hole_cm3"))
    )
    masses = dict.fromkeys(("cone_sand_g", "jar_before_g", "jar_after_g", "soil_g"), 0)
    columns = {**_FIELD, "sand_density_g_cm3": 2, **masses, "water_content_pct": 1}
    return Sheet("sand-cone", rows, columns, tin_soil_g=200)


def balloon(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    tests = _on_site(samples, "balloon", "RB")
    draw = Draws(rng, tests.height)
    rows = (
        _dug(tests, draw)
        .with_columns(volume_before_cm3=stepped(draw.uniform(80, 200), 5))
        .with_columns(volume_after_cm3=stepped(col("volume_before_cm3") + col("hole_cm3"), 5))
    )
    columns = {**_FIELD, "volume_before_cm3": 0, "volume_after_cm3": 0, "soil_g": 0, "water_content_pct": 1}
    return Sheet("balloon", rows, columns)


def nuclear_gauge(samples: pl.DataFrame, rng: np.random.Generator) -> Sheet:
    tests = _on_site(samples, "nuclear_gauge", "NG")
    draw = Draws(rng, tests.height)
    gauge = col("project_number")
    # Caesium-137 loses 2.3% a year, and the density count with it.
    decay = 1 - 0.023 / 365 * (col("tested_on") - col("tested_on").min().over("project")).dt.total_days()
    rows = tests.with_columns(
        instrument=pl.format("NG-{}", gauge + 1),
        wet_density_g_cm3=BULK_DENSITY * draw.factor(0.003),
        moisture_density_g_cm3=col("dry_density_g_cm3") * (col("water_content_pct") + draw.error(0.12)) / 100,
        standard_density_count=(2600 + gauge * 83 % 400) * decay * draw.factor(0.0015),
        standard_moisture_count=(640 + gauge * 29 % 90) * draw.factor(0.003),
    )
    columns = {
        **_FIELD,
        **{"wet_density_g_cm3": 3, "moisture_density_g_cm3": 3},
        **{"standard_density_count": 0, "standard_moisture_count": 0},
    }
    return Sheet("nuclear-gauge", rows, columns)
