import re
import subprocess
import sys

import pytest

from soilcore._seepage.section import SectionError, parse_section, with_measurements

SAND = {"top_m": 10, "k_m_s": 1e-5}
PILE = {"x_m": 0, "tip_m": 5}
FLOOR = {"from_m": -5, "to_m": 5, "underside_m": 9}
POINT = {"name": "A", "x_m": 1, "z_m": 2}
SECTION = {
    "from_m": -50,
    "to_m": 50,
    "base_m": 0,
    "upstream_level_m": 14,
    "downstream_level_m": 10,
    "layer": [SAND],
    "sheet_pile": [PILE],
}


@pytest.mark.parametrize(
    ("change", "start"),
    [
        ({"base_m": float("nan")}, "base_m: must be a finite number"),
        ({"to_m": float("inf")}, "to_m: must be a finite number"),
        ({"to_m": 10**400}, "to_m: must be"),
        ({"to_m": 1e12}, "to_m: must be at most"),
        ({"to_m": 9e5}, "to_m: the section is over"),
        ({"to_m": -60}, "to_m:"),
        ({"base_m": "0"}, "base_m: must be a number, not '0'"),
        ({"base_m": True}, "base_m: must be a number"),
        ({"base_m": -5e4}, "base_m: the soil is"),
        ({"name": " "}, "name: must not be empty"),
        ({"sheet_piles": []}, "sheet_piles: is not a known key; did you mean sheet_pile?"),
        ({"layer": [SAND | {"base_m": 0}]}, "layer[1].base_m: belongs elsewhere"),
        ({"layer": []}, "layer: at least one"),
        ({"layer": SAND}, "layer: must be written as [[layer]]"),
        ({"floor": [FLOOR]}, "floor: must be one table"),
        ({"layer": [{"k_m_s": 1e-5}]}, "layer[1].top_m: is missing"),
        ({"layer": [SAND, SAND]}, "layer[2].top_m:"),
        ({"layer": [SAND, SAND | {"top_m": 0}]}, "layer[2].top_m:"),
        ({"layer": [{"top_m": 10}]}, "layer[1].k_m_s:"),
        ({"layer": [SAND | {"k_m_s": 0}]}, "layer[1].k_m_s:"),
        ({"layer": [{"top_m": 10, "kx_m_s": 1e-5}]}, "layer[1].kz_m_s:"),
        ({"layer": [SAND | {"sample": "K-2"}]}, "layer[1].sample:"),
        ({"layer": [{"top_m": 10, "sample": 7}]}, "layer[1].sample: must be text"),
        ({"layer": [SAND | {"location": "BH1"}]}, "layer[1].location:"),
        ({"layer": [SAND | {"saturated_unit_weight_kn_m3": 2.0}]}, "layer[1].saturated_unit_weight_kn_m3:"),
        (
            {"layer": [SAND | {"saturated_unit_weight_kn_m3": 20, "unit_weight_sample": "D"}]},
            "layer[1].unit_weight_sample:",
        ),
        ({"upstream_level_m": 10}, "upstream_level_m:"),
        ({"upstream_level_m": 5e5}, "upstream_level_m:"),
        ({"downstream_level_m": 9}, "downstream_level_m:"),
        ({"upstream_ground_m": 11}, "upstream_ground_m:"),
        ({"downstream_ground_m": 0}, "downstream_ground_m:"),
        ({"exit_depth_m": 11}, "exit_depth_m:"),
        ({"sheet_pile": []}, "sheet_pile:"),
        ({"sheet_pile": [PILE | {"x_m": x} for x in range(-30, 30)]}, "sheet_pile: at most 50"),
        ({"sheet_pile": [PILE, {"x_m": 3, "tip_m": -1}]}, "sheet_pile[2].tip_m: -1.0 is below base_m"),
        ({"sheet_pile": [PILE | {"tip_m": 0}]}, "sheet_pile[1].tip_m: reaches"),
        ({"sheet_pile": [PILE | {"tip_m": 10}]}, "sheet_pile[1].tip_m:"),
        ({"downstream_ground_m": 4}, "sheet_pile[1].tip_m:"),
        ({"floor": FLOOR | {"underside_m": 4}}, "sheet_pile[1].tip_m:"),
        ({"sheet_pile": [PILE | {"x_m": 50}]}, "sheet_pile[1].x_m:"),
        ({"sheet_pile": [PILE, PILE | {"x_m": 1e-12}]}, "sheet_pile[2].x_m: overlaps sheet_pile[1]"),
        ({"floor": FLOOR | {"from_m": -50}}, "floor.from_m:"),
        ({"floor": FLOOR | {"to_m": 60}}, "floor.to_m:"),
        ({"floor": FLOOR | {"to_m": -6}}, "floor.to_m:"),
        ({"floor": FLOOR | {"underside_m": 11}}, "floor.underside_m:"),
        ({"floor": FLOOR | {"underside_m": 0}}, "floor.underside_m:"),
        ({"floor": FLOOR, "downstream_ground_m": 8}, "floor.underside_m:"),
        ({"point": [POINT, POINT]}, "point[2].name:"),
        ({"point": [POINT | {"x_m": 51}]}, "point[1].x_m:"),
        ({"point": [POINT | {"z_m": -1}]}, "point[1].z_m:"),
        ({"point": [POINT | {"z_m": 9.5}], "floor": FLOOR}, "point[1].z_m:"),
        ({"point": [POINT | {"x_m": 0, "z_m": 7}]}, "point[1].x_m: lies on a pile"),
        ({"point": [POINT | {"side": "left"}]}, "point[1].side:"),
        ({"point": [POINT | {"x_m": 0, "z_m": 9, "side": "downstream"}], "downstream_ground_m": 8}, "point[1].side:"),
    ],
)
def test_a_refusal_starts_with_the_key_at_fault(change, start):
    with pytest.raises(SectionError, match="^" + re.escape(start)):
        parse_section(SECTION | change)


