"""What is written, when it is written again, and what the overview says."""

import re
from datetime import datetime

import pytest

from pipelines.commands.decisions import waive_finding, withdraw_file
from pipelines.dashboards import show_failure, site
from pipelines.dashboards.charts import specifications
from pipelines.dashboards.nights import _next_due
from pipelines.dashboards.wording import RULE_TITLES
from pipelines.night import Night
from pipelines.settings import Schedule, Settings
from soilcore._qa.catalogue import RULES
from tests.pipelines.dashboards.reader import keys
from warehouse.lab import UsageError

LIMITS = "sample,liquid_limit_pct,plastic_limit_pct\n"
FAILED = {"started_at": "2026-01-05T02:00:00.000000", "error": r"The <disk> is full: C:\new\1"}


def redrawn(lab, trigger="run"):
    with Night.open(lab.paths, trigger) as night:
        return night.drawing


def overview(lab):
    return (lab.paths.dashboards / "index.html").read_text(encoding="utf-8")


def project_file(lab, key):
    [path] = lab.paths.dashboards.glob(f"data/*/project-{key}.js")
    return path


def test_only_what_changed_or_was_damaged_is_redrawn(lab, monkeypatch):
    lab.put("A/index.csv", LIMITS + "S1,40,20").put("B/index.csv", LIMITS + "S1,50,20")
    assert redrawn(lab) == 2
    monkeypatch.setattr("pipelines.dashboards.assets._definitions", lambda: pytest.fail("the charts were made again"))
    assert redrawn(lab) == 0
    lab.put("B/index.csv", LIMITS + "S1,55,20")
    assert redrawn(lab) == 1

    file, page = project_file(lab, keys(lab)["A"]), lab.paths.dashboards / "sample.html"
    whole = file.read_bytes(), page.read_bytes()
    file.write_bytes(whole[0][:50])
    page.unlink()
    assert redrawn(lab) == 1
    assert (file.read_bytes(), page.read_bytes()) == whole


def test_a_project_that_is_gone_and_an_older_product_leave_no_files(lab):
    lab.put("index.csv", "project," + LIMITS + "A,S1,40,20")
    lab.run(draw=True)
    file = project_file(lab, keys(lab)["A"])
    (older := lab.paths.dashboards / "data" / "older").mkdir()
    (own := lab.paths.dashboards / "notes.txt").write_text("The manager's own")
    withdraw_file(lab.paths, "index.csv")
    assert (file.exists() and "S1" in file.read_text(), older.exists(), own.exists()) == (False, False, True)


def test_a_waiver_redraws_its_project_and_leaves_the_news(lab):
    lab.put("A/index.csv", LIMITS + "S1,40,6\nS2,40,6").put("B/index.csv", LIMITS + "S1,50,20").run(draw=True)
    waived, kept = (finding_id for (finding_id,) in lab.rows("SELECT finding_id FROM findings"))
    waive_finding(lab.paths, waived, "Checked twice")
    assert "Checked twice" in project_file(lab, keys(lab)["A"]).read_text()
    assert (waived in overview(lab), kept in overview(lab)) == (False, True)
    assert "New files</span><b>2</b>" in overview(lab)
    assert "1 new" in overview(lab)
    lab.run(draw=True)
    assert "New files</span><b>0</b>" in overview(lab)
    assert "1 new" not in overview(lab)


def test_one_bad_file_leaves_room_for_the_others(lab):
    lab.put("A/index.csv", LIMITS + "".join(f"S{at},40,6\n" for at in range(50)))
    lab.put("B/index.csv", LIMITS + "Lone,40,6").run(draw=True)
    assert len(re.findall(r"<code>[0-9a-f]{12}</code>", overview(lab))) == 3
    assert "Lone" in overview(lab)
    assert "48 more like it" in overview(lab)


def test_a_failure_shows_before_anything_was_drawn(lab):
    for _ in range(2):
        show_failure(lab.paths, Settings(simulated=True), FAILED)
    assert overview(lab).count(r"The &lt;disk&gt; is full: C:\new\1") == 1
    assert "Simulated data" in overview(lab)


def test_a_failed_night_stays_on_the_overview_until_a_night_works(lab):
    lab.put("A/index.csv", LIMITS + "S1,40,6").run(draw=True)
    lab.configure("nmae = 1")
    with pytest.raises(UsageError):
        lab.run(draw=True)
    assert "The last run failed" in overview(lab)
    assert "The last run worked" not in overview(lab)
    assert "Above the U-line" in overview(lab)
    lab.configure("").run("waive", draw=True)
    assert "The last run failed" in overview(lab)
    lab.run(draw=True)
    assert "The last run failed" not in overview(lab)


def test_data_is_written_before_the_pages_and_the_overview_last(lab, monkeypatch):
    written, write_whole = [], site.write_whole
    for module in ("site", "pages"):
        monkeypatch.setattr(
            f"pipelines.dashboards.{module}.write_whole",
            lambda path, *rest, **options: (written.append(path.name), write_whole(path, *rest, **options)),
        )
    lab.put("A/index.csv", LIMITS + "S1,40,20").run(draw=True)
    assert written == sorted(written, key=lambda name: (name.endswith(".html"), name == "index.html"))
    assert written[-1] == "index.html"


@pytest.mark.parametrize(("cron", "due"), [("0 2 * * *", (2026, 1, 3, 2, 5)), ("0 2 * * 1-5", (2026, 1, 5, 2))])
def test_data_is_not_stale_before_the_next_run_is_due(cron, due):
    friday = datetime(2026, 1, 2, 2, 5)
    assert _next_due(Schedule(cron=cron, timezone="UTC"), friday) == datetime(*due)


def test_every_rule_has_a_title():
    assert RULE_TITLES.keys() == RULES.keys()


def test_every_chart_is_valid_vega_lite():
    assert all("vega-lite" in chart["$schema"] for chart in specifications(validate=True).values())


def test_every_failed_field_test_of_a_file_is_listed(lab):
    rows = "".join(f"F{at},1.9,1.9,12\n" for at in range(4))
    lab.put("A/gauge.csv", "sample,max_dry_density_g_cm3,wet_density_g_cm3,water_content_pct\n" + rows).run(draw=True)
    assert overview(lab).count("Rework this spot") == 4
