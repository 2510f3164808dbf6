"""Rules on the records themselves: their units, labels, versions and completeness."""

from collections.abc import Iterator

import polars as pl

from soilcore._qa.rule import Case, Limits, Rule
from soilcore._text import say, shown

NO_RESULT = Rule("no_result", "records", "warning", "a test's readings give no result, or only part of one")
SUSPECT_UNIT = Rule(
    "suspect_unit", "records", "error", "a whole column is out by a unit's factor, such as kN/m³ given as g/cm³"
)
UNREGISTERED_SAMPLE = Rule(
    "unregistered_sample", "records", "warning", "the project has a register and the sample is not in it"
)
CONFLICTING_VERSIONS = Rule(
    "conflicting_versions", "records", "warning", "two files that arrived in one run give a test differently"
)
DROPPED_FROM_SOURCE = Rule(
    "dropped_from_source",
    "records",
    "warning",
    "a new version of a file repeats some of its tests, or most of its readings, and omits this test",
)
UNKNOWN_COLUMN = Rule(
    "unknown_column", "records", "info", "a column, or a number on a form, was not understood; its text is kept"
)
UNREAD_VALUE = Rule(
    "unread_value", "records", "warning", "a column or a form's line was not understood, and may bear on the result"
)
UNKNOWN_PROJECT = Rule(
    "unknown_project",
    "records",
    "warning",
    "the settings give a specification for a project that is not there, while field tests are judged by the default",
)
UNREAD_SHEET = Rule("unread_sheet", "records", "warning", "a sheet or table of a loaded file could not be read")
AMBIGUOUS_DATE = Rule("ambiguous_date", "records", "warning", "a date could be day first or month first")
ASSUMED_ENCODING = Rule("assumed_encoding", "records", "info", "a file's code page was told from a few letters")
ASSUMED_UNIT = Rule("assumed_unit", "records", "warning", "a length, time or flow has no unit, so one was assumed")
ARCHIVE_DAMAGED = Rule(
    "archive_damaged", "records", "error", "an archived file is missing or changed, and the inbox has no copy"
)


@NO_RESULT.looks_at("problem")
def _no_result(_: Limits) -> Iterator[Case]:
    problem = pl.col("problem")
    yield Case(problem.is_not_null(), problem.str.head(1).str.to_uppercase() + problem.str.slice(1) + ".")


@SUSPECT_UNIT.looks_in("tests")
def _suspect_unit(_: Limits) -> Iterator[Case]:
    yield Case(pl.col("suspect_unit").is_not_null(), pl.col("suspect_unit"))


@SUSPECT_UNIT.looks_in("classification")
def _fines_as_fraction(_: Limits) -> Iterator[Case]:
    yield Case(
        pl.col("fines_pct").is_between(0, 1, closed="right") & pl.col("sand_pct").is_null() & ~pl.col("non_plastic"),
        pl.format(
            "A plastic soil is given {}% fines and no other fraction. Check whether the fines are a fraction of 1.",
            shown("fines_pct", 2),
        ),
    )


@UNREGISTERED_SAMPLE.looks_in("unregistered")
def _unregistered(_: Limits) -> Iterator[Case]:
    nearest = pl.col("nearest")
    hint = pl.coalesce(
        say(nearest == pl.col("sample"), " It has that label at another location."),
        pl.format(" The nearest label is {}.", nearest),
        pl.lit(""),
    )
    yield Case(pl.lit(True), pl.format("{} is not in the project's register.{} Check the label.", "sample", hint))


@CONFLICTING_VERSIONS.looks_in("tests")
def _conflicting(_: Limits) -> Iterator[Case]:
    yield Case(
        pl.col("conflicts_with").is_not_null(),
        pl.format(
            "{} and {} arrived together and give this test differently; the first was used. "
            "Withdraw the wrong file, or send the right one again.",
            "source_file",
            "conflicts_with",
        ),
    )


@DROPPED_FROM_SOURCE.looks_in("tests")
def _dropped(_: Limits) -> Iterator[Case]:
    yield Case(
        pl.col("dropped"),
        pl.format(
            "A new version of {} omits this test, or gives it another label or date, so the earlier one stands. "
            "Waive this finding to keep it, or use `soilcore withdraw --earlier`.",
            "source_file",
        ),
    )
