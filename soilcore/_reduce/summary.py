"""Sets each sample's governing results side by side, with the indices and estimates that need several tests."""

import polars as pl

from soilcore import _compaction as compaction
from soilcore import _consistency as consistency
from soilcore._reduce.compaction import ENERGY_KJ_M3
from soilcore._reduce.shared import known
from soilcore._reduce.study import Frames, Study
from soilcore._scales import activity_class, consistency_state, liquidity_state
from soilcore._text import joined, say
from soilcore._values import flag

# The notes of these tables qualify numbers that the summary shows.
_NOTED = ("gradation", "density", "relative_density")


def _governing(study: Study, table: str) -> pl.DataFrame:
    headline, names = study.summarised[table]
    results = study.results[table]
    if table == "field_density":
        # A failure is an error, but it is still the test's true result.
        governing = results.sort("test").unique("sample_key", keep="last")
    elif table == "specific_gravity":
        governing = study.governing(table, ~pl.col("assumed")).with_columns(note=say("assumed", "assumed by the lab"))
    else:
        governing = study.governing(table, known(headline))
    noted = table in (*_NOTED, "specific_gravity")
    note = pl.coalesce(
        say(~known("test"), f"{table}: left out for an error"), *([pl.format(f"{table}: {{}}", "note")] * noted)
    )
    return (
        results.select("sample_key")
        .unique()
        .join(governing, on="sample_key", how="left")
        .select("sample_key", *names, note.alias(f"{table}_note"))
    )


def proctor_estimates(default_specific_gravity: float) -> dict[str, pl.Expr]:
    """Estimate the peak from index properties: for a fine soil at its `effort`, for a granular one as modified."""
    fines = pl.col("fines_pct")
    cohesive = (fines >= 50) & ~pl.col("non_plastic") & known("plastic_limit_pct")
    granular = (fines <= 35) & known("gravel_pct") & (known("liquid_limit_pct") | flag("non_plastic") | (fines < 5))
    modified = pl.col("effort").eq_missing("modified")
    energy = ENERGY_KJ_M3.fill_null(compaction.compaction_energy(25, 3, 2.5, 305, 944))
    omar = (
        pl.col("specific_gravity").fill_null(default_specific_gravity),
        pl.col("liquid_limit_pct").fill_null(0),
        pl.sum_horizontal("gravel_pct", "cobbles_pct"),
    )
    density = (
        pl.when(cohesive)
        .then(compaction.gurtug_sridharan_max_dry_density("plastic_limit_pct", energy))
        .when(granular)
        .then(compaction.omar_max_dry_density(*omar))
    )
    water = (
        pl.when(cohesive)
        .then(compaction.gurtug_sridharan_optimum_water_content("plastic_limit_pct", energy))
        .otherwise(compaction.omar_optimum_water_content(*omar))
    )
    method = pl.coalesce(
        say(cohesive & modified, "Gurtug and Sridharan, modified"),
        say(cohesive, "Gurtug and Sridharan, standard"),
        say(known("specific_gravity"), "Omar, modified"),
        pl.lit("Omar, modified, with an assumed specific gravity"),
    )
    return {
        "estimated_max_dry_density_g_cm3": density,
        "estimated_optimum_water_content_pct": pl.when(density.is_not_null()).then(water),
        "estimate_method": pl.when(density.is_not_null()).then(method),
    }


def sample_summary(study: Study) -> Frames:
    classes = ("uscs_symbol", "uscs_name", "aashto_group", "aashto_group_index")
    summary = study.results["classification"].select("sample_key", *classes, "note").lazy()
    for table in study.summarised:
        summary = summary.join(_governing(study, table).lazy(), on="sample_key", how="left")
    water, index = "water_content_pct", "plasticity_index_pct"
    summary = summary.with_columns(
        liquidity_index=consistency.liquidity_index(water, "plastic_limit_pct", index),
        consistency_index=consistency.consistency_index(water, "liquid_limit_pct", index),
        activity=consistency.activity(index, "clay_pct", "passing_425um_pct", study.options.activity_clay_offset_pct),
        note=joined(pl.format("class: {}", "note"), *(f"{table}_note" for table in study.summarised)),
        **proctor_estimates(study.options.specific_gravity),
    ).with_columns(
        liquidity_state=liquidity_state("liquidity_index"),
        consistency_state=consistency_state("consistency_index"),
        activity_class=activity_class("activity"),
        likely_clay_mineral=pl.when(~pl.col("non_plastic")).then(
            consistency.likely_clay_mineral("liquid_limit_pct", "plastic_limit_pct", "activity")
        ),
    )
    return {"sample_summary": summary.collect()}
