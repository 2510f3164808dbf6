"""The settings that describe a lab's own sheets: `[reading]` and each `[[layout]]`."""

import codecs
import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator


def _listed(value: object) -> object:
    return (value,) if isinstance(value, str) else value


Texts = Annotated[tuple[str, ...], BeforeValidator(_listed)]


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class ReadingSettings(_Table):
    """What settles a file that could be read in two ways."""

    encoding: str | None = None
    separator: str | None = Field(None, min_length=1, max_length=1)
    decimal_mark: Literal[".", ","] | None = None
    date_order: Literal["day-first", "month-first"] | None = None

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        if name is not None:
            try:
                codecs.lookup(name)
            except LookupError:
                raise ValueError(f"{name!r} is no known encoding; try utf-8, cp1252, cp1256 or cp1251") from None
        return name


class Lookup(_Table):
    files: Texts = Field(min_length=1)


class Layout(ReadingSettings):
    files: Texts = Field(min_length=1)
    lookup: tuple[Lookup, ...] = ()


def _anywhere(pattern: str) -> list[str]:
    either_case = re.sub(r"\[[^]]*\]|[A-Za-z]", lambda m: f"[{m[0].lower()}{m[0].upper()}]", pattern)
    return [either_case, f"*/{either_case}"]


def fits(path: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(path, full) for pattern in patterns for full in _anywhere(pattern))


def sibling_patterns(path: str, layouts: Sequence[Layout]) -> list[str]:
    lookups = [lookup for layout in layouts if fits(path, layout.files) for lookup in layout.lookup]
    return [full for lookup in lookups for pattern in lookup.files for full in _anywhere(pattern)]


def layouts_for(path: str, layouts: Sequence[Layout]) -> list[Layout]:
    return [layout for layout in layouts if fits(path, layout.files)]
