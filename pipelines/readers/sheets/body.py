"""Finds where the rows under a header end, and cuts them out of the grid."""

import re
from collections.abc import Iterator
from functools import lru_cache

import polars as pl

from pipelines.readers.sheets.cells import STARTS_AS_NUMBER, filled, is_total_or_note, is_value, starts_as_number
from pipelines.readers.sheets.delimited import ALIGNED
from pipelines.readers.sheets.grid import Grid, Row, counting
from pipelines.readers.sheets.header import Header, Vocabulary, header_at
from pipelines.readers.sheets.headings import REPLICATE, TRIAL
from pipelines.readers.sheets.labels import labels_in
from pipelines.readers.sheets.table import Field, Heading, Table, any_filled, constant, records_of
from pipelines.readers.sheets.titles import kind_called, kinds_named

_FIRST_WINDOW = 4096
# A row is looked at singly only if it might open another table; these bound the work on a file full of bad rows.
_ALWAYS_LOOKED_AT, _MOST_WORDS_TRIED, _MOST_LOOKED_AT = 50, 1000, 5000
_LABEL_MARK = r"^[^:=]*[^\d:=][:=]"


class Body:
    """The rows that one header governs."""

    def __init__(self, grid: Grid, header: Header, vocabulary: Vocabulary, repeated: set[str]) -> None:
        self.grid, self.header, self.vocabulary = grid, header, vocabulary
        # The header's and titles' own lines, which a paged report prints again.
        self.repeated = repeated
        self.first = header.written[0] if header.written else 0
        leading = header.headings[self.first]
        self.leads_with_labels = not leading.is_number and not leading.names & {TRIAL, REPLICATE, "sieve"}

    def end(self, start: int) -> int:
        """Give the index of the first row that belongs to something else."""
        low, size = start, _FIRST_WINDOW
        while low < self.grid.height:
            for index in self._suspects(low, size):
                if self._opens_something(index):
                    while index > start and self._goes_with_what_follows(index - 1):
                        index -= 1
                    return index
            low, size = low + size, size * 16
        return self.grid.height

    def holds_readings(self, row: Row) -> bool:
        return any(is_value(cell) for place in self.header.measured if (cell := row[place]) is not None)

    def _suspects(self, low: int, size: int) -> Iterator[int]:
        window, raw = self.grid.cells.slice(low, size), self.grid.raw.slice(low, size)
        first = window.to_series(self.first)
        if self.first or first.has_nulls():
            first = window.select(pl.coalesce(pl.all())).to_series()
        numberless = self._numberless(window)
        if numberless.is_empty() and self.leads_with_labels and not self.grid.may_have_labels:
            return
        suspect = first.str.contains(_LABEL_MARK if self.leads_with_labels else rf"{_LABEL_MARK}|^\pL\D*$")
        if numberless.is_empty() and not suspect.any():
            return
        lines = self.grid.lines.slice(low, size)
        alone = window.select(pl.sum_horizontal(pl.all().is_not_null()) == 1).to_series()
        wordy = ~first.str.contains(r"\d") | alone | (lines.diff() > 1).fill_null(False)
        again = self._are_repeated(raw)
        suspect = suspect.scatter(numberless.filter(wordy.gather(numberless)), True) | again.shift(-1, fill_value=False)
        places = (suspect & ~again).arg_true()
        yield from (low + place for place in places.head(_ALWAYS_LOOKED_AT))
        if len(rest := places.slice(_ALWAYS_LOOKED_AT)):
            words = first.gather(rest)
            tried = words.unique(maintain_order=True).head(_MOST_WORDS_TRIED)
            telling = words.is_in([word for word in tried if _is_telling(word, self.vocabulary)])
            rest = rest.filter(telling | words.str.contains(_LABEL_MARK) | alone.gather(rest))
            yield from (
                low + place for place in rest.filter(raw.gather(rest).is_first_distinct()).head(_MOST_LOOKED_AT)
            )

    def _numberless(self, window: pl.DataFrame) -> pl.Series:
        """Give the places of the rows that have no number under any heading of a measurement."""
        columns = [window.to_series(place) for place in self.header.measured]
        if any(not cells.cast(pl.Float64, strict=False).has_nulls() for cells in columns[:4]):
            return counting(0)
        places = counting(window.height)
        for cells in columns:
            if not places.is_empty():
                places = places.filter(~cells.gather(places).str.contains(STARTS_AS_NUMBER).fill_null(False))
        return places

    def _are_repeated(self, raw: pl.Series) -> pl.Series:
        return raw == next(iter(self.repeated)) if len(self.repeated) == 1 else raw.is_in(self.repeated)

    def _opens_something(self, index: int) -> bool:
        row = self.grid.row(index)
        cells = filled(row)
        if self._is_label_line(row):
            return True
        if len(cells) == 1:
            if is_value(cells[0]) or is_total_or_note(cells[0]) or self.vocabulary.heading(cells[0]).size:
                return False
            if index + 1 < self.grid.height and self.grid.raw[index + 1] in self.repeated and kinds_named(cells[0]):
                return True
            if not self.header.has("sample"):
                return kind_called(cells[0]) is not None or is_caption(cells[0])
            # Alone in the column of samples, one word is a label.
            return kind_called(cells[0]) is not None and " " in cells[0]
        if self.holds_readings(row) and not self.grid.follows_gap(index):
            return False
        other = header_at(self.grid, index, self.vocabulary)
        if other.known >= 2 and other.known * 2 > len(other.written) and other.measured:
            # In a table of words, `sand, no` is a row unless readings stand under it.
            below = self.grid.row(min(index + other.height, self.grid.height - 1))
            return bool(self.header.measured) or any(is_value(below[place] or "?") for place in other.measured)
        return self.grid.follows_gap(index) and self.is_strange_header(row)

    def is_strange_header(self, row: Row) -> bool:
        """Tell the header of a table that is not understood, whose rows must not pass for this one's."""
        cells = filled(row)
        words = {cell for place in self.header.measured if (cell := row[place]) and not is_value(cell)}
        return (
            len(words) >= min(2, max(len(self.header.measured), 1))
            and not any(map(starts_as_number, cells))
            and not is_total_or_note(cells[0])
            and not re.search(r"\d|:", cells[0])
            # Headings are words, all written in one style.
            and len(cells[0]) > 2
            and all(word[0].isupper() == cells[0][0].isupper() for word in words if len(word) > 2)
        )

    def _is_label_line(self, row: Row) -> bool:
        labels = labels_in(row, self.vocabulary)
        if not any(label.heading.meanings and "remarks" not in label.heading.names for label in labels):
            return False
        # Under a column of labels, `Clay,25` is a sample called Clay.
        could_be_a_row = self.leads_with_labels and not re.match(_LABEL_MARK, filled(row)[0])
        if could_be_a_row and len(filled(row)) == 1 and self.header.has("sample"):
            return False
        return not could_be_a_row or bool(labels[0].heading.names & {"sample", "project", "location"})

    def _goes_with_what_follows(self, index: int) -> bool:
        row = self.grid.row(index)
        cells = filled(row)
        if self.grid.raw[index] in self.repeated or self._is_label_line(row):
            return True
        if not self.header.measured or self.holds_readings(row) or is_total_or_note(cells[0]):
            return False
        return len(cells) == 1 or (self.grid.follows_gap(index) and not re.search(r"\d", "".join(cells)))

    def table(self, start: int, end: int, header_index: int | None) -> Table:
        grid = self.grid
        cells = grid.cells.slice(start, end - start)
        fields = [
            Field(heading if heading.text else Heading(f"column {place + 1}"), column)
            for place, (heading, column) in enumerate(zip(self.header.headings, cells, strict=True))
            if heading.text or column.null_count() < cells.height
        ]
        records = records_of(grid.lines.slice(start, end - start), grid.raw.slice(start, end - start))
        table = Table(fields, records, grid.line(min(start if header_index is None else header_index, grid.height - 1)))
        if grid.widths is not None and table.height:
            table = self._with_misaligned_rows_marked(table, cells, grid.widths.slice(start, end - start), end)
        again = self._are_repeated(records["raw"])
        if again.any():
            kept = table.take((~again).arg_true())
            table = Table(kept.fields, kept.records, table.line, skipped=table.height - kept.height)
        return table

    def _with_misaligned_rows_marked(self, table: Table, cells: pl.DataFrame, widths: pl.Series, end: int) -> Table:
        """Reject rows whose cells may have slipped into the wrong columns."""
        expected = self.header.written[-1] + 1 if self.header.written else cells.width
        reasons: list[tuple[pl.Series, str]] = []
        if cells.width > expected:
            beyond = cells.get_columns()[expected:]
            usual = widths.mode().min()
            slipped = any_filled(beyond, table.height)
            # A column of notes with no heading is there on every line, filled or not.
            if self.grid.separator != "," or not beyond[0].str.contains(r"^[\d.]+$").any():
                slipped &= widths > usual
            if self.grid.separator == "," and not self.header.headings[expected - 1].is_number:
                pushed = cells.to_series(expected - 1).str.contains(r"^[\d.]+$").fill_null(False)
                slipped |= pushed & (widths > usual)
            reason = f"the line has more cells than the {expected} headings; a separator inside a value needs quotes"
            reasons.append((slipped, reason))
        if self.grid.separator in (ALIGNED, " "):
            reasons.append((widths < expected, f"the line has fewer values than the {expected} headings"))
        elif self.grid.ends_mid_line and end == self.grid.height and widths[-1] < expected:
            others_are_whole = (widths.head(-1) >= expected).all()
            if others_are_whole and table.height > 1:
                reasons.append((table.records["row"] == table.height - 1, "the file is cut short inside this line"))
        for rows, reason in reasons:
            if rows.any():
                table = table.with_problem(constant(reason, table.height).set(~rows, None))
        return table


def is_caption(cell: str) -> bool:
    """Tell a sample's label standing alone on a line."""
    return len(cell) <= 30 and len(cell.split()) <= 2 and ":" not in cell and not is_total_or_note(cell)


@lru_cache(maxsize=4096)
def _is_telling(word: str, vocabulary: Vocabulary) -> bool:
    return bool(vocabulary.heading(word).meanings)
