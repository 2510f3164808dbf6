"""Makes the blocks of one table, and says what in it was not understood."""

import re
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

import polars as pl

from pipelines.readers.contract import Block, Notice
from pipelines.readers.sheets.blocks import cut
from pipelines.readers.sheets.conventions import Conventions
from pipelines.readers.sheets.fit import IDENTITY_NAMES, Fit
from pipelines.readers.sheets.header import pinned
from pipelines.readers.sheets.headings import IGNORED, nearest_name
from pipelines.readers.sheets.kinds import kinds_in
from pipelines.readers.sheets.numbering import with_numbering_settled
from pipelines.readers.sheets.parts import Part, parts_of
from pipelines.readers.sheets.table import Field, Heading, Table, UnreadableError, any_filled, constant
from pipelines.readers.sheets.words import words_of
from pipelines.readers.sheets.working import COLUMNS
from schemas.kinds import KINDS

_DEFAULT_SHEET_NAME = re.compile(r"(?i)(?:sheet|feuil|hoja|tabelle|лист|ورقة|برگ|data|results?)\w? ?\d*")
_POINT_OF_A_CURVE = ("sieve_mm", "sieve", "size_um", "elapsed_min")
# What a form works out from its readings, or weighs on the way; it needs no notice where it goes unused.
_BY_PRODUCTS = {
    *("wet_mass_g", "dry_mass_g", "soil_g", "mass_g", "retained_pct", "cumulative_retained_pct", "sieve_g"),
    *("sieve_and_soil_g", "flask_g", "start_time", "end_time", "test_no"),
}


@dataclass
class Interpretation:
    blocks: list[Block] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    # The column that each heading was read as.
    read_as: dict[str, str] = field(default_factory=dict)
    unknown: list[str] = field(default_factory=list)


def interpret(conventions: Conventions, sheet: str | None) -> Interpretation:
    table, result = conventions.table, Interpretation()
    for part in parts_of(table, conventions.layout, conventions.path, sheet):
        if part.table.height:
            _read_part(part, conventions, sheet, result)
    if not result.blocks:
        raise UnreadableError("its rows hold no readings")
    kept = _unread(table, result)
    if kept:
        other = pl.DataFrame(kept).select(
            pl.when(pl.any_horizontal(pl.all().is_not_null())).then(pl.struct(pl.all()).struct.json_encode())
        )
        by_row = constant(None, int(table.records["row"][-1]) + 1).scatter(table.records["row"], other.to_series())
        result.blocks = [
            Block(block.kind, block.cells.with_columns(other_columns=by_row.gather(block.cells["row"])))
            for block in result.blocks
        ]
    return result


def _read_part(part: Part, conventions: Conventions, sheet: str | None, result: Interpretation) -> None:
    table = part.table
    try:
        fits = kinds_in(tuple(field.heading for field in table.fields), part.signs)
    except UnreadableError:
        if part.is_remainder:
            return
        raise
    if part.is_curves or part.is_remainder:
        fits = fits[:1] if part.is_curves else tuple(fit for fit in fits if fit.places - part.signs.blank)
    if (
        fits
        and fits[0].kind.name == "water_content"
        and "hygroscopic" in words_of(" ".join((conventions.path, *table.titles)))
    ):
        if conventions.layout.kind is None:
            raise UnreadableError(
                "it holds hygroscopic water contents, which are not the samples' natural ones; look them up from "
                'the test that needs them, or give kind = "water_content" in a layout'
            )
    for fit, rows in zip(fits, _rows_of_each(fits, table, is_remainder=part.is_remainder), strict=True):
        own = table if rows is None else table.take(rows.arg_true())
        if own.height:
            fit = with_numbering_settled(fit, own)
            piece = cut(own, fit, conventions)
            cells = piece.cells
            if fit.kind.has_sample and "sample" not in cells.columns:
                cells = cells.with_columns(
                    sample=_sample_from_elsewhere(cells, own, fit, conventions.path, sheet, result)
                )
            if fit is not fits[0] and not fits[0].kind.one_row_per_test or fit.kind.name == "samples" and len(fits) > 1:
                cells = _once_per_sample(cells) if not fit.has_readings else cells
            result.blocks.append(Block(fit.kind.name, cells))
            result.notices += piece.notices
            result.assumptions += piece.assumptions
            result.read_as |= {own.fields[place].heading.text: name for name, (place, _) in fit.columns.items()}


