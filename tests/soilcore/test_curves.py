import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import Akima1DInterpolator

import soilcore as sc


def grading(points):
    frame = pl.DataFrame({"size_mm": map(float, points), "passing_pct": map(float, points.values())})
    return sc.summarise_gradings(frame).row(0, named=True)


def peak(points):
    frame = pl.DataFrame(points, ["water_content_pct", "dry_density_g_cm3"], orient="row")
    return sc.proctor_peaks(frame).row(0, named=True)


def test_sizes_are_interpolated_in_their_logarithm():
    curve = grading({10: 100, 1: 50, 0.01: 10})
    assert (curve["d30_mm"], curve["d10_mm"], curve["d50_mm"]) == pytest.approx((0.1, 0.01, 1))


def test_a_flat_stretch_gives_its_smallest_size():
    assert grading({10: 100, 2: 60, 1: 60, 0.1: 0})["d60_mm"] == pytest.approx(1)


def test_nothing_is_extrapolated():
    curve = grading({2: 55, 0.425: 40, 0.075: 25})
    assert [curve[name] for name in ("gravel_pct", "sand_pct", "clay_pct", "iso_fines_pct", "d10_mm", "d60_mm")] == [
        None
    ] * 6
    assert curve["fines_pct"] == 25


def test_d10_is_extended_only_with_up_to_twelve_percent_fines():
    extended = grading({2: 100, 0.15: 14, 0.075: 12})
    assert (extended["d10_mm"], extended["d10_extended"]) == (pytest.approx(0.0375), True)
    assert grading({2: 100, 0.15: 14, 0.075: 12.1})["d10_mm"] is None


def test_what_the_largest_sieve_retains_is_gravel():
    curve = grading({19: 80, 4.75: 60, 0.075: 5})
    assert (curve["cobbles_pct"], curve["gravel_pct"]) == (0, 40)


@given(st.lists(st.lists(st.floats(0, 100), min_size=2, max_size=8), min_size=1, max_size=5))
def test_d_values_are_in_order_even_on_a_curve_that_is_not(curves):
    rows = [
        (number, 0.01 * 3**step, passing) for number, curve in enumerate(curves) for step, passing in enumerate(curve)
    ]
    summary = sc.summarise_gradings(pl.DataFrame(rows, ["soil", "size_mm", "passing_pct"], orient="row"), "soil")
    assert summary["soil"].to_list() == list(range(len(curves)))
    for sizes in summary.select("d10_mm", "d20_mm", "d30_mm", "d50_mm", "d60_mm").rows():
        known = [size for size in sizes if size is not None]
        assert known == sorted(known)


@given(st.lists(st.integers(1400, 2100), min_size=3, max_size=8, unique=True), st.randoms())
def test_the_peak_is_that_of_scipys_modified_akima_curve(densities, random):
    density = np.array(densities) / 1000
    water = np.cumsum([random.uniform(0.5, 3) for _ in density]).round(2)
    top = density.argmax()
    found = peak(random.sample(list(zip(water, density, strict=True)), len(water)))
    if top in (0, len(water) - 1):
        assert (found["max_dry_density_g_cm3"], found["curve_shape"]) == (None, "no peak")
    else:
        curve = Akima1DInterpolator(water, density, method="makima")
        highest = curve(np.linspace(water[top - 1], water[top + 1], 20001)).max()
        assert found["max_dry_density_g_cm3"] == pytest.approx(highest, abs=1e-6)
        assert curve(found["optimum_water_content_pct"]) == pytest.approx(highest, abs=1e-6)


@pytest.mark.parametrize(
    ("densities", "shape"),
    [
        ((1.6, 1.7, 1.8, 1.7), "single peak"),
        ((1.7, 1.6, 1.8, 1.7), "dip then peak"),
        ((1.6, 1.75, 1.65, 1.8, 1.7), "double peak"),
        ((1.6, 1.7), "no peak"),
    ],
)
def test_curve_shape(densities, shape):
    assert peak(list(enumerate(densities, 8)))["curve_shape"] == shape


def test_points_of_equal_water_content_are_averaged():
    assert peak([(8, 1.6), (10, 1.7), (10, 1.9), (12, 1.6)])["max_dry_density_g_cm3"] == pytest.approx(1.8)
