"""Choosing the samples that get a fault, and spoiling their readings."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.draws import Draws
from pipelines.demo.faults import FAULTS
from pipelines.demo.sheet import Sheet


def with_faults(samples: pl.DataFrame, rate: float, rng: np.random.Generator) -> pl.DataFrame:
    """Name each sample's `fault`, if any. Every rule gets at least one where some sample suits it."""
    samples = samples.with_columns(fault=pl.lit(None, pl.String))
    if rate == 0:
        return samples
    # A fault in a sample that others are compared with would raise findings on those too.
    compared_with = samples.select(_key(pl.coalesce("reference_sample", "duplicate_of"))).to_series().drop_nulls()
    free = samples.select(~_key(col("sample")).is_in(compared_with.implode()) & ~col("delivered_as_ags")).to_series()
    draw = Draws(rng, samples.height)
    count = max(1, round(rate * samples.height / len(FAULTS)))
    for fault in FAULTS:
        chosen = draw.exactly(fault.eligible & pl.lit(free) & col("fault").is_null(), count)
        samples = samples.with_columns(fault=pl.when(chosen).then(pl.lit(fault.rule)).otherwise("fault"))
    return samples


def _key(label: pl.Expr) -> pl.Expr:
    return col("project") + "/" + label


def spoilt(sheet: Sheet) -> Iterator[Sheet]:
    """Yield the sheet with its faults, and any sheets that they add."""
    rows = sheet.rows
    for fault in FAULTS:
        if fault.sheet != sheet.name:
            continue
        hit = col("fault").eq_missing(fault.rule)
        if fault.filed_as:
            apart = rows.filter(hit).with_columns(**fault.changes)
            yield replace(sheet, name=fault.filed_as, rows=apart, tin_soil_g=None)
            rows = rows if fault.keeps_original else rows.filter(~hit)
        elif fault.lost is not None:
            rows = rows.filter(~(hit & fault.lost))
        else:
            rows = rows.with_columns(
                pl.when(hit).then(value).otherwise(name).alias(name) for name, value in fault.changes.items()
            )
    yield replace(sheet, rows=rows)
