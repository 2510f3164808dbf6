"""Elapsed time from clock times, and durations written with colons."""

import polars as pl

from pipelines.readers.sheets.dates import TIME_OF_DAY, canonical_dates
from pipelines.readers.sheets.numbers import ascii_cells
from pipelines.readers.sheets.table import SAMPLE_KEYS, with_problem

_DAY_S = 86_400
_TIME = (
    r"(?i)(?:^|[T\s])(?<h>[0-9]{1,2})[:h](?<m>[0-5][0-9])"
    r"(?::(?<s>[0-5][0-9](?:[.,][0-9]+)?))?\s*(?:(?<half>[ap])\.?m\.?)?$"
)
_DURATION = r"^(?:(?<first>[0-9]{1,4}):)?(?<second>[0-9]{1,4}):(?<third>[0-5][0-9](?:\.[0-9]+)?)$"


def with_seconds_elapsed(cells: pl.DataFrame, date_order: str | None, *, is_series: bool) -> pl.DataFrame:
    """Add `seconds`, from the start to the end of each row. A series without a start counts from its first row.

    Without dates, a time that is earlier than the one before it is on the next day.
    """
    for moment in ("start", "end"):
        if f"{moment}_time" in cells.columns:
            cells = _with_moment(cells, moment, date_order)
    test = [name for name in (*SAMPLE_KEYS, "test_no", "start_date", "start_time") if name in cells.columns]
    if "start_time" not in cells.columns:
        test += ["tested_on"] * ("tested_on" in cells.columns)
        first = (
            pl.col("end_second", "end_day").filter(pl.col("end_second").is_not_null()).first().over(test or pl.lit(1))
        )
        cells = cells.with_columns(first.name.replace("end_", "start_"))
    group = test or pl.lit(1)
    clock = pl.col("end_second") - pl.col("start_second")
    dated = clock + (pl.col("end_day") - pl.col("start_day")) * _DAY_S
    undated = clock % _DAY_S
    if is_series:
        before = undated.forward_fill().shift()
        next_day = (undated < before) | ((undated == 0) & (before == 0) & ("start_time" in cells.columns))
        undated = undated + next_day.fill_null(False).cum_sum().over(group) * _DAY_S
        if "tested_on" in cells.columns:
            cells = cells.with_columns(pl.col("tested_on").first().over(group))
    cells = cells.with_columns(seconds=dated.fill_null(undated))
    times = pl.col("start_time" if "start_time" in cells.columns else "end_time"), pl.col("end_time")
    backwards = pl.when(pl.col("seconds") < 0).then(pl.format("the start, {}, is after the end, {}", *times))
    # On a 12-hour clock, 11:50 to 1:10 would pass for more than 13 hours.
    unsure = dated.is_null() & pl.col("end_on_12_hours") & (pl.col("start_second") < 13 * 3600) & (clock < 0)
    noon = pl.when(unsure & (pl.col("end_on_12_hours").all().over(group))).then(
        pl.format("{} to {} may pass noon or midnight; add AM and PM, or the dates, or use the 24-hour clock", *times)
    )
    return with_problem(cells, pl.coalesce(backwards, noon))


def _with_moment(cells: pl.DataFrame, moment: str, date_order: str | None) -> pl.DataFrame:
    written = ascii_cells(cells[f"{moment}_time"])
    if f"{moment}_am_pm" in cells.columns:
        written = written + " " + cells[f"{moment}_am_pm"].fill_null("")
    written = written.str.strip_chars()
    parts = written.str.extract_groups(_TIME).struct.unnest()
    hours, half = parts["h"].cast(pl.Int32), parts["half"].str.to_lowercase()
    hours = hours.zip_with(half.is_null() | (hours > 12), hours % 12 + (half == "p").cast(pl.Int32) * 12)
    seconds = parts["s"].str.replace(",", ".").cast(pl.Float64).fill_null(0)
    second = (hours * 3600 + parts["m"].cast(pl.Int32) * 60 + seconds).set((hours > 24).fill_null(False), None)

    day_text = cells.get_column(f"{moment}_date", default=written.str.replace(TIME_OF_DAY, "").replace("", None))
    day = canonical_dates(day_text, None, lambda: date_order).cells.str.to_date("%Y-%m-%d", strict=False)
    problem = (
        pl.when(second.is_null() & written.str.contains(r"\d"))
        .then(pl.lit(f"{moment}_time is '") + pl.lit(written) + "', which is no time of day")
        .when(day.is_null() & day_text.str.contains(r"\d"))
        .then(pl.lit("the date '") + pl.lit(day_text) + "' is unclear; set date_order under [reading] in soilcore.toml")
    )
    return with_problem(cells, problem).with_columns(
        second.alias(f"{moment}_second"),
        day.cast(pl.Int64).alias(f"{moment}_day"),
        (half.is_null() & (hours <= 12) & ~parts["h"].str.starts_with("0")).alias(f"{moment}_on_12_hours"),
    )


def durations_in_seconds(cells: pl.Series, heading: str) -> tuple[pl.Series, pl.Series]:
    """Write `1:30:00` as `5400 s`. `1:30` is read only if the heading says `hh:mm` or `mm:ss`."""
    parts = cells.str.extract_groups(_DURATION).struct.unnest()
    first, second, third = (column.cast(pl.Float64) for column in parts)
    said = heading.casefold().replace("min", "m")
    short = 60 if "h:m" in said else 1 if "m:s" in said else None
    seconds = (
        (first * 3600 + second * 60 + third).fill_null((second * 60 + third) * short)
        if short
        else first * 3600 + second * 60 + third
    )
    unclear = pl.when(third.is_not_null() & seconds.is_null()).then(
        pl.lit(f"{heading} is '") + pl.lit(cells) + "', which could be hours or minutes; write it as h:mm:ss"
    )
    return (seconds.cast(pl.String) + " s").fill_null(cells), pl.select(unclear).to_series()
