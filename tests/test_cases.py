"""The shared cases: each folder is an inbox, and the file beside it lists what the database must then hold."""

import csv

import pytest

from schemas.tables import TABLES
from tests.labs import CASES, Workbench


def expected(name):
    with (CASES / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def each(name):
    rows = expected(name)
    return pytest.mark.parametrize(
        "case", rows, ids=[f"{row['table']}-{row['sample']}-{row['column']}" for row in rows]
    )


def holds(lab, case):
    keys = [name for name in ("sample", "location", "section", "source_file") if name in TABLES[case["table"]].dtypes]
    rows = lab.rows(f"SELECT {case['column']}, {', '.join(keys)} FROM {case['table']}")
    values = [value for value, *labels in rows if case["sample"] in labels]
    if case["table"] == "findings":
        assert case["value"] in values
    elif case["tolerance"]:
        assert values == [pytest.approx(float(case["value"]), abs=float(case["tolerance"]))]
    else:
        assert values == [{"null": None, "true": True}.get(case["value"], case["value"])]


@each("worked-expected.csv")
def test_worked_example(worked_lab, case):
    holds(worked_lab, case)


@each("awkward-expected.csv")
def test_awkward_file(awkward_lab, case):
    holds(awkward_lab, case)


@each("faults-expected.csv")
def test_fault(faults_lab, case):
    holds(faults_lab, case)


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    lab = Workbench(tmp_path_factory.mktemp("classes")).put("index.csv", (CASES / "classification.csv").read_bytes())
    lab.run()
    return {row["sample"]: row for row in lab.frame("FROM classification").to_dicts()}


@pytest.mark.parametrize("case", expected("classification.csv"), ids=lambda case: case["sample"])
def test_soil_on_a_class_boundary(classes, case):
    ours = classes[case["sample"]]
    for name in ("uscs_symbol", "uscs_name", "aashto_group", "aashto_group_index"):
        assert ("" if ours[name] is None else str(ours[name])) == case[f"expected_{name}"]
    assert ours["note"] or (ours["uscs_symbol"] and ours["aashto_group"])
