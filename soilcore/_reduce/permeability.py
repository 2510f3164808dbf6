"""Reduction of the permeability tests: each gives determinations of k, and a test's k is their mean."""

import math

import polars as pl

from soilcore import _permeability as formulas
from soilcore._phases import circle_area_cm2
from soilcore._reduce.shared import KEYS, known, mean, neighbour, straight_lines
from soilcore._reduce.study import Frames, Study
from soilcore._scales import permeability_class
from soilcore._text import joined, say
from soilcore._values import positive

_AREA = pl.coalesce("area_cm2", circle_area_cm2("diameter_mm"))
_STANDPIPE = pl.coalesce("standpipe_area_cm2", circle_area_cm2("standpipe_diameter_mm"))
_FALL = ("head_start_cm", "head_end_cm", "elapsed_s")
_NO_FALL = pl.coalesce(
    say(pl.col("elapsed_s") == 0, "no time elapsed; check the times"),
    pl.lit("the head does not fall; check the two heads"),
)
# A logger's noise, as a share of the head; a greater rise means that the standpipe was refilled.
_NOISE = 0.02


def _determined(rows: pl.DataFrame, method: str | pl.Expr, k: pl.Expr, why_not: pl.Expr) -> pl.DataFrame:
    k = positive(k)
    return rows.select(
        *KEYS,
        method=pl.lit(method) if isinstance(method, str) else method,
        k=k,
        k20=formulas.k_at_20c(k, "temperature_c" if "temperature_c" in rows.columns else None),
        why_not=pl.when(k.is_null()).then(why_not),
    )


def _constant_head(rows: pl.DataFrame) -> pl.DataFrame:
    k = formulas.constant_head_k("volume_cm3", "length_cm", _AREA, "head_cm", "elapsed_s")
    return _determined(rows, "constant_head", k, pl.lit("no water was collected, or no time elapsed; check both"))


def _falling_head(rows: pl.DataFrame) -> pl.DataFrame:
    is_interval = known("head_start_cm") & known("head_end_cm")
    k = formulas.falling_head_k(_STANDPIPE, "length_cm", _AREA, *_FALL)
    intervals = _determined(rows.filter(is_interval), "falling_head", k, _NO_FALL)

    logged = rows.filter(~is_interval).sort("test", "elapsed_s", "head_cm")
    lines = straight_lines(logged.select("test", x="elapsed_s", y=pl.col("head_cm").log()), ["test"])
    series = (
        logged.with_columns(
            length_m=_STANDPIPE / _AREA * pl.col("length_cm") / 100,
            rises=neighbour("head_cm", 1) > pl.col("head_cm") * (1 + _NOISE),
        )
        .group_by(KEYS)
        .agg(pl.col("length_m").first(), pl.col("rises").any(), temperature_c=mean("temperature_c"))
        .join(lines, on="test")
    )
    k = pl.when(~pl.col("rises")).then(positive(-pl.col("slope")) * pl.col("length_m"))
    why_not = pl.coalesce(
        say(~known("slope"), "a logged series needs heads at two times or more; add readings"),
        pl.lit("the head does not fall throughout; check the log, and give each filling its own test_no"),
    )
    return pl.concat([intervals, _determined(series, "falling_head", k, why_not)])


def _pumping(rows: pl.DataFrame) -> pl.DataFrame:
    head, confined = pl.col("head_m"), known("aquifer_thickness_m")
    stage = [*KEYS, "flow_m3_s", "confined"]
    wells = rows.with_columns(
        confined=confined,
        x=pl.col("radius_m").log(),
        y=pl.when(confined).then(2 * pl.col("aquifer_thickness_m") * head).otherwise(head**2),
    )
    return _determined(
        straight_lines(wells, stage),
        pl.when("confined").then(pl.lit("pumping_confined")).otherwise(pl.lit("pumping_unconfined")),
        pl.col("flow_m3_s") / (math.pi * positive("slope")),
        pl.coalesce(
            say(~known("slope"), "a pumping test needs wells at two distances or more; add a well"),
            pl.lit("the head does not rise away from the well; check that head_m is no drawdown"),
        ),
    )


def _cased_borehole(rows: pl.DataFrame) -> pl.DataFrame:
    k = formulas.cased_borehole_k("standpipe_diameter_mm", "casing_diameter_mm", *_FALL)
    return _determined(rows, "cased_borehole", k, _NO_FALL)


def _lefranc(rows: pl.DataFrame) -> pl.DataFrame:
    cavity = ("cavity_length_m", "cavity_diameter_m")
    steady = known("flow_m3_s") & known("head_m")
    squat = pl.col(cavity[0]) <= 2 * pl.col(cavity[1])
    return _determined(
        rows,
        pl.when(steady).then(pl.lit("lefranc_constant_head")).otherwise(pl.lit("lefranc_variable_head")),
        pl.when(steady)
        .then(formulas.lefranc_constant_head_k("flow_m3_s", "head_m", *cavity))
        .otherwise(formulas.lefranc_variable_head_k("standpipe_diameter_mm", *_FALL, *cavity)),
        pl.coalesce(
            say(squat, "the formula needs a cavity over twice as long as it is wide; check its size"), _NO_FALL
        ),
    )


def _reported(rows: pl.DataFrame) -> pl.DataFrame:
    return _determined(rows, "reported", pl.col("k_m_s"), pl.lit(None, pl.String))


_METHODS = {
    "constant_head": _constant_head,
    "falling_head": _falling_head,
    "pumping": _pumping,
    "cased_borehole": _cased_borehole,
    "lefranc": _lefranc,
    "reported_permeability": _reported,
}


def permeability(study: Study) -> Frames:
    determinations = pl.concat(determine(study.readings[kind]) for kind, determine in _METHODS.items())
    stated = study.readings["reported_permeability"].select("test", stated_method="method")
    k, k20 = pl.col("k"), pl.col("k20")
    result = (
        determinations.group_by(KEYS)
        .agg(
            pl.col("method", "why_not").min(),
            k_m_s=mean(k),
            k20_m_s=pl.when(k20.count() == k.count()).then(mean(k20)),
            determinations=k.count(),
            least=k.min(),
            most=k.max(),
        )
        .join(stated, on="test", how="left")
        .with_columns(
            permeability_class=permeability_class(pl.coalesce("k20_m_s", "k_m_s")),
            problem=pl.coalesce(say(known("k_m_s"), "a determination was left out, as {}", "why_not"), "why_not"),
            note=joined("stated_method", say(known("k_m_s") & ~known("k20_m_s"), "no temperature, so no k at 20 °C")),
        )
    )
    return {"permeability": result}
