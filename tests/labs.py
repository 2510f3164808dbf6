"""A lab folder to try things in."""

import itertools
import os
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import polars as pl

from pipelines.night import Night
from schemas.tables import TABLES
from warehouse.connection import reading
from warehouse.lab import Lab

CASES = Path(__file__).parent / "cases"
_saved_at = itertools.count(int(time.time()) - 1_000_000)


def soilcore(*arguments, **options):
    """Run the command line in a process of its own."""
    command = [sys.executable, "-m", "pipelines", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


class Workbench:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.paths = Lab(self.folder)
        self.inbox = self.paths.inbox
        self.inbox.mkdir(parents=True, exist_ok=True)

    def put(self, path, content):
        """Save a file in the inbox, long ago but later than any saved before it."""
        file = self.inbox / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).lstrip("\n").encode())
        os.utime(file, (moment := next(_saved_at), moment))
        return self

    def configure(self, toml):
        self.paths.settings.write_text(textwrap.dedent(toml), encoding="utf-8")
        return self

    def run(self, trigger="run", *, draw=False):
        """Run the job's stages without Dagster around them, and give the run's record."""
        with Night.open(self.paths, trigger) as night:
            record = night.publishing
            if draw:
                assert night.drawing >= 0
        return record

    def frame(self, sql):
        with reading(self.paths.database) as connection:
            return pl.DataFrame(connection.sql(sql))

    def rows(self, sql):
        with reading(self.paths.database) as connection:
            return connection.sql(sql).fetchall()

    def value(self, sql):
        [(value,)] = self.rows(sql)
        return value

    def rules(self, sample=None):
        """The rules with an open finding, on one sample or on any."""
        found = self.rows("SELECT rule, sample FROM findings WHERE status = 'open'")
        return {rule for rule, on in found if sample in (None, on)}

    def contents(self, without=()):
        """Every table but `runs`, in a fixed order, to compare one database with another."""
        with reading(self.paths.database) as connection:
            return {
                key: connection.sql(
                    "SELECT "
                    + ", ".join(f'"{column.name}"' for column in table.columns if column.name not in without)
                    + f" FROM {table.sql_name} ORDER BY ALL"
                ).fetchall()
                for key, table in TABLES.items()
                if key != "runs"
            }
