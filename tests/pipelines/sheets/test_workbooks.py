import io
import zipfile
from datetime import time, timedelta

import pytest

from pipelines.readers import limits
from pipelines.readers.contract import RefusedError
from tests.pipelines.sheets.reading import read
from tests.pipelines.sheets.saving import WORKBOOKS, as_ods, as_xlsx

EACH_FORMAT = pytest.mark.parametrize("suffix", WORKBOOKS)


@EACH_FORMAT
def test_cells_are_read_as_they_show(suffix):
    rows = [
        [],
        ["", "Sample", "Date", "w"],
        ["", "12", "2026-02-01", (0.235, "0%")],
        ["", (7, "000"), "", "1.234"],
        ["", "007b", "", "#REF!"],
    ]
    sheet = read(WORKBOOKS[suffix]({"Day 1": rows}), f"a.{suffix}")
    assert sheet.rows("source_sheet source_line sample tested_on water_content_pct") == (
        "Day 1 3 12 2026-02-01 23.5%; Day 1 4 007 _ 1.234; Day 1 5 007b _ #REF!"
    )


@EACH_FORMAT
def test_a_small_number_keeps_its_figures(suffix):
    sheet = read(WORKBOOKS[suffix]({"k": [["sample", "k_m_s"], ["A", 1.2345e-11]]}), f"a.{suffix}")
    assert float(sheet.rows("k_m_s")) == 1.2345e-11


@EACH_FORMAT
def test_every_sheet_is_read_by_its_own_name(suffix):
    sheets = {
        "Cover": [["Report for the client"]],
        "Plastic limit": [["sample", "w"], ["A", "20"]],
        "Moisture": [["sample", "w"], ["A", "30"]],
        "Blank": [],
        "Triaxial": [["sample", "Deviator"], ["A", "300"]],
    }
    book = read(WORKBOOKS[suffix](sheets), f"a.{suffix}")
    assert [book.rows("row water_content_pct", kind) for kind in ("plastic_limit", "water_content")] == ["0 20", "1 30"]
    assert [message[:16] for message in book.notices("unread_sheet")] == ["sheet 'Triaxial'"]


def test_a_layout_for_one_sheet():
    toml = '[[layout]]\nfiles = "*.xlsx"\nsheets = "old*"\nskip = true'
    sheets = {"Old": [["sample", "w"], ["A", "20"]], "New": [["sample", "w"], ["A", "30"]]}
    assert read(as_xlsx(sheets), "a.xlsx", toml).rows("water_content_pct") == "30"


def test_times_and_durations():
    labels = [["Sample:", "A"], ["Dry mass:", "50"], ["Blank:", "4"], ["Temp:", "20"], ["Start time:", time(9)]]
    assert (
        read(as_xlsx({"a": [*labels, ["Time", "Reading"], [time(9, 2), "30"]]}), "a.xlsx").rows("elapsed_min") == "2.0"
    )
    rows = [*labels, ["Elapsed time", "Reading"], [(timedelta(hours=25), "[h]:mm:ss"), "30"]]
    assert read(as_xlsx({"a": rows}), "a.xlsx").rows("elapsed_min") == "90000.0 s"


def edited(content, part, old, new):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as before, zipfile.ZipFile(saved, "w") as after:
        assert old in before.read(part)
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new) if name == part else before.read(name))
    return saved.getvalue()


ONE_ROW = {"a": [["sample", "w"], ["A", "#DIV/0!"]]}


def test_an_error_value_as_libreoffice_saves_it():
    cell = b'office:value-type="string"><text:p>#DIV'
    error = b'office:value-type="string" office:string-value="" calcext:value-type="error"><text:p>#DIV'
    assert read(edited(as_ods(ONE_ROW), "content.xml", cell, error), "a.ods").rows("water_content_pct") == "#DIV/0!"


def test_a_sheet_that_would_fill_the_memory_is_refused():
    far = edited(as_xlsx(ONE_ROW), "xl/worksheets/sheet1.xml", b'r="B2"', b'r="ALL1048576"')
    repeated = b'<table:table-row table:number-rows-repeated="900000000">'
    for content in (far, edited(as_ods(ONE_ROW), "content.xml", b"<table:table-row>", repeated)):
        with pytest.raises(RefusedError, match="the limit is"):
            read(content, "a.xlsx")


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_UNPACKED_BYTES", 1000)
    with pytest.raises(RefusedError, match="unpacks to"):
        read(as_xlsx(ONE_ROW), "a.xlsx")


def test_text_under_a_workbooks_name_is_read_as_text():
    assert read("sample\tw\nA\t20\n", "instrument.xls").rows("sample") == "A"
