"""Seepage sections in the nightly run."""

import pytest

from soilcore._seepage import solver
from tests.labs import CASES

PILE = (CASES / "worked/sheet-pile.seepage.toml").read_text()
FROM_SAMPLE = PILE.replace("k_m_s = 3e-7", 'sample = "K-1"')


def permeameter(volume_cm3):
    return f"sample,length_cm,area_cm2,head_cm,volume_cm3,elapsed_s\nK-1,10,100,10,{volume_cm3},100\n"


def test_a_retest_changes_the_flow_and_nothing_else_solves_it_again(lab, monkeypatch):
    solve, solved = solver.solve_section, []
    monkeypatch.setattr(solver, "solve_section", lambda section: solved.append(section) or solve(section))
    flow = "SELECT flow_m3_s_m FROM seepage_sections"
    lab.put("P/pile.seepage.toml", FROM_SAMPLE).run()
    assert "layer[1].sample" in lab.value("SELECT reason FROM files WHERE status = 'refused'")
    lab.put("P/k.csv", permeameter(100)).run()
    assert lab.value(flow) == pytest.approx(1e-4 * 7.5 / 2, rel=0.01)
    lab.put("P/other.csv", "sample,water_content_pct\nA,20\n").run()
    assert len(solved) == 1
    lab.put("P/k.csv", permeameter(200)).run()
    assert lab.value(flow) == pytest.approx(2e-4 * 7.5 / 2, rel=0.01)
    assert "from sample K-1" in lab.value("SELECT note FROM seepage_sections")


def test_an_impossible_section_is_refused_with_its_key_and_a_mended_one_clears_the_risk(lab):
    lab.put("deep.seepage.toml", PILE.replace("tip_m = 9", "tip_m = -1")).put("broken.seepage.toml", "name = ")
    lab.put("pile.seepage.toml", PILE.replace("tip_m = 9", "tip_m = 16")).run()
    assert "sheet_pile[1].tip_m" in lab.value("SELECT reason FROM files WHERE source_file LIKE 'deep%'")
    assert lab.rules("sheet-pile") == {"piping_risk"}
    lab.put("pile.seepage.toml", PILE).run()
    assert lab.rules() == set()
    assert lab.rows("SELECT status FROM files WHERE source_file LIKE 'pile%' ORDER BY file_id") == [
        ("superseded",),
        ("loaded",),
    ]
