"""The archive: every file ever read by its hash, the ledger, the runs, and when each finding came and went."""

import hashlib
import json
from functools import cached_property
from pathlib import Path
from typing import Any

from warehouse.durable import write_whole
from warehouse.lab import LabError
from warehouse.ledger import Ledger, numbered

FORMAT = 1


def sha256_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Archive:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.findings = folder / "findings"
        marker = folder / "format.json"
        if not marker.exists() and not (folder / "ledger").exists():
            write_whole(marker, json.dumps({"format": FORMAT}))
        try:
            found = int(json.loads(marker.read_bytes())["format"])
        except (OSError, ValueError, KeyError, TypeError):
            raise LabError("archive/format.json is missing or damaged. Restore it from a backup.") from None
        if found > FORMAT:
            raise LabError(
                f"The archive has format {found}, and this soilcore reads up to format {FORMAT}. "
                "Upgrade to a newer soilcore; nothing was changed."
            )

    @cached_property
    def ledger(self) -> Ledger:
        return Ledger.read(self.folder / "ledger")

    def path_of(self, sha256: str) -> Path:
        return self.folder / "objects" / sha256[:2] / sha256

    def load(self, sha256: str) -> bytes | None:
        """Give an archived file; None if it is missing or no longer matches its hash."""
        try:
            content = self.path_of(sha256).read_bytes()
        except FileNotFoundError:
            return None
        return content if sha256_of(content) == sha256 else None

    def store(self, content: bytes) -> str:
        """Keep a file, or mend its damaged copy, and give its hash."""
        sha256 = sha256_of(content)
        if self.load(sha256) is None:
            write_whole(self.path_of(sha256), content)
        return sha256

    def runs(self) -> list[dict[str, Any]]:
        records = []
        for number, path in numbered(self.folder / "runs", ".json"):
            try:
                records.append({**json.loads(path.read_bytes()), "run_id": number})
            except (ValueError, TypeError):
                records.append({"run_id": number, "status": "failed", "error": "its record in the archive is damaged"})
        return records

    def record_run(self, run: dict[str, Any]) -> None:
        write_whole(self.folder / "runs" / f"{run['run_id']:06}.json", json.dumps(run, indent=1))
