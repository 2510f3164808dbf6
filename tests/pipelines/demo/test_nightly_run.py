"""The pipeline finds again what the simulator put in: the soils, the faults, and little else."""

import shutil

import polars as pl
import pytest
from polars import col

from pipelines.demo import write_corrections, write_lab
from schemas.kinds import KINDS
from tests.labs import Workbench

SAMPLE = ["project", "location", "sample"]
RULES = {
    *("sieve_mass_balance", "grading_not_monotonic", "hydrometer_join", "above_u_line", "limits_inconsistent"),
    *("flow_curve", "replicates_disagree", "oversaturated", "implausible_value", "suspect_unit"),
    *("proctor_peak_unbracketed", "proctor_unusual", "reported_differs", "compaction_failed", "wrong_proctor_curve"),
    *("missing_reference", "gauge_drift", "organic_fill", "permeability_unsteady", "control_out_of_limits"),
    *("unregistered_sample", "conflicting_versions", "dropped_from_source", "piping_risk"),
}

# Table, result, the greatest error allowed, and whether that is a share of the true value.
RECOVERED = [
    ("water_content", "water_content_pct", 0.04, True),
    ("density", "dry_density_g_cm3", 0.025, True),
    ("specific_gravity", "specific_gravity", 0.015, False),
    ("gradation", "gravel_pct", 1.5, False),
    ("gradation", "sand_pct", 3, False),
    ("gradation", "fines_pct", 3, False),
    ("gradation", "clay_pct", 1.5, False),
    ("gradation", "d60_mm", 0.2, True),
    ("atterberg", "liquid_limit_pct", 0.06, True),
    ("atterberg", "plastic_limit_pct", 1.6, False),
    ("atterberg", "oven_dried_liquid_limit_pct", 0.6, False),
    ("shrinkage", "shrinkage_limit_pct", 1.2, False),
    ("relative_density", "relative_density_pct", 4, False),
    ("sensitivity", "sensitivity", 0.12, True),
    ("compaction", "max_dry_density_g_cm3", 0.015, False),
    ("compaction", "optimum_water_content_pct", 1.2, False),
    ("field_density", "relative_compaction_pct", 1.6, False),
    ("permeability", "k20_m_s", 0.07, True),
]


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    lab = Workbench(tmp_path_factory.mktemp("clean"))
    truth = write_lab(lab.folder, 2000, fault_rate=0).truth
    lab.run()
    # The AGS reader makes its own labels.
    place = ["project", "location", "depth_m"]
    labels = lab.frame("FROM samples").select(*place, "sample")
    from_ags = truth.filter("delivered_as_ags").drop("sample").join(labels, on=place, how="left")
    lab.truth = pl.concat([truth.filter(~col("delivered_as_ags")), from_ags], how="diagonal")
    return lab


@pytest.fixture(scope="module")
def second_night(demo_lab, tmp_path_factory):
    lab = Workbench(tmp_path_factory.mktemp("second-night"))
    shutil.copytree(demo_lab.folder, lab.folder, dirs_exist_ok=True)
    lab.planted = pl.concat([demo_lab.simulation.planted, write_corrections(lab.folder, demo_lab.simulation)])
    lab.run()
    return lab


def test_clean_lab_loads_whole(clean):
    assert clean.rows("SELECT source_file, reason FROM files WHERE status != 'loaded'") == []
    assert sorted(clean.frame("FROM samples").select(SAMPLE).rows()) == sorted(clean.truth.select(SAMPLE).rows())


def test_demo_has_every_kind_of_test(demo_lab):
    tested = set(demo_lab.frame("FROM tests")["kind"])
    assert set(KINDS) - tested <= {"samples", "tins", "reported_field_density"}


@pytest.mark.parametrize(("table", "result", "tolerance", "relative"), RECOVERED)
def test_results_recover_the_truth(clean, table, result, tolerance, relative):
    # Tests in the ground record no temperature, and are simulated at 20 °C.
    found = pl.coalesce(result, "k_m_s") if table == "permeability" else col(result)
    results = clean.frame(f"FROM {table}").select(*SAMPLE, found=found)
    pairs = results.join(clean.truth.select(*SAMPLE, true=result), on=SAMPLE).drop_nulls()
    errors = pairs.select((col("found") - col("true")) / (col("true") if relative else 1)).to_series()
    assert len(errors) >= 10
    assert errors.abs().max() <= tolerance
    assert abs(errors.mean()) <= tolerance / 4


def test_non_plastic_soils_are_recognised(clean):
    pairs = clean.frame("FROM atterberg").join(clean.truth, on=SAMPLE, suffix="_true")
    assert pairs["non_plastic"].any()
    assert pairs["non_plastic"].to_list() == pairs["non_plastic_true"].to_list()


def test_soils_span_the_classes(clean):
    classes = clean.frame("FROM classification")
    uscs = {"GW", "GP", "GM", "GC", "SW", "SP", "SM", "SC", "SP-SM", "CL", "CL-ML", "ML", "CH", "MH", "OL", "OH", "PT"}
    aashto = {"A-1-a", "A-1-b", "A-3", "A-2-4", "A-2-5", "A-2-6", "A-2-7", "A-4", "A-5", "A-6", "A-7-5", "A-7-6", "A-8"}
    assert uscs <= set(classes["uscs_symbol"])
    assert aashto <= set(classes["aashto_group"])


def test_under_one_in_a_hundred_clean_tests_is_doubted(clean):
    doubts = clean.value("SELECT count(*) FROM findings WHERE severity != 'info'")
    assert doubts < 0.01 * clean.value("SELECT count(*) FROM tests")


def test_every_rule_is_planted_and_found_where_it_was_planted(second_night):
    findings = second_night.frame("FROM findings")
    assert set(second_night.planted["rule"]) == RULES
    assert second_night.planted.join(findings, on=[*SAMPLE, "rule"], how="anti", nulls_equal=True).rows() == []


def test_second_night_resolves_the_failed_fill_and_nothing_else(second_night):
    assert second_night.rows("SELECT rule FROM findings WHERE status = 'resolved'") == [("compaction_failed",)]
    assert "compaction_failed" not in second_night.rules()


def test_bad_rows_and_the_unreadable_file_are_kept_out(demo_lab):
    assert demo_lab.rows(
        "SELECT source_file, status, rows_rejected FROM files WHERE status IN ('partial', 'refused') ORDER BY 1"
    ) == [
        ("P0001-ring-road/density-week-48.xlsx", "refused", 0),
        ("P0001-ring-road/water-content.csv", "partial", 3),
    ]
