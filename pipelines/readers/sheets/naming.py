"""Finds a sample's label for a table that gives none."""

import re
from pathlib import PurePosixPath

import polars as pl

from pipelines.readers.sheets.fit import Fit
from pipelines.readers.sheets.table import Table, UnreadableError, constant
from pipelines.readers.sheets.words import words_of

_DEFAULT_SHEET_NAME = re.compile(r"(?i)(?:sheet|feuil|hoja|tabelle|лист|ورقة|برگ|data|result)\w{0,2} ?(\d*)")
_POINT_OF_A_CURVE = ("sieve_mm", "sieve", "size_um", "elapsed_min")
_MOST_ROWS_OF_ONE_TEST = 8


def sample_for(cells: pl.DataFrame, table: Table, fit: Fit, path: str, sheet: str | None) -> tuple[pl.Series, str]:
    """Give the labels and say where they come from. Rows are put under one name only if they are plainly one test."""
    if "location" in cells.columns and "depth_m" in cells.columns:
        return cells["depth_m"], "there is no sample column, so each sample is named after its depth"
    unknown = [f.heading.text for f in table.fields if not (f.heading.is_known or f.heading.is_label or f.is_blank)]
    points = [name for name in _POINT_OF_A_CURVE if name in cells.columns]
    is_one_curve = bool(points) and cells.height > 2 and not cells.select(points).is_duplicated().any()
    is_one_test = not unknown and not fit.kind.one_row_per_test and cells.height <= _MOST_ROWS_OF_ONE_TEST
    default = _DEFAULT_SHEET_NAME.fullmatch(sheet or "sheet")
    if any("sample" in words_of(title) and ":" in title for title in table.titles):
        # It does name its sample, in a way that was not understood.
        is_one_curve = is_one_test = False
    if sheet and not default and any(map(str.isdigit, sheet)) and (is_one_curve or is_one_test):
        name = sheet
    elif is_one_curve:
        is_first_sheet = default is not None and default[1] in ("", "1")
        name = PurePosixPath(path).stem + ("" if is_first_sheet else f" {sheet}")
    else:
        listed = f" (not understood: {', '.join(unknown[:6])})" if unknown else ""
        raise UnreadableError(
            f"it holds {fit.kind.name} but names no sample{listed}; add a `sample` column or a `Sample:` line, "
            "or say where the label is under `columns` or `file_name` in a layout"
        )
    return constant(name, cells.height), f"no sample is named, so it is called {name}"
