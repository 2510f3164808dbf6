"""Saving sheets as files: mostly clean CSV, and in the first projects as people really save them."""

from datetime import datetime
from pathlib import Path

import polars as pl
from polars import col

_BAD_WEIGHINGS = {"wet_and_tare_g": ["61.20", "spilt", "-88.15"], "dry_and_tare_g": ["74.85", "70.02", "71.40"]}


def deliver(folder: Path, project_number: int, name: str, rows: pl.DataFrame, *, with_mishaps: bool) -> None:
    match project_number, name:
        case 0, "sieve-masses":
            rows = _move_one_to_bench_form(folder, rows)
        case 0, "water-content" if with_mishaps:
            rows = _with_bad_rows(rows)
            # A workbook whose copying stopped after the first bytes.
            (folder / "density-week-48.xlsx").write_bytes(b"PK\x03\x04\x14\x00\x06\x00" + bytes(120))
        case 1, "compaction":
            _write_workbook(folder / f"{name}.xlsx", rows)
            return
        case 2, "density":
            rows.write_csv(folder / f"{name}.csv", separator=";", decimal_comma=True, date_format="%d.%m.%Y")
            return
    if rows.height:
        rows.write_csv(folder / f"{name}.csv")


def _write_workbook(path: Path, rows: pl.DataFrame) -> None:
    from xlsxwriter import Workbook

    with Workbook(path, {"in_memory": True}) as workbook:
        # Left alone, the time of writing would make each run's bytes differ.
        workbook.set_properties({"title": "Simulated Proctor tests", "created": datetime(2026, 1, 1)})
        rows.write_excel(workbook, "Compaction", autofit=True)


def _move_one_to_bench_form(folder: Path, rows: pl.DataFrame) -> pl.DataFrame:
    unsplit = rows.filter(col("split_sieve_mm").is_null())
    if unsplit.is_empty():
        return rows
    test = unsplit.row(0, named=True)
    on_form = col("sample") == test["sample"]
    heading = (
        "SIEVE ANALYSIS (simulated),\n"
        f"Sample:,{test['sample']}\n"
        f"Date:,{test['tested_on']:%d %b %Y}\n"
        f"Technician:,{test['technician']}\n"
        f"Total dry mass (g):,{test['total_dry_mass_g']}\n"
        ",\n"
    )
    stack = rows.filter(on_form).select(col("sieve").alias("Sieve"), col("retained_g").alias("Mass retained (g)"))
    (folder / f"sieve-form-{test['sample']}.csv").write_bytes((heading + stack.write_csv()).encode())
    return rows.filter(~on_form)


def _with_bad_rows(rows: pl.DataFrame) -> pl.DataFrame:
    """Add a third, impossible determination to the first few tests."""
    tests = rows.unique("sample", keep="first", maintain_order=True).head(3)
    bad = tests.with_columns(pl.Series(name, cells[: tests.height]) for name, cells in _BAD_WEIGHINGS.items())
    return pl.concat([rows, bad], how="vertical_relaxed")
