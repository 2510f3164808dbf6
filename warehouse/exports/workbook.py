"""Exports as an Excel workbook with a sheet for each table."""

from pathlib import Path

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.worksheet import Worksheet

from schemas.declarations import Column, Table
from warehouse.durable import replacing
from warehouse.exports.selection import Selection
from warehouse.lab import LabError, UsageError

# A sheet's rows, less the header.
MOST_ROWS = 1_048_575
_MOST_CHARACTERS = 32_767
_WIDEST, _PIXELS_PER_CHARACTER = 60, 7
_SHOWN = {"integer": "0", "date": "yyyy-mm-dd", "timestamp": "yyyy-mm-dd hh:mm:ss"}
_SHOWN_BY_UNIT = {"_m_s": "0.00E+00", "_m3_s_m": "0.00E+00", "_pct": "0.0", "_g_cm3": "0.000", "_mm": "0.0#####"}


def _number_format(column: Column) -> str:
    """Round for the eye only: the cell keeps the whole number."""
    if column.type != "number":
        return _SHOWN.get(column.type, "@" if column.dtype == pl.String else "General")
    return next((shown for ending, shown in _SHOWN_BY_UNIT.items() if column.name.endswith(ending)), "0.00#")


def _add_sheet(book: Workbook, name: str, rows: pl.DataFrame, formats: dict[str, str]) -> None:
    sheet = book.add_worksheet(name)
    # Left to itself, the library would make formulas and links of text that looks like them.
    sheet.add_write_handler(str, Worksheet.write_string)
    longest = rows.select(pl.col(pl.String).str.len_chars().max().fill_null(0)).row(0, named=True)
    widths = {one: min(_WIDEST, max(len(one) + 4, longest.get(one, 14) + 2)) for one in rows.columns}
    rows.write_excel(
        book,
        sheet,
        table_style="Table Style Light 1",
        column_formats=dict(formats.items()),
        column_widths={one: width * _PIXELS_PER_CHARACTER for one, width in widths.items()},
        freeze_panes=(1, 0),
    )


def _check_size(counts: dict[Table, int]) -> None:
    table = max(counts, key=counts.__getitem__)
    if counts[table] > MOST_ROWS:
        raise UsageError(
            f"{table.name} has {counts[table]:,} rows and an Excel sheet holds {MOST_ROWS:,}, so nothing was written. "
            "Export a smaller --project, or use --format csv or parquet."
        )


def write_workbook(selection: Selection, path: Path) -> list[str]:
    """Write a sheet of contents and then the tables that have rows. Say what had to be changed."""
    counts = {table: selection.count(table) for table in selection.tables}
    _check_size(counts)
    contents = pl.DataFrame(
        [(table.name, count, table.description) for table, count in counts.items()],
        schema=["table", "rows", "one row is"],
        orient="row",
    )
    cut = 0
    with replacing(path) as partial:
        book = Workbook(partial, {"use_zip64": True})
        _add_sheet(book, "contents", contents, {"rows": "#,##0"})
        for table in [table for table, count in counts.items() if count]:
            rows = selection.frame(table)
            cut += rows.select(pl.sum_horizontal((pl.col(pl.String).str.len_chars() > _MOST_CHARACTERS).sum())).item()
            # Excel keeps the name History for itself.
            name = "test_history" if table.name == "history" else table.name
            _add_sheet(book, name, rows, {column.name: _number_format(column) for column in table.columns})
        try:
            book.close()
        except FileCreateError as error:
            raise LabError(f"{path} could not be written: {error}") from None
    return [f"Cells cut to Excel's {_MOST_CHARACTERS:,} characters: {cut:,}. CSV keeps them whole."] if cut else []
