"""Each formula against a literal value, and its behaviour outside its range."""

import inspect
import math

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import soilcore as sc


def value(expression):
    return pl.select(expression).item()


@pytest.mark.parametrize(
    ("expression", "expected", "tolerance"),
    [
        (sc.water_content(145, 120, 20), 25, 1e-12),
        (sc.dry_density(2.0, 25), 1.6, 1e-12),
        (sc.unit_weight(2.0), 19.62, 1e-12),
        (sc.void_ratio(1.5, 2.7), 0.8, 1e-12),
        (sc.porosity(0.8), 44.444, 1e-3),
        (sc.saturation(20, 0.8, 2.7), 67.5, 1e-12),
        (sc.saturated_water_content(0.81, 2.7), 30, 1e-12),
        (sc.saturated_unit_weight(0.7, 2.7), 19.62, 1e-12),
        (sc.submerged_unit_weight(0.7, 2.7), 9.81, 1e-12),
        (sc.critical_gradient(0.7, 2.7), 1, 1e-12),
        (sc.specific_gravity(50, 660, 691.5, 26), 2.6989, 5e-4),
        (sc.relative_density(97.2, 93, 108), 31.111, 1e-3),
        (sc.relative_density_from_void_ratios(0.6, 0.5, 0.9), 75, 1e-9),
        (sc.relative_density_from_porosities(37.5, 100 / 3, 900 / 19), 75, 1e-9),
        (sc.hydrometer_diameter(36, 1, 22, 2.7, 1), 0.04195, 2e-4),
        (sc.hydrometer_diameter(1.02, 2, 20, 2.65, is_151h=True), 0.03197, 1e-4),
        (sc.hydrometer_percent_finer(29, 4, 50, 2.65), 50, 1e-9),
        (sc.hydrometer_percent_finer(1.0185, 1.002, 53, 2.65, is_151h=True), 50, 1e-9),
        (sc.uniformity_coefficient(0.1, 0.9), 9, 1e-12),
        (sc.curvature_coefficient(0.1, 0.3, 0.9), 1, 1e-12),
        (sc.suitability_number(0.36, 0.52, 1.42), 6.1, 0.05),
        (sc.one_point_liquid_limit(40, 22), 39.386, 1e-3),
        (sc.plasticity_index(22, 24), 0, 0),
        (sc.a_line(120), 73, 1e-12),
        (sc.u_line(48), 36, 1e-12),
        (sc.liquidity_index(25, 20, 20), 0.25, 1e-12),
        (sc.consistency_index(25, 40, 20), 0.75, 1e-12),
        (sc.activity(30, 20), 1.5, 1e-12),
        (sc.activity(30, 20, 80, 5), 1.5, 1e-12),
        (sc.shrinkage_limit(44, 30.1, 24.6, 15.9), 17.276, 1e-3),
        (sc.shrinkage_ratio(30.1, 15.9), 1.893, 1e-3),
        (sc.estimated_shrinkage_limit(43.553, 22.33), 15.27, 0.01),
        (sc.sensitivity(96, 16), 6, 0),
        (sc.compaction_energy(25, 3, 2.5, 305, 944), 594, 0.5),
        (sc.compaction_energy(25, 5, 4.54, 457, 944), 2700, 6),
        (sc.saturation_line(20, 2.5), 5 / 3, 1e-12),
        (sc.saturation_line(20, 2.5, 50), 1.25, 1e-12),
        (sc.oversize_corrected_density(1.7131, 20, 2.6), 1.8385, 1e-4),
        (sc.oversize_corrected_water_content(15, 20, 2), 12.4, 1e-12),
        (sc.sand_cone_volume(7590, 4780, 545, 1.57), 1442.7, 0.05),
        (sc.relative_compaction(1.9, 2), 95, 1e-12),
        (sc.omar_max_dry_density(2.6, 20, 20), 1.894, 5e-4),
        (sc.omar_optimum_water_content(2.6, 20, 20), 13.35, 0.01),
        (sc.gurtug_sridharan_optimum_water_content(20, 1000), 16.2, 1e-9),
        (sc.gurtug_sridharan_max_dry_density(20, 1000), 1.7188, 1e-4),
        (sc.constant_head_k(350, 30, 177, 50, 300), 3.9548e-5, 1e-9),
        (sc.falling_head_k(0.4, 20, 10, 50, 30, 180), 2.2703e-5, 1e-9),
        (sc.k_at_20c(1, 15), 1.135, 2e-3),
        (sc.k_at_20c(1, 30), 0.797, 2e-3),
        (sc.unconfined_pumping_k(0.012, 45, 12.3, 15, 11.5), 2.204e-4, 1e-7),
        (sc.confined_pumping_k(0.02, 20, 24.1, 60, 25, 8), 4.8569e-4, 1e-8),
        (sc.cased_borehole_k(12.7, 100, 120, 95, 7200), 1.4946e-8, 1e-12),
        (sc.lefranc_constant_head_k(3e-4, 2, 1, 0.1), 7.1518e-5, 1e-9),
        (sc.lefranc_variable_head_k(50, 300, 180, 900, 1, 0.1), 5.3135e-7, 1e-11),
    ],
    ids=lambda argument: "" if isinstance(argument, pl.Expr) else None,
)
def test_formula(expression, expected, tolerance):
    assert value(expression) == pytest.approx(expected, abs=tolerance, rel=0)


