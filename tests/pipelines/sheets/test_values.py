import pytest

from tests.pipelines.sheets.reading import read


def masses(cells: str, separator: str = "\t", other: str = "5", toml: str = ""):
    lines = [("sample", "sieve_mm", "retained_g"), *(("A", other, f'"{cell}"') for cell in cells.split("|"))]
    return read("".join(separator.join(line) + "\n" for line in lines), toml=toml)


@pytest.mark.parametrize(
    ("cells", "separator", "other", "expected"),
    [
        ("12,5|1,234", "\t", "5", "12.5; 1.234"),
        ("12.5|1,234", "\t", "5", "12.5; 1234"),
        ("1.234,5|2.345", ";", "5", "1234.5; 2345"),
        ("1,234.5|2,345|1,234,567", ",", "5", "1234.5; 2345; 1234567"),
        ("1 234,5|2\u00a0345|1'234.5", ";", "5", "1234.5; 2345; 1234.5"),
        ("1,234", ";", "5", "1.234"),
        ("1,234", ",", "4.75", "1234"),
        ("1,234", "\t", "4,75", "1.234"),
        ("1.234", ";", "4,75", "1234"),
        ("1.234", ";", "5", "1.234"),
        ("0,123|1234,567", ",", "5", "0.123; 1234.567"),
        ("950|1,020", ",", "5", "950; 1020"),
        ("1,5E-03|7,5 g|#2,65|,5", ";", "5", "1.5E-03; 7.5 g; #2.65; .5"),
        ("۲۳/۵|٢٣٫٥|۱/۲۳۴|١٬٢٣٤|１２．５|−1", ",", "5", "23.5; 23.5; 1.2340; 1234; 12.5; -1"),
        ("3/4|N/A|-|#REF!|1,2,3|ca. 5", ",", "5", "3/4; N/A; -; #REF!; 1,2,3; ca. 5"),
    ],
)
def test_numbers(cells, separator, other, expected):
    sheet = masses(cells, separator, other)
    assert (sheet.rows("retained_g"), sheet.problems()) == (expected, {})


@pytest.mark.parametrize(
    ("cells", "separator"), [("1,234", "\t"), ("1,234", ","), ("1.020|950", ";"), ("1,234|1.5|2.5", ",")]
)
def test_a_number_that_could_be_either_is_rejected_until_a_setting_says(cells, separator):
    assert list(problems := masses(cells, separator).problems()) == [2]
    assert cells[:5] in problems[2]
    assert "decimal_mark" in problems[2]
    assert masses(cells, separator, toml='[reading]\ndecimal_mark = "."').problems() == {}


def test_the_range_of_a_column_settles_its_mark():
    assert read("sample\tbulk_density_g_cm3\nA\t1,834\n").rows("bulk_density_g_cm3") == "1.834"
    assert read("sample;bulk_density_kg_m3\nA;1.834\n").rows("bulk_density_g_cm3") == "1834kg/m³"


def test_what_a_file_shows_goes_before_the_labs_setting():
    assert masses("1.234", ",", "4.75", '[reading]\ndecimal_mark = ","').rows("retained_g") == "1.234"
    assert masses("1.234", ",", "5", '[reading]\ndecimal_mark = ","').rows("retained_g") == "1234"


def test_a_mould_of_a_thirtieth_of_a_cubic_foot():
    volume = read("sample,Mold volume (ft3),soil_lb,w\nA,1/30,4,10\n").cells()["mold_volume_cm3"][0]
    assert float(volume) == pytest.approx(1 / 30)


def test_a_range_of_depths_is_read_at_its_top():
    assert read("sample;depth;w\nA;1,5-2,0;20\nB;10 to 12 ft;20\nC;3;20\n").rows("depth_m") == "1.5; 10 ft; 3"


def dated(cells: str, path: str = "a.csv", toml: str = ""):
    return read("sample,Date,w\n" + "".join(f'A,"{cell}",20\n' for cell in cells.split("|")), path, toml)


@pytest.mark.parametrize(
    "written",
    [
        *("2026-03-14", "2026/3/14", "20260314", "14/03/2026", "3/14/26", "14.03.2026", "14-Mar-26", "March 14, 2026"),
        *("14 mars 2026", "14 de marzo de 2026", "Saturday, 14th March 2026", "46095", "2026-03-14T10:22:00Z"),
        *("3/14/2026 2:05 PM", "1404/12/23", "۱۴۰۴/۱۲/۲۳", "23 اسفند 1404", "١٤/٠٣/٢٠٢٦"),
    ],
)
def test_dates(written):
    assert dated(written).rows("tested_on") == "2026-03-14"


def test_one_date_settles_the_order_of_its_column():
    assert dated("01/02/2026|13/02/2026").rows("tested_on") == "2026-02-01; 2026-02-13"
    assert dated("01/02/2026|01/13/2026").rows("tested_on") == "2026-01-02; 2026-01-13"
    assert dated("01/02/2026", "w_2026-01-02.csv").rows("tested_on") == "2026-01-02"
    assert dated("01/02/2026", toml='[reading]\ndate_order = "day-first"').rows("tested_on") == "2026-02-01"


def test_an_ambiguous_date_costs_only_the_date_and_still_parts_tests():
    sheet = dated("01/02/2026|01/03/2026")
    assert sheet.rows("tested_on test_no water_content_pct") == "_ 01/02/2026 20; _ 01/03/2026 20"
    [notice] = sheet.report.notices
    assert (notice.line, "01/02/2026" in notice.message, "date_order" in notice.message) == (2, True, True)


HYDROMETER = "Sample:,A\nDry mass (g):,50\nBlank:,4\nTemperature:,20\n"


def test_clock_times_run_on_past_midnight():
    sheet = read(f"{HYDROMETER}Start time:,09:00\nTime,Reading\n09:02,30\n13:00,20\n09:05,10\n")
    assert sheet.rows("elapsed_min") == "2.0; 240.0; 1445.0"


def test_a_twelve_hour_clock_needs_its_half():
    assert "AM and PM" in read(f"{HYDROMETER}Start time:,11:50\nTime,Reading\n11:52,30\n1:10,20\n").problems()[8]


def test_a_logger_counts_from_its_first_reading():
    sheet = read(
        "sample,length_cm,area_cm2,standpipe_area_cm2,Timestamp,head_cm\n"
        "A,10,10,1,2026-03-14 10:00:00,100\nA,10,10,1,2026-03-14 10:01:30,90\nB,10,10,1,2026-03-14 11:00:00,100\n"
    )
    assert sheet.rows("elapsed_s tested_on") == "0.0 2026-03-14; 90.0 2026-03-14; 0.0 2026-03-14"


def test_durations():
    sheet = read(f"{HYDROMETER}Elapsed time,Reading\n0:00:30,30\n24:00:00,20\n2:30,25\n")
    assert sheet.rows("elapsed_min") == "30.0 s; 86400.0 s; 2:30"
    assert list(sheet.problems()) == [8]
    assert read(f"{HYDROMETER}Elapsed time (mm:ss),Reading\n2:30,25\n").rows("elapsed_min") == "150.0 s"
