"""What rejecting rows costs: one large sheet, clean and with half its rows bad."""

from functools import partial

import numpy as np
import polars as pl
from polars import col

from pipelines.demo.draws import Draws
from pipelines.demo.projects import settings_text
from tests.benchmarks.report import Figure
from tests.benchmarks.timing import query, side_by_side

SHEET_BYTES = 100_000_000
DETERMINATIONS = 4
SAMPLES_PER_PROJECT = 1000


def _clean_rows(count):
    draw = Draws(np.random.default_rng(0), count)
    sample = pl.int_range(count) // DETERMINATIONS
    dry_g = draw.uniform(45, 75)
    water = 0.1 + sample * 7 % 40 / 100 + draw.error(0.001)
    tare_g = draw.uniform(14, 18)
    return pl.select(
        project=pl.format("P{}", (sample // SAMPLES_PER_PROJECT).cast(pl.String).str.zfill(4)),
        location=pl.format("BH{}", sample % SAMPLES_PER_PROJECT // 10),
        sample=pl.format("S{}", sample % SAMPLES_PER_PROJECT),
        depth_m=0.5 + sample % 10 * 1.5,
        tested_on=pl.date(2026, 12, 1 + sample % 18),
        technician=pl.format("T{}", 1 + sample % 6),
        instrument=pl.format("OVEN-{}", 1 + sample % 2),
        tare_g=tare_g.round(2),
        wet_and_tare_g=(tare_g + dry_g * (1 + water)).round(2),
        dry_and_tare_g=(tare_g + dry_g).round(2),
    )


def _spoil_half(rows):
    """Spoil every other row, in turn with text, a negative mass, and dry heavier than wet."""
    turn = pl.int_range(pl.len()) % 6
    wet = col("wet_and_tare_g")
    number = pl.when(turn == 3).then(-wet).when(turn == 5).then((col("dry_and_tare_g") - 5).round(2)).otherwise(wet)
    return rows.with_columns(wet_and_tare_g=pl.when(turn == 1).then(pl.lit("spilt")).otherwise(number.cast(pl.String)))


def write_sheet(lab, size_bytes, half_bad):
    pilot = 4000
    rows = _clean_rows(round(size_bytes * pilot / len(_clean_rows(pilot).write_csv())))
    (lab / "soilcore.toml").write_text(settings_text(last_project=-1))
    (lab / "inbox").mkdir()
    (_spoil_half(rows) if half_bad else rows).write_csv(lab / "inbox" / "water-content.csv")


def half_bad_sheet(bench):
    size = bench.scaled(SHEET_BYTES)
    clean_lab = bench.prepared(f"clean-sheet-{size}", partial(write_sheet, size_bytes=size, half_bad=False))
    bad_lab = bench.prepared(f"bad-sheet-{size}", partial(write_sheet, size_bytes=size, half_bad=True))
    clean, bad = side_by_side(bench.repeats, partial(bench.load_afresh, clean_lab), partial(bench.load_afresh, bad_lab))
    [(read, rejected)] = query(bad_lab, "SELECT rows_read, rows_rejected FROM files")
    if rejected != read // 2 or not read:
        raise RuntimeError(f"{rejected} of {read} rows were rejected, and half should be")
    ratio = bad.seconds / clean.seconds
    yield Figure(
        f"A {size / 1e6:.0f} MB sheet with half of its {read:,} rows bad",
        f"{bad}; {ratio:.2f}× the {clean.seconds:.1f} s of a clean one",
        "3×",
        ratio <= 3,
        bad.stage_seconds,
    )