def test_the_file_s_own_name_wins():
    assert parse_section(SECTION, name="stem").name == "stem"
    assert parse_section(SECTION | {"name": "own"}, name="stem").name == "own"


@pytest.fixture
def sampled():
    layers = [{"top_m": 10, "sample": "K-2", "location": "BH1"}, SAND | {"top_m": 4, "unit_weight_sample": "D-1"}]
    return parse_section(SECTION | {"layer": layers})


def test_samples_lists_what_is_needed(sampled):
    assert [(each.key, each.sample, each.location, each.quantity, each.required) for each in sampled.samples] == [
        ("layer[1].sample", "K-2", "BH1", "k_m_s", True),
        ("layer[1].sample", "K-2", "BH1", "saturated_unit_weight_kn_m3", False),
        ("layer[2].unit_weight_sample", "D-1", None, "saturated_unit_weight_kn_m3", True),
    ]


@pytest.mark.parametrize("weight", [19, None])
def test_measurements_take_the_samples_place(sampled, weight):
    section = with_measurements(sampled, dict(zip(sampled.samples, [3e-6, weight, 21], strict=True)))
    assert [(layer.k_m_s, layer.saturated_unit_weight_kn_m3) for layer in section.layer] == [(3e-6, weight), (1e-5, 21)]
    assert section.samples == ()


@pytest.mark.parametrize(
    ("values", "start"),
    [
        ([None, 19, 21], "layer[1].sample: sample 'K-2' has no measured k"),
        ([float("nan"), 19, 21], "layer[1].sample: sample 'K-2' has an impossible k"),
        ([3e-6, 19, None], "layer[2].unit_weight_sample: sample 'D-1' has no measured saturated unit weight"),
    ],
)
def test_a_missing_or_impossible_measurement_is_refused(sampled, values, start):
    with pytest.raises(SectionError, match="^" + re.escape(start)):
        with_measurements(sampled, dict(zip(sampled.samples, values, strict=True)))


def test_reading_a_section_does_not_load_the_solver():
    code = "import sys, soilcore._seepage.section; print(sorted({'scipy', 'skfem'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
