"""Judges each row of one kind: a reading, a rejection, or nothing to read."""

import polars as pl

from pipelines.validation.parsing import parsed, written
from pipelines.validation.schema import is_complete, reasons
from pipelines.validation.suspect_units import with_suspect_units
from schemas.declarations import Column, Kind

_SHEET = ("file_id", "source_sheet")
_LABELS = ("project", "location", "sample")
# Other marks, such as NA and ND, may be real labels.
_NO_LABEL = ("", "-", "--", "---", "–", "—", "n/a", "N/A", "N/a", "#N/A")
_ALWAYS = (*_LABELS, "source_sheet", "problem", "other_columns")


def _without_blanks(column: Column) -> pl.Expr:
    text = pl.col(column.name).str.strip_chars()
    blanks = _NO_LABEL if column.type == "text" and not column.verbatim else ("",)
    return pl.when(~text.is_in(blanks)).then(text).alias(column.name)


def _partly_filled(cells: pl.DataFrame, names: tuple[str, ...]) -> list[str]:
    return [name for name in names if name in cells.columns and 0 < cells[name].null_count() < cells.height]


def _filled_down(kind: Kind, cells: pl.DataFrame) -> pl.DataFrame:
    """Give every row of a test what the sheet writes on one of them only."""
    of_test = () if kind.one_row_per_test or not kind.needs else ("location", "depth_m", "test_no", "tested_on")
    if kind.has_sample and (names := _partly_filled(cells, of_test)):
        cells = (
            cells.with_columns(run=pl.struct(*_SHEET, "project", "sample").rle_id())
            .with_columns(pl.col(names).forward_fill().over("run"))
            .drop("run")
        )
    if names := _partly_filled(cells, kind.constants):
        test = [*_SHEET, *_LABELS, *(name for name in ("test_no", "tested_on") if name in cells.columns)]
        # An effort written once starts a new curve, whose other constants are its own.
        if "effort" in cells.columns:
            cells, test = cells.with_columns(pl.col("effort").forward_fill().over(test)), [*test, "effort"]
        cells = cells.with_columns(pl.col(names).forward_fill().backward_fill().over(test))
    return cells


def _has_content(kind: Kind) -> pl.Expr:
    """Tell the rows that hold a measurement, as against a blank line of a form."""
    asked = {name for need in (*kind.needs, kind.answers) for names in need for name in names}
    labels = {"tin", "sieve", "specific_gravity_assumed"}
    return pl.any_horizontal(kind.filled(name) for name in sorted(asked - labels - {*kind.constants, *kind.preprinted}))


def _blank_among_filled(kind: Kind, rows: pl.DataFrame) -> pl.Expr:
    """Give every row of a test the place of a blank row that lies below its first filled one."""
    if kind.adds_up_along is None or rows.select(_has_content(kind).all()).item():
        return pl.lit(None, pl.Float64)
    place, filled = pl.col(kind.adds_up_along), _has_content(kind)
    test = [*_SHEET, *_LABELS, "test_no", "tested_on"]
    below = (place > 0) & (place < pl.when(filled).then(place).max().over(test))
    return pl.when(~filled & below).then(place).max().over(test)


def _without_untested(kind: Kind, rows: pl.DataFrame) -> pl.DataFrame:
    names = [
        name for name, column in kind.columns.items() if column.zero_means_untested and written(name) in rows.columns
    ]
    zeros = [(pl.col(name) == 0).fill_null(False) for name in names]
    return rows.with_columns(
        *(pl.when(~zero).then(name) for name, zero in zip(names, zeros, strict=True)),
        untested=pl.any_horizontal(False, *zeros),
    )


def _depth_conflict(rows: pl.DataFrame) -> pl.Expr:
    """Rows that give one label two depths are of different samples, and must not be averaged as one."""
    if rows["depth_m"].null_count() == rows.height:
        return pl.lit(None, pl.String)
    sample = ["file_id", *_LABELS]
    depth = pl.col("depth_m").fill_nan(None)
    least, most = depth.min().over(sample), depth.max().over(sample)
    reason = "sample {} is at both {} and {} m in this file; give each depth its own label"
    return pl.when(most - least > 0.005).then(pl.format(reason, "sample", least, most))


def judged(kind: Kind, cells: pl.DataFrame) -> pl.DataFrame:
    """Give the rows typed, with every declared column and a `reason` where rejected. Empty rows are left out."""
    declared = [name for name in kind.columns if name in cells.columns]
    cells = cells.with_columns(_without_blanks(kind.columns[name]) for name in declared)
    cells = cells.drop(column.name for column in cells if column.null_count() == cells.height)
    cells = cells.with_columns(pl.lit(None, pl.String).alias(name) for name in _ALWAYS if name not in cells.columns)
    cells = cells.with_columns(pl.coalesce("project", "default_project"))
    rows = parsed(kind, _filled_down(kind, cells))
    rows = rows.with_columns(
        pl.lit(None, column.dtype).alias(name) for name, column in kind.columns.items() if name not in rows.columns
    )
    rows = rows.with_columns(blank_at=_blank_among_filled(kind, rows))
    rows = _without_untested(kind, rows).filter(
        pl.col("problem").is_not_null() | (_has_content(kind) & (is_complete(kind) | ~pl.col("untested")))
    )
    rows = with_suspect_units(kind, rows)
    found = reasons(kind, rows)
    suspect = pl.format("{}. {}", pl.lit(found), "suspect_unit")
    rows = rows.with_columns(reason=pl.coalesce("problem", suspect, pl.lit(found)))
    if not kind.has_sample:
        return rows
    return rows.with_columns(reason=pl.coalesce("reason", _depth_conflict(rows)))
