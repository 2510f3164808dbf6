"""Reads a file's sheets into blocks, and accounts for every row."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from pipelines.readers.contract import Block, Notice, RefusedError, Report, Source
from pipelines.readers.layouts import Layout, ReadingSettings, is_looked_up, merged
from pipelines.readers.sheets.additions import values_in_name
from pipelines.readers.sheets.conventions import Conventions
from pipelines.readers.sheets.interpret import Interpretation, interpret
from pipelines.readers.sheets.lookups import with_lookup
from pipelines.readers.sheets.opening import Sheet, open_sheets
from pipelines.readers.sheets.table import Table, UnreadableError, constant


def read_sheets(source: Source, reading: ReadingSettings, layouts: Sequence[Layout]) -> tuple[list[Block], Report]:
    """Read every table of a text file or workbook. Raises `RefusedError` if none can be read."""
    if (layout := merged(source.path, None, layouts)).skip:
        return [], Report("skipped", recognised=[f"skipped, as the layout '{layout.name}' says"], context=source.path)
    form, encoding, sheets = open_sheets(source, reading, layouts)
    reader = _Reader(source, layouts, Report(form))
    for sheet in sheets:
        if sheet.layout.skip:
            reader.report.recognised.append(f"sheet '{sheet.grid.sheet}': skipped, as its layout says")
        else:
            for table in sheet.tables():
                reader.read(sheet, table)
    report = reader.report
    if not reader.blocks and not report.rows_used:
        reasons = [notice.message for _, notice in sorted(reader.failures, key=lambda failure: -failure[0])]
        raise RefusedError("; ".join(reasons[:3]) or "it has headings but no rows under them")
    report.notices += [notice for promise, notice in reader.failures if promise]
    report.notices = list({(notice.rule, notice.message): notice for notice in reversed(report.notices)}.values())[::-1]
    if encoding not in ("", "utf-8"):
        report.recognised.append(f"read as {encoding}")
    is_guessed = encoding not in ("", "cp1252", layout.encoding or reading.encoding) and not encoding.startswith("utf")
    if is_guessed and not reader.read_foreign_headings:
        message = f"the file is taken to be in {encoding}; if its text looks wrong, set `encoding` under [reading]"
        report.notices.append(Notice("assumed_encoding", message))
    report.context = "; ".join(reader.context)
    return _joined(reader.blocks), report


def with_lookups(here: Conventions, source: Source, layouts: Sequence[Layout]) -> Conventions:
    def open_file(sibling: Source) -> list[Conventions]:
        sheets = open_sheets(sibling, here.reading, layouts)[2]
        return [sheet.conventions(table) for sheet in sheets for table in sheet.tables() if table.height]

    for lookup in here.layout.lookup:
        here = replace(here, table=with_lookup(here, lookup, source.siblings, open_file))
    return here


class _Reader:
    def __init__(self, source: Source, layouts: Sequence[Layout], report: Report) -> None:
        self.source, self.layouts, self.report = source, layouts, report
        self.blocks: list[Block] = []
        # Each with how much the table looked like readings; 0 for a cover page or notes.
        self.failures: list[tuple[int, Notice]] = []
        self.context: dict[str, None] = {}
        self.next_row = 0
        self.read_foreign_headings = False

    def read(self, sheet: Sheet, table: Table) -> None:
        report, name = self.report, sheet.grid.sheet
        where = f"sheet '{name}', line {table.line}" if name is not None else f"line {table.line}"
        report.rows_read += table.height + table.skipped
        report.rows_skipped += table.skipped
        if not table.height:
            return
        only_serves = sheet.layout.kind is None and is_looked_up(sheet.path, self.layouts)
        try:
            found = interpret(with_lookups(sheet.conventions(table), self.source, self.layouts), name)
        except UnreadableError as error:
            if not only_serves:
                report.rows_skipped += table.height
                notice = Notice("unread_sheet", f"{where}: {error}", table.line, f"{name or ''}/{table.line}")
                self.failures.append((_promise(table), notice))
                report.recognised.append(f"{where}: not read")
                return
            found = Interpretation()
        if only_serves and (not found.blocks or found.blocks[0].kind in ("water_content", "samples")):
            report.rows_used += table.height
            report.recognised.append(f"{where}: values that other files look up")
            self.context["looked up"] = None
        else:
            self._keep(found, sheet, table, where)

    def _keep(self, found: Interpretation, sheet: Sheet, table: Table, where: str) -> None:
        report, layout = self.report, sheet.layout
        if not found.blocks[0].cells["row"].equals(table.records["row"]):
            report.rows_skipped += table.height - pl.concat(block.cells["row"] for block in found.blocks).n_unique()
        for block in found.blocks:
            cells = block.cells.with_columns(pl.col("row") + self.next_row) if self.next_row else block.cells
            if sheet.grid.sheet is not None:
                cells = cells.with_columns(source_sheet=constant(sheet.grid.sheet, cells.height))
            self.blocks.append(Block(block.kind, cells))
        self.next_row += int(table.records["row"][-1]) + 1
        self.read_foreign_headings |= not "".join(found.read_as).isascii()
        prefix = "" if sheet.grid.sheet is None else f"sheet '{sheet.grid.sheet}': "
        report.notices += [
            replace(notice, message=prefix + notice.message, subject=f"{sheet.grid.sheet or ''}/{notice.subject}")
            for notice in found.notices
        ]
        kinds = ", ".join(dict.fromkeys(block.kind for block in found.blocks))
        by_layout = [f"layout '{layout.name}'"] * (layout.name is not None)
        said = [kinds, *by_layout, *dict.fromkeys(found.assumptions)]
        report.recognised.append(f"{where}: {'; '.join(said)}")
        supplied = [f"{name} = {value}" for name, value in values_in_name(sheet.path, layout.file_name).items()]
        # A copy in another folder may find other siblings.
        folder = [f"looks up from {sheet.path.rpartition('/')[0]}"] * bool(layout.lookup)
        self.context |= dict.fromkeys((*said, *supplied, *folder))


def _promise(table: Table) -> int:
    known = sum(field.heading.is_known and field.heading.is_measured for field in table.fields)
    numeric = sum(field.cells.head(20).str.contains(r"^-?\d[\d.,]*$").any() for field in table.fields[:50])
    return 2 * known + (numeric > 0 and len(table.fields) > 1)


def _joined(blocks: list[Block]) -> list[Block]:
    """Join the blocks of a kind, so that a test that runs over two pages is still one test."""
    by_kind: dict[str, list[pl.DataFrame]] = {}
    for block in blocks:
        by_kind.setdefault(block.kind, []).append(block.cells)
    return [
        Block(kind, cells[0] if len(cells) == 1 else pl.concat(cells, how="diagonal"))
        for kind, cells in by_kind.items()
    ]
