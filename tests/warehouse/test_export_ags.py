"""AGS4 exports, judged by python-ags4's checker and by reading them back into a new lab."""

import io
import os
from collections import Counter
from contextlib import redirect_stdout
from datetime import date
from types import SimpleNamespace

import polars as pl
import pytest
from anyascii import anyascii
from hypothesis import given
from hypothesis import strategies as st
from polars import col
from python_ags4 import AGS4

from pipelines.commands.export import export_results
from tests.labs import Workbench
from warehouse.connection import reading
from warehouse.exports.ags import Issue, write_ags
from warehouse.exports.ags.labels import ascii_label, kept_apart
from warehouse.exports.ags.numbers import number_text
from warehouse.exports.selection import Selection, projects

FRACTIONS = (
    "cobbles gravel sand fines clay iso_cobbles iso_gravel iso_sand iso_silt iso_fines passing_2mm passing_425um"
)
# Half of the last place written; a pair is a relative tolerance, and None asks for equality.
RESULTS = {
    "water_content": {"water_content_pct": 0.005},
    "density": {"bulk_density_g_cm3": 0.0005, "dry_density_g_cm3": 0.0005, "water_content_pct": 0.005},
    "specific_gravity": {"specific_gravity": 0.0005, "assumed": None},
    "gradation": {f"{name}_pct": 0.05 for name in FRACTIONS.split()}
    | dict.fromkeys(("d10_mm", "d20_mm", "d30_mm", "d50_mm", "d60_mm", "cu", "cc"), (0, 0.005)),
    "gradation_points": {"size_mm": (0, 0.0005), "passing_pct": 0.0005},
    "atterberg": {
        "liquid_limit_pct": 0.5,
        "CASE WHEN NOT coalesce(non_plastic, false) THEN plastic_limit_pct END": 0.5,
        "plasticity_index_pct": 1,
        "oven_dried_liquid_limit_pct": 0.5,
        "non_plastic": None,
    },
    "shrinkage": {"shrinkage_limit_pct": 0.05, "shrinkage_ratio": 0.005},
    "compaction": {"max_dry_density_g_cm3": 0.0005, "optimum_water_content_pct": 0.05, "effort": None},
    "compaction_points": {"water_content_pct": (0, 0.0005), "dry_density_g_cm3": 0.00005},
    "relative_density": dict.fromkeys(["min_dry_density_g_cm3", "max_dry_density_g_cm3", "dry_density_g_cm3"], 0.0005),
    "field_density": {"bulk_density_g_cm3": 0.0005, "dry_density_g_cm3": 0.0005, "water_content_pct": 0.005},
    "permeability": {"k_m_s": (0, 0.005)},
}
CLASSES = "uscs_symbol, uscs_name, aashto_group, aashto_group_index"
# A label without the group and the depth that reading AGS puts before it.
BARE_LABEL = r"regexp_replace(sample, '^((IDEN|IPRM|IPRG|FGHG) )?(\d+\.\d\d+( |$))?', '')"
SAMPLE = f"location, round(depth_m, 6), {BARE_LABEL}"


def exported(lab, folder, every):
    """Write projects into the inbox of a new lab, and give that lab."""
    copy = Workbench(folder)
    with reading(lab.paths.database) as connection:
        copy.projects = projects(connection)[::every]
        for number, project in enumerate(copy.projects):
            write_ags(
                Selection(connection, project), copy.inbox / f"{number}.ags", Issue("Lab", "Test", date(2026, 1, 1))
            )
    return copy.configure("inbox.settle_seconds = 0")


def checker_errors(path):
    return {
        rule: found[:3] for rule, found in AGS4.check_file(path).items() if "AGS Format Rule" in rule or "Error" in rule
    }


def data_rows(path, group):
    table = AGS4.AGS4_to_dataframe(path)[0][group]
    return table[table["HEADING"] == "DATA"].to_dict("records")


def close(ours, theirs, tolerance):
    if tolerance is None or ours is None or theirs is None:
        return ours == theirs
    absolute, relative = tolerance if isinstance(tolerance, tuple) else (tolerance, 0)
    return abs(ours - theirs) <= (absolute + relative * abs(ours)) * (1 + 1e-6)


def in_both(lab, copy, columns, table, condition):
    """Query the exported projects in both labs, with labels in ASCII."""
    query = f"SELECT project, {columns} FROM {table} WHERE {condition}"
    return [
        [
            tuple(anyascii(cell) if isinstance(cell, str) else cell for cell in row)
            for row in one.rows(query)
            if row[0] in copy.projects
        ]
        for one in (lab, copy)
    ]


def has_result(table):
    return "(" + " OR ".join(f"{name} IS NOT NULL" for name in RESULTS[table]) + ")"


