import pytest

from pipelines.readers.contract import RefusedError
from tests.pipelines.sheets.reading import read

W = "sample tare_g wet_and_tare_g dry_and_tare_g"


def test_titles_units_blank_rows_and_columns():
    sheet = read("""
        ,Soil laboratory,,,,
        ,Exported: 2026-03-14 10:22,,,,
        ,,,,,
        ,Sample,,Tare,Wet + tare,Dry + tare
        ,,,(kg),(kg),(kg)
        ,A,,0.02,0.145,0.12
        ,,,,,
        ,B,,0.02,0.15,0.13
    """)
    assert sheet.rows(f"source_line {W}") == "6 A 0.02kg 0.145kg 0.12kg; 8 B 0.02kg 0.15kg 0.13kg"
    assert (sheet.report.rows_read, sheet.report.notices) == (2, [])


@pytest.mark.parametrize(
    "header",
    [
        "Sample,Mass (kg),,\n,Tare,Wet + tare,Dry + tare",
        ",Weighings (kg),,\nSample,Tare,Wet + tare,Dry + tare",
        "Sample,Weighings,,\n,Tare,Wet + tare,Dry + tare\n-,kg,kg,kg",
        "Sample,Tare,Wet soil,Dry soil\nNo.,(kg),+ tare (kg),+ tare (kg)",
        "All masses in kg\nSample,Tare,Wet + tare,Dry + tare",
        "Identification,,Readings,\nsample,tare_kg,wet_and_tare_kg,dry_and_tare_kg",
    ],
)
def test_headers_of_several_rows(header):
    assert read(f"{header}\nA,1,3,2\n").rows(W) == "A 1kg 3kg 2kg"


def test_a_unit_that_is_not_known_is_not_taken_for_the_usual_one():
    with pytest.raises(RefusedError, match="stone"):
        read("Sample,Tare,Wet + tare,Dry + tare\n,g,(stone),g\nA,1,3,2\n")


def test_totals_notes_and_repeated_headers_are_skipped():
    sheet = read("""
        Water content
        sample,water_content_pct,remarks
        A,20,
        Note: the oven was off overnight,,
        B,30,total collapse
        Page 2 of 2
        Water content
        sample,water_content_pct,remarks
        Total-1,40,
        Average,30,
        Checked by the laboratory manager on Monday
    """)
    assert sheet.rows("source_line sample") == "3 A; 5 B; 9 Total-1"
    assert (sheet.report.rows_read, sheet.report.rows_skipped) == (9, 6)


def test_a_row_of_sums_with_no_label_is_no_reading():
    assert read("sample,tare_g,wet_and_tare_g,dry_and_tare_g\nA,1,5,4\n,1,6,5\n,2,11,9\n").rows(W) == "A 1 5 4; A 1 6 5"


def test_samples_may_be_named_like_headings():
    assert (
        read("sample,water_content_pct\nSand,5\nClay,25\nGravel,3\nLL,4\n").rows("sample") == "Sand; Clay; Gravel; LL"
    )
    assert read("sample,LL,PL\nClay,50,20\nSand,NP,NP\nFines,30,20\n").rows("sample") == "Clay; Sand; Fines"


