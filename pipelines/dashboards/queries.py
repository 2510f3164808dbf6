"""The published database, as the dashboards ask it."""

from collections.abc import Iterable
from dataclasses import dataclass

import duckdb
import polars as pl

from warehouse.connection import quoted

# Stands for a project in file names and addresses, where its own name could not.
PROJECT_KEY = "left(md5(project), 16)"


@dataclass(frozen=True)
class Database:
    connection: duckdb.DuckDBPyConnection

    def frame(self, sql: str) -> pl.DataFrame:
        return pl.DataFrame(self.connection.sql(sql))


def listed(texts: Iterable[str]) -> str:
    return ", ".join(map(quoted, texts))
