"""`soilcore init` and `soilcore demo`: making a lab folder."""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path

from pydantic import BaseModel

from pipelines.settings import Settings
from pipelines.templates import write_templates
from pipelines.terminal import say
from warehouse.lab import Lab, UsageError

_EXAMPLES = {
    "name": "Our laboratory",
    "timezone": "Europe/London",
    "url": "https://example.org/hook",
    "water_window_pct": [-2, 2],
    "effort": "standard",
}
_FURTHER = """
# A project's own specification takes the keys of [compaction].
# [projects."P-101"]
# required_compaction_pct = 98

# A rule takes a severity (error, warning, info or off) and its tolerances.
# [rules.replicates_disagree]
# severity = "info"
# plastic_limit_pct = 2

# For a sheet that is not understood, `soilcore check FILE` prints a [[layout]] to put here.
"""
_DEMO_MARK = ".simulated"


def _commented(model: type[BaseModel]) -> Iterator[str]:
    for name, field in model.model_fields.items():
        if field.description:
            yield f"# {field.description}.\n# {name} = {json.dumps(_EXAMPLES.get(name, field.default))}"
        elif isinstance(field.default, BaseModel) and (keys := list(_commented(type(field.default)))):
            yield "\n".join([f"\n[{name}]", *keys])


def initialise(folder: Path) -> None:
    lab = Lab(folder)
    lab.inbox.mkdir(parents=True, exist_ok=True)
    if not lab.settings.exists():
        lines = [
            "# Every setting is optional. Remove the # before one to change it.\n",
            *_commented(Settings),
            _FURTHER,
        ]
        lab.settings.write_text("\n".join(lines), encoding="utf-8")
    write_templates(folder / "templates")
    say(f"Put files in {lab.inbox}, a folder to a project, then: soilcore run {folder}")
    say(f"Blank sheets are in {folder / 'templates'}, and the settings in {lab.settings}.")


def write_demo(folder: Path, samples: int, seed: int) -> Lab:
    """Write the simulated lab. An earlier demo is replaced only if nothing was added to its inbox or changed there."""
    from pipelines.demo import write_lab

    lab = Lab(folder.resolve())
    mark = lab.folder / _DEMO_MARK

    def listing() -> str:
        return json.dumps(
            sorted(
                (str(path.relative_to(lab.inbox)), path.stat().st_size)
                for path in lab.inbox.rglob("*")
                if path.is_file()
            )
        )

    if mark.exists() and mark.read_text(encoding="utf-8") == listing():
        for made in (lab.inbox, lab.archive, lab.dashboards, lab.private):
            shutil.rmtree(made, ignore_errors=True)
    elif lab.folder.exists() and any(lab.folder.iterdir()):
        raise UsageError(f"{folder} holds files that the demo did not write. Give the demo a new folder.")
    write_lab(lab.folder, samples, seed)
    mark.write_text(listing(), encoding="utf-8")
    say(f"Wrote a simulated lab of {samples:,} samples in {folder}.")
    return lab
