"""What the runs say: whether last night worked, since when things are new, and when the data will be stale."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

import polars as pl

from pipelines.dashboards.queries import Database
from pipelines.settings import Schedule

_GRACE = timedelta(hours=2)
_TREND_DAYS = 60
_PUBLISHED, _NIGHT = pl.col("status") == "published", pl.col("trigger") == "run"


@dataclass(frozen=True)
class Nights:
    """Only a `run` looks in the inbox. The other commands publish again what it brought, which stays the news."""

    latest: dict[str, Any]
    # What arrived after this run, or was first seen after it finished, is new.
    before_id: int
    before_finished_at: datetime
    stale_at: datetime
    failure: dict[str, Any] | None
    trend: pl.DataFrame

    def datasets(self) -> dict[str, pl.DataFrame]:
        age = {"updated_at": self.latest["finished_at"], "stale_at": self.stale_at}
        return {
            "age": pl.DataFrame([{name: f"{at:%Y-%m-%dT%H:%M:%SZ}" for name, at in age.items()}]),
            "trend": self.trend,
        }


def read_nights(database: Database, schedule: Schedule) -> Nights:
    runs = database.frame("SELECT * EXCLUDE (stage_seconds) FROM runs ORDER BY run_id")
    published = runs.filter(_PUBLISHED)
    latest = pl.concat([published.head(1), published.filter(_NIGHT)]).row(-1, named=True)
    before = published.filter(pl.col("run_id") < latest["run_id"]).tail(1).select("run_id", "finished_at").rows()
    failed = runs.filter(_NIGHT, pl.col("run_id") > latest["run_id"]).tail(1).to_dicts()
    before_id, before_finished_at = before[0] if before else (0, datetime.min)
    stale_at = _next_due(schedule, latest["finished_at"]) + _GRACE
    return Nights(latest, before_id, before_finished_at, stale_at, failed[0] if failed else None, _trend(runs))


def _next_due(schedule: Schedule, finished_at: datetime) -> datetime:
    """A lab that runs less often than daily is not told that its data is stale between runs."""
    tomorrow = finished_at + timedelta(days=1)
    if schedule.cron.split()[2:] == ["*", "*", "*"]:
        return tomorrow
    from dagster._utils.schedules import cron_string_iterator
    from tzlocal import get_localzone_name

    zone = schedule.timezone or get_localzone_name() or "UTC"
    due = next(cron_string_iterator(finished_at.replace(tzinfo=UTC).timestamp(), schedule.cron, zone))
    return max(tomorrow, due.astimezone(UTC).replace(tzinfo=None))


def _trend(runs: pl.DataFrame) -> pl.DataFrame:
    return (
        runs.group_by(day=pl.col("started_at").dt.date())
        .agg(
            pl.col("rows_loaded", "rows_rejected").filter(_PUBLISHED).sum(),
            pl.col("open_errors", "open_warnings").filter(_PUBLISHED).last(),
            failed=(_NIGHT & ~_PUBLISHED).sum(),
        )
        .sort("day")
        .tail(_TREND_DAYS)
    )
