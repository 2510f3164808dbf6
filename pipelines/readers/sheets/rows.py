"""Leaves out the rows that are not readings, and completes those whose label is written once above."""

from dataclasses import replace

import polars as pl

from pipelines.readers.sheets.cells import ERROR_VALUE, MARKS, NOTE, STARTS_AS_NUMBER, TOTAL
from pipelines.readers.sheets.headings import REPLICATE, TRIAL
from pipelines.readers.sheets.table import Field, Table, any_filled

_MOST_NOTES = 20
_DITTO = "^(?:[\"″〃”]|''|[Dd]itto|[Ii]dem|-do-)$"
_MAY_SAY_TOTAL = {"sample", "location", "tin", "test_no", "sieve", "sieve_mm", "size_um", TRIAL, REPLICATE}
_OF_ONE_TEST = ("depth_m", "test_no", "tested_on", "technician", "instrument")
# With one of these, a test always takes several rows.
_POINTS_OF_A_CURVE = {"sieve", "sieve_mm", "size_um", "blows", "penetration_mm", "reading", "mold_and_soil_g", TRIAL}


def without_totals_and_notes(table: Table) -> Table:
    fields = [field for field in table.fields if not field.heading.is_label]
    if not fields or not table.height:
        return table
    first = fields[0].cells
    if first.has_nulls():
        first = pl.select(pl.coalesce(field.cells for field in fields)).to_series()
    labels = [first, *(field.cells for field in fields[1:] if field.heading.names & _MAY_SAY_TOTAL)]
    measured = [field.cells for field in fields if field.heading.is_measured]
    has_words = pl.concat(labels).str.contains(f"{TOTAL}|{NOTE}|:$").any()
    if not has_words and measured and not any(cells.has_nulls() for cells in (fields[0].cells, *labels, *measured)):
        return table
    unwanted = any_filled((), table.height)
    if has_words:
        unwanted |= first.str.contains(":$")
        for cells in labels:
            totals = cells.str.contains(TOTAL).fill_null(False)
            # On most of the rows, it is a name.
            unwanted |= totals & (
                totals.sum() * 2 <= table.height or totals.sum() < 2 or cells.filter(totals).n_unique() > 1
            )
    if has_words or sum(not field.cells.has_nulls() for field in fields) < 2:
        unwanted |= _notes(fields, first, measured)
    unwanted = unwanted.fill_null(False)
    if _ends_in_unlabelled_sums(table, measured):
        unwanted[-1] = True
    if not unwanted.any():
        return table
    kept = table.take((~unwanted).arg_true())
    notes = tuple(table.records["raw"].filter(unwanted).head(_MOST_NOTES))
    return replace(kept, skipped=table.skipped + table.height - kept.height, notes=notes)


def _notes(fields: list[Field], first: pl.Series, measured: list[pl.Series]) -> pl.Series:
    frame = pl.DataFrame({str(place): field.cells for place, field in enumerate(fields)})
    count = frame.select(pl.sum_horizontal(pl.all().is_not_null())).to_series()
    notes = first.str.contains(NOTE) & ~first.str.contains(ERROR_VALUE)
    for cells in measured:
        if notes.any():
            notes &= ~cells.str.contains(STARTS_AS_NUMBER).fill_null(False)
    if not (count == 1).any():
        return notes
    is_text = ~first.str.contains(STARTS_AS_NUMBER) & ~first.str.to_lowercase().is_in(MARKS)
    # Alone in the column of labels, a few words are a label for the rows below.
    is_label = any_filled((f.cells for f in fields if f.heading.names & {"sample", "location", "project"}), len(first))
    is_sentence = first.str.contains(r"\S+(?:\s+\S+){4}|:\s")
    return notes | ((count == 1) & is_text & (~is_label | is_sentence))


def _ends_in_unlabelled_sums(table: Table, measured: list[pl.Series]) -> bool:
    sample = table.find("sample")
    if table.height < 3 or len(measured) < 2 or sample is None or sample.cells[-1] is not None:
        return False
    numbers = [cells.str.replace(",", ".").cast(pl.Float64, strict=False) for cells in measured if cells[-1]]
    return len(numbers) >= 2 and all(n[-1] and abs(n.head(-1).sum() - n[-1]) <= 1e-3 * abs(n[-1]) for n in numbers)


def with_labels_filled_down(table: Table) -> Table:
    """Fill a blank label from above, but only in a sheet whose habit is to write a label once."""
    found = {name: field for name in ("project", "location", "sample", *_OF_ONE_TEST) if (field := table.find(name))}
    cells = {name: field.cells for name, field in found.items() if not field.is_blank}
    if cells and pl.concat(cells.values()).str.contains(_DITTO).any():
        cells = {name: _without_dittos(column) for name, column in cells.items()}
    if any(column.has_nulls() for column in cells.values()):
        is_curve = any(field.heading.names & _POINTS_OF_A_CURVE for field in table.fields)
        _fill(cells, is_curve=is_curve, one_row_each=not is_curve and _is_summary(table))
    changed = {id(found[name]): column for name, column in cells.items()}
    return table.with_fields(Field(field.heading, changed.get(id(field), field.cells)) for field in table.fields)


def _is_summary(table: Table) -> bool:
    finished = {"liquid_limit_pct", "fines_pct", "jar_before_g", "reference_sample", "moisture_density_g_cm3"}
    return any(f.heading.names & finished and not f.heading.is_label and not f.is_blank for f in table.fields)


def _fill(cells: dict[str, pl.Series], *, is_curve: bool, one_row_each: bool) -> None:
    written = dict(cells)
    for name in ("project", "location"):
        if name in cells and _is_written_once(cells[name], is_curve=False):
            cells[name] = cells[name].fill_null(strategy="forward")
    if "sample" not in cells:
        return
    sample = cells["sample"]
    above = sample.fill_null(strategy="forward")
    if not one_row_each and _is_written_once(sample, is_curve=is_curve):
        # A new borehole or depth with no label is another sample, not more of the last one.
        run = sample.is_not_null()
        for name in ("location", "depth_m"):
            if name in written:
                run |= (written[name] != written[name].fill_null(strategy="forward").shift()).fill_null(False)
        sample = (
            pl.DataFrame({"sample": sample, "run": run.cum_sum()})
            .select(pl.col("sample").forward_fill().over("run"))
            .to_series()
        )
    elif is_curve:
        sample = above.zip_with((above == sample.fill_null(strategy="backward")).fill_null(False), sample)
    cells["sample"] = sample
    if is_curve or sample.null_count() < written["sample"].null_count():
        frame = pl.DataFrame(cells)
        filled = frame.select(pl.exclude("sample").forward_fill().over(pl.col("sample").rle_id()))
        cells.update({column.name: column for column in filled})


def _is_written_once(cells: pl.Series, *, is_curve: bool) -> bool:
    if not cells.has_nulls() or (cells == cells.shift()).any():
        return False
    heading_a_gap = (cells.is_not_null() & cells.is_null().shift(-1, fill_value=False)).sum()
    return is_curve or heading_a_gap * 2 >= cells.count()


def _without_dittos(cells: pl.Series) -> pl.Series:
    ditto = cells.str.contains(_DITTO).fill_null(False)
    return cells.set(ditto, None).fill_null(strategy="forward").zip_with(ditto, cells)
