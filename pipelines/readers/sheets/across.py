"""Reads a table whose headings run down its side, with a trial or a sample in each column."""

from dataclasses import dataclass, replace

import polars as pl

from pipelines.readers.sheets.cells import filled, is_value
from pipelines.readers.sheets.grid import Grid, Row
from pipelines.readers.sheets.header import Vocabulary, pinned, with_unit, written_unit
from pipelines.readers.sheets.headings import TRIAL
from pipelines.readers.sheets.labels import Label, labels_in
from pipelines.readers.sheets.sizes import held_under
from pipelines.readers.sheets.table import Field, Heading, Table, records_of
from pipelines.readers.sheets.titles import kind_called
from schemas.declarations import IDENTITY
from schemas.kinds import KINDS

_MOST_ROWS = 400
_ONCE_PER_TEST = {
    *(column.name for column in IDENTITY),
    *(name for kind in KINDS.values() for name in kind.constants),
    *KINDS["index"].columns,
    *("max_dry_density_g_cm3", "optimum_water_content_pct"),
} - {"water_content_pct"}


@dataclass(frozen=True)
class _Series:
    heading: Heading
    # By column of the grid.
    values: dict[int, str]

    @property
    def is_readings(self) -> bool:
        numbers = sum(map(is_value, self.values.values()))
        return self.heading.is_known and self.heading.is_measured and numbers >= max(2, len(self.values) / 2)


def _series(row: Row, vocabulary: Vocabulary) -> _Series:
    values = {place: cell for place, cell in enumerate(row) if cell is not None}
    heading = vocabulary.heading(values.pop(min(values)))
    if not heading.is_known and len(values) > 1 and len(heading.text) <= 3:
        # The rows of a printed form are numbered or lettered.
        named = vocabulary.heading(values[min(values)])
        if named.meanings and not is_value(named.text):
            heading = named
            del values[min(values)]
    if values and written_unit(values[min(values)]) and (heading.is_number or not heading.is_known):
        heading = with_unit(heading, values.pop(min(values)), vocabulary)
    return _Series(heading, values)


def table_across(grid: Grid, start: int, vocabulary: Vocabulary, titles: tuple[str, ...]) -> "Across | None":
    """Read the table that starts at this row, if its headings run down the side."""
    top = _top_row(grid.row(start), vocabulary, titles)
    if top is None:
        return None
    run = [top]
    of_sizes = "sample" in top.heading.names and bool(top.heading.group)
    for index in range(start + 1, min(start + _MOST_ROWS, grid.height)):
        series = _series(grid.row(index), vocabulary)
        if of_sizes and series.heading.size:
            series = replace(series, heading=replace(series.heading, group=top.heading.group))
        elif _ends_run(series, run, grid.follows_gap(index), vocabulary):
            break
        run.append(series)
        if len(run) > 8 and not of_sizes and not any(series.heading.is_known for series in run[1:]):
            return None
    readings = [series for series in run if series.is_readings or (of_sizes and series.heading.size)]
    understood = sum(series.heading.is_known or series in readings for series in run)
    if not readings or understood * 2 < len(run):
        return None
    return _turned(grid, start, run, readings, vocabulary)


def _top_row(row: Row, vocabulary: Vocabulary, titles: tuple[str, ...]) -> _Series | None:
    cells = filled(row)
    if len(cells) < 2 or any(cell.endswith(":") for cell in cells[1:]):
        return None
    series = _series(row, vocabulary)
    if (row[0] is None and not series.heading.meanings) or all(map(kind_called, cells)):
        series = _Series(Heading(""), {place: cell for place, cell in enumerate(row) if cell is not None})
    values = list(series.values.values())
    if len(values) < 2:
        return None
    if all(map(kind_called, values)) and not series.heading.names - {"test_no", TRIAL}:
        spanned = pl.Series(row, dtype=pl.String).fill_null(strategy="forward").to_list()
        return _Series(pinned("test", "test_no"), dict(list(enumerate(spanned))[min(series.values) :]))
    if any(vocabulary.heading(value).meanings and not is_value(value) for value in values[:-1]):
        return None
    if series.heading.names & {"sieve", "sieve_mm"} and not any(map(is_value, values)):
        # Sieves down the side, and a sample at the head of each column.
        if any(map(held_under, titles)) or all(any(letter.isdigit() for letter in value) for value in values):
            unit = next((meaning.unit.symbol for meaning in series.heading.meanings if meaning.unit), "")
            return _Series(replace(pinned("sample", "sample"), group=f"{series.heading.text} {unit}"), series.values)
        return None
    if series.heading.is_known:
        return series
    return _Series(pinned(series.heading.text or "trial", TRIAL), series.values) if row[0] is None else None


def _ends_run(series: _Series, run: list[_Series], after_gap: bool, vocabulary: Vocabulary) -> bool:
    if not series.values:
        return _is_new_title(series.heading, after_gap=after_gap)
    if series.heading.is_known and any(series.heading.text == earlier.heading.text for earlier in run):
        return True
    if series.heading.names & {"sample", "project", "location"} and any(earlier.is_readings for earlier in run):
        return len(series.values) == 1 or after_gap
    headings = sum(bool(vocabulary.heading(value).meanings) and not is_value(value) for value in series.values.values())
    return (headings >= 1 and series.heading.is_number) or (after_gap and not series.heading.is_known)


def _is_new_title(heading: Heading, *, after_gap: bool) -> bool:
    """Tell `Plastic limit` below the cup trials from `Water content` as a caption inside a Proctor form."""
    kind = kind_called(heading.text)
    return ":" in heading.text or (
        kind is not None and (after_gap or kind not in ("water_content", "density", "sieve"))
    )


@dataclass(frozen=True)
class Across:
    table: Table
    # The rows that give one value for all the trials.
    labels: list[Label]
    end: int


def _turned(grid: Grid, start: int, run: list[_Series], readings: list[_Series], vocabulary: Vocabulary) -> Across:
    places = sorted({place for series in readings for place in series.values})
    many_samples = any("sample" in series.heading.names and len(series.values) > 1 for series in run)
    fields, labels = [], []
    for index, series in enumerate(run, start):
        is_single = len(series.values) == 1 and not many_samples
        if is_single and (series.heading.names & _ONCE_PER_TEST or not series.heading.is_known):
            labels += labels_in(grid.row(index), vocabulary)
        elif series.values:
            fields.append(Field(series.heading, pl.Series([series.values.get(p) for p in places], dtype=pl.String)))
    line = grid.line(start + run.index(readings[0]))
    raw = ["; ".join(f"{s.heading.text}: {s.values[place]}" for s in run if place in s.values) for place in places]
    records = records_of(pl.Series([line] * len(places)), pl.Series(raw))
    return Across(Table(fields, records, grid.line(start)), labels, start + len(run))
