"""The overview's trends, by day."""

from functools import partial
from typing import Any

import altair as alt

from pipelines.dashboards.charts.theme import AMBER, BLUE, RED, Charts, chart, styled, tips


def _day() -> Any:
    axis = alt.Axis(
        labelAngle=0,
        ticks=False,
        labelPadding=6,
        labelOverlap="greedy",
        labelSeparation=12,
        labelExpr="shortDate(datum.value)",
    )
    return alt.X("day:O", title="Day of the run (UTC)", axis=axis)


def _count(field: str, title: str) -> Any:
    return alt.Y(
        f"{field}:Q",
        title=title,
        axis=alt.Axis(tickCount=4, labelExpr="datum.value % 1 ? '' : format(datum.value, '~s')"),
    )


def _rows(field: str, color: str) -> Any:
    bars = chart().mark_bar(color=color).encode(x=_day(), y=_count(field, "Rows"), tooltip=tips())
    failed = chart().transform_filter("datum.failed > 0").mark_text(text="✕", color=RED, dy=-8)
    return (bars + failed.encode(x=_day(), y=alt.value(0), tooltip=tips())).properties(height=130)


def _open_findings() -> Any:
    styles = styled("severity", {"Errors": (RED, "diamond"), "Warnings": (AMBER, "triangle-up")})
    base = chart().encode(x=_day(), y=_count("findings", "Open findings"), color=styles["color"])
    return (
        base.mark_line(strokeWidth=1.5) + base.mark_point().encode(shape=styles["shape"], tooltip=tips())
    ).properties(height=130)


CHARTS: Charts = {
    "rows_loaded": partial(_rows, "rows_loaded", BLUE),
    "rows_rejected": partial(_rows, "rows_rejected", AMBER),
    "open_findings": _open_findings,
}
