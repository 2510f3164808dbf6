"""Rules on the Atterberg limits."""

from collections.abc import Iterator

import polars as pl

from soilcore._consistency import u_line
from soilcore._qa.rule import Case, Limits, Rule
from soilcore._text import shown
from soilcore._values import SLACK, positive, steps

ABOVE_U_LINE = Rule(
    "above_u_line", "consistency", "warning", "the plasticity index is above the U-line", {"tolerance_pct": 0}
)
LIMITS_INCONSISTENT = Rule(
    "limits_inconsistent",
    "consistency",
    "warning",
    "a reported plastic limit exceeds the liquid limit, a limit is 0, the reported index is not their difference, "
    "or NP stands beside plastic limits",
    {"tolerance_pct": 1},
)
FLOW_CURVE = Rule(
    "flow_curve",
    "consistency",
    "warning",
    "trials lie outside the method's range or on one side of the limit, slope the wrong way, or fit a line poorly "
    "(a trial off it by `misfit_pct` of the limit)",
    {"min_blows": 15, "max_blows": 35, "min_penetration_mm": 15, "max_penetration_mm": 25, "misfit_pct": 4},
)


@ABOVE_U_LINE.looks_in("atterberg")
def _above_u_line(limits: Limits) -> Iterator[Case]:
    liquid = steps("liquid_limit_pct")
    index = liquid - steps("plastic_limit_pct")
    yield Case(
        ~pl.col("non_plastic") & (index > u_line(liquid) + limits["tolerance_pct"] + SLACK),
        pl.format(
            "PI {} at LL {} is above the U-line (PI {}), where no natural soil lies. Repeat both limits.",
            shown(index),
            shown(liquid),
            shown(u_line(liquid)),
        ),
    )


@LIMITS_INCONSISTENT.looks_in("reported_limits")
def _reported_limits(limits: Limits) -> Iterator[Case]:
    liquid, plastic, index = (
        pl.col(f"written_{name}_pct") for name in ("liquid_limit", "plastic_limit", "plasticity_index")
    )
    difference = positive(liquid) - positive(plastic)
    yield Case(
        difference < 0,
        pl.format(
            "PL {} is above LL {}, so the soil is taken as non-plastic. Check whether they are swapped.",
            shown(plastic),
            shown(liquid),
        ),
        "order",
    )
    yield Case(
        ((liquid == 0) | (plastic == 0)) & ~pl.col("marked"),
        pl.lit("A limit is given as 0, which is taken as not tested. Write NP if the soil is non-plastic."),
        "zero",
    )
    yield Case(
        (difference >= 0) & ((index - difference).abs() > limits["tolerance_pct"] + SLACK),
        pl.format(
            f"PI is given as {{}} but LL {{}} less PL {{}} is {{}} (limit {limits['tolerance_pct']:g} point off). "
            "Check the three values.",
            *map(shown, (index, liquid, plastic, difference)),
        ),
        "index",
    )
    yield Case(
        pl.col("marked") & ((difference > 0) | (index > 0)),
        pl.lit("The soil is marked NP, which is what is used, but its other limits are of a plastic soil. Check them."),
        "marked",
    )
    yield Case(
        plastic.is_null() & (index >= positive(liquid)),
        pl.format("PI {} is not below LL {}, so there is no PL. Check both values.", shown(index), shown(liquid)),
        "index",
    )


@LIMITS_INCONSISTENT.looks_in("plastic_limits")
def _threads_and_mark(_: Limits) -> Iterator[Case]:
    yield Case(
        pl.col("marked") & pl.col("plastic_limit_pct").is_not_null(),
        pl.format(
            "One thread is marked NP, which is what is used, and another gives {}. Repeat the test.",
            shown("plastic_limit_pct"),
        ),
    )


@LIMITS_INCONSISTENT.looks_in("liquid_limits")
def _trials_and_mark(_: Limits) -> Iterator[Case]:
    yield Case(
        pl.col("marked") & (pl.col("trials") > 0),
        pl.lit("One trial is marked NP, which is what is used, and others give readings. Repeat the test."),
    )


@FLOW_CURVE.looks_in("liquid_limits")
def _flow_curve(limits: Limits) -> Iterator[Case]:
    cup, fitted, least, most = map(pl.col, ("cup", "fitted", "least", "most"))

    def by_method(of_cup: float | str, of_cone: float | str) -> pl.Expr:
        return pl.when(cup).then(pl.lit(of_cup)).otherwise(pl.lit(of_cone))

    lowest = by_method(limits["min_blows"], limits["min_penetration_mm"])
    highest = by_method(limits["max_blows"], limits["max_penetration_mm"])
    target, unit = by_method(25, 20), by_method("blows", "mm")
    allowed = limits["misfit_pct"] / 100 * pl.col("liquid_limit_pct")
    faults = [
        (
            fitted & pl.when(cup).then(pl.col("slope") > 0).otherwise(pl.col("slope") < 0),
            by_method(
                "Water content rises with the blows, where it must fall.",
                "Water content falls with the penetration, where it must rise.",
            ),
        ),
        (
            (least < lowest) | (most > highest),
            pl.format(
                "Trials run from {} to {} {}, outside {} to {}.",
                shown(least),
                shown(most),
                unit,
                shown(lowest),
                shown(highest),
            ),
        ),
        (
            fitted & ((least > target) | (most < target)),
            pl.format("All trials lie on one side of {} {}.", target, unit),
        ),
        (
            fitted & (pl.col("misfit") > allowed),
            pl.format("A trial is {} points off the line (limit {}).", shown("misfit"), shown(allowed)),
        ),
    ]
    sentences = [pl.when(fault).then(sentence) for fault, sentence in faults]
    yield Case(
        pl.any_horizontal(fault for fault, _ in faults),
        pl.concat_str(*sentences, pl.lit("Check the trials, or repeat the test."), separator=" ", ignore_nulls=True),
    )