@pytest.mark.parametrize(
    ("temperature", "viscosity", "density"),
    [(5, 1.5182, 999.97), (15, 1.1376, 999.10), (20, 1.0016, 998.21), (25, 0.8900, 997.05), (35, 0.7191, 994.03)],
)
def test_water_meets_iapws(temperature, viscosity, density):
    assert value(sc.water_viscosity(temperature)) == pytest.approx(viscosity, rel=1e-3)
    assert 1000 * value(sc.water_density(temperature)) == pytest.approx(density, abs=0.01)


def test_outside_its_range_a_formula_gives_null():
    outside = [
        sc.water_content(120, 145, 20),
        sc.water_content(30, 20, 20),
        sc.void_ratio(2.8, 2.7),
        sc.one_point_liquid_limit(40, 19),
        sc.liquidity_index(25, 20, 0),
        sc.water_viscosity(80),
        sc.falling_head_k(0.4, 20, 10, 30, 50, 180),
        sc.unconfined_pumping_k(0.012, 15, 12.3, 45, 11.5),
        sc.lefranc_constant_head_k(3e-4, 2, 0.2, 0.1),
    ]
    assert [value(expression) for expression in outside] == [None] * len(outside)


def _formulas():
    for name in sc.__all__:
        function = vars(sc).get(name)
        if inspect.isfunction(function) and (signature := inspect.signature(function)).return_annotation is pl.Expr:
            names = [name for name, parameter in signature.parameters.items() if parameter.annotation == sc.Value]
            if names:
                yield pytest.param(function, names, id=name)


@pytest.mark.parametrize(("function", "names"), list(_formulas()))
def test_no_formula_gives_nan_or_infinity_and_each_takes_names_expressions_and_numbers(function, names):
    odd = pl.Series([0, -1, 1, 2.5, 30, 100, math.nan, math.inf, None], dtype=pl.Float64)
    frame = pl.DataFrame({name: odd.sample(400, with_replacement=True, seed=seed) for seed, name in enumerate(names)})
    by_name = frame.select(function(**{name: name for name in names})).to_series()
    assert not by_name.dtype.is_float() or by_name.is_finite().fill_null(True).all()
    assert frame.select(function(**{name: pl.col(name) for name in names})).to_series().equals(by_name)
    row = max(by_name.is_not_null().arg_true().head(1), default=0)
    from_numbers = frame.with_columns(result=function(**frame.row(row, named=True)))["result"][0]
    assert from_numbers == (pytest.approx(by_name[row]) if isinstance(from_numbers, float) else by_name[row])


@given(st.floats(0.2, 3), st.floats(2.3, 3), st.floats(0, 100))
def test_the_phase_identities_close(voids, gravity, saturation):
    water = saturation * voids / gravity
    bulk = (gravity + saturation / 100 * voids) / (1 + voids)
    dry = sc.dry_density(bulk, water)
    found = sc.void_ratio(dry, gravity)
    assert value(found) == pytest.approx(voids)
    assert value(sc.saturation(water, found, gravity)) == pytest.approx(saturation)
    assert value(sc.saturation_line(sc.saturated_water_content(found, gravity), gravity)) == pytest.approx(value(dry))
    assert value(sc.saturated_unit_weight(found, gravity)) == pytest.approx(
        value(sc.unit_weight(dry) + 9.81 * sc.porosity(found) / 100)
    )


@pytest.mark.parametrize(
    ("scale", "classes"),
    [
        (sc.density_state, {14.9: "very loose", 15: "loose", 50: "medium dense", 70: "dense", 85: "very dense"}),
        (lambda x: sc.density_state(x, "15-35-65-85"), {34: "loose", 35: "medium dense", 65: "dense"}),
        (sc.saturation_class, {0: "dry", 1: "humid", 25: "damp", 50: "moist", 99: "wet", 100: "saturated"}),
        (sc.plasticity_class, {0: "non-plastic", 1: "slight", 5: "low", 10: "medium", 40: "high", 41: "very high"}),
        (lambda x: sc.plasticity_class(x, "four_class"), {4: "non-plastic", 5: "low", 40: "medium", 41: "high"}),
        (sc.liquidity_state, {-0.1: "semi-solid or solid", 0: "plastic", 1: "plastic", 1.1: "liquid"}),
        (sc.consistency_state, {0: "liquid", 1: "plastic", 1.1: "semi-solid or solid"}),
        (sc.activity_class, {0.7: "inactive", 0.75: "normal", 1.25: "normal", 1.3: "active"}),
        (sc.sensitivity_class, {1.9: "insensitive", 2: "normal", 8: "sensitive", 8.1: "highly sensitive"}),
        (sc.backfill_rating, {10: "excellent", 20: "good", 30: "fair", 50: "poor", 51: "unsuitable"}),
        (sc.permeability_class, {9e-10: "practically impervious", 1e-9: "very low", 1e-5: "medium", 1e-3: "high"}),
        (lambda x: sc.bs_plasticity(x, 25), {25: None, 34: "ML", 40: "CI", 50: "CH", 70: "CV", 90: "CE"}),
        (lambda x: sc.likely_clay_mineral(x, 38), {30: None, 50: "kaolinite", 80: None, 110: "illite"}),
    ],
)
def test_scale(scale, classes):
    assert {number: value(scale(number)) for number in classes} == classes
