"""Static dashboards, drawn from the published database."""

from collections.abc import Mapping
from typing import Any

from pipelines.progress import Progress
from pipelines.settings import Settings
from warehouse.lab import Lab


def draw_dashboards(lab: Lab, settings: Settings, product: str, versions: Mapping[str, str], progress: Progress) -> int:
    return 0


def show_failure(lab: Lab, settings: Settings, run: Mapping[str, Any]) -> None:
    pass
