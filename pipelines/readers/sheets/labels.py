"""Reads the `label: value` lines of a bench form."""

import re
from dataclasses import dataclass, replace

from pipelines.readers.sheets.cells import filled, is_total_or_note, is_value, starts_as_number
from pipelines.readers.sheets.grid import Row
from pipelines.readers.sheets.header import Vocabulary, pinned, with_unit, written_unit
from pipelines.readers.sheets.headings import IGNORED
from pipelines.readers.sheets.table import Heading
from schemas.marks import NO, NON_PLASTIC, YES

_INLINE = re.compile(r"(?=[^:=]*[^\W\d])((?:[^:=(]|\([^)]*\))+?)\s*(?:=|:(?!(?<=\d:)\d\d))\s*(.*)", re.DOTALL)
_BETWEEN_PAIRS = re.compile(r"(?<![:=\s])(?:\s{2,}|\s*[;|\t]\s*|,\s+)(?=[^:=;|]*[^\W\d][^:=;|]*[:=])")
_WITHOUT_COLON = re.compile(r"(\D+?)\s+(\S*\d\S*|[A-Z])")


@dataclass(frozen=True)
class Label:
    heading: Heading
    value: str | None


def labels_in(row: Row, vocabulary: Vocabulary) -> list[Label]:
    """Read a row as labels, each with its value. Give none if it is any other sort of row."""
    cells = filled(row)
    if len(cells) == 1 and (caption := _WITHOUT_COLON.fullmatch(cells[0][:80])) and not _INLINE.match(cells[0][:200]):
        heading = vocabulary.heading(caption[1])
        return [_label(heading, caption[2])] if heading.names & {"sample", "location"} else []
    pieces = [piece for cell in cells[:40] for piece in _pieces(cell)]
    labels: list[Label] = []
    while pieces:
        text, marked = pieces.pop(0)
        heading = vocabulary.heading(text)
        if not marked and not heading.meanings and not (labels and pieces and not is_value(text)):
            # Words after the last value are a remark on it; anywhere else this is no line of labels.
            return labels if labels and not is_value(text) and ":" in "".join(cells) else []
        if len(pieces) > 1 and heading.is_number and written_unit(pieces[0][0]) and is_value(pieces[1][0]):
            heading = with_unit(heading, pieces.pop(0)[0], vocabulary)
        value = pieces.pop(0)[0] if pieces and not pieces[0][1] else None
        if not marked and not _suits(heading, value, vocabulary):
            return labels if ":" in cells[0] else []
        if pieces and heading.is_number and not pieces[0][1] and written_unit(pieces[0][0]):
            heading = with_unit(heading, pieces.pop(0)[0], vocabulary)
        labels.append(_label(pinned(text, IGNORED) if _is_legend(heading, value, vocabulary) else heading, value))
    return labels


def unknown_label_in(row: Row, vocabulary: Vocabulary) -> list[Label]:
    """Read a line outside any table that is some words and a number, so that the number is not lost unseen."""
    cells = filled(row)
    if len(cells) not in (2, 3) or is_value(cells[0]) or not starts_as_number(cells[1]) or is_total_or_note(cells[0]):
        return []
    heading = vocabulary.heading(cells[0])
    return [] if heading.meanings or (cells[2:] and not written_unit(cells[2])) else [_label(heading, cells[1])]


def _is_legend(heading: Heading, value: str | None, vocabulary: Vocabulary) -> bool:
    """Tell `NP = non-plastic` and `LL = liquid limit`, which explain a sign and give no value."""
    if value is None or starts_as_number(value):
        return False
    if heading.text.casefold() in NON_PLASTIC:
        return value.casefold() not in (*YES, *NO)
    return heading.is_number and bool(heading.names & vocabulary.heading(value).names)


def _label(heading: Heading, value: str | None) -> Label:
    return Label(replace(heading, is_label=True), None if value is None or not value.strip("_. ") else value)


def _pieces(cell: str) -> list[tuple[str, bool]]:
    """Split a cell into labels and values; a label is one that a colon or an equals sign marks."""
    pieces = []
    parts = _BETWEEN_PAIRS.split(cell) if len(cell) < 300 else []
    # The comma of `Dry mass, W (g):` is inside one label.
    if len(parts) == 2 and cell.startswith(f"{parts[0]},") and cell.endswith(":") and not _INLINE.match(parts[0]):
        parts = [cell]
    for part in parts:
        inline = _INLINE.fullmatch(part.lstrip("# "))
        pieces += [(inline[1].strip(), True), (inline[2].strip(), False)] if inline else [(part, False)]
    return [piece for piece in pieces if piece[0]] or [(cell, False)]


def _suits(heading: Heading, value: str | None, vocabulary: Vocabulary) -> bool:
    """Without a colon, only its value tells a label from a heading."""
    if value is None:
        return False
    if is_value(value):
        return True
    only_numbers = heading.is_number and not heading.names & {"sieve", "hydrometer_type"}
    return not only_numbers and not vocabulary.heading(value).is_known
