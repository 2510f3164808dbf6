import json

import pytest

from pipelines.readers.contract import RefusedError
from tests.pipelines.sheets.reading import read


@pytest.mark.parametrize(
    ("path", "text", "kinds"),
    [
        ("a.csv", "sample,water_content_pct\nA,20", "water_content"),
        ("PL_2026.csv", "sample,water_content_pct\nA,20", "plastic_limit"),
        ("limite de plasticité.csv", "sample,water_content_pct\nA,20", "plastic_limit"),
        ("PL-04 moisture.csv", "sample,water_content_pct\nA,20", "water_content"),
        ("dam/plastic limit/a.csv", "sample,water_content_pct\nA,20", "plastic_limit"),
        ("PL/a.csv", "sample,water_content_pct\nA,20", "water_content"),
        ("a.csv", "sample,w,dry density\nA,10,1.7\nA,12,1.8\nA,14,1.7", "compaction"),
        ("a.csv", "sample,w,dry density\nA,10,1.7\nB,12,1.8", "density"),
        ("field density.csv", "sample,w,dry density\nA,10,1.7\nB,12,1.8", "reported_field_density"),
        ("a.csv", "sample,w,dry density,reference_sample\nA,10,1.7,P", "reported_field_density"),
        ("a.csv", "sample,w,wet density\nA,10,1.7", "nuclear_gauge"),
        ("a.csv", "sample,w,bulk density\nA,10,1.7", "density"),
        ("a.csv", "sample,w,LL,PL,bulk density\nA,10,40,20,1.9", "density index"),
        ("a.csv", "sample,w,LL,PL,MDD (pcf),OMC\nA,10,40,20,110,14", "compaction index"),
        ("a.csv", "sample,w,LL,PL,dry density,MDD,OMC\nA,10,40,20,1.6,1.8,14", "density compaction index"),
        ("a.csv", "sample,N,w,LL,PL\nA,25,10,40,20", "index"),
        ("a.csv", "sample,Blows,w,LL,PL\nA,25,10,40,20", "index"),
        ("a.csv", "sample,description,w\nA,clay,20", "water_content samples"),
        ("a.csv", "sample,depth_m\nA,1", "samples"),
        ("a.csv", "Sample,Description\nA,Stiff clay\nB,Sand", "samples"),
        ("a.csv", "sample\nA\nB", "samples"),
        ("a.csv", "tin,tare_g\n1,20", "tins"),
        ("a.csv", "sample,size_um,passing_pct\nA,2,10", "laser"),
        ("a.csv", "sample,Size (mm),% finer\nA,2,10", "sieve"),
        ("a.csv", "sample,Gs\nA,2.7", "index"),
        (
            "a.csv",
            "sample,dry_mass_g,flask_water_g,flask_water_soil_g,Temp,Gs\nA,50,660,691,20,2.6",
            "specific_gravity",
        ),
        ("a.csv", "sample,sieve_mm,passing_pct,LL,PL\nA,2,90,40,20\nA,1,80,40,20", "sieve index"),
        ("a.csv", "sample,Sieve No,Opening (mm),Retained (g),% retained,% passing\nA,4,4.75,5,1,99", "sieve"),
    ],
)
def test_kinds(path, text, kinds):
    assert sorted(read(text, path).kinds) == sorted(kinds.split())


