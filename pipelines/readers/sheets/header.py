"""Reads a header: one or two rows of headings, and perhaps a row of units."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from pipelines.readers.layouts import Layout
from pipelines.readers.sheets.cells import MARKS, filled, is_value, starts_as_number
from pipelines.readers.sheets.grid import Grid, Row
from pipelines.readers.sheets.headings import (
    IGNORED,
    PINNED,
    Meaning,
    declared_meanings,
    in_unit,
    meanings_of,
    unit_splits,
)
from pipelines.readers.sheets.sizes import Size, held_under, size_of
from pipelines.readers.sheets.table import Heading
from pipelines.readers.sheets.titles import kind_called
from pipelines.readers.sheets.words import as_key
from pipelines.readers.sheets.working import COLUMNS
from schemas.units import Unit, unit_spelled

# Columns that a sheet may give once for each trial, side by side.
_REPEATABLE = {
    *("water_content_pct", "wet_and_tare_g", "dry_and_tare_g", "tare_g", "tin", "blows", "penetration_mm"),
    *("soil_g", "mold_and_soil_g", "dry_density_g_cm3", "wet_density_g_cm3"),
}
_NUMBERED = re.compile(r"(?i)(?:(?:trial|essai|ensayo|point|det\.?|test|no\.?|#)[ _]*)?(?<![\d.])([1-9]\d?)(?![\d.])")
_SCOPED = re.compile(r"(?i)^(LL|PL|LP)[ _:-]+(.+)|^(.+?)[ _]+\(?(LL|PL|LP)\)?$")


@dataclass(frozen=True)
class Vocabulary:
    """The built-in wordings, with a layout's own on top."""

    pinned: tuple[tuple[str, str], ...] = ()

    @staticmethod
    def of(layout: Layout) -> "Vocabulary":
        named = {**layout.columns, **dict.fromkeys(layout.ignore, IGNORED)}
        return Vocabulary(tuple((as_key(text), name) for text, name in named.items()))

    def heading(self, text: str) -> Heading:
        return _heading(text, self.pinned)


def pinned(text: str, name: str) -> Heading:
    """Make a heading that means this column, whatever it says."""
    meanings = declared_meanings(name) or (Meaning(name),)
    return Heading(text, tuple(replace(meaning, rank=PINNED) for meaning in meanings))


@lru_cache(maxsize=16384)
def _heading(text: str, own: tuple[tuple[str, str], ...]) -> Heading:
    if own and (name := dict(own).get(as_key(text))):
        return pinned(text, name)
    if meanings := meanings_of(text):
        return Heading(text, meanings, size_of(text) if text.casefold() == "pan" else None)
    if size := size_of(text):
        return Heading(text, size=size)
    if len(text) > 80:
        return Heading(text)
    if scoped := _SCOPED.match(text):
        inner = _heading(scoped[2] or scoped[3], own)
        if inner.names & _REPEATABLE:
            return replace(inner, text=text, scope=kind_called(scoped[1] or scoped[4]))
    for number in _NUMBERED.finditer(text):
        rest = f"{text[: number.start()]} {text[number.end() :]}".strip(" _-")
        # `W1` and `W2` are a form's symbols for masses, not two water contents.
        if len(re.sub(r"\(.*|\W", "", rest)) > 1 or "%" in rest:
            meanings = meanings_of(" ".join(rest.replace("_", " ").split()))
            if repeatable := tuple(meaning for meaning in meanings if meaning.name in _REPEATABLE):
                return Heading(text, repeatable, repeat=int(number[1]))
    return Heading(text)


@dataclass(frozen=True)
class Header:
    # One for each column of the grid; blank where nothing heads it.
    headings: tuple[Heading, ...]
    height: int = 1

    @cached_property
    def known(self) -> int:
        return sum(heading.is_known and heading.text.casefold() not in MARKS for heading in self.headings)

    @cached_property
    def written(self) -> list[int]:
        return [place for place, heading in enumerate(self.headings) if heading.text]

    @cached_property
    def measured(self) -> list[int]:
        return [place for place, heading in enumerate(self.headings) if heading.is_measured]

    def has(self, name: str) -> bool:
        return any(name in heading.names for heading in self.headings)


def header_at(grid: Grid, index: int, vocabulary: Vocabulary) -> Header:
    """Read the row at this index as a header, with the rows under it that belong to it."""
    upper = grid.row(index)
    header = _one_row(upper, vocabulary)
    if index + 1 < grid.height and unit_row(grid.row(index + 1), header) is None:
        header = _two_rows(header, upper, grid.row(index + 1), vocabulary) or header
    if index + header.height < grid.height and (units := unit_row(grid.row(index + header.height), header)):
        headings = (with_unit(*pair, vocabulary) for pair in zip(header.headings, units, strict=True))
        header = Header(tuple(headings), header.height + 1)
    return header


@lru_cache(maxsize=1024)
def _one_row(row: Row, vocabulary: Vocabulary) -> Header:
    return Header(tuple(vocabulary.heading(cell or "") for cell in row))


