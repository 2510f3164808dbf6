"""Reductions of water content, specific gravity, density and relative density."""

import polars as pl

from soilcore import _phases as phases
from soilcore._reduce.shared import (
    GRAVITY_NOTE,
    KEYS,
    ROW_WATER,
    WEIGHED_WATER,
    known,
    mean,
    spread,
    with_gravity,
    with_reported,
)
from soilcore._reduce.study import Frames, Study
from soilcore._scales import density_state, saturation_class
from soilcore._text import joined, say, shown
from soilcore._values import WATER_UNIT_WEIGHT_KN_M3


def water_content(study: Study) -> Frames:
    rows = study.readings["water_content"].with_columns(water=ROW_WATER, weighed=WEIGHED_WATER.is_not_null())
    ours = rows.group_by(KEYS).agg(
        water_content_pct=mean("water"),
        reported_water_content_pct=mean("water_content_pct"),
        spread=spread("water"),
        determinations=pl.len(),
        method=pl.when(pl.col("weighed").any()).then(pl.lit("oven")).otherwise(pl.lit("reported")),
    )
    theirs = study.reported("water content").select(*KEYS, "water_content_pct")
    return {"water_content": with_reported(study, ours, theirs, ["water_content_pct"])}


def specific_gravity(study: Study) -> Frames:
    rows = study.readings["specific_gravity"].with_columns(
        gravity=phases.specific_gravity("dry_mass_g", "flask_water_g", "flask_water_soil_g", "temperature_c")
    )
    ours = rows.group_by(KEYS).agg(
        specific_gravity=mean("gravity"),
        spread=spread("gravity"),
        determinations=pl.len(),
        assumed=False,
        method=pl.lit("pycnometer"),
    )
    theirs = (
        study.reported("specific gravity")
        .filter(known("specific_gravity"))
        .select(*KEYS, "specific_gravity", assumed=pl.col("specific_gravity_assumed").fill_null(False))
    )
    return {"specific_gravity": with_reported(study, ours, theirs, ["specific_gravity"])}


def density(study: Study) -> Frames:
    sample_water = study.governing("water_content", known("water_content_pct")).select(
        "sample_key", sample_water="water_content_pct"
    )
    volume = pl.coalesce("volume_cm3", phases.circle_area_cm2("diameter_mm") * pl.col("height_mm") / 10)
    reported_bulk, reported_dry = pl.col("reported_bulk_density_g_cm3"), pl.col("reported_dry_density_g_cm3")
    own_water = pl.coalesce(
        ROW_WATER, pl.when(reported_bulk >= reported_dry).then(100 * (reported_bulk / reported_dry - 1))
    )
    water, bulk = pl.col("water_content_pct"), pl.col("bulk_density_g_cm3")
    voids = ("void_ratio", "specific_gravity")
    result = (
        with_gravity(study, study.readings["density"])
        .rename(lambda name: f"reported_{name}" if name.endswith("density_g_cm3") else name)
        .join(sample_water, on="sample_key", how="left")
        .with_columns(
            weighed=pl.col("mass_g") / volume,
            water_content_pct=pl.coalesce(own_water, "sample_water"),
            water_borrowed=own_water.is_null() & known("sample_water"),
        )
        .with_columns(bulk_density_g_cm3=pl.coalesce("weighed", reported_bulk, reported_dry * (1 + water / 100)))
        .with_columns(
            dry_density_g_cm3=pl.coalesce(
                phases.dry_density("weighed", water),
                phases.dry_density(reported_bulk, ROW_WATER),
                reported_dry,
                phases.dry_density(bulk, water),
            )
        )
        .with_columns(void_ratio=phases.void_ratio("dry_density_g_cm3", "specific_gravity"))
        .with_columns(
            unit_weight_kn_m3=phases.unit_weight(bulk),
            dry_unit_weight_kn_m3=phases.unit_weight("dry_density_g_cm3"),
            saturated_unit_weight_kn_m3=phases.saturated_unit_weight(*voids),
            submerged_unit_weight_kn_m3=phases.saturated_unit_weight(*voids) - WATER_UNIT_WEIGHT_KN_M3,
            porosity_pct=phases.porosity("void_ratio"),
            saturation_pct=phases.saturation(water, *voids),
            saturated_water_content_pct=phases.saturated_water_content(*voids),
            critical_gradient=phases.critical_gradient(*voids),
            method=pl.when(known("weighed")).then(pl.lit("measured")).otherwise(pl.lit("reported")),
            note=joined(
                say("water_borrowed", "water content is the sample's, not the specimen's"),
                say(pl.col("dry_density_g_cm3").is_null(), "no water content, so no dry density"),
                pl.when(known("void_ratio")).then(GRAVITY_NOTE),
            ),
            problem=say(
                known("dry_density_g_cm3") & ~known("void_ratio"),
                "the dry density of {} g/cm³ leaves no voids at a specific gravity of {}; check the mass and the size",
                shown("dry_density_g_cm3", 2),
                shown("specific_gravity", 2),
            ),
        )
        .with_columns(saturation_class=saturation_class("saturation_pct"))
    )
    return {"density": result}


def relative_density(study: Study) -> Frames:
    in_place = study.governing("density", known("dry_density_g_cm3")).select(
        "sample_key", of_sample="dry_density_g_cm3"
    )
    loosest, densest, actual = (pl.col(f"{state}dry_density_g_cm3") for state in ("min_", "max_", ""))
    result = (
        study.readings["relative_density"]
        .join(in_place, on="sample_key", how="left")
        .with_columns(
            min_dry_density_g_cm3=pl.coalesce(pl.col("loose_mass_g") / pl.col("mold_volume_cm3"), loosest),
            max_dry_density_g_cm3=pl.coalesce(
                pl.col("dense_mass_g") / pl.coalesce("dense_volume_cm3", "mold_volume_cm3"), densest
            ),
            dry_density_g_cm3=pl.coalesce(actual, "of_sample"),
            note=pl.coalesce(
                say(actual.is_null() & known("of_sample"), "dry density is that of the sample's density test"),
                say(actual.is_null(), "no dry density in place"),
            ),
        )
        .with_columns(
            relative_density_pct=phases.relative_density(actual, loosest, densest),
            relative_compaction_pct=100 * actual / densest,
            problem=say(
                densest <= loosest,
                "the densest state, {} g/cm³, is not above the loosest, {}; check the two masses",
                shown(densest, 3),
                shown(loosest, 3),
            ),
        )
        .with_columns(density_state=density_state("relative_density_pct", study.options.relative_density_scale))
    )
    return {"relative_density": result}
