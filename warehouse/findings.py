"""Gives findings their ids and their life from night to night, which a journal in the archive keeps."""

from datetime import datetime

import polars as pl

from schemas.tables.records import RAISED
from warehouse.archive import Archive
from warehouse.database import Build, conformed
from warehouse.durable import replacing
from warehouse.lab import LabError
from warehouse.ledger import numbered

_MOMENT = pl.Datetime("us")
_JOURNAL = {
    "event": pl.String(),
    "run_id": pl.Int64(),
    "at": _MOMENT,
    "finding_id": pl.String(),
    **{name: dtype for name, dtype in RAISED.dtypes.items() if name != "detail"},
}


def _journal(archive: Archive) -> pl.DataFrame:
    pages = [pl.DataFrame(schema=_JOURNAL)]
    for _, path in numbered(archive.findings, ".parquet"):
        try:
            pages.append(pl.read_parquet(path, glob=False))
        except pl.exceptions.PolarsError:
            raise LabError(
                f"archive/findings/{path.name} is damaged. Restore it from a backup, or delete it and lose the dates "
                "of that run's findings."
            ) from None
    return pl.concat(pages, how="diagonal")


def update_findings(build: Build, archive: Archive, lab_raised: pl.DataFrame, run_id: int, at: datetime) -> None:
    """Fill `findings` from what the projects raise and from `lab_raised`, and journal what changed."""
    journal = _journal(archive)
    raised = pl.concat([pl.DataFrame(schema=RAISED.dtypes), conformed(lab_raised, RAISED)], how="diagonal")
    with build.staged(lab_raised=raised, journal=journal):
        build.run_script("finding_changes")
    changes = (
        build.query("FROM finding_changes")
        .with_columns(run_id=run_id, at=at)
        .select(*_JOURNAL)
        .cast(pl.Schema(_JOURNAL))
    )
    if not changes.is_empty():
        with replacing(archive.findings / f"{run_id:06}.parquet") as partial:
            changes.write_parquet(partial)
    waivers = pl.DataFrame(
        [(waiver.finding_id, waiver.at, waiver.reason) for waiver in archive.ledger.waivers],
        schema={"finding_id": pl.String, "waived_at": _MOMENT, "waiver_reason": pl.String},
        orient="row",
    ).unique("finding_id", keep="last")
    with build.staged(journal=pl.concat([journal, changes]), waivers=waivers):
        build.run_script("findings")
