"""Charts of Proctor curves and of field tests."""

from functools import partial
from typing import Any

import altair as alt

from pipelines.dashboards.charts.theme import (
    AMBER,
    DATE_AXIS,
    FAINT,
    GREEN,
    MUTED,
    RED,
    Charts,
    by_test,
    chart,
    styled,
    tips,
)

_VERDICTS = {
    "Passed": (GREEN, "circle"),
    "Failed, open": (RED, "diamond"),
    "Failed, cleared": (AMBER, "triangle-up"),
    "No verdict": (FAINT, "square"),
}


def _proctor(height: int) -> Any:
    def scale(domain: str) -> alt.Scale:
        return alt.Scale(domain=alt.ExprRef(domain), nice=False, zero=False)

    x = alt.X("water:Q", title="Water content (%)", scale=scale("waterRange"))
    y = alt.Y("density:Q", title="Dry density (g/cm³)", scale=scale("densityRange"), axis=alt.Axis(format=".2f"))
    color, shape, tests = by_test()
    base = chart().encode(x=x, y=y, color=color)
    caption = chart("caption").mark_text(align="right", dy=-8)
    saturated = chart("saturated").encode(x=x, y=y)
    return (
        alt.layer(
            saturated.mark_line(color=MUTED, strokeWidth=1, strokeDash=[5, 4], clip=True).encode(detail="gravity:N"),
            caption.encode(x=alt.value("width"), y=alt.value(0), text="label:N"),
            # With its own peak among the points, a monotone curve is highest there.
            base.transform_filter("datum.onCurve")
            .mark_line(interpolate="monotone", strokeWidth=1.5)
            .encode(detail="curve:N"),
            base.transform_filter("!datum.peak")
            .mark_point(size=40, cursor="pointer")
            .encode(shape=shape, tooltip=tips()),
            chart()
            .transform_filter("datum.peak")
            .mark_point(filled=False, size=110, stroke=MUTED, strokeWidth=1.2, fill="transparent")
            .encode(x=x, y=y, tooltip=tips()),
        )
        .add_params(tests, alt.param(name="waterRange", value=[0, 30]), alt.param(name="densityRange", value=[1, 2.5]))
        .properties(height=height)
    )


def _relative_compaction() -> Any:
    return alt.Y("compaction:Q", title="Relative compaction (%)", scale=alt.Scale(zero=False, padding=10))


def _field_tests(x: Any) -> Any:
    points = chart().mark_point(cursor="pointer", size=70)
    return points.encode(x=x, y=_relative_compaction(), tooltip=tips(), **styled("verdict", _VERDICTS))


def _acceptance() -> Any:
    x = alt.X("offset:Q", title="Water content less the optimum (% points)", scale=alt.Scale(padding=10))
    windows = chart("windows").mark_rect(
        fill=GREEN, fillOpacity=0.07, stroke=GREEN, strokeOpacity=0.6, strokeDash=[5, 4]
    )
    return (
        windows.encode(x=x, x2="wettest:Q", y=_relative_compaction(), y2=alt.value(0)) + _field_tests(x)
    ).properties(height=270)


def _over_time() -> Any:
    axis = alt.Axis(**DATE_AXIS)
    x = alt.X("day:T", title="Date of the test", scale=alt.Scale(type="utc", padding=12), axis=axis)
    required = chart("windows").mark_rule(color=GREEN, strokeDash=[5, 4]).encode(y=_relative_compaction())
    return (required + _field_tests(x)).properties(height=270)


CHARTS: Charts = {
    "proctors": partial(_proctor, 320),
    "proctor": partial(_proctor, 210),
    "acceptance": _acceptance,
    "compaction_over_time": _over_time,
}
