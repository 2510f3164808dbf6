import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from pipelines import night
from pipelines.demo import write_lab
from tests.labs import CASES, Workbench
from warehouse.database import Build

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def tables_declared_once(tmp_path_factory):
    """Start each new database as a copy of one empty one: writing its comments is half of a small run."""
    empty = Build(tmp_path_factory.mktemp("empty"), None)
    empty.finish()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(night, "Build", lambda folder, start_from: Build(folder, start_from or empty.path))
        yield


@pytest.fixture
def lab(tmp_path):
    """An empty lab: `lab.put(path, text)`, `lab.run()`, `lab.rows(sql)`."""
    return Workbench(tmp_path / "lab")


@pytest.fixture(scope="session")
def real():
    """The folder of real laboratory files, which is not part of the repository."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "real"
    if not folder.is_dir():
        (pytest.fail if os.environ.get("SOILCORE_TEST_ALL") else pytest.skip)("../shared/real is absent")
    return folder


def _lab_of(inbox, tmp_path_factory):
    lab = Workbench(tmp_path_factory.mktemp(inbox.name))
    shutil.copytree(inbox, lab.inbox, dirs_exist_ok=True, copy_function=shutil.copyfile)
    lab.run()
    return lab


@pytest.fixture(scope="session")
def real_lab(real, tmp_path_factory):
    """The real AGS files, run once. Read it; do not change it."""
    return _lab_of(real / "ags", tmp_path_factory)


@pytest.fixture(scope="session")
def worked_lab(tmp_path_factory):
    return _lab_of(CASES / "worked", tmp_path_factory)


@pytest.fixture(scope="session")
def awkward_lab(tmp_path_factory):
    return _lab_of(CASES / "awkward", tmp_path_factory)


@pytest.fixture(scope="session")
def faults_lab(tmp_path_factory):
    return _lab_of(CASES / "faults", tmp_path_factory)


@pytest.fixture(scope="session")
def demo_lab(tmp_path_factory):
    """The default simulated lab, run once with its dashboards. Read it; do not change it."""
    lab = Workbench(tmp_path_factory.mktemp("demo"))
    lab.simulation = write_lab(lab.folder)
    lab.run(draw=True)
    return lab
