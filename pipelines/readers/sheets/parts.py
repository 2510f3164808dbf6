"""Divides a table into parts that each have one row per reading and one set of kinds."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath

import polars as pl

from pipelines.readers.layouts import Layout
from pipelines.readers.sheets.evidence import KIND_OF_ROW
from pipelines.readers.sheets.kinds import Signs
from pipelines.readers.sheets.repeats import split_by_scope, stacked
from pipelines.readers.sheets.table import SAMPLE_KEYS, Table, any_filled
from pipelines.readers.sheets.titles import kind_called, kinds_named
from pipelines.readers.sheets.wide import split_off_curves
from schemas.kinds import KINDS

_MOST_TEST_NAMES = 200
_ROWS_SAMPLED = 200


@dataclass(frozen=True)
class Part:
    table: Table
    signs: Signs
    # It is what remains beside the size columns, and may hold no kind at all.
    is_remainder: bool = False
    # It repeats each record's other fields, so the finished results among them are read from the remainder.
    is_curves: bool = False


def parts_of(table: Table, layout: Layout, path: str, sheet: str | None) -> Iterator[Part]:
    place = PurePosixPath(path)
    names = (sheet or "", place.stem)
    scopes = frozenset(
        field.heading.scope for field in table.fields if field.heading.scope in ("liquid_limit", "plastic_limit")
    )
    named = (scopes, frozenset().union(*map(kinds_named, table.titles)), *map(kinds_named, names))
    # The first folder is the project, and says nothing of the tests.
    folder = kinds_named(place.parent.name) if len(place.parts) > 2 else frozenset()

    def part(piece: Table, given: str | None, **role: bool) -> Part:
        blank = frozenset(place for place, field in enumerate(piece.fields) if field.is_blank)
        return Part(piece, Signs(blank, named, folder, _several_rows_per_sample(piece), given), **role)

    curves, table = split_off_curves(table, layout, names)
    if curves:
        yield part(curves.table, curves.kind, is_curves=True)
        taken = set(KINDS[curves.kind].constants)
        yield part(table.with_fields(f for f in table.fields if not f.heading.names & taken), None, is_remainder=True)
        return
    for routed_kind, routed in _by_test_column(table):
        for scope, scoped in split_by_scope(routed):
            yield part(stacked(scoped), scope or routed_kind or layout.kind)


def _several_rows_per_sample(table: Table) -> bool:
    keys = table.keys(SAMPLE_KEYS)
    if "sample" not in keys.columns and any(field.heading.names & {"test_no"} for field in table.fields):
        keys = table.keys((*SAMPLE_KEYS, "test_no"))
    some = keys.head(_ROWS_SAMPLED)
    return len(set(some.rows())) * 2 <= some.height


def _by_test_column(table: Table) -> Iterator[tuple[str | None, Table]]:
    column = table.find(KIND_OF_ROW)
    if column is None:
        yield None, table
        return
    written = column.cells
    if not (written == written.shift()).any():
        written = written.fill_null(strategy="forward")
    called = {
        text: kind_called(text) for text in written.drop_nulls().unique(maintain_order=True).head(_MOST_TEST_NAMES)
    }
    kinds = written.replace_strict(called, default=None, return_dtype=pl.String)
    if kinds.has_nulls():
        numbers = (f.cells.str.extract(r"(\d)") for f in table.fields if f.heading.is_measured)
        has_readings = any_filled(numbers, table.height)
        reason = pl.format(
            f"{column.heading.text} is '{{}}', which names no kind of test", pl.lit(written.fill_null(""))
        )
        table = table.with_problem(pl.select(pl.when(kinds.is_null() & has_readings).then(reason)).to_series())
        kinds = kinds.fill_null(kinds.drop_nulls()[0])
    for kind in kinds.unique(maintain_order=True):
        rows = table if (kinds == kind).all() else table.take((kinds == kind).arg_true())
        yield kind, rows
