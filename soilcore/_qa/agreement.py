"""Rules on whether a result agrees with its replicates and with the lab's own answer."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from soilcore._qa.rule import Case, Limits, Rule
from soilcore._text import in_words, shown
from soilcore._values import SLACK

REPLICATES_DISAGREE = Rule(
    "replicates_disagree",
    "agreement",
    "warning",
    "the determinations of one test are too far apart; for water content, by both `water_content_pct` points and "
    "`water_content_share_pct` of their mean",
    {
        "plastic_limit_pct": 2.6,
        "liquid_limit_pct": 2,
        "specific_gravity": 0.06,
        "water_content_pct": 2,
        "water_content_share_pct": 10,
        "passing_pct": 2,
    },
)
REPORTED_DIFFERS = Rule(
    "reported_differs",
    "agreement",
    "warning",
    "the lab's own answer is off ours, or its class is another",
    {
        "density_g_cm3": 0.03,
        "water_content_pct": 2,
        "fraction_pct": 2,
        "limit_pct": 2,
        "specific_gravity": 0.03,
        "cu_factor": 1.5,
    },
)


def _too_far_apart(what: str, spread: str, allowed: float | pl.Expr, decimals: int = 1) -> Case:
    return Case(
        pl.col(spread) > allowed + SLACK,
        pl.format(
            f"The {what} differ by {{}} (limit {{}}). Check them, or repeat the test.",
            shown(spread, decimals),
            shown(allowed, decimals),
        ),
        worst=pl.col(spread),
    )


@REPLICATES_DISAGREE.looks_in("water_content")
def _tins_disagree(limits: Limits) -> Iterator[Case]:
    share = pl.col("water_content_pct") * limits["water_content_share_pct"] / 100
    yield _too_far_apart("water contents", "spread", share.clip(limits["water_content_pct"]))


@REPLICATES_DISAGREE.looks_in("plastic_limits")
def _threads_disagree(limits: Limits) -> Iterator[Case]:
    yield _too_far_apart("plastic limit threads", "spread", limits["plastic_limit_pct"])


@REPLICATES_DISAGREE.looks_in("liquid_limits")
def _one_point_trials_disagree(limits: Limits) -> Iterator[Case]:
    allowed = pl.when(~pl.col("fitted")).then(limits["liquid_limit_pct"])
    yield _too_far_apart("one-point liquid limits", "one_point_spread", allowed)


@REPLICATES_DISAGREE.looks_in("specific_gravity")
def _flasks_disagree(limits: Limits) -> Iterator[Case]:
    yield _too_far_apart("specific gravities", "spread", limits["specific_gravity"], 3)


@REPLICATES_DISAGREE.looks_in("sieve_points")
def _repeated_sieves_disagree(limits: Limits) -> Iterator[Case]:
    yield _too_far_apart("percentages given for one size", "spread", limits["passing_pct"])


def _differences(names: dict[str, float]) -> Iterator[Case]:
    """Give one finding for the test, naming every value that is off."""
    off = {name: (pl.col(name) - pl.col(f"reported_{name}")).abs() > limit + SLACK for name, limit in names.items()}
    clauses = [
        pl.when(off[name]).then(
            pl.format(
                f"{{}} is {{}} but the lab reports {{}} (limit {limit:g} apart)",
                in_words(pl.lit(name)),
                *(shown(value, 1 if limit >= 1 else 3) for value in (name, f"reported_{name}")),
            )
        )
        for name, limit in names.items()
    ]
    listed = pl.concat_str(clauses, separator="; ", ignore_nulls=True)
    yield Case(pl.any_horizontal(off.values()), pl.format("By the readings, {}. Check the lab's working.", listed))


@REPORTED_DIFFERS.looks_in("compaction")
def _peak_differs(limits: Limits) -> Iterator[Case]:
    return _differences(
        {"max_dry_density_g_cm3": limits["density_g_cm3"], "optimum_water_content_pct": limits["water_content_pct"]}
    )


@REPORTED_DIFFERS.looks_in("gradation")
def _fractions_differ(limits: Limits) -> Iterator[Case]:
    fractions = ("gravel", "sand", "fines", "clay", "iso_gravel", "iso_sand", "iso_fines")
    return _differences({f"{name}_pct": limits["fraction_pct"] for name in fractions})


@REPORTED_DIFFERS.looks_in("sieve_points")
def _passing_differs(limits: Limits) -> Iterator[Case]:
    apart = (pl.col("passing_pct") - pl.col("stated_pct")).abs()
    yield Case(
        apart > limits["fraction_pct"] + SLACK,
        pl.format(
            f"By the masses, {{}}% passes {{}} mm but the sheet has {{}}% (limit {limits['fraction_pct']:g} apart). "
            "Check the total, and give a split stack its split_sieve_mm and subsample_dry_mass_g.",
            shown("passing_pct"),
            shown("size_mm", 4),
            shown("stated_pct"),
        ),
        "passing",
        worst=apart,
    )


@REPORTED_DIFFERS.looks_in("gradation")
def _uniformity_differs(limits: Limits) -> Iterator[Case]:
    ratio = (pl.col("cu") / pl.col("reported_cu")).log().abs().exp()
    yield Case(
        (pl.col("method") == "reported") & (ratio > limits["cu_factor"] + SLACK),
        pl.format(
            f"D60 over D10 is {{}} but the lab reports a Cu of {{}} (limit {limits['cu_factor']:g} times apart). "
            "Check the three values.",
            shown("cu"),
            shown("reported_cu"),
        ),
        "cu",
    )


@REPORTED_DIFFERS.looks_in("compaction_points")
def _point_differs(limits: Limits) -> Iterator[Case]:
    apart = (pl.col("dry_density_g_cm3") - pl.col("reported_dry_density_g_cm3")).abs()
    for case in _differences({"dry_density_g_cm3": limits["density_g_cm3"]}):
        yield replace(case, detail="point", worst=apart)


@REPORTED_DIFFERS.looks_in("atterberg")
def _limits_differ(limits: Limits) -> Iterator[Case]:
    return _differences(dict.fromkeys(["liquid_limit_pct", "plastic_limit_pct"], limits["limit_pct"]))


@REPORTED_DIFFERS.looks_in("water_content")
def _water_differs(limits: Limits) -> Iterator[Case]:
    return _differences({"water_content_pct": limits["water_content_pct"]})


@REPORTED_DIFFERS.looks_in("specific_gravity")
def _gravity_differs(limits: Limits) -> Iterator[Case]:
    return _differences({"specific_gravity": limits["specific_gravity"]})


@REPORTED_DIFFERS.looks_in("density")
def _density_differs(limits: Limits) -> Iterator[Case]:
    return _differences(dict.fromkeys(["bulk_density_g_cm3", "dry_density_g_cm3"], limits["density_g_cm3"]))


@REPORTED_DIFFERS.looks_in("field_density")
def _field_density_differs(limits: Limits) -> Iterator[Case]:
    return _differences({"dry_density_g_cm3": limits["density_g_cm3"]})


@REPORTED_DIFFERS.looks_in("classification")
def _class_differs(_: Limits) -> Iterator[Case]:
    for system, ours in (("uscs", pl.col("uscs_symbol")), ("aashto", pl.col("aashto_group"))):
        theirs = pl.col(f"reported_{system}")
        written = theirs.str.to_uppercase().str.replace_all(r"\(.*?\)|\s", "")
        if system == "uscs":
            # The lab may give a borderline pair, or a dual symbol the other way round.
            agrees = written.str.split("/").list.contains(ours) | (
                written.str.extract_all("[A-Z]+").list.sort() == ours.str.split("-").list.sort()
            )
        else:
            agrees = ours.str.to_uppercase().str.replace_all("-", "").str.starts_with(written.str.replace_all("-", ""))
        yield Case(
            ~agrees,
            pl.format(
                f"The {system.upper()} class is {{}} but the lab reports {{}}. Check its grading and limits.",
                ours,
                theirs,
            ),
            system,
        )
