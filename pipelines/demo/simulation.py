"""What is known about a simulated lab, to hold its results against."""

from dataclasses import dataclass
from datetime import date

import polars as pl

PLANTED = dict.fromkeys(("project", "location", "sample", "rule"), pl.String)

TRUTH = (
    *("project", "location", "sample", "depth_m", "role", "soil", "delivered_as_ags"),
    *("water_content_pct", "specific_gravity", "dry_density_g_cm3", "void_ratio", "saturation_pct"),
    *("gravel_pct", "sand_pct", "fines_pct", "clay_pct", "d10_mm", "d30_mm", "d60_mm"),
    *("non_plastic", "liquid_limit_pct", "plastic_limit_pct", "oven_dried_liquid_limit_pct"),
    *("shrinkage_limit_pct", "sensitivity", "relative_density_pct", "k20_m_s"),
    *("effort", "max_dry_density_g_cm3", "optimum_water_content_pct"),
    *("reference_sample", "oversize_pct", "relative_compaction_pct"),
)


@dataclass(frozen=True)
class Simulation:
    """`truth` has a row for each sample and `planted` one for each fault.

    The AGS reader makes its own sample labels, so match those samples by location and depth. A fault in a
    seepage section has the section's name as its sample.
    """

    truth: pl.DataFrame
    planted: pl.DataFrame
    last_day: date
