"""Groups one kind's rows into the tests that each file gives."""

import polars as pl

from schemas.declarations import Kind

# A head is one file's version of one test. Its `head` is unique together with `file_id` and `kind`.
HEADS = {
    "file_id": pl.UInt32(),
    "kind": pl.String(),
    "head": pl.UInt32(),
    **dict.fromkeys(["project", "location", "sample", "test_no", "pair_no", "variant"], pl.String()),
    **dict.fromkeys(["depth_m", "blank_at"], pl.Float64()),
    "tested_on": pl.Date(),
    **dict.fromkeys(["technician", "instrument", "source_sheet", "suspect_unit"], pl.String()),
    **dict.fromkeys(["source_line", "readings", "rejected_rows"], pl.UInt32()),
}
REJECTIONS = {
    "file_id": pl.UInt32(),
    "row": pl.UInt32(),
    "source_line": pl.UInt32(),
    **dict.fromkeys(["source_sheet", "reason", "raw"], pl.String()),
}
_SAMPLE = ("file_id", "project", "location", "sample")
_ACCEPTED = pl.col("reason").is_null()


def reading_columns(kind: Kind) -> dict[str, pl.DataType]:
    return {
        **dict.fromkeys(["file_id", "head", "row", "line"], pl.UInt32()),
        **dict.fromkeys(["sheet", "variant", "remarks", "other_columns"], pl.String()),
        **{column.name: column.dtype for column in kind.own_columns},
    }


def _split_into_parts(kind: Kind, rows: pl.DataFrame) -> pl.DataFrame:
    shared = pl.exclude([column.name for column in kind.own_columns])
    parts = [
        rows.filter(_ACCEPTED, pl.any_horizontal(kind.filled(name) for name in names)).select(
            shared, *names, variant=pl.lit(part)
        )
        for part, names in kind.parts.items()
    ]
    return pl.concat(parts, how="diagonal")


def _dated_by_start(rows: pl.DataFrame, clock: pl.Expr) -> pl.DataFrame:
    """Date a reading taken on a later day, with the clock still running, by the day that its test began."""
    day = pl.col("tested_on")
    running = (pl.col("first") > pl.col("last").shift()) & (
        (day - day.shift()).dt.total_days() <= pl.col("first") / 86400 + 1
    )
    starts = (
        rows.group_by(*_SAMPLE, "tested_on")
        .agg(first=clock.min(), last=clock.max())
        .sort("tested_on")
        .select(*_SAMPLE, day, began=pl.when(~running.fill_null(False)).then(day).forward_fill().over(_SAMPLE))
    )
    return rows.join(
        starts, on=[*_SAMPLE, "tested_on"], how="left", nulls_equal=True, maintain_order="left"
    ).with_columns(tested_on="began")


def _with_strays_placed(rows: pl.DataFrame) -> pl.DataFrame:
    """Count a row rejected for its label or its date against the test around it, which has lost that row."""
    if rows["reason"].null_count() == rows.height:
        return rows
    for name, within in (("sample", ["file_id", "source_sheet"]), ("tested_on", list(_SAMPLE))):
        if rows.select((pl.col(name).is_null() & ~_ACCEPTED).any() & pl.col(name).is_not_null().any()).item():
            around = pl.col(name).forward_fill().backward_fill().over(within)
            rows = rows.with_columns(pl.when(_ACCEPTED).then(name).otherwise(around).alias(name))
    return rows


def _numbered(kind: Kind, rows: pl.DataFrame) -> pl.DataFrame:
    if kind.parts:
        rows = _split_into_parts(kind, rows)
    elif "variant" not in rows.columns:
        variant = pl.lit("") if kind.variant is None else kind.variant.fill_null("")
        rows = rows.with_columns(variant=variant)
    if not kind.has_sample:
        rows = rows.with_columns(location="tin_set", sample="tin")
    if not (kind.has_sample and (kind.needs or kind.parts)):
        return rows.with_columns(test_no=pl.lit("1"), pair_no=pl.lit("1"))
    rows = _with_strays_placed(rows)
    if kind.clock is not None and rows["tested_on"].n_unique() > 1:
        rows = _dated_by_start(rows, kind.clock)
    day = pl.col("tested_on").cast(pl.String)
    made = (
        day
        if kind.variant is None
        else pl.concat_str(day, "variant", separator=" ", ignore_nulls=True).str.strip_chars()
    )
    rows = rows.with_columns(
        test_no=pl.coalesce("test_no", pl.when(made != "").then(made), pl.lit("1")),
        pair_no=pl.coalesce("test_no", day, pl.lit("1")),
    )
    return _with_repeats_apart(kind, rows)


def _with_repeats_apart(kind: Kind, rows: pl.DataFrame) -> pl.DataFrame:
    """Number the tests of a file that would otherwise share one number."""
    test = (*_SAMPLE, "test_no", "variant")
    if kind.one_row_per_test:
        repeat = pl.int_range(1, pl.len() + 1).over(test)
    elif kind.rows_of_a_whole_test and rows["source_sheet"].n_unique() > 1:
        rows = rows.with_columns(is_whole=pl.len().over(*test, "source_sheet") >= kind.rows_of_a_whole_test)
        repeat = pl.when(pl.col("is_whole").all()).then(pl.col("source_sheet").is_first_distinct().cum_sum()).over(test)
    else:
        return rows
    rows = rows.with_columns(suffix=pl.when(repeat > 1).then(pl.format(" #{}", repeat)).otherwise(pl.lit("")))
    return rows.with_columns(pl.col("test_no", "pair_no") + pl.col("suffix"))


def grouped(kind: Kind, rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Give the heads of the tests that have an accepted row, and those rows as readings."""
    rows = _numbered(kind, rows)
    key = [*_SAMPLE, "test_no", "variant"]
    rows = rows.with_row_index("head").with_columns(
        pl.col("head").min().over(key), line="source_line", sheet="source_sheet"
    )
    accepted = rows.filter(_ACCEPTED)
    described = [name for name in HEADS if name in accepted.columns and name not in ("head", "source_line")]
    lost = rows.filter(~_ACCEPTED).group_by("head").agg(rejected_rows=pl.len())
    heads = (
        accepted.group_by("head")
        .agg(pl.col(described).first(ignore_nulls=True), pl.col("source_line").min(), readings=pl.len())
        .join(lost, on="head", how="left")
        .with_columns(pl.col("rejected_rows").fill_null(0), kind=pl.lit(kind.name))
        .select(*HEADS)
    )
    used = [name for name in reading_columns(kind) if accepted[name].null_count() < accepted.height]
    return heads, accepted.select(used)
