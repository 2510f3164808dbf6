"""Cuts the cells of one kind out of a table, as canonical text."""

from dataclasses import dataclass, field

import polars as pl

from pipelines.readers.contract import Notice, unit_column
from pipelines.readers.sheets.clock import durations_in_seconds
from pipelines.readers.sheets.conventions import Conventions
from pipelines.readers.sheets.dates import canonical_dates
from pipelines.readers.sheets.derivations import CLOCK, derived
from pipelines.readers.sheets.fit import Fit
from pipelines.readers.sheets.headings import Meaning
from pipelines.readers.sheets.numbers import canonical_numbers
from pipelines.readers.sheets.quantities import quantity
from pipelines.readers.sheets.second_tins import with_second_tins
from pipelines.readers.sheets.sieve_names import with_sieves_sorted
from pipelines.readers.sheets.table import Field, Table, UnreadableError, constant, with_problem
from pipelines.readers.sheets.words import words_of
from pipelines.readers.sheets.working import READABLE, WEIGHINGS

# Labs differ in the units of these, and a wrong one gives a result that still looks possible.
_NO_USUAL_UNIT = {
    *("length_cm", "area_cm2", "diameter_mm", "height_mm", "head_cm", "head_m", "head_start_cm", "head_end_cm"),
    *("standpipe_area_cm2", "standpipe_diameter_mm", "casing_diameter_mm", "elapsed_s", "flow_m3_s", "radius_m"),
    *("aquifer_thickness_m", "cavity_length_m", "cavity_diameter_m", "k_m_s"),
}
_US_UNITS = {"lb", "ft", "in", "ft³", "pcf"}
_DEPTH_RANGE = r"^(?<top>\d[\d.,]*)\s*(?:m|ft|')?\s*(?:[-–—]|to|à|a)\s*\d[\d.,]*(?<unit>\s*(?:m|ft|')?)$"
# `≥ 95`, `98% minimum` or `98% of ASTM D698`.
_REQUIREMENT = r"(?i)^(?:min\w*\.?|[≥>]=?)?\s*(?<share>\d[\d.,]*)(?:\s*%[^%]*|\s*min\w*\.?)?$"


@dataclass
class Cut:
    cells: pl.DataFrame
    notices: list[Notice] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


def cut(table: Table, fit: Fit, conventions: Conventions) -> Cut:
    _check_rivals(table, fit)
    result = Cut(table.records)
    columns: dict[str, pl.Series] = {}
    for name, (place, meaning) in fit.columns.items():
        source = table.fields[place]
        if not source.is_blank or any(name in step.needs for step in fit.derivations):
            columns |= _canonical(name, source, meaning, fit, conventions, result)
    if "undecided" in columns:
        written = columns.pop("undecided")
        # The date no longer tells tests apart, so its text must.
        columns["test_no"] = columns["test_no"].fill_null(written) if "test_no" in columns else written
    cells = result.cells.hstack([cells.alias(name) for name, cells in columns.items()])
    for derivation in fit.derivations:
        date_order = (
            conventions.layout.date_order or conventions.likely_date_order() if set(CLOCK) & set(columns) else None
        )
        cells = derived(cells, derivation, date_order)
        result.assumptions.append(derivation.says)
    if fit.kind.name == "sieve":
        called_numbers = "sieve" in fit.columns and "no" in words_of(table.fields[fit.columns["sieve"][0]].heading.text)
        cells = with_sieves_sorted(cells, called_numbers=called_numbers, size_unit=conventions.layout.size_unit)
    if "water_content_pct" in columns and fit.columns["water_content_pct"][1].unit is None:
        cells = _weighings_first(cells)
    if fit.kind.name == "compaction" and (merged := with_second_tins(cells)) is not None:
        cells = merged
        result.assumptions.append("a point with several tins takes their mean water content")
    known = {*fit.kind.columns, *map(unit_column, fit.kind.columns), *table.records.columns, "problem"}
    result.cells = cells if known.issuperset(cells.columns) else cells.select(c for c in cells.columns if c in known)
    _note_assumed_units(table, fit, result)
    return result


