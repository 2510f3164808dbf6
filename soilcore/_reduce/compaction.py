"""Reduction of the Proctor test."""

import polars as pl

from soilcore import _compaction as formulas
from soilcore._phases import dry_density, saturation, void_ratio
from soilcore._proctor_curve import peaks_of_curves
from soilcore._reduce.shared import GRAVITY_NOTE, KEYS, ROW_WATER, known, with_gravity
from soilcore._reduce.study import Frames, Study
from soilcore._text import joined, say, shown

ENERGY_KJ_M3 = (
    pl.when(effort="standard")
    .then(formulas.compaction_energy(25, 3, 2.5, 305, 944))
    .when(effort="modified")
    .then(formulas.compaction_energy(25, 5, 4.54, 457, 944))
)
PEAK = ("max_dry_density_g_cm3", "optimum_water_content_pct")
_OVERSIZE = ("oversize_pct", "oversize_specific_gravity", "oversize_water_content_pct")


def saturation_at(water: str, density: str) -> pl.Expr:
    return saturation(water, void_ratio(density, "specific_gravity"), "specific_gravity")


def oversize_corrections(study: Study) -> dict[str, pl.Expr]:
    """Give the peak with the oversize particles put back, and a note of what that had to assume."""
    share, gravity, water = map(pl.col, _OVERSIZE)
    assumed_water = study.options.oversize_water_content_pct
    corrected = (share > 0) & known(PEAK[0])
    return {
        "corrected_max_dry_density_g_cm3": formulas.oversize_corrected_density(
            PEAK[0], share, pl.coalesce(gravity, "specific_gravity")
        ),
        "corrected_optimum_water_content_pct": formulas.oversize_corrected_water_content(
            PEAK[1], share, water.fill_null(assumed_water)
        ),
        "oversize_note": joined(
            say(
                corrected & gravity.is_null(),
                "oversize given the soil's specific gravity, {}",
                shown("specific_gravity", 2),
            ),
            say(corrected & water.is_null(), f"oversize assumed to hold {assumed_water:g}% water"),
        ),
    }


def compaction(study: Study) -> Frames:
    soil = pl.coalesce(pl.col("mold_and_soil_g") - pl.col("mold_g"), "soil_g")
    wet = pl.coalesce(soil / pl.col("mold_volume_cm3"), "wet_density_g_cm3")
    rows = with_gravity(study, study.readings["compaction"]).with_columns(
        reported_dry_density_g_cm3="dry_density_g_cm3",
        water_content_pct=ROW_WATER,
        dry_density_g_cm3=pl.coalesce(dry_density(wet, ROW_WATER), "dry_density_g_cm3"),
    )
    points = rows.drop_nulls(["water_content_pct", "dry_density_g_cm3"]).with_columns(
        zero_air_voids_density_g_cm3=formulas.saturation_line("water_content_pct", "specific_gravity"),
        saturation_pct=saturation_at("water_content_pct", "dry_density_g_cm3"),
    )
    peaks = peaks_of_curves(points.with_columns(curve="test")).rename({"curve": "test"})
    # Under three points are no curve, so they do not displace the lab's answer.
    as_reported = (pl.col("points") < 3) & known(f"reported_{PEAK[0]}")
    result = (
        rows.group_by(KEYS)
        .agg(
            pl.col("effort", "specific_gravity", "specific_gravity_assumed", *_OVERSIZE).max(),
            pl.col(PEAK).max().name.prefix("reported_"),
        )
        .join(peaks, on="test", how="left")
        .with_columns(pl.col("points").fill_null(0))
        .with_columns(
            *(pl.when(as_reported).then(f"reported_{name}").otherwise(name).alias(name) for name in PEAK),
            curve_shape=pl.when(~as_reported).then("curve_shape"),
            method=pl.when(as_reported).then(pl.lit("reported")).otherwise(pl.lit("curve")),
            energy_kj_m3=ENERGY_KJ_M3,
        )
        .with_columns(saturation_at_optimum_pct=saturation_at(PEAK[1], PEAK[0]), **oversize_corrections(study))
        .with_columns(
            note=joined(say(~known(PEAK[0]), "the points do not bracket a peak"), GRAVITY_NOTE, "oversize_note")
        )
    )
    return {"compaction_points": points, "compaction": result}
