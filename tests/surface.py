"""The public surface, a line for each promise. `python -m tests.surface` records additions and never removes one."""

import dataclasses
import inspect
import typing
from pathlib import Path

import typer
from pydantic import BaseModel

import soilcore
from pipelines import definitions
from pipelines.assets import ASSETS
from pipelines.cli import app
from pipelines.readers.sheets.working import READABLE
from pipelines.settings import Settings
from schemas.tables import TABLES
from soilcore._qa.catalogue import RULES
from tests.reference import choices

PINNED = Path(__file__).with_name("surface.txt")


def _python(module):
    for name in module.__all__:
        member, label = getattr(module, name), f"python {module.__name__}.{name}"
        yield label
        if inspect.isfunction(member):
            for place, one in enumerate(inspect.signature(member).parameters.values(), 1):
                where = f"#{place}" if one.kind is one.POSITIONAL_OR_KEYWORD else "keyword"
                yield f"{label} {where} {one.name}" + ("" if one.default is one.empty else f" = {one.default!r}")
        elif dataclasses.is_dataclass(member):
            yield from (f"{label}.{field.name}" for field in dataclasses.fields(member))


def _models(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in typing.get_args(annotation) for model in _models(argument)]


def _keys(model, prefix):
    for name, field in model.model_fields.items():
        yield prefix + name
        for inner in _models(field.annotation):
            yield from _keys(inner, f"{prefix}{name}.")


def _commands():
    root = typer.main.get_command(app)
    for name, command in {"": root, **root.commands}.items():
        for place, one in enumerate(command.params, 1):
            written = f"#{place} {one.metavar}" if one.param_type_name == "argument" else one.opts[0]
            for choice in choices(one) or [""]:
                yield " ".join(filter(None, ["command soilcore", name, written, choice]))


def promises():
    return {
        *_python(soilcore),
        *_python(definitions),
        *_commands(),
        *_keys(Settings, "setting "),
        *_keys(soilcore.Section, "section "),
        *(f"setting rules.{rule.name}.{key}" for rule in RULES.values() for key in ("severity", *rule.tolerances)),
        *(f"input {kind}.{name}" for kind, columns in READABLE.items() for name in columns),
        *(
            f"column {table.key}.{column.name} {column.sql_type}"
            for table in TABLES.values()
            if table.schema != "internal"
            for column in table.columns
        ),
        *(f"asset {key.to_user_string()}" for asset in ASSETS for key in (*asset.keys, *asset.check_keys)),
        f"job {definitions.JOB}",
        *(f"schedule {schedule.name}" for schedule in definitions.lab_definitions(".").schedules),
    }


def pinned():
    return set(PINNED.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    PINNED.write_text("".join(f"{line}\n" for line in sorted(pinned() | promises())), encoding="utf-8")
