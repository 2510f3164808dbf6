"""What later files do to earlier ones."""

import json
import shutil
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipelines.commands.decisions import waive_finding, withdraw_file
from tests.labs import CASES, Workbench
from warehouse.archive import Archive
from warehouse.lab import UsageError, now


def water(**values):
    return "sample,water_content_pct\n" + "".join(f"{sample},{value}\n" for sample, value in values.items())


def results(lab):
    return dict(lab.rows("SELECT sample, water_content_pct FROM water_content"))


def statuses(lab):
    return lab.rows("SELECT source_file, status FROM files ORDER BY file_id")


def test_a_correction_replaces_the_test_and_history_keeps_the_old_result(lab):
    lab.put("first.csv", water(A=20, B=30)).run()
    lab.put("fix.csv", water(A=21)).run()
    assert results(lab) == {"A": 21, "B": 30}
    [(sample, old_file, new_file, result, readings)] = lab.rows(
        "SELECT sample, source_file, replaced_by_file, result, readings FROM history"
    )
    assert (sample, old_file, new_file) == ("A", "first.csv", "fix.csv")
    assert json.loads(result)["water_content_pct"] == 20
    assert json.loads(readings) == [{"line": 2, "water_content_pct": 20}]
    assert lab.rules() == set()


def test_an_unchanged_file_a_copy_and_an_emptied_inbox_change_nothing(lab):
    lab.put("a.csv", water(A=20, B=30)).run()
    lab.put("fix.csv", water(A=21)).run()
    lab.put("a.csv", water(A=20, B=30)).put("copy of a.csv", water(A=20, B=30)).run()
    shutil.rmtree(lab.inbox)
    lab.inbox.mkdir()
    lab.run()
    assert results(lab) == {"A": 21, "B": 30}
    assert statuses(lab) == [("a.csv", "loaded"), ("fix.csv", "loaded"), ("copy of a.csv", "duplicate")]


def test_putting_an_earlier_version_back_restores_it(lab):
    for values in ({"A": 20, "B": 30}, {"A": 99}, {"A": 20, "B": 30}):
        lab.put("a.csv", water(**values)).run()
    assert results(lab) == {"A": 20, "B": 30}
    assert [status for _, status in statuses(lab)] == ["superseded", "superseded", "loaded"]
    assert lab.rows("SELECT rule, status FROM findings") == [("dropped_from_source", "resolved")]


def test_a_copy_of_content_that_is_no_longer_current_restores_it(lab):
    for path, value in (("a.csv", 20), ("b.csv", 99), ("a2.csv", 20), ("a3.csv", 20), ("b2.csv", 99)):
        lab.put(path, water(A=value)).run()
    assert results(lab) == {"A": 99}
    assert dict(statuses(lab))["a3.csv"] == "duplicate"


def test_an_instrument_that_overwrites_its_export_loses_nothing(lab):
    lab.put("export.csv", water(A=20)).run()
    lab.put("export.csv", water(B=30, C=40)).run()
    assert lab.rules() == set()
    lab.put("export.csv", water(C=41, D=50)).run()
    assert results(lab) == {"A": 20, "B": 30, "C": 41, "D": 50}
    assert lab.rows("SELECT rule, sample FROM findings") == [("dropped_from_source", "B")]


def test_a_file_renamed_so_that_its_kind_is_clear_is_read_again(lab):
    lab.put("data.csv", water(A=20)).run()
    (lab.inbox / "data.csv").rename(lab.inbox / "plastic-limit.csv")
    lab.run()
    assert lab.rows("SELECT sample, plastic_limit_pct FROM atterberg") == [("A", 20)]
    assert lab.rows("SELECT kind, replaced_by_file FROM history") == [("water_content", "plastic-limit.csv")]
    assert lab.value("SELECT water_content_pct FROM sample_summary") is None


def test_within_a_run_the_later_file_wins_and_only_a_difference_is_a_conflict(lab):
    lab.put("z.csv", water(A=20, B=30)).put("a.csv", water(A=25, B=30.0)).run()
    assert results(lab) == {"A": 25, "B": 30}
    assert lab.rows("SELECT rule, sample FROM findings") == [("conflicting_versions", "A")]


