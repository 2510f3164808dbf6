"""`soilcore withdraw` and `soilcore waive`: each adds to the ledger, then publishes the effect."""

from difflib import get_close_matches
from pathlib import Path

from pipelines.job import run_job
from pipelines.runs import exclusively
from pipelines.settings import load_settings
from pipelines.terminal import say
from warehouse.archive import Archive
from warehouse.connection import quoted, reading
from warehouse.lab import Lab, UsageError, now
from warehouse.ledger import Waiver


def _archived_path(lab: Lab, file: str, known: set[str]) -> str:
    written = file.replace("\\", "/")
    spellings = [written, written.removeprefix("./").removeprefix("inbox/")]
    if (resolved := Path(file).resolve()).is_relative_to(lab.inbox):
        spellings.append(resolved.relative_to(lab.inbox).as_posix())
    if path := next((spelling for spelling in spellings if spelling in known), None):
        return path
    near = sorted(path for path in known if path.endswith(f"/{written}")) or get_close_matches(written, known, 1)
    raise UsageError(
        f"No file {file} has been read in this lab." + "".join(f" Did you mean {one}?" for one in near[:1])
    )


def withdraw_file(lab: Lab, file: str, *, latest_only: bool = False, earlier_only: bool = False) -> None:
    if latest_only and earlier_only:
        raise UsageError("Give --latest or --earlier, not both.")
    load_settings(lab.settings)
    with exclusively(lab):
        ledger = Archive(lab.archive).ledger
        path = _archived_path(lab, file, set(ledger.latest()))
        gone = {file_id for withdrawal in ledger.withdrawals for file_id in withdrawal.file_ids}
        versions = [
            one
            for one in ledger.deliveries
            if f"{one.content.path}/".startswith(f"{path}/") and one.file_id not in gone
        ]
        if not versions:
            say(f"{path} is already withdrawn.")
            return
        chosen = [one.file_id for one in versions if not latest_only or one.entry == versions[-1].entry]
        if earlier_only:
            # Withdrawing an earlier copy of the last version would take the last out with it.
            last = {one.content.sha256 for one in versions if one.entry == versions[-1].entry}
            chosen = [one.file_id for one in versions if one.content.sha256 not in last]
            if not chosen:
                say(f"{path} has no earlier version to withdraw.")
                return
        ledger.record_withdrawal(now(), chosen)
        run_job(lab, "withdraw")
    whole = len(chosen) == len(versions) == 1
    what = path if whole else f"{len(chosen)} of the {len(versions)} archived files of {path}"
    say(f"Withdrew {what}, and published the results again. The archive keeps everything.")


def waive_finding(lab: Lab, finding_id: str, reason: str) -> None:
    if not reason.strip():
        raise UsageError("A waiver needs a reason.")
    load_settings(lab.settings)
    with exclusively(lab):
        with reading(lab.database) as connection:
            found = connection.sql(
                "SELECT status, message, rule, project, sample_id, kind, test_no FROM findings "
                f"WHERE finding_id = {quoted(finding_id)}"
            ).fetchall()
        if not found:
            raise UsageError(
                f"There is no finding {finding_id}. The overview page and the table findings give the ids."
            )
        status, message, *subject = found[0]
        if status == "resolved":
            raise UsageError(f"Finding {finding_id} is already resolved.")
        Archive(lab.archive).ledger.record_waiver(Waiver(now(), finding_id, reason.strip(), *subject))
        run_job(lab, "waive")
    say(f"Waived {finding_id}: {message}")
