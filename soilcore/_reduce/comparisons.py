"""Frames that exist to be checked: results beside their soil, their duplicates and the register."""

import polars as pl

from soilcore._reduce.field_density import FIELD_KINDS
from soilcore._reduce.shared import KEYS, find_labelled, known
from soilcore._reduce.study import Frames, Study
from soilcore._reduce.summary import proctor_estimates
from soilcore._values import flag

_CONTROLLED = {
    "water_content": ("water_content_pct",),
    "atterberg": ("liquid_limit_pct", "plastic_limit_pct"),
    "gradation": ("fines_pct",),
    "specific_gravity": ("specific_gravity",),
    "compaction": ("max_dry_density_g_cm3", "optimum_water_content_pct"),
}
_COUNTS = ("standard_density_count", "standard_moisture_count")
# Comparing every stray label with every registered one grows with the square; past this, the rest get no hint.
_MOST_COMPARISONS = 20_000_000


def with_soils(study: Study) -> Frames:
    """Set results beside the class and the index properties of their soil."""
    soils = study.results["sample_summary"]
    symbols = soils.select("sample_key", "uscs_symbol")
    densities = [
        study.results[table].select(*KEYS, dry_density_g_cm3=name)
        for table, name in (
            ("density", "dry_density_g_cm3"),
            ("field_density", "dry_density_g_cm3"),
            ("compaction", "max_dry_density_g_cm3"),
        )
    ]
    index = ("fines_pct", "gravel_pct", "cobbles_pct", "liquid_limit_pct", "plastic_limit_pct", "non_plastic")
    proctors = study.results["compaction"].join(soils.select("sample_key", *index), on="sample_key")
    return {
        "soil_densities": pl.concat(densities).join(symbols, on="sample_key"),
        "soil_gravities": study.results["specific_gravity"].join(symbols, on="sample_key"),
        "soil_permeabilities": study.results["permeability"].drop("problem").join(symbols, on="sample_key"),
        "soil_proctors": proctors.with_columns(
            organic_content_pct=study.of_sample("organic_content_pct"),
            **proctor_estimates(study.options.specific_gravity),
        ),
    }


def _long(frame: pl.DataFrame, names: tuple[str, ...], *index: str) -> pl.DataFrame:
    return frame.unpivot(names, index=[*KEYS, *index], variable_name="property").drop_nulls("value")


def controls(study: Study) -> Frames:
    """List the values that control charts follow, and each duplicate's values beside its original's."""
    marked = study.samples.filter(known("control_material") | known("duplicate_of"))
    twins = find_labelled(
        study,
        marked.select("sample_key", "duplicate_of").drop_nulls(),
        "duplicate_of",
        study.samples["sample_key"],
        "twin",
    )
    wanted = pl.col("sample_key").is_in(pl.concat([marked["sample_key"], twins["twin"].drop_nulls()]).implode())
    values = pl.concat(
        _long(study.results[table].filter(wanted).with_columns(series=_series(table)), names, "series")
        for table, names in _CONTROLLED.items()
    )

    material = pl.col("control_material")
    word = material.str.to_lowercase()
    materials = marked.filter(~word.is_in(["no", "n", "false", "0"])).select(
        "sample_key", chart=pl.when(word.is_in(["yes", "y", "true", "1", "x"])).then("sample").otherwise(material)
    )
    gauge = pl.coalesce(study.of_test("instrument"), pl.format("gauge of {}", study.of_sample("project")))
    charted = [
        values.join(materials, on="sample_key").with_columns(pl.concat_str("chart", "series")),
        _long(study.readings["nuclear_gauge"], _COUNTS).with_columns(chart=gauge),
    ]

    same = ["property", "series"]
    latest = values.sort("test").unique(["sample_key", *same], keep="last")
    originals = latest.select(*same, twin="sample_key", original="value")
    return {
        "internal.control_values": pl.concat(charted, how="diagonal"),
        "duplicates": latest.join(twins, on="sample_key").join(originals, on=["twin", *same]),
    }


def _series(table: str) -> pl.Expr:
    """Keep the efforts of a Proctor test apart."""
    return pl.format(" ({})", "effort").fill_null("") if table == "compaction" else pl.lit("")


def _nearest_labels(strays: pl.DataFrame, register: pl.Series) -> pl.DataFrame:
    # Imported late, as most runs meet no stray label.
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    def plain(labels: pl.Series) -> list[str]:
        return labels.str.to_lowercase().str.replace_all(r"(^|\D)0+(\d)", "${1}${2}").to_list()

    hinted = strays.sort("sample").head(_MOST_COMPARISONS // len(register))
    distances = process.cdist(plain(hinted["sample"]), plain(register), scorer=OSA.distance)
    return hinted.select("sample_key", nearest=register.gather(distances.argmin(axis=1)))


def unregistered(study: Study) -> Frames:
    """List the samples that their project's register lacks. Field tests count only if it lists some."""
    field_tests = study.tests.filter(pl.col("kind").is_in(FIELD_KINDS))["sample_key"]
    samples = study.samples.with_columns(in_field=pl.col("sample_key").is_in(field_tests.implode()))
    listed = flag("listed")
    expected = (
        pl.when("in_field")
        .then((listed & pl.col("in_field")).any().over("project"))
        .otherwise(listed.any().over("project"))
    )
    strays = samples.filter(expected & ~pl.col("registered") & ~pl.col("in_the_ground"))
    registers = (
        samples.filter("registered").join(strays, on="project", how="semi").partition_by("project", as_dict=True)
    )
    hints = [
        _nearest_labels(own, registers[project]["sample"].unique().sort())
        for project, own in strays.partition_by("project", as_dict=True).items()
    ]
    nearest = pl.concat([pl.DataFrame(schema={"sample_key": pl.UInt32, "nearest": pl.String}), *hints])
    return {"unregistered": strays.select("sample_key", "sample").join(nearest, on="sample_key", how="left")}
