from dataclasses import asdict

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from soilcore._phase_solver import PhaseError, solve_phases


def diagram(gs, e, saturation, solids):
    """The textbook identities, written independently of the solver."""
    w = saturation * e / gs
    dry, saturated = gs / (1 + e), (gs + e) / (1 + e)
    return {
        "specific_gravity": gs,
        "water_content_pct": 100 * w,
        "void_ratio": e,
        "porosity_pct": 100 * e / (1 + e),
        "saturation_pct": 100 * saturation,
        "air_voids_pct": 100 * e * (1 - saturation) / (1 + e),
        "saturated_water_content_pct": 100 * e / gs,
        "bulk_density_g_cm3": dry * (1 + w),
        "dry_density_g_cm3": dry,
        "saturated_density_g_cm3": saturated,
        "unit_weight_kn_m3": 9.81 * dry * (1 + w),
        "dry_unit_weight_kn_m3": 9.81 * dry,
        "saturated_unit_weight_kn_m3": 9.81 * saturated,
        "submerged_unit_weight_kn_m3": 9.81 * (saturated - 1),
        "mass_g": solids * gs * (1 + w),
        "dry_mass_g": solids * gs,
        "water_mass_g": solids * gs * w,
        "volume_cm3": solids * (1 + e),
        "solids_volume_cm3": solids,
        "voids_volume_cm3": solids * e,
        "water_volume_cm3": solids * e * saturation,
        "air_volume_cm3": solids * e * (1 - saturation),
    }


NAMES = list(diagram(2.7, 0.7, 0.5, 1))
SOILS = st.builds(
    diagram,
    st.floats(1.4, 4),
    st.floats(0.15, 10),
    st.sampled_from([0, 1]) | st.floats(0.02, 0.98),
    st.floats(1, 1e9),
)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(SOILS, st.sets(st.sampled_from(NAMES), max_size=7))
def test_identities_close_once_the_advice_is_followed(soil, names):
    for _ in range(5):
        try:
            solved = asdict(solve_phases(**{name: soil[name] for name in names}))
            break
        except PhaseError as error:
            assert not error.conflicting
            names = names | {error.would_help[-1]}
    else:
        pytest.fail(f"still too few: {names}")
    for name, value in solved.items():
        if value is None:
            assert name.endswith(("mass_g", "volume_cm3"))
        else:
            size = soil["volume_cm3"] if name.endswith(("mass_g", "volume_cm3")) else 1
            assert value == pytest.approx(soil[name], rel=1e-6, abs=1e-6 * size), name


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.builds(diagram, st.floats(2.4, 2.9), st.floats(0.3, 2), st.floats(0, 1), st.just(1)))
def test_values_rounded_as_a_report_prints_them_are_accepted(soil):
    decimals = {"specific_gravity": 2, "void_ratio": 2, "dry_density_g_cm3": 2, "unit_weight_kn_m3": 1}
    decimals |= {"water_content_pct": 0, "saturation_pct": 0, "porosity_pct": 0}
    solved = solve_phases(**{name: round(soil[name], places) for name, places in decimals.items()})
    assert solved.void_ratio == pytest.approx(soil["void_ratio"], abs=0.015)


def test_a_weighed_specimen():
    solved = solve_phases(mass_g=2290, volume_cm3=1150, dry_mass_g=2035, specific_gravity=2.68, void_ratio=None)
    assert solved.water_content_pct == pytest.approx(12.531, abs=5e-4)
    assert solved.void_ratio == pytest.approx(0.5145, abs=5e-5)
    assert solved.saturation_pct == pytest.approx(65.27, abs=5e-3)
    assert solved.air_volume_cm3 == pytest.approx(135.67, abs=5e-3)


def test_ratios_alone_give_no_size():
    solved = solve_phases(specific_gravity=2.7, water_content_pct=40, saturation_pct=100)
    assert solved.void_ratio == pytest.approx(1.08, abs=1e-9)
    assert (solved.air_voids_pct, solved.mass_g) == (0, None)


@pytest.mark.parametrize(
    ("knowns", "helps", "does_not"),
    [
        ({"specific_gravity": 2.7, "void_ratio": 0.7, "porosity_pct": 41}, "water_content_pct", "dry_density_g_cm3"),
        ({"specific_gravity": 2.7, "water_content_pct": 0, "saturation_pct": 0}, "void_ratio", "water_mass_g"),
        ({"mass_g": 200, "dry_mass_g": 170, "specific_gravity": 2.7}, "volume_cm3", "water_content_pct"),
        ({"saturation_pct": 100, "unit_weight_kn_m3": 19.6, "saturated_density_g_cm3": 2}, "void_ratio", "mass_g"),
    ],
)
def test_knowns_that_repeat_each_other_are_too_few(knowns, helps, does_not):
    with pytest.raises(PhaseError, match="too few knowns; add any one of") as raised:
        solve_phases(**knowns)
    assert helps in raised.value.would_help
    assert does_not not in raised.value.would_help


def test_no_knowns_at_all():
    with pytest.raises(PhaseError, match="add 3 more, such as specific_gravity, water_content_pct, void_ratio"):
        solve_phases()


@pytest.mark.parametrize(
    ("knowns", "others", "words"),
    [
        ({"void_ratio": 0.7, "porosity_pct": 45}, {"specific_gravity": 2.7, "water_content_pct": 10}, "contradict"),
        ({"water_content_pct": 13, "mass_g": 100, "dry_mass_g": 90}, {}, "contradict"),
        ({"specific_gravity": 2.7, "water_content_pct": 30, "void_ratio": 0.7}, {"mass_g": 5}, "no soil has"),
        ({"mass_g": 90, "dry_mass_g": 100}, {"volume_cm3": 50}, "no soil has"),
        ({"specific_gravity": 2.65, "saturation_pct": 50, "dry_density_g_cm3": 2.65}, {}, "no soil has"),
        ({"dry_density_g_cm3": 1650}, {"specific_gravity": 2.7}, "no soil has"),
        ({"void_ratio": 1e300}, {"specific_gravity": 2.7}, "no soil has"),
        ({"saturation_pct": 120}, {}, "no soil has"),
        ({"void_ratio": float("nan")}, {}, "finite"),
        ({"volume_cm3": 0}, {}, "above 0"),
    ],
)
def test_only_the_knowns_at_fault_are_named(knowns, others, words):
    with pytest.raises(PhaseError, match=words) as raised:
        solve_phases(**others, **knowns)
    assert raised.value.conflicting == tuple(knowns)


def test_saturation_just_over_full_is_rounding():
    solved = solve_phases(specific_gravity=2.7, water_content_pct=26.1, void_ratio=0.7)
    assert solved.saturation_pct == pytest.approx(100, abs=1e-9)


def test_the_tolerance_can_be_widened():
    knowns = {"specific_gravity": 2.7, "water_content_pct": 10, "void_ratio": 0.7, "porosity_pct": 43}
    assert solve_phases(tolerance_pct=2, **knowns).void_ratio == pytest.approx(0.7, abs=0.01)


@pytest.mark.parametrize("knowns", [{"porosity": 0.4}, {"void_ratio": "0.7"}, {"void_ratio": True}])
def test_wrong_names_and_types(knowns):
    with pytest.raises(TypeError, match=next(iter(knowns))):
        solve_phases(**knowns)
