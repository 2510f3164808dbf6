"""Charts of a project's soils and of one sample's tests."""

from functools import partial
from typing import Any

import altair as alt

from pipelines.dashboards.charts.theme import (
    BLUE,
    FAINT,
    GREEN,
    INK,
    MUTED,
    POWER_OF_TEN,
    RED,
    SERIES,
    WHOLE_NUMBERS,
    Charts,
    by_test,
    chart,
    fades,
    fixed,
    picked,
    styled,
    tips,
)

_SOILS = {
    "Gravel": (SERIES[3], "diamond"),
    "Sand": (SERIES[1], "square"),
    "Silt": (GREEN, "triangle-up"),
    "Clay": (BLUE, "circle"),
    "Organic": (SERIES[5], "cross"),
    "No class": (FAINT, "triangle-down"),
}
_FRACTIONS = (
    ("Clay", 0.0005, 0.002),
    ("Silt", 0.002, 0.075),
    ("Sand", 0.075, 4.75),
    ("Gravel", 4.75, 75),
    ("", 75, 200),
)
_K_CLASSES = (1e-9, 1e-7, 1e-5, 1e-3)


def _samples(x: Any, y: Any, **style: Any) -> Any:
    """Draw a point for each row, ringed where the sample has an open error."""
    base = chart().encode(x=x, y=y, opacity=fades())
    rings = base.transform_filter("datum.error").mark_point(filled=False, size=190, stroke=RED, strokeWidth=1.5)
    return base.mark_point(cursor="pointer").encode(tooltip=tips(), **style), rings


def _plasticity() -> Any:
    x = alt.X("ll:Q", title="Liquid limit (%)", scale=alt.Scale(domain=[0, alt.ExprRef("llMax")], nice=False))
    y = alt.Y("pi:Q", title="Plasticity index (%)", scale=alt.Scale(domain=[0, alt.ExprRef("piMax")], nice=False))
    corners: dict[str, list[tuple[float, float]]] = {
        "A": [(4, 4), (25.48, 4), (5020, 3650)],
        "U": [(16, 0), (16, 7.2), (5008, 4500)],
        "silty clay": [(7, 7), (29.59, 7)],
        "high": [(50, 0), (50, 37.8)],
    }
    lines = fixed(*({"line": line, "ll": ll, "pi": pi} for line, path in corners.items() for ll, pi in path))
    zones = {"CL": (45, 29), "CH": (58, 40), "ML": (45, 3), "MH": (75, 15), "CL-ML": (8, 9.5)}
    names = fixed(*({"name": name, "ll": ll, "pi": pi} for name, (ll, pi) in zones.items()))
    line_names = fixed({"name": "A-line", "slope": 0.73, "origin": 20}, {"name": "U-line", "slope": 0.9, "origin": 8})
    points, rings = _samples(x, y, **styled("soil", _SOILS))
    dashes = {"condition": {"test": "datum.line === 'U'", "value": [5, 4]}, "value": [1, 0]}
    return (
        alt.layer(
            lines.mark_line(color=MUTED, strokeWidth=1, clip=True).encode(x=x, y=y, detail="line:N", strokeDash=dashes),
            names.transform_filter("llMax <= 160").mark_text().encode(x=x, y=y, text="name:N"),
            line_names.transform_calculate(pi="min(0.93 * piMax, datum.slope * (0.97 * llMax - datum.origin))")
            .transform_calculate(ll="datum.pi / datum.slope + datum.origin")
            .mark_text(align="right", dx=-8, dy=-2)
            .encode(x=x, y=y, text="name:N"),
            rings,
            points.add_params(alt.selection_interval(name="brush")),
        )
        .add_params(picked(), alt.param(name="llMax", value=100), alt.param(name="piMax", value=60))
        .properties(height=300)
    )


def _grading_frame() -> tuple[Any, Any, list[Any]]:
    scale = alt.Scale(type="log", domain=[0.0005, 200], nice=False)
    axis = alt.Axis(values=[0.001, 0.01, 0.1, 1, 10, 100], format="~g")
    x = alt.X("size:Q", title="Particle size (mm)", scale=scale, axis=axis)
    y = alt.Y("passing:Q", title="Passing (%)", scale=alt.Scale(domain=[0, 100]))
    bands = fixed(
        *(
            {"name": name, "size": low, "end": high, "middle": (low * high) ** 0.5, "shaded": at % 2}
            for at, (name, low, high) in enumerate(_FRACTIONS)
        )
    )
    shading = bands.transform_filter("datum.shaded").mark_rect(color=INK, opacity=0.045).encode(x=x, x2="end:Q")
    names = bands.transform_calculate(size="datum.middle").mark_text(dy=-8).encode(x=x, y=alt.value(0), text="name:N")
    return x, y, [shading, names]


def _gradings() -> Any:
    x, y, frame = _grading_frame()
    base = chart().encode(x=x, y=y, detail="curve:N", tooltip=tips())
    sound = base.transform_filter("!datum.error").mark_line(strokeWidth=1.3, clip=True, cursor="pointer")
    doubtful = base.transform_filter("datum.error").mark_line(color=RED, strokeDash=[5, 3], clip=True, cursor="pointer")
    return alt.layer(
        *frame,
        sound.encode(color=styled("soil", _SOILS)["color"], opacity=alt.value(0.6)),
        doubtful,
    ).properties(height=288)


