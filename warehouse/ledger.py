"""The ledger: numbered entries, each written once, of the files that arrived and what people decided."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from warehouse.durable import write_whole
from warehouse.lab import LabError


@dataclass(frozen=True)
class Content:
    """A file as it was found at a path. A zip counts its `members`, or says why it could not be opened."""

    path: str
    sha256: str
    size: int
    modified_ns: int
    members: int | None = None
    refusal: str | None = None


@dataclass(frozen=True)
class Delivery:
    """A version of a file, as the ledger records its arrival."""

    file_id: int
    entry: int
    run_id: int
    at: datetime
    content: Content


@dataclass(frozen=True)
class Withdrawal:
    at: datetime
    file_ids: tuple[int, ...]
    # Copies of a withdrawn file go with it, unless they arrive later than this one.
    last_file_id: int


@dataclass(frozen=True)
class Waiver:
    at: datetime
    finding_id: str
    reason: str
    rule: str
    project: str | None
    sample_id: str | None
    kind: str | None
    test_no: str | None


def numbered(folder: Path, suffix: str) -> Iterator[tuple[int, Path]]:
    paths = (path for path in folder.glob(f"*{suffix}") if path.stem.isdecimal())
    return iter(sorted((int(path.stem), path) for path in paths))


@dataclass
class Ledger:
    folder: Path
    entries: int = 0
    deliveries: list[Delivery] = field(default_factory=list)
    withdrawals: list[Withdrawal] = field(default_factory=list)
    waivers: list[Waiver] = field(default_factory=list)

    @classmethod
    def read(cls, folder: Path) -> "Ledger":
        ledger = cls(folder)
        for number, path in numbered(folder, ".json"):
            if number != ledger.entries + 1:
                raise LabError(f"archive/ledger/{ledger.entries + 1:06}.json is missing. Restore it from a backup.")
            try:
                ledger._apply(json.loads(path.read_bytes()))
            except (ValueError, KeyError, TypeError) as error:
                raise LabError(f"archive/ledger/{path.name} is damaged ({error}). Restore it from a backup.") from None
        return ledger

    def latest(self) -> dict[str, Delivery]:
        """Give the last version to arrive at each path."""
        return {delivery.content.path: delivery for delivery in self.deliveries}

    def record_arrivals(self, run_id: int, at: datetime, contents: Sequence[Content]) -> None:
        files = [{key: value for key, value in asdict(one).items() if value is not None} for one in contents]
        self._append(at, {"event": "arrived", "run_id": run_id, "files": files})

    def record_withdrawal(self, at: datetime, file_ids: Sequence[int]) -> None:
        self._append(at, {"event": "withdrawn", "file_ids": list(file_ids)})

    def record_waiver(self, waiver: Waiver) -> None:
        self._append(waiver.at, {"event": "waived", **asdict(waiver)})

    def _append(self, at: datetime, entry: dict[str, Any]) -> None:
        entry = {**entry, "at": at.isoformat()}
        write_whole(self.folder / f"{self.entries + 1:06}.json", json.dumps(entry, indent=1))
        self._apply(entry)

    def _apply(self, entry: dict[str, Any]) -> None:
        self.entries += 1
        event, at = entry.pop("event"), datetime.fromisoformat(entry.pop("at"))
        if event == "arrived":
            for file in entry["files"]:
                file_id = len(self.deliveries) + 1
                self.deliveries.append(Delivery(file_id, self.entries, entry["run_id"], at, Content(**file)))
        elif event == "withdrawn":
            self.withdrawals.append(Withdrawal(at, tuple(entry["file_ids"]), len(self.deliveries)))
        elif event == "waived":
            self.waivers.append(Waiver(at, **entry))
        else:
            raise ValueError(f"unknown event {event!r}")
