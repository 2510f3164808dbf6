"""Lays groups out as AGS4 text, with the groups that declare their headings, codes, types and units."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import BinaryIO

import polars as pl

from warehouse.exports.ags import codes
from warehouse.exports.ags.groups import DEPTH, GROUPS, Heading
from warehouse.exports.ags.labels import in_ascii
from warehouse.exports.ags.numbers import number_text

CONCATENATOR = "+"


@dataclass(frozen=True)
class _Group:
    headings: list[Heading]
    cells: pl.DataFrame


def _cells(rows: pl.DataFrame, heading: Heading) -> pl.Series:
    column = heading.column or heading.name
    values = rows.get_column(column, default=pl.repeat(None, rows.height, dtype=pl.String, eager=True))
    if values.null_count() == len(values):
        return values.cast(pl.String)
    if heading.type[0].isdigit():
        return rows.select(number_text(pl.col(column).cast(pl.Float64), heading.type)).to_series()
    if heading.type == "YN":
        return values.replace_strict({True: "Y", False: "N"}, return_dtype=pl.String)
    return in_ascii(values.cast(pl.String))


def _group(name: str, rows: pl.DataFrame, types: Mapping[str, str]) -> _Group:
    """Leave out the headings of our own that the project has no use for."""
    typed = [replace(one, type=types.get(one.name, types.get(one.type, one.type))) for one in GROUPS[name]]
    cells = pl.DataFrame({heading.name: _cells(rows, heading) for heading in typed})
    used = [one for one in typed if not one.definition or cells[one.name].null_count() < cells.height]
    return _Group(used, cells.select(heading.name for heading in used))


def _declared(name: str, rows: list[tuple[str | None, ...]]) -> _Group:
    schema = {heading.name: pl.String for heading in GROUPS[name]}
    return _group(name, pl.DataFrame(rows, schema=schema, orient="row"), {})


def _abbreviations(groups: Mapping[str, _Group]) -> _Group:
    used = {
        (heading.name, code)
        for group in groups.values()
        for heading in group.headings
        if heading.type == "PA"
        for code in group.cells[heading.name].unique().str.split(CONCATENATOR).explode().drop_nulls()
        if code
    }
    meanings = {key: codes.MEANINGS.get(key[1]) for key in used if key[0] != "SAMP_TYPE"}
    # A file with a column of codes needs the group, and a group needs a row.
    meanings.setdefault(("DICT_TYPE", "HEADING"), codes.MEANINGS["HEADING"])
    return _declared("ABBR", [(*key, meanings.get(key) or codes.UNKNOWN_MEANING) for key in sorted({*used, *meanings})])


def _type_meaning(data_type: str) -> str:
    kind = data_type.lstrip("0123456789")
    return codes.TYPES[kind] + data_type.removesuffix(kind)


def _with_declarations(groups: dict[str, _Group]) -> dict[str, _Group]:
    added: list[tuple[str | None, ...]] = [
        ("HEADING", name, heading.name, "OTHER", heading.type, heading.definition, heading.unit)
        for name, group in groups.items()
        for heading in group.headings
        if heading.definition
    ]
    if added:
        groups = groups | {"DICT": _declared("DICT", added)}
    headings = [heading for group in groups.values() for heading in group.headings]
    return groups | {
        "ABBR": _abbreviations(groups),
        "TYPE": _declared("TYPE", [(one, _type_meaning(one)) for one in sorted({one.type for one in headings})]),
        "UNIT": _declared("UNIT", [(one, codes.UNITS[one]) for one in sorted({one.unit for one in headings} - {""})]),
    }


def _line(*fields: str) -> bytes:
    return (",".join(f'"{field}"' for field in fields) + "\r\n").encode("ascii")


def write_groups(file: BinaryIO, rows: Mapping[str, pl.DataFrame], depths: str, types: Mapping[str, str]) -> None:
    """Write the groups that have rows. `depths` is the type of every depth; `types` overrides others by heading."""
    chosen = {DEPTH: depths, **types}
    groups = _with_declarations({name: _group(name, own, chosen) for name, own in rows.items() if not own.is_empty()})
    for name in [name for name in GROUPS if name in groups]:
        headings, cells = groups[name].headings, groups[name].cells
        file.write(_line("GROUP", name))
        file.write(_line("HEADING", *(heading.name for heading in headings)))
        file.write(_line("UNIT", *(heading.unit for heading in headings)))
        file.write(_line("TYPE", *(heading.type for heading in headings)))
        data = cells.select(pl.lit("DATA"), pl.all().fill_null(""))
        file.write(data.write_csv(include_header=False, quote_style="always", line_terminator="\r\n").encode("ascii"))
        file.write(b"\r\n")