def _canonical(
    name: str, source: Field, meaning: Meaning, fit: Fit, conventions: Conventions, result: Cut
) -> dict[str, pl.Series]:
    column, cells, heading = READABLE[fit.kind.name][name], source.cells, source.heading.text
    if column.type == "date":
        dates = canonical_dates(cells, conventions.layout.date_order, conventions.likely_date_order)
        if dates.undecided is None:
            return {name: dates.cells}
        first = int(dates.undecided.is_not_null().arg_true()[0])
        message = (
            f"{heading} is {dates.undecided[first]}, which could be day first or month first, so such dates are left "
            'blank; set date_order = "day-first" or "month-first" under [reading] or in a layout in soilcore.toml'
        )
        result.notices.append(Notice("ambiguous_date", message, result.cells["source_line"][first], heading))
        return {name: dates.cells} | ({"undecided": dates.undecided} if name == "tested_on" else {})
    if column.type != "number":
        return {name: cells.str.normalize("NFKC") if column.choices else cells}
    if name == "required_compaction_pct":
        cells = cells.str.replace(_REQUIREMENT, "$share")
    if name == "depth_m" and cells.cast(pl.Float64, strict=False).null_count() > cells.null_count():
        cells = cells.str.replace(_DEPTH_RANGE, "$top$unit")
    # A field without a heading was written by the reader itself.
    if heading:
        cells, problem = canonical_numbers(cells, heading, column, meaning.unit, conventions.numbers)
        result.cells = result.cells if problem is None else with_problem(result.cells, problem)
    if name.startswith("elapsed") and cells.str.contains(":", literal=True).any():
        cells, problem = durations_in_seconds(cells, heading)
        result.cells = with_problem(result.cells, problem)
    if meaning.unit and column.unit and meaning.unit != column.unit:
        return {name: cells, unit_column(name): constant(meaning.unit.symbol, len(cells))}
    return {name: cells}


def _check_rivals(table: Table, fit: Fit) -> None:
    for first, second, name in fit.rivals:
        one, other = table.fields[first], table.fields[second]
        units = {meaning.unit for field in (one, other) for meaning in field.heading.meanings if meaning.name == name}
        # One quantity may be given in two units, and a depth as its top and its base.
        must_agree = READABLE[fit.kind.name][name].type == "number" and name != "depth_m"
        if must_agree and (len(units) == 1 or None in units) and not one.cells.equals(other.cells):
            raise UnreadableError(
                f"both '{one.heading.text}' and '{other.heading.text}' would be {name}; rename one, "
                "or say which under `columns` or `ignore` in a layout"
            )


def _weighings_first(cells: pl.DataFrame) -> pl.DataFrame:
    """Set aside a water content that the sheet worked out from weighings and gives no unit: it may be a fraction."""
    if not set(WEIGHINGS) <= set(cells.columns):
        return cells
    weighed = pl.all_horizontal(quantity(cells, name)[0].is_not_null() for name in WEIGHINGS)
    return cells.with_columns(pl.when(~weighed).then("water_content_pct").alias("water_content_pct"))


def _note_assumed_units(table: Table, fit: Fit, result: Cut) -> None:
    in_us_units = any(meaning.unit and meaning.unit.symbol in _US_UNITS for _, meaning in fit.columns.values())
    for name, (place, meaning) in fit.columns.items():
        source, unit = table.fields[place], READABLE[fit.kind.name][name].unit
        doubtful = name in _NO_USUAL_UNIT or (in_us_units and name in ("depth_m", "soil_g", "mold_volume_cm3"))
        if unit and doubtful and meaning.unit is None and source.cells.str.contains(r"^[\d.,eE+-]+$").any():
            message = (
                f"'{source.heading.text}' has no unit and is read in {unit.symbol}; "
                f"write the unit in the heading, or name the column in a layout"
            )
            result.notices.append(Notice("assumed_unit", message, table.line, source.heading.text))
