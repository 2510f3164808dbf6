"""Reads a sheet written out in a test, and shows its blocks in a form that is short to compare."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from textwrap import dedent

import polars as pl

from pipelines.readers.contract import Block, Report, Source, unit_column
from pipelines.readers.layouts import Layout, ReadingSettings
from pipelines.readers.sheets import read_sheets


@dataclass
class Read:
    blocks: list[Block]
    report: Report

    @property
    def kinds(self) -> list[str]:
        return [block.kind for block in self.blocks]

    def cells(self, kind: str | None = None) -> pl.DataFrame:
        assert kind in self.kinds if kind else len(self.blocks) == 1, self.kinds
        return next(block.cells for block in self.blocks if kind in (None, block.kind))

    def rows(self, names: str, kind: str | None = None) -> str:
        """Give rows as `A 25; B 30`, with `_` for a blank and any other unit after its number."""
        cells = self.cells(kind)
        shown = [
            pl.concat_str(name, *[unit_column(name)] * (unit_column(name) in cells.columns), ignore_nulls=True)
            if name in cells.columns
            else pl.lit("").alias(name)
            for name in names.split()
        ]
        rows = cells.with_columns(shown).select(names.split()).rows()
        return "; ".join(" ".join(cell or "_" for cell in row) for row in rows)

    def problems(self) -> dict[int, str]:
        marked = [block.cells.drop_nulls("problem") for block in self.blocks if "problem" in block.cells.columns]
        return {line: problem for cells in marked for line, problem in cells.select("source_line", "problem").rows()}

    def notices(self, rule: str) -> list[str]:
        return [notice.message for notice in self.report.notices if notice.rule == rule]


def settings_in(toml: str) -> tuple[ReadingSettings, list[Layout]]:
    settings = tomllib.loads(dedent(toml))
    return ReadingSettings(**settings.get("reading", {})), [Layout(**layout) for layout in settings.get("layout", [])]


def as_bytes(content: str | bytes) -> bytes:
    return content if isinstance(content, bytes) else dedent(content).lstrip("\n").encode()


def read(
    content: str | bytes, path: str = "export.csv", toml: str = "", siblings: Mapping[str, str | bytes] | None = None
) -> Read:
    others = [Source(name, as_bytes(text)) for name, text in (siblings or {}).items()]
    blocks, report = read_sheets(Source(path, as_bytes(content), others), *settings_in(toml))
    in_blocks = pl.concat(block.cells["row"] for block in blocks).n_unique() if blocks else 0
    assert report.rows_read == in_blocks + report.rows_skipped + report.rows_used
    return Read(blocks, report)
