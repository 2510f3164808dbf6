"""Made-up bench forms whose important numbers stand outside the table, through a whole run."""

import pytest

from pipelines.readers.contract import RefusedError
from tests.labs import Workbench
from tests.pipelines.sheets.reading import read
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
    "gross-sieves": "Sample,gross-sieves\nSieve,Mass of empty sieve (g),Mass of sieve + soil retained (g)\n"
    "No. 4,500,550\nNo. 200,350,770\nPan,300,330\n",
    "split": "Sample,split\nTotal dry weight (g),5000\nSieve,Weight retained (g),% Passing\n"
    "No. 4,2000,60\nNo. 10,100,48\nNo. 200,300,12\n",
    "footnote": f"Max. Dry Density (g/cm3):,1.85\n\n{GAUGE}F3,1.96,10\n\nNote: Minimum compaction required is 98%\n",
    "worded": f"Proctor (g/cm3):,1.85\nCompaction required: 98% of ASTM D698\n{GAUGE}F4,1.96,10\n",
    "one-point": "Sample,one-point,\n,Liquid Limit,Plastic Limit\nWt. can + wet soil (g),38,22\n"
    "Wt. can + dry soil (g),30,20\nWt. can (g),10,10\nNo. of blows,25,\n",
    "items": 'Sample No.,items\nItem,Test No.\n,1,2\n"Mass of can, W1 (g)",10,10\n'
    '"Mass of can + wet soil, W2 (g)",34,34\n"Mass of can + dry soil, W3 (g)",30,30\n',
    "tappings": 'Sample,tappings\n"Area of specimen, A (cm2)",100\n"Length of specimen, L",20 cm\n'
    "Distance between manometers (cm),10\nTrial,Head h (cm),Q (cm3),Time (min:sec)\n1,5,300,1:00\n",
    "ring": "Sample,ring\nVolume (cm3),100\nMass of ring (g),70\nMass of ring + wet soil (g),270\n"
    "Mass of ring + dry soil (g),230\n",
    "dish": "Sample,dish\nWeight of dish (g),20\nWeight of dish + wet soil pat (g),65\n"
    "Weight of dish + dry soil pat (g),50\nVolume of wet soil pat (cm3),25\nVolume of dry soil pat (cm3),16\n",
    "hole": "Sample,hole\nDensity of sand (g/cm3),1.4\nJar + sand before (g),7000\nJar + sand after (g),2600\n"
    "Sand in cone (g),1600\nWet soil from hole + pan (g),4700\nPan (g),300\nMoisture content (%),10\n",
    "two-tins": "Sample,two-tins\nMold volume,1/30 ft3\nWet soil mass (g),Can + wet (g),Can + dry (g),Can (g)\n"
    "1800,157,150,50\n,159,150,50\n1900,161,150,50\n,163,150,50\n",
    "cool": "Sample:,cool\nDry weight of soil (g):,50\nZero correction:,1\n\n" + CORRECTED.replace(",2\n", ",-2\n"),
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
        ("split", {"reported_differs"}),
        ("part", {"unread_value"}),
        ("minus", {"implausible_value"}),
        ("retest", {"missing_reference"}),
    ],
)
def test_a_number_that_could_not_be_used_is_not_lost_in_silence(forms, name, rules):
    assert rules_of_file(forms, name) == rules


@pytest.mark.parametrize("name", ["warm", "cool", "damp"])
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


@pytest.mark.parametrize(
    ("sample", "table", "column", "expected"),
    [
        ("gross-sieves", "gradation", "fines_pct", 6),
        ("one-point", "atterberg", "plasticity_index_pct", 20),
        ("items", "water_content", "water_content_pct", 20),
        ("tappings", "permeability", "k_m_s", 1e-3),
        ("ring", "density", "dry_density_g_cm3", 1.6),
        ("dish", "shrinkage", "shrinkage_limit_pct", 20),
        ("hole", "field_density", "dry_density_g_cm3", 2),
        ("two-tins", "compaction_points", "list(water_content_pct ORDER BY source_line)", [8, 12]),
        ("two-tins", "compaction_points", "min(dry_density_g_cm3)", 1800 / 943.895 / 1.08),
    ],
)
def test_a_usual_form_gives_its_result(forms, sample, table, column, expected):
    assert result(forms, table, column, sample) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("form", "reason"),
    [
        ("Sample,A\nCone type,60 g / 60°\nPenetration (mm),8,11,14\nWater content (%),42,47,50\n", "60° cone"),
        (f"To BS 1377-2\nSample,A\nDry mass (g),50\nBlank,0.5\n{SEDIMENTATION}", "its own calibration"),
        ("Sample,A\nGs,2.65\nMinutes gone,Bulb\n2,22\n8,19\n30,16\n", "Not understood: 'Minutes gone'"),
    ],
)
def test_a_form_that_would_be_misread_is_refused(form, reason):
    with pytest.raises(RefusedError, match=reason):
        read(form)


@pytest.mark.parametrize("rows", ["S,brown clay,yes\nT,silt,no", "Topsoil,dark peat,yes\nS1,sand,no\nS2,clay,no"])
def test_labels_and_descriptions_are_not_units_or_headings(rows):
    found = read(f"sample,description,peat\n{rows}\n").rows("sample description peat")
    assert found == rows.replace(",", " ").replace("\n", "; ")


@pytest.mark.parametrize("sample", ["F1", "F3", "F4"])
def test_a_requirement_on_the_form_applies(forms, sample):
    assert forms.rows(f"SELECT required_compaction_pct, verdict FROM field_density WHERE sample = '{sample}'") == [
        (98, "fail")
    ]


@pytest.mark.parametrize("line", ["Minus No. 4: 88%", "Note: specimens were 90% saturated"])
def test_another_percentage_on_the_form_is_no_requirement(line):
    assert "required_compaction_pct" not in read(f"{line}\n{GAUGE}F1,1.96,10\n").cells().columns


def test_an_oven_at_sixty_degrees_is_no_sixty_degree_cone():
    form = "Dried at 60 °C\nSample,A\nPenetration (mm),16,19,24\nWater content (%),42,47,50\n"
    assert read(form).kinds == ["liquid_limit"]


def test_a_specification_under_a_mistyped_name_is_a_finding(forms):
    message = forms.value("SELECT message FROM findings WHERE rule = 'unknown_project'")
    assert ("Mill Crek" in message, "Mill Creek" in message) == (True, True)


def test_answers_under_a_form_of_two_parts_make_no_second_test(forms):
    assert forms.rows("SELECT method, reported_liquid_limit_pct FROM atterberg WHERE sample = 'limits'") == [
        ("cup", 57)
    ]


def test_curves_on_two_sheets_stay_two_tests(forms):
    assert forms.rows(
        "SELECT sample, test_no, source_sheet, round(max_dry_density_g_cm3, 1) > 1.85 FROM compaction "
        "WHERE sample LIKE '%named' ORDER BY ALL"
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
