"""Keeps what fastexcel would lose from an .xlsx: error values, percent signs, leading zeros and durations."""

import html
import re

import polars as pl

from pipelines.readers import limits
from pipelines.readers.sheets.grid import check_extent
from pipelines.readers.sheets.number_formats import as_formatted, telling_format

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%", "45": "mm:ss", "46": "[h]:mm:ss", "47": "mm:ss.0"}
_ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(["'])""")
_FORMULA = rb"(?:<(?:\w+:)?f\b[^<>]*/>|<(?:\w+:)?f\b[^<>]*>[^<]*</(?:\w+:)?f>)?"


def as_shown(parts: dict[str, bytes]) -> dict[str, bytes]:
    """Check the sheets' extents, and give those parts again in which such cells had to become text."""
    formats = _telling_styles(parts.get("xl/styles.xml", b"").decode("utf-8", "replace"))
    mended = {}
    for name, part in parts.items():
        if b"sheetData" in part:
            _check_extent(part)
            shown = _ERROR_TYPE.sub(rb"\1str\2", part) if b'"e"' in part or b"'e'" in part else part
            shown = _formatted(shown, formats) if formats else shown
            if shown != part:
                mended[name] = shown
    return mended


def _check_extent(sheet: bytes) -> None:
    """Refuse a sheet whose filled cells lie too far apart: it would be laid out in memory as one rectangle."""
    filled = r"""<(?:\w+:)?c\s(?:[^<>]*\s)?r=["'][A-Za-z]+\d+["'](?:[^<>]*[^/<>])?><[^/]"""
    tags = pl.Series([sheet.decode("utf-8", "replace")]).str.extract_all(filled).explode().drop_nulls()
    if not tags.is_empty():
        places = tags.str.extract_groups(r"""\sr=["'](?<column>[A-Za-z]+)(?<row>\d+)""").struct.unnest()
        last = max(places["column"].unique().str.to_uppercase(), key=lambda letters: (len(letters), letters))
        width = sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(last[-6:])))
        height = places.select(pl.col("row").str.head(15).cast(pl.Int64, strict=False).max()).item() or 0
        check_extent(height, width, limits.MAX_WORKBOOK_SHEET_CELLS)


def _attribute(tag: str, name: str) -> str:
    found = re.search(rf"""\b{name}=(?:"([^"]*)"|'([^']*)')""", tag)
    return html.unescape(found[1] or found[2] or "") if found else ""


def _telling_styles(styles: str) -> dict[bytes, str]:
    codes = _BUILT_IN_FORMATS | {
        _attribute(tag, "numFmtId"): _attribute(tag, "formatCode")
        for tag in re.findall(r"<(?:\w+:)?numFmt\s[^<]*", styles.partition("cellXfs")[0])
    }
    cell_styles = re.findall(r"<(?:\w+:)?xf\b[^<>]*>", styles.partition("cellXfs")[2].partition("cellXfs")[0])
    telling = (telling_format(codes.get(_attribute(tag, "numFmtId"), "")) for tag in cell_styles)
    return {str(index).encode(): form for index, form in enumerate(telling) if form}


def _formatted(sheet: bytes, formats: dict[bytes, str]) -> bytes:
    def as_text(cell: re.Match[bytes]) -> bytes:
        opening = cell["opening"].replace(b' t="n"', b"")
        if b" t=" in opening:
            return cell[0]
        shown = as_formatted(cell["value"].decode("ascii", "replace"), formats[cell["style"]])
        return opening + b' t="str">' + cell["before"] + shown.encode()

    pattern = (
        rb'(?P<opening><(?:\w+:)?c\s[^<>]*?\bs="(?P<style>' + b"|".join(formats) + rb')"[^<>/]*)>'
        rb"(?P<before>\s*" + _FORMULA + rb"\s*<(?:\w+:)?v>)(?P<value>[^<]+)"
    )
    return re.sub(pattern, as_text, sheet)
