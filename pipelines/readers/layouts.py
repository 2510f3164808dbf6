"""The settings that describe a lab's own sheets: `[reading]` and each `[[layout]]`."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from difflib import get_close_matches
from fnmatch import fnmatchcase
from functools import cache
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, field_validator

PLACEHOLDER = re.compile(r"\{(\w+)\}")


def _listed(value: object) -> object:
    return (value,) if isinstance(value, str) else value


def _paired(value: object) -> object:
    """Let a list of names stand for a table in which each maps to itself."""
    value = _listed(value)
    return {str(name): name for name in value} if isinstance(value, list | tuple) else value


def _written(value: object) -> object:
    return str(value) if isinstance(value, int | float | date) else value


def _column_name(name: str) -> str:
    # Imported late, so that settings without layouts load without polars.
    from pipelines.readers.sheets.headings import declared_meanings, nearest_name

    if not declared_meanings(name):
        raise ValueError(f"{name!r} is no column of any kind of record; the nearest is {nearest_name(name)!r}")
    return name


Texts = Annotated[tuple[str, ...], BeforeValidator(_listed)]
ColumnName = Annotated[str, AfterValidator(_column_name)]


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class ReadingSettings(_Table):
    """What settles a file that could be read in two ways."""

    encoding: str | None = None
    separator: str | None = Field(default=None, pattern=r'^[^"\r\n\w]$')
    decimal_mark: Literal[".", ","] | None = None
    date_order: Literal["day-first", "month-first"] | None = None

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            b"soil".decode(name or "ascii", "replace")
        except (LookupError, ValueError):
            raise ValueError(f"{name!r} is no known encoding; try utf-8, cp1252, cp1256 or cp1251") from None
        return name


class Lookup(_Table):
    """Values to fetch from another file. Both tables map a heading there to a column here."""

    files: Texts = Field(min_length=1)
    match: Annotated[dict[str, str], BeforeValidator(_paired)] = Field(min_length=1)
    take: Annotated[dict[str, ColumnName], BeforeValidator(_paired)] = Field(min_length=1)
    repeats: Literal["reject", "mean"] = "reject"


class Layout(ReadingSettings):
    """How to read the files, and the sheets in them, whose names fit."""

    files: Texts = Field(min_length=1)
    name: str | None = None
    sheets: Texts = ()
    skip: bool = False
    kind: str | None = None
    header_line: int | None = Field(default=None, ge=1)
    header: Texts = ()
    columns: dict[str, ColumnName] = {}
    ignore: Texts = ()
    constants: dict[ColumnName, Annotated[str, BeforeValidator(_written)]] = {}
    file_name: str | None = None
    size_columns: Literal["passing_pct", "retained_g", "retained_pct", "cumulative_retained_g", "volume_pct"] | None = (
        None
    )
    size_unit: Literal["mm", "um", "sieve number"] | None = None
    lookup: tuple[Lookup, ...] = ()

    @field_validator("kind")
    @classmethod
    def _known_kind(cls, name: str | None) -> str | None:
        from schemas.kinds import KINDS

        if name is not None and name not in KINDS:
            nearest = get_close_matches(name, KINDS, 1, 0)[0]
            raise ValueError(f"{name!r} is no kind of record; the nearest is {nearest!r}")
        return name

    @field_validator("file_name")
    @classmethod
    def _known_placeholders(cls, pattern: str | None) -> str | None:
        names = [_column_name(name) for name in PLACEHOLDER.findall(pattern or "")]
        if pattern is not None and (not names or len(set(names)) < len(names)):
            raise ValueError("name each column once, in braces, as in '{sample}_{tested_on}.csv'")
        return pattern


@cache
def _anywhere(pattern: str) -> tuple[str, str]:
    """Make a pattern fit in any case and in any folder."""
    pattern = pattern.replace("\\", "/").replace("**/", "*").removeprefix("inbox/")
    any_case = re.sub(r"\[[^]]*\]|([A-Za-z])", lambda m: f"[{m[1].lower()}{m[1].upper()}]" if m[1] else m[0], pattern)
    return any_case, f"*/{any_case}"


def fits(path: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(path, full) for pattern in patterns for full in _anywhere(pattern))


def is_looked_up(path: str, layouts: Sequence[Layout]) -> bool:
    return any(fits(path, lookup.files) for layout in layouts for lookup in layout.lookup)


def sibling_patterns(path: str, layouts: Sequence[Layout]) -> list[str]:
    """Give the fnmatch patterns, over paths in the inbox, of the files that this one looks values up in."""
    lookups = [lookup for layout in layouts if fits(path, layout.files) for lookup in layout.lookup]
    return list(dict.fromkeys(full for lookup in lookups for pattern in lookup.files for full in _anywhere(pattern)))


def layouts_for(path: str, layouts: Sequence[Layout]) -> list[Layout]:
    """Give the layouts on which the reading of this path depends."""
    if sibling_patterns(path, layouts):
        # Any layout may describe a sibling.
        return list(layouts)
    return [layout for layout in layouts if fits(path, layout.files) or is_looked_up(path, [layout])]


def merged(path: str, sheet: str | None, layouts: Sequence[Layout]) -> Layout:
    """Join the layouts that fit a sheet. Where two give the same key, the later one holds."""
    joined = _NO_LAYOUT
    for layout in layouts:
        if fits(path, layout.files) and (not layout.sheets or (sheet is not None and fits(sheet, layout.sheets))):
            given = {key: getattr(layout, key) for key in layout.model_fields_set}
            added = {key: getattr(joined, key) | getattr(layout, key) for key in ("columns", "constants")}
            added |= {key: getattr(joined, key) + getattr(layout, key) for key in ("ignore", "lookup")}
            joined = joined.model_copy(update=given | added | {"name": layout.name or ", ".join(layout.files)})
    return joined


_NO_LAYOUT = Layout(files=("*",))
