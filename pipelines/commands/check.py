"""`soilcore check`: the nightly reading and checks, on files as they lie, with nothing stored."""

from collections.abc import Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import polars as pl

from pipelines.commands.verdicts import RESULTS_LISTED, Checked, print_verdict
from pipelines.ingestion import ingest
from pipelines.intake import read_whole
from pipelines.readers import zips
from pipelines.readers.contract import RefusedError, Source
from pipelines.readers.layouts import sibling_patterns
from pipelines.readers.sheets import suggest_layout
from pipelines.results.files import COUNTS, file_versions
from pipelines.results.projects import Projects
from pipelines.settings import Settings, load_settings
from pipelines.terminal import print_json
from schemas.tables.records import LATE_REJECTIONS, RAISED, READINGS
from schemas.tables.samples import SUMMARISED
from warehouse.cache import FileRecord
from warehouse.connection import reading
from warehouse.database import conformed
from warehouse.lab import Lab, UsageError, now
from warehouse.ledger import Content, Delivery, Ledger

_NOT_SHEETS = ("AGS3", "AGS4", "section")


def _lab_of(file: Path) -> Lab | None:
    return next((Lab(folder.parent) for folder in file.resolve().parents if folder.name == "inbox"), None)


def _sources(file: Path, lab: Lab | None, settings: Settings) -> Iterator[Source]:
    resolved = file.resolve()
    inside = lab is not None and resolved.is_relative_to(lab.inbox)
    path = resolved.relative_to(lab.inbox).as_posix() if lab and inside else file.name
    content = read_whole(file, file.stat())
    named = (
        [(f"{path}/{name}", member) for name, member in zips.members(content)]
        if path.lower().endswith(".zip")
        else [(path, content)]
    )
    for name, member in named:
        patterns = sibling_patterns(name, settings.layout)
        beside = (
            {one.relative_to(lab.inbox).as_posix(): one for one in lab.inbox.rglob("*")} if lab and patterns else {}
        )
        siblings = [
            Source(other, one.read_bytes())
            for other, one in sorted(beside.items(), key=lambda item: -item[1].lstat().st_mtime_ns)
            if other != name and one.is_file() and any(fnmatchcase(other, pattern) for pattern in patterns)
        ]
        yield Source(name, member, siblings)


def _published_tins(lab: Lab | None) -> dict[int, Source]:
    """Offer the lab's tins as one more file, so that tares are looked up as they would be at night."""
    if lab is None or not lab.database.exists():
        return {}
    with reading(lab.database) as connection:
        tins = pl.DataFrame(connection.sql("SELECT project, tin, tin_set, tare_g FROM readings.tins"))
    return {} if tins.is_empty() else {0: Source("tins.csv", tins.write_csv().encode())}


def _worked_out(
    sources: dict[int, Source], settings: Settings
) -> tuple[dict[int, FileRecord], dict[str, pl.DataFrame]]:
    batches = list(ingest(sources, settings))
    records = {file_id: record for batch in batches for file_id, record in batch.records.items()}

    def load(name: str, wanted: Iterable[FileRecord]) -> list[pl.DataFrame]:
        theirs = pl.col("file_id").is_in([record.file_id for record in wanted])
        return [
            frame.filter(theirs)
            for batch in batches
            if not (frame := batch.frames.get(name, pl.DataFrame())).is_empty()
        ]

    deliveries = [Delivery(key, 1, 0, now(), Content(one.path, str(key), 0, key)) for key, one in sources.items()]
    ledger = Ledger(Path(), 1, deliveries)
    projects = Projects(ledger, records, file_versions(ledger, records), settings.options(), load)
    names = projects.names
    frames = {table.key: conformed(frame, table) for table, frame in (projects.work_out(names) if names else ())}
    rejections = [*load("rejections", records.values()), frames.get(LATE_REJECTIONS.key, pl.DataFrame())]
    frames["rejections"] = pl.concat(rejections, how="diagonal_relaxed")
    return records, frames


def _rows(frame: pl.DataFrame | None, where: pl.Expr, *names: str) -> list[dict[str, Any]]:
    if frame is None or frame.is_empty():
        return []
    own = frame.filter(where).sort("source_line", maintain_order=True)
    own = own.select(names) if names else own.drop("sample_id", "source_file", "file_id", strict=False)
    return [{name: value for name, value in row.items() if value is not None or names} for row in own.to_dicts()]


def _results(frames: dict[str, pl.DataFrame], own: pl.Expr, most: int | None) -> dict[str, list[dict[str, Any]]]:
    """Give each table's main results from this file alone, so that a misreading shows before it is stored."""
    found = {
        table.name: _rows(frame.filter(own).head(most or frame.height), own, "source_line", "sample", *names)
        for table in SUMMARISED
        if (frame := frames.get(table.key)) is not None
        and (names := [name for name in table.summarised.split() if name in frame.columns])
    }
    return {name: rows for name, rows in found.items() if rows}


def _described(
    source: Source, record: FileRecord, frames: dict[str, pl.DataFrame], settings: Settings, *, whole: bool
) -> Checked:
    own = pl.col("file_id") == record.file_id
    rejections = (
        frames["rejections"]
        if frames["rejections"].is_empty()
        else frames["rejections"].unique(["file_id", "row"], keep="first", maintain_order=True)
    )
    rejected = _rows(rejections, own, "source_line", "source_sheet", "reason", "raw")
    counts = {name: getattr(record, name) for name in COUNTS}
    counts |= {"rows_loaded": record.rows_loaded + record.rows_rejected - len(rejected), "rows_rejected": len(rejected)}
    raised = _rows(
        frames.get(RAISED.key), pl.col("source_file") == source.path, "source_line", "sample", "rule", "message"
    )
    noticed = [
        {"source_line": line, "sample": None, "rule": rule, "message": message}
        for rule, message, line, _ in record.notices
    ]
    readings = {kind: _rows(frames.get(table.key), own) for kind, table in READINGS.items() if whole}
    try:
        is_sheet = record.format not in _NOT_SHEETS and not source.path.lower().endswith((".ags", ".toml"))
        layout = suggest_layout(source, settings.reading, settings.layout) if is_sheet else None
    except RefusedError:
        layout = None
    return {
        "source_file": source.path,
        "status": "refused" if record.refusal else "partial" if rejected else "loaded",
        "reason": record.refusal,
        "format": record.format,
        **counts,
        "recognised": (record.recognised or "").splitlines(),
        "rejected_rows": rejected,
        "findings": noticed + raised,
        "results": _results(frames, own, None if whole else RESULTS_LISTED + 1),
        "layout": layout or None,
        "readings": {kind: rows for kind, rows in readings.items() if rows},
    }


def check_files(files: Sequence[Path], lab: Lab | None, *, as_json: bool) -> bool:
    """Print the verdict on each file, and tell whether all would load whole."""
    if missing := [file for file in files if not file.is_file()]:
        raise UsageError(f"{missing[0]} is not a file.")
    lab = lab or _lab_of(files[0])
    settings = load_settings(lab.settings) if lab else Settings()
    found: list[Source] = []
    checked: list[Checked] = []
    for file in files:
        try:
            found += _sources(file, lab, settings)
        except RefusedError as error:
            checked.append({"source_file": file.name, "status": "refused", "reason": str(error)})
    sources = dict(enumerate(found, 1))
    records, frames = _worked_out(_published_tins(lab) | sources, settings)
    checked += [_described(source, records[key], frames, settings, whole=as_json) for key, source in sources.items()]
    if as_json:
        print_json(checked)
    else:
        for one in checked:
            print_verdict(one)
    return all(one["status"] == "loaded" for one in checked)