def unmatched(lab, copy, table):
    """Give the results of either lab that have no like on the same sample in the other."""
    columns = RESULTS[table]
    ours, theirs = in_both(lab, copy, ", ".join([SAMPLE, *columns]), table, has_result(table))
    left, missing = {}, []
    for sample, values in ((row[:4], row[4:]) for row in theirs):
        left.setdefault(sample, []).append(values)
    for sample, values in ((row[:4], row[4:]) for row in ours):
        like = next((other for other in left.get(sample, []) if all(map(close, values, other, columns.values()))), None)
        if like:
            left[sample].remove(like)
        else:
            missing.append((sample, values))
    return missing, [(sample, values) for sample, rows in left.items() for values in rows]


@pytest.fixture(scope="module", params=["demo_lab", "worked_lab", "awkward_lab", "faults_lab", "real_lab"])
def round_trip(request, tmp_path_factory):
    lab = request.getfixturevalue(request.param)
    # The checker takes a minute over all the real projects.
    every = 9 if request.param == "real_lab" and not os.environ.get("SOILCORE_TEST_ALL") else 1
    copy = exported(lab, tmp_path_factory.mktemp("exported"), every)
    copy.run()
    return lab, copy


def test_the_checker_finds_no_error(round_trip):
    files = sorted(round_trip[1].inbox.iterdir())
    assert files
    assert {path.name: errors for path in files if (errors := checker_errors(path))} == {}


def test_every_row_is_read_back(round_trip):
    assert round_trip[1].rows("SELECT reason, raw FROM rejected_rows") == []
    assert round_trip[1].rows("SELECT DISTINCT status FROM files") == [("loaded",)]


def test_results_read_back_at_the_precision_written(round_trip):
    differences = {table: found for table in RESULTS if any(found := unmatched(*round_trip, table))}
    assert differences == {}


def test_classes_read_back(round_trip):
    classed = "coalesce(uscs_symbol, aashto_group) IS NOT NULL"
    ours, theirs = map(Counter, in_both(*round_trip, f"{SAMPLE}, {CLASSES}", "classification", classed))
    assert (ours - theirs, theirs - ours) == (Counter(), Counter())


def test_samples_from_ags_keep_their_keys(round_trip):
    from_ags = "source_file ILIKE '%.ags' AND sample NOT LIKE 'IPRM%'"
    ours, theirs = in_both(*round_trip, "sample_id, depth_m, ags_sample_type", "samples", from_ags)
    assert set(ours) - set(theirs) == set()
    for table in RESULTS:
        ours, theirs = in_both(*round_trip, "sample_id, test_no", table, f"{from_ags} AND {has_result(table)}")
        assert set(ours) - set(theirs) == set(), table


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    """A lab of what AGS4 has no ready place for, and its export."""
    lab = Workbench(tmp_path_factory.mktemp("odd")).configure('name = "Géo"\nsimulated = true')
    lab.put(
        "Süd/water.csv",
        """
        location,sample,depth_m,test_no,water_content_pct
        Bé,Sé,1.524,1,11
        Be,Sé,1.524,1,12
        Be,Se,1.524,1,13
        Be,Se~2,1.524,1,14
        Be,Se,1.524,é,15
        Be,Se,1.524,e,16
        Be,"3"",|pipe",2,at 2.00,17
        """,
    )
    lab.put(
        "Süd/index.csv",
        """
        sample,depth_m,gravel_pct,sand_pct,fines_pct,liquid_limit_pct,plastic_limit_pct,oven_dried_liquid_limit_pct
        organic,1,0,10,90,60.5,30.4,40
        untested,1,0,20,80,,,
        silt,,5,25,70,22,NP,
        doubtful,,,,,30,5,
        """,
    )
    lab.put("Süd/samples.csv", 'sample,peat,description\nbog,yes,"Tourbe\nfibreuse, 5°"\n')
    lab.put("Süd/unconfined-strength.csv", "sample,intact_qu_kpa,remolded_qu_kpa\nsilt,80,20\n")
    lab.run()
    copy = Workbench(tmp_path_factory.mktemp("odd-exported")).configure("inbox.settle_seconds = 0")
    with redirect_stdout(io.StringIO()) as output:
        export_results(lab.paths, copy.inbox / "out.ags", "ags4", None)
    copy.run()
    return SimpleNamespace(lab=lab, copy=copy, path=copy.inbox / "out.ags", said=output.getvalue())


def test_an_odd_lab_passes_the_checker_and_says_that_it_is_simulated(odd):
    assert checker_errors(odd.path) == {}
    [issue] = data_rows(odd.path, "TRAN")
    assert (issue["TRAN_PROD"], issue["TRAN_DESC"].split()[0]) == ("Geo", "SIMULATED")


