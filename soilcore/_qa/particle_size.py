"""Rules on sieve stacks and grading curves."""

from collections.abc import Iterator
from itertools import combinations

import polars as pl

from soilcore._qa.rule import Case, Limits, Rule
from soilcore._text import say, shown
from soilcore._values import SLACK

SIEVE_MASS_BALANCE = Rule(
    "sieve_mass_balance",
    "particle size",
    "error",
    "the retained masses exceed the total, or a stack marked as not `washed` loses mass",
    {"tolerance_pct": 1},
)
GRADING_NOT_MONOTONIC = Rule(
    "grading_not_monotonic", "particle size", "error", "passing rises toward a smaller size", {"tolerance_pct": 1}
)
HYDROMETER_JOIN = Rule(
    "hydrometer_join",
    "particle size",
    "warning",
    "the finest sieve and the nearest sedimentation point are close in size and far apart in passing",
    {"size_ratio": 1.25, "tolerance_pct": 10},
)


@SIEVE_MASS_BALANCE.looks_in("sieve_stacks")
def _mass_balance(limits: Limits) -> Iterator[Case]:
    gain, tolerance = pl.col("gain_pct"), limits["tolerance_pct"]
    lost = ~pl.col("washed") & pl.col("has_pan") & (gain < -tolerance - SLACK)
    yield Case(
        (pl.col("problem").is_null() | pl.col("usable")) & ((gain > tolerance + SLACK) | lost),
        pl.format(
            f"The sieves hold {{}} g of a {{}} g specimen, {{}}% {{}} (limit {tolerance:g}%). "
            "Check the masses and the total.",
            shown("retained_g"),
            shown("balance_g"),
            shown(gain.abs()),
            pl.when(gain > 0).then(pl.lit("too much")).otherwise(pl.lit("too little")),
        ),
    )


@GRADING_NOT_MONOTONIC.looks_in("gradation_points")
def _rising_curve(limits: Limits) -> Iterator[Case]:
    rise = pl.col("below_passing") - pl.col("passing_pct")
    yield Case(
        rise > limits["tolerance_pct"] + SLACK,
        pl.format(
            f"{{}}% passes {{}} mm but only {{}}% passes {{}} mm (limit {limits['tolerance_pct']:g} point). "
            "Check those two readings.",
            shown("below_passing"),
            shown("below_size", 4),
            shown("passing_pct"),
            shown("size_mm", 4),
        ),
        worst=rise,
    )


@GRADING_NOT_MONOTONIC.looks_in("gradation")
def _rising_fractions(limits: Limits) -> Iterator[Case]:
    tolerance = limits["tolerance_pct"]
    passing = {
        **{0.002: pl.col("clay_pct"), 0.075: pl.col("fines_pct"), 0.425: pl.col("passing_425um_pct")},
        **{2: pl.col("passing_2mm_pct"), 4.75: pl.col("fines_pct") + pl.col("sand_pct")},
    }
    rises = [
        say(
            passing[fine] > passing[coarse] + tolerance + SLACK,
            f"{{}}% passes {fine} mm but only {{}}% passes {coarse} mm (limit {tolerance:g} point). Check both values.",
            *map(shown, (passing[fine], passing[coarse])),
        )
        for fine, coarse in combinations(passing, 2)
    ]
    yield Case((pl.col("method") == "reported") & pl.coalesce(rises).is_not_null(), pl.coalesce(rises))


@HYDROMETER_JOIN.looks_in("grading_joins")
def _step_at_join(limits: Limits) -> Iterator[Case]:
    step = (pl.col("sieve_pct") - pl.col("passing_pct")).abs()
    yield Case(
        (pl.col("size_ratio") <= limits["size_ratio"]) & (step > limits["tolerance_pct"] + SLACK),
        pl.format(
            f"The sieves give {{}}% at {{}} mm and sedimentation {{}}% at {{}} mm (limit {limits['tolerance_pct']:g} "
            "points apart). Check the dispersion, the dry mass and the blank.",
            shown("sieve_pct"),
            shown("sieve_mm", 4),
            shown("passing_pct"),
            shown("size_mm", 4),
        ),
    )
