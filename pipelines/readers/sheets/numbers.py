"""Writes a column's numbers with ASCII digits, a decimal point and no thousands marks."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from pipelines.readers.sheets.words import FOREIGN_DIGITS
from schemas.declarations import Column
from schemas.units import Unit, conversion

_SIGNS = dict(zip(FOREIGN_DIGITS, "0123456789" * 3, strict=True)) | {
    **{"−": "-", "．": ".", "，": ",", "،": ",", "٪": "%", "％": "%", "’": "'", "٬": "'"},
    **dict.fromkeys("\u00a0\u202f\u2009", " "),
    **dict.fromkeys("\u200e\u200f", ""),
}
ARABIC_SCRIPT = "[\u0600-\u06ff]"
_BEFORE, _AFTER = r"^([-+#<>~]?\s*)", r"((?:[eE][-+]?\d+)?(?:\s*[^\d\s.,'/:].*)?)$"
_NEEDS_WORK = r"[^\x00-\x7f]|\d[ '/]\d|,\d|^'"
# A mark before exactly three digits may be either mark, unless what is before it could not be thousands.
_EITHER = _BEFORE + r"[1-9]\d{0,2}MARK\d{3}(?:\s*[^\d\s.,'/:eE].*)?$"
_GROUPED = _BEFORE + r"[1-9]\d{0,2}(?:OTHER\d{3})+(?:MARK\d+|OTHER\d{3})" + _AFTER
_DECIMAL = _BEFORE + r"\d*MARK\d+" + _AFTER
_PLAINLY_DECIMAL = r"^-?[0-9]+(?:[.,](?:[0-9]{1,2}|[0-9]{4,}))?$"
_CUBIC_FEET = r"\s*(?:ft3|ft³|cu\.? ?ft\.?|cf)$"
_FRACTION = rf"^(?:(?<whole>\d+)[ -])?(?<above>\d+)/(?<below>[1-9][\d.]*)(?:$|(?<unit>{_CUBIC_FEET}))"
_OTHER = {".": ",", ",": "."}


def _matches(cells: pl.Series, pattern: str, mark: str) -> pl.Series:
    pattern = pattern.replace("MARK", f"[{mark}]").replace("OTHER", f"[{_OTHER[mark]}]")
    return cells.str.contains(pattern).fill_null(False)


def _all_numbers(cells: pl.Series) -> bool:
    return cells.cast(pl.Float64, strict=False).null_count() == cells.null_count()


def ascii_cells(cells: pl.Series) -> pl.Series:
    return cells.str.replace_many(_SIGNS)


def _marks_shown(cells: pl.Series) -> set[str]:
    """Give the decimal marks that some cell uses beyond doubt."""
    return {
        mark
        for mark in _OTHER
        if (_matches(cells, _DECIMAL, mark) & ~_matches(cells, _EITHER, mark)).any()
        or _matches(cells, _GROUPED, mark).any()
    }


@dataclass
class Habits:
    """What the rest of a table, its file and the settings say about how numbers are written."""

    columns: Sequence[pl.Series]
    separator: str | None
    layout_mark: str | None
    lab_mark: str | None
    in_arabic_script: bool

    @cached_property
    def dots_may_group(self) -> bool:
        # In a workbook a number with a point is a stored number, not typed text.
        if self.separator is None:
            return False
        if self.layout_mark or self.lab_mark == ",":
            return (self.layout_mark or self.lab_mark) == ","
        untidy = (cells for cells in self.columns if not _all_numbers(cells))
        return self.separator == ";" or any(cells.str.contains(",", literal=True).any() for cells in untidy)

    @cached_property
    def mark(self) -> str | None:
        shown = {mark for cells in self.columns for mark in _marks_shown(ascii_cells(cells.head(20_000)))}
        return shown.pop() if len(shown) == 1 else None


def canonical_numbers(
    cells: pl.Series, heading: str, column: Column, unit: Unit | None, habits: Habits
) -> tuple[pl.Series, pl.Series | None]:
    """Give the cells, and a reason for each that could be read in two ways."""
    if not habits.dots_may_group and (_all_numbers(cells) or not cells.str.contains(_NEEDS_WORK).any()):
        return cells, None
    # One plain mark, and no cell in doubt: most columns of a file with decimal commas.
    if cells.str.contains(_PLAINLY_DECIMAL).all():
        return cells.str.replace(",", ".", literal=True), None
    distinct = cells.drop_nulls().unique()
    plain = _plain(distinct, unit, habits)
    values, doubts = plain, pl.Series([False]).new_from_index(0, len(plain))
    for mark in _OTHER:
        either = _matches(plain, _EITHER, mark) & ~distinct.str.contains("٫")
        decimal_mark = _decide(plain, either, mark, column, unit, habits) if either.any() else mark
        if decimal_mark is None:
            doubts |= either
        if decimal_mark == _OTHER[mark]:
            values = plain.str.replace(mark, "", literal=True).zip_with(either, values)
        sure = _matches(plain, _DECIMAL, mark) & (~either | (decimal_mark == mark))
        values = plain.str.replace(mark, ".", literal=True).zip_with(sure, values)
        ungrouped = plain.str.replace_all(_OTHER[mark], "", literal=True).str.replace(mark, ".", literal=True)
        values = ungrouped.zip_with(_matches(plain, _GROUPED, mark), values)
    values = values.zip_with(values.str.contains(r"\d"), distinct)
    changed = values != distinct
    canonical = cells.replace(distinct.filter(changed), values.filter(changed)) if changed.any() else cells
    if not doubts.any():
        return canonical, None
    reason = (
        pl.lit(f"{heading} is ")
        + pl.lit(cells)
        + ', which could hold a decimal mark or a thousands mark; set decimal_mark = "," or "." '
        + "under [reading] or in a layout in soilcore.toml"
    )
    return canonical, pl.select(pl.when(cells.is_in(distinct.filter(doubts).implode())).then(reason)).to_series()


def _plain(cells: pl.Series, unit: Unit | None, habits: Habits) -> pl.Series:
    """Undo what can be read in one way only."""
    plain = ascii_cells(cells).str.replace("٫", ".", literal=True).str.strip_prefix("'")
    spaced = plain.str.contains(_BEFORE + r"\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?" + _AFTER)
    if spaced.any():
        joined = plain.str.replace_all(r"[ '](\d{3})", "$1")
        # The thousands are marked, so any other mark is decimal.
        plain = joined.str.replace(r"(\d),(\d)", "$1.$2").zip_with(spaced, plain)
    if not plain.str.contains("/", literal=True).any():
        return plain
    if (unit and unit.symbol in ("ft³", "in")) or plain.str.contains(_CUBIC_FEET).any():
        parts = plain.str.extract_groups(_FRACTION).struct.unnest()
        whole, above, below = (column.cast(pl.Float64, strict=False) for column in parts.drop("unit"))
        return ((whole.fill_null(0) + above / below).cast(pl.String) + parts["unit"].fill_null("")).fill_null(plain)
    persian = cells.str.contains(ARABIC_SCRIPT) | habits.in_arabic_script
    # A trailing zero keeps three decimals from passing for thousands.
    decimal = plain.str.replace(r"^(-?\d+)/(\d{3})$", "$1/${2}0").str.replace(
        _BEFORE + r"(\d+)/(\d+)" + _AFTER, "$1$2.$3$4"
    )
    return decimal.zip_with(persian, plain)


def _decide(
    cells: pl.Series, either: pl.Series, mark: str, column: Column, unit: Unit | None, habits: Habits
) -> str | None:
    """Give the decimal mark of a column in which `1.234` or `1,234` stands; None if nothing settles it."""
    other = _OTHER[mark]
    shown = _marks_shown(cells)
    if mark in shown and (mark == "." or other not in shown):
        return mark
    if mark == "." and not habits.dots_may_group:
        return mark
    if habits.layout_mark:
        return habits.layout_mark
    small = _leading_number(cells.filter(either))
    fits_small, fits_large = (_in_range(numbers, column, unit) for numbers in (small, small * 1000))
    if fits_small != fits_large:
        return mark if fits_small else other
    if mark in shown:
        return None
    if _matches(cells, _GROUPED, other).any():
        return other
    neighbours = _leading_number(cells.filter(~either)).drop_nulls()
    neighbours = neighbours.filter(neighbours > 0)
    decimal_mark = other if other in shown else habits.mark
    if decimal_mark == other and habits.lab_mark != other and len(neighbours):
        # One slip of the finger among small numbers is not a number a thousand times their size.
        return None if (small * 5 > neighbours.max()).all() else other
    if decimal_mark or habits.lab_mark:
        return decimal_mark or habits.lab_mark
    among_hundreds = len(neighbours) and (neighbours >= 100).mean() >= 0.5  # type: ignore[operator]
    if among_hundreds and not _matches(cells, _EITHER, other).any():
        return other if mark == "," else None
    return mark if mark == "." or habits.separator == ";" else None


def _leading_number(cells: pl.Series) -> pl.Series:
    return cells.str.extract(r"^[-+#<>~]?\s*(\d+(?:[.,]\d+)?)").str.replace(",", ".").cast(pl.Float64, strict=False)


def _in_range(numbers: pl.Series, column: Column, unit: Unit | None) -> bool:
    factor, offset = (conversion(unit.symbol, column.unit) if unit and column.unit else None) or (1, 0)
    low, high = column.usual or (column.at_least, column.at_most)
    inside = (numbers * factor + offset).is_between(low or 0, float("inf") if high is None else high)
    return inside.sum() * 2 > len(numbers)
