"""Renders the HTML pages. Only the overview holds data; the others load theirs in the browser."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any, Self
from urllib.parse import urlencode

from jinja2 import Environment, PackageLoader, StrictUndefined

from pipelines.dashboards.site import Site
from pipelines.dashboards.wording import rule_title
from pipelines.settings import Settings
from warehouse.durable import digest, write_whole
from warehouse.lab import Lab

PAGES = ("findings", "projects", "project", "compaction", "seepage", "laboratory", "intake", "sample")
OVERVIEW = "index.html"


@dataclass(frozen=True)
class Masthead:
    name: str
    simulated: bool

    @classmethod
    def of(cls, lab: Lab, settings: Settings) -> Self:
        # A folder's name may hold bytes that are no text.
        name = (settings.name or lab.folder.name).encode(errors="replace").decode()
        return cls(name, settings.simulated)


def _address(page: str, **parameters: object) -> str:
    return f"{page}.html?{urlencode({name: value for name, value in parameters.items() if value is not None})}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _moment(moment: datetime | str) -> datetime:
    return datetime.fromisoformat(moment) if isinstance(moment, str) else moment


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("pipelines.dashboards"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["address"] = _address
    environment.filters |= {
        "counted": _counted,
        "grouped": "{:,}".format,
        "moment": _moment,
        "rule_title": rule_title,
        "path_parts": re.compile(r"(/|\.\w+$)").split,
    }
    return environment


def render(template: str, **values: object) -> str:
    return _templates().get_template(template).render(values)


def write_pages(site: Site, masthead: Masthead) -> None:
    if not site.keep("pages", version := digest(masthead)):
        values = {"masthead": masthead, "data": site.data_url}
        pages = {f"../../{page}.html": render(f"{page}.html", page=page, **values) for page in PAGES}
        site.write_part("pages", version, pages)


def write_overview(site: Site, masthead: Masthead, content: Mapping[str, Any]) -> None:
    page = render(OVERVIEW, page="index", masthead=masthead, data=site.data_url, **content)
    write_whole(site.root / OVERVIEW, page, durable=False)
