"""Saves a table in each of the forms that a lab might."""

import csv
import io
import re
from datetime import date

import openpyxl
import xlwt
from odf import opendocument, table, text

NUMBER = re.compile(r"(0|[1-9]\d*)(\.\d+)?")
DATE = re.compile(r"\d{4}-\d\d-\d\d")


def as_text(rows, separator=",", encoding="utf-8", end="\n", quoting=csv.QUOTE_MINIMAL):
    written = io.StringIO()
    csv.writer(written, delimiter=separator, lineterminator=end, quoting=quoting).writerows(rows)
    return written.getvalue().encode(encoding)


def typed(cell):
    if not isinstance(cell, str):
        return cell
    return float(cell) if NUMBER.fullmatch(cell) else date.fromisoformat(cell) if DATE.fullmatch(cell) else cell or None


def cells_of(rows):
    """Give each filled cell's place, value and number format. A cell with a format is a pair."""
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            value, form = cell if isinstance(cell, tuple) else (typed(cell), None)
            if value is not None:
                yield down, across, value, form or ("yyyy-mm-dd" if isinstance(value, date) else None)


def as_xlsx(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for down, across, value, form in cells_of(rows):
            cell = sheet.cell(down + 1, across + 1, value)
            cell.number_format = form or cell.number_format
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def as_xls(sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for down, across, value, form in cells_of(rows):
            if value == "#REF!":
                sheet.row(down).set_cell_error(across, value)
            else:
                sheet.write(down, across, value, xlwt.easyxf(num_format_str=form))
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def _ods_cell(cell):
    value, form = cell if isinstance(cell, tuple) else (typed(cell), None)
    if value is None:
        return table.TableCell()
    if isinstance(value, date):
        made = table.TableCell(valuetype="date", datevalue=value.isoformat())
    elif isinstance(value, str):
        made = table.TableCell(valuetype="string")
    else:
        made = table.TableCell(valuetype="percentage" if form == "0%" else "float", value=value)
    made.addElement(text.P(text=f"{value:03}" if form == "000" else str(value)))
    return made


def as_ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row or [""]:
                line.addElement(_ods_cell(cell))
    book.write(saved := io.BytesIO())
    return saved.getvalue()


WORKBOOKS = {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}
