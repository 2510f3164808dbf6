"""Puts a finished build in the place of `lab.duckdb`, and remembers what that file was made from."""

import os
import stat
import time
from dataclasses import asdict, dataclass, field
from pathlib import Path

from schemas.tables import TABLES
from warehouse.connection import reading
from warehouse.durable import flush, read_memo, stamp, write_memo
from warehouse.lab import Lab, LabError, now

RETRY_SECONDS = (0.5, 1, 2, 4, 8, 15)
_READ_ONLY = stat.S_IRUSR | stat.S_IRGRP | stat.S_IROTH


@dataclass(frozen=True)
class Versions:
    """Digests of what a database was made from: the product, each project's inputs, and all the inputs."""

    product: str = ""
    projects: dict[str, str] = field(default_factory=dict)
    whole: str = ""


def _memo(lab: Lab) -> Path:
    return lab.cache / "published"


def published_versions(lab: Lab) -> Versions:
    """Give what `lab.duckdb` was made from; nothing, if it is not just as it was published."""
    memo = read_memo(_memo(lab))
    if not memo or memo["stamp"] != stamp(lab.database):
        return Versions()
    try:
        # This fails while someone holds it open to write. Their log would fit a copy, and be replayed onto it.
        with reading(lab.database):
            return Versions(**memo["versions"])
    except LabError:
        return Versions()


def forget_published(lab: Lab) -> None:
    _memo(lab).unlink(missing_ok=True)


def _verify(build: Path) -> None:
    with reading(build) as connection:
        found = connection.sql("SELECT count(*) FROM duckdb_tables() WHERE database_name = 'lab'").fetchall()
    if found != [(len(TABLES),)]:
        raise LabError("The new database is incomplete, so it was not published. Run `soilcore rebuild`.")


def _replace(build: Path, database: Path) -> None:
    # A log that an analyst left would be applied to the new file, or stop it from opening.
    stray = database.with_name(f"{database.name}.wal")
    if stray.exists():
        stray.replace(stray.with_name(f"{stray.name}.{now():%Y%m%dT%H%M%S}.stray"))
    if os.name == "nt" and database.exists():
        database.chmod(stat.S_IWRITE)
    build.replace(database)


def publish(lab: Lab, build: Path, versions: Versions) -> None:
    _verify(build)
    flush(build)
    build.chmod(_READ_ONLY)
    kept = lab.folder / "lab.new.duckdb"
    if kept.exists():
        kept.chmod(stat.S_IWRITE)
        kept.unlink()
    for pause in (*RETRY_SECONDS, None):
        try:
            _replace(build, lab.database)
            break
        except PermissionError:
            if pause is None:
                build.replace(kept)
                raise LabError(
                    f"Another program holds {lab.database.name} open, so it could not be replaced. The new results "
                    f"are in {kept.name}. Close that program, then run again."
                ) from None
            time.sleep(pause)
    write_memo(_memo(lab), {"stamp": stamp(lab.database), "versions": asdict(versions)})
