"""Soil mechanics as polars expressions. Each formula takes column names, expressions or plain numbers alike."""

from importlib import import_module
from typing import TYPE_CHECKING

from soilcore._aashto import aashto_material, aashto_subgrade_rating, classify_aashto
from soilcore._compaction import (
    compaction_energy,
    gurtug_sridharan_max_dry_density,
    gurtug_sridharan_optimum_water_content,
    omar_max_dry_density,
    omar_optimum_water_content,
    oversize_corrected_density,
    oversize_corrected_water_content,
    relative_compaction,
    sand_cone_volume,
    saturation_line,
)
from soilcore._consistency import (
    a_line,
    activity,
    consistency_index,
    estimated_shrinkage_limit,
    likely_clay_mineral,
    liquidity_index,
    one_point_liquid_limit,
    plasticity_index,
    sensitivity,
    shrinkage_limit,
    shrinkage_ratio,
    u_line,
)
from soilcore._earthworks import (
    blast_densification_radius,
    borrow_volume_from_densities,
    borrow_volume_from_void_ratios,
    dynamic_compaction_depth,
    lee_singh_relative_compaction,
    rank_borrow_pits,
    relative_compaction_from_relative_density,
)
from soilcore._flow import (
    darcy_velocity,
    effective_stress,
    flow_net_discharge,
    flow_net_pore_pressure,
    hydraulic_gradient,
    piping_safety_factor,
    pore_pressure,
    seepage_force,
    seepage_velocity,
    total_head,
)
from soilcore._grading_curve import summarise_gradings
from soilcore._particle_size import (
    curvature_coefficient,
    hydrometer_diameter,
    hydrometer_percent_finer,
    suitability_number,
    uniformity_coefficient,
)
from soilcore._permeability import (
    cased_borehole_k,
    confined_pumping_k,
    constant_head_k,
    falling_head_k,
    k_at_20c,
    lefranc_constant_head_k,
    lefranc_variable_head_k,
    unconfined_pumping_k,
)
from soilcore._phases import (
    critical_gradient,
    dry_density,
    porosity,
    relative_density,
    relative_density_from_porosities,
    relative_density_from_void_ratios,
    saturated_unit_weight,
    saturated_water_content,
    saturation,
    specific_gravity,
    submerged_unit_weight,
    unit_weight,
    void_ratio,
    water_content,
)
from soilcore._proctor_curve import proctor_peaks
from soilcore._scales import (
    activity_class,
    backfill_rating,
    bs_plasticity,
    consistency_state,
    density_state,
    liquidity_state,
    permeability_class,
    plasticity_class,
    saturation_class,
    sensitivity_class,
)
from soilcore._uscs import classify_uscs, fines_symbol, uscs_borderline
from soilcore._values import Flag, Value
from soilcore._water import water_density, water_viscosity

if TYPE_CHECKING:
    from soilcore._phase_solver import PhaseError, Phases, solve_phases
    from soilcore._seepage.section import SampleReference, Section, SectionError, parse_section, with_measurements
    from soilcore._seepage.solver import Seepage, solve_section

__all__ = [
    "Flag",
    "PhaseError",
    "Phases",
    "SampleReference",
    "Section",
    "SectionError",
    "Seepage",
    "Value",
    "a_line",
    "aashto_material",
    "aashto_subgrade_rating",
    "activity",
    "activity_class",
    "backfill_rating",
    "blast_densification_radius",
    "borrow_volume_from_densities",
    "borrow_volume_from_void_ratios",
    "bs_plasticity",
    "cased_borehole_k",
    "classify_aashto",
    "classify_uscs",
    "compaction_energy",
    "confined_pumping_k",
    "consistency_index",
    "consistency_state",
    "constant_head_k",
    "critical_gradient",
    "curvature_coefficient",
    "darcy_velocity",
    "density_state",
    "dry_density",
    "dynamic_compaction_depth",
    "effective_stress",
    "estimated_shrinkage_limit",
    "falling_head_k",
    "fines_symbol",
    "flow_net_discharge",
    "flow_net_pore_pressure",
    "gurtug_sridharan_max_dry_density",
    "gurtug_sridharan_optimum_water_content",
    "hydraulic_gradient",
    "hydrometer_diameter",
    "hydrometer_percent_finer",
    "k_at_20c",
    "lee_singh_relative_compaction",
    "lefranc_constant_head_k",
    "lefranc_variable_head_k",
    "likely_clay_mineral",
    "liquidity_index",
    "liquidity_state",
    "omar_max_dry_density",
    "omar_optimum_water_content",
    "one_point_liquid_limit",
    "oversize_corrected_density",
    "oversize_corrected_water_content",
    "parse_section",
    "permeability_class",
    "piping_safety_factor",
    "plasticity_class",
    "plasticity_index",
    "pore_pressure",
    "porosity",
    "proctor_peaks",
    "rank_borrow_pits",
    "relative_compaction",
    "relative_compaction_from_relative_density",
    "relative_density",
    "relative_density_from_porosities",
    "relative_density_from_void_ratios",
    "sand_cone_volume",
    "saturated_unit_weight",
    "saturated_water_content",
    "saturation",
    "saturation_class",
    "saturation_line",
    "seepage_force",
    "seepage_velocity",
    "sensitivity",
    "sensitivity_class",
    "shrinkage_limit",
    "shrinkage_ratio",
    "solve_phases",
    "solve_section",
    "specific_gravity",
    "submerged_unit_weight",
    "suitability_number",
    "summarise_gradings",
    "total_head",
    "u_line",
    "unconfined_pumping_k",
    "uniformity_coefficient",
    "unit_weight",
    "uscs_borderline",
    "void_ratio",
    "water_content",
    "water_density",
    "water_viscosity",
    "with_measurements",
]

# These load on first use, which keeps SciPy, scikit-fem and pydantic out of `import soilcore`.
_LAZY_MODULES = {
    "PhaseError": "_phase_solver",
    "Phases": "_phase_solver",
    "solve_phases": "_phase_solver",
    "SampleReference": "_seepage.section",
    "Section": "_seepage.section",
    "SectionError": "_seepage.section",
    "parse_section": "_seepage.section",
    "with_measurements": "_seepage.section",
    "Seepage": "_seepage.solver",
    "solve_section": "_seepage.solver",
}

# Hidden from type checkers, which would otherwise accept any misspelt name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _LAZY_MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_LAZY_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
