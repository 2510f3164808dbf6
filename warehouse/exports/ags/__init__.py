"""Exports one project as an AGS4 file."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import polars as pl

from schemas.tables import results, seepage
from warehouse.durable import replacing
from warehouse.exports.ags.contents import Contents
from warehouse.exports.ags.groups import EDITION
from warehouse.exports.ags.labels import ascii_label
from warehouse.exports.ags.layout import CONCATENATOR, write_groups
from warehouse.exports.ags.numbers import depth_type, number_text
from warehouse.exports.selection import Selection

__all__ = ["Issue", "write_ags"]


@dataclass(frozen=True)
class Issue:
    """Who issues the file, and when."""

    producer: str
    description: str
    day: date


def _front(project_id: str, issue: Issue, contents: Contents) -> dict[str, pl.DataFrame]:
    transmission = {
        "TRAN_ISNO": "1",
        "TRAN_DATE": issue.day,
        "TRAN_PROD": ascii_label(pl.Series([issue.producer])),
        "TRAN_STAT": "Not stated",
        "TRAN_DESC": issue.description,
        "TRAN_AGS": EDITION,
        "TRAN_RECV": "Not stated",
        "TRAN_DLIM": "|",
        "TRAN_RCON": CONCATENATOR,
    }
    project = contents.samples.select(PROJ_ID=pl.lit(project_id), PROJ_NAME=pl.col("project_name").max())
    return {"PROJ": project, "TRAN": pl.DataFrame(transmission)}


def _size_type(points: pl.DataFrame) -> str:
    """Give enough figures to keep the sizes of every curve apart, as the size is part of a point's key."""

    def apart(data_type: str) -> bool:
        return not points.select("curve", number_text(pl.col("size_mm"), data_type)).is_duplicated().any()

    return next(filter(apart, (f"{figures}SF" for figures in range(4, 15))), "15SF")


def _changes(project: str, project_id: str, contents: Contents) -> list[str]:
    renamed = pl.concat([pl.DataFrame({"what": "project", "was": project, "now": project_id}), *contents.renamed])
    lines = renamed.filter(pl.col("was") != pl.col("now")).select(pl.format("  {}: {} -> {}", "what", "was", "now"))
    heading = f"Labels changed, to be ASCII and distinct ({lines.height:,}):"
    return [] if lines.is_empty() else [heading, *lines.to_series()]


def _losses(selection: Selection, contents: Contents) -> list[str]:
    samples, groups = contents.samples, contents.groups
    prose = pl.col("^(description|project_name|lot|retest_of)$").str.contains("[^ -~]").sum()
    counts = {
        "Open errors and warnings on the project's tests, quoted in the remarks": contents.findings.height,
        "Tests left out because they have no result": contents.without_result,
        "Samples without a location, under a blank LOCA_ID": samples["location"].null_count(),
        "Samples without a depth, which is left blank": samples["depth_m"].null_count(),
        "Samples that share a SAMP_ID, which is therefore typed as plain text": _shared_ids(contents),
        "AGS3 IPRM tests, written as FGHG": groups["FGHG"].filter(pl.col("sample").str.starts_with("IPRM")).height,
        "Descriptions and other texts put into ASCII on one line": sum(
            rows.select(pl.sum_horizontal(prose)).item() for rows in (samples, groups["IDEN"])
        ),
        "Sensitivity tests, which the file does not carry": selection.count(results.SENSITIVITY),
        "Seepage sections, which the file does not carry": selection.count(seepage.SEEPAGE_SECTIONS),
    }
    return [
        *(f"{what}: {count:,}." for what, count in counts.items() if count),
        "AGS4 has no place for raw readings, the dates of laboratory tests, the lab's own answers beside ours, "
        "derived indices, lots' acceptance or history; --format xlsx has all but the readings.",
    ]


def _shared_ids(contents: Contents) -> int:
    return int(contents.groups["SAMP"]["SAMP_ID"].drop_nulls().is_duplicated().sum())


def write_ags(selection: Selection, path: Path, issue: Issue) -> list[str]:
    """Write the selected project, and say what was changed and what was left out."""
    assert selection.project is not None, "an AGS4 file holds one project"
    contents = Contents(selection)
    project_id = ascii_label(pl.Series([selection.project])).item()
    depths = [rows[name] for rows in contents.groups.values() for name in ("depth_m", "SPEC_DPTH") if name in rows]
    types = {"GRAT_SIZE": _size_type(contents.groups["GRAT"]), "SAMP_ID": "X" if _shared_ids(contents) else "ID"}
    with replacing(path) as partial, partial.open("wb") as file:
        groups = _front(project_id, issue, contents) | contents.groups
        write_groups(file, groups, depth_type(pl.concat([pl.Series([0.0]), *depths])), types)
    return [*_changes(selection.project, project_id, contents), *_losses(selection, contents)]
