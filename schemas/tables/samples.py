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

SUMMARISED = [table for table in vars(results).values() if isinstance(table, Table) and table.summarised]

SAMPLE_SUMMARY = Table(
    "sample_summary",
    "A sample with its governing results side by side: of each kind, the latest test without an error",
    (
        *SAMPLE,
        *SAMPLES.pick("description tests"),
        *CLASSIFICATION.pick("uscs_symbol uscs_name aashto_group aashto_group_index"),
        *(column for table in SUMMARISED for column in table.pick(table.summarised)),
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
