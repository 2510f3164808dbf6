"""Awkward and real files, from the inbox to the database."""

import csv
import shutil

import pytest

from tests.labs import Workbench
from tests.pipelines.sheets.test_layouts import MANUAL


@pytest.fixture(scope="module")
def bench(real, tmp_path_factory):
    lab = Workbench(tmp_path_factory.mktemp("bench"))
    shutil.copytree(real / "bench", lab.inbox / "bench", copy_function=shutil.copyfile)
    lab.configure(MANUAL[-1]).run()
    return lab


def test_every_bench_file_loads_with_the_manuals_layout(bench):
    assert bench.rows("SELECT source_file, status, reason FROM files WHERE status <> 'loaded'") == []


def test_bench_limits_match_their_authors(bench, real):
    ours = {
        (day[:10], sample.removeprefix("mix_"), kind): limit
        for day, sample, *limits in bench.rows(
            "SELECT test_no, sample, liquid_limit_pct, plastic_limit_pct FROM atterberg"
        )
        for kind, limit in zip(("LL", "PL"), limits, strict=True)
        if limit is not None
    }
    with (real / "bench-reported-limits.csv").open() as file:
        theirs = {
            (row["date"], row["sample_name"].removeprefix("mix_"), row["test_type"]): 100 * float(row["water_content"])
            for row in csv.DictReader(file)
            if row["water_content"] not in ("", "NA", "-")
        }
    both = ours.keys() & theirs.keys()
    assert len(both) > 50
    assert {key: ours[key] for key in both} == pytest.approx({key: theirs[key] for key in both}, abs=0.1)


def test_the_other_bench_tests_give_results(bench):
    assert bench.value("SELECT count(max_dry_density_g_cm3) FROM compaction") == 2
    assert bench.value("SELECT specific_gravity FROM specific_gravity") == pytest.approx(2.65, abs=0.02)
    assert bench.value("SELECT count(clay_pct) FROM gradation WHERE sample = 'load'") == 10
    assert bench.value("SELECT count(d50_mm) FROM gradation WHERE sample = 'sample-1'") == 1
    assert bench.value("SELECT count(*) FROM water_content") == 0


def test_an_ambiguous_date_is_a_finding_until_a_setting_settles_it(lab):
    lab.put("w.csv", "sample,date,w\nA,01/02/2026,20\nA,01/03/2026,30\n").run()
    assert lab.rows("SELECT water_content_pct FROM water_content ORDER BY ALL") == [(20,), (30,)]
    assert "ambiguous_date" in lab.rules()
    lab.configure('[reading]\ndate_order = "day-first"').run()
    assert lab.rows("SELECT test_no FROM water_content ORDER BY ALL") == [("2026-02-01",), ("2026-03-01",)]
    assert "ambiguous_date" not in lab.rules()
