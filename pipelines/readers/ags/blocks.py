"""Turns the cells of AGS groups into blocks: labels for samples and tests, and declared column names."""

import polars as pl

from pipelines.readers.ags.groups import LOCATION, Group
from pipelines.readers.contract import unit_column
from schemas.kinds import KINDS

SAMPLE = ("file_id", "location", "sample")
RECORD = ("file_id", "row", "source_line", "raw", "problem")
# No sieve is finer than this, so a smaller size is a sedimentation result whatever its type says.
_FINEST_SIEVE_MM = 0.036


def as_number(name: str) -> pl.Expr:
    return pl.col(name).cast(pl.Float64, strict=False)


def as_date(heading: str) -> pl.Expr:
    """Read a date in either AGS form. A date is no result, so one that cannot be read costs nothing more."""
    text = pl.col(heading).str.head(10)
    month_first = pl.col(unit_column(heading)).str.to_lowercase().str.starts_with("mm")
    return pl.coalesce(
        text.str.to_date("%Y-%m-%d", strict=False),
        pl.when(month_first)
        .then(text.str.to_date("%m/%d/%Y", strict=False))
        .otherwise(text.str.to_date("%d/%m/%Y", strict=False)),
    )


def _depth_label(heading: str) -> pl.Expr:
    """Write a depth with two decimals or more, so that `1.5` and `1.500` label one sample."""
    shortest = as_number(heading).cast(pl.String)
    padded = pl.when(shortest.str.head(-1).str.ends_with(".")).then(shortest + "0").otherwise(shortest)
    return pl.coalesce(padded, heading)


def _words(*parts: pl.Expr | str) -> pl.Expr:
    text = pl.concat_str(parts, separator=" ", ignore_nulls=True)
    return pl.when(text != "").then(text)


def labelled(name: str, group: Group, cells: pl.DataFrame) -> pl.DataFrame:
    depth = group.in_situ_depth or "SAMP_TOP"
    if group.in_situ_depth:
        sample, test_no = _words(pl.lit(name), _depth_label(depth), *group.numbered_by), pl.lit("1")
    else:
        sample = _words(_depth_label(depth), "SAMP_REF", "SAMP_TYPE", pl.when("ags4").then("SAMP_ID"))
        lower = pl.when(as_number("SPEC_DPTH") != as_number(depth), as_number("SPEC_DPTH") != 0).then(
            "at " + _depth_label("SPEC_DPTH")
        )
        repeats = (pl.when(pl.col(heading) != "1").then("test " + pl.col(heading)) for heading in group.numbered_by)
        test_no = _words("SPEC_REF", lower, *repeats).fill_null("1")
    return (
        cells.lazy()
        .with_columns(
            pl.col(unit_column(depth)).alias(unit_column("depth_m")),
            location=pl.coalesce(LOCATION),
            sample=sample,
            depth_m=depth,
            test_no=test_no,
        )
        .collect()
    )


def _column(kind: str, name: str, heading: str, feed: dict[str, str]) -> list[pl.Expr]:
    column = KINDS[kind].columns[name]
    if name == "sedimentation":
        by_type = pl.col(heading).str.to_uppercase().is_in(["HY", "PP", "SED"]) & (as_number(feed["sieve_mm"]) < 0.1)
        return [pl.when(by_type | (as_number(feed["sieve_mm"]) < _FINEST_SIEVE_MM)).then(pl.lit("yes")).alias(name)]
    if column.type == "date":
        return [as_date(heading).cast(pl.String).alias(name)]
    unit = pl.col(unit_column(heading)).alias(unit_column(name))
    if name == "specific_gravity":
        unit = pl.when(unit.str.to_lowercase().str.starts_with("kg")).then(unit)
    units = [unit] if column.unit or name == "specific_gravity" else []
    return [pl.col(heading).alias(name), *units]


def block_cells(kind: str, feed: dict[str, str], cells: pl.DataFrame) -> pl.DataFrame:
    """Take one kind's columns. Of a group that feeds several kinds, each takes the rows that have its results."""
    columns = [expression for name, heading in feed.items() for expression in _column(kind, name, heading, feed)]
    block = cells.select(
        *RECORD, "project", "location", "sample", "depth_m", unit_column("depth_m"), "test_no", *columns
    )
    if kind == "density":
        # A water content beside no density is no density test.
        measured = pl.any_horizontal(
            as_number(name).ne_missing(0) & pl.col(name).is_not_null() for name in feed if "density" in name
        )
        block = block.with_columns(pl.when(measured).then("water_content_pct"))
    return block


def one_curve_per_sample(
    points: pl.DataFrame, summaries: pl.DataFrame | None
) -> tuple[pl.DataFrame, pl.DataFrame | None]:
    """Give one number to a sample's grading specimens whose sizes do not overlap: they are one curve in pieces."""
    size, specimen = as_number("sieve_mm"), [*SAMPLE, "test_no"]
    pieces = (
        points.filter(size > 0, pl.col("passing_pct").is_not_null())
        .group_by(specimen)
        .agg(least=size.min(), most=size.max())
        .filter(pl.len().over(SAMPLE) > 1)
        .sort("most", "least", "test_no", descending=[True, True, False])
    )
    apart = (pl.col("most") <= pl.col("least").shift()).fill_null(True).all().over(SAMPLE)
    numbers = pieces.filter(apart).select(*specimen, curve_no=pl.col("test_no").first().over(SAMPLE))

    def renumbered(cells: pl.DataFrame) -> pl.DataFrame:
        joined = cells.join(numbers, on=specimen, how="left", maintain_order="left")
        return joined.with_columns(test_no=pl.coalesce("curve_no", "test_no")).drop("curve_no")

    if numbers.is_empty():
        return points, summaries
    return renumbered(points), None if summaries is None else renumbered(summaries)
