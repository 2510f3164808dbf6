"""A run that meets trouble, with nobody watching."""

import http.server
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import duckdb
import pytest

from pipelines import intake
from pipelines.runs import exclusively
from tests.labs import Workbench, soilcore
from warehouse import publishing
from warehouse.archive import Archive
from warehouse.lab import LabError

FIRST = "sample,liquid_limit_pct,plastic_limit_pct\nA,40,6\n"
SECOND = "sample,liquid_limit_pct,plastic_limit_pct\nA,40,20\nB,60,5\n"
TIMES = ("first_seen", "resolved_at", "received_at", "modified_at", "changed_at", "run_id")
posix = pytest.mark.skipif(os.name != "posix", reason="needs fork and POSIX file semantics")


def samples(lab):
    return lab.value("SELECT count(*) FROM samples")


@pytest.fixture
def published(lab):
    """A lab that has published one night, with the second night's file in its inbox."""
    lab.put("P/a.csv", FIRST).put("Q/a.csv", FIRST.replace("6", "20")).run(draw=True)
    return lab.put("P/a.csv", SECOND)


def test_a_second_run_at_once_says_so_and_changes_nothing(published):
    def listing():
        return {path: path.stat().st_mtime_ns for path in published.folder.rglob("*") if path.suffix != ".lock"}

    with exclusively(published.paths):
        before = listing()
        second = soilcore("run", published.folder)
        assert listing() == before
    assert (second.returncode, "already in progress" in second.stderr) == (1, True)


# Runs the job and kills itself just before its nth file is put in place; with n = 0 it counts them.
_KILLED = """
import os, signal, sys
from tests.labs import Workbench
replace, calls = os.replace, []
def dying(*arguments):
    calls.append(1)
    if len(calls) == int(sys.argv[2]):
        os.kill(os.getpid(), signal.SIGKILL)
    replace(*arguments)
os.replace = dying
Workbench(sys.argv[1]).run(draw=True)
print(len(calls))
"""


def _copy(lab, name):
    return Workbench(shutil.copytree(lab.folder, lab.folder.with_name(name)))


def _run_until(lab, kill_point):
    command = [sys.executable, "-c", _KILLED, lab.folder, str(kill_point)]
    return subprocess.run(command, capture_output=True, text=True, check=False, cwd=Path(__file__).parents[2])


