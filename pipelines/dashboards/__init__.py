"""Static dashboards, drawn from the published database."""

from pipelines.dashboards.drawing import draw_dashboards
from pipelines.dashboards.failure import show_failure

__all__ = ["draw_dashboards", "show_failure"]
