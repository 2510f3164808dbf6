"""The Parquet cache of what was read from archived files, in batches. It can always be made again."""

import shutil
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from uuid import uuid4

import polars as pl

from warehouse.durable import read_memo, stamp, write_memo


@dataclass
class FileRecord:
    """What reading one version of a file gave."""

    file_id: int
    format: str | None = None
    refusal: str | None = None
    rows_read: int = 0
    rows_loaded: int = 0
    rows_rejected: int = 0
    rows_skipped: int = 0
    recognised: str | None = None
    # Each is a rule, a message, a line and a subject.
    notices: list[tuple[str, str, int | None, str]] = field(default_factory=list)
    # With the hash, this tells the files that are copies of one another.
    context: str = ""
    issued_on: str | None = None
    rows_by_project: dict[str, int] = field(default_factory=dict)
    lists_tins: bool = False
    needs_tins: bool = False
    # The project and the name of a seepage section.
    section: tuple[str, str] | None = None
    # Everything that the reading depended on.
    key: str = ""
    batch: str = ""


class ReadCache:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def find(self, keys: Iterable[str]) -> dict[str, FileRecord]:
        """Give the records of these keys that are held whole, and drop the batches that hold none."""
        wanted = set(keys)
        found: dict[str, FileRecord] = {}
        for batch in sorted(self.folder.glob("*")):
            memo = read_memo(batch / "records")
            whole = all(stamp(batch / name) == known for name, known in memo.get("stamps", {}).items())
            live = [record for record in memo.get("records", []) if whole and record["key"] in wanted]
            found |= {record["key"]: FileRecord(**record) for record in live}
            if not live:
                shutil.rmtree(batch, ignore_errors=True)
        return found

    def store(self, records: Sequence[FileRecord], frames: Mapping[str, pl.DataFrame]) -> None:
        batch = self.folder / uuid4().hex
        batch.mkdir(parents=True)
        for name, frame in frames.items():
            if not frame.is_empty():
                frame.write_parquet(batch / f"{name}.parquet", compression="lz4", statistics=False)
        for record in records:
            record.batch = batch.name
        stamps = {path.name: stamp(path) for path in batch.iterdir()}
        write_memo(batch / "records", {"records": [asdict(record) for record in records], "stamps": stamps})

    def load(self, name: str, records: Iterable[FileRecord]) -> list[pl.DataFrame]:
        """Give these files' rows of one frame, a piece for each batch that has any."""
        by_batch = defaultdict(list)
        for record in records:
            by_batch[self.folder / record.batch / f"{name}.parquet"].append(record.file_id)
        return [
            pl.read_parquet(path, glob=False).filter(pl.col("file_id").is_in(file_ids))
            for path, file_ids in by_batch.items()
            if path.exists()
        ]
