"""Works out which file's version of each test is current. Each project is judged by its own files alone."""

from dataclasses import dataclass

import polars as pl
import polars.selectors as cs

TEST = ("project", "location", "sample", "kind", "test_no", "variant")
_SHARE = ["project", "file_id"]
_RANK = pl.col("rank")
IS_TEST = ~pl.col("kind").is_in(["samples", "tins"])
_NEVER = 2**32 - 1
_TELLING_NUMBERS = 3


@dataclass(frozen=True)
class Resolved:
    # Heads with `test_key` and their `fate`; one that is `replaced` has `replaced_by_file_id`.
    heads: pl.DataFrame
    # For each project and file: its `fate` and `other_file_id`.
    shares: pl.DataFrame


def with_withdrawals(heads: pl.DataFrame, files: pl.DataFrame) -> pl.DataFrame:
    """Add each head's file, and `withdrawn_at` if that file or a copy of it in the project was withdrawn."""
    shares = heads.select(_SHARE).unique().join(files, on="file_id")
    orders = shares.drop_nulls("withdrawn_at").select("project", "content", "withdrawn_at", "withdrawn_through")
    withdrawn = (
        shares.select(*_SHARE, "content")
        .join(orders, on=["project", "content"])
        .filter(pl.col("file_id") <= pl.col("withdrawn_through"))
        .group_by(_SHARE)
        .agg(pl.col("withdrawn_at").min())
    )
    described = files.select("file_id", "source_file", "rank", "entry", "content", "same_bytes", "overwrites")
    return heads.join(described, on="file_id").join(withdrawn, on=_SHARE, how="left")


def _copies(versions: pl.DataFrame) -> pl.DataFrame:
    """Find the files that repeat content which was still current when they arrived.

    At a new path, content is current while any of its tests stands. Over an earlier file it must all stand:
    otherwise it is being put back. A file put back replaces tests in its turn, so the verdicts are made in order.
    """
    family = ["project", "content"]
    files = versions.select(*_SHARE, "rank", "content", "overwrites").unique().sort("rank")
    undecided = files.filter(~pl.struct(family).is_first_distinct())
    counted = files.join(undecided, on=_SHARE, how="anti")
    copies = [files.select(*_SHARE, other_file_id="file_id").clear()]
    while not undecided.is_empty():
        replaced_at = _RANK.shift(-1).over("test_key").fill_null(_NEVER)
        originals = (
            versions.join(counted, on=_SHARE, how="semi")
            .sort("rank")
            .with_columns(replaced_at=replaced_at)
            .group_by(*family, original="file_id", original_rank="rank")
            .agg(first_lost=pl.col("replaced_at").min(), all_lost=pl.col("replaced_at").max())
            .sort("original_rank")
            .unique(family, keep="last")
        )
        lost = pl.when("overwrites").then("first_lost").otherwise("all_lost")
        judged = undecided.join(originals, on=family).with_columns(
            restores_at=pl.when(lost < _RANK).then("rank").min().over("project").fill_null(_NEVER)
        )
        copies.append(judged.filter(pl.col("restores_at") > _RANK).select(*_SHARE, other_file_id="original"))
        counted = pl.concat([counted, judged.filter(pl.col("restores_at") == _RANK).select(counted.columns)])
        undecided = judged.filter(pl.col("restores_at") < _RANK).select(counted.columns)
    return pl.concat(copies)


def _dropped(versions: pl.DataFrame) -> pl.DataFrame:
    """Find the versions whose file was followed, at its path, by one that repeats some of its tests."""
    path = ["project", "source_file"]
    repeated = versions.filter(pl.col("variant") != "described", pl.len().over("test_key", "source_file") > 1)
    return repeated.filter(_RANK.max().over("test_key", "source_file") > _RANK).select(*path, "file_id").unique()


def _misread(heads: pl.DataFrame) -> pl.DataFrame:
    """Find the files that were read as water contents for want of a sign, and came again under a telling name."""
    family, is_water = ["project", "same_bytes"], pl.col("kind") == "water_content"
    files = (
        heads.filter(pl.col("withdrawn_at").is_null())
        .group_by(*family, "file_id", "entry")
        .agg(has_water=is_water.any())
        .with_columns(last=pl.col("entry") == pl.col("entry").max().over(family))
    )
    clarified = files.filter("last").group_by(family).agg(pl.col("has_water").any(), reread_as=pl.col("file_id").max())
    return (
        files.filter("has_water")
        .join(clarified.filter(~pl.col("has_water")), on=family)
        .select(*_SHARE, "reread_as", kind=pl.lit("water_content"))
    )


