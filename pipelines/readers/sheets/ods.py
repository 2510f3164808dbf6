"""Keeps what fastexcel would lose from an .ods: error values, percent signs and leading zeros."""

import re

import polars as pl

from pipelines.readers import limits
from pipelines.readers.sheets.grid import check_extent
from pipelines.readers.sheets.number_formats import as_formatted

_TELLING_CELL = re.compile(
    r'<table:table-cell\s(?P<attributes>[^<>]*value-type="(?:error|percentage|time)"[^<>]*?)(?P<closed>/?)>'
    r'|<table:table-cell\s(?P<padded>[^<>]*value-type="float"[^<>/]*)>(?=\s*<text:p>0\d+</text:p>)'
)
_VALUE_ATTRIBUTE = re.compile(r'\s?(?:office|calcext):[\w-]*value[\w-]*="[^"]*"')
_DURATION = re.compile(r'time-value="PT(\d{1,6})H(\d\d?)M(\d\d?(?:\.\d+)?)S"')


def as_shown(parts: dict[str, bytes]) -> dict[str, bytes]:
    """Check the sheets' extents, and give the content again if such cells had to become text."""
    content = parts["content.xml"].decode("utf-8", "replace")
    for sheet in re.split(r"<table:table[\s>]", content)[1:]:
        _check_extent(sheet)
    shown, changes = _TELLING_CELL.subn(_as_text, content)
    return {"content.xml": shown.encode()} if changes else {}


def _as_text(cell: re.Match[str]) -> str:
    attributes = cell["attributes"] or cell["padded"]
    # With no value of its own, a text cell is read from the paragraph that it shows.
    value = 'office:value-type="string"'
    if '"percentage"' in attributes and (stored := re.search(r'office:value="([^"]*)"', attributes)):
        value += f' office:string-value="{as_formatted(stored[1], "%")}"'
    elif time := _DURATION.search(attributes):
        value += f' office:string-value="{time[1]}:{time[2]:0>2}:{time[3]:0>2}"'
    return f"<table:table-cell {_VALUE_ATTRIBUTE.sub('', attributes)} {value}{cell['closed'] or ''}>"


def _check_extent(sheet: str) -> None:
    """Refuse a sheet whose repeated rows and cells would fill the memory once laid out."""
    tags = pl.Series([sheet]).str.extract_all(r"<table:(?:covered-)?table-(?:row|cell)(?:[\s/][^<>]*)?>").explode()
    tag = pl.col("tag")
    is_row = tag.str.starts_with("<table:table-row")
    repeats = tag.str.extract(r'-repeated="([0-9]+)"').cast(pl.Float64).fill_null(1).clip(0, 1e12)
    height, width = (
        tags.to_frame("tag")
        .with_columns(row=pl.when(is_row).then(repeats).otherwise(0).cum_sum(), span=pl.when(~is_row).then(repeats))
        .with_columns(column=pl.col("span").cum_sum().over("row"))
        .filter(tag.str.contains("value"))
        .select(pl.col("row", "column").max().fill_null(0).cast(pl.Int64, strict=False))
        .row(0)
    )
    check_extent(height or 0, width or 0, limits.MAX_WORKBOOK_SHEET_CELLS)
