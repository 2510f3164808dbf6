"""Prints to a terminal. Text from files stays text: no markup is read and no control character is sent."""

import csv
import io
import json
import re
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from math import isfinite

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_TABLE_ROWS = 200
_WIDEST_CELL = 200


def plain(text: str) -> str:
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def say(text: str = "") -> None:
    print(plain(text))


def complain(text: str) -> None:
    print(plain(text), file=sys.stderr)


def _cell(value: object) -> str:
    text = "NULL" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)
    text = plain(text).replace("\n", "\\n").replace("\t", " ")
    return text if len(text) <= _WIDEST_CELL else f"{text[: _WIDEST_CELL - 1]}…"


def print_table(names: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    shown = rows[:_TABLE_ROWS] if sys.stdout.isatty() else rows
    lines = [[*map(_cell, row)] for row in (names, *shown)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    numeric = [any(isinstance(row[at], int | float | Decimal) for row in shown) for at in range(len(names))]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        cells = (
            cell.rjust(width) if right else cell.ljust(width)
            for cell, width, right in zip(line, widths, numeric, strict=True)
        )
        print("  ".join(cells).rstrip())
    if len(shown) < len(rows):
        print(f"({len(shown)} of {len(rows):,} rows; --format csv gives them all)")


def _for_another_program() -> None:
    """Write UTF-8 to a pipe or a file: the locale's code page may lack a label's letters."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)


def print_csv(names: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    _for_another_program()
    if sys.stdout.isatty():
        rows = ([plain(value) if isinstance(value, str) else value for value in row] for row in rows)
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(names)
    writer.writerows(rows)


def _jsonable(value: object) -> object:
    if isinstance(value, dict):
        return {str(key): _jsonable(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [*map(_jsonable, value)]
    if isinstance(value, float | Decimal):
        return float(value) if isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else str(value)


def print_json(value: object) -> None:
    _for_another_program()
    text = json.dumps(_jsonable(value), ensure_ascii=False, indent=1)
    print(_CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", text))
