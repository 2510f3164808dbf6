"""Walks down a sheet and finds its tables. Only header lines are visited one by one; bodies are leapt over."""

from dataclasses import replace

from pipelines.readers import limits
from pipelines.readers.contract import RefusedError
from pipelines.readers.layouts import Layout
from pipelines.readers.sheets.across import table_across
from pipelines.readers.sheets.body import Body
from pipelines.readers.sheets.cells import filled, is_total_or_note, is_value, starts_as_number
from pipelines.readers.sheets.forms import Form, Line, split_between, tables_of
from pipelines.readers.sheets.grid import Grid
from pipelines.readers.sheets.header import Header, Vocabulary, header_at
from pipelines.readers.sheets.labels import Label, labels_in, unknown_label_in
from pipelines.readers.sheets.table import Table

_MOST_LINES_WITHOUT_A_TABLE = 500
_LINES_SEARCHED_FOR_ANY_HEADER = 50


def find_tables(grid: Grid, layout: Layout) -> list[Table]:
    """Give the tables of a sheet. If none is understood, give the likeliest, so that a message can describe it."""
    survey = _Survey(grid, layout)
    survey.walk()
    if not survey.forms and (likeliest := _likeliest_header(grid, survey.vocabulary)) is not None:
        survey = _Survey(grid, layout.model_copy(update={"header_line": grid.line(likeliest)}))
        survey.walk()
    return tables_of(survey.forms)


def _likeliest_header(grid: Grid, vocabulary: Vocabulary) -> int | None:
    def promise(index: int) -> tuple[int, int]:
        words = [cell for cell in filled(grid.row(index)) if not is_value(cell)]
        return len(words), sum(vocabulary.heading(word).is_known for word in words)

    return max(range(min(grid.height, _LINES_SEARCHED_FOR_ANY_HEADER)), key=promise, default=None)


