"""What a form says of its test in words rather than in a column: the Proctor effort, and that a stack was washed."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from pipelines.readers.sheets.table import Table

_PROCTOR = "(?:proctor|effort|compaction)"
_EFFORTS = {
    "standard": rf"^standard$|\b(?:standard|std) {_PROCTOR}|proctor (?:standard|normal|est[aá]ndar)"
    r"|\bd ?698\b|\bt ?99\b|\b2[.,]5 ?kg",
    "modified": rf"^modified$|\bmod(?:ified)? {_PROCTOR}|proctor modifi|\bd ?1557\b|\bt ?180\b|\b4[.,]54? ?kg",
}
_WASHED = r"\bwash(?:ed|ing)?\b|\bwet siev|\blavage\b|\blavado\b"
_MAYBE_DRY = r"\bdry siev|\bunwashed\b|\b(?:not|no|without) wash|\bdry / wash|\bwash(?:ed)? / dry"


def _wordings(table: Table, path: str, sheet: str | None) -> Iterator[str]:
    """Give what is written on the form, then the sheet's name, then the file's."""
    labels = [
        f"{field.heading.text} {field.cells[0]}"
        for field in table.fields
        if field.heading.is_label and not field.is_blank and not field.heading.names & {"remarks", "description"}
    ]
    for text in ("\n".join((*table.titles, *labels)), sheet or "", PurePosixPath(path).stem):
        yield re.sub(r"[-_ ]+", " ", text.replace("/", " / ").casefold())


def implied(kind: str, table: Table, path: str, sheet: str | None) -> tuple[str, str] | None:
    """Give the column that the words fill, and its value. A form that prints both choices says nothing."""
    for text in _wordings(table, path, sheet) if kind in ("compaction", "sieve") else ():
        if kind == "sieve" and re.search(_WASHED, text):
            return None if re.search(_MAYBE_DRY, text) else ("washed", "yes")
        efforts = [name for name, pattern in _EFFORTS.items() if kind == "compaction" and re.search(pattern, text)]
        if len(efforts) == 1:
            return "effort", efforts[0]
    return None
