"""The files that a simulated lab sends on its second night."""

from datetime import timedelta
from pathlib import Path

import polars as pl
from polars import col

from pipelines.demo.earthworks import FILL_MAX_DENSITY
from pipelines.demo.simulation import Simulation

_SAMPLE = ("project", "location", "sample")
_RETEST_COMPACTION = 0.99


def write_corrections(folder: Path, simulation: Simulation) -> pl.DataFrame:
    """Retest the fill that failed, and send one sheet again with a test left out.

    Returns the fault that this plants, in the form of `Simulation.planted`.
    """
    _write_retests(folder / "inbox", simulation)
    return _drop_a_test(folder / "inbox", simulation)


def _write_retests(inbox: Path, simulation: Simulation) -> None:
    failed = simulation.truth.join(
        simulation.planted.filter(rule="compaction_failed"), on=_SAMPLE, how="semi", maintain_order="left"
    )
    retests = failed.select(
        *("project", "location", "reference_sample", "oversize_pct"),
        sample=col("sample") + "R",
        retest_of="sample",
        tested_on=pl.lit(simulation.last_day + timedelta(days=1)),
        wet_density_g_cm3=(_RETEST_COMPACTION * FILL_MAX_DENSITY * (1 + col("water_content_pct") / 100)).round(3),
        water_content_pct=col("water_content_pct").round(1),
    )
    for (project,), rows in retests.partition_by("project", as_dict=True, include_key=False).items():
        rows.write_csv(inbox / project / "nuclear-gauge-retests.csv")
        rows.select("location", "sample", received_on="tested_on").write_csv(inbox / project / "samples-retests.csv")


def _drop_a_test(inbox: Path, simulation: Simulation) -> pl.DataFrame:
    project = simulation.truth.filter(~col("delivered_as_ags"))["project"][0]
    path = inbox / project / "specific-gravity.csv"
    rows = pl.read_csv(path, infer_schema=False)
    dropped = col("sample") == col("sample").last()
    rows.filter(~dropped).write_csv(path)
    return rows.tail(1).select(
        pl.lit(project).alias("project"), "location", "sample", rule=pl.lit("dropped_from_source")
    )
