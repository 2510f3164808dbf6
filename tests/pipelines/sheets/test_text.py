import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipelines.readers import limits
from pipelines.readers.contract import RefusedError
from pipelines.readers.sheets.delimited import split_text
from pipelines.readers.text import decode
from tests.pipelines.sheets.reading import read


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(("Échantillon;Masse sèche (g);20 °C", name) for name in ("utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-32")),
        *(("sample\tw\nA\t20", name) for name in ("utf-16-le", "utf-16-be")),
        ("Teneur en eau créée à 105°C ±2, “µm” ½", "cp1252"),
        ("رقم العينة,حد السيولة\n" + "1,2\n" * 500, "cp1256"),
        ("نمونه,حد رواني,گمانه", "cp1256"),
        ("sample,remarks\nСКВ-1,Суглинок мягкий", "cp1251"),
        ("sample,remarks\nA,ГЛИНА", "cp1251"),
    ],
)
def test_encodings(text, encoding):
    assert decode(text.encode(encoding))[0] == text


def test_a_stray_byte_does_not_garble_utf8():
    assert decode("Échantillon sèche ".encode() + b"\xb5m") == ("Échantillon sèche µm", "utf-8")


def test_the_encoding_setting_is_for_files_that_do_not_show_theirs():
    assert decode("Č-1".encode("cp1250"), "cp1250")[0] == "Č-1"
    assert decode("Č-1".encode(), "cp1250")[0] == "Č-1"


@pytest.mark.parametrize(
    "text",
    [
        *(f"sample{mark}tin{mark}w\nA{mark}x{mark}20.5\n" for mark in (",", ";", "\t", "|", " , ", "؛", "   ", " ")),
        *(f"sample,w{end}A,20.5{end}" for end in ("\r\n", "\r", "\r\r\n")),
        "sep=;\nsample;w\nA;20,5\n",
        "Soils, rocks, and more, Ltd\nsample;w (%)\nA;20,5\n",
        '"sample" , "w"\n"A" , "20.5"',
        "sample,w\nA,20.5\n\x1a",
    ],
)
def test_separators_and_line_ends(text):
    assert read(text.encode()).rows("sample water_content_pct") == "A 20.5"


def test_lines_are_counted_through_quoted_line_breaks():
    sheet = read('sample,w,remarks\nA,20,"two\nlines, ""quoted"""\n\nB,21,3/4" stones\nC,22,"never closed\nD,23,\n')
    assert sheet.rows("source_line sample") == "2 A; 5 B; 6 C; 7 D"
    assert sheet.cells()["remarks"].to_list() == ['two\nlines, "quoted"', '3/4" stones', '"never closed', None]


CELLS = st.text('ab1,;"\n é', max_size=6).map(lambda text: f"x{text}x")


@settings(max_examples=80, derandomize=True, deadline=None, database=None)
@given(st.lists(st.lists(CELLS, min_size=3, max_size=3), min_size=1, max_size=5), st.sampled_from([csv.QUOTE_ALL, 0]))
def test_whatever_a_csv_writer_writes_is_read_back(rows, quoting):
    written = io.StringIO()
    csv.writer(written, quoting=quoting).writerows(rows)
    assert split_text(written.getvalue(), ",", None).cells.rows() == [tuple(row) for row in rows]


def test_a_decimal_comma_without_quotes_does_not_shift_the_columns():
    header = "sample,tare_g,wet_and_tare_g,dry_and_tare_g"
    assert list(read(f"{header}\nA,20,145,120\nB,20,5,145,120\n").problems()) == [3]
    assert list(read(f"{header}\nB,20,5,145,120\n").problems()) == [2]
    assert list(read(f"{header},remarks\nA,20,145,120,\nB,20,5,145,120,\n").problems()) == [3]


def test_a_line_cut_short_is_rejected():
    assert "cut short" in read("sample,w,technician\nA,20.5,x\nB,2").problems()[3]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"a," * limits.MAX_COLUMNS + b"a", "columns; the limit is"),
        (b"sample,w\nA," + b"1" * (limits.MAX_CELL_CHARACTERS + 1), "line 2 has a cell of"),
        (b"," * 1500 + b"\n" * 200_000, "cells, blanks included"),
        (bytes(range(256)) * 4, "neither text nor a workbook"),
        (b"<html><table>", "web page"),
    ],
    ids=["columns", "cell", "cells", "binary", "html"],
)
def test_limits(content, reason):
    with pytest.raises(RefusedError, match=reason):
        read(content)


def test_a_code_page_that_no_heading_confirms_is_pointed_out():
    assert "cp1251" in read("sample,w\nСКВ-1,20\n".encode("cp1251")).notices("assumed_encoding")[0]
    assert read("نمونه,حد رواني\nA,40\n".encode("cp1256")).report.notices == []
