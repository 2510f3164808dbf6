"""The files that every page shares: styles, scripts, chart specifications and Vega."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib.resources import files

from pipelines.dashboards import sheets
from pipelines.dashboards.site import Site
from pipelines.dashboards.wording import RULE_TITLES, field
from schemas.tables import TABLES
from warehouse.lab import LabError

_BUNDLE = "import sys, vl_convert; sys.stdout.buffer.write(vl_convert.javascript_bundle().encode())"


@cache
def _vega() -> str:
    """Bundling takes seconds and holds the interpreter's lock, so another process does it."""
    bundled = subprocess.run([sys.executable, "-P", "-c", _BUNDLE], capture_output=True, check=False)
    if bundled.returncode:
        reason = bundled.stderr.decode(errors="replace").strip()[-300:]
        raise LabError(f"The results are published, but vl-convert could not make the charts' script: {reason}")
    # The bundle is a module, whose names must not leak into the pages' scripts.
    return f'(function () {{"use strict";\n{bundled.stdout.decode()}\n}})();\n'


@cache
def _definitions() -> str:
    # Altair takes a second to import, which a night without a new product is spared.
    from pipelines.dashboards.charts import specifications

    columns = {column.name: column for table in TABLES.values() for column in table.columns}
    definitions = {
        "CHARTS": specifications(),
        "FIELDS": {name: field(column) for name, column in columns.items()},
        "RULE_TITLES": RULE_TITLES,
        "RESULT_TABLES": [table.name for table in sheets.RESULTS],
    }
    return "".join(f"const {name} = {json.dumps(value)};\n" for name, value in definitions.items())


def write_assets(site: Site) -> None:
    if site.keep("assets", ""):
        return
    with ThreadPoolExecutor(1) as background:
        vega = background.submit(_vega)
        static = {file.name: file.read_text("utf-8") for file in (files("pipelines.dashboards") / "static").iterdir()}
        site.write_part("assets", "", static | {"definitions.js": _definitions(), "vega.js": vega.result()})
