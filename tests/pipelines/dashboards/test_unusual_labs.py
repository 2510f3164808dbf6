"""Labs that are empty, large, failing or full of labels that look like markup, in a browser."""

import csv
import io

import pytest

from pipelines.dashboards import intake, project_files
from tests.labs import CASES
from tests.pipelines.dashboards.reader import PAGES, POINTS, keys
from warehouse.lab import UsageError

MARKUP = "</script><img src=x onerror=alert(1)>\"'&{{7*7}}<!--/status-->"
PROJECTS = (MARKUP, "../a/b", "Dam", "dam", "__proto__", "سد الموصل")
LIMITS = ("project", "location", "sample", "depth_m", "technician", "liquid_limit_pct", "plastic_limit_pct")


def sheet(*rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def test_labels_stay_text_on_every_page(lab, reader):
    file = "<b onclick=alert(1)>#?%&.csv"
    rows = [(project, MARKUP, MARKUP, 1, "constructor", 40, 6) for project in PROJECTS]
    lab.put(file, sheet(LIMITS, *rows, ("Dam", "BH1", "bad", 1, MARKUP, MARKUP, 20)))
    weir = (CASES / "worked" / "weir.seepage.toml").read_text()
    lab.put("Dam/weir.seepage.toml", weir.replace('name = "', 'name = "<img src=x onerror=alert(1)>'))
    lab.configure('name = "<img src=x onerror=alert(1)>"').run(draw=True)
    sample_id = lab.value("SELECT sample_id FROM samples WHERE project LIKE '</%'")

    for name in PAGES:
        reader.open(lab, name, p=keys(lab)[MARKUP], s=sample_id, file=file)
        assert reader.count("img, b[onclick]") == 0
        assert name in ("compaction", "laboratory") or "<img src=x" in reader.text()
    assert {*reader.open(lab, "projects").page.locator("tbody a").all_inner_texts()} == {*PROJECTS}

    reader.open(lab, "index").follow(reader.page.locator("#files a"))
    assert file in reader.text("#file h2")
    reader.open(lab, "project", p=keys(lab)[MARKUP]).page.locator(f"#plasticity {POINTS}").last.hover()
    assert MARKUP in reader.text(".tooltip")
    assert reader.count("img") == 0
    assert reader.follow(reader.page.locator(f"#plasticity {POINTS}").last).text("h1") == f"{MARKUP} · {MARKUP}"


def test_an_empty_lab_says_so_and_a_failed_run_shows_on_every_page(lab, reader):
    lab.run(draw=True)
    lab.configure("nmae = 1")
    with pytest.raises(UsageError):
        lab.run(draw=True)
    for name in PAGES:
        assert reader.open(lab, name).count(".empty") > 0
        assert "did you mean name?" in reader.text(".alert")


def test_a_large_project_is_thinned_but_keeps_its_errors_and_every_sheet(lab, reader, monkeypatch):
    monkeypatch.setattr(project_files, "SHARD_SAMPLES", 15)
    monkeypatch.setattr(intake, "PAGE_ROWS", 2)
    # The last two sort one way by code point and the other way in UTF-16.
    places = ["BH1", "BH2", "ﬁ", "😀"]
    rows = [("Dam", place, f"S{at}", at, "", 40 + at, 22) for place in places for at in range(14)]
    rows += [("Dam", "BH1", f"T{at:02}", at, "", 40, 22) for at in range(10)]
    lab.put("limits.csv", sheet(LIMITS, *rows, *(("Dam", "BH1", f"X{at}", 1, "", f"bad{at}", 20) for at in range(3))))
    lab.put("Dam/sieve.csv", "location,sample,sieve_mm,passing_pct\nBH2,S7,2,50\nBH2,S7,0.425,80\nBH2,S7,0.075,20\n")
    lab.run(draw=True)
    key = keys(lab)["Dam"]

    reader.open(lab, "project", p=key)
    assert "of 66 samples" in reader.text("#thinned")
    assert reader.count(f"#plasticity {POINTS}:not([stroke])") < 25
    assert reader.count("#samples tr:has-text('Error')") == 1
    assert "Grading curve turns back" in reader.text("#findings")
    assert reader.choose("location", "BH2").count(f"#plasticity {POINTS}:not([stroke])") == 14
    assert reader.choose("location", "T01").count("#samples tbody tr") == 9
    for place, sample in (("BH1", "S0"), ("ﬁ", "S9"), ("😀", "S9")):
        assert reader.open(lab, "sample", p=key, s=f"Dam|{place}|{sample}").text("h1") == f"{place} · {sample}"

    reader.open(lab, "intake", file="limits.csv").page.click("text=Later rows")
    assert "bad2" in reader.wait().text("#file")
