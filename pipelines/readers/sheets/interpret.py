"""Makes the blocks of one table."""

from dataclasses import dataclass, field, replace

import polars as pl

from pipelines.readers.contract import Block, Notice
from pipelines.readers.sheets.blocks import cut
from pipelines.readers.sheets.conventions import Conventions
from pipelines.readers.sheets.fit import Fit
from pipelines.readers.sheets.implied import check_apparatus, implied
from pipelines.readers.sheets.kinds import kinds_in
from pipelines.readers.sheets.naming import sample_for
from pipelines.readers.sheets.numbering import with_numbering_settled
from pipelines.readers.sheets.parts import Part, parts_of
from pipelines.readers.sheets.shortfalls import no_kind
from pipelines.readers.sheets.table import Table, UnreadableError, any_filled
from pipelines.readers.sheets.unread import unread_in
from pipelines.readers.sheets.words import words_of
from schemas.kinds import KINDS


@dataclass
class Interpretation:
    blocks: list[Block] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    # The column that each heading was read as.
    read_as: dict[str, str] = field(default_factory=dict)

    @property
    def kinds(self) -> list[str]:
        return list(dict.fromkeys(block.kind for block in self.blocks))


def interpret(conventions: Conventions, sheet: str | None) -> Interpretation:
    table, result = conventions.table, Interpretation()
    headings = tuple(field.heading for field in table.fields)
    columns = [heading for heading in headings if not heading.is_label]
    if columns and not any(heading.is_known or heading.size for heading in columns):
        # Otherwise a label above it, such as the specific gravity, would pass for all that the table holds.
        raise UnreadableError(no_kind(headings))
    for part in parts_of(table, conventions.layout, conventions.path, sheet):
        if part.table.height:
            _read_part(part, conventions, sheet, result)
    if not result.blocks:
        raise UnreadableError("its rows hold no readings")
    if result.kinds[0] == "water_content" and conventions.layout.kind is None:
        _check_not_hygroscopic(" ".join((conventions.path.rpartition("/")[2], sheet or "", *table.titles)))
    unread = unread_in(table, result.kinds, result.read_as)
    result.notices += unread.notices
    if unread.by_row is not None:
        result.blocks = [
            Block(block.kind, block.cells.with_columns(other_columns=unread.by_row.gather(block.cells["row"])))
            for block in result.blocks
        ]
    return result


def _check_not_hygroscopic(names: str) -> None:
    if "hygroscopic" in words_of(names):
        raise UnreadableError(
            "it holds hygroscopic water contents, which are not the samples' natural ones; look them up from "
            'the test that needs them, or give kind = "water_content" in a layout'
        )


def _fits(part: Part) -> tuple[Fit, ...]:
    headings = tuple(field.heading for field in part.table.fields)
    if not part.is_remainder:
        return kinds_in(headings, part.signs)[: 1 if part.is_curves else None]
    try:
        return tuple(fit for fit in kinds_in(headings, part.signs) if fit.places - part.signs.blank)
    except UnreadableError:
        return ()


def _read_part(part: Part, conventions: Conventions, sheet: str | None, result: Interpretation) -> None:
    fits, numbers_rows = _fits(part), False
    for fit, rows in zip(fits, _rows_of_each(fits, part), strict=True):
        table = part.table if rows is None else part.table.take(rows.arg_true())
        if not table.height:
            continue
        settled = with_numbering_settled(fit, table)
        if fit is fits[0]:
            numbers_rows = "test_no" in fit.columns and "test_no" not in settled.columns
        elif numbers_rows:
            settled = replace(settled, columns={name: at for name, at in settled.columns.items() if name != "test_no"})
        piece = cut(table, settled, conventions)
        cells = piece.cells
        if fit.kind.has_sample and "sample" not in cells.columns:
            cells = cells.with_columns(sample=_missing_sample(cells, table, settled, conventions.path, sheet, result))
        check_apparatus(fit.kind.name, cells.columns, table)
        if (said := implied(fit.kind.name, table, conventions.path, sheet)) and said[0] not in cells.columns:
            cells = cells.with_columns(pl.lit(said[1]).alias(said[0]))
            result.assumptions.append("its titles, notes or name give {} = {}".format(*said))
            result.read_as[f"({said[0]})"] = said[0]
        if fit is not fits[0] and not fit.has_readings:
            cells = _each_result_once(cells, [block.cells for block in result.blocks if block.kind == fit.kind.name])
            if cells.is_empty():
                continue
        result.blocks.append(Block(fit.kind.name, cells))
        result.notices += piece.notices
        result.assumptions += piece.assumptions
        result.read_as |= {table.fields[place].heading.text: name for name, (place, _) in settled.columns.items()}


def _each_result_once(cells: pl.DataFrame, earlier: list[pl.DataFrame]) -> pl.DataFrame:
    """A result written beside each reading, or under a form of several parts, is one result."""
    values = [name for name in cells.columns if name not in ("row", "source_line", "raw", "remarks")]
    cells = cells.filter(pl.struct(values).is_first_distinct())
    for other in earlier:
        if set(values) <= set(other.columns):
            cells = cells.join(other, on=values, how="anti", nulls_equal=True, maintain_order="left")
    return cells


def _missing_sample(
    cells: pl.DataFrame, table: Table, fit: Fit, path: str, sheet: str | None, result: Interpretation
) -> pl.Series | pl.Expr:
    first = result.blocks[0] if result.blocks and KINDS[result.blocks[0].kind].has_sample else None
    if first and first.cells["sample"].n_unique() == 1 and "sample" not in fit.columns:
        return pl.lit(first.cells["sample"][0], pl.String)
    labels, source = sample_for(cells, table, fit, path, sheet)
    result.assumptions.append(source)
    return labels


def _rows_of_each(fits: tuple[Fit, ...], part: Part) -> list[pl.Series | None]:
    """Give a row to each kind whose own columns it fills. One that fills none stays with the main kind."""
    if len(fits) == 1 and not part.is_remainder:
        return [None]
    rows = []
    for fit in fits:
        # `index` shares only what is the sample's own, so such a column is its own too.
        shared = {place for other in fits if other is not fit and fit.kind.name != "index" for place in other.places}
        own = fit.places - shared or fit.places
        rows.append(any_filled((part.table.fields[place].cells for place in own), part.table.height))
    if rows and not part.is_remainder:
        tests = [taken for fit, taken in zip(fits, rows, strict=True) if fit.kind.name != "samples"]
        rows[0] |= ~pl.select(pl.any_horizontal(tests)).to_series()
    return [None if taken.all() else taken for taken in rows]
