"""Exports to Excel, CSV and Parquet, and where an export may go."""

import csv
import json

import openpyxl
import polars as pl
import pytest

from pipelines.commands.export import export_results
from tests.labs import Workbench, soilcore
from warehouse.exports import folders, workbook
from warehouse.lab import LabError, UsageError

FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", "{=A1}", "https://example.invalid/"]
LABELS = [*FORMULAS, "007", "عينة"]


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    lab = Workbench(tmp_path_factory.mktemp("small"))
    rows = "".join(f"{label},{20 + number / 3},2026-03-04\n" for number, label in enumerate(LABELS))
    lab.put("A/water.csv", "sample,water_content_pct,tested_on\n" + rows)
    # So many rows that their record in `history` is too long for a cell.
    lab.put("B/secret.csv", "sample,water_content_pct\n" + "S1,12.5\n" * 1000).run()
    lab.put("B/secret.csv", "sample,water_content_pct\nS1,21.5\nS2,wet\n").run()
    return lab


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def sheet_rows(sheet):
    header, *rows = sheet.iter_rows()
    return [{name.value: cell for name, cell in zip(header, row, strict=True)} for row in rows]


def test_parquet_holds_every_table_exactly(demo_lab, tmp_path):
    export_results(demo_lab.paths, tmp_path / "out", "parquet", None)
    tables = demo_lab.rows("SELECT table_name FROM duckdb_tables() WHERE schema_name = 'main'")
    assert {path.name for path in (tmp_path / "out").iterdir()} == {f"{name}.parquet" for (name,) in tables}
    for name in ("sample_summary", "gradation_points", "findings"):
        assert pl.read_parquet(tmp_path / "out" / f"{name}.parquet").equals(demo_lab.frame(f"FROM {name}"))


def test_csv_keeps_numbers_whole_and_formulas_as_text(small, tmp_path, capsys):
    export_results(small.paths, tmp_path / "out [1]", "csv", None)
    path = tmp_path / "out [1]" / "water_content.csv"
    written = {row["sample"]: float(row["water_content_pct"]) for row in csv_rows(path) if row["project"] == "A"}
    assert written == {"'" * (label[0] in "=+-@") + label: 20 + number / 3 for number, label in enumerate(LABELS)}
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert "got a leading '" in capsys.readouterr().out
    [earlier] = csv_rows(path.with_name("history.csv"))
    assert json.loads(earlier["result"])["water_content_pct"] == 12.5


def test_a_workbook_keeps_numbers_whole_and_formulas_as_text(small, tmp_path, capsys):
    export_results(small.paths, tmp_path / "out.xlsx", "xlsx", None)
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    rows = {row["sample"].value: row for row in sheet_rows(book["water_content"])}
    for number, label in enumerate(LABELS):
        assert (rows[label]["sample"].data_type, rows[label]["sample"].hyperlink) == ("s", None)
        assert rows[label]["water_content_pct"].value == pytest.approx(20 + number / 3, rel=1e-15)
        assert rows[label]["tested_on"].value.date().isoformat() == "2026-03-04"
    counts = {row["table"].value: row["rows"].value for row in sheet_rows(book.worksheets[0])}
    assert (counts["water_content"], counts["compaction"], "compaction" in book) == (9, 0, False)
    assert json.loads(sheet_rows(book["test_history"])[0]["result"].value)["water_content_pct"] == 12.5
    assert "Cells cut to Excel's 32,767 characters: 1." in capsys.readouterr().out


def test_a_small_k_is_not_shown_as_zero(worked_lab, tmp_path):
    export_results(worked_lab.paths, tmp_path / "out.xlsx", "xlsx", None)
    rows = sheet_rows(openpyxl.load_workbook(tmp_path / "out.xlsx")["permeability"])
    assert {row["k_m_s"].number_format for row in rows} == {"0.00E+00"}


def test_a_table_too_long_for_excel_is_refused_not_cut(demo_lab, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 1500)
    with pytest.raises(UsageError, match=r"gradation_points has [\d,]+ rows .* nothing was written"):
        export_results(demo_lab.paths, tmp_path / "out.xlsx", "xlsx", None)
    assert list(tmp_path.iterdir()) == []


def test_one_project_replaces_an_earlier_export_and_names_no_other(small, tmp_path):
    export_results(small.paths, tmp_path / "out", "parquet", None)
    export_results(small.paths, tmp_path / "out", "csv", "A")
    files = list((tmp_path / "out").iterdir())
    assert {path.suffix for path in files} == {".csv"}
    assert [path.name for path in files if b"secret" in path.read_bytes()] == []
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def test_a_failed_export_leaves_the_earlier_one(small, tmp_path, monkeypatch):
    export_results(small.paths, tmp_path / "out", "parquet", None)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    copy = folders._copy

    def fill_the_disk(selection, table, folder):
        if table.name == "findings":
            raise OSError("No space left on device")
        return copy(selection, table, folder)

    monkeypatch.setattr(folders, "_copy", fill_the_disk)
    with pytest.raises(LabError, match="is as it was: No space left"):
        export_results(small.paths, tmp_path / "out", "csv", "A")
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before


@pytest.mark.parametrize(
    ("out", "export_format"),
    [
        ("lab.duckdb", "xlsx"),
        ("soilcore.toml", "ags4"),
        ("archive/out", "csv"),
        ("inbox/A/out.ags", "ags4"),
        ("elsewhere/../archive/out.xlsx", "xlsx"),
        (".soilcore", "parquet"),
    ],
)
def test_the_labs_own_places_are_refused(small, out, export_format):
    with pytest.raises(UsageError, match="the lab's own"):
        export_results(small.paths, small.folder / out, export_format, "A")


def test_other_peoples_files_are_not_replaced(small, tmp_path):
    (sheet := tmp_path / "density.csv").write_text("mine")
    for out, export_format, message in (
        (tmp_path, "csv", "holds other files"),
        (small.folder, "parquet", "holds other files"),
        (sheet, "csv", "writes a folder"),
        (tmp_path, "xlsx", "writes a file"),
    ):
        with pytest.raises(UsageError, match=message):
            export_results(small.paths, out, export_format, None)
    assert sheet.read_text() == "mine"


def test_an_unknown_project_is_answered_with_the_known_ones(small, tmp_path):
    with pytest.raises(UsageError, match=r"There is no project C\. .*\n  A\n  B"):
        export_results(small.paths, tmp_path / "out", "csv", "C")


def test_ags4_of_several_projects_asks_which(small, tmp_path):
    result = soilcore("export", small.folder, tmp_path / "out.ags", "--format", "ags4")
    assert result.returncode == 2
    assert result.stderr.endswith("An AGS4 file holds one project. Give one of these with --project:\n  A\n  B\n")
