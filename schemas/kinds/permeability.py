"""Records of permeability tests in the laboratory and in the ground."""

import polars as pl

from schemas.declarations import Column, Kind, amount, each, either, measure
from schemas.kinds.common import METHOD, TEMPERATURE, filled

_SPECIMEN = (
    measure("length_cm", "Length of the specimen along the flow"),
    measure("area_cm2", "Cross-section of the specimen"),
    measure("diameter_mm", "Diameter of the specimen"),
)
_NEEDS_SPECIMEN = (either("length_cm"), either("area_cm2", "diameter_mm"))
_STANDPIPE = measure("standpipe_diameter_mm", "Inside diameter of the standpipe")
_ELAPSED = amount("elapsed_s", "Length of the interval; in a logged series, time since the start")
_INTERVAL = (
    measure("head_start_cm", "Head at the start of the interval"),
    measure("head_end_cm", "Head at the end of the interval"),
    _ELAPSED,
)

CONSTANT_HEAD = Kind(
    "constant_head",
    "a collection",
    (
        *_SPECIMEN,
        measure("head_cm", "Head lost across the specimen"),
        amount("volume_cm3", "Volume of water collected"),
        _ELAPSED,
        TEMPERATURE,
    ),
    (*_NEEDS_SPECIMEN, *each("head_cm volume_cm3 elapsed_s")),
    constants=("length_cm", "area_cm2", "diameter_mm", "head_cm", "temperature_c"),
)

FALLING_HEAD = Kind(
    "falling_head",
    "an interval or a logged reading",
    (
        *_SPECIMEN,
        measure("standpipe_area_cm2", "Cross-section of the standpipe"),
        _STANDPIPE,
        *_INTERVAL,
        measure("head_cm", "Head at this time, in a logged series"),
        TEMPERATURE,
    ),
    (
        *_NEEDS_SPECIMEN,
        either("standpipe_area_cm2", "standpipe_diameter_mm"),
        either("elapsed_s"),
        either("head_start_cm head_end_cm", "head_cm"),
    ),
    constants=("length_cm", "area_cm2", "diameter_mm", "standpipe_area_cm2", "standpipe_diameter_mm", "temperature_c"),
    clock=pl.when(filled("head_cm")).then("elapsed_s"),
)

PUMPING = Kind(
    "pumping",
    "an observation well",
    (
        measure("flow_m3_s", "Steady rate of pumping"),
        measure("radius_m", "Distance from the pumped well"),
        measure("head_m", "Water level above the base of the aquifer"),
        measure("aquifer_thickness_m", "Thickness of the aquifer, if it is confined"),
    ),
    each("flow_m3_s radius_m head_m"),
    constants=("flow_m3_s", "aquifer_thickness_m"),
)

CASED_BOREHOLE = Kind(
    "cased_borehole",
    "an interval",
    (_STANDPIPE, measure("casing_diameter_mm", "Inside diameter of the casing"), *_INTERVAL),
    each("standpipe_diameter_mm casing_diameter_mm head_start_cm head_end_cm elapsed_s"),
    constants=("standpipe_diameter_mm", "casing_diameter_mm"),
)

LEFRANC = Kind(
    "lefranc",
    "a stage",
    (
        measure("cavity_length_m", "Length of the open cavity"),
        measure("cavity_diameter_m", "Diameter of the open cavity"),
        measure("flow_m3_s", "Steady flow, at constant head"),
        measure("head_m", "Constant head above the water table"),
        _STANDPIPE,
        *_INTERVAL,
    ),
    (
        *each("cavity_length_m cavity_diameter_m"),
        either("flow_m3_s head_m", "standpipe_diameter_mm head_start_cm head_end_cm elapsed_s"),
    ),
    constants=("cavity_length_m", "cavity_diameter_m", "standpipe_diameter_mm"),
)

REPORTED_PERMEABILITY = Kind(
    "reported_permeability",
    "a permeability test's finished result",
    (
        Column("k_m_s", "Coefficient of permeability", above=0, at_most=10, zero_means_untested=True),
        TEMPERATURE,
        METHOD,
    ),
    each("k_m_s"),
    one_row_per_test=True,
)
