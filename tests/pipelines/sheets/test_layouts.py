import re
from fnmatch import fnmatchcase
from pathlib import Path

import pytest
from pydantic import ValidationError

from pipelines.readers.contract import RefusedError, Source
from pipelines.readers.layouts import Layout, ReadingSettings, layouts_for, sibling_patterns
from pipelines.readers.sheets import suggest_layout
from tests.pipelines.sheets.reading import read, settings_in

MANUAL = re.findall(r"```toml\n(.*?)```", (Path(__file__).parents[3] / "docs/layouts.md").read_text("utf-8"), re.DOTALL)


def test_the_manuals_gauge_layout():
    sheet = read("Stn\tWD\t%M\tMode\n12\t120.1\t13\tBS\n", "dam/Gauge/L4_2026_03_14.TXT", MANUAL[0])
    assert sheet.rows("sample wet_density_g_cm3 lot tested_on reference_sample required_compaction_pct") == (
        "12 120.1pcf L4 2026-03-14 FILL-1 98"
    )
    assert sheet.report.notices == []
    assert "lot = L4" in sheet.report.context


def test_a_download_of_labelled_records():
    text = "GAUGE 3440\nUnits: PCF\n\nStation: 1\nWD = 120.1   M = 14.4\n\nStation: 2\nWD = 121.0   M = 14.0\n"
    sheet = read(text, "a.log", '[[layout]]\nfiles = "*.log"\ncolumns = { Station = "sample" }')
    assert sheet.rows("sample wet_density_g_cm3 moisture_density_g_cm3") == "1 120.1pcf 14.4pcf; 2 121.0pcf 14.0pcf"


def test_a_logger_with_no_header():
    toml = """
        [[layout]]
        files = "*.dat"
        header = ["end_time", "", "head_mm"]
        file_name = "{sample}.dat"
        constants = { length_cm = 12, diameter_mm = 100, standpipe_diameter_mm = 5.125 }
    """
    sheet = read("23:59:00;7;1000\n00:01:00;7;900,5\n", "K-3.dat", toml)
    assert (
        sheet.rows("sample elapsed_s head_cm standpipe_diameter_mm") == "K-3 0.0 1000mm 5.125; K-3 120.0 900.5mm 5.125"
    )


def test_layouts_by_sheet_and_skipping():
    toml = '[[layout]]\nfiles = "a.csv"\nkind = "plastic_limit"\n[[layout]]\nfiles = "old/*"\nskip = true'
    assert read("sample,w\nA,20\n", "a.csv", toml).kinds == ["plastic_limit"]
    assert read("anything", "dam/old/a.csv", toml).kinds == []


def test_a_name_that_does_not_fit_its_pattern_is_refused():
    with pytest.raises(RefusedError, match="file_name"):
        read("w,tin\n20,1\n", "notes.csv", '[[layout]]\nfiles = "*"\nfile_name = "{sample}_{tested_on}"')


TARES = (
    '[[layout]]\nfiles = "w.csv"\nlookup = [{ files = "tares*", match = { Pot = "tin" }, take = { Leer = "tare_kg" } }]'
)
WEIGHINGS = "sample,tin,wet_and_tare_g,dry_and_tare_g\nA,1,50,40\nB,2,50,40\nC,3,50,40\nD,4,50,40\n"


def test_a_lookup_takes_the_nearest_file_and_rejects_what_it_cannot_find():
    siblings = {"other/tares.csv": "Pot,Leer\n1,0.5\n2,0.02\n", "dam/tares.csv": "Pot;Leer\n1;0,01\n4;0,03\n4;0,04\n"}
    sheet = read(WEIGHINGS, "dam/w.csv", TARES, siblings)
    assert sheet.rows("tare_g").startswith("10.0; 20.0; _")
    assert sheet.problems()[4] == "no row of tares* has tin = 3"
    assert "several rows" in sheet.problems()[5]
    assert (
        read(WEIGHINGS, "dam/w.csv", TARES.replace("} }]", '}, repeats = "mean" }]'), siblings)
        .rows("tare_g")
        .endswith("35.0")
    )


def test_a_file_that_only_serves_lookups_counts_as_used():
    sheet = read("Pot,Leer\n1,0.5\n", "tares.csv", TARES)
    assert (sheet.kinds, sheet.report.rows_used) == ([], 1)


def test_a_lookup_with_nowhere_to_look_is_refused():
    with pytest.raises(RefusedError, match="no such file"):
        read(WEIGHINGS, "w.csv", TARES)
    with pytest.raises(RefusedError, match="no column 'Pot'"):
        read(WEIGHINGS, "w.csv", TARES, {"tares.csv": "a,b\n1,2\n"})


def test_which_layouts_and_siblings_a_file_depends_on():
    layouts = settings_in(TARES + '\n[[layout]]\nfiles = "x.csv"')[1]
    assert any(fnmatchcase("a/b/TARES 1.csv", pattern) for pattern in sibling_patterns("dam/W.csv", layouts))
    assert sibling_patterns("x.csv", layouts) == []
    assert [layouts_for(path, layouts) for path in ("tares.csv", "x.csv", "y.csv")] == [layouts[:1], layouts[1:], []]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"columns": {"a": "watr_content"}}, "nearest is 'water_content_pct'"),
        ({"constants": {"soil_ft": 1}}, "no column"),
        ({"kind": "sieves"}, "nearest is 'sieve'"),
        ({"file_name": "a.csv"}, "in braces"),
        ({"encoding": "klingon"}, "no known encoding"),
        ({"colums": {}}, "Extra inputs"),
    ],
)
def test_a_mistaken_layout_is_explained(keys, message):
    with pytest.raises(ValidationError, match=message):
        Layout(files="a", **keys)


def suggested(text, path):
    return suggest_layout(Source(path, text.encode()), ReadingSettings(), [])


def test_a_suggested_layout_reads_the_file_as_it_was_read():
    text, path = 'Sample,Tare (kg),Wet + tare,Dry + tare,"Odd ""one"""\nA,0.02,145,120,x\n', "w_2026-03-14.csv"
    toml = suggested(text, path)
    assert 'files = "w_*.csv"' in toml
    assert read(text, path, toml).cells().to_dicts() == read(text, path).cells().to_dicts()


def test_a_suggested_layout_lists_what_was_not_understood_and_what_is_missing():
    toml = suggested("Probe,mold_g,mold_and_soil_g,w\nA,1,2,3\n", "a.csv")
    assert '# "Probe" = ' in toml
    assert "# mold_volume_cm3 =" in toml
    assert len(settings_in(toml)[1]) == len(settings_in(suggested("", "empty.csv"))[1]) == 1