def resolve(heads: pl.DataFrame) -> Resolved:
    """Take heads `with_withdrawals`, and give each its fate."""
    heads = heads.with_row_index("test_key").with_columns(pl.col("test_key").min().over(TEST))
    heads = heads.join(_misread(heads), on=[*_SHARE, "kind"], how="left")
    versions = heads.filter(pl.col("withdrawn_at").is_null(), pl.col("reread_as").is_null()).select(
        *_SHARE, "test_key", "variant", "source_file", "rank", "content", "overwrites"
    )
    copies = _copies(versions.unique(["test_key", "file_id"]))
    contested = (
        versions.join(copies, on=_SHARE, how="anti")
        .filter(pl.col("test_key").is_duplicated())
        .unique(["test_key", "file_id"])
        .sort("rank")
    )
    successors = contested.select(
        "test_key", "file_id", replaced_by_file_id=pl.col("file_id").shift(-1).over("test_key")
    )
    heads = (
        heads.join(copies, on=_SHARE, how="left")
        .join(successors, on=["test_key", "file_id"], how="left")
        .join(_dropped(contested).select(*_SHARE, dropped=True), on=_SHARE, how="left")
        .with_columns(pl.coalesce("replaced_by_file_id", "reread_as"))
        .with_columns(
            dropped=pl.col("dropped").fill_null(False) & (pl.col("variant") != "described"),
            fate=pl.when(pl.col("withdrawn_at").is_not_null())
            .then(pl.lit("withdrawn"))
            .when(pl.col("other_file_id").is_not_null())
            .then(pl.lit("duplicate"))
            .when(pl.col("replaced_by_file_id").is_not_null())
            .then(pl.lit("superseded"))
            .otherwise(pl.lit("current")),
        )
    )
    # A file's heads share one fate, except that some may be current and others superseded: `current` sorts first.
    shares = heads.group_by(_SHARE).agg(
        pl.col("fate").min(), other_file_id=pl.coalesce("other_file_id", "replaced_by_file_id").max()
    )
    return Resolved(heads, shares)


def with_relabelled(heads: pl.DataFrame, readings: dict[str, pl.DataFrame]) -> pl.DataFrame:
    """Mark as `dropped` the tests of a file whose readings mostly come again, at its path, under other keys.

    That is a corrected label or date, where an instrument that overwrites its export would bring new readings.
    """
    path = ["project", "source_file", "kind"]
    overwritten = heads.filter(pl.col("overwrites"), IS_TEST).select(path).unique()
    standing = heads.filter(fate="current").join(overwritten, on=path, how="semi")
    contents = []
    for (kind,), own in standing.partition_by("kind", as_dict=True).items():
        numbers = readings[kind].select(cs.float()).columns
        rows = readings[kind].join(own.select(*path, "file_id", "head", "rank"), on=["file_id", "head"])
        # Fewer numbers than these may well be alike by chance.
        telling = rows.filter(pl.sum_horizontal(pl.col(numbers).is_not_null()) >= _TELLING_NUMBERS)
        contents.append(telling.select(*path, "file_id", "rank", values=pl.struct(numbers).hash()))
    if not contents:
        return heads
    relabelled = (
        pl.concat(contents)
        .with_columns(comes_again=_RANK.max().over(*path, "values") > _RANK)
        .group_by(_SHARE)
        .agg(relabelled=pl.col("comes_again").mean() > 0.5)
    )
    marked = heads.join(relabelled, on=_SHARE, how="left")
    return marked.with_columns(dropped=pl.col("dropped") | (pl.col("relabelled").fill_null(False) & IS_TEST))


def conflicts(heads: pl.DataFrame, readings: dict[str, pl.DataFrame]) -> pl.DataFrame:
    """Name, for each `test_key`, a file of the same run that gives it other values than the current one does."""
    lost = heads.filter(pl.col("fate") == "superseded", pl.col("variant") != "described")
    current = heads.filter(fate="current").join(lost, on=["test_key", "entry"], how="semi")
    rivals = pl.concat([current, lost.join(current, on=["test_key", "entry"], how="semi")])
    contents = [rivals.select("test_key", "source_file", "fate", values=pl.lit(0, pl.UInt64)).clear()]
    for (kind,), own in rivals.partition_by("kind", as_dict=True).items():
        measured = pl.exclude("file_id", "head", "row", "line", "sheet", "remarks", "other_columns")
        rows = readings[kind].join(own, on=["file_id", "head"], how="semi")
        rows = rows.select("file_id", "head", values=pl.struct(measured).hash() // 2**20)
        named = rows.join(own, on=["file_id", "head"])
        contents.append(named.group_by("test_key", "source_file", "fate").agg(pl.col("values").sum()))
    current_values = pl.when(fate="current").then("values").max().over("test_key")
    return (
        pl.concat(contents)
        .filter(pl.col("values") != current_values)
        .group_by("test_key")
        .agg(conflicts_with=pl.col("source_file").min())
    )
