"""Gives each table the titles and labels that stand around it."""

from dataclasses import dataclass, field, replace

import polars as pl

from pipelines.readers.sheets.body import is_caption
from pipelines.readers.sheets.header import pinned
from pipelines.readers.sheets.labels import Label
from pipelines.readers.sheets.table import Field, Heading, Table, constant, records_of
from pipelines.readers.sheets.titles import kinds_named
from pipelines.readers.sheets.words import words_of
from schemas.declarations import IDENTITY

_OF_THE_SAMPLE = {column.name for column in IDENTITY} | {"specific_gravity"}
_NEVER_SHARED = {"sample", "depth_m", "test_no", "remarks", "description", "water_content_pct", "specific_gravity"}
_MOST_TITLES = 30
_SAYS_WHICH_SAMPLE = {"sample", "project", "location"}


@dataclass(frozen=True)
class Line:
    """A line that is no row of a table: labels, or else a title or a note."""

    number: int
    raw: str
    labels: list[Label]
    title: str | None
    after_gap: bool

    @property
    def names(self) -> set[str]:
        return {name for label in self.labels for name in label.heading.names}


@dataclass
class Form:
    """A table with what is written above and below it. A form may have no table."""

    table: Table | None
    above: list[Line]
    below: list[Line] = field(default_factory=list)
    inside: list[Label] = field(default_factory=list)
    # It goes on under the header of the form before.
    continues: bool = False

    @property
    def labels(self) -> list[Label]:
        # Under a table, `Total mass` is a sum, not the specimen's mass before washing.
        below = [
            label
            for line in self.below
            for label in line.labels
            if words_of(label.heading.text) - {"g", "kg", "lb"} != {"total", "mass"}
        ]
        return [*(label for line in self.above for label in line.labels), *self.inside, *below]


def split_between(lines: list[Line], before: Form) -> int:
    """Give how many of the lines between two tables belong to the first."""
    earlier = {name for line in before.above for name in line.names}
    opens = (
        place
        for place, line in enumerate(lines)
        if line.names & (_SAYS_WHICH_SAMPLE | earlier) or (line.title and kinds_named(line.title))
    )
    anchor = next(opens, None)
    gaps = [place for place, line in enumerate(lines) if line.after_gap]
    if anchor is None:
        return gaps[-1] if gaps else 0
    if before_anchor := [place for place in gaps if place <= anchor]:
        return before_anchor[-1]
    while anchor and lines[anchor - 1].title:
        anchor -= 1
    return anchor


def tables_of(forms: list[Form]) -> list[Table]:
    """Turn labels into constant columns. Forms without a table become the rows of one."""
    tables: list[Table] = []
    records: list[tuple[Line, list[Label], tuple[str, ...]]] = []
    previous: list[Label] = []
    titles: tuple[str, ...] = ()
    by_caption = False
    for form in forms:
        own = [line.title for line in form.above if line.title]
        labels = form.labels
        has_sample = _names_sample(labels) or (form.table is not None and form.table.find("sample") is not None)
        if not has_sample and (by_caption or not _names_sample(previous)) and (caption := _caption(own, form)):
            labels, by_caption = [*labels, caption], True
        # The next sample's form is under the same titles, unless it has its own.
        keeps_titles = not any(map(kinds_named, own)) and (form.continues or _names_sample(labels))
        titles = tuple(dict.fromkeys((*titles * keeps_titles, *own)))[:_MOST_TITLES]
        labels = previous = [*_inherited(previous, labels, form), *labels]
        if form.table is None:
            records.append((form.above[0], labels, titles))
            continue
        constants = [Field(x.heading, constant(x.value, form.table.height)) for x in labels if x.value is not None]
        skipped = form.table.skipped + len(form.below)
        notes = tuple(line.title for line in form.below if line.title and not kinds_named(line.title))
        tables.append(replace(form.table, fields=form.table.fields + constants, titles=titles + notes, skipped=skipped))
    return sorted([*tables, *_as_rows(records)], key=lambda table: table.line)


def _names_sample(labels: list[Label]) -> bool:
    return any("sample" in label.heading.names for label in labels)


def _caption(titles: list[str], form: Form) -> Label | None:
    for title in reversed(titles):
        looks_like_label = form.continues or any(letter.isdigit() for letter in title)
        if is_caption(title) and looks_like_label and (not kinds_named(title) or (" " not in title and "-" in title)):
            return Label(replace(pinned("sample", "sample"), is_label=True), title)
    return None


def _inherited(previous: list[Label], own: list[Label], form: Form) -> list[Label]:
    """Carry down what still holds: the sample's particulars, or what stood above the last sample's own lines."""
    given = {name for label in own for name in label.heading.names}
    if "sample" in given:
        place = next((place for place, label in enumerate(previous) if "sample" in label.heading.names), 0)
        kept = [
            label
            for label in previous[:place]
            if not label.heading.names & _NEVER_SHARED
            and (not label.heading.is_measured or not any(n.endswith(("mass_g", "_pct")) for n in label.heading.names))
            and (form.table is not None or not label.heading.is_measured)
        ]
    elif form.table is not None and form.table.find("sample"):
        kept = [label for label in previous if label.heading.names & (_OF_THE_SAMPLE - _NEVER_SHARED)]
    else:
        kept = [label for label in previous if form.continues or label.heading.names & _OF_THE_SAMPLE]
    return [label for label in kept if label.heading.meanings and not label.heading.names & given]


def _as_rows(records: list[tuple[Line, list[Label], tuple[str, ...]]]) -> list[Table]:
    alike: dict[tuple[frozenset[str], tuple[Heading, ...]], list[tuple[Line, list[Label], tuple[str, ...]]]] = {}
    for record in records:
        named = frozenset(kind for title in record[2] for kind in kinds_named(title))
        alike.setdefault((named, tuple(label.heading for label in record[1])), []).append(record)
    tables = []
    for (_, headings), group in alike.items():
        values = pl.DataFrame(
            [[label.value for label in labels] for _, labels, _ in group],
            schema={str(place): pl.String for place in range(len(headings))},
            orient="row",
        )
        fields = [
            Field(replace(heading, is_label=False), cells) for heading, cells in zip(headings, values, strict=True)
        ]
        raw = ["; ".join(f"{label.heading.text}: {label.value or ''}" for label in labels) for _, labels, _ in group]
        lines = pl.Series([line.number for line, _, _ in group])
        tables.append(Table(fields, records_of(lines, pl.Series(raw)), group[0][0].number, group[0][2]))
    return tables
