"""Made-up bench forms whose important numbers stand outside the table, through a whole run."""

import pytest

from tests.labs import Workbench
from tests.pipelines.sheets.saving import as_xlsx

STACK = "Sieve,Mass retained (g)\nNo. 4,100\nNo. 40,200\nNo. 200,96\nPan,4\n"
SEDIMENTATION = "Time (min),Temp (°C),Hydrometer Reading\n2,21,46\n30,21,36\n250,21,28\n1440,21,23\n"
CORRECTED = SEDIMENTATION.replace("\n", ",2\n").replace("Reading,2", "Reading,Temp. Correction")
POINTS = [("Moisture (%)", "Dry density (g/cm3)"), (8, 1.7), (10, 1.78), (12, 1.8), (14, 1.75)]
DENSER = [POINTS[0], *((water - 3, round(density + 0.15, 2)) for water, density in POINTS[1:])]
GAUGE = "Test No.,Wet Density (g/cm3),Moisture (%)\n"

# Each stack holds 400 g of a 500 g specimen, 4 g of it in the pan.
WASHED = {
    "before": f'"Mass before washing, g",500\n"Mass after washing, g",400\n\n{STACK}',
    "symbol": f'"Wt. of oven dry sample, W (g):",500\n\n{STACK}',
    "gross": f"Pan + dry soil before wash (g):,700\nPan + dry soil after wash (g):,600\nPan weight (g):,200\n\n{STACK}",
    "moist": f"Wet weight of sample (g):,550\nMoisture content (%):,10\n\n{STACK}",
    "loss": f"\n{STACK}Loss by washing,100\nTotal,500\n",
    "below": f"\n{STACK}Total dry mass before washing,500\n",
}
FORMS = {
    **{name: f"WASHED SIEVE ANALYSIS\nSample:,{name}\n{form}" for name, form in WASHED.items()},
    "no-total": f"WASHED SIEVE ANALYSIS\nSample:,no-total\n\n{STACK}",
    "odd-total": f"Sample:,odd-total\nCharge mass (g),500\nShaker minutes,10\n\n{STACK}",
    "plain": f"Sample:,plain\nDry weight of soil (g):,50\nComposite correction:,3\n\n{SEDIMENTATION}",
    "warm": f"Sample:,warm\nDry weight of soil (g):,50\nZero correction:,5\n\n{CORRECTED}",
    "damp": "Sample:,damp\nSample weight (g):,55\nHygroscopic moisture (%):,10\nComposite correction:,3\n\n"
    + SEDIMENTATION,
    "minus": f"Sample:,minus\nDry weight of soil (g):,50\nComposite correction:,-3\n\n{SEDIMENTATION}",
    "part": f"Sample:,part\nDry weight of soil (g):,50\nBlank:,3\n% Passing No. 10:,70\n\n{SEDIMENTATION}",
    "heavy": f"Sample:,heavy\nSp. Gr. (assumed):,2.8\nDry weight of soil (g):,50\nBlank:,3\n\n{SEDIMENTATION}",
    "legend": "Sample,LL,PL\nFAT,62,25\nSILT,NP,NP\n\nNP = non-plastic\nPI = Plasticity Index\n",
    "no200": "Sample,Tare (g),Dry + tare before wash (g),Dry + tare after wash (g)\nno200,100,300,180\n",
    "no200-moist": "Sample,Tare (g),Wet + tare (g),Dry + tare before wash (g),Dry + tare after wash (g)\n"
    "no200-moist,100,340,300,180\n",
    "required": f"Compaction Requirement (%):,98\nMax. Dry Density (g/cm3):,1.85\n\n{GAUGE}F1,1.96,10\n",
    "retest": "sample,retest_of,max_dry_density_g_cm3,wet_density_g_cm3,water_content_pct\nF2,#1,1.85,2.03,10\n",
    "limits": "Sample:,limits\n\n,Liquid Limit,,,Plastic Limit,\nTrial No.,1,2,3,1,2\nBlows,33,24,16,,\n"
    "Moisture Content (%),55.1,57.6,60.9,23.8,24.4\n\nLiquid Limit:,57\nPlastic Limit:,24\n",
}


