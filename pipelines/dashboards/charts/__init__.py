"""Every chart, written once with Altair. The pages fill its named datasets and set its parameters."""

from typing import Any

from altair.utils.schemapi import debug_mode

from pipelines.dashboards.charts import compaction, laboratory, seepage, soils, trends
from pipelines.dashboards.charts.theme import CONFIG


def specifications(*, validate: bool = False) -> dict[str, dict[str, Any]]:
    """Checking against Vega-Lite's schema takes seconds, so it is left to the tests."""
    with debug_mode(False):
        charts = {
            name: draw()
            for module in (trends, soils, compaction, laboratory, seepage)
            for name, draw in module.CHARTS.items()
        }
        return {name: chart.to_dict(validate=validate) | {"config": CONFIG} for name, chart in charts.items()}
