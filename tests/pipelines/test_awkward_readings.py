"""Readings that invite a wrong number with no warning."""

import pytest

from tests.labs import Workbench

GAUGE = "sample,tested_on,lot,retest_of,max_dry_density_g_cm3,wet_density_g_cm3,water_content_pct\n"
FILES = {
    "gauge.csv": GAUGE
    + "1,2026-03-01,L1,,2,1.9,10\n1,2026-03-02,L2,,2,2.15,10\n"
    + "F,2026-03-01,L3,,2,1.9,10\nFR,2026-03-02,,F,2,2.15,10\nF,2026-05-01,L4,,2,1.9,10\n"
    + "G,2026-03-01,L5,,2,1.9,10\nG,2026-03-02,L5,,2,2.15,10\nDASH,2026-03-02,-,N/A,2,2.15,10\n",
    "sieve.csv": """
        sample,tested_on,sieve,retained_g,passing_pct,total_dry_mass_g
        BLANK,2026-03-01,#4,10,,500
        BLANK,2026-03-01,#40,N/A,,500
        BLANK,2026-03-01,#200,210,,500
        UNUSED,2026-03-01,3/4 in,,,500
        UNUSED,2026-03-01,#4,10,,500
        UNUSED,2026-03-01,#40,,,500
        UNUSED,2026-03-01,#200,470,,500
        UNUSED,2026-03-01,<0.075,20,,500
        BAD-DATE,2026-03-01,#4,10,,500
        BAD-DATE,2026-13-13,#40,260,,500
        BAD-DATE,2026-03-01,#200,210,,500
        PIECES,2026-03-01,#4,600,,1000
        PIECES,2026-03-02,#10,100,,1000
        PIECES,2026-03-02,#200,250,,1000
        MIXED,2026-03-01,#4,0,100,500
        MIXED,2026-03-01,#200,250,50,500
        MIXED,2026-03-01,0.002 mm,,10,500
        """,
    "cumulative.csv": "sample,sieve,cumulative_retained_g\nOWN-PAN,#4,50\nOWN-PAN,#200,480\nOWN-PAN,pan,20\n",
    "hydrometer.csv": "sample,tested_on,elapsed_min,reading,blank_reading,temperature_c,dry_mass_g\n"
    + "".join(f"GRAVEL,2026-03-03,{row},5,20,50\n" for row in ("0.25,38", "2,30", "1440,15")),
    "index.csv": """
        sample,gravel_pct,sand_pct,fines_pct,passing_2mm_pct,liquid_limit_pct,plastic_limit_pct,plasticity_index_pct
        GRAVEL,50,25,25,40,40,20,
        MARKED,,,,,45,20,NP
        NO-PL,,,,,30,NP,12
        HALF,,,,,,20,
        BY-PI,,,,,,,15
        FRACTION,,,0.65,,40,20,
        """,
    "liquid-limit.csv": "sample,tested_on,blows,water_content_pct\nHALF,2026-03-01,25,40\nBY-PI,2026-03-01,25,40\n",
    "plastic-limit.csv": "sample,water_content_pct\nZERO,20\nZERO,0\nBOTH,20\nBOTH,NP\n",
    "proctor.csv": "sample,effort,water_content_pct,dry_density_g_cm3\n"
    + "".join(
        f"{sample},{effort},{point}\n"
        for sample, effort in (
            ("LATE", ""),
            ("LATE", "modified"),
            ("NEWTONS", "Standard (24.5 N)"),
            ("UN", "Unmodified"),
        )
        for point in ("6,1.7", "8,1.78", "10,1.8", "12,1.7")
    )
    + "".join(f"CLOSE,standard,{point}\n" for point in ("8,1.7", "10,1.78", "10.1,1.8", "14,1.7")),
    "density.csv": "sample,mass_g,diameter_mm,height_mm\nLEAD,170,38,7.6\n",
    "water.csv": "sample,test_no,tested_on,water_content_pct\nORDER,2,,30\nORDER,1,,20\n",
    "dated.csv": "sample,tested_on,water_content_pct\nRETEST,2026-03-01,20\n",
}


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    lab = Workbench(tmp_path_factory.mktemp("awkward"))
    for name, text in FILES.items():
        lab.put(name, text)
    lab.run()
    lab.put("retest.csv", "sample,water_content_pct\nRETEST,35\n").run()
    return lab


@pytest.mark.parametrize(
    ("table", "sample", "columns", "expected", "rules"),
    [
        ("gradation", "BLANK", "note LIKE '%0.425 mm sieve has no mass%'", [(True,)], {"no_result"}),
        ("gradation", "UNUSED", "fines_pct", [(4,)], set()),
        ("gradation", "BAD-DATE", "fines_pct", [(None,)], {"no_result"}),
        ("gradation", "PIECES", "fines_pct", [(None,), (None,)], {"no_result"}),
        ("gradation", "MIXED", "fines_pct, clay_pct", [(50, 10)], set()),
        ("gradation", "OWN-PAN", "fines_pct", [(4,)], set()),
        ("sample_summary", "GRAVEL", "uscs_symbol, fines_pct, clay_pct BETWEEN 8 AND 10", [("GC", 25, True)], set()),
        ("atterberg", "MARKED", "non_plastic", [(True,)], {"limits_inconsistent"}),
        ("atterberg", "NO-PL", "plastic_limit_pct", [(None,)], {"limits_inconsistent"}),
        ("atterberg", "BOTH", "non_plastic", [(True,)], {"limits_inconsistent"}),
        ("atterberg", "HALF", "plasticity_index_pct", [(20,)], set()),
        ("atterberg", "BY-PI", "plastic_limit_pct", [(25,)], set()),
        ("atterberg", "ZERO", "plastic_limit_pct", [(20,)], set()),
        ("gradation", "FRACTION", "fines_pct", [(0.65,)], {"suspect_unit"}),
        ("compaction", "LATE", "effort, points", [("modified", 4), (None, 4)], set()),
        ("compaction", "NEWTONS", "effort", [("standard",)], set()),
        ("compaction", "UN", "effort", [("standard",)], set()),
        ("compaction", "CLOSE", "curve_shape", [("single peak",)], {"proctor_peak_unbracketed"}),
        ("field_density", "DASH", "lot, retest_of", [(None, None)], set()),
        ("density", "LEAD", "bulk_density_g_cm3", [], set()),
        ("sample_summary", "ORDER", "water_content_pct", [(30,)], set()),
        ("sample_summary", "RETEST", "water_content_pct", [(35,)], set()),
    ],
)
def test_result_and_findings(awkward, table, sample, columns, expected, rules):
    rows = awkward.rows(f"SELECT {columns} FROM {table} WHERE sample = '{sample}' ORDER BY ALL")
    assert (rows, awkward.rules(sample)) == ([pytest.approx(row) for row in expected], rules)


def test_only_a_true_retest_clears_a_failure(awkward):
    statuses = dict(awkward.rows("SELECT lot, status FROM lots"))
    assert statuses == {"L1": "rejected", "L2": "accepted", "L3": "accepted", "L4": "rejected", "L5": "accepted"}


def test_a_density_that_works_out_impossible_is_rejected(awkward):
    reason = awkward.value("SELECT reason FROM rejected_rows WHERE source_file = 'density.csv'")
    assert reason == "the density works out above 3.5 g/cm³ from mass_g 170, diameter_mm 38, height_mm 7.6"
