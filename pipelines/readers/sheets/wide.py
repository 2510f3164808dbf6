"""Turns a table with one column per sieve or size bin into one row per size."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby

import polars as pl

from pipelines.readers.layouts import Layout
from pipelines.readers.sheets.grid import counting
from pipelines.readers.sheets.header import pinned
from pipelines.readers.sheets.headings import PINNED, WORKED_OUT, Meaning
from pipelines.readers.sheets.numbers import ascii_cells
from pipelines.readers.sheets.sizes import Size, held_under, in_mm, size_unit_in, unit_of_bare
from pipelines.readers.sheets.table import SAMPLE_KEYS, Field, Heading, Table, UnreadableError, any_filled
from pipelines.readers.sheets.titles import kinds_named

# A summary sheet quotes these beside the limits; they are finished results, not a curve.
_INDEX_COLUMNS = {2.0: "passing_2mm_pct", 0.425: "passing_425um_pct", 0.075: "fines_pct"}
_PREFERRED = ("retained_g", "volume_pct", "passing_pct", "cumulative_retained_g", "cumulative_retained_pct")
_MOST_SIEVES = 30
_MAY_BE_THOUSANDS = re.compile(r"[1-9][.,]\d{3}")


@dataclass(frozen=True)
class Curves:
    kind: str
    # One row per size, with the other fields repeated.
    table: Table


def size_of_field(field: Field) -> Size | None:
    return None if field.heading.is_label else field.heading.size


def split_off_curves(table: Table, layout: Layout, names: tuple[str, ...]) -> tuple[Curves | None, Table]:
    """Give the sizes as a table of their own, if there are any, and the table without them."""
    sized = [field for field in table.fields if size_of_field(field)]
    if not any(field.heading.is_known and not field.heading.meanings for field in sized) and len(sized) < 3:
        return None, table
    context = (*table.titles, *names)
    holds = _held(sized, table, layout, context)
    chosen = min(set(holds), key=lambda name: (holds.count(name) < 3, (*_PREFERRED, name).index(name)))
    # A pan among percentages passing is no size.
    fields = [
        f for f, name in zip(sized, holds, strict=True) if name == chosen and (_size(f).mm != 0 or "retained" in name)
    ]
    if not fields:
        return None, table
    others = [Field(pinned(f.heading.text, WORKED_OUT), f.cells) for f in sized if f not in fields]
    rest = [field for field in table.fields if field not in sized] + others
    if chosen != "passing_pct":
        _check_no_size_is_lost(table, fields)
    sizes, unit = _sizes_mm(fields, layout, context, chosen)
    if chosen == "passing_pct" and set(sizes) <= set(_INDEX_COLUMNS) and layout.kind in (None, "index"):
        quoted = [
            Field(Heading(field.heading.text, (Meaning(_INDEX_COLUMNS[size], None, PINNED),)), field.cells)
            for field, size in zip(fields, sizes, strict=True)
        ]
        return None, table.with_fields(rest + quoted)
    is_laser = chosen == "volume_pct" or (chosen == "passing_pct" and unit == "um" and len(sizes) > _MOST_SIEVES)
    said = {kind for text in context for kind in kinds_named(text)}
    is_laser |= chosen == "passing_pct" and ("laser" in said or "result" in fields[0].heading.group.casefold())
    kind = layout.kind if layout.kind in ("sieve", "laser") else "laser" if is_laser else "sieve"
    rest_table = table.with_fields(rest)
    return Curves(kind, _melted(_repeats_numbered(rest_table), fields, sizes, chosen, kind)), rest_table


def _size(field: Field) -> Size:
    return field.heading.size or Size()


def _held(fields: list[Field], table: Table, layout: Layout, context: tuple[str, ...]) -> list[str]:
    if layout.size_columns:
        return [layout.size_columns] * len(fields)
    own = [_size(field).holds for field in fields]
    said = {name for text in context if (name := held_under(text))} or set(filter(None, own))
    rest = said.pop() if len(said) == 1 else _held_by_values(fields, table) if None in own else None
    if rest is None and None in own:
        raise UnreadableError(
            f"it is not said whether the columns {fields[0].heading.text} to {fields[-1].heading.text} hold what "
            'passes or what is retained; write `Percent passing` above them, or give size_columns = "retained_g" '
            "or the like in a layout"
        )
    return [_in_unit(name or rest or "", _size(field)) for name, field in zip(own, fields, strict=True)]


def _in_unit(name: str, size: Size) -> str:
    return name.replace("_g", "_pct") if size.unit and size.unit.quantity == "share" else name


def _held_by_values(fields: list[Field], table: Table) -> str | None:
    """Only percentages passing fall steadily toward the fine end from near 100; only volumes of bins add up to 100."""
    in_mass = any((unit := _size(field).unit) and unit.quantity == "mass" for field in fields)
    has_pan = any(_size(field).mm == 0 for field in fields)
    try:
        sizes, _ = _sizes_mm(fields, Layout(files=("*",)), (), "")
    except UnreadableError:
        sizes = [_size(field).mm or _size(field).bare or 0 for field in fields]
    coarse_first = [field for _, field in sorted(zip(sizes, fields, strict=True), key=lambda pair: -pair[0])]
    numbers = pl.DataFrame(
        {str(place): ascii_cells(field.cells.head(2000)) for place, field in enumerate(coarse_first)}
    )
    values = pl.concat_list(pl.all().str.replace(",", ".").str.strip_chars(" %g").cast(pl.Float64, strict=False))
    row = pl.col("values")
    falls, rises, sums_to_100 = (
        numbers.select(values=values.list.drop_nulls())
        .filter(row.list.len() > 0)
        .select(
            falls=((row.list.diff().list.max().fill_null(0) <= 1) & (row.list.max() <= 100)).mean(),
            rises=(row.list.diff().list.min() >= 0).mean(),
            sums=((row.list.sum() - 100).abs() < 1.5).mean(),
        )
        .fill_null(0)
        .row(0)
    )
    if len(fields) > _MOST_SIEVES and sums_to_100 > 0.7:
        return "volume_pct"
    if falls > 0.7 and not in_mass and not has_pan:
        return "passing_pct"
    if rises < 0.5 and (in_mass or has_pan or table.find("total_dry_mass_g")) and sums_to_100 < 0.7:
        return "retained_g"
    return "retained_pct" if rises < 0.5 and has_pan else None


def _sizes_mm(fields: list[Field], layout: Layout, context: tuple[str, ...], holds: str) -> tuple[list[float], str]:
    numbers = _bare_numbers(fields)
    bare = list(numbers.values())
    stated = (size_unit_in(text) for text in (fields[0].heading.group, fields[-1].heading.group, *context))
    unit: str | None = layout.size_unit or next((said for said in stated if said), None)
    if bare and unit is None:
        named = [field.heading.text for field in fields if _size(field).mm]
        is_bins = holds == "volume_pct" or len(bare) > _MOST_SIEVES
        in_inches = bool(named) and all(any(sign in text for sign in ('"', "/", "in")) for text in named)
        unit = "um" if is_bins and max(bare) > 125 else unit_of_bare(bare, called_numbers=in_inches)
    sizes = [unit and in_mm(numbers[field], unit) if field in numbers else _size(field).mm for field in fields]
    if unclear := [field.heading.text for field, size in zip(fields, sizes, strict=True) if size is None]:
        raise UnreadableError(
            f"the heading {unclear[0]} could be a size in mm or in µm, or a sieve's number; write its unit, "
            'or give size_unit = "mm", "um" or "sieve number" in a layout'
        )
    if twice := [size for size, same in groupby(sorted(map(float, sizes))) if len(list(same)) > 1]:  # type: ignore[arg-type]
        raise UnreadableError(f"two columns are headed by the same size, {twice[0]:g} mm")
    return [float(size or 0) for size in sizes], unit or "mm"


def _bare_numbers(fields: list[Field]) -> dict[Field, float]:
    """Read `1,000` as a thousand where only that keeps the sizes in order."""
    numbers = {field: bare for field in fields if (bare := _size(field).bare) is not None}
    grouped = {f: n * 1000 if _MAY_BE_THOUSANDS.fullmatch(f.heading.text) else n for f, n in numbers.items()}
    return grouped if _in_order(grouped.values()) and not _in_order(numbers.values()) else numbers


def _in_order(numbers: Iterable[float]) -> bool:
    sizes = [number for number in numbers if number]
    return sizes in (sorted(sizes), sorted(sizes, reverse=True))


def _check_no_size_is_lost(table: Table, fields: list[Field]) -> None:
    """What stands under a heading that is no size would be missing from the curve."""
    places = [table.fields.index(field) for field in fields]
    for field in table.fields[min(places) : max(places)]:
        if not (field.heading.is_known or field.heading.size or field.is_blank):
            raise UnreadableError(f"the heading '{field.heading.text}' stands among sizes, but is no known size")


def _repeats_numbered(table: Table) -> Table:
    """Each row is a whole curve, so a sample that comes twice was tested twice."""
    keys = table.keys((*SAMPLE_KEYS, "tested_on"))
    numbered = any(field.heading.names & {"test_no", "replicate"} and not field.is_blank for field in table.fields)
    if numbered or not keys.is_duplicated().any():
        return table
    repeat = pl.when(pl.len() > 1).then(pl.int_range(1, pl.len() + 1)).over(keys.columns).cast(pl.String)
    if "tested_on" in keys.columns:
        repeat = pl.concat_str("tested_on", pl.lit(" ")).fill_null("") + repeat
    return table.with_fields([*table.fields, Field(pinned("", "test_no"), keys.select(repeat).to_series())])


def _melted(table: Table, fields: list[Field], sizes: list[float], holds: str, kind: str) -> Table:
    height, count = table.height, len(fields)
    cell = counting(height * count)
    values = pl.concat([field.cells for field in fields]).gather(cell % count * height + cell // count)
    keep = values.is_not_null()
    if holds == "volume_pct":
        # The last edge has no volume of its own, but closes the last bin.
        keep = any_filled((field.cells for field in fields), height).gather(cell // count)
    cell = cell.filter(keep)
    size_name, scale = ("size_um", 1000) if kind == "laser" else ("sieve_mm", 1)
    size_cells = pl.Series([f"{size * scale:.12g}" for size in sizes]).gather(cell % count)
    unit = next((size.unit for field in fields if (size := _size(field)).unit), None)
    span = f"a value under {fields[0].heading.text} to {fields[-1].heading.text}"
    long = table.take(cell // count)
    added = [
        Field(pinned("", size_name), size_cells),
        Field(Heading(span, (Meaning(holds, unit, PINNED),)), values.filter(keep)),
    ]
    return replace(long, fields=[*added, *long.fields])
