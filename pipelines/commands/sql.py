"""`soilcore sql`."""

import duckdb

from pipelines import terminal
from warehouse.connection import reading
from warehouse.lab import Lab, UsageError, existing_lab


def run_query(lab: Lab, query: str, output: str) -> None:
    if not lab.database.exists():
        existing_lab(lab.folder)
    with reading(lab.database) as connection:
        try:
            relation = connection.sql(query)
            if relation is None:
                return
            names = relation.columns
            # Python needs a further package for zoned times, and text serves as well here.
            zoned = ["WITH TIME ZONE" in str(dtype) for dtype in relation.types]
            if any(zoned):
                relation = relation.project(", ".join(f"#{at}{'::VARCHAR' * cast}" for at, cast in enumerate(zoned, 1)))
            rows = relation.fetchall()
        except duckdb.Error as error:
            raise UsageError(str(error)) from None
    if output == "json":
        keys = [f"{name}_{seen}" if (seen := names[:at].count(name)) else name for at, name in enumerate(names)]
        terminal.print_json([dict(zip(keys, row, strict=True)) for row in rows])
    else:
        (terminal.print_csv if output == "csv" else terminal.print_table)(names, rows)
