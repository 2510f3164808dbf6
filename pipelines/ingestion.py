"""Reads a batch of files into checked readings, and accounts for every row of each."""

import logging
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import polars as pl

from pipelines.readers.ags import AgsBatch, version_of
from pipelines.readers.contract import Block, RefusedError, Report, Source
from pipelines.readers.section import SECTION_SUFFIX, read_section
from pipelines.readers.sheets import read_sheets
from pipelines.readers.text import decode
from pipelines.settings import Settings
from pipelines.validation.grouping import REJECTIONS, grouped
from pipelines.validation.rows import judged
from schemas.kinds import KINDS
from warehouse.cache import FileRecord
from warehouse.durable import digest

_RECORD = ["file_id", "row"]
_LONGEST_REASON, _LONGEST_RAW = 500, 2000
_KEPT = "; the row's other readings were kept"
_log = logging.getLogger("soilcore")


@dataclass
class Ingested:
    """A batch's records, and its frames: `heads`, `rejections`, `tins asked for` and each kind's readings."""

    records: dict[int, FileRecord]
    frames: dict[str, pl.DataFrame] = field(default_factory=dict)


def _is_ags(source: Source) -> bool:
    start = source.content[:200].replace(b"\0", b"").decode("ascii", "ignore")
    return source.path.lower().endswith(".ags") or (version_of(start) is not None and start.lstrip().startswith('"'))


def _read(
    sources: Mapping[int, Source], settings: Settings, batch: Ingested
) -> tuple[list[Block], dict[int, Report], AgsBatch]:
    ags, blocks, reports = AgsBatch(), [], {}
    for file_id, source in sources.items():
        record = batch.records[file_id]
        try:
            if not source.content.strip():
                raise RefusedError("the file is empty")
            if source.path.lower().endswith(SECTION_SUFFIX):
                section = read_section(source)
                record.section = (str(section.project), section.name)
                reports[file_id] = Report("section", 1, rows_used=1, recognised=[f"seepage section {section.name}"])
            elif _is_ags(source):
                reports[file_id] = ags.add(file_id, decode(source.content)[0])
            else:
                own, reports[file_id] = read_sheets(source, settings.reading, settings.layout)
                blocks += [Block(one.kind, one.cells.with_columns(file_id=pl.lit(file_id, pl.UInt32))) for one in own]
                reports[file_id].context += str(sorted({one.kind for one in own}))
        except RefusedError as error:
            record.refusal = str(error)
    return blocks + ags.blocks(), reports, ags


def _cells_by_kind(blocks: list[Block], sources: Mapping[int, Source]) -> Iterator[tuple[str, pl.DataFrame]]:
    by_kind = defaultdict(list)
    for block in blocks:
        by_kind[block.kind].append(block.cells)
    projects = {file_id: source.default_project for file_id, source in sources.items()}
    for kind, pieces in by_kind.items():
        cells = pl.concat(pieces, how="diagonal", rechunk=True)
        if kind == "samples":
            # A description beside a test's readings does not make that sheet the project's register.
            files = cells["file_id"].unique().implode()
            beside = [block.cells.select(_RECORD) for block in blocks if block.kind != kind]
            shared = pl.concat([cells.select(_RECORD).clear(), *beside]).filter(pl.col("file_id").is_in(files))
            marked = shared.unique().with_columns(variant=pl.lit("described"))
            cells = cells.join(marked, on=_RECORD, how="left", maintain_order="left").with_columns(
                pl.col("variant").fill_null("")
            )
        if not cells.is_empty():
            yield kind, cells.with_columns(default_project=pl.col("file_id").replace_strict(projects))


def _counts(frames: list[pl.DataFrame]) -> dict[int, int]:
    rows = pl.concat(
        [pl.DataFrame(schema=dict.fromkeys(_RECORD, pl.UInt32)), *(frame.select(_RECORD) for frame in frames)]
    )
    return dict(rows.group_by("file_id").agg(pl.col("row").n_unique()).rows())


