import json
import os
import re
import subprocess
import sys

import pytest

from pipelines.cli import main
from pipelines.settings import Settings, load_settings
from tests.labs import CASES, Workbench, soilcore
from warehouse.lab import UsageError


@pytest.fixture
def command(capsys):
    """Run the command line in this process, and give its exit status and what it printed."""

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main(list(map(str, arguments)))
        printed = capsys.readouterr()
        return ended.value.code, printed.out + printed.err

    return run


def test_the_demo_runs_the_dagster_job_and_says_where_its_dashboard_is(tmp_path):
    done = soilcore("demo", "--samples", 60, cwd=tmp_path)
    assert (done.returncode, done.stderr, "simulated" in done.stdout) == (0, "", True)
    assert (tmp_path / "demo-lab/dashboards/index.html").samefile(done.stdout.split("Dashboard: ")[1].strip())
    assert Workbench(tmp_path / "demo-lab").value("SELECT count(uscs_symbol) FROM classification") > 10


def test_the_demo_does_not_write_into_a_real_lab(command, lab):
    lab.put("mine.csv", "sample,water_content_pct\nA,20\n")
    assert command("demo", lab.folder)[0] == 2
    assert [path.name for path in lab.inbox.iterdir()] == ["mine.csv"]


def test_init_writes_settings_that_hold_when_uncommented_and_keeps_existing_ones(command, tmp_path):
    assert command("init", tmp_path)[0] == 0
    file = tmp_path / "soilcore.toml"
    assert load_settings(file) == Settings()
    assert (tmp_path / "templates/sieve.csv").exists()
    assert list((tmp_path / "inbox").iterdir()) == []
    file.write_text(re.sub(r"(?m)^# (?=\w+ = |\[)", "", file.read_text(encoding="utf-8")), encoding="utf-8")
    command("init", tmp_path)
    assert load_settings(file).projects["P-101"].required_compaction_pct == 98


def test_refusals_are_results_unless_strict(command, lab):
    lab.put("good.csv", "sample,water_content_pct\nA,20\n").put("\x1b[2Jempty.csv", "")
    status, printed = command("run", lab.folder, "--strict")
    assert (status, "\\x1b[2Jempty.csv: refused: the file is empty" in printed) == (3, True)
    assert command("run", lab.folder, "--strict")[0] == 0
    assert command("rebuild", lab.folder, "--strict")[0] == 3


def test_wrong_usage_exits_with_2_and_creates_nothing(command, tmp_path):
    for arguments in (["run", tmp_path / "none"], ["sql", tmp_path, "SELECT 1"], ["check", tmp_path / "none"], ["fly"]):
        assert command(*arguments)[0] == 2
    assert list(tmp_path.iterdir()) == []


def test_sql_formats(command, worked_lab):
    query = "SELECT sample, water_content_pct AS w, tested_on, e'a\\x1b' AS t FROM water_content"
    assert json.loads(command("sql", worked_lab.folder, query, "--format", "json")[1]) == [
        {"sample": "CLAY-1", "w": 25, "tested_on": None, "t": "a\x1b"}
    ]
    assert command("sql", worked_lab.folder, query, "--format", "csv")[1].startswith(
        "sample,w,tested_on,t\nCLAY-1,25.0,,"
    )
    assert command("sql", worked_lab.folder, query)[1].splitlines()[2].split() == ["CLAY-1", "25", "NULL", "a\\x1b"]
    assert command("sql", worked_lab.folder, "SELECT now()")[0] == 0


def test_json_is_whole_in_any_locale_and_with_repeated_names(worked_lab):
    query = "SELECT chr(1606) AS x, 2 AS x"
    printed = soilcore(
        "sql", worked_lab.folder, query, "--format", "json", env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert json.loads(printed.stdout) == [{"x": "ن", "x_1": 2}]


def test_sql_cannot_write(command, worked_lab):
    status, printed = command("sql", worked_lab.folder, "DELETE FROM samples")
    assert (status, "read-only" in printed) == (2, True)


def test_check_shows_readings_rejections_and_findings_and_stores_nothing(command, lab):
    lab.put("P/errors.csv", (CASES / "awkward/spreadsheet-errors.csv").read_bytes())
    before = sorted(lab.folder.rglob("*"))
    status, printed = command(
        "check", lab.inbox / "P/errors.csv", CASES / "faults/index.csv", CASES / "awkward/empty.csv", "--json"
    )
    errors, index, empty = json.loads(printed)
    assert (status, errors["status"], empty["status"]) == (0, "partial", "refused")
    assert [row["source_line"] for row in errors["rejected_rows"]] == [3, 4]
    assert [(row["project"], row["wet_and_tare_g"]) for row in errors["readings"]["water_content"]] == [("P", 145)]
    assert [finding["rule"] for finding in index["findings"]] == ["above_u_line"]
    assert sorted(lab.folder.rglob("*")) == before
    status, printed = command("check", lab.inbox / "P/errors.csv", "--strict")
    assert (status, "line 4: dry is heavier than wet" in printed, "[[layout]]" in printed) == (3, True, True)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_sees_progress(lab):
    lab.put("a.csv", "sample,water_content_pct\nA,20\n")
    watch = "import pty, sys; pty.spawn([sys.executable, '-m', 'pipelines', 'run', sys.argv[1]])"
    environment = os.environ | {"TERM": "xterm", "TTY_INTERACTIVE": "1"}
    shown = subprocess.check_output(
        [sys.executable, "-c", watch, lab.folder], stdin=subprocess.DEVNULL, env=environment
    )
    assert all(word in shown for word in (b"Reading", b"Computing", b"published"))


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        ("name = ", "soilcore.toml: Invalid value"),
        ('[schedule]\ncron = "at two"', "schedule.cron: 'at two' is no cron line"),
        ('[schedule]\ntimezone = "Mars"', "schedule.timezone: 'Mars' is no time zone"),
        ('[methods]\nspecific_gravity = "high"', "methods.specific_gravity: must be a valid number"),
        ("[projects.P]\nwater_window_pct = [2, -2]", "projects.P: water_window_pct gives its dry end first"),
        ("[rules.flow_curves]", "rules.flow_curves: is not known; did you mean flow_curve?"),
        ('[rules.flow_curve]\nseverity = "loud"', "rules.flow_curve.severity: must be one of"),
        ("[rules.flow_curve]\nmin_blows = -1", "rules.flow_curve.min_blows: must be a number"),
        ('[methods]\ncron = "0 2 * * *"', "methods.cron: does not belong in this table"),
    ],
)
def test_a_mistake_in_the_settings_is_named_with_its_key(lab, toml, message):
    with pytest.raises(UsageError, match=re.escape(message)):
        load_settings(lab.configure(toml).paths.settings)


def test_severities_and_tolerances_are_settings(lab):
    lab.put("plastic-limit.csv", "sample,water_content_pct\nA,20\nA,22\n").put("b.csv", "sample,LL,PL\nB,40,6\n")
    lab.configure(
        '[rules.replicates_disagree]\nseverity = "error"\nplastic_limit_pct = 1.5\n'
        '[rules.above_u_line]\nseverity = "off"'
    )
    lab.run()
    assert lab.rows("SELECT rule, severity FROM findings") == [("replicates_disagree", "error")]


def test_check_shows_the_results_that_a_file_gives(tmp_path):
    sheet = tmp_path / "water.csv"
    sheet.write_text("sample,tare_g,wet_and_tare_g,dry_and_tare_g\nA,20,145,120\n")
    assert "Results in water_content:\n    line 2: A: water_content_pct 25\n" in soilcore("check", sheet).stdout
