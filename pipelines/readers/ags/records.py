"""Splits the bodies of AGS groups into records and fields, for many files at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from pipelines.readers.ags.sections import Section
from pipelines.readers.contract import unit_column

_RAW = pl.col("raw")
_STRICT_FIELD = r'\s*(?:"(?:[^"]|"")*"\s*|[^,"]*),'


@dataclass(frozen=True)
class Part:
    """A section, with the file that it is in."""

    file_id: int
    version: int
    section: Section


def _per_part(values: Sequence[object], dtype: pl.DataType) -> pl.Expr:
    if len(set(values)) == 1:
        return pl.lit(values[0], dtype)
    return pl.lit(pl.Series(values, dtype=dtype)).gather(pl.col("part"))


def _records(parts: Sequence[Part]) -> pl.DataFrame:
    """Give a row for each record, joining the lines of one that a line break or a wrap has split."""
    bodies = pl.Series([part.section.body for part in parts], dtype=pl.String).str.split("\n")
    first_lines = pl.Series([part.section.first_line for part in parts])
    lines = (
        pl.DataFrame({"raw": bodies, "first": first_lines})
        .with_row_index("part")
        .select("part", "raw", source_line=pl.int_ranges("first", pl.col("first") + _RAW.list.len(), dtype=pl.UInt32))
        .explode("raw", "source_line")
        .with_columns(
            _RAW.str.strip_chars(),
            ags4=_per_part([part.version == 4 for part in parts], pl.Boolean()),
            width=_per_part([len(part.section.headings) for part in parts], pl.UInt32()),
        )
        .filter(_RAW != "", ~_RAW.str.contains(r'^[",]*$') | ~_RAW.shift().str.ends_with('"') | (_RAW == '"'))
    )
    before = _RAW.shift()
    opens = pl.when("ags4").then(_RAW.str.starts_with('"DATA"')).otherwise(_RAW.str.contains(r'^"(?:[^,]|,[^"])'))
    wrapped = (
        ~pl.col("ags4") & before.str.ends_with('",') & (before.str.count_matches('",', literal=True) < pl.col("width"))
    )
    broken = (~before.str.strip_chars_end(",").str.ends_with('"') | before.str.ends_with('","')) & ~opens
    lines = lines.with_columns(
        goes_on=((wrapped | broken) & (pl.col("part").shift() == pl.col("part"))).fill_null(False), wrapped=wrapped
    )
    if not lines["goes_on"].any():
        return lines.drop("goes_on", "wrapped")
    piece = pl.when(pl.col("goes_on") & ~pl.col("wrapped")).then("\n" + _RAW).otherwise(_RAW)
    return (
        lines.with_columns(record=(~pl.col("goes_on")).cum_sum(), raw=piece)
        .group_by("record", maintain_order=True)
        .agg(pl.col("part", "source_line", "ags4", "width").first(), _RAW.str.join(""))
        .drop("record")
    )


def _with_fields(records: pl.DataFrame) -> pl.DataFrame:
    """Split at `","`, which lets a stray quote stand in a field; where that fails, split as strict CSV."""
    line, count = _RAW.str.strip_chars_end(","), pl.col("fields").list.len()
    records = records.with_columns(
        fields=line.str.strip_prefix('"').str.strip_suffix('"').str.split('","'),
        closed=line.str.ends_with('"') & ~line.str.ends_with('","'),
    ).with_columns(fits=(count == pl.col("width")) & pl.col("closed"))
    if not records["fits"].all():
        strict = (_RAW + ",").str.extract_all(_STRICT_FIELD)
        fits = (strict.list.len() == pl.col("width")) & (strict.list.join("") == _RAW + ",")
        unquoted = pl.element().str.strip_suffix(",").str.strip_chars().str.strip_prefix('"').str.strip_suffix('"')
        retried = records.filter(~pl.col("fits")).with_columns(
            fields=pl.when(fits).then(strict.list.eval(unquoted)).otherwise("fields"), fits=fits
        )
        records = pl.concat([records.filter("fits"), retried]).sort("part", "source_line")
    first = pl.col("fields").list.first()
    return records.with_columns(
        continues=~pl.col("ags4") & (first == "<CONT>"),
        problem=pl.when(pl.col("ags4") & (first != "DATA"))
        .then(pl.lit('the line does not start with "DATA"'))
        .when(~pl.col("fits") & ~pl.col("closed"))
        .then(pl.lit("the row is cut short in the middle of a field"))
        .when(~pl.col("fits"))
        .then(pl.format("the row has {} fields and its group has {} headings", count, "width")),
    )


def _continued(cells: pl.DataFrame, names: Sequence[str]) -> pl.DataFrame:
    """Add the fields of each AGS3 `<CONT>` row to those of the record above it."""
    continues = pl.col("continues") & (pl.col("part").shift() == pl.col("part")).fill_null(False)
    cells = cells.with_columns(record=(~continues).cum_sum(), continues=continues)
    more = (
        cells.filter("continues")
        .group_by("record", maintain_order=True)
        .agg(pl.col(names).replace("<CONT>", "").str.join(""), pl.col("problem").first(ignore_nulls=True))
    )
    return (
        cells.filter(~pl.col("continues"))
        .join(more, on="record", how="left", suffix=" more", maintain_order="left")
        .with_columns(
            *(pl.col(name) + pl.col(f"{name} more").fill_null("") for name in names),
            pl.coalesce("problem", "problem more"),
        )
    )


def cells_of(parts: Sequence[Part], headings: Sequence[str]) -> pl.DataFrame:
    """Give the records of sections of one group, with a text column, and its unit, for each of these headings."""
    places = {
        heading: [[at for at, name in enumerate(part.section.headings) if name == heading] for part in parts]
        for heading in headings
    }

    def field(heading: str, which: int) -> pl.Expr:
        indices = [found[which] if found else None for found in places[heading]]
        if not any(found for found in places[heading]):
            return pl.lit(None, pl.String)
        return pl.col("fields").list.get(_per_part(indices, pl.Int64()), null_on_oob=True)

    def unit(heading: str) -> pl.Expr:
        units = [
            part.section.units[found[0]] if found and found[0] < len(part.section.units) else ""
            for part, found in zip(parts, places[heading], strict=True)
        ]
        return _per_part([written or None for written in units], pl.String())

    repeated = [heading for heading in headings if any(len(found) > 1 for found in places[heading])]
    clashes = [
        pl.when(field(heading, 0) != "", field(heading, -1) != "", field(heading, 0) != field(heading, -1)).then(
            pl.lit(f"{heading} is given twice, with different values")
        )
        for heading in repeated
    ]
    values = {heading: field(heading, 0) for heading in headings} | {
        heading: pl.when(field(heading, 0) != "").then(field(heading, 0)).otherwise(field(heading, -1))
        for heading in repeated
    }
    cells = _with_fields(_records(parts)).select(
        "part", "source_line", "raw", "continues", problem=pl.coalesce("problem", *clashes), **values
    )
    if cells["continues"].any():
        cells = _continued(cells, headings)
    text = pl.col(headings).str.strip_chars()
    return cells.select(
        "source_line",
        "raw",
        "problem",
        pl.when(text != "").then(text.str.replace_all('""', '"', literal=True)),
        *(unit(heading).alias(unit_column(heading)) for heading in headings),
        file_id=_per_part([part.file_id for part in parts], pl.UInt32()),
        ags4=_per_part([part.version == 4 for part in parts], pl.Boolean()),
        row="source_line",
    )