def written_unit(cell: str) -> Unit | None:
    return unit_spelled(cell.strip("()[] ").removeprefix("in ").removeprefix("en ")) if len(cell) < 30 else None


def unit_row(row: Row, header: Header) -> Row | None:
    """Give the row if it holds the units of the columns above."""
    cells = [row[place] for place in header.written if header.headings[place].is_number]
    # With no column of numbers, `S` under `Sample` is a label and not seconds.
    cells = cells or [cell for cell, heading in zip(row, header.headings, strict=True) if not heading.is_known]
    stated = [cell for cell in cells if cell is not None and cell.casefold() not in MARKS]
    if any(starts_as_number(cell) for cell in filled(row)):
        return None
    if not stated:
        return row if set(filled(row)) == {"-"} else None
    units = sum(written_unit(cell) is not None or (cell[0], cell[-1]) in (("(", ")"), ("[", "]")) for cell in stated)
    return row if units * 2 >= len(stated) else None


def with_unit(heading: Heading, cell: str | None, vocabulary: Vocabulary) -> Heading:
    """Join a heading and the unit written apart from it."""
    if cell is None or not heading.text:
        return heading
    unit = written_unit(cell)
    if heading.size and unit:
        if unit.quantity == "length" and heading.size.bare:
            return replace(heading, size=replace(heading.size, mm=heading.size.bare * unit.factor, bare=None))
        return replace(heading, size=replace(heading.size, unit=unit))
    text = f"{heading.text} ({cell.strip('()[] ')})"
    if unit is None:
        # A unit that is not known must not pass for the declared one.
        needs_unit = heading.is_number and all(meaning.unit is None for meaning in heading.meanings)
        unitless = not any(name.endswith(("_g", "_mm", "_m", "_cm", "_cm3", "_s", "_min")) for name in heading.names)
        return Heading(text) if needs_unit and not unitless and cell.strip("()[] ").casefold() not in MARKS else heading
    if any(meaning.rank == PINNED for meaning in heading.meanings):
        return heading
    if stated := {meaning.unit for meaning in heading.meanings if meaning.unit}:
        contradicted = unit not in stated and any(other.quantity == unit.quantity for other in stated)
        return Heading(text) if contradicted else heading
    if heading.repeat is None and heading.scope is None and (joined := vocabulary.heading(text)).meanings:
        return replace(joined, text=heading.text, group=heading.group)
    if converted := in_unit(heading.meanings, unit):
        return replace(heading, meanings=converted)
    return Heading(text) if any("_" in name and name != "specific_gravity" for name in heading.names) else heading


def _two_rows(single: Header, upper: Row, lower: Row, vocabulary: Vocabulary) -> Header | None:
    """Join a row of group headings with the row under it, if that makes more sense of the columns."""
    if len(filled(upper)) == 1 and upper[0] is not None and lower[0] is not None:
        return None
    if len(upper) > 1 and all(cell in COLUMNS for cell in upper):
        # Declared names are whole, even over words that could be headings, such as a sample `K` of `Clay`.
        return None
    if any(cell is not None and is_value(cell) for cell in lower):
        # Sizes or trial numbers may stand under a heading that spans them; readings may not.
        first_known = next((place for place in single.written if single.headings[place].is_known), None)
        spans = any(above is None and below is not None for above, below in zip(upper, lower, strict=True))
        heads_samples = first_known is not None and not single.headings[first_known].is_measured
        repeated = len(set(filled(upper))) < len(filled(upper))
        if heads_samples and first_known is not None and lower[first_known] is not None:
            if not vocabulary.heading(lower[first_known] or "").is_known:
                return None
        elif not (spans or repeated):
            return None
    headings, group = [], ""
    for above, below, alone in zip(upper, lower, single.headings, strict=True):
        group = above or group
        headings.append(_under(group, below, vocabulary) if below else alone)
    joined = Header(tuple(headings), 2)
    lower_known = _one_row(lower, vocabulary).known
    return joined if joined.known > single.known or (joined.known == single.known and lower_known >= 2) else None


def _under(group: str, text: str, vocabulary: Vocabulary) -> Heading:
    alone = vocabulary.heading(text)
    if not group or group == text or any(meaning.rank == PINNED for meaning in alone.meanings):
        return alone
    joined = vocabulary.heading(f"{group} {text}")
    group_unit = next((unit for _, unit in unit_splits(group[:200])), None)
    if alone.size and not joined.repeat:
        holds = alone.size.holds or held_under(group)
        unit = alone.size.unit or (group_unit if group_unit and group_unit.quantity != "length" else None)
        return replace(alone, group=group, size=Size(alone.size.mm, alone.size.bare, holds, unit))
    scope = kind_called(group)
    if joined.repeat or (
        joined.meanings and not (alone.meanings and (scope or alone.names & joined.names) and not group_unit)
    ):
        return replace(joined, group=group)
    if group_unit and not any(meaning.unit for meaning in alone.meanings):
        alone = replace(alone, meanings=in_unit(alone.meanings, group_unit) or alone.meanings)
    return replace(alone, group=group, scope=alone.scope or scope)
