"""Reports the columns that went unread, and keeps their text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from pipelines.readers.contract import Notice
from pipelines.readers.sheets.cells import QUANTITY
from pipelines.readers.sheets.fit import IDENTITY_NAMES
from pipelines.readers.sheets.headings import WORKED_OUT, nearest_name
from pipelines.readers.sheets.table import Field, Heading, Table, constant
from pipelines.readers.sheets.words import words_of
from pipelines.readers.sheets.working import COLUMNS, FIELD_TESTS
from schemas.kinds import KINDS

# What a form works out from its readings, or weighs on the way; it needs no notice where it goes unused.
_BY_PRODUCTS = {
    *("wet_mass_g", "dry_mass_g", "soil_g", "mass_g", "retained_pct", "cumulative_retained_pct", "sieve_g"),
    *("sieve_and_soil_g", "flask_g", "silt_pct", "start_time", "end_time", "test_no", WORKED_OUT),
    *("washed_mass_g", "washed_and_tare_g"),
}
# By kind, the words of a heading whose number would probably have changed the result.
_BEARING = {
    "samples": "mass",
    "water_content": "mass",
    "sieve": "mass split subsample riffled fraction fraccion",
    "hydrometer": "passing retained correction gs hygroscopic",
    "laser": "passing retained",
    "compaction": "retained oversize",
    **dict.fromkeys(FIELD_TESTS, "required maximum optimum retained retenida oversize correction offset"),
}


@dataclass(frozen=True)
class Unread:
    notices: list[Notice]
    # A JSON object for each `row` of the table, where there is anything to keep.
    by_row: pl.Series | None


def unread_in(table: Table, kinds: Sequence[str], read_as: Mapping[str, str]) -> Unread:
    fields = [field for field in table.fields if _went_unread(field, kinds, read_as)]
    if not fields:
        return Unread([], None)
    kept: dict[str, pl.Series] = {}
    for field in fields:
        # To polars, `*` and `^…$` are patterns rather than names.
        name = field.heading.text[:100].replace("^", " ").strip("*") or "column"
        kept[name if name not in kept else f"{name} ({len(kept) + 1})"] = field.cells
    as_json = pl.when(pl.any_horizontal(pl.all().is_not_null())).then(pl.struct(pl.all()).struct.json_encode())
    rows = table.records["row"]
    by_row = constant(None, int(rows[-1]) + 1).scatter(rows, pl.DataFrame(kept).select(as_json).to_series())
    return Unread([notice for field in fields if (notice := _notice(field, table.line, kinds, read_as))], by_row)


def _notice(field: Field, line: int, kinds: Sequence[str], read_as: Mapping[str, str]) -> Notice | None:
    heading, text = field.heading, field.heading.text[:100]
    has_numbers = field.cells.str.contains(QUANTITY).any()
    if heading.is_label and "required" in words_of(text) and "required_compaction_pct" in read_as.values():
        return None
    bearing = {word for kind in kinds for word in _BEARING.get(kind, "").split()}
    if "total_dry_mass_g" in read_as.values() or "passing_pct" in read_as.values():
        bearing.discard("mass")
    if "required_compaction_pct" in read_as.values():
        bearing.discard("required")
    if has_numbers and not heading.meanings and words_of(text) & bearing:
        message = (
            f"'{text}' was not understood and may bear on the result, which was worked out without it; "
            "name it under `columns` or `ignore` in a layout"
        )
        return Notice("unread_value", message, line, text)
    # A form has many lines that are no readings: the client, the signatures.
    if heading.is_label and (heading.is_known or not has_numbers):
        return None
    said = _complaint(heading, kinds, read_as)
    return Notice("unknown_column", said, line, text) if said else None


def _went_unread(field: Field, kinds: Sequence[str], read_as: Mapping[str, str]) -> bool:
    heading = field.heading
    if heading.text in read_as or not heading.text or field.is_blank:
        return False
    if heading.size and not heading.is_label:
        return not heading.is_known and not {"sieve", "laser"} & set(kinds)
    if heading.repeat is not None and heading.names & set(read_as.values()):
        return False
    # Row numbers, a `test` column and ignored columns have done their work.
    return not heading.meanings or WORKED_OUT in heading.names or bool(heading.names & COLUMNS.keys())


def _complaint(heading: Heading, kinds: Sequence[str], read_as: Mapping[str, str]) -> str | None:
    text = heading.text[:100]
    if heading.names & _BY_PRODUCTS:
        return None
    if not heading.meanings:
        among = tuple(dict.fromkeys(name for kind in kinds for name in KINDS[kind].columns))
        what = "label" if heading.is_label else "column"
        return f"the {what} '{text}' was not understood; the nearest known name is {nearest_name(text, among)}"
    if rival := next((other for other, name in read_as.items() if name in heading.names and other), None):
        return f"the column '{text}' was not used, as '{rival}' gives {read_as[rival]}"
    name = next(meaning.name for meaning in heading.meanings if meaning.name in COLUMNS)
    if name in IDENTITY_NAMES or name in kinds:
        return None
    return f"the column '{text}' was not used: {name} is no part of {' or '.join(kinds)}"
