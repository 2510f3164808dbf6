"""The AGS reader, on made-up files with the faults of real ones."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipelines.ingestion import ingest
from pipelines.readers.contract import Source
from pipelines.settings import Settings
from tests.labs import CASES, Workbench

KEY = "LOCA_ID,SAMP_TOP,SAMP_REF,SAMP_TYPE,SAMP_ID,SPEC_REF,SPEC_DPTH"


def group(name, headings, *rows, units=""):
    lines = [f"GROUP,{name}", f"HEADING,{headings}", f"UNIT,{units}", *(f"DATA,{row}" for row in rows)]
    return "".join('"' + line.replace(",", '","') + '"\r\n' for line in lines) + "\r\n"


AGS4 = "".join(
    [
        group("PROJ", "PROJ_ID,PROJ_NAME", "J1,Bypass"),
        group("LOCA", "LOCA_ID,LOCA_GL", "BH01,100", units=",ft"),
        group("SAMP", "LOCA_ID,SAMP_TOP,SAMP_REF,SAMP_TYPE,SAMP_ID", "BH01,1.5,007,B,", "BH01,2.00,8,B,X9"),
        group("GEOL", "LOCA_ID,GEOL_TOP", "BH01,0", "BH01,1"),
        group(
            "GRAT",
            f"{KEY},GRAT_SIZE,GRAT_PERP",
            *("BH01,1.500,007,B,,1,,5,100", "BH01,1.500,007,B,,1,,0.063,40", "BH01,1.500,007,B,,1,,0,"),
            *("BH01,1.50,007,B,,2,,0.02,30", "BH01,1.50,007,B,,2,,0.002,10"),
            *(f"BH01,2.00,8,B,X9,{specimen},,{point}" for specimen in "12" for point in ("5,100", "0.063,20")),
        ),
        group("GRAG", f"{KEY},GRAG_CLAY", "BH01,1.50,007,B,,2,,11"),
        group("LDEN", f"{KEY},LDEN_MC,LDEN_BDEN", "BH01,1.50,007,B,,1,,20,17.658", units=",m,,,,,m,%,kN/m3"),
        group("LPDN", f"{KEY},LPDN_PDEN", "BH01,1.50,007,B,,1,,#2.70"),
        group("LSLT", f"{KEY},LSLT_SLIM", "BH01,1.50,007,B,,1,,14"),
        group("RELD", f"{KEY},RELD_DMAX,RELD_DMIN", "BH01,1.50,007,B,,1,,1.8,1.2"),
        group("CMPG", f"{KEY},CMPG_TYPE,CMPG_MAXD,CMPG_MCOP", "BH01,2.00,8,B,X9,1,,4.5KG,1.95,11"),
        group("PTST", f"{KEY},PTST_K", "BH01,2.00,8,B,X9,1,,2E-6", "BH01,2.00,8,B,X9,2,,0", units=",m,,,,,m,cm/s"),
        group("IDEN", "LOCA_ID,IDEN_DPTH,IDEN_TESN,IDEN_IDEN,IDEN_MC", "BH01,0.3,A,2.2,10"),
        group("FGHG", "LOCA_ID,FGHG_TOP,FGHG_TESN,FGHG_IPRM", "BH01,4,1,3E-7"),
        group("LNMC", f"{KEY},LNMC_MC", "BH01,1.50,007,B,,1,,20", "BH01,1.50,007,B,,2,", "BH01,2.00,8,B,X9,1,,wet"),
    ]
)

AGS3 = """\
"**PROJ"
"*PROJ_ID"
"J3"

"**DICT"
"*DICT_TYPE","*DICT_GRP"
"GROUP","LLPL"

