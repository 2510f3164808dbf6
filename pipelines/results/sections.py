"""Solves the current seepage sections with the lab's latest measurements, unless nothing they rest on has changed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import polars as pl

from pipelines.readers.contract import RefusedError, Source
from pipelines.readers.section import read_section
from schemas.declarations import Table
from schemas.tables.seepage import SEEPAGE_LINES, SEEPAGE_POINTS, SEEPAGE_SECTIONS, SEEPAGE_UPLIFT
from soilcore._seepage.errors import SectionError
from soilcore._seepage.section import SampleReference, Section, with_measurements
from warehouse.archive import Archive
from warehouse.cache import FileRecord
from warehouse.connection import quoted
from warehouse.database import Build
from warehouse.durable import digest, read_memo, write_memo

_MEASURED = {"k_m_s": "coalesce(k20_m_s, k_m_s)", "saturated_unit_weight_kn_m3": "saturated_unit_weight_kn_m3"}
_TABLES = (SEEPAGE_SECTIONS, SEEPAGE_POINTS, SEEPAGE_UPLIFT, SEEPAGE_LINES)

Columns = dict[str, list[Any]]


@dataclass
class Sections:
    frames: dict[Table, pl.DataFrame]
    # The fate of each section's file, and the file that replaced it.
    shares: list[tuple[int, str, int | None]] = field(default_factory=list)
    refusals: dict[int, str] = field(default_factory=dict)


def _measurement(build: Build, project: str, wanted: SampleReference) -> float | None:
    place = f"AND location = {quoted(wanted.location)}" if wanted.location else ""
    values = build.query(
        f"SELECT {_MEASURED[wanted.quantity]} FROM sample_summary "
        f"WHERE project = {quoted(project)} AND sample = {quoted(wanted.sample)} {place}"
    ).to_series()
    if len(values) > 1:
        raise SectionError(f"{wanted.key}: the project has several samples called {wanted.sample!r}; add its location")
    if values.is_empty():
        raise SectionError(f"{wanted.key}: project {project!r} has no sample {wanted.sample!r}, so no measured value")
    return values.item()  # type: ignore[no-any-return]


def _solved(section: Section) -> dict[str, Columns]:
    # SciPy and scikit-fem take a second to import, which a lab without changed sections is spared.
    from soilcore._seepage.solver import solve_section

    solved = solve_section(section)
    summary = {name: [value] for name, value in vars(solved).items() if name in SEEPAGE_SECTIONS.dtypes}
    summary["head_loss_m"] = [section.upstream_level_m - section.downstream_level_m]
    summary["note"] = [" ".join(solved.notes) or None]
    frames = (solved.points, solved.uplift.with_row_index("vertex"), solved.lines)
    return {
        table.name: columns
        for table, columns in zip(
            _TABLES, (summary, *(frame.to_dict(as_series=False) for frame in frames)), strict=True
        )
    }


def _current(files: pl.DataFrame, records: Mapping[int, FileRecord], result: Sections) -> list[dict[str, Any]]:
    """A later file replaces the section of the same name, and whatever section was at its path."""
    versions = files.filter(pl.col("format") == "section", pl.col("withdrawn_at").is_null()).sort("rank").to_dicts()
    latest: dict[object, int] = {}
    current = []
    for file in reversed(versions):
        identities = (tuple(records[file["file_id"]].section or ()), file["source_file"])
        successor = next((latest[identity] for identity in identities if identity in latest), None)
        result.shares.append((file["file_id"], "superseded" if successor else "current", successor))
        latest |= dict.fromkeys(identities, file["file_id"])
        current += [] if successor else [file]
    return current[::-1]


def solve_sections(
    build: Build, archive: Archive, files: pl.DataFrame, records: Mapping[int, FileRecord], memos: Path, product: str
) -> Sections:
    result = Sections({table: pl.DataFrame(schema=table.dtypes) for table in _TABLES})
    used = set()
    for file in _current(files, records, result):
        try:
            content = archive.load(file["sha256"])
            if content is None:
                raise RefusedError("its archived copy is missing or no longer matches its hash")
            written = read_section(Source(file["source_file"], content))
            measured = {wanted: _measurement(build, str(written.project), wanted) for wanted in written.samples}
            section = with_measurements(written, measured)
            memo = memos / digest(product, section.model_dump())
            used.add(memo)
            if not (solved := read_memo(memo)):
                write_memo(memo, solved := _solved(section))
        except (RefusedError, SectionError) as error:
            result.refusals[file["file_id"]] = str(error)
            continue
        taken = [
            f"{wanted.quantity} of layer {wanted.layer} is {value:.3g}, from sample {wanted.sample}."
            for wanted, value in measured.items()
            if value
        ]
        solved[SEEPAGE_SECTIONS.name]["note"] = [
            " ".join(filter(None, [*solved[SEEPAGE_SECTIONS.name]["note"], *taken])) or None
        ]
        solved[SEEPAGE_SECTIONS.name] |= {name: [file[name]] for name in ("source_file", "file_id")}
        for table in _TABLES:
            columns = solved[table.name]
            frame = pl.DataFrame(columns, {name: table.dtypes[name] for name in columns})
            labelled = frame.with_columns(section=pl.lit(section.name), project=pl.lit(section.project))
            result.frames[table] = pl.concat([result.frames[table], labelled], how="diagonal")
    for stale in set(memos.glob("*")) - used:
        stale.unlink()
    return result
