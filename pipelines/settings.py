"""The settings in `soilcore.toml`."""

import re
import tomllib
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator, model_validator

from pipelines.readers.layouts import Layout, ReadingSettings
from soilcore._options import Options, Specification
from soilcore._qa.catalogue import RULES
from soilcore._scales import DensityScale, PlasticityScale
from warehouse.lab import UsageError

_Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
_SEVERITIES = ("error", "warning", "info", "off")


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Schedule(_Table):
    cron: str = Field(default="0 2 * * *", description="When `soilcore serve` starts the run")
    timezone: str | None = Field(default=None, description="Time zone of that schedule; the machine's by default")

    @field_validator("cron")
    @classmethod
    def _valid_cron(cls, cron: str) -> str:
        from dagster import DagsterInvalidDefinitionError, ScheduleDefinition

        try:
            ScheduleDefinition(name="check", job_name="check", cron_schedule=cron)
        except DagsterInvalidDefinitionError:
            raise ValueError(f"{cron!r} is no cron line; '0 2 * * *' is 02:00 every day") from None
        return cron

    @field_validator("timezone")
    @classmethod
    def _valid_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError(f"{name!r} is no time zone; write one such as 'Europe/London'") from None
        return name


class Inbox(_Table):
    settle_seconds: _Number = Field(
        default=1, ge=0, le=600, description="A file must stay unchanged this long, or it waits for the next run"
    )


class Webhook(_Table):
    url: str | None = Field(default=None, pattern=r"^https?://", description="Receives each run's summary as JSON")
    timeout_seconds: _Number = Field(default=10, gt=0, le=600, description="How long to wait for it")


class Methods(_Table):
    specific_gravity: _Number = Field(
        default=Options.specific_gravity, gt=1, le=6, description="Assumed where none was measured"
    )
    oversize_water_content_pct: _Number = Field(
        default=Options.oversize_water_content_pct,
        ge=0,
        le=50,
        description="Assumed for oversize particles where not given",
    )
    activity_clay_offset_pct: _Number = Field(
        default=Options.activity_clay_offset_pct, ge=0, le=50, description="C′ in activity = PI/(clay − C′)"
    )
    borrow_limits: bool = Field(
        default=Options.borrow_limits,
        description="Classify a grading with the limits of a sample at the same place and depth",
    )
    plasticity_scale: PlasticityScale = Field(
        default=Options.plasticity_scale, description="`burmister` or `four_class`"
    )
    relative_density_scale: DensityScale = Field(
        default=Options.relative_density_scale, description="`15-50-70-85` or `15-35-65-85`"
    )


class Compaction(_Table):
    required_compaction_pct: _Number = Field(
        default=Specification.required_compaction_pct,
        ge=50,
        le=110,
        description="Least relative compaction that passes",
    )
    water_window_pct: tuple[_Number, _Number] | None = Field(
        default=None, description="Points of water content about the optimum that pass, such as `[-2, 2]`"
    )
    effort: Literal["standard", "modified", "vibrating"] | None = Field(
        default=None, description="Which Proctor test applies where a reference sample has several"
    )

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.water_window_pct and self.water_window_pct[0] > self.water_window_pct[1]:
            raise ValueError("water_window_pct gives its dry end first, as in [-2, 2]")
        return self


class Settings(_Table):
    name: str | None = Field(default=None, description="Title of the dashboards; the folder's name by default")
    simulated: bool = Field(default=False, description="Label every page as simulated data")
    schedule: Schedule = Schedule()
    inbox: Inbox = Inbox()
    webhook: Webhook = Webhook()
    methods: Methods = Methods()
    compaction: Compaction = Compaction()
    projects: dict[str, Compaction] = {}
    rules: dict[str, dict[str, Any]] = {}
    reading: ReadingSettings = ReadingSettings()
    layout: tuple[Layout, ...] = ()

    @model_validator(mode="after")
    def _known_rules(self) -> Self:
        for name, changes in self.rules.items():
            if name not in RULES:
                raise ValueError(f"rules.{name}: {_unknown(name, list(RULES))}")
            for key, value in changes.items():
                if problem := _rule_problem(name, key, value):
                    raise ValueError(f"rules.{name}.{key}: {problem}")
        return self

    def options(self) -> Options:
        lab_wide = self.compaction.model_dump()
        return Options(
            **self.methods.model_dump(),
            specification=Specification(**lab_wide),
            projects={
                name: Specification(**lab_wide | own.model_dump(exclude_unset=True))
                for name, own in self.projects.items()
            },
            severities={name: changes["severity"] for name, changes in self.rules.items() if "severity" in changes},
            tolerances={
                name: {key: value for key, value in changes.items() if key != "severity"}
                for name, changes in self.rules.items()
            },
        )


def _unknown(key: str, known: list[str]) -> str:
    return "is not known" + "".join(f"; did you mean {near}?" for near in get_close_matches(key, known, 1, 0.5))


def _rule_problem(rule: str, key: str, value: object) -> str | None:
    if key == "severity":
        return None if value in _SEVERITIES else f"must be one of {', '.join(_SEVERITIES)}"
    if key not in RULES[rule].tolerances:
        return f"is not known; this rule takes {', '.join(['severity', *RULES[rule].tolerances])}"
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return None if is_number and 0 <= value < float("inf") else "must be a number, 0 or more"  # type: ignore[operator]


def _explained(error: ValidationError) -> str:
    problem = min(error.errors(), key=lambda one: one["type"] != "extra_forbidden")
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in problem["loc"]).lstrip(".")
    if problem["type"] == "extra_forbidden":
        tables = (Settings, Schedule, Inbox, Webhook, Methods, Compaction, Layout)
        written = str(problem["loc"][-1])
        known = [name for table in tables for name in table.model_fields]
        return f"{key}: {'does not belong in this table' if written in known else _unknown(written, known)}"
    message = re.sub("^Value error, ", "", problem["msg"]).replace("Input should", "must")
    return f"{key}: {message}" if key else message


def load_settings(path: Path) -> Settings:
    """Read the settings; without a file, every one has its default."""
    if not path.exists():
        return Settings()
    try:
        return Settings.model_validate(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except ValidationError as error:
        raise UsageError(f"{path.name}: {_explained(error)}") from None
    except UnicodeDecodeError:
        raise UsageError(f"{path.name}: save it as UTF-8") from None
    except (tomllib.TOMLDecodeError, OSError) as error:
        raise UsageError(f"{path.name}: {error}") from None
