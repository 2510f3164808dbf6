"""A sheet as a rectangle of text, before anything in it is understood."""

from dataclasses import dataclass, field

import numpy as np
import polars as pl

from pipelines.readers import limits
from pipelines.readers.contract import RefusedError

# Blanks that spreadsheets, fixed-width exports and right-to-left editors leave around a value.
PADDING = " \t\r\n\x00\x1a\u00a0\u2007\u202f\u3000\u200b\u200e\u200f\u202a\u202b\u202c\u061c\ufeff"
_ROWS_AT_ONCE = 64

Row = tuple[str | None, ...]


@dataclass
class Grid:
    """The rows of a sheet that are not blank. An empty cell is null."""

    cells: pl.DataFrame
    lines: pl.Series
    raw: pl.Series
    # The sheet's name in a workbook; the separator in a text file.
    sheet: str | None = None
    separator: str | None = None
    # How many fields each line of a text file has, filled or not.
    widths: pl.Series | None = None
    ends_mid_line: bool = False
    may_have_labels: bool = True
    _fetched: dict[int, list[Row]] = field(default_factory=dict)

    @property
    def height(self) -> int:
        return self.cells.height

    def row(self, index: int) -> Row:
        batch, place = divmod(index, _ROWS_AT_ONCE)
        if batch not in self._fetched:
            self._fetched[batch] = self.cells.slice(batch * _ROWS_AT_ONCE, _ROWS_AT_ONCE).rows()
        return self._fetched[batch][place]

    def line(self, index: int) -> int:
        return int(self.lines[index])

    def follows_gap(self, index: int) -> bool:
        return index > 0 and self.line(index) - self.line(index - 1) > 1 + self.raw[index - 1].count("\n")


def counting(count: int) -> pl.Series:
    return pl.Series(np.arange(count, dtype=np.uint32))


def trimmed(cells: pl.DataFrame) -> pl.DataFrame:
    return cells.select(pl.all().str.strip_chars(PADDING))


def with_blanks_null(cells: pl.DataFrame) -> pl.DataFrame:
    return pl.DataFrame([column.set(blank, None) if (blank := column == "").any() else column for column in cells])


def without_blank_rows(grid: Grid) -> Grid:
    if any(column.null_count() == 0 for column in grid.cells):
        return grid
    filled = grid.cells.select(pl.any_horizontal(pl.all().is_not_null())).to_series()
    grid.cells, grid.lines, grid.raw = grid.cells.filter(filled), grid.lines.filter(filled), grid.raw.filter(filled)
    grid.widths = None if grid.widths is None else grid.widths.filter(filled)
    return grid


def check_extent(height: int, width: int, most_cells: int) -> None:
    if width > limits.MAX_COLUMNS:
        raise RefusedError(f"it has {width:,} columns; the limit is {limits.MAX_COLUMNS:,}")
    if height * width > most_cells:
        raise RefusedError(
            f"it spans {height:,} rows of {width:,} columns; the limit is {most_cells:,} cells, blanks included"
        )


def check_cell_lengths(grid: Grid) -> None:
    long = grid.raw.str.len_bytes() > limits.MAX_CELL_CHARACTERS
    if long.any():
        longest = grid.cells.filter(long).select(pl.max_horizontal(pl.all().str.len_chars())).to_series()
        if (over := longest > limits.MAX_CELL_CHARACTERS).any():
            raise RefusedError(
                f"line {grid.lines.filter(long).filter(over)[0]} has a cell of {longest.filter(over)[0]:,} characters; "
                f"the limit is {limits.MAX_CELL_CHARACTERS:,}"
            )
