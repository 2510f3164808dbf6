"""Readings that test the edges of each method, through one run."""

import pytest
from pytest import approx

from schemas.tables import TABLES
from tests.labs import Workbench

FILES = {
    "sieve-masses.csv": """
        sample,sieve_mm,retained_g,total_dry_mass_g,washed,split_sieve_mm,subsample_dry_mass_g
        SPLIT,19,0,5000,,4.75,200
        SPLIT,4.75,2000,,,,
        SPLIT,0.425,100,,,,
        SPLIT,0.075,50,,,,
        HOLE,4.75,100,500,,,
        HOLE,2,#REF!,500,,,
        HOLE,0.075,100,500,,,
        NO-TOTAL,4.75,100,,,,
        NO-TOTAL,0.075,100,,,,
        LOSS,4.75,100,500,no,,
        LOSS,0.075,300,500,no,,
        LOSS,pan,80,500,no,,
        TWICE,2,100,500,,,
        TWICE,2,110,500,,,
        """,
    "sieve-cumulative.csv": "sample,sieve,cumulative_retained_g,total_dry_mass_g\nCUM,#4,50,500\nCUM,#200,400,500\n",
    "sieve-passing.csv": """
        location,sample,depth_m,sieve_mm,passing_pct
        BH1,COBBLY,1,150,100
        BH1,COBBLY,1,75,80
        BH1,COBBLY,1,4.75,24
        BH1,COBBLY,1,1,8
        BH1,COBBLY,1,0.075,2
        BH1,BAG,2,4.75,100
        BH1,BAG,2,2,80
        BH1,BAG,2,0.425,75
        BH1,BAG,2,0.075,60
        """,
    "hydrometer.csv": """
        sample,tested_on,elapsed_min,reading,blank_reading,temperature_c,dry_mass_g,hydrometer_type
        BAG,2026-03-02,2,1.0185,1.002,20,53,151H
        BAG,2026-03-03,1440,1.0053,1.002,20,53,151H
        UNTYPED,2026-03-02,2,1.0185,1.002,20,53,
        """,
    "index.csv": """
        location,sample,depth_m,liquid_limit_pct,plastic_limit_pct,plasticity_index_pct
        BH1,JAR,2,40,20,
        BH2,FROM-PI,,40,,15
        BH2,ZEROS,,25,0,0
        BH2,UNTESTED,,25,0,25
        BH2,SWAPPED,,20,45,
        BH2,OFF,,40,20,25
        """,
    "liquid-limit.csv": """
        sample,tested_on,blows,water_content_pct,oven_dried
        DATED,2026-01-01,25,40,
        DATED,2026-06-01,25,60,
        ORGANIC,,25,60,
        ORGANIC,,25,40,yes
        FAR,,12,40,
        NP,,,NP,
        """,
    "plastic-limit.csv": "sample,tested_on,water_content_pct\nDATED,2026-01-03,20\nDATED,2026-05-30,25\nORGANIC,,25\n",
    "compaction.csv": "sample,tested_on,effort,water_content_pct,dry_density_g_cm3\n"
    + "".join(
        f"FILL,{day},{effort},{water},{density + rise:.2f}\n"
        for day, effort, rise in (("2026-01-01", "Standard", 0), ("2026-01-02", "modified", 0.1))
        for water, density in ((6, 1.7), (8, 1.76), (10, 1.8), (12, 1.76), (14, 1.7))
    ),
    "nuclear-gauge.csv": """
        sample,reference_sample,effort,wet_density_g_cm3,water_content_pct,lot,retest_of,oversize_pct
        EDGE,FILL,standard,1.88011,10,L1,,
        LATEST,FILL,,2.0,10,L1,,
        STONY,FILL,standard,2.0,10,L3,,20
        F1,FILL,standard,1.8,10,L2,,
        F2,FILL,standard,1.8,10,,F1,
        F3,FILL,standard,1.95,10,,F2,
        TOO-WET,FILL,standard,2.0,13,L4,,
        """,
    "falling-head.csv": """
        sample,length_cm,area_cm2,standpipe_area_cm2,head_start_cm,head_end_cm,elapsed_s
        RISES,20,10,0.4,30,50,180
        INSTANT,20,10,0.4,50,30,0
        SCATTER,20,10,0.4,50,30,180
        SCATTER,20,10,0.4,50,30,400
        """,
    "pumping.csv": "sample,flow_m3_s,radius_m,head_m\nONE-WELL,0.01,10,12\n",
    "unconfined.csv": "sample,intact_qu_kpa,remolded_qu_kpa\nQUICK,90,0\n",
    "SITE/samples.csv": "location,sample,depth_m,water_table_m\nBH9,TOP,1,2\nBH9,LOW,5,\nBH9,END,6,\n",
    "density.csv": """
        project,sample,mass_g,volume_cm3,water_content_pct,specific_gravity
        SITE,TOP,180,100,20,2.7
        SITE,LOW,200,100,25,
        """,
    "water.csv": "sample,depth_m,water_content_pct\nTWO-DEPTHS,1,20\nTWO-DEPTHS,2,30\n",
    "fractions.csv": "sample,water_content_pct\nW1,0.21\nW2,0.35\n",
    "unit-weights.csv": "sample,water_content_pct,dry_density_g_cm3\nKN,8,16\nKN,10,17\nKN,12,16.5\n",
}