def test_within_a_run_the_later_issue_date_beats_the_later_save(lab):
    issued = '\n"GROUP","TRAN"\n"HEADING","TRAN_DATE"\n"DATA","{}"\n'
    text = (CASES / "awkward/inch-mark.ags").read_text()
    lab.put("final.ags", text.replace('"42"', '"44"') + issued.format("2026-02-01"))
    lab.put("draft.ags", text + issued.format("2026-01-01")).run()
    assert lab.rows("SELECT liquid_limit_pct, source_file FROM atterberg") == [(44, "final.ags")]


def test_index_sheets_replace_only_the_results_that_they_give(lab):
    lab.put("limits.csv", "sample,liquid_limit_pct,plastic_limit_pct,water_content_pct\nA,40,20,25\n").run()
    lab.put("grading.csv", "sample,fines_pct,water_content_pct\nA,90,26\n").run()
    assert lab.rows("SELECT uscs_symbol, water_content_pct FROM sample_summary") == [("CL", 26)]


def test_a_corrected_file_clears_its_rejected_rows(lab):
    lab.put("a.csv", water(A=20, B="oops")).put("b.csv", b"\x89PNG\0\0\0").run()
    assert statuses(lab) == [("a.csv", "partial"), ("b.csv", "refused")]
    lab.put("a.csv", water(A=20, B=30)).put("b.csv", water(C=40)).run()
    assert Counter(status for _, status in statuses(lab)) == {"superseded": 2, "loaded": 2}
    assert lab.rows("FROM rejected_rows") == []


def test_withdrawing_brings_back_the_earlier_result_and_lasts(lab):
    lab.put("a.csv", water(A=20)).run()
    lab.put("bad.csv", water(A=99, B=1)).put("bad again.csv", water(A=99, B=1)).run()
    withdraw_file(lab.paths, "inbox/bad.csv")
    assert results(lab) == {"A": 20}
    lab.run()
    assert dict(statuses(lab)) == {"a.csv": "loaded", "bad.csv": "withdrawn", "bad again.csv": "withdrawn"}
    assert lab.rows("SELECT DISTINCT change FROM history") == [("withdrawn",)]
    with pytest.raises(UsageError, match=r"Did you mean a\.csv"):
        withdraw_file(lab.paths, "aa.csv")


def test_withdrawing_the_latest_version_alone(lab):
    lab.put("a.csv", water(A=20)).run()
    lab.put("a.csv", water(A=99)).run()
    withdraw_file(lab.paths, "a.csv", latest_only=True)
    assert results(lab) == {"A": 20}


WEIGHED = "sample,tested_on,tare_g,wet_and_tare_g,dry_and_tare_g\n{},{},20,{},120\n"


@pytest.mark.parametrize("mended", [("B-15", "2026-11-17"), ("B-5", "2026-11-16")], ids=["label", "date"])
def test_a_corrected_label_or_date_flags_the_old_test_until_it_is_withdrawn(lab, mended):
    lab.put("form.csv", WEIGHED.format("B-5", "2026-11-17", 145)).run()
    lab.put("form.csv", WEIGHED.format(*mended, 145)).run()
    assert lab.rows("SELECT rule, sample, test_no FROM findings") == [("dropped_from_source", "B-5", "2026-11-17")]
    withdraw_file(lab.paths, "form.csv", earlier_only=True)
    assert (lab.rows("SELECT sample, test_no FROM water_content"), lab.rules()) == ([mended], set())


def test_new_readings_at_one_path_are_no_relabelling(lab):
    lab.put("form.csv", WEIGHED.format("B-5", "2026-11-17", 145)).run()
    lab.put("form.csv", WEIGHED.format("B-6", "2026-11-17", 146)).run()
    assert (lab.value("SELECT count(*) FROM water_content"), lab.rules()) == (2, set())


def test_a_finding_keeps_its_id_is_resolved_and_reopens(lab):
    limits = "sample,liquid_limit_pct,plastic_limit_pct\nA,40,{}\n"
    finding = "SELECT finding_id, first_seen, status FROM findings"
    lab.put("a.csv", limits.format(6)).run()
    [(finding_id, first_seen, _)] = lab.rows(finding)
    for plastic_limit, status, open_findings in ((5, "open", 1), (20, "resolved", 0), (4, "open", 1)):
        lab.put("a.csv", limits.format(plastic_limit)).run()
        assert lab.rows(finding) == [(finding_id, first_seen, status)]
        assert lab.value("SELECT open_findings FROM sample_summary") == open_findings


