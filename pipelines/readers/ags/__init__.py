"""A tolerant reader of AGS3 and AGS4 that keeps text and line numbers, and reads many files at once."""

from collections import Counter, defaultdict

import polars as pl

from pipelines.readers.ags.blocks import RECORD, as_date, as_number, block_cells, labelled, one_curve_per_sample
from pipelines.readers.ags.groups import CONTEXT, GROUPS
from pipelines.readers.ags.records import Part, cells_of
from pipelines.readers.ags.sections import count_records, sections, version_of
from pipelines.readers.contract import Block, Notice, RefusedError, Report, unit_column

__all__ = ["AgsBatch", "version_of"]

_SITE = {"GL": "ground_level_m", "NATE": "easting_m", "NATN": "northing_m"}


class AgsBatch:
    """Takes files one by one, then gives their blocks together, each row with its `file_id`."""

    def __init__(self) -> None:
        self._parts: dict[str, list[Part]] = defaultdict(list)
        self._reports: dict[int, Report] = {}
        # Records that are damaged but belong to no kind.
        self.broken: list[pl.DataFrame] = []

    def add(self, file_id: int, text: str) -> Report:
        """Take a file. Its report is complete once `blocks` has been called."""
        version = version_of(text)
        found = list(sections(text, version)) if version else []
        if not version or not found:
            raise RefusedError('it is not AGS: it does not start with a "GROUP" or "**PROJ" line')
        report = self._reports[file_id] = Report(f"AGS{version}")
        passed_over: Counter[str] = Counter()
        for section in found:
            if section.group in GROUPS or section.group in CONTEXT:
                self._parts[section.group].append(Part(file_id, version, section))
            else:
                passed_over[section.group] += count_records(section, version)
        report.rows_read = report.rows_skipped = passed_over.total()
        if passed_over:
            report.recognised.append(f"skipped groups: {', '.join(passed_over)}")
        return report

    def _cells(self, name: str, headings: list[str]) -> pl.DataFrame:
        cells = cells_of(self._parts.pop(name), headings)
        for file_id, count, sound in cells.group_by("file_id").agg(pl.len(), pl.col("problem").null_count()).rows():
            report = self._reports[file_id]
            report.rows_read += count
            report.rows_used += sound if name in CONTEXT else 0
            if name in GROUPS:
                report.recognised.insert(-1, f"{name}: {count} rows of {', '.join(GROUPS[name].feeds)}")
        return cells

    def _context(self) -> tuple[pl.DataFrame, pl.DataFrame]:
        """Read what each file says of its project, its issue date and its locations."""
        cells = {name: self._cells(name, list(CONTEXT[name])) for name in CONTEXT if name in self._parts}
        self.broken = [frame.filter(pl.col("problem").is_not_null()).select(RECORD) for frame in cells.values()]
        cells = {name: frame.filter(pl.col("problem").is_null()) for name, frame in cells.items()}
        # TRAN comes last, so its date wins over the project's.
        for dated in [name for name in ("PROJ", "TRAN") if name in cells]:
            for file_id, issued_on in cells[dated].group_by("file_id").agg(as_date(f"{dated}_DATE").max()).rows():
                self._reports[file_id].issued_on = issued_on or self._reports[file_id].issued_on
        projects = pl.DataFrame(schema={"file_id": pl.UInt32, "project": pl.String, "project_name": pl.String})
        if "PROJ" in cells:
            projects = cells["PROJ"].select("file_id", project="PROJ_ID", project_name="PROJ_NAME")
        for file_id in self._reports.keys() - set(projects.drop_nulls("project")["file_id"]):
            message = "The file has no PROJ_ID, so its project is taken from its folder. Add the PROJ group."
            self._reports[file_id].notices.append(Notice("unread_sheet", message, subject="PROJ"))
        sites = [pl.DataFrame(schema={"file_id": pl.UInt32, "location": pl.String})]
        for name in [name for name in ("LOCA", "HOLE") if name in cells]:
            values: list[pl.Expr] = []
            for ending, column in _SITE.items():
                heading = f"{name}_{ending}"
                values.append(pl.when(as_number(heading).is_finite()).then(heading).alias(column))
                values.append(pl.col(unit_column(heading)).alias(unit_column(column)))
            sites.append(cells[name].select("file_id", *values, location=f"{name}_ID"))
        return (
            projects.unique("file_id", keep="first"),
            pl.concat(sites, how="diagonal").unique(["file_id", "location"], keep="first"),
        )

    def blocks(self) -> list[Block]:
        projects, sites = self._context()
        fed: dict[tuple[str, str], pl.DataFrame] = {}
        for name in [name for name in GROUPS if name in self._parts]:
            group = GROUPS[name]
            cells = labelled(name, group, self._cells(name, group.headings))
            cells = cells.join(projects, on="file_id", how="left", maintain_order="left")
            for kind, feed in group.feeds.items():
                fed[name, kind] = block_cells(kind, dict(feed), cells)
        _join_curves(fed)
        if ("SAMP", "samples") in fed:
            fed["SAMP", "samples"] = (
                fed["SAMP", "samples"]
                .join(projects.drop("project"), on="file_id", how="left", maintain_order="left")
                .join(sites, on=["file_id", "location"], how="left", maintain_order="left")
            )
        return [Block(kind, cells) for (_, kind), cells in fed.items()]


def _join_curves(fed: dict[tuple[str, str], pl.DataFrame]) -> None:
    for name in [name for name in ("GRAT", "GRAD") if (name, "sieve") in fed]:
        fed[name, "sieve"], summaries = one_curve_per_sample(fed[name, "sieve"], fed.get(("GRAG", "index")))
        if summaries is not None:
            fed["GRAG", "index"] = summaries