@pytest.fixture(scope="module")
def edges(tmp_path_factory):
    lab = Workbench(tmp_path_factory.mktemp("edges")).configure("[compaction]\nwater_window_pct = [-2, 2]")
    for name, text in FILES.items():
        lab.put(name, text)
    lab.run()
    return lab


@pytest.mark.parametrize(
    ("table", "sample", "columns", "expected"),
    [
        ("gradation", "SPLIT", "gravel_pct, fines_pct", [(40, 15)]),
        ("gradation", "CUM", "gravel_pct, fines_pct", [(10, 20)]),
        ("gradation", "LOSS", "fines_pct", [(20,)]),
        ("gradation", "COBBLY", "cobbles_pct, gravel_pct", [(20, 56)]),
        ("classification", "COBBLY", "uscs_name", [("well-graded gravel with sand and cobbles",)]),
        ("gradation_points", "BAG", "passing_pct", [(8,), (40,), (60,), (75,), (80,), (100,)]),
        ("classification", "BAG", "uscs_symbol, note", [("CL", "limits from sample JAR")]),
        ("atterberg", "FROM-PI", "plastic_limit_pct, non_plastic, method", [(25, False, "reported")]),
        ("atterberg", "ZEROS", "plastic_limit_pct, non_plastic", [(None, True)]),
        ("atterberg", "UNTESTED", "plasticity_index_pct, non_plastic", [(None, None)]),
        ("atterberg", "NP", "liquid_limit_pct, non_plastic, fines_symbol", [(None, True, "ML")]),
        ("atterberg", "DATED", "test_no, plasticity_index_pct", [("2026-01-01 cup", 20), ("2026-06-01 cup", 35)]),
        ("sample_summary", "DATED", "liquid_limit_pct", [(60,)]),
        ("atterberg", "ORGANIC", "oven_dried_liquid_limit_pct, fines_symbol", [(40, "OH")]),
        ("compaction", "FILL", "effort, max_dry_density_g_cm3", [("modified", 1.9), ("standard", 1.8)]),
        ("field_density", "EDGE", "round(relative_compaction_pct, 2), verdict", [(94.96, "pass")]),
        ("field_density", "LATEST", "max_dry_density_g_cm3, note LIKE '%several Proctor%'", [(1.9, True)]),
        (
            "field_density",
            "STONY",
            "round(max_dry_density_g_cm3, 3), round(optimum_water_content_pct, 1)",
            [(1.923, 8.4)],
        ),
        ("field_density", "F1", "verdict, cleared_by", [("fail", "F3")]),
        ("field_density", "F2", "lot, cleared_by", [("L2", "F3")]),
        ("field_density", "TOO-WET", "relative_compaction_pct > 95, verdict", [(True, "fail")]),
        ("density", "LOW", "specific_gravity_assumed, note", [(True, "specific gravity assumed to be 2.65")]),
        ("stress_profile", "TOP", "total_stress_kpa, pore_pressure_kpa", [(17.658, 0)]),
        # 2 m at 17.658, 1 m at 19.075 and 3 m at 19.583 kN/m³.
        ("stress_profile", "END", "round(total_stress_kpa, 1), pore_pressure_kpa", [(113.1, 39.24)]),
    ],
)
def test_result(edges, table, sample, columns, expected):
    rows = edges.rows(f"SELECT {columns} FROM {table} WHERE sample = '{sample}' ORDER BY ALL")
    assert rows == [approx(row) for row in expected]


