"""Frames as scripts. A page opened from a file may load a script but may not fetch JSON."""

import json
from collections.abc import Mapping

import polars as pl
import polars.selectors as cs

# Seven digits are more than any page shows, and halve the text.
_SHORTENED = cs.float().cast(pl.Float32)


def columns_json(frame: pl.DataFrame) -> str:
    """Write a frame as an object with a list for each column."""
    lists = frame.with_columns(_SHORTENED).select(pl.all().implode())
    return str(lists.select(pl.struct(pl.all()).struct.json_encode()).item())


def columns_json_by(frame: pl.DataFrame, key: str) -> dict[int, str]:
    """Do the same for each group of rows, leaving out the key and the columns that are empty throughout."""
    if frame.is_empty():
        return {}
    filled = frame.select(column.name for column in frame if column.null_count() < len(frame))
    lists = filled.with_columns(_SHORTENED).group_by(key).agg(pl.all())
    return dict(lists.select(key, json=pl.struct(pl.exclude(key)).struct.json_encode()).iter_rows())


def data_script(file: str, tables: Mapping[str, str]) -> str:
    """Hand tables, already in JSON, to the page that asked for this file."""
    members = ",\n".join(f'"{name}":{table}' for name, table in tables.items())
    return f"receive({json.dumps(file)},{{{members}}});\n"
