"""Gathers one project's results as the rows of AGS4 groups."""

from collections.abc import Sequence

import polars as pl

from schemas.declarations import Table
from schemas.tables import records, results, samples
from warehouse.exports.ags import keys
from warehouse.exports.ags.codes import METHODS
from warehouse.exports.ags.groups import GROUPS
from warehouse.exports.ags.labels import words
from warehouse.exports.ags.numbers import half_up, number_text
from warehouse.exports.selection import Selection

_METHOD = pl.col("method")
_CODES = {word: code for word, (code, _) in METHODS.items()}
# The kinds of record whose findings concern each table's results.
_KINDS = {
    results.WATER_CONTENT: "water_content index",
    results.DENSITY: "density",
    results.SPECIFIC_GRAVITY: "specific_gravity index",
    results.ATTERBERG: "liquid_limit plastic_limit index",
    results.SHRINKAGE: "shrinkage_limit",
    results.GRADATION: "sieve hydrometer laser index",
    results.COMPACTION: "compaction",
    results.RELATIVE_DENSITY: "relative_density",
    results.FIELD_DENSITY: "sand_cone balloon nuclear_gauge reported_field_density",
    results.PERMEABILITY: "constant_head falling_head pumping cased_borehole lefranc reported_permeability",
}


def _particle_density(assumed: str) -> pl.Expr:
    mark = pl.when(assumed).then(pl.lit("#")).otherwise(pl.lit(""))
    return mark + number_text(pl.col("specific_gravity"), "3DP")


def _limits() -> dict[str, pl.Expr]:
    liquid, plastic = pl.col("liquid_limit_pct"), pl.col("plastic_limit_pct")
    non_plastic = pl.col("non_plastic").fill_null(False)
    # As on a report, the index is the difference of the limits that are printed.
    index = pl.coalesce(half_up(liquid) - half_up(plastic), "plasticity_index_pct")
    return {
        "LLPL_PL": pl.when(non_plastic).then(pl.lit("NP")).otherwise(number_text(plastic, "0DP")),
        "LLPL_PI": pl.when(~non_plastic).then(index),
        "code": _METHOD.replace_strict(_CODES, default=None),
    }


def _labs_peak() -> pl.Expr:
    """Say what the lab reported, which matters most where the points give no peak to write."""
    density = number_text(pl.col("reported_max_dry_density_g_cm3"), "3DP") + " Mg/m3"
    water = "at " + number_text(pl.col("reported_optimum_water_content_pct"), "1DP") + "%"
    said = words(pl.lit("The lab reported a maximum of"), density, water)
    return pl.when(density.is_not_null(), _METHOD != "reported").then(said)