def _note_readings(batch: Ingested, kind: str, rows: pl.DataFrame, heads: pl.DataFrame) -> None:
    for file_id, project, count in heads.group_by("file_id", "project").agg(pl.col("readings").sum()).rows():
        record = batch.records[file_id]
        record.rows_by_project[project] = record.rows_by_project.get(project, 0) + count
        record.lists_tins |= kind == "tins"
    if "tin" in rows.columns:
        untared = rows.filter(pl.col("tin").is_not_null(), pl.col("tare_g").is_null())
        asked = untared.select("file_id", "project", "tin", "tin_set").unique()
        batch.frames["tins asked for"] = pl.concat([batch.frames.get("tins asked for", asked.clear()), asked])
        for file_id in asked["file_id"].unique():
            batch.records[file_id].needs_tins = True
    # A suspect column whose rows were all rejected has no test to carry its finding.
    suspects = rows.filter(pl.col("reason").is_not_null()).drop_nulls("suspect_unit")
    for file_id, message, line in (
        suspects.group_by("file_id", "suspect_unit").agg(pl.col("source_line").min()).sort("*").rows()
    ):
        batch.records[file_id].notices.append(("suspect_unit", message, line, f"{kind}/{line}"))


def _rejections(rejected: pl.DataFrame, frames: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    """Give each rejected row once, and say where it holds another test that was sound."""
    rejected = rejected.unique(_RECORD, keep="first").with_columns(
        pl.col("reason").str.head(_LONGEST_REASON), pl.col("raw").str.head(_LONGEST_RAW)
    )
    tests = [
        frame.select(_RECORD) for kind, frame in frames.items() if kind in KINDS and kind != "samples" and frame.height
    ]
    if rejected.is_empty() or not tests:
        return rejected
    partly = rejected.select(_RECORD).join(pl.concat(tests), on=_RECORD, how="semi").with_columns(kept=pl.lit(_KEPT))
    return (
        rejected.join(partly, on=_RECORD, how="left")
        .with_columns(reason=pl.concat_str("reason", "kept", ignore_nulls=True))
        .drop("kept")
    )


def _ingest(sources: Mapping[int, Source], settings: Settings) -> Ingested:
    batch = Ingested({file_id: FileRecord(file_id) for file_id in sources})
    blocks, reports, ags = _read(sources, settings, batch)
    rejected = [pl.DataFrame(schema=REJECTIONS), *(rows.rename({"problem": "reason"}) for rows in ags.broken)]
    offered, kept, all_heads = [*ags.broken, *(block.cells.select(_RECORD) for block in blocks)], [*ags.broken], []
    for kind, cells in _cells_by_kind(blocks, sources):
        rows = judged(KINDS[kind], cells)
        if not rows.is_empty():
            heads, batch.frames[kind] = grouped(KINDS[kind], rows)
            _note_readings(batch, kind, rows, heads)
            all_heads.append(heads)
            kept.append(rows.select(_RECORD))
            rejected.append(rows.select(*REJECTIONS).drop_nulls("reason"))
    if all_heads:
        batch.frames["heads"] = pl.concat(all_heads)
    batch.frames["rejections"] = _rejections(pl.concat(rejected, how="diagonal"), batch.frames)
    in_blocks, with_content, failed = _counts(offered), _counts(kept), _counts([batch.frames["rejections"]])
    for file_id, report in reports.items():
        record = batch.records[file_id]
        record.format, record.recognised = report.format, "\n".join(report.recognised)
        record.context = digest(report.context)
        record.issued_on = report.issued_on.isoformat() if report.issued_on else None
        record.notices += [(one.rule, one.message, one.line, one.subject) for one in report.notices]
        record.rows_read, record.rows_rejected = report.rows_read, failed.get(file_id, 0)
        record.rows_loaded = report.rows_used + with_content.get(file_id, 0) - record.rows_rejected
        record.rows_skipped = report.rows_skipped + in_blocks.get(file_id, 0) - with_content.get(file_id, 0)
    return batch


def ingest(sources: Mapping[int, Source], settings: Settings) -> Iterator[Ingested]:
    """Read files together. If something unforeseen breaks, halve the batch until only the file at fault is refused."""
    try:
        batch = _ingest(sources, settings)
    except (OSError, MemoryError):
        raise
    except (Exception, pl.exceptions.PanicException) as error:
        items = list(sources.items())
        if len(items) > 1:
            yield from ingest(dict(items[: len(items) // 2]), settings)
            yield from ingest(dict(items[len(items) // 2 :]), settings)
            return
        _log.exception("Could not read %r", items[0][1].path)
        cause = f"soilcore failed on this file ({type(error).__name__}: {str(error).strip()[:200]})"
        batch = Ingested({items[0][0]: FileRecord(items[0][0], refusal=cause)})
    yield batch