def _rows_of_each(fits: tuple[Fit, ...], table: Table, *, is_remainder: bool) -> list[pl.Series | None]:
    """Give a row to each kind whose own columns it fills. One that fills none stays with the main kind."""
    if len(fits) == 1 and not is_remainder:
        return [None]
    rows = []
    for fit in fits:
        shared = set().union(
            *(
                other.places
                for other in fits
                if other is not fit and other.has_readings == fit.has_readings and other.kind.name != "index"
            )
        )
        own = fit.places - shared or fit.places
        if (
            fit.kind.name == "density"
            and not fit.has_readings
            or fit.kind.name == "compaction"
            and not fit.has_readings
        ):
            own = frozenset(place for name, (place, _) in fit.columns.items() if "density" in name or "optimum" in name)
        rows.append(any_filled((table.fields[place].cells for place in own), table.height))
    if rows and not is_remainder:
        tests = [taken for fit, taken in zip(fits, rows, strict=True) if fit.kind.name != "samples"]
        rows[0] |= ~pl.select(pl.any_horizontal(tests)).to_series()
    return [None if taken.all() else taken for taken in rows]


def _once_per_sample(cells: pl.DataFrame) -> pl.DataFrame:
    """Keep one of the copies of a result that stands beside each reading."""
    values = pl.struct(pl.exclude("row", "source_line", "raw", "remarks"))
    return cells.filter(values.is_first_distinct())


def _sample_from_elsewhere(
    cells: pl.DataFrame, table: Table, fit: Fit, path: str, sheet: str | None, result: Interpretation
) -> pl.Expr:
    if "sample" in fit.columns:
        return pl.lit(None, pl.String)
    unknown = [
        f.heading.text for f in table.fields if not f.heading.is_known and not f.heading.is_label and not f.is_blank
    ]
    if "location" in cells.columns and "depth_m" in cells.columns:
        result.assumptions.append("there is no sample column, so each sample is named after its depth")
        return pl.col("depth_m")
    points = [name for name in _POINT_OF_A_CURVE if name in cells.columns]
    is_one_curve = points and cells.height > 2 and not cells.select(points).is_duplicated().any()
    named_sheet = sheet is not None and not _DEFAULT_SHEET_NAME.fullmatch(sheet) and any(map(str.isdigit, sheet))
    if is_one_curve or (named_sheet and not unknown and not fit.kind.one_row_per_test and cells.height <= 8):
        name = sheet if named_sheet and sheet else PurePosixPath(path).stem
        name = name if named_sheet or sheet is None or not re.search(r"[2-9]|\d\d", sheet) else f"{name} {sheet}"
        result.assumptions.append(f"no sample is named, so it is called {name}")
        return pl.lit(name)
    if (
        result.blocks
        and "sample" in result.blocks[0].cells.columns
        and result.blocks[0].cells["sample"].n_unique() == 1
    ):
        return pl.lit(result.blocks[0].cells["sample"][0], pl.String)
    listed = f" (not understood: {', '.join(unknown[:6])})" if unknown else ""
    raise UnreadableError(
        f"it holds {fit.kind.name} but names no sample{listed}; add a `sample` column or a `Sample:` line, "
        "or say where the label is under `columns` or `file_name` in a layout"
    )


def _unread(table: Table, result: Interpretation) -> dict[str, pl.Series]:
    """Report the columns that went unread, and give their cells to keep."""
    kinds = list(dict.fromkeys(block.kind for block in result.blocks))
    kept: dict[str, pl.Series] = {}
    for source in table.fields:
        heading = source.heading
        was_stacked = heading.repeat is not None and heading.names & set(result.read_as.values())
        in_curves = (
            heading.size is not None and not heading.is_label and (heading.is_known or {"sieve", "laser"} & set(kinds))
        )
        if heading.text in result.read_as or was_stacked or in_curves or source.is_blank or not heading.text:
            continue
        if IGNORED in heading.names or (
            heading.meanings and not heading.names & set(COLUMNS) and heading.names != {"worked out"}
        ):
            continue
        name = heading.text[:100].replace("^", " ").strip("*") or "column"
        kept[name if name not in kept else f"{name} ({len(kept) + 1})"] = source.cells
        if message := _complaint(heading, kinds, result):
            result.notices.append(Notice("unknown_column", message, table.line))
    return kept


def _complaint(heading: Heading, kinds: list[str], result: Interpretation) -> str | None:
    text = heading.text[:100]
    if not heading.meanings:
        if heading.is_label:
            return None
        result.unknown.append(heading.text)
        among = tuple(dict.fromkeys(name for kind in kinds for name in KINDS[kind].columns))
        return f"the column '{text}' was not understood; the nearest known name is {nearest_name(text, among)}"
    names = [meaning.name for meaning in heading.meanings if meaning.name in COLUMNS]
    if not names or heading.is_label or heading.names & _BY_PRODUCTS:
        return None
    rival = next((other for other, name in result.read_as.items() if name in names and other), None)
    if rival is not None:
        return f"the column '{text}' was not used, as '{rival}' gives {result.read_as[rival]}"
    if names[0] in IDENTITY_NAMES or (names[0] == "specific_gravity" and names[0] in kinds):
        return None
    return f"the column '{text}' was not used: {names[0]} is no part of {' or '.join(kinds)}"
