"""Writes the manual's reference tables from the declarations: `python -m tests.reference`."""

import inspect
import json
import re
from enum import EnumType
from pathlib import Path

import typer
from pydantic import BaseModel

import soilcore
from pipelines.cli import app
from pipelines.readers.ags.groups import GROUPS
from pipelines.settings import Settings
from schemas.declarations import IDENTITY
from schemas.kinds import KINDS
from schemas.tables import TABLES
from schemas.tables.common import SAMPLE, TEST
from soilcore._qa.catalogue import RULES

ROOT = Path(__file__).parents[1]
_BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def table(head, rows):
    lines = [head, ["---"] * len(head), *rows]
    return "".join("| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |\n" for line in lines)


def _columns(columns):
    return table(["Column", "Type", "Holds"], [(f"`{one.name}`", one.type, one.comment) for one in columns])


def test_columns():
    return _columns(TEST)


def tables():
    sections = []
    for declared in (one for one in TABLES.values() if one.schema == "main"):
        shared = next((start for start in (TEST, SAMPLE) if declared.columns[: len(start)] == start), ())
        opening = {TEST: " It starts with the test columns.", SAMPLE: " It starts with the sample columns.", (): ""}
        columns = _columns(declared.columns[len(shared) :])
        sections.append(f"### `{declared.name}`\n\n{declared.description}.{opening[shared]}\n\n{columns}")
    return "\n".join(sections)


def _range(column):
    bounds = ((">", column.above), ("≥", column.at_least), ("≤", column.at_most))
    allowed = ", ".join(f"{sign} {bound:g}" for sign, bound in bounds if bound is not None)
    return allowed + "; 0 is not tested" * column.zero_means_untested if column.type == "number" else column.type


def _inputs(columns):
    return table(["Column", "Holds", "Allowed"], [(f"`{one.name}`", one.comment, _range(one)) for one in columns])


def identity_columns():
    return _inputs(IDENTITY)


def kinds():
    def alternatives(need):
        return ", or ".join(" with ".join(f"`{name}`" for name in names) for names in need)

    sections = []
    for kind in KINDS.values():
        needs = "".join(f"- {alternatives(need)}\n" for need in kind.needs)
        text = f"One row is {kind.row}." + (f" It needs:\n\n{needs}" if needs else " Every column is optional.\n")
        sections.append(f"### `{kind.name}`\n\n{text}\n{_inputs(kind.own_columns)}")
    return "\n".join(sections)


def ags_groups():
    rows = [
        (name, f"`{kind}`", ", ".join(heading for heading in feed.values() if not heading.endswith("_REM")))
        for name, group in GROUPS.items()
        for kind, feed in group.feeds.items()
    ]
    return table(["Group", "Kind", "Headings read"], rows)


def rules():
    rows = [
        (
            *(f"`{rule.name}`", rule.group, rule.severity, rule.fires_when),
            ", ".join(f"`{name}` = {value:g}" for name, value in rule.tolerances.items()),
        )
        for rule in RULES.values()
    ]
    return table(["Rule", "Group", "Severity", "Fires when", "Tolerances"], rows)


def settings(model=Settings, prefix=""):
    rows = []
    for name, field in model.model_fields.items():
        if field.description:
            default = "" if field.default is None else f"`{json.dumps(field.default)}`"
            rows.append((f"`{prefix}{name}`", default, field.description))
        elif isinstance(field.default, BaseModel) and name != "reading":
            rows += settings(type(field.default), f"{name}.")
    return rows if prefix else table(["Key", "Default", "Meaning"], rows)


def choices(parameter):
    annotation = parameter.type_descriptor.annotation
    return list(annotation) if isinstance(annotation, EnumType) else []


def commands():
    def usage(parameter):
        if parameter.param_type_name == "argument":
            return parameter.metavar if parameter.required else f"[{parameter.metavar}]"
        value = "|".join(choices(parameter)) or parameter.name.upper()
        text = parameter.opts[0] + ("" if parameter.is_flag else f" {value}")
        return text if parameter.required else f"[{text}]"

    rows = [
        (f"`soilcore {name} {' '.join(map(usage, command.params))}`", command.help)
        for name, command in typer.main.get_command(app).commands.items()
    ]
    return table(["Command", "Does"], rows)


def functions():
    by_subject = {}
    for name in sorted(soilcore.__all__):
        function = getattr(soilcore, name)
        if inspect.isfunction(function):
            signature = inspect.signature(function)
            bare = [one.replace(annotation=inspect.Parameter.empty) for one in signature.parameters.values()]
            arguments = "(**knowns)" if len(bare) > 12 else inspect.Signature(bare)
            summary = inspect.getdoc(function).split("\n\n")[0].replace("\n", " ")
            subject = function.__module__.split(".")[1].strip("_").replace("_", " ")
            subject = subject.upper() if subject in ("uscs", "aashto") else subject.capitalize()
            by_subject.setdefault(subject, []).append((f"`{name}{arguments}`", summary))
    return "\n".join(
        f"### {subject}\n\n{table(['Function', 'Does'], rows)}" for subject, rows in sorted(by_subject.items())
    )


def regenerated(text):
    return _BLOCK.sub(lambda block: f"{block[1]}{globals()[block[2]]()}{block[3]}", text)


def pages():
    return [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


if __name__ == "__main__":
    for page in pages():
        page.write_text(regenerated(page.read_text(encoding="utf-8")), encoding="utf-8")
