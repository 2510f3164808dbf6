"""Rows whose values contradict one another: ours is the result, and the lab's own answer raises a finding."""

import pytest

from tests.labs import Workbench

CONTROLS = [19.8, 20.2] * 5 + [19.8, 25]
FILES = {
    "cu": "sample,d10_mm,d30_mm,d60_mm,cu,cc,gravel_pct,sand_pct,fines_pct\nCU,0.1,0.2,0.3,8,2,0,97,3\n",
    "density": "sample,bulk_density_g_cm3,water_content_pct,dry_density_g_cm3\nDRY,1.8,25,1.6\n",
    "proctor": "sample,effort,water_content_pct,wet_density_g_cm3,dry_density_g_cm3\n"
    "POINT,standard,8,1.836,1.7\nPOINT,standard,10,1.925,1.85\nPOINT,standard,12,1.982,1.77\n"
    "POINT,standard,14,1.96,1.72\n",
    "field-density": "sample,lot,bulk_density_g_cm3,water_content_pct,dry_density_g_cm3\nFIELD,1,1.8,25,1.6\n",
    "fractions": "sample,fines_pct,passing_425um_pct,clay_pct\nRISES,60,30,10\nCLAY,30,50,70\n",
    "cup": "sample,blows,water_content_pct\nMARKED,25,44\nMARKED,24,NP\n",
    "limits": "sample,liquid_limit_pct,plasticity_index_pct,fines_pct\nNO-PL,30,35,90\n",
    "both": "sample,liquid_limit_pct,plastic_limit_pct,bulk_density_g_cm3\nHALF,40,20,9.9\n",
    "control/samples": "sample,control_material\nK,Clay\n",
    "control/water": "sample,tested_on,water_content_pct\n"
    + "".join(f"K,2026-01-{day:02},{water}\n" for day, water in enumerate(CONTROLS, 1)),
}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    lab = Workbench(tmp_path_factory.mktemp("answers"))
    for name, text in FILES.items():
        lab.put(f"{name}.csv", text)
    lab.run()
    return lab


@pytest.mark.parametrize(
    ("sample", "rule"),
    [
        *((sample, "reported_differs") for sample in ("CU", "DRY", "FIELD", "POINT")),
        *((sample, "grading_not_monotonic") for sample in ("RISES", "CLAY")),
        ("MARKED", "limits_inconsistent"),
    ],
)
def test_the_contradiction_is_a_finding(lab, sample, rule):
    assert lab.rules(sample) == {rule}


def test_ours_is_the_result(lab):
    assert lab.rows("SELECT round(cu, 6), reported_cu FROM gradation WHERE sample = 'CU'") == [(3, 8)]
    assert lab.value("SELECT uscs_symbol FROM classification WHERE sample = 'CU'") == "SP"
    assert lab.value("SELECT dry_density_g_cm3 FROM density WHERE sample = 'DRY'") == pytest.approx(1.44)


def test_no_class_is_missing_without_a_note(lab):
    assert lab.value("SELECT count(*) FROM classification WHERE uscs_symbol IS NULL AND note IS NULL") == 0
    assert "limits are incomplete" in lab.value("SELECT note FROM classification WHERE sample = 'NO-PL'")


def test_a_row_that_is_rejected_in_part_says_so(lab):
    assert lab.value("SELECT reason FROM rejected_rows").endswith("the row's other readings were kept")
    assert lab.value("SELECT plasticity_index_pct FROM atterberg WHERE sample = 'HALF'") == 20


def test_an_outlier_puts_no_sound_control_result_out_of_control(lab):
    assert lab.rows("SELECT value FROM control_points WHERE out_of_control") == [(25,)]
