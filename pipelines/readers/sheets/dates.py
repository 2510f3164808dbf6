"""Writes a column's dates as YYYY-MM-DD. The work is done once for each distinct date."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

import jdatetime
import polars as pl

from pipelines.readers.sheets.numbers import ascii_cells
from pipelines.readers.sheets.words import folded
from schemas.spellings import JALALI_MONTHS, MONTHS

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
TIME_OF_DAY = r"(?i)(?:[T\s,]+|^)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]\.?m\.?)?\s*(?:Z|UTC|[-+]\d\d:?\d\d)?$"
_MOST_DISTINCT = 50_000
_JALALI_YEARS = range(1300, 1425)
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_THREE_NUMBERS = re.compile(r"(\d{1,4})\s*([-/. ])\s*(\d{1,2})\s*\2\s*(\d{1,4})\.?")
_MONTH_STARTS = [(folded(name)[0], month) for month, names in enumerate(MONTHS, 1) for name in names.split()]
_JALALI_MONTHS = {folded(name)[0]: month for month, name in enumerate(JALALI_MONTHS.split(), 1)}
_WEEKDAY = re.compile(r"(?i)^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+")


@dataclass(frozen=True)
class Dates:
    cells: pl.Series
    # Where the order of day and month is not settled: the dates as written, which are null in `cells`.
    undecided: pl.Series | None = None


def canonical_dates(cells: pl.Series, layout_order: str | None, likely_order: Callable[[], str | None]) -> Dates:
    """Read the dates by the layout's order, else the one that the column shows, else the likely one."""
    if cells.str.contains(r"^(?:19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}$").all():
        return Dates(cells)
    days = ascii_cells(cells).str.replace(TIME_OF_DAY, "")
    readings = _readings_by_text(days)
    shown = _orders_shown(readings)
    order = layout_order or (shown.pop() if len(shown) == 1 else None if shown else likely_order())
    chosen, undecided = {}, []
    for text, (day_first, month_first) in readings.items():
        if day_first and month_first and day_first != month_first and order is None:
            undecided.append(text)
        elif found := (month_first or day_first) if order == MONTH_FIRST else (day_first or month_first):
            chosen[text] = found.isoformat()
    read = days.replace_strict(chosen, default=None, return_dtype=pl.String).fill_null(cells) if chosen else cells
    if not undecided:
        return Dates(read)
    doubt = days.is_in(undecided).fill_null(False)
    return Dates(read.set(doubt, None), days.set(~doubt, None))


def order_shown(cells: pl.Series, name_of_file: str = "") -> str | None:
    """Give the order that a column shows by a day above 12, or by agreeing with a date in the file's name."""
    readings = _readings_by_text(ascii_cells(cells.head(_MOST_DISTINCT)).str.replace(TIME_OF_DAY, ""))
    shown = _orders_shown(readings)
    if not shown:
        digits = re.sub(r"(?<=\d)[-_.](?=\d)", "", name_of_file)
        for pair in readings.values():
            if pair[0] != pair[1]:
                shown |= {o for o, day in zip((DAY_FIRST, MONTH_FIRST), pair, strict=True) if f"{day:%Y%m%d}" in digits}
    return shown.pop() if len(shown) == 1 else None


_Readings = tuple[date | None, date | None]


def _readings_by_text(days: pl.Series) -> dict[str, _Readings]:
    distinct = days.filter(days.str.contains(r"\d\d") & (days.str.len_bytes() < 60)).unique(maintain_order=True)
    return {text: _readings(text) for text in distinct.head(_MOST_DISTINCT)}


def _orders_shown(readings: dict[str, _Readings]) -> set[str]:
    return {DAY_FIRST if first else MONTH_FIRST for first, second in readings.values() if bool(first) != bool(second)}


@lru_cache(maxsize=8192)
def _readings(text: str) -> _Readings:
    """Read a date day first and month first. One that can only be read in one way is given twice."""
    text = _WEEKDAY.sub("", text)
    if re.fullmatch(r"[2-7]\d{4}(?:[.,]\d+)?", text):
        day: date | None = _SPREADSHEET_EPOCH + timedelta(int(text[:5]))
    elif re.fullmatch(r"\d{8}", text):
        day = _date(text[:4], int(text[4:6]), int(text[6:]))
    elif numbers := _THREE_NUMBERS.fullmatch(text):
        first, mark, second, third = numbers.groups()
        if len(first) == 4:
            day = _date(first, int(second), int(third))
        else:
            day = _date(third, int(second), int(first))
            # Neither dotted dates nor Jalali ones are written month first.
            if mark != "." and not (len(third) == 4 and int(third) in _JALALI_YEARS):
                return day, _date(third, int(first), int(second))
    else:
        day = _with_month_name(text)
    return day, day


def _with_month_name(text: str) -> date | None:
    words = folded(re.sub(r"(?i)(?<=\d)(?:st|nd|rd|th|er)\b|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)", " ", text))
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    months = {month for word in words for start, month in _MONTH_STARTS if word.startswith(start)}
    months = {_JALALI_MONTHS[word] for word in words if word in _JALALI_MONTHS} or months
    if len(numbers) != 2 or len(months) != 1:
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _date(year, months.pop(), int(day))


def _date(year: str, month: int, day: int) -> date | None:
    number = int(year)
    try:
        if len(year) == 2:
            return date(number + (2000 if number < 70 else 1900), month, day)
        if number in _JALALI_YEARS:
            gregorian: date = jdatetime.date(number, month, day).togregorian()
            return gregorian
        return date(number, month, day) if 1900 <= number < 2200 else None
    except (ValueError, OverflowError):
        return None