@pytest.mark.parametrize(
    ("table", "sample", "column", "why"),
    [
        ("gradation", "HOLE", "fines_pct", "a hole"),
        ("gradation", "NO-TOTAL", "fines_pct", "no total"),
        ("gradation", "TWICE", "passing_2mm_pct", "given twice"),
        ("gradation", "UNTYPED", "clay_pct", "151H"),
        ("atterberg", "FAR", "liquid_limit_pct", "20 to 30 blows"),
        ("permeability", "RISES", "k_m_s", "does not fall"),
        ("permeability", "INSTANT", "k_m_s", "no time"),
        ("permeability", "ONE-WELL", "k_m_s", "two distances"),
        ("sensitivity", "QUICK", "sensitivity", "is 0"),
    ],
)
def test_a_test_without_a_result_gives_null_a_note_and_a_finding(edges, table, sample, column, why):
    [(result, note)] = edges.rows(f"SELECT {column}, note FROM {table} WHERE sample = '{sample}'")
    assert (result, why in note, "no_result" in edges.rules(sample)) == (None, True, True)


@pytest.mark.parametrize(
    ("sample", "rules"),
    [
        ("LOSS", {"sieve_mass_balance"}),
        ("SWAPPED", {"limits_inconsistent"}),
        ("OFF", {"limits_inconsistent"}),
        ("UNTESTED", {"limits_inconsistent"}),
        ("ZEROS", set()),
        ("SCATTER", {"permeability_unsteady"}),
        ("TOO-WET", {"compaction_failed"}),
        ("W1", {"suspect_unit"}),
        ("F1", set()),
        ("BAG", set()),
    ],
)
def test_findings(edges, sample, rules):
    assert edges.rules(sample) == rules


def test_lots(edges):
    assert edges.rows("SELECT lot, status, tests, open_failures FROM lots ORDER BY lot") == [
        ("L1", "accepted", 2, 0),
        ("L2", "accepted", 3, 0),
        ("L3", "rejected", 1, 1),
        ("L4", "rejected", 1, 1),
    ]


def test_a_column_of_unit_weights_given_as_densities_is_rejected_and_named(edges):
    assert edges.value("SELECT rows_rejected FROM files WHERE source_file = 'unit-weights.csv'") == 3
    assert "fits kN/m³" in edges.value("SELECT message FROM findings WHERE source_file = 'unit-weights.csv'")


def test_one_label_at_two_depths_is_not_averaged(edges):
    assert edges.rows("SELECT source_line FROM rejected_rows WHERE reason LIKE '%at both 1.0 and 2.0 m%'") == [
        (2,),
        (3,),
    ]


def test_every_point_names_its_own_file_and_line(edges):
    sources = edges.rows("SELECT source_file, source_line FROM gradation_points WHERE sample = 'BAG' ORDER BY size_mm")
    assert sources[:3] == [("hydrometer.csv", 3), ("hydrometer.csv", 2), ("sieve-passing.csv", 10)]


def test_every_table_and_column_is_described(edges):
    assert edges.value("SELECT count(comment) FROM duckdb_tables() WHERE database_name = 'lab'") == len(TABLES)
    described = edges.value("SELECT count(nullif(comment, '')) FROM duckdb_columns() WHERE database_name = 'lab'")
    assert described == sum(len(table.columns) for table in TABLES.values())
    assert described == edges.value("SELECT count(*) FROM data_dictionary")
