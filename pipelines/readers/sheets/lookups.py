"""Fetches values from a file's siblings, as a layout directs."""

from collections.abc import Callable, Sequence
from pathlib import PurePosixPath

import polars as pl

from pipelines.readers.contract import RefusedError, Source, unit_column
from pipelines.readers.layouts import Lookup, fits
from pipelines.readers.sheets.cells import MARKS
from pipelines.readers.sheets.conventions import Conventions
from pipelines.readers.sheets.dates import canonical_dates
from pipelines.readers.sheets.header import pinned
from pipelines.readers.sheets.headings import declared_meanings
from pipelines.readers.sheets.numbers import canonical_numbers
from pipelines.readers.sheets.quantities import as_cells, quantity
from pipelines.readers.sheets.table import Field, Table, UnreadableError, constant, with_problem
from pipelines.readers.sheets.words import as_key
from pipelines.readers.sheets.working import COLUMNS

Opener = Callable[[Source], list[Conventions]]
_BETWEEN_KEYS = "\x1f"


def with_lookup(here: Conventions, lookup: Lookup, siblings: Sequence[Source], open_file: Opener) -> Table:
    """Add the columns that a lookup takes. The nearest file that has a row's key answers for it; then the newest."""
    table = here.table
    names = {heading: declared_meanings(name)[0].name for heading, name in lookup.take.items()}
    if all((own := table.find(name)) and not own.cells.has_nulls() for name in names.values()):
        return table
    where = " or ".join(lookup.files)
    fitting = [sibling for sibling in siblings if fits(sibling.path, lookup.files) and sibling.path != here.path]
    if not fitting:
        raise UnreadableError(f"its layout looks {', '.join(names.values())} up in {where}, and there is no such file")
    fitting.sort(key=lambda sibling: -_folders_shared(sibling.path, here.path))
    key = _key(here, list(lookup.match.values()))
    found = pl.concat(_answers(fitting, lookup, open_file), how="diagonal").unique("key", keep="first")
    fetched = key.to_frame("key").join(found, on="key", how="left", maintain_order="left")

    fields, wanted = list(table.fields), key.is_not_null()
    for name in names.values():
        if (own := table.find(name)) and not own.is_blank:
            fields.remove(own)
            number, _ = _values(own, name, here)
            wanted &= number.is_null()
            fields.append(Field(pinned("", name), number.fill_null(fetched[name])))
        else:
            fields.append(Field(pinned("", name), fetched[name]))
    described = pl.lit(", ".join(lookup.match.values()) + " = ") + pl.col("key").str.replace_all(_BETWEEN_KEYS, ", ")
    problem = pl.when(wanted).then(
        pl.when(pl.col("found").is_null()).then(f"no row of {where} has " + described).otherwise("problem")
    )
    return table.with_fields(fields).with_problem(fetched.select(problem).to_series())


def _folders_shared(one: str, other: str) -> int:
    return len(set(PurePosixPath(one).parents) & set(PurePosixPath(other).parents))


def _field(table: Table, name: str) -> Field:
    """Find a column by its heading as written, else by the name that it is read under."""
    written = next((field for field in table.fields if as_key(field.heading.text) == as_key(name)), None)
    meanings = declared_meanings(name)
    found = written or table.find(meanings[0].name if meanings else name)
    if found is None:
        raise UnreadableError(f"it has no column '{name}', which a lookup in its layout needs")
    return found


def _key(conventions: Conventions, names: list[str]) -> pl.Series:
    parts = {}
    for name in names:
        field = _field(conventions.table, name)
        cells = field.cells.set(field.cells.str.to_lowercase().is_in(MARKS).fill_null(False), None)
        if field.heading.names & {"tested_on", "start_date", "end_date"}:
            dates = canonical_dates(cells, conventions.layout.date_order, conventions.likely_date_order)
            cells = dates.cells.fill_null(cells)
        parts[name] = cells.str.replace(r"^(\d+)[.,]0$", "$1")
    return pl.DataFrame(parts).select(pl.concat_str(pl.all(), separator=_BETWEEN_KEYS)).to_series()


def _values(
    field: Field, name: str, conventions: Conventions, unit_name: str | None = None
) -> tuple[pl.Series, pl.Series]:
    """Give a field's cells in the declared unit of a column, and the reasons for those that cannot be read."""
    column, nothing = COLUMNS[name], constant(None, len(field.cells))
    if column.type != "number":
        return field.cells, nothing
    units = [m.unit for m in (*field.heading.meanings, *declared_meanings(unit_name or name)) if m.unit and column.unit]
    if unit_name not in (None, name):
        units.reverse()
    unit = next((unit for unit in units if column.unit and unit.quantity == column.unit.quantity), None)
    cells, doubt = canonical_numbers(field.cells, field.heading.text, column, unit, conventions.numbers)
    frame = pl.DataFrame({name: cells, unit_column(name): constant(unit.symbol if unit else None, len(cells))})
    number, unread = quantity(frame, name)
    return pl.select(as_cells(pl.lit(number))).to_series(), unread if doubt is None else doubt.fill_null(unread)


def _answers(siblings: list[Source], lookup: Lookup, open_file: Opener) -> list[pl.DataFrame]:
    answers, failures = [], []
    for sibling in siblings:
        try:
            opened = open_file(sibling)
        except (RefusedError, UnreadableError) as error:
            # An older file must not answer in its place.
            raise UnreadableError(f"it looks values up in {sibling.path}, which cannot be read: {error}") from None
        frames = []
        for there in opened:
            try:
                frames.append(_rows(there, lookup))
            except UnreadableError as error:
                failures.append(f"it looks values up in {sibling.path}, but {error}")
        if frames:
            answers.append(_one_per_key(pl.concat(frames, how="diagonal"), lookup, sibling.path))
    if not answers:
        raise UnreadableError(failures[0] if failures else f"it looks values up in {siblings[0].path}, which is empty")
    return answers


def _rows(there: Conventions, lookup: Lookup) -> pl.DataFrame:
    rows = with_problem(there.table.records, pl.lit(None)).with_columns(key=_key(there, list(lookup.match)))
    for heading, target in lookup.take.items():
        name = declared_meanings(target)[0].name
        cells, problem = _values(_field(there.table, heading), name, there, target)
        rows = with_problem(rows, problem).with_columns(cells.alias(name))
    located = pl.lit(f"in {there.path}, line ") + pl.col("source_line").cast(pl.String) + ": " + pl.col("problem")
    return rows.with_columns(problem=located).drop("row", "source_line", "raw").drop_nulls("key")


def _one_per_key(rows: pl.DataFrame, lookup: Lookup, path: str) -> pl.DataFrame:
    names = [name for name in rows.columns if name not in ("key", "problem")]
    averaged = [name for name in names if lookup.repeats == "mean" and COLUMNS[name].type == "number"]
    single = [name for name in names if name not in averaged]
    differ = pl.any_horizontal(pl.lit(False), *(pl.col(name).drop_nulls().n_unique() > 1 for name in single))
    reason = f'{path} has several rows for it, with different values; match more columns, or set repeats = "mean"'
    return rows.group_by("key").agg(
        *(as_cells(pl.col(name).cast(pl.Float64).mean()) for name in averaged),
        *(pl.col(name).drop_nulls().first() for name in single),
        problem=pl.coalesce(pl.col("problem").drop_nulls().first(), pl.when(differ).then(pl.lit(reason))),
        found=pl.lit(True),
    )
