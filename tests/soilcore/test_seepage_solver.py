import math
import tomllib
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from scipy.special import ellipk

from soilcore._seepage.section import SectionError, parse_section
from soilcore._seepage.solver import solve_section

WORKED = Path(__file__).parents[1] / "cases" / "worked"


def layers(*rows):
    return [{"top_m": top, "k_m_s": k, "saturated_unit_weight_kn_m3": 19.62} for top, k in rows]


STRATA = layers(*((10 - n / 19, 1e-5) for n in range(150)))


def piles(*rows):
    return [{"x_m": x, "tip_m": tip} for x, tip in rows]


def floor(from_m, to_m, underside_m=10):
    return {"from_m": from_m, "to_m": to_m, "underside_m": underside_m}


def points(*rows):
    return [dict(zip(("name", "x_m", "z_m", "side"), (str(n), *row), strict=False)) for n, row in enumerate(rows)]


def solve(**change):
    """Solve 10 m of sand under 4 m of head."""
    section = {"from_m": -80, "to_m": 80, "base_m": 0, "upstream_level_m": 14, "downstream_level_m": 10}
    return solve_section(parse_section(section | {"layer": layers((10, 1e-5))} | change))


def near(expected, rel):
    return pytest.approx(expected, rel=rel, abs=0)


def noted(result, words):
    return any(words in note for note in result.notes)


def exact_shape_factor(m):
    return ellipk(1 - m) / (2 * ellipk(m))


@pytest.mark.parametrize("share", [0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98])
def test_a_pile_meets_the_exact_solution(share):
    m = math.sin(math.pi * share / 2) ** 2
    result = solve(sheet_pile=piles((0, 10 - 10 * share)))
    assert result.flow_m3_s_m == near(4e-5 * exact_shape_factor(m), 2e-4)
    assert result.exit_gradient == near(math.pi * 4 / (40 * ellipk(m) * math.sqrt(m)), 2e-3)
    assert abs(result.shape_factor / exact_shape_factor(m) - 1) < result.flow_error_pct / 100 < 2e-3
    assert result.flow_balance_pct < 1e-6
    assert (result.exit_unbounded, result.exit_depth_m, result.uplift_kn_m, result.notes) == (False, 0, None, ())


@pytest.mark.parametrize("width", [2.5, 10, 20, 40])
def test_a_floor_meets_the_exact_solution(width):
    result = solve(floor=floor(-width / 2, width / 2))
    assert result.shape_factor == near(exact_shape_factor(math.tanh(math.pi * width / 40) ** 2), 2e-4)
    assert result.uplift_kn_m == near(2 * 9.81 * width, 1e-4)
    assert (result.exit_unbounded, result.exit_depth_m) == (True, 1)
    assert noted(result, "unbounded")


def test_a_floor_on_deep_soil_meets_khosla():
    result = solve(floor=floor(-1, 1), base_m=-190, from_m=-900, to_m=900, exit_depth_m=0.5)
    x, pressure = result.uplift.to_numpy().T
    assert pressure == pytest.approx(39.24 * np.arccos(x) / math.pi, abs=0.15)
    assert result.uplift_x_m == pytest.approx(-0.25, abs=1e-3)
    assert result.exit_gradient == near(4 * np.arccos(1 - 0.5j).real / math.pi / 0.5, 2e-3)


def test_a_floor_with_an_end_pile_on_deep_soil_meets_khosla():
    result = solve(
        floor=floor(-4, 0),
        sheet_pile=piles((0, 9)),
        point=points((0, 10, "upstream"), (0, 9), (0, 10, "downstream")),
        base_m=-290,
        from_m=-1500,
        to_m=1500,
    )
    # λ = (1 + √17)/2; the heads are arccos((λ − 2)/λ)/π and arccos((λ − 1)/λ)/π, the gradient h/(πd√λ).
    assert result.points["total_head_m"].to_list() == pytest.approx([11.7186, 11.1653, 10], abs=3e-3)
    assert result.exit_gradient == near(0.79553, 3e-3)


def test_the_worked_sections():
    pile, weir = (
        solve_section(parse_section(tomllib.loads((WORKED / f"{name}.seepage.toml").read_text())))
        for name in ("sheet-pile", "weir")
    )
    assert (pile.flow_m3_s_m, pile.exit_gradient, pile.piping_safety_factor) == near((1.125e-6, 0.24961, 4.0062), 1e-3)
    assert pile.points["total_head_m"].item() == near(23.25, 1e-5)
    assert (weir.flow_m3_s_m, weir.uplift_kn_m) == near((3.4695e-5, 981), 1e-3)
    assert weir.points["pore_pressure_kpa"].item() == near(49.05, 1e-4)


def test_anisotropic_layers_agree_with_their_transformed_section():
    real = solve(
        layer=[{"top_m": 10, "kx_m_s": 9e-5, "kz_m_s": 1e-5}, {"top_m": 3, "kx_m_s": 9e-6, "kz_m_s": 1e-6}],
        floor=floor(-15, 15, 9),
        sheet_pile=piles((9, 5)),
        from_m=-240,
        to_m=240,
    )
    transformed = solve(layer=layers((10, 3e-5), (3, 3e-6)), floor=floor(-5, 5, 9), sheet_pile=piles((3, 5)))
    assert real.flow_m3_s_m == near(transformed.flow_m3_s_m, 1e-4)
    assert real.exit_gradient == near(transformed.exit_gradient, 1e-3)
    assert real.uplift_kn_m == near(3 * transformed.uplift_kn_m, 1e-4)


