"""Opens a file of any supported format and gives the tables in it, tidied but not yet assigned a kind."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from pipelines.readers import limits
from pipelines.readers.contract import RefusedError, Source
from pipelines.readers.layouts import Layout, ReadingSettings, merged
from pipelines.readers.sheets.additions import with_layout_values
from pipelines.readers.sheets.conventions import Conventions
from pipelines.readers.sheets.delimited import split_text
from pipelines.readers.sheets.evidence import weighed
from pipelines.readers.sheets.grid import Grid
from pipelines.readers.sheets.rows import with_labels_filled_down, without_totals_and_notes
from pipelines.readers.sheets.survey import find_tables
from pipelines.readers.sheets.table import Table
from pipelines.readers.text import decode

_TEXT = (".csv", ".tsv", ".tab", ".txt", ".dat", ".prn", ".asc")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Sheet:
    path: str
    grid: Grid
    layout: Layout
    reading: ReadingSettings

    def tables(self) -> Iterator[Table]:
        for table in find_tables(self.grid, self.layout):
            yield with_labels_filled_down(without_totals_and_notes(weighed(table)))

    def conventions(self, table: Table) -> Conventions:
        """Complete a table with its layout's values, and give it with its conventions."""
        table = with_layout_values(table, self.path, self.layout)
        return Conventions(table, self.path, self.grid.separator, self.layout, self.reading)


def open_sheets(source: Source, reading: ReadingSettings, layouts: Sequence[Layout]) -> tuple[str, str, list[Sheet]]:
    """Give a file's format, its encoding if it is text, and its sheets."""
    path, content = source.path, source.content
    layout, suffix = merged(path, None, layouts), PurePosixPath(path).suffix.casefold()
    if suffix not in (*_TEXT, *_WORKBOOKS) and layout.name is None:
        raise RefusedError(
            f"{'a ' + suffix + ' file' if suffix else 'a file with no extension'} is not read; soilcore reads CSV and "
            "other text tables, Excel and OpenDocument workbooks, AGS files and zips of these"
        )
    if len(content) > limits.MAX_FILE_BYTES:
        raise RefusedError(
            f"it is {limits.megabytes(len(content))}; the limit is {limits.megabytes(limits.MAX_FILE_BYTES)}"
        )
    if content.startswith(_WORKBOOK_SIGNATURES):
        # Imported late: most nights bring no workbook.
        from pipelines.readers.sheets.workbooks import read_workbook

        form, grids = read_workbook(content)
        encoding = ""
    else:
        text, encoding = decode(content, layout.encoding or reading.encoding)
        if text[:200].lstrip().casefold().startswith(("<?xml", "<!doctype", "<html", "<table", "%pdf")):
            raise RefusedError(f"it is a web page, XML or PDF under the name {suffix}; save it as .xlsx or CSV")
        form, grids = "csv", [split_text(text, layout.separator, reading.separator)] if text else []
    sheets = [Sheet(path, grid, merged(path, grid.sheet, layouts), reading) for grid in grids if grid.height]
    if not sheets:
        raise RefusedError("the file is empty")
    return form, encoding, sheets
