"""Rules on permeability tests and seepage sections."""

from collections.abc import Iterator

import polars as pl

from soilcore._qa.rule import Case, Limits, Rule
from soilcore._text import scientific, shown
from soilcore._values import SLACK

PERMEABILITY_UNSTEADY = Rule(
    "permeability_unsteady",
    "permeability",
    "warning",
    "a determination is far from the test's mean, or k is too low for a constant head",
    {"tolerance_pct": 25, "min_constant_head_k_m_s": 1e-5},
)
PIPING_RISK = Rule(
    "piping_risk", "seepage", "error", "a section's safety against piping is too low", {"min_safety_factor": 3}
)
EXIT_GRADIENT_UNBOUNDED = Rule(
    "exit_gradient_unbounded", "seepage", "warning", "a floor has no cutoff at its toe, so the gradient is an average"
)


@PERMEABILITY_UNSTEADY.looks_in("permeability")
def _unsteady(limits: Limits) -> Iterator[Case]:
    k, least = pl.col("k_m_s"), limits["min_constant_head_k_m_s"]
    off = 100 * pl.max_horizontal(pl.col("most") / k - 1, 1 - pl.col("least") / k)
    yield Case(
        off > limits["tolerance_pct"] + SLACK,
        pl.format(
            f"A determination is {{}}% from the mean k of {{}} m/s (limit {limits['tolerance_pct']:g}%). "
            "Check the saturation and for leaks.",
            shown(off, 0),
            scientific(k),
        ),
        "scatter",
    )
    yield Case(
        pl.col("method").str.ends_with("constant_head") & (k < least),
        pl.format(
            f"k of {{}} m/s is too low for a constant head (limit {least:g}). Use a falling head.", scientific(k)
        ),
        "method",
    )


@PIPING_RISK.looks_in("seepage_sections")
def _piping(limits: Limits) -> Iterator[Case]:
    least = limits["min_safety_factor"]
    yield Case(
        pl.col("piping_safety_factor") < least,
        pl.format(
            f"Safety against piping is {{}} (limit {least:g}), at an exit gradient of {{}}. "
            "Deepen the cutoff, lengthen the floor or load the exit with a filter.",
            shown("piping_safety_factor", 2),
            shown("exit_gradient", 2),
        ),
    )


@PIPING_RISK.looks_in("seepage_sections")
def _heave(limits: Limits) -> Iterator[Case]:
    least = limits["min_safety_factor"]
    yield Case(
        pl.col("heave_safety_factor") < least,
        pl.format(
            f"Safety against heave of a tight layer is {{}} (limit {least:g}). Relieve the pressure under it.",
            shown("heave_safety_factor", 2),
        ),
        "heave",
    )


@EXIT_GRADIENT_UNBOUNDED.looks_in("seepage_sections")
def _bare_toe(_: Limits) -> Iterator[Case]:
    yield Case(
        pl.col("exit_unbounded"),
        pl.format(
            "The gradient at the toe is unbounded; {} is its mean over the top {} m. Add a cutoff at the toe.",
            shown("exit_gradient", 2),
            shown("exit_depth_m", 2),
        ),
    )