@pytest.mark.parametrize(
    "text",
    [
        "Sample,Blows,w (%)\nA,30,40\n,20,42\nB,31,50\n,21,52\n",
        'Sample,Blows,w (%)\nA,30,40\n",20,42\nB,31,50\n",21,52\n',
        "Sample,Blows,w (%)\nA,,\n,30,40\n,20,42\nB,,\n,31,50\n,21,52\n",
        "Blows,w (%)\nA\n30,40\n20,42\nB\n31,50\n21,52\n",
        "Blows,w (%)\nSample: A\n30,40\n20,42\nSample: B\n31,50\n21,52\n",
        "Sample A\nBlows,w (%)\n30,40\n20,42\n\nSample B\nBlows,w (%)\n31,50\n21,52\n",
        "Sample,A\nBlows,w (%)\n30,40\n20,42\nSample,B\nBlows,w (%)\n31,50\n21,52\n",
        "Sample,Blows 1,w 1 (%),Blows 2,w 2 (%)\nA,30,40,20,42\nB,31,50,21,52\n",
        "Sample,Trial 1,,Trial 2,\n,Blows,w (%),Blows,w (%)\nA,30,40,20,42\nB,31,50,21,52\n",
        "Sample,A,A,B,B\nBlows,30,20,31,21\nw (%),40,42,50,52\n",
        "Sample,A,,B,\nBlows,30,20,31,21\nw,40,42,50,52\n",
        "Sample:,A\n,Trial 1,Trial 2\nBlows,30,20\nw (%),40,42\n\n"
        "Sample:,B\n,Trial 1,Trial 2\nBlows,31,21\nw (%),50,52\n",
        "Sample,Test No.,Blows,w (%)\nA,1,30,40\nA,2,20,42\nB,1,31,50\nB,2,21,52\n",
    ],
)
def test_every_way_to_lay_out_the_same_trials(text):
    trials = read(text).rows("sample test_no blows water_content_pct").split("; ")
    assert [trial for trial in trials if not trial.endswith("_")] == [
        "A _ 30 40",
        "A _ 20 42",
        "B _ 31 50",
        "B _ 21 52",
    ]


def test_a_forgotten_label_is_not_filled_in():
    assert read("sample,water_content_pct\nA,20\nB,21\nC,22\n,23\nE,24\n").rows("sample") == "A; B; C; _; E"
    assert read("sample,LL,PL\nA,40,20\n,50,25\n").rows("sample") == "A; _"


def test_a_borehole_written_once_covers_its_samples():
    sheet = read("Borehole,Sample,LL,PL\nBH1,1,40,20\n,2,41,20\nBH2,1,42,20\n,2,43,20\n")
    assert sheet.rows("location sample") == "BH1 1; BH1 2; BH2 1; BH2 2"


def test_forms_below_one_another_keep_their_own_labels():
    sheet = read("""
        Project:,Dam,,
        Sample:,A,Depth (ft):,10
        Total dry mass:,0.4,kg,
        Sieve,Retained (g),,
        No. 4,10,,
        No. 200,300,,
        Tested by:,Amal,,

        Sample:,B,,
        Sieve,Retained (g),,
        No. 4,20,,
        Pan,5,,
        Total mass:,25,,
    """)
    assert sheet.rows("project sample depth_m total_dry_mass_g technician sieve") == (
        "Dam A 10ft 0.4kg Amal No. 4; Dam A 10ft 0.4kg Amal No. 200; Dam B _ _ _ No. 4; Dam B _ _ _ Pan"
    )


def test_several_labels_in_one_cell():
    sheet = read("Borehole: BH 2    Sample: U 4    Depth: 1.5 m\nSieve (mm),% passing\n2,100\n0.063,40\n")
    assert sheet.rows("location sample depth_m passing_pct") == "BH 2 U 4 1.5 m 100; BH 2 U 4 1.5 m 40"


@pytest.mark.parametrize(
    "text",
    [
        "Sample:,A\nLiquid limit\nBlows,w (%)\n30,40\n20,42\n\nPlastic limit\nTin,w (%)\n7,20\n8,21\n",
        "Sample:,A\nLiquid limit\nTrial,1,2\nBlows,30,20\nw (%),40,42\nPlastic limit\nTrial,1,2\nw (%),20,21\n",
        "Sample:,A\n,Liquid limit,,Plastic limit,\nTrial,1,2,1,2\nBlows,30,20,,\nWater content (%),40,42,20,21\n",
        "Sample:,A\nTest,LL,LL,PL,PL\nBlows,30,20,,\nWater content (%),40,42,20,21\n",
        "Sample,Test,Blows,w (%)\nA,LL,30,40\nA,LL,20,42\nA,PL,,20\nA,PL,,21\n",
        "Sample,Liquid limit,,Plastic limit\n,Blows,w (%),w (%)\nA,30,40,20\nA,20,42,21\n",
        "sample,LL_blows,LL_water_content,PL_water_content\nA,30,40,20\nA,20,42,21\n",
    ],
)
def test_both_limits_on_one_sheet(text):
    sheet = read(text)
    assert sheet.kinds == ["liquid_limit", "plastic_limit"]
    assert sheet.rows("sample blows water_content_pct", "liquid_limit") == "A 30 40; A 20 42"
    assert sheet.rows("sample water_content_pct", "plastic_limit") == "A 20; A 21"


