"""The charts' shared look, and the encodings that several of them use."""

from collections.abc import Callable, Mapping
from typing import Any

import altair as alt

INK, MUTED, FAINT, GRID = "#1f2a30", "#5b6870", "#9aa6ad", "#e9edef"
BLUE, RED, AMBER, GREEN = "#2a6f97", "#b3261e", "#c98a12", "#2f7d5b"
SERIES = [BLUE, "#c9772b", GREEN, "#8a5fa8", "#b0527a", "#6d6a2a", "#3aa3b0", FAINT]
SHAPES = ["circle", "square", "triangle-up", "diamond", "triangle-down", "cross", "triangle-right", "triangle-left"]
# A day is the finest step of a date axis.
DATE_AXIS: dict[str, Any] = {"tickCount": 5, "labelExpr": "shortDate(datum.value)", "tickMinStep": 86_400_000}
WHOLE_NUMBERS = "datum.value % 1 ? '' : format(datum.value, ',d')"
POWER_OF_TEN = "'10' + superscript(round(log(datum.value) / LN10))"

_LABELS = {"labelColor": MUTED, "labelFontSize": 11, "titleColor": MUTED, "titleFontSize": 11, "titleFontWeight": 400}
CONFIG = {
    "font": "system-ui, -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif",
    "background": "transparent",
    "aria": False,
    "view": {"stroke": None},
    "axis": {**_LABELS, "gridColor": GRID, "domainColor": FAINT, "tickColor": FAINT, "titlePadding": 8, "tickSize": 4},
    "axisQuantitative": {"tickCount": 6},
    "axisBand": {"ticks": False, "labelPadding": 6, "labelLimit": 170},
    "legend": {**_LABELS, "orient": "bottom", "title": None, "columnPadding": 12, "offset": 12, "labelLimit": 110},
    "point": {"filled": True, "size": 52, "opacity": 0.85},
    "text": {"color": MUTED, "fontSize": 11},
    "range": {"category": SERIES, "symbol": SHAPES},
}

Charts = Mapping[str, Callable[[], Any]]


def chart(dataset: str = "rows") -> alt.Chart:
    return alt.Chart(alt.NamedData(dataset))


def fixed(*rows: Mapping[str, object]) -> alt.Chart:
    return alt.Chart(alt.InlineData(list(rows)))


def tips() -> Any:
    """Ask for a tooltip, which the page writes from the row."""
    return alt.value("tip")


def styled(field: str, styles: Mapping[str, tuple[str, str]]) -> dict[str, Any]:
    """Give each value a colour and a shape, so that neither is the only signal."""
    colors, shapes = zip(*styles.values(), strict=True)
    return {
        "color": alt.Color(f"{field}:N", scale=alt.Scale(domain=list(styles), range=list(colors))),
        "shape": alt.Shape(f"{field}:N", scale=alt.Scale(domain=list(styles), range=list(shapes))),
    }


def by_test() -> tuple[Any, Any, Any]:
    """Give the colour, the shape and the parameter that lists the tests. One domain makes their legends one."""
    scale = alt.Scale(domain=alt.ExprRef("tests"))
    return alt.Color("test:N", scale=scale), alt.Shape("test:N", scale=scale), alt.param(name="tests", value=[])


def picked() -> Any:
    """Declare the samples that are selected in another chart, by their `n`; null if none is."""
    return alt.param(name="picked", value=None)


def fades(opacity: float = 0.85) -> Any:
    return {"condition": {"test": "!picked || picked[datum.n]", "value": opacity}, "value": 0.07}