def _grading() -> Any:
    x, y, frame = _grading_frame()
    color, shape, tests = by_test()
    base = chart().encode(x=x, y=y, color=color)
    points = base.mark_point(size=30, clip=True).encode(shape=shape, tooltip=tips())
    return (
        alt.layer(*frame, base.mark_line(strokeWidth=1.5, clip=True), points).add_params(tests).properties(height=210)
    )


def _flow_curve(title: str, mark: float, scale: alt.Scale, fit: Any) -> Any:
    x = alt.X("reading:Q", title=title, scale=scale, axis=alt.Axis(format="d"))
    y = alt.Y("water:Q", title="Water content (%)", scale=alt.Scale(zero=False, padding=12))
    color, shape, tests = by_test()
    base = chart().encode(x=x, y=y, color=color)
    at_limit = fixed({"reading": mark}).encode(x=x)
    return (
        alt.layer(
            at_limit.mark_rule(color=MUTED, strokeDash=[5, 4]),
            at_limit.mark_text(text="Liquid limit", dy=-8).encode(y=alt.value(0)),
            chart("fitted")
            .transform_regression("reading", "water", groupby=["test"], method=fit)
            .mark_line(strokeWidth=1.5)
            .encode(x=x, y=y, color=color),
            base.mark_point().encode(shape=shape, tooltip=tips()),
        )
        .add_params(tests)
        .properties(height=210)
    )


def _depth() -> Any:
    return alt.Y(
        "depth:Q", title="Depth (m)", scale=alt.Scale(reverse=True, domain=alt.ExprRef("[0, deepest]"), nice=True)
    )


def _against_depth(title: str) -> Any:
    x = alt.X("value:Q", title=title, scale=alt.Scale(zero=False, padding=8), axis=alt.Axis(orient="top", tickCount=4))
    style = {"color": alt.Color("color:N", scale=None), "shape": alt.Shape("shape:N", scale=None)}
    points, rings = _samples(x, _depth(), **style)
    return (rings + points).add_params(picked(), alt.param(name="deepest", value=10)).properties(height=280)


def _stresses() -> Any:
    names = {"Total": (INK, "square"), "Pore water": (BLUE, "circle"), "Effective": (SERIES[1], "triangle-up")}
    styles = styled("stress", names)
    x = alt.X("value:Q", title="Vertical stress (kPa)", axis=alt.Axis(orient="top"))
    base = chart().encode(x=x, y=_depth(), color=styles["color"])
    lines = base.mark_line(strokeWidth=1.5).encode(order="depth:Q")
    points = base.mark_point(size=30, cursor="pointer").encode(shape=styles["shape"], tooltip=tips())
    return (lines + points).add_params(alt.param(name="deepest", value=10)).properties(height=240)


def _classes() -> Any:
    base = chart().encode(
        x=alt.X("samples:Q", title="Samples", axis=alt.Axis(tickMinStep=1, labelExpr=WHOLE_NUMBERS)),
        y=alt.Y("symbol:N", title=None, sort=None),
    )
    bars = base.mark_bar(cursor="pointer").encode(
        color=styled("soil", _SOILS)["color"].legend(None),
        opacity={"condition": {"test": "!symbol || symbol === datum.symbol", "value": 0.85}, "value": 0.2},
        tooltip=tips(),
    )
    counts = base.mark_text(align="left", dx=4).encode(text=alt.Text("samples:Q", format=",d"))
    return (bars + counts).add_params(alt.param(name="symbol", value=None)).properties(height=alt.Step(20))


def _permeability() -> Any:
    axis = alt.Axis(values=[10.0**power for power in range(-15, 2, 2)], labelExpr=POWER_OF_TEN)
    x = alt.X("k:Q", title="Permeability k (m/s)", scale=alt.Scale(type="log", nice=True), axis=axis)
    style = styled("soil", _SOILS)
    points, rings = _samples(
        x, alt.Y("symbol:N", title=None), **{name: one.legend(None) for name, one in style.items()}
    )
    bounds = fixed(*({"k": k} for k in _K_CLASSES)).mark_rule(color=FAINT, strokeDash=[2, 3]).encode(x=x)
    return (bounds + rings + points).add_params(picked()).properties(height=alt.Step(22))


CHARTS: Charts = {
    "plasticity": _plasticity,
    "gradings": _gradings,
    "grading": _grading,
    "cup": partial(_flow_curve, "Blows (number, log scale)", 25, alt.Scale(type="log", nice=False, padding=24), "log"),
    "cone": partial(_flow_curve, "Penetration (mm)", 20, alt.Scale(zero=False, padding=24), "linear"),
    "water_content_pct": partial(_against_depth, "Water content (%)"),
    "plasticity_index_pct": partial(_against_depth, "Plasticity index (%)"),
    "fines_pct": partial(_against_depth, "Fines (%)"),
    "dry_density_g_cm3": partial(_against_depth, "Dry density (g/cm³)"),
    "stresses": _stresses,
    "classes": _classes,
    "permeability": _permeability,
}
