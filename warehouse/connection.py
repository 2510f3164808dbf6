"""Read-only access to a published database."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from warehouse.lab import LabError


def quoted(text: str) -> str:
    """Write text as an SQL literal."""
    pieces = text.replace("'", "''").split("\0")
    return " || chr(0) || ".join(f"'{piece}'" for piece in pieces)


@contextmanager
def reading(database: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    if not database.exists():
        raise LabError(f"There is no {database.name} yet. Make it with `soilcore run {database.parent}`.")
    with duckdb.connect() as connection:
        try:
            connection.execute(
                f"SET enable_progress_bar = false; ATTACH {quoted(str(database))} AS lab (READ_ONLY); USE lab"
            )
        except duckdb.Error as error:
            raise LabError(
                f"{database} cannot be opened: {error}\nThe next `soilcore run` publishes a new one."
            ) from None
        yield connection
