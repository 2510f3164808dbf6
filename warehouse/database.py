"""A database under construction beside the published one."""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

import duckdb
import polars as pl

from schemas.declarations import Table
from schemas.tables import TABLES
from schemas.tables.records import DATA_DICTIONARY
from warehouse.connection import quoted

# Clients from DuckDB 1.4 open this, and from it on a stale `.wal` is not replayed onto another file.
_STORAGE = "v1.4.0"
_MEMORY_LIMIT = "600MB"


def conformed(frame: pl.DataFrame, table: Table) -> pl.DataFrame:
    """Give the frame's columns of a table in their declared types. NaN and infinity become null."""

    def declared(name: str, dtype: pl.DataType) -> pl.Expr:
        column = pl.col(name).cast(dtype)
        return pl.when(column.is_finite()).then(column) if dtype.is_float() else column

    return frame.select(declared(name, dtype) for name, dtype in table.dtypes.items() if name in frame.columns)


def _definitions() -> Iterator[str]:
    for table in TABLES.values():
        columns = ", ".join(f'"{column.name}" {column.sql_type}' for column in table.columns)
        yield f'CREATE SCHEMA IF NOT EXISTS "{table.schema}"'
        yield f"CREATE TABLE {table.sql_name} ({columns})"
        yield f"COMMENT ON TABLE {table.sql_name} IS {quoted(table.description)}"
        for column in table.columns:
            yield f'COMMENT ON COLUMN {table.sql_name}."{column.name}" IS {quoted(column.comment)}'


def data_dictionary() -> pl.DataFrame:
    rows = [
        (
            table.key,
            column.name,
            column.sql_type,
            column.unit and column.unit.symbol,
            column.description,
            table.description,
        )
        for table in TABLES.values()
        for column in table.columns
    ]
    return pl.DataFrame(rows, schema=DATA_DICTIONARY.dtypes, orient="row")


@dataclass
class _ArrowStream:
    """Shows DuckDB a frame through the Arrow C interface alone; given the frame itself, it asks for pyarrow."""

    frame: pl.DataFrame

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.frame.__arrow_c_stream__(requested_schema)


class Build:
    """Starts empty, or as a copy of an earlier database, and is changed in one transaction."""

    def __init__(self, folder: Path, start_from: Path | None) -> None:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        self.folder, self.path = folder, folder / "lab.duckdb"
        if start_from:
            shutil.copyfile(start_from, self.path)
        self._connection = duckdb.connect(
            self.path, config={"storage_compatibility_version": _STORAGE, "memory_limit": _MEMORY_LIMIT}
        )
        self._connection.execute("SET enable_progress_bar = false; BEGIN")
        if not start_from:
            self._connection.execute(";".join(_definitions()))
            self.append(DATA_DICTIONARY, data_dictionary())

    @contextmanager
    def staged(self, **frames: pl.DataFrame) -> Iterator[None]:
        """Let SQL read frames under the names given."""
        streams = {name: _ArrowStream(frame) for name, frame in frames.items()}
        for name, stream in streams.items():
            self._connection.register(name, stream)
        yield
        for name, stream in streams.items():
            self._connection.unregister(name)
            # The open transaction keeps a dropped view, and would keep its frame until the commit.
            stream.frame = pl.DataFrame()

    def append(self, table: Table, frame: pl.DataFrame) -> None:
        if not frame.is_empty():
            with self.staged(incoming=conformed(frame, table)):
                self.execute(f"INSERT INTO {table.sql_name} BY NAME FROM incoming")

    def replace(self, table: Table, frame: pl.DataFrame) -> None:
        self.execute(f"DELETE FROM {table.sql_name}")
        self.append(table, frame)

    def delete_projects(self, tables: Sequence[Table], projects: Sequence[str]) -> None:
        listed = ", ".join(map(quoted, projects))
        for table in tables if projects else ():
            self.execute(f"DELETE FROM {table.sql_name} WHERE project IN ({listed})")

    def execute(self, sql: str) -> None:
        self._connection.execute(sql)

    def run_script(self, name: str) -> None:
        self.execute((files("warehouse") / "sql" / f"{name}.sql").read_text(encoding="utf-8"))

    def query(self, sql: str) -> pl.DataFrame:
        return pl.DataFrame(self._connection.sql(sql))

    def finish(self) -> None:
        self.execute("COMMIT; CHECKPOINT")
        self._connection.close()

    def discard(self) -> None:
        self._connection.close()
        shutil.rmtree(self.folder, ignore_errors=True)
