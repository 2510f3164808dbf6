"""Tables of one row per test, and the points of their curves."""

from schemas.declarations import Column, Table, boolean, integer, text
from schemas.kinds.index import FRACTIONS, GRADING
from schemas.tables.common import TEST, reported, result

_WATER_CONTENT = Column("water_content_pct", "Mass of water over mass of dry soil")
_DRY_DENSITY = Column("dry_density_g_cm3", "Dry mass over volume")
_BULK_DENSITY = Column("bulk_density_g_cm3", "Wet mass over volume")
_SATURATION = Column("saturation_pct", "Share of the voids that water fills")
_DETERMINATIONS = integer("determinations", "Number of determinations in the mean")
_PAIRED = text("paired_source", "File and line of the other readings that make this result")
_GRAVITY = (
    Column("specific_gravity", "Specific gravity of the solids that was used"),
    boolean("specific_gravity_assumed", "That specific gravity was assumed, not measured"),
)

WATER_CONTENT = result(
    "water_content",
    "A water content test: the mean of its determinations",
    _WATER_CONTENT,
    _DETERMINATIONS,
    *reported((_WATER_CONTENT,)),
    text("method", "`oven` from masses, or `reported`"),
    summarised="water_content_pct",
)

DENSITY = result(
    "density",
    "A specimen's density and phase relations",
    _BULK_DENSITY,
    _DRY_DENSITY,
    _WATER_CONTENT,
    Column("unit_weight_kn_m3", "Bulk unit weight"),
    Column("dry_unit_weight_kn_m3", "Dry unit weight"),
    Column("saturated_unit_weight_kn_m3", "Unit weight with the voids full of water"),
    Column("submerged_unit_weight_kn_m3", "Saturated unit weight less that of water"),
    Column("void_ratio", "Volume of voids over volume of solids"),
    Column("porosity_pct", "Volume of voids over total volume"),
    _SATURATION,
    text("saturation_class", "dry, humid, damp, moist, wet or saturated"),
    Column("saturated_water_content_pct", "Water content with the voids full"),
    Column("critical_gradient", "Upward gradient at which effective stress vanishes"),
    *_GRAVITY,
    *reported((_BULK_DENSITY, _DRY_DENSITY)),
    text("method", "`measured` from mass and size, or `reported`"),
    summarised="bulk_density_g_cm3 dry_density_g_cm3 unit_weight_kn_m3 saturated_unit_weight_kn_m3 void_ratio "
    "porosity_pct saturation_pct saturation_class",
    headline="dry_density_g_cm3",
)

_GS = Column("specific_gravity", "Specific gravity of the solids at 20 °C")
SPECIFIC_GRAVITY = result(
    "specific_gravity",
    "A specific gravity test: the mean of its determinations",
    _GS,
    boolean("assumed", "The lab assumed the value and did not measure it"),
    _DETERMINATIONS,
    *reported((_GS,)),
    text("method", "`pycnometer` or `reported`"),
    summarised="specific_gravity",
)

GRADATION = result(
    "gradation",
    "A grading curve of the whole sample, from its sieve, hydrometer and laser points",
    *GRADING,
    Column("suitability_number", "Brown's number for vibroflotation backfill; lower is better"),
    text("backfill_rating", "excellent, good, fair, poor or unsuitable"),
    *reported((*FRACTIONS, *(column for column in GRADING if column.name[:2] in ("d1", "d3", "d6", "cu", "cc")))),
    text("method", "`sieve`, `hydrometer`, `laser`, several joined by `+`, or `reported`"),
    _PAIRED,
    summarised="cobbles_pct gravel_pct sand_pct fines_pct clay_pct passing_2mm_pct passing_425um_pct d10_mm d30_mm "
    "d50_mm d60_mm cu cc suitability_number backfill_rating",
    headline="fines_pct",
)

GRADATION_POINTS = Table(
    "gradation_points",
    "A point of a grading curve; `sample_id` and `test_no` join it to `gradation`",
    (
        *TEST,
        Column("size_mm", "Particle size"),
        Column("passing_pct", "Share of the whole sample's dry mass finer than that size"),
        text("method", "`sieve`, `hydrometer`, `laser`, or `sedimentation` for a reported hydrometer or pipette point"),
    ),
)

_LIMITS = (
    Column("liquid_limit_pct", "Liquid limit"),
    Column("plastic_limit_pct", "Plastic limit"),
    Column("plasticity_index_pct", "Liquid limit less plastic limit; 0 for a non-plastic soil"),
)
ATTERBERG = result(
    "atterberg",
    "A liquid limit with its plastic limit",
    *_LIMITS,
    boolean("non_plastic", "The soil is non-plastic; null where the limits do not tell"),
    Column("oven_dried_liquid_limit_pct", "Liquid limit after oven drying"),
    Column("flow_index", "Fall in water content, in points, for a tenfold rise in blows"),
    text("fines_symbol", "USCS symbol of the fines on the plasticity chart"),
    text("bs_plasticity", "BS 5930 symbol: C or M, then L, I, H, V or E"),
    text("plasticity_class", "Descriptive class of the plasticity index"),
    Column("estimated_shrinkage_limit_pct", "Casagrande's estimate from the plasticity chart"),
    *reported(_LIMITS),
    text("method", "`cup`, `one-point cup`, `cone`, `threads` (no liquid limit), `marked` (NP) or `reported`"),
    _PAIRED,
    summarised="liquid_limit_pct plastic_limit_pct plasticity_index_pct non_plastic fines_symbol bs_plasticity "
    "plasticity_class estimated_shrinkage_limit_pct",
    headline="non_plastic",
)