"**CLSS"
"*HOLE_ID","*SAMP_TOP","*SAMP_REF","*SAMP_TYPE","*?SAMP_ID",
"*CLSS_NMC","*CLSS_LL","*CLSS_PL","*CLSS_BDEN"
"<UNITS>","ft","","","",
"%","%","%","Mg/m3"
"TP1","10","1","D","ignored","18","0","N/P","0"
"TP1","20","2","D",,"22",,,
"TP1","30","3","D","","25","40","20","19"
"""


@pytest.fixture(scope="module")
def ags(tmp_path_factory):
    lab = Workbench(tmp_path_factory.mktemp("ags")).put("four.ags", b"\xef\xbb\xbf" + AGS4.encode())
    lab.put("three.txt", AGS3.encode("utf-16")).put("not.ags", "hello")
    lab.put("saved by a spreadsheet.ags", AGS4.replace('"', "").replace("J1", "J2")).run()
    return lab


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (
            "sample, ground_level_m, project_name FROM samples WHERE registered AND",
            [("1.50 007 B", 30.48, "Bypass"), ("2.00 8 B X9", 30.48, "Bypass")],
        ),
        (
            "test_no, clay_pct, reported_clay_pct FROM gradation WHERE",
            [("1", 10, 11), ("1", None, None), ("2", None, None)],
        ),
        ("dry_density_g_cm3, specific_gravity, specific_gravity_assumed FROM density WHERE", [(1.5, 2.7, True)]),
        ("shrinkage_limit_pct, method FROM shrinkage WHERE", [(14, "reported")]),
        ("relative_density_pct FROM relative_density WHERE", [(60,)]),
        ("effort, max_dry_density_g_cm3, method FROM compaction WHERE", [("modified", 1.95, "reported")]),
        ("sample, k_m_s FROM permeability WHERE", [("2.00 8 B X9", 2e-8), ("FGHG 4.00 1", 3e-7)]),
        ("sample, dry_density_g_cm3, verdict FROM field_density WHERE", [("IDEN 0.30 A", 2, None)]),
    ],
)
@pytest.mark.parametrize("project", ["J1", "J2"])
def test_ags4_group(ags, project, query, expected):
    rows = ags.rows(f"SELECT {query} project = '{project}' ORDER BY ALL")
    assert rows == [pytest.approx(row) for row in expected]


def test_every_row_is_loaded_rejected_or_skipped(ags):
    counts = "SELECT rows_read, rows_loaded, rows_rejected, rows_skipped FROM files WHERE source_file = 'four.ags'"
    assert ags.rows(counts) == [(28, 22, 2, 4)]
    rejected = ags.rows("SELECT source_line, reason FROM rejected_rows WHERE source_file = 'four.ags'")
    lines = AGS4.splitlines()
    assert rejected == [
        (len(lines) - 2, "the row has 8 fields and its group has 9 headings"),
        (len(lines) - 1, "water_content_pct is 'wet', which is not a number in %"),
    ]


def test_ags3_with_wrapped_headings_and_one_bad_result_in_a_row(ags):
    summary = "SELECT sample, depth_m, water_content_pct, non_plastic, bulk_density_g_cm3 FROM sample_summary"
    assert ags.rows(f"{summary} WHERE project = 'J3' ORDER BY ALL") == [
        ("10.00 1 D", 3.048, 18, True, None),
        ("20.00 2 D", 6.096, 22, None, None),
        ("30.00 3 D", 9.144, 25, False, None),
    ]
    assert ags.rows("SELECT source_line FROM rejected_rows WHERE source_file = 'three.txt'") == [(16,)]


def test_a_file_that_is_not_ags_is_refused(ags):
    assert "it is not AGS" in ags.value("SELECT reason FROM files WHERE status = 'refused'")


_WHOLE = [AGS4.encode(), AGS3.encode(), *(file.read_bytes() for file in sorted((CASES / "awkward").glob("*.ags")))]


@st.composite
def damaged(draw):
    content = draw(st.sampled_from(_WHOLE))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(content)))
        patch = draw(st.sampled_from([b"", b'"', b",", b"\n", b"\0", b"\xff", b'","', b"-", b"e999"]))
        content = content[:at] + patch + content[at + draw(st.sampled_from([0, 1, 9, 10**6])) :]
    return content


@given(st.lists(damaged(), min_size=1, max_size=8))
def test_a_damaged_file_gives_readings_or_a_reason(contents):
    [batch] = ingest({number: Source("a.ags", content) for number, content in enumerate(contents, 1)}, Settings())
    for record in batch.records.values():
        assert "soilcore failed" not in (record.refusal or "")
        assert record.rows_read == record.rows_loaded + record.rows_rejected + record.rows_skipped


def test_a_dash_in_a_samples_key_is_kept(lab):
    lab.put("a.ags", group("SAMP", "LOCA_ID,SAMP_TOP,SAMP_REF,SAMP_TYPE,SAMP_ID", "BH01,1.5,-,C,")).run()
    assert lab.rows("SELECT sample, ags_sample_ref, ags_sample_type FROM samples") == [("1.50 - C", "-", "C")]
