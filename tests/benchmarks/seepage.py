"""Speed of the seepage solver, and its error against the exact solutions for a pile and a flat floor."""

import math
import time
from typing import Any

from scipy.special import ellipk

from soilcore._seepage.section import parse_section
from soilcore._seepage.solver import Seepage, solve_section

DEPTH_M = 10
SOIL = {
    "from_m": -100,
    "to_m": 100,
    "base_m": 0,
    "upstream_level_m": DEPTH_M + 1,
    "downstream_level_m": DEPTH_M,
    "layer": [{"top_m": DEPTH_M, "k_m_s": 1e-5}],
}


def measure() -> dict[str, float]:
    seconds, flow_errors, gradient_errors = [], [], []

    def solve(m: float, **structure: Any) -> Seepage:
        started = time.perf_counter()
        result = solve_section(parse_section(SOIL | structure))
        seconds.append(time.perf_counter() - started)
        flow_errors.append(abs(result.shape_factor * 2 * ellipk(m) / ellipk(1 - m) - 1))
        return result

    for tenths in range(1, 10):
        m = math.sin(math.pi * tenths / 20) ** 2
        result = solve(m, sheet_pile=[{"x_m": 0, "tip_m": DEPTH_M * (1 - tenths / 10)}])
        gradient_errors.append(abs(result.exit_gradient * 4 * DEPTH_M * ellipk(m) * math.sqrt(m) / math.pi - 1))
    for depths in (0.25, 0.5, 1, 2, 3, 4):
        half = depths * DEPTH_M / 2
        solve(math.tanh(math.pi * depths / 4) ** 2, floor={"from_m": -half, "to_m": half, "underside_m": DEPTH_M})
    return {
        "worst_seconds_per_section": max(seconds),
        "worst_flow_error_pct": 100 * float(max(flow_errors)),
        "worst_exit_gradient_error_pct": 100 * float(max(gradient_errors)),
    }
