"""Narrows what a heading may mean by the cells under it and the titles above it."""

import re
from dataclasses import replace

from pipelines.readers.sheets.additions import supplied
from pipelines.readers.sheets.cells import MARKS
from pipelines.readers.sheets.header import pinned
from pipelines.readers.sheets.headings import EXACT, LOOSE, PINNED, TRIAL, Meaning, takes_unit
from pipelines.readers.sheets.table import Field, Heading, Table
from pipelines.readers.sheets.titles import kind_called, stated_unit
from pipelines.readers.sheets.words import words_of
from pipelines.readers.sheets.working import COLUMNS
from schemas.units import Unit

# The meaning of a column that names each row's kind.
KIND_OF_ROW = "kind of row"
_TEST_HEADINGS = [words_of(text) for text in ("test", "test type", "type", "test name", "limit", "limit type")]
_ELAPSED = {"elapsed_min", "elapsed_s"}
_CLOCK_TIME = r"\d:\d\d"
_STOPWATCH = r"(?i)[(\[]m(?:m|in)?:s"


def weighed(table: Table) -> Table:
    units = [unit for title in table.titles if (unit := stated_unit(title))]
    fields = [Field(_weighed(field, units), field.cells) for field in table.fields]
    if any("specific_gravity" in f.heading.names and "assumed" in words_of(f.heading.text) for f in fields):
        fields.append(supplied("specific_gravity_assumed", "yes", table.height))
    return table.with_fields(fields)


def _weighed(field: Field, stated: list[Unit]) -> Heading:
    heading = field.heading
    if words_of(heading.text) in _TEST_HEADINGS and _names_kinds(field):
        return replace(pinned(heading.text, KIND_OF_ROW), is_label=heading.is_label)
    if "end_time" in heading.names and heading.rank("end_time") != PINNED:
        # `Time` is a time of day if it is written like one, and otherwise the time elapsed.
        is_clock = field.cells.str.contains(_CLOCK_TIME).any() and not re.search(_STOPWATCH, heading.text)
        heading = _without(heading, _ELAPSED if is_clock else {"end_time"})
    if heading.is_label:
        heading = _without(heading, {"reading", "end_time"} if heading.rank("reading") == LOOSE else {"end_time"})
        if TRIAL in heading.names and heading.rank("test_no") > LOOSE and "trial" in words_of(heading.text):
            heading = replace(heading, meanings=(Meaning("test_no", None, LOOSE),))
    elif "hydrometer_type" in heading.names and "reading" in heading.names:
        heading = _without(heading, {"reading" if field.cells.str.contains("15[12]").all() else "hydrometer_type"})
    if _is_text_under_a_plain_word(field, heading):
        heading = replace(heading, meanings=())
    for unit in stated:
        heading = replace(heading, meanings=tuple(_in_stated(meaning, unit) for meaning in heading.meanings))
    return heading


def _names_kinds(field: Field) -> bool:
    values = field.cells.drop_nulls().unique(maintain_order=True).head(20).to_list()
    return bool(values) and sum(kind_called(value) is not None for value in values) * 2 >= len(values)


def _is_text_under_a_plain_word(field: Field, heading: Heading) -> bool:
    """Tell `Moisture: damp` and `Sand: fine` from a water content and a fraction."""
    if not heading.meanings or field.is_blank or len(words_of(heading.text)) > 1:
        return False
    if any(
        m.unit or m.rank <= EXACT or m.name not in COLUMNS or COLUMNS[m.name].unit is None for m in heading.meanings
    ):
        return False
    some = field.cells.drop_nulls().head(50)
    return bool(some.str.contains(r"^\pL[\pL ]+$").all() and not some.str.to_lowercase().is_in(MARKS).any())


def _without(heading: Heading, names: set[str]) -> Heading:
    return replace(heading, meanings=tuple(meaning for meaning in heading.meanings if meaning.name not in names))


def _in_stated(meaning: Meaning, unit: Unit) -> Meaning:
    applies = meaning.unit is None and meaning.name in COLUMNS and COLUMNS[meaning.name].unit is not None
    return replace(meaning, unit=unit) if applies and takes_unit(meaning.name, unit) else meaning
