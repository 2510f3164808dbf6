"""Results do not depend on the order of rows, on units, on batching or on threads."""

import os
import random
import re
import shutil

import polars as pl
import pytest

from pipelines import reading
from pipelines.demo import write_lab
from pipelines.results import projects
from schemas.units import UNITS, unit_of
from tests.labs import CASES, Workbench, soilcore

ARRIVAL = ("first_seen", "received_at", "modified_at", "changed_at", "file_id", "size_bytes", "sha256")
PLACE = (*ARRIVAL, "source_line", "paired_source", "grading_source", "limits_source")


def about(value):
    return pytest.approx(value, rel=1e-8) if isinstance(value, float) else value


def rewritten(lab, change):
    for file in sorted((CASES / "worked").glob("*.csv")):
        lab.put(file.name, change(pl.read_csv(file, infer_schema=False)).write_csv())
    lab.run()
    tables = lab.contents(PLACE)
    return {name: rows for name, rows in tables.items() if not name.startswith(("internal", "files"))}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return rewritten(Workbench(tmp_path_factory.mktemp("plain")), lambda sheet: sheet)


@pytest.mark.parametrize("seed", range(2))
def test_the_order_of_rows_changes_nothing(lab, plain, seed):
    assert rewritten(lab, lambda sheet: sheet.sample(fraction=1, shuffle=True, seed=seed)) == plain


@pytest.mark.parametrize("seed", range(3))
def test_the_units_of_the_input_change_nothing(lab, plain, seed):
    choose = random.Random(seed).choice

    def converted(column):
        unit = unit_of(column.name)
        if unit is None or unit.quantity == "share":
            return column
        other = choose([one for one in UNITS if one.quantity == unit.quantity and one.suffix and one != unit])
        values = (column.cast(float) * unit.factor + unit.offset - other.offset) / other.factor
        return values.alias(re.sub(f"{unit.suffix}$", other.suffix, column.name))

    for name, rows in rewritten(lab, lambda sheet: pl.DataFrame(map(converted, sheet))).items():
        assert rows == [tuple(map(about, row)) for row in plain[name]], name


def test_batches_and_threads_change_no_bit(tmp_path, monkeypatch):
    whole = Workbench(tmp_path / "whole")
    write_lab(whole.folder, 900, seed=3, projects=3)
    for section in whole.inbox.rglob("*.seepage.toml"):
        section.unlink()
    pieces = Workbench(shutil.copytree(whole.folder, tmp_path / "pieces"))
    assert soilcore("run", whole.folder, env=os.environ | {"POLARS_MAX_THREADS": "1"}).returncode == 0
    monkeypatch.setattr(reading, "BATCH_BYTES", 100_000)
    monkeypatch.setattr(reading, "THREADS", 3)
    monkeypatch.setattr(projects, "BATCH_ROWS", 1)
    pieces.run()
    assert pieces.contents(ARRIVAL) == whole.contents(ARRIVAL)
