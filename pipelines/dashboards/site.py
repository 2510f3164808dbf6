"""The files under `dashboards/data/`, in parts that are written again only when they are out of date or damaged."""

import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import polars as pl

from pipelines.dashboards.encoding import columns_json, data_script
from warehouse.durable import read_memo, stamp, write_memo, write_whole
from warehouse.lab import Lab


class Site:
    """Each build of the product has a folder of its own, so an old page never meets data in a new shape."""

    def __init__(self, lab: Lab, product: str) -> None:
        self.root, self.data_url = lab.dashboards, f"data/{product[:8]}"
        self.data = self.root / self.data_url
        self._product, self._memo = product, lab.cache / "dashboards"
        memo = read_memo(self._memo)
        self._earlier: dict[str, Any] = memo["parts"] if memo.get("product") == product else {}
        self._parts: dict[str, Any] = {}

    def keep(self, part: str, version: str) -> bool:
        """Keep a part as it was last written, if it is of this version and its files are untouched."""
        known = self._earlier.get(part)
        if not known or known["version"] != version:
            return False
        if any(stamp(self.data / name) != written for name, written in known["files"].items()):
            return False
        self._parts[part] = known
        return True

    def write_part(
        self, part: str, version: str, files: Mapping[str, str] | Iterable[tuple[str, str]], summary: object = None
    ) -> None:
        """Write a part's files in the order given. Its `summary` is remembered with it."""
        stamps = {}
        for name, content in files.items() if isinstance(files, Mapping) else files:
            write_whole(self.data / name, content, durable=False)
            stamps[name] = stamp(self.data / name)
        self._parts[part] = {"version": version, "files": stamps, "summary": summary}

    def write_frames(self, part: str, version: str, frames: Mapping[str, pl.DataFrame]) -> None:
        """Write a part that is one data file, of the part's name."""
        tables = {name: columns_json(frame) for name, frame in frames.items()}
        self.write_part(part, version, {f"{part}.js": data_script(f"{part}.js", tables)})

    def summary(self, part: str) -> Any:
        return self._parts[part]["summary"]

    def finish(self) -> None:
        """Remove what no page points at any more."""
        wanted = {name for part in self._parts.values() for name in part["files"]}
        for path in self.data.iterdir():
            if path.name not in wanted:
                _remove(path)
        for path in self.data.parent.iterdir():
            if path != self.data:
                _remove(path)
        write_memo(self._memo, {"product": self._product, "parts": self._parts})


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)