def test_a_waiver_outlives_a_rebuild_and_lets_the_test_govern(lab):
    lab.put("a.csv", "sample,sieve_mm,passing_pct\nA,4.75,100\nA,2,70\nA,0.425,72\nA,0.075,20\n")
    lab.put("b.csv", "sample,liquid_limit_pct,plastic_limit_pct\nA,40,20\n").run()
    assert lab.rows("SELECT uscs_symbol, note FROM classification") == [(None, "the grading has an error")]
    waive_finding(lab.paths, lab.value("SELECT finding_id FROM findings"), "re-read; within scatter")
    shutil.rmtree(lab.paths.private)
    lab.paths.database.unlink()
    lab.run("rebuild")
    assert lab.rows("SELECT status, waiver_reason FROM findings") == [("waived", "re-read; within scatter")]
    assert lab.rows("SELECT uscs_symbol, open_findings FROM sample_summary") == [("SC", 0)]


def test_changed_settings_redo_what_they_affect(lab):
    lab.put("P/a.csv", "sample,max_dry_density_g_cm3,wet_density_g_cm3,water_content_pct\nA,2,2.112,10\n")
    lab.put("Q/odd.csv", "sample,zzz\nA,20\n").run()
    assert lab.value("SELECT verdict FROM field_density") == "pass"
    assert dict(statuses(lab))["Q/odd.csv"] == "refused"
    lab.configure(
        """
        [projects.P]
        required_compaction_pct = 98
        [[layout]]
        files = "odd.csv"
        columns = { zzz = "water_content_pct" }
        """
    ).run()
    assert lab.value("SELECT verdict FROM field_density") == "fail"
    assert results(lab) == {"A": 20}


def test_a_tare_that_arrives_later_completes_the_rows_that_waited(lab):
    lab.put("P/w.csv", "sample,tin,wet_and_tare_g,dry_and_tare_g\nA,7,145,120\n").put("R/w.csv", water(Z=5)).run()
    assert "tin 7 is in no tins sheet" in lab.value("SELECT reason FROM rejected_rows")
    assert lab.rows("SELECT rows_loaded, rows_rejected FROM files WHERE source_file = 'P/w.csv'") == [(0, 1)]
    lab.put("tins.csv", "tin,tare_g\n7,20\n").run()
    assert results(lab) == {"A": 25, "Z": 5}
    assert lab.rows("FROM rejected_rows") == []


_PATHS = st.sampled_from(["P/a.csv", "P/b.csv", "Q/a.csv", "R/a.csv", "P/plastic-limit.csv"])
_CONTENTS = st.sampled_from(
    [
        *(water(A=20), water(A=21, B=30), water(B=31, C="bad"), "nonsense", "tin,tare_g\n1,20\n"),
        "sample,tin,wet_and_tare_g,dry_and_tare_g\nA,1,145,120\n",
        "project,location,sample,liquid_limit_pct,plastic_limit_pct\nP,BH1,A,40,6\nQ,BH2,A,40,20\n",
        "location,sample\nBH3,A\n",
    ]
)
_STEPS = st.one_of(
    st.tuples(st.just("put"), _PATHS, _CONTENTS),
    st.tuples(st.just("put"), _PATHS, _CONTENTS),
    st.tuples(st.sampled_from(["rename", "remove", "withdraw"]), _PATHS, _PATHS),
)


@settings(max_examples=6)
@given(nights=st.lists(st.lists(_STEPS, min_size=2, max_size=4), min_size=3, max_size=5))
def test_any_sequence_of_nights_ends_as_one_rebuild_does(tmp_path_factory, nights):
    lab = Workbench(tmp_path_factory.mktemp("nights"))
    # Quiet projects make each night an update of the last database, not a fresh build.
    for number in range(6):
        lab.put(f"quiet {number}/a.csv", water(A=10))
    for night in nights:
        for action, path, other in night:
            file, ledger = lab.inbox / path, Archive(lab.paths.archive).ledger
            if action == "put":
                lab.put(path, other)
            elif action == "withdraw" and path in ledger.latest():
                ledger.record_withdrawal(now(), [ledger.latest()[path].file_id])
            elif action != "withdraw" and file.exists():
                content = file.read_bytes()
                file.unlink()
                if action == "rename":
                    lab.put(other, content)
        lab.run()
    nightly = lab.contents()
    lab.run("rebuild")
    assert lab.contents() == nightly
    assert lab.value("SELECT count(*) FROM files WHERE rows_read <> rows_loaded + rows_rejected + rows_skipped") == 0