def test_a_proctor_form_with_points_across():
    sheet = read("""
        STANDARD PROCTOR TEST
        Sample No.,P-1,,,
        Volume of mould (cm3),944,,,
        Point,Unit,1,2,3
        Mass of mould + soil,g,3700,3800,3790
        Mass of mould,g,2000,,
        Mass of wet soil,g,1700,1800,1790
        Water content
        Can no.,,A1,A2,A3
        Can + wet soil,g,60,61,62
        Can + dry soil,g,56,56,56
        Mass of can,g,10,10,10
        Mass of water,g,4,5,6
    """)
    assert sheet.rows("sample mold_volume_cm3 mold_g mold_and_soil_g tin wet_and_tare_g") == (
        "P-1 944 2000 3700 A1 60; P-1 944 2000 3800 A2 61; P-1 944 2000 3790 A3 62"
    )


def test_an_average_beside_the_trials_is_no_trial():
    sheet = read("Sample:,A\nTrial,1,2,Average\nWater content (%),20,22,21\n", "plastic-limit.csv")
    assert sheet.rows("water_content_pct") == "20; 22"


def test_forms_of_labels_alone():
    sheet = read(
        "Sample: A\nTare: 20,5\nWet + tare: 145\nDry + tare: 120\n\n"
        "Sample: B\nTare: 21\nWet + tare: 150\nDry + tare: 130\n"
    )
    assert sheet.rows(f"source_line {W}") == "1 A 20.5 145 120; 6 B 21 150 130"


@pytest.mark.parametrize(
    "text",
    [
        "Sample,#4,#40,#200\nA1,95,60,20\nB1,100,80,55\n",
        "Sample,4.75,0.425,0.075\nA1,95,60,20\nB1,100,80,55\n",
        "Sample,4,40,200\nA1,95,60,20\nB1,100,80,55\n",
        "Sample,% passing (mm),,\n,4.75,0.425,0.075\nA1,95,60,20\nB1,100,80,55\n",
        "Sample,Passing No. 4 (%),Passing No. 40 (%),Passing No. 200 (%)\nA1,95,60,20\nB1,100,80,55\n",
        "Sample,A1,B1\nNo. 4,95,100\nNo. 40,60,80\nNo. 200,20,55\n",
        "Sieve (mm),A1,B1\n4.75,95,100\n0.425,60,80\n0.075,20,55\n",
    ],
)
def test_every_way_to_lay_out_the_same_gradings(text):
    assert read(text).rows("sample sieve_mm passing_pct") == (
        "A1 4.75 95; A1 0.425 60; A1 0.075 20; B1 4.75 100; B1 0.425 80; B1 0.075 55"
    )


def test_masses_in_one_column_per_sieve():
    sheet = read("Sample,Total dry mass (g),#4,#200,Pan\nA,200,60,120,20\n")
    assert sheet.rows("sieve_mm retained_g total_dry_mass_g") == "4.75 60 200; 0.075 120 200; 0 20 200"


def test_size_columns_that_could_hold_anything_ask_for_a_word():
    with pytest.raises(RefusedError, match="size_columns"):
        read("Sample,#4,#40,#200\nA,10,40,80\n")


