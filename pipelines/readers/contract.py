"""What a reader is given and what it hands on.

A block's `cells` hold text under the kind's declared column names; absent columns are left out. The text is
canonical: ASCII digits, a decimal point, no thousands marks, dates as YYYY-MM-DD. Anything else stays as it
was written, and `pipelines.validation` deals with it: a unit after the number, `NP`, `#2.65`, `-`, a sieve's
name, or text that is no number at all. Beside those columns stand:

- `row` (UInt32): numbers the file's records. Cells cut from one record, in any blocks, share it.
- `source_line` (UInt32) and, for a workbook, `source_sheet`.
- `raw`: the record as written, shown if it is rejected.
- optionally `problem`: why the reader itself rejects the record.
- optionally `other_columns`: the cells that were not understood, as a JSON object.
- optionally `unit_column(name)`: the unit that a column is written in, where it is not the declared one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

import polars as pl


class RefusedError(Exception):
    """Nothing can be read from the file. The message gives the cause and, if there is one, the cure."""


@dataclass(frozen=True)
class Source:
    """A file to read. A member of a zip has the path `batch.zip/member.csv`."""

    path: str
    content: bytes
    # The files in which this one's layout looks values up, newest first.
    siblings: Sequence["Source"] = ()

    @property
    def default_project(self) -> str:
        first, *below = self.path.split("/")
        return first if below and not first.lower().endswith(".zip") else "default"


@dataclass(frozen=True)
class Block:
    kind: str
    cells: pl.DataFrame


@dataclass(frozen=True)
class Notice:
    """Something about a file that did not stop it. `rule` names the finding that it becomes."""

    rule: str
    message: str
    line: int | None = None
    # The heading or table that it is about. It is part of the finding's id, which a rewording must not change.
    subject: str = ""


@dataclass
class Report:
    """What a reader made of one file. Every record read is skipped, used, or a `row` of some block."""

    format: str
    rows_read: int = 0
    rows_skipped: int = 0
    # Records that served other records, such as a lookup table's, and are not rows of any block.
    rows_used: int = 0
    # One line for each table found: where it is, its kind, and the layout or assumptions that applied.
    recognised: list[str] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    # Whatever the file's name or a layout contributed. Equal bytes with equal context are one file's copies.
    context: str = ""
    issued_on: date | None = None


def unit_column(name: str) -> str:
    return f"{name} unit"
