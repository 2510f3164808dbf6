"""What a sample's sheet holds: the tables, and the columns taken from each."""

from schemas.declarations import Column, Table
from schemas.tables import results, samples
from schemas.tables.common import SAMPLE, TEST

RESULTS = tuple(
    table
    for table in vars(results).values()
    if isinstance(table, Table) and table.columns[: len(TEST)] == TEST and not table.name.endswith("_points")
)
_UNSHOWN = {*(column.name for column in SAMPLE), "file_id", "reference_sample_id"}


def _own(table: Table) -> tuple[Column, ...]:
    return tuple(column for column in table.columns if column.name not in _UNSHOWN)


# The summary's other columns repeat the results.
_SUMMARY = (
    "water_content_pct liquid_limit_pct plastic_limit_pct plasticity_index_pct fines_pct dry_density_g_cm3 "
    "liquidity_index liquidity_state consistency_index activity activity_class likely_clay_mineral "
    "estimated_max_dry_density_g_cm3 estimated_optimum_water_content_pct estimate_method"
)
REGISTER = samples.SAMPLES.pick(
    "sample_id location sample depth_m tests description received_on water_table_m organic_content_pct "
    "control_material duplicate_of source_file source_sheet source_line"
)
COLUMNS: dict[str, tuple[Column, ...]] = {
    "classification": _own(samples.CLASSIFICATION),
    "sample_summary": samples.SAMPLE_SUMMARY.pick(_SUMMARY),
    "stress_profile": _own(samples.STRESS_PROFILE),
    **{table.name: _own(table) for table in RESULTS},
    "atterberg_points": results.ATTERBERG_POINTS.pick(
        "test_no method oven_dried blows penetration_mm water_content_pct"
    ),
    "compaction_points": results.COMPACTION_POINTS.pick("test_no effort water_content_pct dry_density_g_cm3"),
    "gradation_points": results.GRADATION_POINTS.pick("test_no size_mm passing_pct"),
}
