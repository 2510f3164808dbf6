"""Works out whole projects from their cached readings. Nothing here depends on which projects share a batch."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path

import polars as pl

from pipelines.results.history import history
from pipelines.results.lookups import completed, tares_for
from pipelines.results.studies import make_study
from pipelines.results.tables import table_frames
from pipelines.results.versions import conflicts, resolve, with_relabelled, with_withdrawals
from pipelines.validation.grouping import HEADS, reading_columns
from schemas.declarations import Table
from schemas.kinds import KINDS
from schemas.tables import TABLES
from schemas.tables.records import CONTROL_POINTS, FILE_SHARES, FINDINGS, HISTORY, LATE_REJECTIONS, READINGS
from soilcore._options import Options
from soilcore._reduce.sequence import work_out
from warehouse.cache import FileRecord
from warehouse.database import conformed
from warehouse.durable import digest, read_memo, write_memo
from warehouse.ledger import Ledger

BATCH_ROWS = 300_000
PROJECT_TABLES = [
    table
    for table in TABLES.values()
    if "project" in table.dtypes and table not in (FINDINGS, CONTROL_POINTS) and not table.name.startswith("seepage")
]

Loader = Callable[[str, Iterable[FileRecord]], list[pl.DataFrame]]


@dataclass
class Projects:
    """Every project of a lab, as its ledger, records and options stand."""

    ledger: Ledger
    records: Mapping[int, FileRecord]
    files: pl.DataFrame
    options: Options
    load: Loader

    @cached_property
    def _files_of(self) -> dict[str, list[FileRecord]]:
        files = defaultdict(list)
        for record in self.records.values():
            for project in record.rows_by_project:
                files[project].append(record)
        return dict(sorted(files.items()))

    @property
    def names(self) -> list[str]:
        return list(self._files_of)

    def _tare_versions(self) -> dict[str, int]:
        """Hash the tares that each project looks up, so that a new tin elsewhere does not make it stale."""
        asked = self.load("tins asked for", (record for record in self.records.values() if record.needs_tins))
        if not asked:
            return {}
        tares = tares_for(pl.concat(asked).drop("file_id").unique(), self._tins)
        return dict(tares.group_by("project").agg((pl.struct(pl.exclude("project")).hash() // 2**24).sum()).rows())

    def versions(self, product: str, memo: Path) -> dict[str, str]:
        """Give each project a digest of everything that its results depend on."""
        withdrawn = {file_id: one for one in self.ledger.withdrawals for file_id in one.file_ids}

        def state(records: Iterable[FileRecord]) -> list[object]:
            return [(record.key, withdrawn.get(record.file_id)) for record in records]

        lab_wide = digest(product, asdict(replace(self.options, projects={})))
        tins = digest(state(record for record in self.records.values() if record.lists_tins or record.needs_tins))
        if (tares := read_memo(memo).get(tins)) is None:
            write_memo(memo, {tins: (tares := self._tare_versions())})
        waived = defaultdict(list)
        for waiver in self.ledger.waivers:
            waived[waiver.project].append(waiver.finding_id)
        return {
            project: digest(
                *(lab_wide, self.options.projects.get(project), state(records), waived.get(project)),
                tares.get(project),
            )
            for project, records in self._files_of.items()
        }

    def batches(self, projects: Iterable[str]) -> Iterator[list[str]]:
        batch: list[str] = []
        rows = 0
        for project in projects:
            own = sum(record.rows_by_project[project] for record in self._files_of[project])
            if batch and rows + own > BATCH_ROWS:
                yield batch
                batch, rows = [], 0
            batch.append(project)
            rows += own
        if batch:
            yield batch

    def _frame(self, name: str, records: Iterable[FileRecord]) -> pl.DataFrame:
        schema = HEADS if name == "heads" else reading_columns(KINDS[name])
        return pl.concat([pl.DataFrame(schema=schema), *self.load(name, records)], how="diagonal", rechunk=True)

    @cached_property
    def _tins(self) -> pl.DataFrame:
        """Give the current tins of every project."""
        records = [record for record in self.records.values() if record.lists_tins]
        heads = with_withdrawals(self._frame("heads", records).filter(kind="tins"), self.files)
        current = resolve(heads).heads.filter(fate="current")
        sources = current.select("file_id", "head", "project", "source_file", "source_sheet")
        return self._frame("tins", records).join(sources, on=["file_id", "head"]).with_columns(source_line="line")

    def worked_out(self, batches: Sequence[Sequence[str]]) -> Iterator[list[tuple[Table, pl.DataFrame]]]:
        """Give each batch's tables in turn, working the next one out while the caller stores them."""

        def tables(batch: Sequence[str]) -> list[tuple[Table, pl.DataFrame]]:
            return [(table, conformed(frame, table)) for table, frame in self.work_out(batch)]

        with ThreadPoolExecutor(1) as pool:
            coming = [pool.submit(tables, batch) for batch in batches[:1]]
            for number in range(1, len(batches) + 1):
                ready = coming.pop().result()
                coming += [pool.submit(tables, batch) for batch in batches[number : number + 1]]
                yield ready

    def work_out(self, projects: Sequence[str]) -> Iterator[tuple[Table, pl.DataFrame]]:
        """Give these projects' rows of each table."""
        records = {record.file_id: record for project in projects for record in self._files_of[project]}.values()
        ours = pl.col("project").is_in(projects)
        heads = with_withdrawals(self._frame("heads", records).filter(ours), self.files)
        kinds = set(heads["kind"].unique())
        readings = {kind: self._frame(kind, records if kind in kinds else []) for kind in KINDS}
        heads, readings, late = completed(heads, readings, self._tins.select("project", "tin", "tin_set", "tare_g"))
        resolved = resolve(heads)
        yield LATE_REJECTIONS, late
        yield FILE_SHARES, resolved.shares
        yield HISTORY, history(resolved.heads, readings, self.files, self.options)
        yield READINGS["tins"], self._tins.filter(ours).sort("file_id", "row")
        current = (
            with_relabelled(resolved.heads, readings)
            .filter(fate="current")
            .join(conflicts(resolved.heads, readings), on="test_key", how="left")
        )
        study = make_study(current, readings, self.options, self.ledger.waivers)
        del heads, readings, resolved, current
        work_out(study)
        yield from table_frames(study)