ATTERBERG_POINTS = Table(
    "atterberg_points",
    "A liquid limit trial or a plastic limit thread, under its own test's number",
    (
        *TEST,
        text("method", "`cup`, `cone` or `thread`"),
        boolean("oven_dried", "The soil was oven-dried before the trial"),
        Column("blows", "Blows of the cup"),
        Column("penetration_mm", "Penetration of the cone"),
        _WATER_CONTENT,
    ),
)

_SHRINKAGE = (
    Column("shrinkage_limit_pct", "Water content below which the soil shrinks no more"),
    Column("shrinkage_ratio", "Dry mass over dry volume, relative to water"),
)
SHRINKAGE = result(
    "shrinkage",
    "A shrinkage limit test: the mean of its pats",
    *_SHRINKAGE,
    *reported(_SHRINKAGE),
    text("method", "`pat` or `reported`"),
    summarised="shrinkage_limit_pct",
)

RELATIVE_DENSITY = result(
    "relative_density",
    "A granular soil's density between its loosest and densest states",
    Column("min_dry_density_g_cm3", "Dry density in the loosest state"),
    Column("max_dry_density_g_cm3", "Dry density in the densest state"),
    _DRY_DENSITY,
    Column("relative_density_pct", "0 at the loosest state and 100 at the densest"),
    Column("relative_compaction_pct", "Dry density over that of the densest state"),
    text("density_state", "very loose, loose, medium dense, dense or very dense"),
    summarised="relative_density_pct density_state",
)

SENSITIVITY = result(
    "sensitivity",
    "A pair of unconfined compression tests",
    Column("sensitivity", "Intact strength over remoulded strength"),
    text("sensitivity_class", "insensitive, normal, sensitive or highly sensitive"),
    summarised="sensitivity sensitivity_class",
)

_PEAK = (
    Column("max_dry_density_g_cm3", "Dry density at the peak of the Proctor curve"),
    Column("optimum_water_content_pct", "Water content at that peak"),
)
_OVERSIZE = Column("oversize_pct", "Share of the dry mass too coarse for the mould")
_EFFORT = text("effort", "Compactive effort: standard, modified, vibrating, or the lab's own word")
COMPACTION = result(
    "compaction",
    "A Proctor test",
    _EFFORT,
    Column("energy_kj_m3", "Nominal energy of that effort"),
    *_PEAK,
    text("curve_shape", "single peak, dip then peak, double peak or no peak"),
    integer("points", "Number of points at distinct water contents"),
    Column("saturation_at_optimum_pct", "Saturation at the peak"),
    _OVERSIZE,
    Column("corrected_max_dry_density_g_cm3", "Maximum dry density with the oversize particles put back"),
    Column("corrected_optimum_water_content_pct", "Optimum water content with the oversize particles put back"),
    *_GRAVITY,
    *reported(_PEAK),
    text("method", "`curve` through the points, or `reported`"),
    summarised="effort max_dry_density_g_cm3 optimum_water_content_pct",
    headline="max_dry_density_g_cm3",
)

COMPACTION_POINTS = Table(
    "compaction_points",
    "A point of a Proctor curve; `sample_id`, `test_no` and `effort` join it to `compaction`",
    (
        *TEST,
        _EFFORT,
        _WATER_CONTENT,
        _DRY_DENSITY,
        Column("zero_air_voids_density_g_cm3", "Dry density of the saturated soil at this water content"),
        _SATURATION,
    ),
)

FIELD_DENSITY = result(
    "field_density",
    "A density test in the field, with its verdict",
    text("method", "`sand_cone`, `balloon`, `nuclear_gauge`, or as reported"),
    _BULK_DENSITY,
    _DRY_DENSITY,
    *reported((_DRY_DENSITY,)),
    _WATER_CONTENT,
    _SATURATION,
    text("reference_sample", "Label of the sample whose Proctor curve applies"),
    text("reference_sample_id", "Key of that sample"),
    text("reference_test_no", "Number of its Proctor test"),
    Column("max_dry_density_g_cm3", "Maximum that the test is compared with, corrected for the test's oversize"),
    Column("optimum_water_content_pct", "Optimum that goes with that maximum"),
    _OVERSIZE,
    Column("relative_compaction_pct", "Dry density over that maximum"),
    Column("required_compaction_pct", "Least relative compaction that passes"),
    Column("water_offset_pct", "Water content less the optimum"),
    Column("min_water_offset_pct", "Dry end of the project's window about the optimum"),
    Column("max_water_offset_pct", "Wet end of that window"),
    text("verdict", "`pass`, `fail`, or null where it cannot be judged"),
    text("lot", "Lot or lift; a retest without one takes that of the test it repeats"),
    text("retest_of", "Label of the failed test that this one repeats"),
    text("cleared_by", "For a failed test, the label of the retest that passed"),
    *_GRAVITY,
    summarised="relative_compaction_pct verdict",
)

PERMEABILITY = result(
    "permeability",
    "A permeability test in the laboratory or in the ground",
    text(
        "method",
        "`constant_head`, `falling_head`, `pumping_unconfined`, `pumping_confined`, `cased_borehole`, "
        "`lefranc_constant_head`, `lefranc_variable_head` or `reported`",
    ),
    Column("k_m_s", "Coefficient of permeability at the temperature of the test"),
    Column("k20_m_s", "The same at 20 °C; null without a temperature"),
    text("permeability_class", "practically impervious, very low, low, medium or high"),
    _DETERMINATIONS,
    summarised="k_m_s k20_m_s permeability_class",
)
