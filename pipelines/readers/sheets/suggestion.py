"""Writes a layout for a file, as a start for the lab to edit."""

import json
import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from pipelines.readers.contract import RefusedError, Source
from pipelines.readers.layouts import Layout, ReadingSettings
from pipelines.readers.sheets.cells import QUANTITY
from pipelines.readers.sheets.fit import fit
from pipelines.readers.sheets.headings import nearest_name, stem
from pipelines.readers.sheets.interpret import interpret
from pipelines.readers.sheets.opening import Sheet, open_sheets
from pipelines.readers.sheets.reader import with_lookups
from pipelines.readers.sheets.table import Heading, Table, UnreadableError
from pipelines.readers.sheets.working import COLUMNS, READABLE
from schemas.kinds import KINDS

_MOST_SHEETS = 10


def suggest_layout(source: Source, reading: ReadingSettings, layouts: Sequence[Layout]) -> str:
    """Give TOML for soilcore.toml. What was recognised is filled in; what is a guess is commented out."""
    name = re.sub(r"[\[\]]", "?", PurePosixPath(source.path).name)
    opening = ["[[layout]]", "files = " + _quoted(re.sub(r"\d[\d_.-]*\d", "*", name))]
    suggested = []
    try:
        for sheet in open_sheets(source, reading, layouts)[2][:_MOST_SHEETS]:
            if table := max(sheet.tables(), key=lambda table: table.height, default=None):
                sheets = [f"sheets = {_quoted(sheet.grid.sheet)}"] if sheet.grid.sheet is not None else []
                suggested.append([*opening, *sheets, *_described(sheet, table, source, layouts)])
    except RefusedError:
        suggested = []
    return "\n".join("\n".join(lines) + "\n" for lines in suggested or [opening])


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _described(sheet: Sheet, table: Table, source: Source, layouts: Sequence[Layout]) -> list[str]:
    headings = tuple(field.heading for field in table.fields)
    wanted: list[str] = []
    try:
        found = (
            interpret(with_lookups(sheet.conventions(table), source, layouts), sheet.grid.sheet)
            if table.height
            else None
        )
    except UnreadableError:
        found = None
    if found:
        kind, read_as = found.blocks[0].kind, found.read_as
        is_sure = len({block.kind for block in found.blocks}) == 1
    else:
        nearest = max(
            (fit(name, headings, frozenset()) for name in KINDS),
            key=lambda f: (len(f.places), -len(f.missing) if f.kind.needs else -9),
        )
        kind, is_sure = nearest.kind.name, False
        read_as = {headings[place].text: name for name, (place, _) in nearest.columns.items()}
        wanted = [
            name
            for need in nearest.missing
            for name in max(need, key=lambda way: len(nearest.names.intersection(way)))
            if name not in nearest.names
        ]
    lines = [f'{"" if is_sure else "# "}kind = "{kind}"']
    if not any(heading.is_known for heading in headings):
        lines.append(f"header_line = {table.line}")
    if not found and "sample" not in read_as.values():
        lines.append('# file_name = "{sample}"')
    lines += ["", "[layout.columns]"]
    with_numbers = {field.heading.text for field in table.fields if field.cells.str.contains(QUANTITY).any()}
    for heading in {heading.text: heading for heading in headings if heading.text and not heading.size}.values():
        if heading.text in read_as and not heading.group and heading.repeat is None and heading.scope is None:
            lines.append(f'{_quoted(heading.text)} = "{_with_unit(heading, read_as[heading.text])}"')
        elif not heading.is_known and (not heading.is_label or heading.text in with_numbers):
            guess = nearest_name(
                heading.text, tuple(READABLE[kind]) if any(h.is_measured for h in headings) else tuple(COLUMNS)
            )
            lines.append(f'# {_quoted(heading.text)} = "{guess}"  # not understood; this is only the nearest name')
    if wanted:
        lines += ["", "[layout.constants]", *(f"# {name} =" for name in wanted)]
    return lines


def _with_unit(heading: Heading, name: str) -> str:
    unit = next((meaning.unit for meaning in heading.meanings if meaning.name == name), None)
    return f"{stem(name)}_{unit.suffix or unit.symbol}" if unit and COLUMNS[name].unit else name
