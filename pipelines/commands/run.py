"""`soilcore run` and `soilcore rebuild`."""

from pipelines.job import run_job
from pipelines.runs import summary
from pipelines.terminal import say
from warehouse.connection import reading
from warehouse.lab import Lab

_LISTED = 10


def run_and_report(lab: Lab, trigger: str) -> bool:
    """Run the job and print its summary. Tell whether everything that it took in was read whole."""
    run = run_job(lab, trigger)
    say(summary(run).replace(". ", ".\n"))
    # What arrived in this run; for a rebuild, which reads everything, any file.
    with reading(lab.database) as connection:
        faulty = connection.sql(
            f"""
            FROM (FROM files ORDER BY run_id DESC LIMIT {"100%" if trigger == "rebuild" else run["files_new"]})
            SELECT source_file, status, reason WHERE status IN ('refused', 'partial') ORDER BY status DESC, source_file
            """
        ).fetchall()
    for path, status, reason in faulty[:_LISTED]:
        say(f"  {path}: {'refused: ' * (status == 'refused')}{reason}")
    if len(faulty) > _LISTED:
        say(f"  and {len(faulty) - _LISTED:,} more, on the Intake page")
    say(f"Dashboard: {lab.dashboards / 'index.html'}")
    return not faulty
