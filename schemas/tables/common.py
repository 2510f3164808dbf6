"""Columns that many tables start with."""

from schemas.declarations import IDENTITY, Column, Table, integer, text

_IDENTITY = Table("identity", "", IDENTITY)

SAMPLE = (
    text("sample_id", "Key of the sample, `project|location|sample`; the same in every run and rebuild"),
    *_IDENTITY.pick("project location sample depth_m"),
)
PROJECT = SAMPLE[1]
SOURCE = (
    text("source_file", "Path under `inbox/` of the file that this came from"),
    integer("source_line", "Line of that file, or row of its sheet; for a test, its first"),
    text("source_sheet", "Sheet of that file, if it is a workbook"),
)
FILE_ID = integer("file_id", "Version of the file: its row in `files`")
TEST = (*SAMPLE, *_IDENTITY.pick("test_no"), *SOURCE, FILE_ID, *_IDENTITY.pick("tested_on technician instrument"))
NOTE = text("note", "What the result rests on, or why there is none")


def result(name: str, description: str, *columns: Column, summarised: str = "", headline: str = "") -> Table:
    """Declare a table of one row per test. The headline is by default the first column summarised."""
    headline = headline or summarised.partition(" ")[0]
    return Table(name, description, (*TEST, *columns, NOTE), summarised=summarised, headline=headline)


def reported(columns: tuple[Column, ...]) -> tuple[Column, ...]:
    """Declare the lab's own answers beside ours."""
    return tuple(Column(f"reported_{own.name}", f"The lab's own {own.name}", own.type) for own in columns)
