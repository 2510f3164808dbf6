"""Descriptive scales. A boundary belongs to the class above it, unless it is marked `_over`."""

from typing import Literal

import polars as pl

from soilcore._consistency import a_line
from soilcore._values import SLACK, Value, finite, non_negative, number, positive, steps

PlasticityScale = Literal["burmister", "four_class"]
DensityScale = Literal["15-50-70-85", "15-35-65-85"]


def _over(boundary: float) -> float:
    return boundary + 2 * SLACK


def _scale(value: pl.Expr, lowest: str, classes: dict[float, str]) -> pl.Expr:
    named = pl.when(value.is_finite()).then(pl.lit(lowest))
    for boundary, name in classes.items():
        named = pl.when(value >= boundary - SLACK).then(pl.lit(name)).otherwise(named)  # type: ignore[assignment]
    return named


def density_state(relative_density_pct: Value, scale: DensityScale = "15-50-70-85") -> pl.Expr:
    """Describe a relative density, from very loose to very dense."""
    names = ("loose", "medium dense", "dense", "very dense")
    classes = dict(zip(map(float, scale.split("-")), names, strict=True))
    return _scale(finite(number(relative_density_pct)), "very loose", classes)


def saturation_class(saturation_pct: Value) -> pl.Expr:
    """Describe a degree of saturation, from dry to saturated."""
    classes = {_over(0): "humid", 25: "damp", 50: "moist", 75: "wet", 100: "saturated"}
    return _scale(non_negative(saturation_pct), "dry", classes)


def plasticity_class(plasticity_index_pct: Value, scale: PlasticityScale = "burmister") -> pl.Expr:
    """Describe a plasticity index, on Burmister's six classes or on four."""
    classes = {
        "burmister": {_over(0): "slight", 5: "low", 10: "medium", 20: "high", _over(40): "very high"},
        "four_class": {5: "low", 15: "medium", _over(40): "high"},
    }
    return _scale(non_negative(plasticity_index_pct), "non-plastic", classes[scale])


def liquidity_state(liquidity_index: Value) -> pl.Expr:
    """Name the state of a soil from its liquidity index."""
    return _scale(finite(number(liquidity_index)), "semi-solid or solid", {0: "plastic", _over(1): "liquid"})


def consistency_state(consistency_index: Value) -> pl.Expr:
    """Name the state of a soil from its consistency index."""
    return _scale(finite(number(consistency_index)), "liquid", {_over(0): "plastic", _over(1): "semi-solid or solid"})


def activity_class(activity: Value) -> pl.Expr:
    """Describe a clay as inactive, normal or active (Skempton 1953)."""
    return _scale(non_negative(activity), "inactive", {0.75: "normal", _over(1.25): "active"})


def sensitivity_class(sensitivity: Value) -> pl.Expr:
    """Describe a sensitivity, from insensitive to highly sensitive."""
    return _scale(positive(sensitivity), "insensitive", {2: "normal", 4: "sensitive", _over(8): "highly sensitive"})


def backfill_rating(suitability_number: Value) -> pl.Expr:
    """Describe a suitability number, from excellent to unsuitable (Brown 1977)."""
    classes = {_over(10): "good", _over(20): "fair", _over(30): "poor", _over(50): "unsuitable"}
    return _scale(positive(suitability_number), "excellent", classes)


def permeability_class(k_m_s: Value) -> pl.Expr:
    """Describe a coefficient of permeability, from practically impervious to high."""
    classes = {-9.0: "very low", -7: "low", -5: "medium", -3: "high"}
    return _scale(positive(k_m_s).log10(), "practically impervious", classes)


def bs_plasticity(liquid_limit_pct: Value, plastic_limit_pct: Value) -> pl.Expr:
    """Give the BS 5930 symbol, such as CI, from the limits rounded to whole numbers. Null for a non-plastic soil."""
    liquid = steps(positive(liquid_limit_pct))
    index = positive(liquid - steps(positive(plastic_limit_pct)))
    return _scale(index - a_line(liquid), "M", {0: "C"}) + _scale(liquid, "L", {35: "I", 50: "H", 70: "V", 90: "E"})
