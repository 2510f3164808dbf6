"""The simulated lab's pages, in a browser."""

from datetime import UTC, datetime, timedelta

import pytest

from tests.pipelines.dashboards.reader import MARKS, PAGES, POINTS, keys

CHARTS = {
    "index": ["rows_loaded", "rows_rejected", "open_findings"],
    "project": ["plasticity", "gradings", "depths", "classes", "permeability", "stresses"],
    "compaction": ["acceptance", "over-time", "proctors"],
    "seepage": ["flow-net"],
    "laboratory": ["rule", "technician", "instrument", "control", "by-kind", "by-week"],
    "sample": ["curves"],
}


@pytest.fixture(scope="module")
def tested(demo_lab):
    """A sample with a grading, a flow curve and a Proctor curve, and its address."""
    [(project, sample_id)] = demo_lab.rows("""
        SELECT project, sample_id FROM compaction
        SEMI JOIN gradation_points USING (sample_id) SEMI JOIN (FROM atterberg WHERE method = 'cup') USING (sample_id)
        ORDER BY sample_id LIMIT 1
    """)
    return {"p": keys(demo_lab)[project], "s": sample_id}


@pytest.mark.parametrize("name", PAGES)
def test_every_page_draws_its_charts_and_fits_a_phone(demo_lab, reader, tested, name):
    reader.page.set_viewport_size({"width": 360, "height": 740})
    reader.open(demo_lab, name, **tested)
    assert "Simulated data" in reader.text("header")
    assert [chart for chart in CHARTS.get(name, []) if not reader.count(f"#{chart} {MARKS}")] == []
    assert reader.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert not any(word in reader.text() for word in ("undefined", "NaN", "null"))


def test_a_finding_leads_to_its_sample_and_on_to_its_file(demo_lab, reader):
    [(finding_id, sample, message, file)] = demo_lab.rows(
        "SELECT finding_id, sample, message, source_file FROM findings WHERE rule = 'sieve_mass_balance'"
    )
    item = reader.open(demo_lab, "index").page.locator("#actions li", has_text=finding_id)
    reader.follow(item.locator(".what a"))
    assert sample in reader.text("h1")
    assert message in reader.text("#findings")
    reader.follow(reader.page.locator("#findings li", has_text=finding_id).locator(".meta a"))
    assert file in reader.text("#file h2")


def test_the_location_filter_narrows_the_charts_and_the_table(demo_lab, reader, tested):
    project = tested["s"].split("|")[0]
    limits = f"SELECT count(*) FROM atterberg WHERE project = '{project}' AND plasticity_index_pct > 0"
    filled = f"#plasticity {POINTS}:not([stroke])"
    assert reader.open(demo_lab, "project", **tested).count(filled) == demo_lab.value(limits)
    assert reader.choose("location", "BH02").count(filled) == demo_lab.value(f"{limits} AND location = 'BH02'")
    assert reader.count("#samples tbody tr") == reader.count("#samples tbody tr:has-text('BH02')") > 0


def test_a_selection_in_one_chart_shows_in_the_others(demo_lab, reader, tested):
    project, page = tested["s"].split("|")[0], reader.open(demo_lab, "project", **tested).page
    commonest = demo_lab.value(
        f"SELECT count(uscs_symbol) FROM classification WHERE project = '{project}' "
        "GROUP BY uscs_symbol ORDER BY 1 DESC LIMIT 1"
    )
    faded = f"#depths {POINTS}[opacity='0.07']"
    page.locator("#classes .mark-rect.role-mark path").first.click()
    assert f"{commonest} samples selected" in reader.wait().text("#selection")
    assert reader.count(faded) > 0
    page.click("#selection button")
    assert reader.wait().count(faded) == 0

    page.locator("#plasticity").scroll_into_view_if_needed()
    box = page.locator("#plasticity svg").bounding_box()
    page.mouse.move(box["x"] + 70, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 290, steps=3)
    page.mouse.up()
    page.wait_for_selector("#selection button")
    assert 0 < reader.wait().count(faded) < reader.count(f"#depths {POINTS}")


def test_a_sheet_gives_the_results_of_the_database_with_their_curves(demo_lab, reader, tested):
    [(density, file, line)] = demo_lab.rows(
        f"SELECT max_dry_density_g_cm3, source_file, source_line FROM compaction WHERE sample_id = '{tested['s']}'"
    )
    reader.open(demo_lab, "sample", **tested)
    assert reader.page.locator("#curves h2").all_inner_texts() == ["Grading curve", "Flow curve, cup", "Proctor curve"]
    proctor = reader.text("#results .card:has(h2:text-is('Proctor compaction'))")
    assert all(text in proctor for text in (f"{density:.3f} g/cm³", file, f"line {line}"))


def test_the_flow_net_is_to_true_scale_and_the_floor_has_its_uplift(demo_lab, reader):
    [(project, section, uplift)] = demo_lab.rows(
        "SELECT project, section, uplift_kn_m FROM seepage_sections WHERE uplift_kn_m IS NOT NULL ORDER BY ALL LIMIT 1"
    )
    reader.open(demo_lab, "seepage", p=keys(demo_lab)[project], section=section)
    along, upward = reader.page.evaluate("""() => {
        const { view } = drawnCharts.get(document.getElementById("flow-net"));
        return [view.scale("x")(1) - view.scale("x")(0), view.scale("y")(0) - view.scale("y")(1)];
    }""")
    assert along == pytest.approx(upward, rel=0.01)
    assert f"Resultant {uplift:.1f}" in reader.page.text_content("#uplift")


def test_intake_gives_each_rejected_row_with_its_reason(demo_lab, reader):
    [(file,)] = demo_lab.rows("SELECT min(source_file) FROM rejected_rows")
    shown = reader.open(demo_lab, "intake", file=file).text("#file")
    rejected = demo_lab.rows(f"SELECT reason, raw FROM rejected_rows WHERE source_file = '{file}'")
    assert all(reason in shown and raw in shown for reason, raw in rejected)
    assert reader.choose("status", "Refused").count("#files tbody tr") == demo_lab.value(
        "SELECT count(*) FROM files WHERE status = 'refused'"
    )


def test_old_data_is_called_old(demo_lab, reader):
    assert reader.open(demo_lab, "index").count(".alert") == 0
    reader.page.clock.set_fixed_time(datetime.now(UTC) + timedelta(days=3, hours=1))
    assert "This data is 3 days old" in reader.open(demo_lab, "index").text("#alerts")
    assert "The last run worked" not in reader.text()


@pytest.mark.parametrize("wrong", [{"p": "../failure"}, {"s": "no|such|sample"}])
def test_a_wrong_address_gets_a_sentence(demo_lab, reader, tested, wrong):
    assert reader.open(demo_lab, "sample", **tested | wrong).count("main > .card .empty") == 1
