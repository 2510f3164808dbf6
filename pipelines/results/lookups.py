"""Completes readings from what other files say: a sample's location and a tin's tare. Failures are rejected rows."""

import polars as pl

_HEAD = ["file_id", "head"]
_TIN = ["tin", "tin_set"]


def located(heads: pl.DataFrame) -> pl.DataFrame:
    """Give a test without a location that of the project's one sample of its name, or a `reason` if there are more."""
    label, is_sample = ["project", "sample"], pl.col("kind") != "tins"
    lacking = pl.col("location").is_null() & is_sample
    places = (
        heads.filter(pl.col("location").is_not_null(), pl.col("withdrawn_at").is_null(), is_sample)
        .join(heads.filter(lacking), on=label, how="semi")
        .group_by(label)
        .agg(first=pl.col("location").min(), last=pl.col("location").max())
    )
    several = pl.col("first") != pl.col("last")
    reason = "sample {} is ambiguous: the project has one at {} and another at {}; add a location column"
    return (
        heads.join(places, on=label, how="left")
        .with_columns(
            location=pl.when(lacking & ~several).then("first").otherwise("location"),
            reason=pl.when(lacking & several).then(pl.format(reason, "sample", "first", "last")),
        )
        .drop("first", "last")
    )


def tares_for(asked: pl.DataFrame, tins: pl.DataFrame) -> pl.DataFrame:
    """Add the `lightest` and `heaviest` tare on offer for each project's tin: from its own tins, else the lab's."""
    unset = pl.col("tin_set").is_null()
    offers: list[pl.Expr] = []
    for scope in (["project"], []):
        # The same set is best; failing that, a row or a list that names no set fits any.
        for listed, by, applies in ((tins, _TIN, True), (tins, ["tin"], unset), (tins.filter(unset), ["tin"], ~unset)):
            name = f"offer {len(offers)}"
            tares = listed.group_by(*scope, *by).agg(
                pl.struct(lightest=pl.col("tare_g").min(), heaviest=pl.col("tare_g").max()).alias(name)
            )
            asked = asked.join(tares, on=[*scope, *by], how="left", nulls_equal=True)
            offers.append(pl.when(applies).then(name))
    return asked.select("project", *_TIN, offer=pl.coalesce(offers)).unnest("offer")


def with_tares(rows: pl.DataFrame, tins: pl.DataFrame) -> pl.DataFrame:
    """Fill `tare_g` from the tins; add a `reason` where that fails."""
    offers = tares_for(rows.select("project", *_TIN).unique(), tins)
    tin = pl.concat_str("tin " + pl.col("tin"), " of set " + pl.col("tin_set"), ignore_nulls=True)
    reason = (
        pl.when(pl.col("lightest").is_null())
        .then(pl.format("{} is in no tins sheet; add it there, or give tare_g", tin))
        .when(pl.col("lightest") != pl.col("heaviest"))
        .then(
            pl.format("{} has tares of {} and {} g in the tins sheets; give its tin_set", tin, "lightest", "heaviest")
        )
        .when(pl.col("lightest") >= pl.col("dry_and_tare_g"))
        .then(pl.format("there is no dry soil in {}: its tare is {} g", tin, "lightest"))
    )
    return (
        rows.join(offers, on=["project", *_TIN], how="left", nulls_equal=True)
        .with_columns(
            tare_g=pl.when(reason.is_null()).then("lightest"),
            reason=pl.when(pl.col("water_content_pct").is_null()).then(reason),
        )
        .drop("lightest", "heaviest")
    )


def completed(
    heads: pl.DataFrame, readings: dict[str, pl.DataFrame], tins: pl.DataFrame
) -> tuple[pl.DataFrame, dict[str, pl.DataFrame], pl.DataFrame]:
    """Give the heads and readings that stand after the lookups, and the rows that those rejected."""
    heads, readings = located(heads), dict(readings)
    ambiguous = heads.drop_nulls("reason")
    rejected = []
    for kind, rows in readings.items():
        failed = []
        if kind in ambiguous["kind"]:
            reasons = ambiguous.filter(kind=kind).select(*_HEAD, "reason")
            failed.append(rows.join(reasons, on=_HEAD))
            rows = rows.join(reasons, on=_HEAD, how="anti")
        if "dry_and_tare_g" in rows.columns and rows["tin"].null_count() < rows.height:
            wanting = pl.all_horizontal(pl.col("tin", "dry_and_tare_g").is_not_null()) & pl.col("tare_g").is_null()
            projects = heads.filter(kind=kind).select(*_HEAD, "project")
            tared = with_tares(rows.filter(wanting).join(projects, on=_HEAD), tins).drop("project")
            failed.append(tared.drop_nulls("reason"))
            rows = pl.concat([rows.filter(~wanting), tared.filter(pl.col("reason").is_null()).drop("reason")])
        readings[kind] = rows
        rejected += [_as_rejections(kind, frame) for frame in failed if not frame.is_empty()]
    if not rejected:
        return heads.drop("reason"), readings, pl.DataFrame()
    key = [*_HEAD, "kind"]
    late = pl.concat(rejected).join(heads.select(*key, "project", "sample", "source_file", "source_sheet"), on=key)
    lost = pl.col("lost").fill_null(0)
    heads = (
        heads.join(late.group_by(key).agg(lost=pl.len()), on=key, how="left")
        .with_columns(pl.col("readings") - lost, pl.col("rejected_rows") + lost)
        .filter(pl.col("readings") > 0)
        .drop("lost", "reason")
    )
    return heads, readings, late.with_columns(raw=pl.format("sample={}, {}", "sample", "raw"))


def _as_rejections(kind: str, rows: pl.DataFrame) -> pl.DataFrame:
    values = rows.drop(*_HEAD, "row", "line", "reason", "variant").columns
    raw = pl.concat_str(
        (f"{name}=" + pl.col(name).cast(pl.String) for name in values), separator=", ", ignore_nulls=True
    )
    return rows.select(*_HEAD, "row", "reason", kind=pl.lit(kind), source_line="line", raw=raw)