class _Survey:
    def __init__(self, grid: Grid, layout: Layout) -> None:
        self.grid, self.layout, self.vocabulary = grid, layout, Vocabulary.of(layout)
        self.forms: list[Form] = []
        self.pending: list[Line] = []
        self.body: Body | None = None
        self.tables = 0

    def walk(self) -> None:
        index = self._start()
        while index < self.grid.height and len(self.pending) <= _MOST_LINES_WITHOUT_A_TABLE:
            index = self._step(index)
        if index < self.grid.height and self.forms:
            self.pending, rest = [], self.pending[0].number
            self._open(Header(tuple(self.vocabulary.heading("") for _ in self.grid.row(0))), None, self._index(rest))
        elif self._is_record(self.pending) and (not self.forms or any("sample" in x.names for x in self.pending)):
            self._add(Form(None, []))
        elif self.forms:
            self.forms[-1].below += self.pending

    def _index(self, line: int) -> int:
        return int(self.grid.lines.search_sorted(line))

    def _start(self) -> int:
        """Go straight to the header where a layout says where it is, or what it would be."""
        if self.layout.header_line is None and not self.layout.header:
            return 0
        index = self._index(self.layout.header_line or 1)
        if index >= self.grid.height:
            return index
        self.pending = [self._line(above, None) for above in range(min(index, _MOST_LINES_WITHOUT_A_TABLE))]
        if not self.layout.header:
            header = header_at(self.grid, index, self.vocabulary)
            return self._open(header, index, index + header.height)
        texts = (*self.layout.header, *[""] * self.grid.cells.width)[: self.grid.cells.width]
        header = Header(tuple(map(self.vocabulary.heading, texts)))
        has_own = self.layout.header_line is not None
        return self._open(header, index if has_own else None, index + has_own)

    def _step(self, index: int) -> int:
        row = self.grid.row(index)
        header = header_at(self.grid, index, self.vocabulary)
        if self._names_sample_by_a_known_word(index):
            self._note(
                self._line(index, [Label(replace(self.vocabulary.heading(row[0] or ""), is_label=True), row[1])])
            )
            return index + 1
        all_known = header.height == 1 and header.known == len(header.written) >= 2
        if all_known and header.has("sample") and ":" not in self.grid.raw[index]:
            return self._open(header, index, index + 1)
        labels = labels_in(row, self.vocabulary)
        titles = tuple(line.title for line in self.pending if line.title)
        if not labels and (across := table_across(self.grid, index, self.vocabulary, titles)):
            self.body = None
            self._add(Form(across.table, [], inside=across.labels))
            return across.end
        if self._is_header(header, index, labels) and not self._stands_over_trials(header, index, titles):
            return self._open(header, index, index + header.height)
        if self.body and not labels:
            if self.body.holds_readings(row) and not is_total_or_note(filled(row)[0]):
                return self._rows(self.body, None, index, continues=True)
            if len(filled(row)) > 1 and self.body.is_strange_header(row) and not self._header_follows(index):
                return self._open(header, index, index + header.height)
        if not (self.body or labels) and self._heads_numbers(header, index):
            return self._open(header, index, index + header.height)
        self._note(self._line(index, labels))
        return index + 1

    def _names_sample_by_a_known_word(self, index: int) -> bool:
        """Tell `Sample, Sand` at the top of a form from a header, by the headings that run down under it."""
        row = self.grid.row(index)
        if len(filled(row)) != 2 or None in row[:2] or "sample" not in self.vocabulary.heading(row[0] or "").names:
            return False
        below = [self.grid.row(later)[0] or "" for later in range(index + 1, min(index + 4, self.grid.height))]
        phrases = [text for text in below if " " in text and self.vocabulary.heading(text).is_measured]
        return bool(self.vocabulary.heading(row[1] or "").meanings) and len(phrases) >= 2

    def _stands_over_trials(self, header: Header, index: int, titles: tuple[str, ...]) -> bool:
        """Tell a caption or a label above a table of trials across, whose top row leaves its first cell blank."""
        if index + 1 >= self.grid.height or self.grid.row(index + 1)[0] is not None:
            return False
        is_doubtful = header.height > 1 or not header.measured
        return is_doubtful and table_across(self.grid, index + 1, self.vocabulary, titles) is not None

    def _heads_numbers(self, header: Header, index: int) -> bool:
        """Tell a table that is barely understood under a form's labels, whose rows must not vanish as notes."""
        start = index + header.height
        below = [filled(self.grid.row(later)) for later in range(start, min(start + 3, self.grid.height))]
        return (
            len(below) == 3
            and any(line.labels for line in self.pending)
            and len(header.written) >= 2
            and not any(map(starts_as_number, filled(self.grid.row(index))))
            and all(len(cells) >= 2 and all(map(is_value, cells)) for cells in below)
        )

    def _is_header(self, header: Header, index: int, labels: list[Label]) -> bool:
        row = self.grid.row(index)
        if labels:
            # `Sample, Weighings` over a row that leaves the first column blank heads that row.
            below = self.grid.row(index + 1) if header.height > 1 else row
            place = header.written[0]
            return ":" not in self.grid.raw[index] and below[place] is None and header.known >= 3
        if header.height > 1 and unknown_label_in(row, self.vocabulary):
            return False
        sizes = sum(heading.size is not None for heading in header.headings)
        numbers = sum(starts_as_number(h.text) and not h.is_known for h in header.headings)
        if sizes >= 3 and header.has("sample"):
            return True
        return (
            header.known >= 2
            and numbers < header.known
            and (header.height > 1 or not self._header_follows(index, header))
        )

    def _header_follows(self, index: int, this: Header | None = None) -> bool:
        if index + 1 >= self.grid.height or any(map(starts_as_number, filled(self.grid.row(index + 1)))):
            return False
        return header_at(self.grid, index + 1, self.vocabulary).known > (this.known if this else 1)

    def _line(self, index: int, labels: list[Label] | None) -> Line:
        row = self.grid.row(index)
        labels = labels_in(row, self.vocabulary) if labels is None else labels
        labels = labels or unknown_label_in(row, self.vocabulary)
        understood = any(label.heading.meanings for label in labels)
        names_the_test = any("test_no" in label.heading.names or not label.heading.meanings for label in labels)
        title = " ".join(filled(row))[:200] if not understood or names_the_test else None
        return Line(self.grid.line(index), self.grid.raw[index], labels, title, self.grid.follows_gap(index))

    def _note(self, line: Line) -> None:
        """Keep a line for the next table. A label that comes round again ends a form that has no table."""
        texts = {label.heading.text for label in line.labels if label.heading.meanings}
        seen = [x for x in self.pending if any(label.heading.text in texts for label in x.labels)] if texts else []
        if (
            seen
            and self._is_record(self.pending)
            and any("sample" in x.names or "test_no" in x.names for x in self.pending)
        ):
            last = len(self.pending)
            while self.pending[last - 1].title and not self.pending[last - 1].labels:
                last -= 1
            self.pending, following = self.pending[:last], self.pending[last:]
            self._add(Form(None, []))
            self.pending = following
        self.pending.append(line)

    @staticmethod
    def _is_record(lines: list[Line]) -> bool:
        return any(label.heading.is_measured and label.value for line in lines for label in line.labels)

    def _open(self, header: Header, index: int | None, start: int) -> int:
        own = [] if index is None else self.grid.raw.slice(index, start - index).to_list()
        repeated = {*own, *(line.raw for line in self.pending if not line.names & {"sample", "test_no"})}
        self.body = Body(self.grid, header, self.vocabulary, repeated)
        return self._rows(self.body, index, start, continues=False)

    def _rows(self, body: Body, header_index: int | None, start: int, *, continues: bool) -> int:
        end = max(body.end(start), start + (header_index is None))
        if end > start or not self._is_followed_by_rows(body, end):
            self._add(Form(body.table(start, end, header_index), [], continues=continues))
        return end

    def _is_followed_by_rows(self, body: Body, index: int) -> bool:
        """Tell a header whose first rows come after a sample's label from one with no rows at all."""
        following = range(index, min(index + 10, self.grid.height))
        return any(body.holds_readings(self.grid.row(later)) for later in following)

    def _add(self, form: Form) -> None:
        closing = split_between(self.pending, self.forms[-1]) if self.forms and self.forms[-1].table else 0
        if self.forms:
            self.forms[-1].below += self.pending[:closing]
        form.above, self.pending = self.pending[closing:], []
        if form.table is not None or form.above:
            self.forms.append(form)
        self.tables += form.table is not None
        if self.tables > limits.MAX_TABLES_PER_SHEET:
            raise RefusedError(f"a sheet holds more than the limit of {limits.MAX_TABLES_PER_SHEET:,} tables; split it")