@pytest.mark.parametrize(
    ("path", "text", "reason"),
    [
        ("a.csv", "sample,mold_g,mold_and_soil_g,water_content_pct\nA,1,2,3", "compaction but lacks mold_volume_cm3"),
        ("proctor.csv", "sample,rho,water_content_pct\nA,1,2", "compaction but lacks"),
        ("liquid limit.csv", "sample,Schläge,water_content_pct\nA,25,40", "lacks blows"),
        ("a.csv", "sample,tin,tare_g,wet_and_tare_g\nA,1,2,3", "lacks .*dry_and_tare_g"),
        ("a.csv", "sample,elapsed_min,reading,specific_gravity\nA,1,30,2.7", "hydrometer but lacks"),
        ("a.csv", "sample,description,sieve_mm\nA,clay,2", "sieve but lacks"),
        ("a.csv", "sample,Cohesion,Friction\nA,1,2", "Not understood: 'Cohesion'"),
        ("a.csv", "tare_g,wet_and_tare_g,dry_and_tare_g\n1,3,2", "names no sample"),
        ("a.csv", "sample,Moisture,Water content\nA,1,2", "both 'Moisture' and 'Water content'"),
        ("a.csv", "sample,water_content_pct\n", "no rows"),
        ("hygroscopic.csv", "sample,water_content_pct\nA,2", "hygroscopic"),
        ("a.pdf", "sample,water_content_pct\nA,2", "a .pdf file is not read"),
        ("a.csv", " \n,,\n", "empty"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(path, text, reason):
    with pytest.raises(RefusedError, match=reason):
        read(text, path)


def test_an_unknown_column_is_reported_and_kept():
    sheet = read("sample,water_content_pct,Dpeth\nA,20,1.5\nB,21,\n")
    assert "nearest known name is depth_m" in sheet.notices("unknown_column")[0]
    assert "depth_m" not in sheet.cells().columns
    assert [text and json.loads(text) for text in sheet.cells()["other_columns"]] == [{"Dpeth": "1.5"}, None]


def test_a_result_written_beside_every_reading_is_one_result():
    sheet = read("sample,sieve_mm,passing_pct,LL\nA,2,90,40\nA,1,80,40\nB,2,70,\n")
    assert sheet.rows("sample liquid_limit_pct", "index") == "A 40"


def test_a_summary_gives_each_result_where_it_has_one():
    sheet = read("sample,w,LL,MDD,OMC\nA,10,40,1.8,14\nB,11,,,\n")
    assert sheet.rows("sample water_content_pct optimum_water_content_pct", "compaction") == "A _ 14"
    assert sheet.rows("sample water_content_pct", "index") == "A 10; B 11"


def test_a_test_column_that_names_no_kind_rejects_its_row():
    assert "'CBR'" in read("sample,test,w\nA,PL,20\nA,PL,21\nA,CBR,9\n").problems()[4]


def test_replicates_part_curves_but_not_determinations():
    assert read("sample,replicate,w\nA,1,20\nA,2,21\n", "PL.csv").rows("test_no") == "_; _"
    curves = "sample,replicate,sieve_mm,passing_pct\nA,1,2,90\nA,1,1,80\nA,2,2,91\nA,2,1,81\n"
    assert read(curves).rows("test_no") == "1; 1; 2; 2"


def test_a_field_test_goes_by_its_number():
    assert read("Test No.,Wet density (pcf),Moisture (pcf)\n17,120,14\n").rows("sample test_no") == "17 _"


def test_weighings_go_before_a_water_content_worked_out_from_them():
    sheet = read("Sample,Tare,Wet mass,Dry mass,Water content\nA,20,145,120,0.25\nB,,,,30\n")
    assert sheet.rows("wet_and_tare_g water_content_pct") == "145 _; _ 30"


def test_net_masses_give_a_water_content():
    assert read("Sample,Wet mass (g),Dry mass (g)\nA,125,100\n").rows("water_content_pct") == "25.0"


def test_sieves_weighed_with_their_soil():
    sheet = read("Sample,Sieve,Mass of sieve (g),Sieve + soil (g)\nA,#4,500.1,520.3\nA,Pan,300,x\n")
    assert sheet.rows("retained_g") == "20.2; _"
    assert "'x'" in sheet.problems()[3]


def test_percentages_retained():
    assert read("Sample,Sieve,Cumulative % retained\nA,#4,12.5\n").rows("passing_pct") == "87.5"
    assert read("Sample,Sieve,% retained\nA,#4,12.5\n").rows("retained_g total_dry_mass_g") == "12.5 100"


def test_a_length_with_no_unit_is_pointed_out():
    sheet = read("Sample,Length (cm),Diameter,Head (cm),Volume (ml),Time (s)\nA,10,10,50,100,60\n")
    assert [message.split(";")[0] for message in sheet.notices("assumed_unit")] == [
        "'Diameter' has no unit and is read in mm"
    ]


def test_silt_and_clay_make_the_fines():
    assert read("Sample,Sand (%),Silt (%),Clay (%)\nA,30,40,30\n").rows("fines_pct clay_pct") == "70.0 30"


def test_a_specimen_weighed_wet_and_dry():
    assert (
        read("Sample,Wet mass (g),Dry mass (g),Volume (cm3)\nA,200,160,100\n").rows("mass_g water_content_pct")
        == "200 25.0"
    )


def test_masses_that_may_or_may_not_include_the_tare_are_refused():
    with pytest.raises(RefusedError, match="include the tare"):
        read("Sample,Tare (g),Wet soil (g),Dry soil (g)\nA,20,145,120\n")