class Contents:
    """`groups` holds each group's rows; `renamed` the labels that had to change, as `what`, `was` and `now`."""

    def __init__(self, selection: Selection) -> None:
        self._selection = selection
        self.groups: dict[str, pl.DataFrame] = {}
        self.renamed: list[pl.DataFrame] = []
        self.without_result = 0
        self.findings = selection.frame(records.FINDINGS).filter(
            pl.col("status") == "open",
            pl.col("severity") != "info",
            pl.col("kind").is_in(" ".join(_KINDS.values()).split()),
        )
        register = keys.with_locations(selection.frame(samples.SAMPLES).sort("location", "depth_m", "sample"))
        in_situ_label = pl.col("sample").str.contains(f"^(?:{keys.IN_SITU_GROUPS})(?: |$)")
        self.samples = register.with_columns(in_situ_from_ags=in_situ_label & ~pl.col("registered"))
        permeability = self._tests(results.PERMEABILITY, code=_METHOD.replace_strict(_CODES, default=None))
        in_ground = _METHOD.str.contains("^(?:pumping|cased|lefranc)") | pl.col("in_situ_from_ags")
        self._add_locations()
        self._add_field_tests(permeability.filter(in_ground))
        self._add_samples()
        self._add_laboratory_tests(permeability.filter(~in_ground))

    def _tests(self, table: Table, **columns: pl.Expr) -> pl.DataFrame:
        """Give a table's tests, the latest last, each with its note and its sample's open findings as `remarks`."""
        doubts = (
            self.findings.filter(pl.col("kind").is_in(_KINDS[table].split()))
            .select("sample_id", doubt=pl.format("QA {} ({} test {}): {}", "severity", "kind", "test_no", "message"))
            .group_by("sample_id")
            .agg(pl.col("doubt").unique().sort().str.join(" "))
        )
        remarks = pl.concat_str("note", "doubt", separator=". ", ignore_nulls=True)
        return (
            self._selection.frame(table)
            .join(self.samples.select("sample_id", "LOCA_ID", "in_situ_from_ags"), on="sample_id")
            .join(doubts, on="sample_id", how="left")
            .sort("location", "depth_m", "sample", "tested_on", "file_id", "source_line", "test_no")
            .with_columns(remarks=remarks, **columns)
        )

    def _note_renamed(self, rows: pl.DataFrame, what: pl.Expr, was: str) -> None:
        self.renamed.append(rows.drop_nulls("renamed").select(what=what, was=was, now="renamed"))

    def _add_locations(self) -> None:
        site = pl.col("location", "easting_m", "northing_m", "ground_level_m").first(ignore_nulls=True)
        unnamed = pl.when(pl.col("LOCA_ID").is_null()).then(pl.lit("Holds the samples that have no recorded location"))
        rows = self.samples.group_by("LOCA_ID", maintain_order=True).agg(site).with_columns(remarks=unnamed)
        self.groups["LOCA"] = rows
        changed = rows.with_columns(renamed=pl.when(pl.col("LOCA_ID") != pl.col("location")).then("LOCA_ID"))
        self._note_renamed(changed, pl.lit("location"), "location")

    def _add_field_tests(self, permeability: pl.DataFrame) -> None:
        density = self._tests(results.FIELD_DENSITY, code=pl.when(_METHOD != "reported").then(_METHOD.replace(_CODES)))
        # The older group is kept for tests that came in it, so that their labels hold.
        older = pl.col("in_situ_from_ags") & pl.col("sample").str.starts_with("IPRG")
        for name, tests in (
            ("IDEN", density),
            ("FGHG", permeability.filter(~older)),
            ("IPRG", permeability.filter(older)),
        ):
            self.groups[name] = keys.with_in_situ_keys(self._with_result(name, tests))
            self._note_renamed(self.groups[name], pl.format(f"{name} test at {{}}", _place()), "sample")
        self._in_ground = pl.concat([density["sample_id"], permeability["sample_id"]])

    def _add_samples(self) -> None:
        in_ground = self._in_ground.value_counts(name="in_ground")
        classes = self._selection.frame(samples.CLASSIFICATION).drop("project", "location", "sample", "depth_m")
        rows = (
            self.samples.join(in_ground, on="sample_id", how="left", maintain_order="left")
            .filter((pl.col("tests") > pl.col("in_ground")).fill_null(True))
            .join(classes, on="sample_id", how="left", maintain_order="left")
            .with_columns(
                remarks=pl.when(pl.coalesce("uscs_symbol", "aashto_group").is_not_null()).then(
                    "Class: " + pl.col("note")
                )
            )
        )
        self.groups["SAMP"] = keys.with_sample_keys(rows)
        self._note_renamed(self.groups["SAMP"], pl.format("sample at {}", _place()), "sample")

    def _with_result(self, name: str, tests: pl.DataFrame) -> pl.DataFrame:
        values = [one.column or one.name for one in GROUPS[name] if one.unit not in ("", "m", "yyyy-mm-dd")]
        values += [column for column in ("cu", "cc", "LLPL_PI", "has_points") if column in tests.columns]
        kept = tests.filter(pl.any_horizontal(pl.col(set(values) - {"CMPG_PDEN"}).is_not_null()))
        self.without_result += tests.height - kept.height
        return kept

    def _add(self, name: str, tests: pl.DataFrame) -> None:
        sample_keys = self.groups["SAMP"].select("sample_id", *keys.SAMPLE_KEY[1:])
        tests = self._with_result(name, tests).join(sample_keys, on="sample_id", how="left", maintain_order="left")
        self.groups[name] = keys.with_specimen_keys(tests, numbered=name in ("CMPG", "PTST"))
        self._note_renamed(self.groups[name], pl.format(f"{name} test on {{}} at {{}}", "sample", _place()), "test_no")

    def _add_curves(self, name: str, tests: pl.DataFrame, points: Table, on: Sequence[str]) -> pl.DataFrame:
        """Add the tests, and give their points under the same keys."""
        rows = self._selection.frame(points)
        drawn = rows.select(*on, has_points=True).unique()
        self._add(name, tests.join(drawn, on=on, how="left", nulls_equal=True, maintain_order="left"))
        parents = self.groups[name].select(*on, *keys.SAMPLE_KEY, *keys.SPECIMEN_KEY).with_row_index("curve")
        return rows.join(parents, on=on, nulls_equal=True)

    def _add_laboratory_tests(self, permeability: pl.DataFrame) -> None:
        self._add("LNMC", self._tests(results.WATER_CONTENT))
        self._add("LDEN", self._tests(results.DENSITY))
        self._add("LPDN", self._tests(results.SPECIFIC_GRAVITY, LPDN_PDEN=_particle_density("assumed")))
        self._add("LLPL", self._tests(results.ATTERBERG, **_limits()))
        self._add("LSLT", self._tests(results.SHRINKAGE))
        self._add("RELD", self._tests(results.RELATIVE_DENSITY))
        self._add("PTST", permeability)

        test = ["sample_id", "test_no"]
        points = self._add_curves("GRAG", self._tests(results.GRADATION), results.GRADATION_POINTS, test)
        self.groups["GRAT"] = points.sort("curve", "size_mm").with_columns(code=_METHOD.replace(_CODES))

        gravity = _particle_density("specific_gravity_assumed")
        proctors = self._tests(results.COMPACTION, code=pl.col("effort").replace(_CODES), CMPG_PDEN=gravity)
        proctors = proctors.with_columns(
            remarks=pl.concat_str("remarks", _labs_peak(), separator=". ", ignore_nulls=True)
        )
        points = self._add_curves("CMPG", proctors, results.COMPACTION_POINTS, [*test, "effort"])
        self.groups["CMPT"] = points.sort("curve", "water_content_pct", "dry_density_g_cm3").with_columns(
            CMPT_TESN=pl.int_range(1, pl.len() + 1).over("curve")
        )


def _place() -> pl.Expr:
    return pl.col("location").fill_null("no location")
