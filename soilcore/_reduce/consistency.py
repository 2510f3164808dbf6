"""Reductions of the Atterberg limits, the shrinkage limit and sensitivity."""

import math

import polars as pl

from soilcore import _consistency as consistency
from soilcore._reduce.pairing import pair_tests, with_nearest_answer
from soilcore._reduce.shared import KEYS, ROW_WATER, known, mean, spread, straight_lines, with_reported
from soilcore._reduce.study import Frames, Study
from soilcore._scales import bs_plasticity, plasticity_class, sensitivity_class
from soilcore._text import joined, say
from soilcore._uscs import fines_symbol
from soilcore._values import SLACK, flag, positive

_LIMITS = ("liquid_limit_pct", "plastic_limit_pct", "plasticity_index_pct")
_LIQUID, _PLASTIC, _INDEX = map(pl.col, _LIMITS)


def _liquid_limits(trials: pl.DataFrame) -> pl.DataFrame:
    points = trials.select("test", x=pl.coalesce(pl.col("blows").log10(), "penetration_mm"), y="water").drop_nulls()
    cup, slope = pl.col("cup"), pl.col("slope")
    along = pl.col("mean_y") - slope * pl.col("mean_x")
    lines = straight_lines(points, ["test"]).select("test", "slope", intercept=along)
    misfit = pl.col("y") - pl.col("intercept") - slope * pl.col("x")
    misfits = points.join(lines, on="test").group_by("test").agg(misfit=misfit.abs().max())
    reading = pl.when(known("water")).then(pl.coalesce("blows", "penetration_mm"))
    fitted = known("slope") & (~cup | (pl.col("trials") >= 3))
    on_line = pl.col("intercept") + slope * pl.when(cup).then(math.log10(25)).otherwise(20)
    return (
        trials.with_columns(reading=reading, one_point=consistency.one_point_liquid_limit("water", "blows"))
        .group_by(KEYS)
        .agg(
            cup=known("blows").any(),
            oven_dried=flag("oven_dried").any(),
            marked=flag("non_plastic").any(),
            trials=pl.col("reading").count(),
            least=pl.col("reading").min(),
            most=pl.col("reading").max(),
            one_point=mean("one_point"),
            one_point_spread=spread("one_point"),
        )
        .join(lines, on="test", how="left")
        .join(misfits, on="test", how="left")
        .with_columns(
            fitted=fitted,
            liquid_limit_pct=positive(pl.when(fitted).then(on_line).otherwise("one_point")),
            flow_index=pl.when(cup & fitted).then(-slope),
            method=pl.coalesce(
                say(pl.col("trials") == 0, "marked"), say(~cup, "cone"), say(fitted, "cup"), pl.lit("one-point cup")
            ),
        )
        .with_columns(
            problem=pl.when(_LIQUID.is_null() & ~pl.col("marked")).then(
                pl.coalesce(
                    say("fitted", "the line through the trials gives no liquid limit above 0; check the trials"),
                    say(cup, "a liquid limit needs three trials, or one at 20 to 30 blows; run more trials"),
                    pl.lit("a cone liquid limit needs trials at two penetrations or more; run more trials"),
                )
            )
        )
    )


def _reported_limits(study: Study) -> pl.DataFrame:
    """Apply the rules for zeros, and let any two of the limits give the third."""
    liquid, plastic = positive(_LIQUID), positive(_PLASTIC)
    index = pl.when(~flag("non_plastic")).then(positive(_INDEX))
    zero_index = liquid.is_not_null() & (_INDEX == 0) & plastic.is_null()
    return study.reported("limits").select(
        *KEYS,
        *(pl.col(name).alias(f"written_{name}") for name in _LIMITS),
        liquid_limit_pct=pl.coalesce(liquid, plastic + index),
        plastic_limit_pct=pl.coalesce(plastic, positive(liquid - index)),
        plasticity_index_pct=pl.when((_PLASTIC != 0).fill_null(True)).then(positive(_INDEX)),
        oven_dried_liquid_limit_pct=positive("oven_dried_liquid_limit_pct"),
        marked=flag("non_plastic") | zero_index.fill_null(False),
        line="line",
    )


def _trial_points(trials: pl.DataFrame, threads: pl.DataFrame) -> pl.DataFrame:
    method = pl.when(known("blows")).then(pl.lit("cup")).otherwise(pl.lit("cone"))
    points = [trials.with_columns(method=method), threads.with_columns(method=pl.lit("thread"))]
    return pl.concat(points, how="diagonal").filter(known("water")).with_columns(water_content_pct="water")


