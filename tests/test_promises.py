"""What a release promised still holds: its public surface, and the archives that it wrote."""

import hashlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.labs import Workbench
from tests.surface import pinned, promises

FIXTURES = Path(__file__).parent / "fixtures"


def test_nothing_public_is_removed_or_changed():
    assert sorted(pinned() - promises()) == []


def test_everything_public_is_pinned():
    assert sorted(promises() - pinned()) == [], "if these are meant to be public for good: python -m tests.surface"


def test_the_library_imports_without_the_pipeline():
    heavy = "{'dagster', 'duckdb', 'pandera', 'pipelines', 'scipy', 'pydantic'}"
    check = f"import sys, soilcore; sys.exit(str({heavy} & set(sys.modules)).replace('set()', '') or 0)"
    assert subprocess.run([sys.executable, "-c", check], capture_output=True, text=True, check=False).stderr == ""


@pytest.mark.parametrize("release", sorted(FIXTURES.glob("format-*")), ids=lambda folder: folder.name)
def test_an_archive_of_an_earlier_release_opens_whole(tmp_path, release):
    lab = Workbench(shutil.copytree(release, tmp_path / "lab"))
    expected = json.loads((release / "expected.json").read_text(encoding="utf-8"))
    lab.run("rebuild")
    for query, rows in expected.items():
        assert json.loads(json.dumps(lab.rows(query), default=str)) == rows, query
    lab.put("P1/later.csv", "sample,water_content_pct\nNEW,20\n")
    assert lab.run()["files_new"] == 1


def test_the_id_of_a_files_finding_is_made_of_its_subject_and_not_its_wording(lab):
    lab.put("P/a.csv", "sample,water_content_pct,colour,smell\nA,20,red,none\n").run()
    parts = [("unknown_column", "P", "", "", f"P/a.csv//{heading}") for heading in ("colour", "smell")]
    expected = {hashlib.md5("\x1f".join(one).encode()).hexdigest()[:12] for one in parts}
    assert {found for (found,) in lab.rows("SELECT finding_id FROM findings")} == expected
