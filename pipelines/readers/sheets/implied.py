"""What a form says of its test in words rather than in a column."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePosixPath

from pipelines.readers.sheets.table import Table, UnreadableError
from pipelines.readers.sheets.working import FIELD_TESTS

_PROCTOR = "(?:proctor|effort|compaction)"
_EFFORTS = {
    "standard": rf"^standard$|\b(?:standard|std) {_PROCTOR}|proctor (?:standard|normal|est[aá]ndar)"
    r"|\bd ?698\b|\bt ?99\b|\b2[.,]5 ?kg",
    "modified": rf"^modified$|\bmod(?:ified)? {_PROCTOR}|proctor modifi|\bd ?1557\b|\bt ?180\b|\b4[.,]54? ?kg",
}
_WASHED = r"\bwash(?:ed|ing)?\b|\bwet siev|\blavage\b|\blavado\b"
_MAYBE_DRY = r"\bdry siev|\bunwashed\b|\b(?:not|no|without) wash|\bdry / wash|\bwash(?:ed)? / dry"
_REQUIRED = r"\b(?:requi\w+|specs?|specified|specifications?|min|minimum|at least|target|exig\w+)\b"
_LEAST_OF_A_COLUMN = r"\W*min\w*\W*\d"
_COMPACTION_PCT = r"(?<![\d.,])((?:8[5-9]|9\d|10[0-3])(?:[.,]\d)?) ?%"
# Apparatus whose readings look like those of the one that the methods are for: by kind, a column, its sign and why.
_OTHER_APPARATUS = {
    "liquid_limit": (
        "penetration_mm",
        r"\b60 ?(?:°|deg\w*\b)(?! ?[cf]\b)",
        "a 60° cone; only the 80 g, 30° cone is worked out",
    ),
    "hydrometer": (
        "reading",
        r"\bbs ?1377|\b17892",
        "a BS or ISO hydrometer, which needs its own calibration; if it is a 152H or 151H, give hydrometer_type",
    ),
}


def _wordings(table: Table, path: str, sheet: str | None) -> Iterator[str]:
    """Give what is written on the form, then the sheet's name, then the file's."""
    labels = [
        f"{field.heading.text} {field.cells[0]}"
        for field in table.fields
        if field.heading.is_label and not field.is_blank and not field.heading.names & {"remarks", "description"}
    ]
    for text in ("\n".join((*table.titles, *labels)), sheet or "", PurePosixPath(path).stem):
        yield re.sub(r"[-_ ]+", " ", text.replace("/", " / ").casefold())


def check_apparatus(kind: str, columns: Sequence[str], table: Table) -> None:
    if kind in _OTHER_APPARATUS and "hydrometer_type" not in columns:
        column, sign, what = _OTHER_APPARATUS[kind]
        text = next(_wordings(table, "", None))
        if column in columns and re.search(sign, text) and not re.search(r"\b30 ?(?:°|deg)", text):
            raise UnreadableError(f"it is of {what}")


def _requirement(table: Table) -> str | None:
    """Find `Specification: 98% minimum` in a title, a label or a note. Of several, the strictest holds."""
    labels = [
        f"{f.heading.text} {f.cells[0]}" for f in table.fields if f.heading.is_label and not f.heading.is_measured
    ]
    lines = [line.casefold() for line in (*table.titles, *labels, *table.notes)]
    stated = [line for line in lines if re.search(_REQUIRED, line) and not re.match(_LEAST_OF_A_COLUMN, line)]
    found = [float(share.replace(",", ".")) for line in stated for share in re.findall(_COMPACTION_PCT, line)]
    return f"{max(found):g}" if found else None


def _effort(texts: Iterable[str]) -> str | None:
    """A form that prints both efforts names neither."""
    named = ([name for name, pattern in _EFFORTS.items() if re.search(pattern, text)] for text in texts)
    return next((efforts[0] for efforts in named if len(efforts) == 1), None)


def _washed(texts: Iterable[str]) -> str | None:
    text = next((text for text in texts if re.search(_WASHED, text)), None)
    return "yes" if text and not re.search(_MAYBE_DRY, text) else None


def implied(kind: str, table: Table, path: str, sheet: str | None) -> tuple[str, str] | None:
    """Give the column that the words fill, and its value."""
    if kind == "compaction":
        column, value = "effort", _effort(_wordings(table, path, sheet))
    elif kind == "sieve":
        column, value = "washed", _washed(_wordings(table, path, sheet))
    else:
        column, value = "required_compaction_pct", _requirement(table) if kind in FIELD_TESTS else None
    return (column, value) if value else None