def test_a_tight_layer_acts_as_the_base():
    result = solve(layer=layers((10, 1e-5), (0, 1e-12)), base_m=-7, sheet_pile=piles((0, 5)))
    assert result.flow_m3_s_m == near(2e-5, 2e-4)
    assert result.shape_factor is None


def test_layers_under_a_long_floor_carry_flow_in_parallel():
    short, long = (
        solve(layer=layers((10, 1e-5), (4, 5e-5)), floor=floor(-half, half), from_m=-300, to_m=300)
        for half in (50, 100)
    )
    assert 4 / long.flow_m3_s_m - 4 / short.flow_m3_s_m == near(100 / (6 * 1e-5 + 4 * 5e-5), 1e-3)


def test_clay_between_gravels_takes_the_whole_head_and_is_checked_for_heave():
    result = solve(layer=layers((10, 1e-2), (9, 1e-12), (7, 1e-2)), sheet_pile=piles((0, 4)))
    assert result.flow_m3_s_m == near(1e-12 * (2 / 2) * 80, 1e-4)
    assert result.heave_safety_factor == near(3 / 2, 1e-4)
    assert noted(result, "Heave of the top 3 m")
    assert noted(result, "to_m is impervious")


def test_a_mirrored_section_has_the_same_flow_and_the_opposite_heads():
    one, other = (
        solve(
            floor=floor(-10, 10, 7),
            sheet_pile=piles((-10 * sign, 2), (3 * sign, 5)),
            point=points((4 * sign, 3.3)),
            **{ground: 8},
        )
        for sign, ground in ((1, "downstream_ground_m"), (-1, "upstream_ground_m"))
    )
    assert one.flow_m3_s_m == near(other.flow_m3_s_m, 1e-4)
    assert one.points["total_head_m"].item() + other.points["total_head_m"].item() == near(24, 1e-4)
    before, after = one.uplift.filter(x_m=3)["pressure_kpa"]
    assert before > after + 1


def test_a_narrow_excavation_takes_the_exit_layer_s_weight_and_rises_uniformly():
    soil = [*layers((10, 1e-5)), {"top_m": 8, "k_m_s": 1e-5, "saturated_unit_weight_kn_m3": 17.658}]
    result = solve(layer=soil, sheet_pile=piles((0, 2)), downstream_ground_m=7, downstream_level_m=7, to_m=1)
    assert result.exit_gradient == near(result.flow_m3_s_m / 1e-5, 1e-3)
    assert result.critical_gradient == near(0.8, 1e-9)


def test_open_ground_between_piles_ponds_at_its_own_level():
    result = solve(sheet_pile=piles((-5, 5), (5, 5)))
    assert noted(result, "stands at 12.00 m")
    assert result.flow_error_pct < 0.2
    assert 0.25 < result.shape_factor < 0.5


def test_what_the_numbers_cannot_show_is_noted():
    result = solve(
        layer=[{"top_m": 10, "k_m_s": 1e-5}],
        floor=floor(-10, 10),
        sheet_pile=piles((-10, 0.1), (10, 5)),
        downstream_ground_m=6,
        downstream_level_m=6,
    )
    assert (result.critical_gradient, result.piping_safety_factor) == (None, None)
    assert noted(result, "no saturated unit weight")
    assert noted(result, "Pore pressure is negative")


@pytest.mark.parametrize(
    ("change", "start"),
    [
        ({"layer": [{"top_m": 10, "sample": "K-2"}]}, r"layer\[1\].sample: .* no measured k"),
        ({"layer": layers((10, 1e-5), (5, 1e-9))}, r"sheet_pile\[1\].tip_m: rests exactly"),
        ({"layer": layers((10, 1e-14), (7, 10))}, "layer: "),
        ({"sheet_pile": piles(*((3 * x - 75, 1 + x / 7) for x in range(50))), "layer": STRATA}, "sheet_pile: so many"),
    ],
)
def test_what_cannot_be_resolved_is_refused(change, start):
    with pytest.raises(SectionError, match="^" + start):
        solve(**{"sheet_pile": piles((0, 5))} | change)


def test_the_flow_net_is_whole_and_repeatable():
    result, again = (solve(sheet_pile=piles((0, 5))) for _ in range(2))
    assert result.lines.equals(again.lines)
    assert result.flow_m3_s_m == again.flow_m3_s_m
    assert result.lines.height < 1000
    assert set(result.lines["kind"]) == {"equipotential", "flow", "ground", "pile", "water", "base"}
    ends = result.lines.group_by("kind", "line", "level", maintain_order=True).agg(
        first=pl.col("z_m").first(), last=pl.col("z_m").last(), left=pl.col("x_m").min(), right=pl.col("x_m").max()
    )
    flow, equipotential = ends.filter(kind="flow"), ends.filter(kind="equipotential")
    assert flow["level"].to_list() == near([4e-6, 8e-6, 12e-6, 16e-6], 1e-3)
    assert [*flow["first"], *flow["last"]] == near([10] * 8, 1e-9)
    assert equipotential["level"].to_list() == near([10 + 0.4 * drop for drop in range(1, 10)], 1e-9)
    assert equipotential.filter(pl.col("level") < 11.9)["left"].min() == 0
    assert equipotential.filter(pl.col("level") > 12.1)["right"].max() == 0
