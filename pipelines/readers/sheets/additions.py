"""Adds the columns that a layout supplies: constants and parts of the file's name."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

from pipelines.readers.layouts import PLACEHOLDER, Layout
from pipelines.readers.sheets.header import pinned
from pipelines.readers.sheets.headings import declared_meanings
from pipelines.readers.sheets.table import Field, Table, UnreadableError, constant
from pipelines.readers.sheets.working import COLUMNS

_DATE = r"\d{4}[-_.]?\d\d[-_.]?\d\d|\d\d?[-_.]\d\d?[-_.]\d{2,4}"


def values_in_name(path: str, pattern: str | None) -> dict[str, str]:
    """Match the end of a path against a pattern such as `{location}/{sample}_*.csv`."""
    if pattern is None:
        return {}
    pieces = PLACEHOLDER.split(pattern)
    expression = "".join(
        f"(?P<{piece}>{_part(piece)})" if place % 2 else re.escape(piece).replace(r"\*", "[^/]*?")
        for place, piece in enumerate(pieces)
    )
    for name in (str(PurePosixPath(path).with_suffix("")), path):
        if found := re.search(rf"(?:^|/){expression}$", name, re.IGNORECASE):
            return {k: v.replace("_", "-") if _part(k) == _DATE else v for k, v in found.groupdict().items()}
    raise UnreadableError(f"its name does not fit its layout's file_name, '{pattern}'")


def _part(name: str) -> str:
    column = COLUMNS[declared_meanings(name)[0].name]
    return _DATE if column.type == "date" else r"\d+(?:[.,]\d+)?" if column.type == "number" else "[^/]+?"


def supplied(name: str, value: str, height: int) -> Field:
    """Make a column that the sheet does not have. As a label, it yields to the sheet's own."""
    heading = replace(pinned("", name), is_label=True)
    return Field(heading, constant(value.replace(",", ".") if heading.is_number else value, height))


def with_layout_values(table: Table, path: str, layout: Layout) -> Table:
    added = []
    for name, value in (layout.constants | values_in_name(path, layout.file_name)).items():
        new = supplied(name, value, table.height)
        if not any(field.heading.names & new.heading.names and not field.is_blank for field in table.fields):
            added.append(new)
    return table.with_fields([*table.fields, *added]) if added else table
