"""Every query of the manual, on the simulated lab after its second night."""

import csv
import hashlib
import re
import shutil
import statistics
from pathlib import Path

import duckdb
import pytest

from pipelines.demo import write_corrections
from tests.labs import Workbench

MANUAL = (Path(__file__).parents[1] / "docs" / "queries.md").read_text(encoding="utf-8")
QUERIES = dict(re.findall(r"^### ([^\n]+)\n[^#]*?^```sql\n(.*?)^```", MANUAL, re.MULTILINE | re.DOTALL))


@pytest.fixture(scope="module")
def corrected(demo_lab, tmp_path_factory):
    lab = Workbench(shutil.copytree(demo_lab.folder, tmp_path_factory.mktemp("manual") / "lab"))
    write_corrections(lab.folder, demo_lab.simulation)
    lab.run()
    return lab


def answer(lab, words):
    [query] = [query for question, query in QUERIES.items() if words in question]
    return lab.frame(query).to_dicts()


def line_of(lab, source_file, line):
    lines = (lab.inbox / source_file).read_text(encoding="utf-8").splitlines()
    return next(csv.DictReader([lines[0], lines[line - 1]]))


def test_every_block_stands_under_a_question():
    assert len(QUERIES) == MANUAL.count("```sql") >= 12


@pytest.mark.parametrize("question", QUERIES)
def test_a_query_returns_rows(corrected, question):
    assert corrected.rows(QUERIES[question])


def test_the_borehole_is_that_of_the_register_in_order_of_depth(corrected):
    with (corrected.inbox / "P0001-ring-road" / "samples.csv").open(encoding="utf-8") as register:
        listed = [
            (float(row["depth_m"]), row["sample"]) for row in csv.DictReader(register) if row["location"] == "BH01"
        ]
    assert [(row["depth_m"], row["sample"]) for row in answer(corrected, "this borehole")] == sorted(listed)


def test_the_mean_permeability_is_geometric(corrected):
    row = max(answer(corrected, "permeable"), key=lambda one: one["tests"])
    tests = corrected.rows(
        "SELECT uscs_symbol, method, coalesce(k20_m_s, k_m_s) FROM permeability JOIN classification USING (sample_id) "
        "WHERE permeability.project = 'P0001-ring-road'"
    )
    values = [k for *group, k in tests if group == [row["uscs_symbol"], row["method"]]]
    assert len(values) == row["tests"] > 1
    assert row["geometric_mean_m_s"] == pytest.approx(statistics.geometric_mean(values), rel=1e-9, abs=0)


def test_a_failure_names_the_retest_that_cleared_it(corrected):
    failures = {row["test"]: row for row in answer(corrected, "field tests failed")}
    assert failures["FD-005"]["compaction_pct"] < failures["FD-005"]["required_compaction_pct"] == 92
    assert (failures["FD-005"]["cleared_by"], failures["FD-005"]["lot_status"]) == ("FD-006", "accepted")


def test_a_rejected_row_comes_with_its_reason(corrected):
    [row] = [row for row in answer(corrected, "did not get in") if "'spilt'" in row["reason"]]
    assert line_of(corrected, row["source_file"], row["source_line"])["wet_and_tare_g"] == "spilt"


def test_a_number_is_traced_to_the_lines_that_hold_its_readings(corrected):
    trials = answer(corrected, "come from")
    assert len(trials) == 4
    for trial in trials:
        written = line_of(corrected, trial["source_file"], trial["source_line"])
        assert written["sample"] == "BH01-01"
        assert (float(written["blows"]), float(written["wet_and_tare_g"])) == (trial["blows"], trial["wet_and_tare_g"])
        assert trial["sha256"] == hashlib.sha256((corrected.inbox / trial["source_file"]).read_bytes()).hexdigest()


def test_a_correction_shows_the_old_value_and_the_file_that_changed_it(lab):
    lab.put("P0001-ring-road/week-1.csv", "sample,water_content_pct\nS1,12.5\nS2,30\nS3,41\n").run()
    lab.put("P0001-ring-road/fixed.csv", "sample,water_content_pct\nS2,30\nS1,21.5\n").run()
    [row] = answer(lab, "corrected")
    shown = [row[name] for name in ("sample", "was_pct", "now_pct", "was_in", "was_on_line", "replaced_by_file")]
    assert shown == ["S1", 12.5, 21.5, "P0001-ring-road/week-1.csv", 2, "P0001-ring-road/fixed.csv"]


def test_the_lab_can_be_attached_to_a_database_of_ones_own(corrected, tmp_path):
    statements = re.search(r"^duckdb my-work.duckdb\n(.*?)^```", MANUAL, re.MULTILINE | re.DOTALL)[1]
    with duckdb.connect(tmp_path / "my-work.duckdb") as connection:
        connection.execute(statements.replace("LAB", corrected.folder.as_posix()))
        assert connection.sql("SELECT DISTINCT uscs_symbol FROM fat_clays").fetchall() == [("CH",)]
