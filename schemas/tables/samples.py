"""Tables of one row per sample or per lot."""

from schemas.declarations import Column, Table, boolean, integer, text
from schemas.kinds.register import SAMPLES as REGISTER
from schemas.tables import results
from schemas.tables.common import FILE_ID, NOTE, PROJECT, SAMPLE, SOURCE

SAMPLES = Table(
    "samples",
    "A sample: those in the register, and those known only from their tests",
    (
        *SAMPLE,
        boolean("registered", "The sample is in a register (a `samples` sheet or an AGS SAMP group)"),
        integer("tests", "Number of current tests on the sample"),
        *REGISTER.own_columns,
        *SOURCE,
        FILE_ID,
    ),
)

CLASSIFICATION = Table(
    "classification",
    "A sample's USCS and AASHTO classes, from its governing grading and limits",
    (
        *SAMPLE,
        text("uscs_symbol", "Group symbol, following ASTM D2487"),
        text("uscs_name", "Group name, following ASTM D2487"),
        text("uscs_borderline", "Such as CL/CH, where a shift of 2 points would change the symbol"),
        text("aashto_group", "Group, following AASHTO M 145"),
        integer("aashto_group_index", "Group index; higher is a poorer subgrade"),
        text("aashto_subgrade_rating", "`excellent to good` or `fair to poor`"),
        text("aashto_material", "What soils of the group usually are"),
        text("reported_uscs", "The lab's own USCS symbol"),
        text("reported_aashto", "The lab's own AASHTO group"),
        text("grading_source", "File and line of the grading that was used"),
        text("limits_source", "File and line of the limits that were used"),
        NOTE,
    ),
)

# The columns that `sample_summary` takes from each table's governing test.
SUMMARISED = {
    results.WATER_CONTENT: "water_content_pct",
    results.GRADATION: "cobbles_pct gravel_pct sand_pct fines_pct clay_pct d10_mm d30_mm d50_mm d60_mm cu cc "
    "suitability_number backfill_rating",
    results.ATTERBERG: "liquid_limit_pct plastic_limit_pct plasticity_index_pct non_plastic fines_symbol "
    "bs_plasticity plasticity_class estimated_shrinkage_limit_pct",
    results.SPECIFIC_GRAVITY: "specific_gravity",
    results.DENSITY: "bulk_density_g_cm3 dry_density_g_cm3 unit_weight_kn_m3 saturated_unit_weight_kn_m3 void_ratio "
    "porosity_pct saturation_pct saturation_class",
    results.SHRINKAGE: "shrinkage_limit_pct",
    results.RELATIVE_DENSITY: "relative_density_pct density_state",
    results.SENSITIVITY: "sensitivity sensitivity_class",
    results.COMPACTION: "effort max_dry_density_g_cm3 optimum_water_content_pct",
    results.FIELD_DENSITY: "relative_compaction_pct verdict",
    results.PERMEABILITY: "k_m_s k20_m_s permeability_class",
}

SAMPLE_SUMMARY = Table(
    "sample_summary",
    "A sample with its governing results side by side: of each kind, the latest test without an error",
    (
        *SAMPLE,
        *SAMPLES.pick("description tests"),
        *CLASSIFICATION.pick("uscs_symbol uscs_name aashto_group aashto_group_index"),
        *(column for table, names in SUMMARISED.items() for column in table.pick(names)),
        Column("liquidity_index", "0 at the plastic limit and 1 at the liquid limit"),
        text("liquidity_state", "semi-solid or solid, plastic, or liquid, by the liquidity index"),
        Column("consistency_index", "1 at the plastic limit and 0 at the liquid limit"),
        text("consistency_state", "liquid, plastic, or semi-solid or solid, by the consistency index"),
        Column("activity", "Plasticity index over the clay share of what passes 425 µm"),
        text("activity_class", "inactive, normal or active"),
        text("likely_clay_mineral", "The mineral whose usual limits and activity fit, if only one does"),
        Column("estimated_max_dry_density_g_cm3", "Proctor maximum estimated from index properties"),
        Column("estimated_optimum_water_content_pct", "Proctor optimum estimated from index properties"),
        text("estimate_method", "Correlation and effort behind those two estimates"),
        integer("open_findings", "Number of open errors and warnings"),
        text("note", "What the class rests on, and which assumed values and doubtful tests are in this row"),
    ),
)

STRESS_PROFILE = Table(
    "stress_profile",
    "The vertical stresses at a sample's depth, in a location that has unit weights and a water table",
    (
        *SAMPLE,
        *SAMPLES.pick("water_table_m"),
        Column("total_stress_kpa", "Weight of soil and water above"),
        Column("pore_pressure_kpa", "Hydrostatic pressure below the water table; 0 above it"),
        Column("effective_stress_kpa", "Total stress less pore pressure"),
        NOTE,
    ),
)

LOTS = Table(
    "lots",
    "A lot of fill and its acceptance",
    (
        PROJECT,
        text("lot", "Label of the lot"),
        text("status", "`accepted`; `rejected` while a failed test has no passing retest; else `incomplete`"),
        integer("tests", "Field tests in the lot, retests included"),
        integer("passed", "Tests that passed"),
        integer("failed", "Tests that failed"),
        integer("open_failures", "Failed tests that no retest has cleared"),
        integer("unjudged", "Tests without a verdict"),
        Column("mean_relative_compaction_pct", "Mean over the tests that stand: cleared failures are left out"),
        Column("min_relative_compaction_pct", "Least of the same tests"),
        Column("last_tested_on", "Date of the latest test", "date"),
    ),
)
