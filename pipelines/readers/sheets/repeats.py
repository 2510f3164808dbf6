"""Stacks columns that a sheet repeats side by side: per trial, per test, or to fit a page."""

from collections import Counter
from dataclasses import replace

import polars as pl

from pipelines.readers.sheets.grid import counting
from pipelines.readers.sheets.table import Field, Heading, Table, UnreadableError, any_filled, constant
from schemas.kinds import KINDS

_OPENS_A_TABLE = {"sample", "sieve", "sieve_mm", "size_um", "tin"}
_SAME_FOR_EACH_TRIAL = {"tare_g", *(name for kind in KINDS.values() for name in kind.constants)}
_OF_A_TRIAL = {"blows", "penetration_mm", "soil_g", "mold_and_soil_g", "dry_density_g_cm3", "wet_density_g_cm3"}
_WATER = {"water_content_pct", "wet_and_tare_g", "dry_and_tare_g"}


def split_by_scope(table: Table) -> list[tuple[str | None, Table]]:
    """Part `Liquid limit` from `Plastic limit` where each heads a set of the same columns."""
    with_water = {f.heading.scope for f in table.fields if f.heading.names & _WATER and not f.heading.is_label}
    if len(with_water) < 2:
        return [(None, table)]
    parts = []
    for scope in sorted(with_water, key=str):
        own = [field for field in table.fields if field.heading.scope == scope and field.heading.is_measured]
        shared = [
            field
            for field in table.fields
            if field not in own
            and (field.heading.scope == scope or _is_shared(field, with_water, is_unscoped_part=scope is None))
        ]
        used = any_filled((field.cells for field in own), table.height)
        parts.append((scope, table.with_fields(shared + own).take(used.arg_true())))
    return parts


def _is_shared(field: Field, scopes: set[str | None], *, is_unscoped_part: bool) -> bool:
    heading = field.heading
    if heading.names & (_WATER | {"tin", "tare_g"}):
        return heading.scope is None and None not in scopes
    if heading.is_measured:
        return heading.scope not in scopes and (is_unscoped_part or None not in scopes)
    return True


def stacked(table: Table) -> Table:
    fields = _numbered_by_place(table.fields)
    repeats = sorted({field.heading.repeat for field in fields if field.heading.repeat is not None})
    if len(repeats) < 2:
        return table
    shared = [field for field in fields if field.heading.repeat is None]
    by_meaning: dict[object, dict[int | None, Field]] = {}
    for field in fields:
        if field.heading.repeat is not None:
            same = by_meaning.setdefault(field.heading.meanings or field.heading.text, {})
            if same.setdefault(field.heading.repeat, field) is not field:
                raise UnreadableError(f"two columns are headed {field.heading.text}")
    repeated = {name for same in by_meaning.values() for field in same.values() for name in field.heading.names}
    _check_whole_trials_repeat(shared, repeated)
    height, count = table.height, len(repeats)
    blank = constant(None, height)
    columns = [
        Field(
            replace(next(iter(same.values())).heading, repeat=None),
            pl.concat([same[repeat].cells if repeat in same else blank for repeat in repeats]),
        )
        for same in by_meaning.values()
    ]
    cell = counting(height * count)
    places = cell % count * height + cell // count
    places = places.filter(any_filled((field.cells for field in columns), height * count).gather(places))
    # An average beside the trials is worked out again.
    long = table.with_fields(f for f in shared if not (f.heading.names & repeated & _WATER)).take(places % height)
    return long.with_fields([*long.fields, *(Field(field.heading, field.cells.gather(places)) for field in columns)])


def _check_whole_trials_repeat(shared: list[Field], repeated: set[str]) -> None:
    once = [field.heading for field in shared if not field.heading.is_label and not field.is_blank]
    tied = _OF_A_TRIAL if repeated & _WATER else _WATER if repeated & _OF_A_TRIAL else set()
    if odd := [heading for heading in once if heading.names & tied - repeated - _SAME_FOR_EACH_TRIAL]:
        raise UnreadableError(
            f"some readings have a column for each trial but {odd[0].text} has only one; name the columns to use "
            "under `columns` in a layout, and the others under `ignore`"
        )


def _numbered_by_place(fields: list[Field]) -> list[Field]:
    """Number the copies of a table that stands twice across the page."""
    counts = Counter(field.heading.text for field in fields if field.heading.meanings and not field.heading.is_label)
    twice = [field.heading for field in fields if counts[field.heading.text] > 1 and not field.heading.is_label]
    if not any(h.names & _OPENS_A_TABLE for h in twice) or len({h.text for h in twice}) < 2:
        return fields
    if not any(h.names & _OPENS_A_TABLE - {"tin"} for h in twice) and any(h.names & _WATER for h in twice):
        return fields
    seen: Counter[str] = Counter()
    numbered = []
    for field in fields:
        heading: Heading = field.heading
        if heading in twice:
            seen[heading.text] += 1
            heading = replace(heading, repeat=seen[heading.text])
        numbered.append(Field(heading, field.cells) if heading is not field.heading else field)
    return numbered
