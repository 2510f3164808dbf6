"""Charts of the laboratory's own quality and pace."""

from typing import Any

import altair as alt

from pipelines.dashboards.charts.theme import BLUE, DATE_AXIS, FAINT, MUTED, RED, SERIES, Charts, chart, styled, tips

_PACE = {"Median": (BLUE, "circle"), "9 in 10 within": (SERIES[1], "triangle-up")}
_DAYS = "Days from receipt to test"


def _rates() -> Any:
    base = chart().encode(
        x=alt.X("rate:Q", title="Findings per 100 tests", axis=alt.Axis(tickCount=4)),
        y=alt.Y("label:N", title=None, sort=None),
    )
    rates = base.mark_text(align="left", dx=4).encode(text=alt.Text("rate:Q", format=".2~r"))
    return (base.mark_bar(color=BLUE, opacity=0.85).encode(tooltip=tips()) + rates).properties(
        height=alt.Step(22), padding={"left": 5, "top": 5, "right": 20, "bottom": 5}
    )


def _control() -> Any:
    x = alt.X(
        "sequence:Q",
        title="Result number",
        scale=alt.Scale(zero=False, nice=False, padding=8),
        axis=alt.Axis(tickMinStep=1, format="d"),
    )
    base = chart().encode(x=x)

    def y(field: str) -> Any:
        return alt.Y(f"{field}:Q", scale=alt.Scale(zero=False, padding=10))

    states = styled("state", {"In control": (BLUE, "circle"), "Out of control": (RED, "diamond")})
    return alt.layer(
        base.mark_area(color=BLUE, opacity=0.08, interpolate="step").encode(y=y("lower_limit"), y2="upper_limit:Q"),
        base.mark_line(color=MUTED, strokeWidth=1, strokeDash=[5, 4], interpolate="step").encode(y=y("center")),
        base.mark_line(color=FAINT, strokeWidth=1).encode(y=y("value")),
        base.mark_point(cursor="pointer").encode(y=y("value"), tooltip=tips(), **states),
    ).properties(height=170)


def _turnaround_by_kind() -> Any:
    base = chart().encode(
        x=alt.X("days:Q", title=_DAYS, axis=alt.Axis(tickMinStep=1)), y=alt.Y("label:N", title=None, sort=None)
    )
    spans = base.mark_line(color=FAINT, strokeWidth=1).encode(detail="label:N")
    return (spans + base.mark_point().encode(tooltip=tips(), **styled("measure", _PACE))).properties(
        height=alt.Step(20)
    )


def _turnaround_by_week() -> Any:
    styles = styled("measure", _PACE)
    axis = alt.Axis(**DATE_AXIS)
    base = chart().encode(
        x=alt.X("week:T", title="Week of the test", scale=alt.Scale(type="utc", padding=12), axis=axis),
        y=alt.Y("days:Q", title=_DAYS, axis=alt.Axis(tickMinStep=1)),
        color=styles["color"],
    )
    points = base.mark_point().encode(shape=styles["shape"], tooltip=tips())
    return (base.mark_line(strokeWidth=1.5) + points).properties(height=240)


CHARTS: Charts = {
    "rates": _rates,
    "control": _control,
    "turnaround_by_kind": _turnaround_by_kind,
    "turnaround_by_week": _turnaround_by_week,
}
