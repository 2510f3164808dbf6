"""Puts a failed run on the pages that are already there, without the database."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from pipelines.dashboards.pages import OVERVIEW, Masthead, render
from pipelines.settings import Settings
from warehouse.durable import write_whole
from warehouse.lab import Lab

# Users' text is escaped, so it cannot forge these marks.
_STATUS = re.compile(r"<!--status-->.*<!--/status-->", re.DOTALL)


def write_failure_script(lab: Lab, run: Mapping[str, Any] | None) -> None:
    """Tell the pages other than the overview."""
    failure = run and {"error": run.get("error")}
    write_whole(lab.dashboards / "failure.js", f"window.failedRun = {json.dumps(failure)};\n", durable=False)


def show_failure(lab: Lab, settings: Settings, run: Mapping[str, Any]) -> None:
    path, page = lab.dashboards / OVERVIEW, ""
    with suppress(OSError, UnicodeDecodeError):
        page = path.read_bytes().decode()
    if not (_STATUS.search(page) and page.rstrip().endswith("</html>")):
        page = render("unpublished.html", masthead=Masthead.of(lab, settings), failure=run)
    else:
        page = _STATUS.sub(lambda _: render("status.html", failure=run), page)
    write_whole(path, page.encode(errors="replace"), durable=False)
    write_failure_script(lab, run)
