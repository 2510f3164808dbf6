"""Every template, filled in and saved in every form, gives the same validated readings."""

import csv
from datetime import date

import jdatetime
import pytest

from pipelines.readers.sheets.headings import stem
from pipelines.templates import write_templates
from schemas.kinds import KINDS
from tests.pipelines.sheets.reading import read
from tests.pipelines.sheets.saving import DATE, NUMBER, WORKBOOKS, as_text

PERSIAN = str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹/")
ARABIC = str.maketrans("0123456789.", "٠١٢٣٤٥٦٧٨٩٫")


@pytest.fixture(scope="module")
def templates(tmp_path_factory):
    write_templates(folder := tmp_path_factory.mktemp("templates"))
    return {path.stem.replace("-", "_"): path.read_text("utf-8-sig").strip().split(",") for path in folder.iterdir()}


def filled_in(kind, header, only=None):
    def cell(name, place, row):
        column = kind.columns[name]
        if only is not None and name not in only:
            return ""
        if name == "sieve" and only is None:
            return ""
        texts = {"sample": "É-007", "sieve": f"#{row + 1}0", "test_no": "2"}
        by_type = {"number": f"{place + row + 1}.25", "date": "2026-03-14", "boolean": "no", "text": f"x{place}"}
        return texts.get(name, by_type[column.type])

    return [header, *([cell(name, place, row) for place, name in enumerate(header)] for row in range(3))]


def retyped(rows, number=str, day=date.isoformat):
    def cell(text, name):
        if DATE.fullmatch(text):
            return day(date.fromisoformat(text))
        return number(text) if NUMBER.fullmatch(text) and name != "test_no" else text

    return [rows[0], *([cell(text, name) for text, name in zip(row, rows[0], strict=True)] for row in rows[1:])]


def worded(kind, rows, *, units_row=False):
    units = [column.unit.symbol if (column := kind.columns[name]).unit else "" for name in rows[0]]
    words = [
        stem(name).replace("_", " ").capitalize() if unit else name.upper()
        for name, unit in zip(rows[0], units, strict=True)
    ]
    if units_row:
        return [words, units, *rows[1:]]
    return [[f"{word} ({unit})" if unit else word for word, unit in zip(words, units, strict=True)], *rows[1:]]


def untidy(rows):
    gap = [""] * len(rows[0])
    lines = [["Soil laboratory"], gap, *rows[:2], gap, rows[0], *rows[2:], ["Total"], ["Note: checked twice"]]
    return [["", *line, ""] for line in lines]


def as_form(rows):
    first = rows[0].index("sample") + 1 if "sample" in rows[0] else 0
    labels = [[f"{name}:", value] for name, value in zip(rows[0][:first], rows[1], strict=False)]
    return [*labels, [], *(row[first:] for row in rows)]


def forms(kind, rows):
    jalali = retyped(
        rows,
        lambda text: text.translate(PERSIAN),
        lambda day: jdatetime.date.fromgregorian(date=day).strftime("%Y/%m/%d").translate(PERSIAN),
    )
    yield "tabs.txt", as_text(rows, "\t", "utf-16", "\r\n")
    yield "bars.csv", as_text(rows, "|", "utf-8-sig", "\r", csv.QUOTE_ALL)
    yield (
        "french.csv",
        as_text(retyped(rows, lambda text: text.replace(".", ","), lambda day: f"{day:%d/%m/%Y}"), ";", "cp1252"),
    )
    yield "american.csv", as_text(retyped(rows, day=lambda day: f"{day:%m/%d/%y}"))
    yield "persian.csv", as_text(jalali)
    yield "arabic.csv", as_text(retyped(rows, lambda text: text.translate(ARABIC)))
    yield "words.csv", as_text(worded(kind, rows))
    yield "units.csv", as_text(worded(kind, rows, units_row=True))
    yield "untidy.csv", as_text(untidy(rows))
    yield "reversed.csv", as_text([row[::-1] for row in rows])
    yield "form.csv", as_text(as_form(rows))
    yield "across.csv", as_text(list(zip(*rows, strict=True)))
    for suffix, save in WORKBOOKS.items():
        yield f"book.{suffix}", save({"Sheet1": rows})


def readings(content, path):
    sheet = read(content, path)
    assert (sheet.problems(), sheet.report.notices) == ({}, []), path
    declared = {block.kind: KINDS[block.kind].columns for block in sheet.blocks}
    return {
        block.kind: {c.name: c.to_list() for c in block.cells if c.name in declared[block.kind] or "unit" in c.name}
        for block in sheet.blocks
    }


@pytest.mark.parametrize("name", KINDS)
def test_a_template_reads_the_same_in_every_form(templates, name):
    rows = filled_in(KINDS[name], templates[name])
    expected = {name: {heading: cells for heading, *cells in zip(*rows, strict=True) if any(cells)}}
    for form, content in (("plain.csv", as_text(rows)), *forms(KINDS[name], rows)):
        assert readings(content, f"{name} {form}") == expected, form


@pytest.mark.parametrize("name", KINDS)
def test_a_template_is_its_own_kind_under_any_name_however_little_is_filled_in(templates, name):
    kind = KINDS[name]
    least = {"sample", *(column for need in kind.needs or [kind.answers] for column in need[0])}
    for only in (None, least):
        assert read(as_text(filled_in(kind, templates[name], only)), "monday.csv").kinds == [name]


def test_templates_that_are_there_are_left_alone(tmp_path):
    (tmp_path / "sieve.csv").write_text("mine")
    write_templates(tmp_path)
    assert (tmp_path / "sieve.csv").read_text() == "mine"
