"""Cuts an AGS3 or AGS4 file into its groups, and reads each group's headings and units."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from pipelines.readers.contract import RefusedError

_START = re.compile(r'\s*(?:(?P<four>"?GROUP"?,)|"?\*\*\??[A-Z])')
_GROUP = {3: re.compile(r'\n"\*\*\??([^"\n]*)"[^\n]*'), 4: re.compile(r'\n"GROUP", ?"([^"\n]*)"[^\n]*')}
_HEADER = {
    # AGS3 wraps a long row of headings or units after a comma.
    3: re.compile(r'\s*\n(?P<line>"\*[^\n]*|"<UNITS>"(?:[^\n]*,[ \t]*\n(?="[^\n]*\n))*[^\n]*)'),
    4: re.compile(r'\s*\n(?P<line>"(?:HEADING|UNIT|TYPE)"[^\n]*)'),
}


@dataclass(frozen=True)
class Section:
    """A group of one file. The headings and units line up with the fields of a record, AGS4's first included."""

    group: str
    headings: tuple[str, ...]
    units: tuple[str, ...]
    body: str
    first_line: int


def version_of(text: str) -> int | None:
    start = _START.match(text)
    return None if start is None else 4 if start["four"] else 3


@lru_cache(maxsize=4096)
def _fields(line: str) -> tuple[str, ...]:
    fields = next(csv.reader([line.replace("\n", "").strip().rstrip(",")], skipinitialspace=True))
    return tuple(field.strip() for field in fields)


def _requoted(text: str) -> str:
    """Put back the quotes that a spreadsheet drops when it saves the file."""
    out = io.StringIO()
    csv.writer(out, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(csv.reader(io.StringIO(text)))
    return out.getvalue()


def _section(group: str, text: str, version: int, line: int) -> Section:
    headings: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    end = 0
    while header := _HEADER[version].match(text, end):
        end = header.end()
        fields = _fields(header["line"])
        if fields[0].startswith("*") or fields[0] == "HEADING":
            headings += tuple(name.lstrip("*?").upper() for name in fields)
        elif fields[0] in ("<UNITS>", "UNIT"):
            units = ("", *fields[1:])
    return Section(group.strip().upper(), headings, units, text[end:], line + text.count("\n", 0, end))


def sections(text: str, version: int) -> Iterator[Section]:
    """Give every group. A body starts with the line break that ends its `first_line`."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    try:
        if not text.lstrip().startswith('"'):
            text = _requoted(text)
        text = "\n" + text.rstrip("\x1a\0")
        starts = list(_GROUP[version].finditer(text))
        line, counted = 0, 0
        for start, end in zip(starts, [*(start.start() for start in starts[1:]), len(text)], strict=False):
            line += text.count("\n", counted, start.end())
            counted = start.end()
            yield _section(start[1], text[counted:end], version, line)
    except csv.Error as error:
        raise RefusedError(f"its headings are not valid AGS ({error})") from None


def count_records(section: Section, version: int) -> int:
    if version == 4:
        return section.body.count('\n"DATA"')
    return section.body.count('\n"') - section.body.count('\n"<CONT>"')
