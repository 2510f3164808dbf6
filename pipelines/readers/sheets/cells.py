"""Tells what sort of thing one cell holds."""

import re

from pipelines.readers.sheets.grid import Row
from schemas.marks import NON_PLASTIC, NOT_KNOWN
from schemas.spellings import NOTE_WORDS, TOTAL_WORDS, WORDS_AFTER_TOTAL

# Each pattern suits both `re` and polars.
STARTS_AS_NUMBER = r"^[-+−#<>~]?\s*[.,]?\d"
# A number with perhaps a unit, as against a date, a time or a code.
QUANTITY = r"^[-+−]?\s*[.,]?\d[\d.,]*(?:\s*[^\d\s:/.,-]\S{0,5})?$"
TOTAL = rf"(?i)^(?:{TOTAL_WORDS})(?:[ .]+(?:{WORDS_AFTER_TOTAL}))*\W*(?:\(\D*\)\W*)?$"
NOTE = rf"(?i)^(?:(?:{NOTE_WORDS})(?:$|[ :.])|[*#]+\s*[^\d\s]|//|```|[-=_*]{{4,}})"
ERROR_VALUE = r"^(?:#[A-ZÀ-Ý¡¿/0]+[!?]?|Err:\d+)$"
MARKS = frozenset((*NOT_KNOWN, *NON_PLASTIC))


def starts_as_number(cell: str) -> bool:
    return re.match(STARTS_AS_NUMBER, cell) is not None


def is_value(cell: str) -> bool:
    """Tell what may stand in a column of numbers: a number, a mark such as `NP`, or a spreadsheet's error."""
    return starts_as_number(cell) or cell.casefold() in MARKS or re.match(ERROR_VALUE, cell) is not None


def is_total_or_note(cell: str) -> bool:
    return bool(re.match(TOTAL, cell) or re.match(NOTE, cell))


def filled(row: Row) -> list[str]:
    return [cell for cell in row if cell is not None]
