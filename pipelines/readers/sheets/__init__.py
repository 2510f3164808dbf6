"""Reads the sheets that people and instruments save."""

from collections.abc import Sequence

import polars as pl

from pipelines.readers.contract import Block, RefusedError, Report, Source
from pipelines.readers.layouts import Layout, ReadingSettings
from schemas.kinds import KINDS


def read_sheets(source: Source, reading: ReadingSettings, layouts: Sequence[Layout]) -> tuple[list[Block], Report]:
    try:
        cells = pl.read_csv(source.content, infer_schema=False)
    except pl.exceptions.PolarsError as error:
        raise RefusedError(str(error)) from None
    have = set(cells.columns)
    fit = [k for k in KINDS.values() if all(any(set(a) <= have for a in need) for need in k.needs)]
    name = source.path.replace("-", "_")
    kind = max(fit, key=lambda k: (len(have & set(k.columns)), k.name in name, k.name == "water_content"))
    block = cells.select(
        *(c for c in cells.columns if c in kind.columns),
        row=pl.int_range(pl.len(), dtype=pl.UInt32),
        source_line=pl.int_range(2, pl.len() + 2, dtype=pl.UInt32),
        raw=pl.concat_str(pl.all().fill_null(""), separator=","),
    )
    return [Block(kind.name, block)], Report("csv", cells.height)


def suggest_layout(source: Source, reading: ReadingSettings, layouts: Sequence[Layout]) -> str:
    return f'[[layout]]\nfiles = "{source.path}"\n'
