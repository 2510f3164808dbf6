"""How one table writes its numbers and dates."""

import re
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from pipelines.readers.layouts import Layout, ReadingSettings
from pipelines.readers.sheets.dates import DAY_FIRST, order_shown
from pipelines.readers.sheets.numbers import ARABIC_SCRIPT, Habits
from pipelines.readers.sheets.table import Table
from pipelines.readers.sheets.words import folded

_DATES = {"tested_on", "received_on", "start_date", "end_date"}
# Where French, Spanish, Arabic or Persian is written, the day comes first.
_DAY_FIRST_WORDS = set(folded("échantillon essai masse profondeur teneur muestra fecha peso masa humedad ensayo"))


@dataclass
class Conventions:
    table: Table
    path: str
    separator: str | None
    layout: Layout
    reading: ReadingSettings

    @cached_property
    def _headings(self) -> str:
        return " ".join(field.heading.text for field in self.table.fields)

    @cached_property
    def numbers(self) -> Habits:
        columns: list[pl.Series] = [field.cells for field in self.table.fields if field.heading.is_number]
        in_arabic_script = re.search(ARABIC_SCRIPT, self._headings) is not None
        return Habits(columns, self.separator, self.layout.decimal_mark, self.reading.decimal_mark, in_arabic_script)

    def likely_date_order(self) -> str | None:
        dated = [field for field in self.table.fields if field.heading.names & _DATES]
        shown = {order_shown(field.cells, self.path) or _order_in(field.heading.text) for field in dated} - {None}
        if len(shown) == 1:
            return shown.pop()
        if self.reading.date_order or shown:
            return self.reading.date_order
        is_foreign = self.numbers.in_arabic_script or _DAY_FIRST_WORDS & set(folded(self._headings))
        return DAY_FIRST if is_foreign else None


def _order_in(heading: str) -> str | None:
    form = re.search(r"(?i)\b(dd|jj|mm)[-/.](mm|dd)\b", heading)
    return None if form is None else "month-first" if form[1].casefold() == "mm" else DAY_FIRST
