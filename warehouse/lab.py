"""The places in a lab folder, and the errors that a user can act on."""

from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path


class LabError(Exception):
    """The work could not be done. The message says why, and what to do."""


class UsageError(LabError):
    """A command or the settings are wrong."""


@dataclass(frozen=True)
class Lab:
    folder: Path

    @property
    def settings(self) -> Path:
        return self.folder / "soilcore.toml"

    @property
    def inbox(self) -> Path:
        return self.folder / "inbox"

    @property
    def archive(self) -> Path:
        return self.folder / "archive"

    @property
    def database(self) -> Path:
        return self.folder / "lab.duckdb"

    @property
    def dashboards(self) -> Path:
        return self.folder / "dashboards"

    @property
    def private(self) -> Path:
        return self.folder / ".soilcore"

    @property
    def cache(self) -> Path:
        return self.private / "cache"

    @property
    def log(self) -> Path:
        return self.private / "soilcore.log"

    @property
    def serve_log(self) -> Path:
        return self.private / "serve.log"

    @property
    def dagster_home(self) -> Path:
        return self.private / "dagster"


def existing_lab(folder: Path) -> Lab:
    lab = Lab(folder.resolve())
    if not (lab.inbox.is_dir() or lab.archive.is_dir()):
        raise UsageError(f"{folder} is not a lab: it has no inbox folder. Make one with `soilcore init {folder}`.")
    return lab


def now() -> datetime:
    """Give the time in UTC without a zone, as every stored moment is."""
    return datetime.now(UTC).replace(tzinfo=None)