@posix
def test_a_run_killed_at_any_point_leaves_whole_results_and_the_next_catches_up(published):
    undisturbed = _copy(published, "undisturbed")
    points = int(_run_until(undisturbed, 0).stdout)
    before, after = published.contents(TIMES), undisturbed.contents(TIMES)
    left = []
    # Every point up to the publication, and the dashboards' middle and end.
    for point in sorted({*range(1, 11), (points + 11) // 2, points - 1}):
        lab = _copy(published, f"killed at {point}")
        assert _run_until(lab, point).returncode == -signal.SIGKILL
        left.append([before, after].index(lab.contents(TIMES)))
        assert all(page.read_text().rstrip().endswith("</html>") for page in lab.paths.dashboards.rglob("*.html"))
        lab.run()
        assert lab.contents(TIMES) == after
        assert not list(lab.paths.archive.rglob(".partial*"))
    assert (left[0], left[-1]) == (0, 1)


# Opens the database, writes to it if it may, and again when told to; it ends without a checkpoint.
_ANALYST = """
import duckdb, os, sys
writes = sys.argv[2] == "read-write"
connection = duckdb.connect(sys.argv[1], read_only=not writes)
for step in range(2):
    connection.execute(f"CREATE TABLE mine{step} AS SELECT 1; DELETE FROM samples" if writes else "FROM samples")
    print("done", flush=True)
    if not sys.stdin.readline().strip():
        break
os._exit(0)
"""


@posix
@pytest.mark.parametrize("mode", ["read-only", "read-write", "left a log"])
def test_an_analyst_with_the_database_open_does_not_stop_the_run(published, mode):
    published.paths.database.chmod(0o644)
    command = [sys.executable, "-c", _ANALYST, published.paths.database, mode.replace("left a log", "read-write")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as analyst:
        assert analyst.stdout.readline() == "done\n"
        if mode == "left a log":
            analyst.communicate("\n")
            assert (published.folder / "lab.duckdb.wal").exists()
        published.run(draw=True)
        if mode != "left a log":
            analyst.communicate("again\n\n")
    with duckdb.connect(published.paths.database, read_only=True) as fresh:
        assert fresh.sql("SELECT count(*) FROM samples").fetchall() == [(3,)]


def test_where_an_open_file_cannot_be_replaced_the_build_is_kept(published, monkeypatch):
    replace, tries = Path.replace, []

    def as_on_windows(source, target):
        if target == published.paths.database:
            tries.append(target)
            raise PermissionError(13, "The file is being used by another process")
        return replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", as_on_windows)
        patch.setattr(publishing, "RETRY_SECONDS", (0, 0))
        with pytest.raises(LabError, match=r"lab\.new\.duckdb\. Close that program"):
            published.run()
    assert (len(tries), samples(published), (published.folder / "lab.new.duckdb").exists()) == (3, 2, True)
    published.run()
    assert (samples(published), (published.folder / "lab.new.duckdb").exists()) == (3, False)


def test_a_file_still_being_copied_waits_for_the_next_run(lab):
    lab.put("whole.csv", FIRST)
    growing, stop = lab.inbox / "growing.csv", threading.Event()
    growing.write_text("sample,water_content_pct\n")

    def copy():
        while not stop.wait(0.02):
            with growing.open("a") as file:
                file.write(f"S{time.time_ns()},20\n")

    copier = threading.Thread(target=copy)
    copier.start()
    try:
        lab.run()
    finally:
        stop.set()
        copier.join()
    assert samples(lab) == 1
    assert "still being written" in lab.value("SELECT reason FROM files WHERE source_file = 'growing.csv'")
    lab.run()
    assert lab.rows("SELECT DISTINCT status FROM files") == [("loaded",)]


@posix
def test_files_that_vanish_or_cannot_be_opened_are_listed_and_the_rest_load(lab, monkeypatch):
    lab.put("good.csv", FIRST).put("vanishes.csv", SECOND)
    (lab.inbox / "dangling.csv").symlink_to("nowhere")
    (lab.inbox / "loop").symlink_to(lab.inbox)
    os.mkfifo(lab.inbox / "pipe.csv")
    (lab.inbox / os.fsdecode(b"caf\xe9.csv")).write_text("sample,water_content_pct\nC,20\n")
    os.utime(lab.inbox / os.fsdecode(b"caf\xe9.csv"), (0, 0))
    monkeypatch.setattr(intake, "_wait_until_settled", lambda *_: (lab.inbox / "vanishes.csv").unlink())
    lab.run()
    refused = lab.rows("SELECT source_file FROM files WHERE status = 'refused' ORDER BY ALL")
    assert refused == [("dangling.csv",), ("pipe.csv",), ("vanishes.csv",)]
    assert samples(lab) == 2


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    command = ["mount", "-t", "tmpfs", "-o", "size=40m", "tmpfs", disk]
    if not shutil.which("mount") or subprocess.run(command, capture_output=True, check=False).returncode:
        pytest.skip("a small disk cannot be mounted here")
    yield disk
    subprocess.run(["umount", "-l", disk], check=True)


def test_a_full_disk_fails_plainly_and_keeps_the_last_results(small_disk):
    lab = Workbench(small_disk / "lab").put("a.csv", FIRST)
    lab.run()
    lab.put("a.csv", SECOND)
    filler = small_disk / "filler"
    for room in (0, 1_000_000):
        filler.unlink(missing_ok=True)
        filler.write_bytes(bytes(shutil.disk_usage(small_disk).free - room))
        failed = soilcore("run", lab.folder)
        assert (failed.returncode, "Traceback" in failed.stderr, "disk is full" in failed.stderr) == (1, False, True)
        assert samples(lab) == 1
    filler.unlink()
    assert soilcore("run", lab.folder).returncode == 0
    assert samples(lab) == 2


@posix
def test_a_write_that_the_system_cuts_off_fails_plainly(published):
    import resource

    failed = soilcore(
        "run", published.folder, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (400_000,) * 2)
    )
    assert (failed.returncode, "Traceback" in failed.stderr, samples(published)) == (1, False, 2)
    assert "Run 2 failed" in published.paths.log.read_text()
    published.run()
    assert published.rows("SELECT status FROM runs ORDER BY run_id") == [("published",), ("failed",), ("published",)]


@pytest.mark.parametrize("harm", ["deleted", "overwritten", "readings cut"])
def test_a_lost_cache_is_made_again(published, harm):
    undisturbed = _copy(published, "undisturbed")
    undisturbed.run()
    published.put("Q/b.csv", "sample,water_content_pct\nA,20\n")
    undisturbed.put("Q/b.csv", "sample,water_content_pct\nA,20\n")
    published.run()
    if harm == "deleted":
        shutil.rmtree(published.paths.private)
    for path in published.paths.private.rglob("*.parquet" if harm == "readings cut" else "*"):
        if path.is_file():
            path.write_bytes(path.read_bytes()[:50] if harm == "readings cut" else b"rubbish")
    for lab in (published, undisturbed):
        lab.put("Q/c.csv", "sample,water_content_pct\nC,30\n").run()
    assert published.contents((*TIMES, "file_id")) == undisturbed.contents((*TIMES, "file_id"))


def test_a_damaged_database_or_dagster_history_is_made_again(published):
    assert soilcore("run", published.folder).returncode == 0
    published.paths.database.chmod(0o644)
    for path in (published.paths.database, *published.paths.dagster_home.rglob("*.*")):
        path.write_bytes(b"rubbish" * 1000)
    assert soilcore("run", published.folder).returncode == 0
    assert samples(published) == 3


def test_a_damaged_archive_copy_is_mended_from_the_inbox_or_else_reported(lab):
    lab.put("kept.csv", FIRST).put("gone.csv", "sample,water_content_pct\nB,20\n").run()
    (lab.inbox / "gone.csv").unlink()
    archive = Archive(lab.paths.archive)
    hashes = dict(lab.rows("SELECT source_file, sha256 FROM files"))
    for sha256 in hashes.values():
        archive.path_of(sha256).write_text("sample,water_content_pct\nB,99\n")
    lab.run()
    assert archive.load(hashes["kept.csv"]) == FIRST.encode()
    assert lab.rows("SELECT source_file FROM findings WHERE rule = 'archive_damaged'") == [("gone.csv",)]
    assert lab.value("SELECT water_content_pct FROM water_content") == 20
    lab.run("rebuild")
    assert "no longer matches its hash" in lab.value("SELECT reason FROM files WHERE status = 'refused'")
    assert lab.rows("FROM water_content") == []


def test_a_newer_archive_is_refused(published):
    (published.paths.archive / "format.json").write_text('{"format": 2}')
    with pytest.raises(LabError, match=r"format 2.*Upgrade"):
        published.run()


def test_a_gap_in_the_ledger_stops_the_run_rather_than_losing_files(published):
    published.run()
    (published.paths.archive / "ledger" / "000001.json").unlink()
    with pytest.raises(LabError, match=r"000001\.json is missing"):
        published.run()


def test_a_mistake_in_the_settings_is_seen_everywhere(published):
    published.configure("[compaction]\nrequired_compaction = 95\n")
    failed = soilcore("run", published.folder)
    message = "compaction.required_compaction: is not known; did you mean required_compaction_pct?"
    assert (failed.returncode, failed.stderr) == (2, f"soilcore: soilcore.toml: {message}\n")
    assert message in published.paths.log.read_text()
    assert any(message in path.read_text() for path in published.paths.dashboards.glob("*.*") if path.is_file())
    import dagster

    with dagster.DagsterInstance.from_config(str(published.paths.dagster_home)) as history:
        assert [run.status.value for run in history.get_runs()] == ["FAILURE"]


def test_a_file_that_breaks_the_reader_is_refused_alone(lab, monkeypatch):
    from pipelines import ingestion

    read = ingestion.read_sheets
    monkeypatch.setattr(
        ingestion, "read_sheets", lambda source, *rest: 1 / 0 if "odd" in source.path else read(source, *rest)
    )
    lab.put("a.csv", FIRST).put("odd.csv", SECOND).put("z.csv", "sample,water_content_pct\nZ,20\n").run()
    assert lab.rows("SELECT status FROM files ORDER BY source_file") == [("loaded",), ("refused",), ("loaded",)]


def test_the_webhook_gets_the_summary_and_may_be_down(lab):
    received = []

    class Hook(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            received.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(204)
            self.end_headers()

    with http.server.HTTPServer(("127.0.0.1", 0), Hook) as server:
        server.timeout = 30
        lab.configure(f'[webhook]\nurl = "http://127.0.0.1:{server.server_port}/"\ntimeout_seconds = 0.5')
        listener = threading.Thread(target=server.handle_request)
        listener.start()
        lab.put("a.csv", FIRST).run()
        listener.join()
        # The port is still ours, and now nothing answers on it.
        assert lab.run()["status"] == "published"
    [summary] = received
    assert (summary["status"], summary["rows_loaded"], summary["open_warnings"]) == ("published", 1, 1)
    assert "webhook did not take" in lab.paths.log.read_text()
