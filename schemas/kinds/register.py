"""Records that describe samples and equipment rather than tests."""

from schemas.declarations import Column, Kind, boolean, each, share, text
from schemas.kinds.common import TARE, TIN

SAMPLES = Kind(
    "samples",
    "a sample",
    (
        text("description", "The soil as the logger or technician described it"),
        Column("received_on", "Date on which the lab received the sample", "date"),
        boolean("peat", "The sample is peat"),
        Column("water_table_m", "Depth to the water table at the location; negative under open water"),
        share("organic_content_pct", "Organic matter by dry mass"),
        text("control_material", "Name of the control material that the sample is; `yes` names it after the sample"),
        text("duplicate_of", "Label of the sample that this one duplicates"),
        text("project_name", "Title of the project"),
        Column("ground_level_m", "Ground level at the location"),
        Column("easting_m", "Easting of the location"),
        Column("northing_m", "Northing of the location"),
        Column("ags_sample_ref", "SAMP_REF of a sample read from AGS", "text", verbatim=True),
        Column("ags_sample_type", "SAMP_TYPE of a sample read from AGS", "text", verbatim=True),
        Column("ags_sample_id", "SAMP_ID of a sample read from AGS4", "text", verbatim=True),
    ),
    answers=(("sample",),),
)

TINS = Kind("tins", "a tin", (*TIN, TARE), needs=each("tin tare_g"), has_sample=False)