def test_each_run_of_a_laser_is_a_test_of_its_own():
    sheet = read("""
        Sample Name,d (0.5),Result Between User Sizes (Sizes in um),,,Result Below User Sizes (Sizes in um),,
        ,,2,20,200,2,20,200
        A,12,40,60,,0,40,100
        A,13,45,55,,0,45,100
    """)
    assert sheet.rows("test_no size_um volume_pct", "laser") == "1 2 40; 1 20 60; 1 200 _; 2 2 45; 2 20 55; 2 200 _"


def test_a_table_printed_twice_across_the_page():
    sheet = read("Size (µm),% Volume In,Size (µm),% Volume In\n1,10,100,30\n10,60,1000,\n", "S7.csv")
    assert sorted(sheet.rows("sample size_um volume_pct").split("; ")) == [
        "S7 1 10",
        "S7 10 60",
        "S7 100 30",
        "S7 1000 _",
    ]


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("Sieve No.", "4 10 200", "#4 _; #10 _; #200 _"),
        ("Sieve", "4.75 2 0.075", "4.75 mm _; 2 mm _; 0.075 mm _"),
        ("Sieve", "3/8 4 200", "3/8 _; #4 _; #200 _"),
        ("Sieve (mm)", "2 #200 Pan", "_ 2; #200 _; Pan _"),
    ],
)
def test_sieves_by_number_and_by_size(heading, cells, expected):
    text = f"sample,{heading},retained_g\n" + "".join(f"A,{cell},5\n" for cell in cells.split())
    assert read(text).rows("sieve sieve_mm") == expected


def test_a_bare_sieve_that_could_be_either_is_rejected():
    assert "could be a number or a size" in read("sample,Sieve,retained_g\nA,10,5\nA,20,5\n").problems()[2]


def test_a_table_that_is_not_understood_does_not_join_the_one_above():
    sheet = read("sample,water_content_pct\nA,20\n\nCore,Load\nB,300\n")
    assert sheet.rows("sample") == "A"
    assert "line 4" in sheet.notices("unread_sheet")[0]


def test_a_bad_row_after_a_blank_line_is_no_new_header():
    assert read("sample,w\nA,20\n\nBad,wet\nC,21\n").rows("sample") == "A; Bad; C"


def test_names_that_begin_like_totals_are_kept():
    sheet = read("project,sample,w\nTotal,Media Luna,20\nTotal,Min Street,21\nTotal,Average w (%),20.5\n")
    assert sheet.rows("sample") == "Media Luna; Min Street"


def test_a_title_changes_the_kind_under_the_same_header():
    sheet = read("Plastic limit\nsample,w\nA,15\nMoisture content\nsample,w\nA,30\n")
    assert [sheet.rows("water_content_pct", kind) for kind in ("plastic_limit", "water_content")] == ["15", "30"]


def test_results_under_a_form_are_given_once():
    sheet = read("Sample:,A\nTest No.,1,2\nBlows,30,20\nw (%),40,42\n\nLiquid limit (%):,41\n")
    assert sheet.rows("test_no liquid_limit_pct", "index") == "_ 41"


def test_the_pan_keeps_its_name_beside_apertures():
    assert (
        read("sample,Sieve No.,Opening (mm),retained_g\nA,4,4.75,5\nA,Pan,-,9\n").rows("sieve sieve_mm")
        == "_ 4.75; Pan -"
    )


@pytest.mark.parametrize("thousand", ['"1,000"', "1 000"])
def test_a_bin_edge_with_a_thousands_mark(thousand):
    sheet = read(f"Sample,% volume (µm),,\n,2,250,{thousand}\nA,40,60,\n")
    assert sheet.rows("size_um") == "2; 250; 1000"


def test_a_mass_under_no_known_sieve_is_not_left_out_of_the_curve():
    with pytest.raises(RefusedError, match="'#41' stands among sizes"):
        read("Mass retained (g)\nSample,#4,#41,#200,Pan\nA,10,20,30,5\n")
