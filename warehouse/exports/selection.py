"""What an export holds: which tables, and which of their rows."""

from dataclasses import dataclass

import duckdb
import polars as pl

from schemas.declarations import Table
from schemas.tables import TABLES
from schemas.tables.records import DATA_DICTIONARY
from warehouse.connection import quoted

_PUBLIC = [table for table in TABLES.values() if table.schema == "main"]


@dataclass(frozen=True)
class Selection:
    """One project of an open database, or all of it."""

    connection: duckdb.DuckDBPyConnection
    project: str | None = None

    @property
    def tables(self) -> list[Table]:
        """Tables that cannot be cut down to one project stay out of its export: they name other clients' files."""
        return [
            table for table in _PUBLIC if self.project is None or "project" in table.dtypes or table is DATA_DICTIONARY
        ]

    def query(self, table: Table) -> str:
        condition = "true"
        if table is DATA_DICTIONARY:
            condition = f"table_name IN ({', '.join(quoted(one.key) for one in self.tables)})"
        elif self.project is not None:
            condition = f"project = {quoted(self.project)}"
        return f"FROM {table.sql_name} WHERE {condition}"

    def frame(self, table: Table) -> pl.DataFrame:
        return pl.DataFrame(self.connection.sql(self.query(table)))

    def count(self, table: Table) -> int:
        return int(self.connection.sql(f"SELECT count(*) {self.query(table)}").fetchall()[0][0])


def projects(connection: duckdb.DuckDBPyConnection) -> list[str]:
    named = connection.sql("SELECT project FROM samples UNION SELECT project FROM seepage_sections ORDER BY project")
    return pl.DataFrame(named)["project"].to_list()
