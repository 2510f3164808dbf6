"""Makes text fit AGS4, which is printable ASCII, without letting two labels become one."""

from collections.abc import Sequence

import polars as pl
from anyascii import anyascii

_FOREIGN = "[^ -~]"


def in_ascii(text: pl.Series) -> pl.Series:
    foreign = text.str.extract_all(_FOREIGN).explode().drop_nulls().unique()
    if not foreign.is_empty():
        text = text.str.replace_many({character: anyascii(character) for character in foreign})
    return (
        text.str.replace_all(f"{_FOREIGN}+", " ")
        .str.strip_chars()
        # Valid, but checkers take these two for broken quoting.
        .str.replace_all(",|", ", |", literal=True)
        .str.replace('(^|"),$', "${1};")
    )


def words(*parts: pl.Expr | str) -> pl.Expr:
    text = pl.concat_str(parts, separator=" ", ignore_nulls=True)
    return pl.when(text != "").then(text)


def kept_apart(rows: pl.DataFrame, name: str, key: Sequence[pl.Expr | str], *, altered: pl.Expr) -> pl.DataFrame:
    """Add `~2`, `~3`… to the column `name` until no two rows share the key. An unaltered label keeps its text."""
    rows = rows.with_columns(yields=altered.fill_null(False).cast(pl.Int8))
    while True:
        place = pl.col("yields").rank("ordinal").over(key)
        rows = rows.with_columns(place=place)
        repeated = pl.col("place") > 1
        if not rows.select(repeated.any()).item():
            return rows.drop("yields", "place")
        rows = rows.with_columns(
            pl.when(repeated).then(pl.format("{}~{}", pl.col(name).fill_null(""), "place")).otherwise(name).alias(name),
            yields=pl.when(repeated).then(2).otherwise("yields"),
        )


def ascii_label(text: pl.Series) -> pl.Series:
    """Transliterate a label; one of which nothing is left must still be a label."""
    return in_ascii(text).replace("", "?")
