"""Splits CSV and its relatives into a grid, forgiving the stray quotes that a strict parser stops at."""

import re
import unicodedata
from collections import Counter

import polars as pl

from pipelines.readers import limits
from pipelines.readers.contract import RefusedError
from pipelines.readers.sheets.grid import (
    Grid,
    check_cell_lengths,
    check_extent,
    counting,
    trimmed,
    with_blanks_null,
    without_blank_rows,
)
from pipelines.readers.sheets.headings import meanings_of

ALIGNED = "aligned spaces"
_SEPARATORS = (",", ";", "\t", "|", "؛", "،")
_UNIT_SEPARATOR = "\x1f"
# Below this many characters, Python splits lines sooner than polars can start to.
_SMALL = 1_000_000
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 80, 200_000
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_QUOTED = r'"(?:[^"]|"")*"'
_LABEL_AND_VALUE = re.compile(r'[^:=]*[^\d:=][:=]\s*[^\s"]')
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")


def split_text(text: str, separator: str | None, fallback: str | None) -> Grid:
    """Split a text on the given separator, else on the one that its lines show, else on the fallback."""
    head = text[:4000]
    if len(_CONTROL.findall(head)) > max(len(head) / 50, 2):
        raise RefusedError("it is neither text nor a workbook")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], text[declared.end() - 1 :]
    separator = separator or _separator(text[:_SAMPLE_CHARACTERS].split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES], fallback)
    check_extent(text.count("\n"), 1, limits.MAX_SHEET_CELLS // 4)

    raw = pl.Series(text.split("\n")) if len(text) < _SMALL else pl.Series([text]).str.split("\n").explode()
    lines = counting(len(raw)) + 1
    if separator in (ALIGNED, " "):
        gap = r" {2,}|\t" if separator == ALIGNED else r"[ \t]+"
        records, mark = raw.str.strip_chars().str.replace_all(gap, _UNIT_SEPARATOR), _UNIT_SEPARATOR
        records = _unquoted(records, mark) if '"' in text else records
    elif '"' in text:
        raw, lines = _joined_across_line_breaks(text, raw, lines, separator)
        records, mark = _unquoted(raw, separator), _UNIT_SEPARATOR
    else:
        records, mark = raw, separator
    if text.endswith("\n") and raw[-1] == "":
        raw, lines, records = raw.head(-1), lines.head(-1), records.head(-1)

    widths = records.str.count_matches(mark, literal=True) + 1
    width = int(widths.max() or 1)  # type: ignore[arg-type]
    check_extent(len(records), width, limits.MAX_SHEET_CELLS)
    cells = records.str.split_exact(mark, width - 1).struct.unnest()
    if not text.isascii() or any(blank in text for blank in ' \t"\x00\x1a' if blank != mark):
        cells = trimmed(cells)
    grid = Grid(with_blanks_null(cells), lines, raw, None, separator, widths, not text.endswith("\n"))
    grid.may_have_labels = ":" in text or "=" in text
    check_cell_lengths(grid)
    return without_blank_rows(grid)


def _field(separator: str, quoted: str = _QUOTED) -> str:
    """Match a field. A quote counts only if it opens the field and its partner closes it."""
    return rf"(?: *{quoted} *|[^{_escaped(separator)}\n]*)"


def _escaped(separator: str) -> str:
    return f"\\x{{{ord(separator):x}}}"


def _joined_across_line_breaks(
    text: str, raw: pl.Series, lines: pl.Series, separator: str
) -> tuple[pl.Series, pl.Series]:
    mark = _escaped(separator)
    if not raw.str.contains(rf'(?:^|{mark}) *"(?:[^"]|"")*$').any():
        return raw, lines
    # A ditto mark is a lone quote before a separator, and does not open a field of several lines.
    field = _field(separator, rf'"(?:(?:[^"\n]|"")*|(?:[^"{mark}]|"")(?:[^"]|"")*)"')
    records = pl.Series([text + "\n"]).str.extract_all(rf"{field}(?:{mark}{field})*\n").explode()
    spanned = records.str.count_matches("\n", literal=True)
    return records.str.strip_suffix("\n"), (spanned.cum_sum() - spanned + 1).cast(pl.UInt32)


def _unquoted(records: pl.Series, separator: str) -> pl.Series:
    """Take the quotes off the fields, and put a mark between them that no field holds."""
    mark = _escaped(separator)
    simple_field = rf'(?:"[^"{mark}]*"|[^"{mark}]*)'
    intricate = records.str.contains(rf"^{simple_field}(?:{mark}{simple_field})*$").not_().arg_true()
    unquoted = records.str.replace_many(['"', separator], ["", _UNIT_SEPARATOR])
    if intricate.is_empty():
        return unquoted
    field = pl.element().str.strip_suffix(separator).str.strip_chars(" ")
    inside = field.str.slice(1).str.strip_suffix('"').str.replace_all('""', '"', literal=True)
    fields = (records.gather(intricate) + separator).str.extract_all(_field(separator) + mark)
    fields = fields.list.eval(pl.when(field.str.contains(f"^{_QUOTED}$")).then(inside).otherwise(field))
    return unquoted.scatter(intricate, fields.list.join(_UNIT_SEPARATOR))


def _separator(lines: list[str], fallback: str | None) -> str:
    """Choose the separator that brings out the most known headings, then the one that splits most evenly."""
    in_first = [mark for mark in _SEPARATORS if mark in lines[0]]
    if len(in_first) == 1 and _known(lines[0].split(in_first[0])) >= 3:
        return in_first[0]
    lines = [line for line in lines if line.strip()]
    present = [mark for mark in dict.fromkeys((fallback, *_SEPARATORS)) if mark and any(mark in x for x in lines)]
    scores = {mark: _score([_fields(line, mark) for line in lines]) for mark in present}
    if not any(score[0] for score in scores.values()):
        for mark, gap in ((ALIGNED, r" {2,}"), (" ", " +")):
            rows = [re.split(gap, line.strip()) for line in lines]
            if any(_known(row) >= max(2, 0.7 * len(row)) and len(row) == len(rows[-1]) for row in rows[:-1]):
                return mark
    best = max(scores, key=lambda mark: scores[mark], default=_UNIT_SEPARATOR)
    # Lines of `label: value` have no separator, whatever commas their values hold.
    labelled = sum(bool(_LABEL_AND_VALUE.match(line.split(best)[0])) for line in lines)
    return _UNIT_SEPARATOR if not scores or (not scores[best][0] and labelled > len(lines) / 2) else best


def _fields(line: str, mark: str) -> list[str]:
    return re.sub(r'"[^"]*"', lambda quoted: quoted[0].replace(mark, " "), line).split(mark)


def _known(cells: list[str]) -> int:
    return sum(bool(meanings_of(cell.strip(' "'))) for cell in cells[:60])


def _score(rows: list[list[str]]) -> tuple[int, int, int]:
    split = [row for row in rows if len(row) > 1]
    if not split:
        return 0, 0, 0
    headings = max(_known(row) for row in split[:30])
    labels = sum(_known(row[:1]) for row in split[:30])
    evenness = Counter(map(len, split)).most_common(1)[0][1]
    return (max(headings, labels) if max(headings, labels) >= 2 else 0), headings, evenness