def test_labels_stay_distinct_and_the_changes_are_listed(odd):
    assert odd.copy.rows(
        "SELECT concat_ws('|', project, location, sample), test_no, water_content_pct FROM water_content ORDER BY 3"
    ) == [
        ("Sud|Be~2|1.524 Se", "1", 11),
        ("Sud|Be|1.524 Se~2~2", "1", 12),
        ("Sud|Be|1.524 Se", "1", 13),
        ("Sud|Be|1.524 Se~2", "1", 14),
        ("Sud|Be|1.524 Se", "e~2", 15),
        ("Sud|Be|1.524 Se", "e", 16),
        ('Sud|Be|2.00 3", |pipe', "at 2.00", 17),
    ]
    assert {line.strip() for line in odd.said.splitlines() if "->" in line} == {
        "project: Süd -> Sud",
        "location: Bé -> Be~2",
        "sample at Bé: Sé -> Se",
        "sample at Be: Sé -> Se~2~2",
        'sample at Be: 3",|pipe -> 3", |pipe',
        "LNMC test on Se at Be: é -> e~2",
    }


def test_astm_fractions_never_stand_under_the_iso_headings(odd):
    [silt] = [row for row in data_rows(odd.path, "GRAG") if row["SAMP_REF"] == "silt"]
    assert [silt[f"GRAG_{name}"] for name in ("GRAV", "SAND", "FINE")] == ["", "", ""]
    assert [silt[f"GRAG_{name}"] for name in ("AGRV", "ASND", "AFIN")] == ["5.0", "25.0", "70.0"]


def test_samples_without_a_location_keep_their_own_classes(odd):
    classes = odd.copy.rows("SELECT sample, uscs_symbol FROM classification WHERE location IS NULL")
    assert dict(classes) == {"1.00 organic": "OH", "1.00 untested": None, "silt": "ML", "bog": "PT", "doubtful": None}


def test_limits_are_written_as_a_report_prints_them_with_any_doubt(odd):
    rows = {row["SAMP_REF"]: row for row in data_rows(odd.path, "LLPL")}
    assert [rows["organic"][f"LLPL_{name}"] for name in ("LL", "PL", "PI")] == ["61", "30", "31"]
    assert [rows["silt"][f"LLPL_{name}"] for name in ("LL", "PL", "PI")] == ["22", "NP", ""]
    assert "QA warning" in rows["doubtful"]["LLPL_REM"]
    assert "U-line" in rows["doubtful"]["LLPL_REM"]


def test_what_was_not_carried_is_counted(odd):
    assert "Sensitivity tests, which the file does not carry: 1." in odd.said
    assert "Samples without a location, under a blank LOCA_ID: 5." in odd.said


@pytest.mark.parametrize(
    ("value", "data_type", "text"),
    [
        (2.675, "2DP", "2.68"),
        (24.5, "0DP", "25"),
        (-0.004, "2DP", "0.00"),
        (-12.345, "2DP", "-12.35"),
        (0.075, "4SF", "0.07500"),
        (9.9996, "4SF", "10.00"),
        (1255, "3SF", "1260"),
        (0.001, "3SF", "0.00100"),
        (9.996e-7, "2SCI", "1.00E-6"),
        (1.234e-11, "2SCI", "1.23E-11"),
        (None, "2SCI", None),
    ],
)
def test_numbers_are_rounded_half_up(value, data_type, text):
    assert pl.select(value=pl.lit(value, pl.Float64)).select(number_text(col("value"), data_type)).item() == text


@given(st.lists(st.text("eéè~2 \n\u200b中", min_size=1, max_size=3), min_size=1, max_size=12, unique=True))
def test_any_labels_come_out_distinct_and_plain_ones_unchanged(labels):
    rows = pl.DataFrame({"was": labels, "now": ascii_label(pl.Series(labels))})
    plain = rows["was"] == rows["now"]
    written = kept_apart(rows, "now", ["now"], altered=col("was") != col("now"))["now"]
    assert written.n_unique() == len(labels)
    assert written.str.contains("^[ -~]+$").all()
    assert written.filter(plain).to_list() == rows["was"].filter(plain).to_list()


def test_tests_in_the_ground_that_came_from_ags_keep_their_labels(lab, tmp_path):
    lab.put(
        "site.ags",
        """
        "GROUP","IDEN"
        "HEADING","LOCA_ID","IDEN_DPTH","IDEN_TESN","IDEN_IDEN","IDEN_MC"
        "DATA","TP1","0.30","1","2.05","12"
        "DATA","TP1","0.60","","1.95","15"

        "GROUP","IPRG"
        "HEADING","LOCA_ID","IPRG_TOP","IPRG_TESN","IPRG_STG","IPRG_IPRM"
        "DATA","BH1","4.00","A","2","1.5E-6"

        "GROUP","FGHG"
        "HEADING","LOCA_ID","FGHG_TOP","FGHG_TESN","FGHG_IPRM"
        "DATA","BH1","4.00","A","2.5E-7"
        """,
    ).run()
    copy = exported(lab, tmp_path / "copy", 1)
    copy.run()
    assert checker_errors(copy.inbox / "0.ags") == {}
    assert copy.rows("SELECT sample, k_m_s FROM permeability ORDER BY 1") == [
        ("FGHG 4.00 A", 2.5e-7),
        ("IPRG 4.00 A 2", 1.5e-6),
    ]
    assert copy.rows("SELECT sample FROM field_density ORDER BY 1") == [("IDEN 0.30 1",), ("IDEN 0.60",)]
