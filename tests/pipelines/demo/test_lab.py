"""The files that the simulator writes."""

import hashlib
import re
import tomllib

import pytest
from python_ags4 import AGS4

from pipelines.demo import write_lab


def digests(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulated")
    return folder, write_lab(folder)


def test_same_seed_gives_same_bytes(written, tmp_path):
    folder, simulation = written
    again = write_lab(tmp_path)
    assert digests(tmp_path) == digests(folder)
    assert again.truth.equals(simulation.truth)
    assert again.planted.equals(simulation.planted)


def test_another_seed_gives_other_soils(written, tmp_path):
    assert not write_lab(tmp_path, seed=1).truth.equals(written[1].truth)


def test_lab_is_labelled_as_simulated(written):
    settings = tomllib.loads((written[0] / "soilcore.toml").read_text())
    assert settings["simulated"] is True
    assert settings["name"] == "Simulated laboratory"


def test_ags_file_passes_an_independent_checker(written):
    [path] = written[0].rglob("*.ags")
    assert [rule for rule in AGS4.check_file(path) if rule.startswith("AGS Format Rule")] == []


def test_later_projects_leave_the_lab_as_it_was(tmp_path):
    write_lab(tmp_path, 200)
    before = digests(tmp_path)
    added = write_lab(tmp_path, 60, first_project=4)
    assert before.items() < digests(tmp_path).items()
    assert added.truth["project"].unique().to_list() == ["P0005-rail-cutting"]


@pytest.mark.parametrize(("samples", "projects"), [(1, None), (37, None), (260, 26)])
def test_every_sample_asked_for_has_its_own_label(tmp_path, samples, projects):
    truth = write_lab(tmp_path, samples, projects=projects).truth
    assert truth.height == truth.n_unique(["project", "sample"]) == samples


def test_nothing_is_dated_after_the_last_day(written):
    folder, simulation = written
    days = re.findall(r"\d{4}-\d\d-\d\d", "".join(path.read_text() for path in folder.rglob("*.csv")))
    assert "2026-12-01" < max(days) <= simulation.last_day.isoformat()


@pytest.mark.parametrize("arguments", [{"samples": 0}, {"samples": 2, "projects": 3}, {"fault_rate": 5}])
def test_impossible_requests_write_nothing(tmp_path, arguments):
    with pytest.raises(ValueError, match=r"project|fault_rate"):
        write_lab(tmp_path, **arguments)
    assert not any(tmp_path.iterdir())
