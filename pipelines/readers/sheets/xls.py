"""Reads Excel 97–2003 workbooks with xlrd, which unlike fastexcel tells an error value from an empty cell."""

import io
from collections.abc import Iterator

import polars as pl
import xlrd

from pipelines.readers.sheets.number_formats import as_formatted, telling_format


def sheets(content: bytes) -> Iterator[tuple[str, pl.DataFrame]]:
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, on_demand=True, logfile=io.StringIO())
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        columns = {str(place): [_shown(cell, book) for cell in sheet.col(place)] for place in range(sheet.ncols)}
        yield sheet.name, pl.DataFrame(columns, schema=dict.fromkeys(columns, pl.String))
        book.unload_sheet(index)


def _shown(cell: xlrd.sheet.Cell, book: xlrd.Book) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "true" if cell.value else "false"
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return str(cell.value)
    stored = repr(cell.value).removesuffix(".0")
    code = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    if telling := telling_format(code.format_str or "") if code else None:
        return as_formatted(stored, telling)
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 100_000:
        return f"{xlrd.xldate_as_datetime(cell.value, book.datemode):%Y-%m-%d %H:%M:%S}"
    return stored