def atterberg(study: Study) -> Frames:
    trials, threads = (
        study.readings[kind].with_columns(water=positive(ROW_WATER)) for kind in ("liquid_limit", "plastic_limit")
    )
    liquid = _liquid_limits(trials)
    plastic = threads.group_by(KEYS).agg(
        plastic_limit_pct=mean("water"), spread=spread("water"), marked=flag("non_plastic").any()
    )
    natural, dried = liquid.filter(~pl.col("oven_dried")), liquid.filter("oven_dried")
    pairs = pair_tests(study, {"liquid": natural["test"], "plastic": plastic["test"], "dried": dried["test"]})
    ours = (
        pairs.join(natural.select(_LIQUID, "flow_index", "method", "marked", liquid="test"), on="liquid", how="left")
        .join(plastic.select(_PLASTIC, plastic="test", threads_marked="marked"), on="plastic", how="left")
        .join(dried.select(dried="test", oven_dried_liquid_limit_pct=_LIQUID), on="dried", how="left")
        .join(liquid.select(liquid="test", note="problem"), on="liquid", how="left")
        .with_columns(marked=flag("marked") | flag("threads_marked"), method=pl.col("method").fill_null("threads"))
    )
    theirs = _reported_limits(study)
    half = (pl.col("liquid").is_null() | pl.col("plastic").is_null()) & ~pl.col("marked")
    ours = with_nearest_answer(study, ours, half, theirs["test"])
    # Half an answer that completes our half is no result of its own.
    absorbed = pl.col("test").is_in(ours["nearest_answer"].drop_nulls().implode()) & (_LIQUID - _PLASTIC).is_null()
    extras = ["oven_dried_liquid_limit_pct", "marked"]
    # The lab's answer stands in only for a limit that has no readings at all.
    from_lab = {"liquid_limit_pct": "liquid", "plastic_limit_pct": "plastic"}
    borrowed = {name: pl.col(role).is_null() & known(f"reported_{name}") for name, role in from_lab.items()}
    lab_index = pl.when(~pl.col("marked")).then("reported_plasticity_index_pct")
    non_plastic = pl.col("marked") | (_LIQUID - _PLASTIC <= SLACK)
    result = (
        with_reported(study, ours, theirs.select(*KEYS, *_LIMITS, *extras), [*_LIMITS, *extras])
        .filter(~absorbed)
        .with_columns(
            *(pl.when(borrowed[name]).then(f"reported_{name}").otherwise(name).alias(name) for name in from_lab),
            pl.coalesce(extras[0], f"reported_{extras[0]}"),
            marked=pl.col("marked") | (pl.col("plastic").is_null() & flag("reported_marked")),
            note=joined(
                "note",
                say(
                    half
                    & known("answer_test")
                    & (known("reported_plasticity_index_pct") | pl.any_horizontal(borrowed.values())),
                    "one limit is as the lab reported it",
                ),
            ),
        )
        .with_columns(
            pl.coalesce(_LIQUID, pl.when(pl.col("liquid").is_null()).then(_PLASTIC + lab_index)),
            pl.coalesce(_PLASTIC, pl.when(pl.col("plastic").is_null()).then(positive(_LIQUID - lab_index))),
        )
        .with_columns(
            non_plastic=pl.coalesce(non_plastic, pl.when(known("plasticity_index_pct")).then(False)),
            plasticity_index_pct=pl.when(non_plastic).then(0.0).otherwise(pl.coalesce(_LIQUID - _PLASTIC, _INDEX)),
        )
        .with_columns(
            fines_symbol=fines_symbol(
                _LIQUID, _PLASTIC, non_plastic="non_plastic", oven_dried_liquid_limit_pct="oven_dried_liquid_limit_pct"
            ),
            bs_plasticity=pl.when(~pl.col("non_plastic")).then(bs_plasticity(_LIQUID, _PLASTIC)),
            plasticity_class=plasticity_class(_INDEX, study.options.plasticity_scale),
            estimated_shrinkage_limit_pct=consistency.estimated_shrinkage_limit(_LIQUID, _INDEX),
            note=joined(
                "note",
                say(_INDEX.is_null() & _LIQUID.is_null(), "no liquid limit"),
                say(_INDEX.is_null() & _PLASTIC.is_null(), "no plastic limit"),
            ),
        )
    )
    return {
        "liquid_limits": liquid,
        "plastic_limits": plastic,
        "reported_limits": theirs,
        "atterberg": result,
        "atterberg_points": _trial_points(trials, threads),
    }


def shrinkage(study: Study) -> Frames:
    weighed = pl.all_horizontal(map(known, ("wet_mass_g", "dry_mass_g", "wet_volume_cm3", "dry_volume_cm3")))
    pats = study.readings["shrinkage_limit"].with_columns(
        weighed=weighed,
        limit=consistency.shrinkage_limit("wet_mass_g", "dry_mass_g", "wet_volume_cm3", "dry_volume_cm3"),
        ratio=consistency.shrinkage_ratio("dry_mass_g", "dry_volume_cm3"),
    )
    ours = pl.col("weighed").any()
    result = pats.group_by(KEYS).agg(
        shrinkage_limit_pct=pl.when(ours).then(mean("limit")).otherwise(mean("shrinkage_limit_pct")),
        shrinkage_ratio=pl.when(ours).then(mean("ratio")).otherwise(mean("shrinkage_ratio")),
        reported_shrinkage_limit_pct=mean("shrinkage_limit_pct"),
        reported_shrinkage_ratio=mean("shrinkage_ratio"),
        method=pl.when(ours).then(pl.lit("pat")).otherwise(pl.lit("reported")),
        problem=say(
            (pl.col("weighed") & ~known("limit")).any(), "a pat lost more volume than water; check its volumes"
        ),
    )
    return {"shrinkage": result}


def sensitivity(study: Study) -> Frames:
    ratio = consistency.sensitivity("intact_qu_kpa", "remolded_qu_kpa")
    result = study.readings["unconfined_strength"].with_columns(
        sensitivity=ratio,
        sensitivity_class=sensitivity_class(ratio),
        problem=say(ratio.is_null(), "the remoulded strength is 0; measure it with a vane or a fall cone"),
    )
    return {"sensitivity": result}
