"""A damaged file gives results or a reason, and its rows are all accounted for."""

import contextlib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipelines.readers.contract import RefusedError, Source
from pipelines.readers.layouts import ReadingSettings
from pipelines.readers.sheets import suggest_layout
from pipelines.readers.zips import members
from tests.pipelines.sheets.reading import read, settings_in
from tests.pipelines.sheets.saving import WORKBOOKS, as_text
from tests.pipelines.sheets.test_zips import zipped

TEXTS = [path.read_bytes() for path in sorted((Path(__file__).parents[2] / "cases").glob("*/*.csv"))]
ROWS = [["sample", "Date", "w"], ["A", "2026-03-14", (0.2, "0%")], ["B", "", "#REF!"]]
SCRAPS = (b'"', b",", b";", b"\n", b"\t", b":", b"\x00", b"\xff", b"9" * 30, b"{}", b"(", "۲/۵".encode(), b"Total", b"")
CELLS = (
    *("", "", "", "", "A", "B-2", "1", "2", "20.5", "1,234", "NP", "-", "#REF!", "01/02/2026", "9:30", "g", "%", '"'),
    *("Sample", "Sample:", "Sample: C", "Test", "LL", "PL", "Liquid limit", "Blows", "Blows 1", "Blows 2", "w", "w 1"),
    *("w 2", "Tare", "Tin", "Wet + tare", "Dry + tare", "Sieve", "Sieve (mm)", "Retained", "% passing", "#4", "#200"),
    *("Pan", "Total", "Date", "Depth", "Trial", "Time", "Description", "% retained", "Dry density", "MDD", "*", "^a$"),
)


@st.composite
def damaged(draw, originals):
    content = draw(st.sampled_from(originals))
    for _ in range(draw(st.integers(0, 4))):
        at = draw(st.integers(0, len(content)))
        scrap = draw(st.sampled_from(SCRAPS))
        content = content[:at] + scrap + content[at + draw(st.sampled_from((0, len(scrap), 7))) :]
    return content[: draw(st.none() | st.integers(0, len(content)))]


def gives_results_or_a_reason(content, path):
    try:
        sheet = read(content, path)
    except RefusedError as refusal:
        return bool(str(refusal))
    return all(block.cells.height and not block.cells["source_line"].has_nulls() for block in sheet.blocks)


@settings(max_examples=300)
@given(damaged(TEXTS))
def test_damaged_text(content):
    assert gives_results_or_a_reason(content, "a.csv")


@settings(max_examples=300)
@given(st.lists(st.lists(st.sampled_from(CELLS), min_size=1, max_size=5), max_size=7))
def test_any_arrangement_of_familiar_cells(rows):
    assert gives_results_or_a_reason(as_text(rows), "a.csv")
    assert settings_in(suggest_layout(Source("a.csv", as_text(rows)), ReadingSettings(), []))[1]


@pytest.mark.parametrize("suffix", WORKBOOKS)
def test_damaged_workbooks(suffix):
    @settings(max_examples=60)
    @given(damaged([WORKBOOKS[suffix]({"a": ROWS})]))
    def holds(content):
        assert gives_results_or_a_reason(content, f"a.{suffix}")

    holds()


@settings(max_examples=100)
@given(damaged([zipped({"a.csv": TEXTS[0], "b.zip": zipped({"c.csv": TEXTS[1]})})]))
def test_a_damaged_zip_gives_whole_members_or_none(content):
    with contextlib.suppress(RefusedError):
        assert {member for _, member in members(content)} <= {*TEXTS[:2], b""} or b"b.zip" not in content
