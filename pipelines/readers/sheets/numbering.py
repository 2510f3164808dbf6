"""Tells a column that numbers a test's rows from one that numbers its repeats, or that is the test's own label."""

from dataclasses import replace

from pipelines.readers.sheets.fit import Fit
from pipelines.readers.sheets.headings import LOOSE, PINNED, REPLICATE, TRIAL, Meaning
from pipelines.readers.sheets.table import SAMPLE_KEYS, Table
from pipelines.readers.sheets.working import FIELD_TESTS

# One row of these is a determination; their `replicate` numbers the determinations.
_AVERAGED = ("water_content", "specific_gravity", "plastic_limit", "shrinkage_limit", "constant_head")


def with_numbering_settled(fit: Fit, table: Table) -> Fit:
    kind, columns = fit.kind, dict(fit.columns)
    places = {
        name: place
        for place, field in reversed(list(enumerate(table.fields)))
        for name in field.heading.names & {REPLICATE, TRIAL}
        if not field.is_blank and all(place != taken for taken, _ in columns.values())
    }
    if kind.name in FIELD_TESTS and "sample" not in columns:
        if "test_no" in columns or TRIAL in places:
            place = columns.pop("test_no")[0] if "test_no" in columns else places[TRIAL]
            columns["sample"] = (place, Meaning("sample"))
    elif "test_no" in columns and not table.fields[columns["test_no"][0]].is_blank:
        place, meaning = columns["test_no"]
        is_declared = meaning.rank == PINNED or table.fields[place].heading.text.casefold() == "test_no"
        may_count_rows = not kind.one_row_per_test and kind.name not in ("water_content", "specific_gravity")
        if not is_declared and may_count_rows and _counts_rows(table, place):
            del columns["test_no"]
    elif kind.name not in (*_AVERAGED, "samples", "tins"):
        counter = places.get(REPLICATE, places.get(TRIAL) if kind.name == "sieve" else None)
        if counter is not None and (kind.one_row_per_test or not _counts_rows(table, counter)):
            columns["test_no"] = (counter, Meaning("test_no", None, LOOSE))
    return fit if columns == fit.columns else replace(fit, columns=columns)


def _counts_rows(table: Table, place: int) -> bool:
    """Tell whether each row of a sample has a number of its own."""
    keys = table.keys(SAMPLE_KEYS)
    numbers = table.fields[place].cells
    return (
        keys.is_duplicated().any()
        and not numbers.has_nulls()
        and not keys.with_columns(number=numbers).is_duplicated().any()
    )
