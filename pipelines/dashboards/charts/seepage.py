"""A section's flow net and its uplift diagram."""

from typing import Any

import altair as alt

from pipelines.dashboards.charts.theme import BLUE, FAINT, INK, MUTED, SERIES, Charts, chart, tips


def _scale(domain: str) -> alt.Scale:
    return alt.Scale(domain=alt.ExprRef(domain), nice=False, zero=False)


def _along() -> Any:
    return alt.X("x:Q", title="Distance (m)", scale=_scale("xRange"), axis=alt.Axis(grid=False))


def _flow_net() -> Any:
    """The page gives the plot a height that makes a metre as long upward as along."""
    x = _along()
    y = alt.Y(
        "z:Q", title="Elevation (m)", scale=_scale("zRange"), axis=alt.Axis(grid=False, tickCount=4, labelOverlap=True)
    )

    def lines(kind: str, **look: Any) -> Any:
        drawn = chart().transform_filter(alt.datum.kind == kind).mark_line(clip=True, **look)
        return drawn.encode(x=x, y=y, detail="line:N", order="vertex:Q", tooltip=tips())

    def fills(kind: str, color: str) -> Any:
        areas = chart("areas").transform_filter(alt.datum.kind == kind).mark_rect(color=color, clip=True)
        return areas.encode(x=x, x2="x2:Q", y=y, y2="z2:Q")

    points = chart("points").encode(x=x, y=y)
    return alt.layer(
        fills("water", "#dcecf5"),
        fills("soil", "#f6f1e7"),
        fills("structure", "#e9edef"),
        lines("layer", color=FAINT, strokeWidth=1),
        lines("equipotential", color=SERIES[1], strokeWidth=1, strokeDash=[4, 3]),
        lines("flow", color=BLUE, strokeWidth=1.4),
        lines("water", color=BLUE, strokeWidth=1),
        lines("ground", color=MUTED, strokeWidth=1.5),
        lines("base", color=INK, strokeWidth=3),
        lines("floor", stroke=INK, strokeWidth=2.5, fill="#c5ccd0"),
        lines("pile", color=INK, strokeWidth=4),
        points.mark_point(color=INK, opacity=1, stroke="white", size=70, clip=True).encode(tooltip=tips()),
        points.mark_text(color=INK, align="left", dx=7, dy=9, fontWeight=600, limit=120, clip=True).encode(
            text="label:N"
        ),
    ).add_params(alt.param(name="xRange", value=[0, 1]), alt.param(name="zRange", value=[0, 1]))


def _uplift() -> Any:
    y = alt.Y("pressure:Q", title="Uplift pressure (kPa)", stack=None)
    base = chart().encode(x=_along(), y=y)
    resultant = chart("resultant").encode(x=_along())
    return (
        alt.layer(
            base.mark_area(color=BLUE, opacity=0.15).encode(tooltip=tips()),
            base.mark_line(color=BLUE, strokeWidth=1.5).encode(order="vertex:Q"),
            resultant.mark_rule(color=INK, strokeDash=[5, 4]),
            resultant.mark_text(color=INK, dy=-8).encode(y=alt.value(0), text="label:N"),
        )
        .add_params(alt.param(name="xRange", value=[0, 1]))
        .properties(height=170)
    )


CHARTS: Charts = {"flow_net": _flow_net, "uplift": _uplift}
