"""Sorts a column of sieves into apertures and names."""

import polars as pl

from pipelines.readers.contract import unit_column
from pipelines.readers.sheets.sizes import SIEVE_NUMBER, bare_number, in_mm, unit_of_bare
from pipelines.readers.sheets.table import constant, with_problem
from pipelines.readers.sheets.words import ascii_digits
from schemas.sieves import aperture_mm

_MOST_DISTINCT = 500


def with_sieves_sorted(cells: pl.DataFrame, *, called_numbers: bool, size_unit: str | None) -> pl.DataFrame:
    """Move `Pan` or `#200` out of `sieve_mm`, and a bare number out of `sieve`, once its unit is clear."""
    if "sieve_mm" in cells.columns:
        cells = _names_moved(cells)
    if "sieve" not in cells.columns:
        return cells
    names = cells["sieve"]
    distinct = names.drop_nulls().unique(maintain_order=True).head(_MOST_DISTINCT)
    plain = dict(zip(distinct, (ascii_digits(text) for text in distinct), strict=True))
    for written, text in plain.items():
        if text != written and aperture_mm(text) is None and bare_number(text.replace("/", ".")) is not None:
            plain[written] = text.replace("/", ".")
    bare = {written: number for written, text in plain.items() if (number := bare_number(text)) is not None}
    if not bare and all(written == text for written, text in plain.items()):
        return cells
    given = cells.get_column("sieve_mm", default=constant("", cells.height)).str.contains(r"\d").fill_null(False)
    in_inches = any("/" in text or '"' in text for text in plain.values())
    unit = size_unit or unit_of_bare(list(bare.values()), called_numbers=called_numbers or in_inches)
    for written, number in bare.items():
        size = in_mm(number, unit) if unit else None
        if size is not None:
            plain[written] = "pan" if size == 0 else f"#{number:g}" if unit == SIEVE_NUMBER else f"{size:.12g} mm"
    unclear = names.is_in([written for written in bare if bare_number(plain[written]) is not None]) & ~given
    reason = (
        pl.lit("the sieve ")
        + pl.col("sieve")
        + " could be a number or a size; write #4 or 4 mm, or give size_unit in a layout"
    )
    cells = with_problem(cells, pl.when(unclear).then(reason)) if unclear.any() else cells
    return cells.with_columns(names.replace(plain).set(given, None))


def _names_moved(cells: pl.DataFrame) -> pl.DataFrame:
    sizes = cells["sieve_mm"]
    in_inches = unit_column("sieve_mm") in cells.columns and cells[unit_column("sieve_mm")][0] == "in"
    odd = sizes if in_inches else sizes.filter(sizes.cast(pl.Float64, strict=False).is_null())
    named = {}
    for text in odd.drop_nulls().unique(maintain_order=True).head(_MOST_DISTINCT):
        # The 3/8 in sieve is 9.5 mm, not 9.525.
        name = f"{text} in" if in_inches and bare_number(text) else text
        if aperture_mm(name) is not None and (
            in_inches or not text[0].isdigit() or "/" in text or '"' in text or "in" in text
        ):
            named[text] = name
    if not named:
        return cells
    moved = sizes.replace_strict(named, default=None, return_dtype=pl.String)
    if "sieve" in cells.columns:
        moved = moved.fill_null(cells["sieve"])
    return cells.with_columns(sieve=moved, sieve_mm=sizes.set(sizes.is_in(list(named)).fill_null(False), None))
