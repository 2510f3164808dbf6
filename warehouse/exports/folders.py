"""Exports as a folder with a Parquet or CSV file for each table."""

from pathlib import Path

import polars as pl

from schemas.declarations import Table
from warehouse.connection import quoted
from warehouse.exports.destination import replacing_folder
from warehouse.exports.selection import Selection

_LIKE_A_FORMULA = r"^(?:[\t\r]|\s*[-=+@＝＋－＠])"


def _copy(selection: Selection, table: Table, folder: Path) -> Path:
    path = folder / f"{table.name}.parquet"
    selection.connection.execute(f"COPY ({selection.query(table)}) TO {quoted(str(path))} (FORMAT parquet)")
    return path


def write_parquet(selection: Selection, folder: Path) -> list[str]:
    with replacing_folder(folder) as partial:
        for table in selection.tables:
            _copy(selection, table, partial)
    return []


def write_csv(selection: Selection, folder: Path) -> list[str]:
    """Write the files, and say what had to be changed."""
    guarded = 0
    with replacing_folder(folder) as partial:
        for table in selection.tables:
            # By way of Parquet, so that a table of any size streams through.
            staged = _copy(selection, table, partial)
            rows = pl.scan_parquet(staged, glob=False, hive_partitioning=False)
            text = pl.col(column.name for column in table.columns if column.type == "text")
            risky = text.str.contains(_LIKE_A_FORMULA)
            guarded += rows.select(pl.sum_horizontal(risky.sum())).collect(engine="streaming").item()
            rows.with_columns(pl.col(pl.Binary).cast(pl.String), text.str.replace(_LIKE_A_FORMULA, "'$0")).sink_csv(
                staged.with_suffix(".csv"),
                # Without the mark, Excel reads UTF-8 as the machine's code page.
                include_bom=True,
                datetime_format="%Y-%m-%d %H:%M:%S",
            )
            staged.unlink()
    if not guarded:
        return []
    return [
        f"Cells that start like a formula, and got a leading ' to stay text: {guarded:,}. Parquet keeps them exact."
    ]