@pytest.fixture(scope="module")
def forms(tmp_path_factory):
    lab = Workbench(tmp_path_factory.mktemp("forms")).configure('[projects."Mill Crek"]\nrequired_compaction_pct = 98')
    for name, form in FORMS.items():
        lab.put(f"Mill Creek/{name}.csv", form)
    for sample, sheets in (("named", ("Standard", "Modified")), ("unnamed", ("First", "Second"))):
        curves = zip(sheets, (POINTS, DENSER), strict=True)
        book = {
            sheet: [["PROCTOR"], ["Sample:", sample], *[list(map(str, row)) for row in rows]] for sheet, rows in curves
        }
        lab.put(f"Mill Creek/{sample}.xlsx", as_xlsx(book))
    lab.run()
    assert lab.rows("SELECT DISTINCT status FROM files") == [("loaded",)]
    return lab


def result(lab, table, column, sample):
    return lab.value(f"SELECT {column} FROM {table} WHERE sample = '{sample}'")


def rules_of_file(lab, name):
    return {rule for (rule,) in lab.rows(f"SELECT rule FROM findings WHERE source_file = 'Mill Creek/{name}.csv'")}


@pytest.mark.parametrize("name", WASHED)
def test_what_washed_out_counts_as_fines(forms, name):
    assert (result(forms, "gradation", "fines_pct", name), rules_of_file(forms, name)) == (pytest.approx(20.8), set())


@pytest.mark.parametrize(
    ("name", "rules"),
    [
        ("no-total", {"no_result"}),
        ("odd-total", {"unread_value", "unknown_column"}),
        ("part", {"unread_value"}),
        ("minus", {"implausible_value"}),
        ("retest", {"missing_reference"}),
    ],
)
def test_a_number_that_could_not_be_used_is_not_lost_in_silence(forms, name, rules):
    assert rules_of_file(forms, name) == rules


@pytest.mark.parametrize("name", ["warm", "damp"])
def test_hydrometer_forms_that_say_the_same_in_other_ways(forms, name):
    assert result(forms, "gradation", "clay_pct", name) == pytest.approx(
        result(forms, "gradation", "clay_pct", "plain")
    )


def test_an_assumed_specific_gravity_is_used_and_said_to_be_assumed(forms):
    found = forms.rows(
        "SELECT DISTINCT specific_gravity, specific_gravity_assumed FROM readings.hydrometer WHERE sample = 'heavy'"
    )
    assert found == [(2.8, True)]


def test_a_legend_marks_no_sample(forms):
    found = forms.rows(
        "SELECT sample, plasticity_index_pct FROM atterberg WHERE source_file LIKE '%legend%' ORDER BY 1"
    )
    assert found == [("FAT", 37), ("SILT", 0)]


def test_a_wash_without_a_stack_gives_the_fines(forms):
    assert [result(forms, "gradation", "fines_pct", name) for name in ("no200", "no200-moist")] == [60, 60]
    assert result(forms, "water_content", "water_content_pct", "no200-moist") == pytest.approx(20)


def test_a_requirement_on_the_form_applies(forms):
    assert forms.rows("SELECT required_compaction_pct, verdict FROM field_density WHERE sample = 'F1'") == [
        (98, "fail")
    ]


def test_a_specification_under_a_mistyped_name_is_a_finding(forms):
    message = forms.value("SELECT message FROM findings WHERE rule = 'unknown_project'")
    assert ("Mill Crek" in message, "Mill Creek" in message) == (True, True)


def test_answers_under_a_form_of_two_parts_make_no_second_test(forms):
    assert forms.rows("SELECT method, reported_liquid_limit_pct FROM atterberg WHERE sample = 'limits'") == [
        ("cup", 57)
    ]


def test_curves_on_two_sheets_stay_two_tests(forms):
    assert forms.rows(
        "SELECT sample, test_no, source_sheet, round(max_dry_density_g_cm3, 1) > 1.85 FROM compaction ORDER BY ALL"
    ) == [
        ("named", "modified", "Modified", True),
        ("named", "standard", "Standard", False),
        ("unnamed", "1", "First", False),
        ("unnamed", "1 #2", "Second", True),
    ]


def test_a_reading_names_its_own_sheet(lab):
    tins = {sheet: [["sample", "water_content_pct"], ["A", water]] for sheet, water in (("Mon", "20"), ("Tue", "21"))}
    lab.put("water.xlsx", as_xlsx(tins)).run()
    assert lab.rows("SELECT source_sheet, water_content_pct FROM readings.water_content") == [("Mon", 20), ("Tue", 21)]
