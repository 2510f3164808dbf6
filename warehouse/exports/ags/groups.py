"""The groups that an export writes, and the column behind each heading, in the order of the AGS 4.1.1 dictionary."""

from dataclasses import dataclass

from schemas.declarations import Table
from schemas.tables import results, samples

EDITION = "4.1.1"
# Stands for the type that `numbers.depth_type` chooses for the file.
DEPTH = "depth"
_DENSITY = "Mg/m3"


@dataclass(frozen=True)
class Heading:
    name: str
    type: str = "X"
    unit: str = ""
    # The column that it is written from, where that is not named after the heading.
    column: str | None = None
    # Set for a heading that AGS4 lacks, which the file's DICT group then declares.
    definition: str | None = None


def _added(table: Table, name: str, data_type: str, unit: str, column: str) -> Heading:
    return Heading(name, data_type, unit, column, table.pick(column)[0].description)


def _texts(names: str) -> tuple[Heading, ...]:
    return tuple(map(Heading, names.split()))


def _remarks(group: str) -> Heading:
    return Heading(f"{group}_REM", column="remarks")


def _in_situ_permeability(group: str, *keys: Heading) -> tuple[Heading, ...]:
    kind, k = Heading(f"{group}_TYPE", "PA", column="code"), Heading(f"{group}_IPRM", "2SCI", "m/s", "k_m_s")
    date = Heading(f"{group}_DATE", "DT", "yyyy-mm-dd", "tested_on")
    ordered = (date, kind, k) if group == "FGHG" else (kind, k, date)
    return (_LOCATION, Heading(f"{group}_TOP", DEPTH, "m", "depth_m"), *keys, *ordered, _remarks(group))


_LOCATION = Heading("LOCA_ID", "ID")
_SAMPLE = (
    _LOCATION,
    Heading("SAMP_TOP", DEPTH, "m", "depth_m"),
    Heading("SAMP_REF"),
    Heading("SAMP_TYPE", "PA"),
    Heading("SAMP_ID", "ID"),
)
_SPECIMEN = (*_SAMPLE, Heading("SPEC_REF"), Heading("SPEC_DPTH", DEPTH, "m"))
_PROCTOR = (*_SPECIMEN, Heading("CMPG_TESN", column="repeat"))

GROUPS: dict[str, tuple[Heading, ...]] = {
    "PROJ": (Heading("PROJ_ID", "ID"), Heading("PROJ_NAME")),
    "TRAN": (
        Heading("TRAN_ISNO"),
        Heading("TRAN_DATE", "DT", "yyyy-mm-dd"),
        *_texts("TRAN_PROD TRAN_STAT TRAN_DESC TRAN_AGS TRAN_RECV TRAN_DLIM TRAN_RCON"),
    ),
    "DICT": (
        Heading("DICT_TYPE", "PA"),
        *_texts("DICT_GRP DICT_HDNG"),
        Heading("DICT_STAT", "PA"),
        Heading("DICT_DTYP", "PT"),
        Heading("DICT_DESC"),
        Heading("DICT_UNIT", "PU"),
    ),
    "ABBR": _texts("ABBR_HDNG ABBR_CODE ABBR_DESC"),
    "TYPE": _texts("TYPE_TYPE TYPE_DESC"),
    "UNIT": _texts("UNIT_UNIT UNIT_DESC"),
    "LOCA": (
        _LOCATION,
        Heading("LOCA_NATE", "2DP", "m", "easting_m"),
        Heading("LOCA_NATN", "2DP", "m", "northing_m"),
        Heading("LOCA_GL", "2DP", "m", "ground_level_m"),
        _remarks("LOCA"),
    ),
    "SAMP": (
        *_SAMPLE,
        _remarks("SAMP"),
        Heading("SAMP_DESC", column="description"),
        _added(samples.SAMPLES, "SAMP_PEAT", "YN", "", "peat"),
        Heading("SAMP_USCS", column="uscs_symbol", definition="USCS group symbol, following ASTM D2487"),
        Heading("SAMP_USCN", column="uscs_name", definition="USCS group name, following ASTM D2487"),
        Heading("SAMP_AASH", column="aashto_group", definition="AASHTO group, following M 145"),
        Heading("SAMP_AAGI", "0DP", column="aashto_group_index", definition="AASHTO group index"),
    ),
    "LNMC": (*_SPECIMEN, Heading("LNMC_MC", "2DP", "%", "water_content_pct"), _remarks("LNMC")),
    "LDEN": (
        *_SPECIMEN,
        Heading("LDEN_MC", "2DP", "%", "water_content_pct"),
        Heading("LDEN_BDEN", "3DP", _DENSITY, "bulk_density_g_cm3"),
        Heading("LDEN_DDEN", "3DP", _DENSITY, "dry_density_g_cm3"),
        _remarks("LDEN"),
    ),
    "LPDN": (*_SPECIMEN, Heading("LPDN_PDEN", "XN", _DENSITY), _remarks("LPDN")),
    "LLPL": (
        *_SPECIMEN,
        Heading("LLPL_LL", "0DP", "%", "liquid_limit_pct"),
        Heading("LLPL_PL", "XN", "%"),
        Heading("LLPL_PI", "0DP"),
        _remarks("LLPL"),
        Heading("LLPL_TYPE", "PA", column="code"),
        _added(results.ATTERBERG, "LLPL_ODLL", "0DP", "%", "oven_dried_liquid_limit_pct"),
    ),
    "LSLT": (
        *_SPECIMEN,
        Heading("LSLT_SLIM", "1DP", "%", "shrinkage_limit_pct"),
        Heading("LSLT_SHRA", "2DP", column="shrinkage_ratio"),
        _remarks("LSLT"),
    ),
    "GRAG": (
        *_SPECIMEN,
        Heading("GRAG_UC", "2DP", column="cu"),
        Heading("GRAG_VCRE", "1DP", "%", "iso_cobbles_pct"),
        Heading("GRAG_GRAV", "1DP", "%", "iso_gravel_pct"),
        Heading("GRAG_SAND", "1DP", "%", "iso_sand_pct"),
        Heading("GRAG_SILT", "1DP", "%", "iso_silt_pct"),
        Heading("GRAG_CLAY", "1DP", "%", "clay_pct"),
        Heading("GRAG_FINE", "1DP", "%", "iso_fines_pct"),
        _remarks("GRAG"),
        # Significant figures, as a gap-graded soil's Cc can be under 0.005.
        Heading("GRAG_CC", "3SF", column="cc"),
        # The standard headings break at the ISO sizes, so ASTM fractions under them would be wrong numbers.
        _added(results.GRADATION, "GRAG_ACOB", "1DP", "%", "cobbles_pct"),
        _added(results.GRADATION, "GRAG_AGRV", "1DP", "%", "gravel_pct"),
        _added(results.GRADATION, "GRAG_ASND", "1DP", "%", "sand_pct"),
        _added(results.GRADATION, "GRAG_AFIN", "1DP", "%", "fines_pct"),
        _added(results.GRADATION, "GRAG_P2MM", "1DP", "%", "passing_2mm_pct"),
        _added(results.GRADATION, "GRAG_P425", "1DP", "%", "passing_425um_pct"),
        *(_added(results.GRADATION, f"GRAG_D{share}", "3SF", "mm", f"d{share}_mm") for share in (10, 20, 30, 50, 60)),
    ),
    # Points carry more figures than the results read off them, so that a reader can work those out again.
    "GRAT": (
        *_SPECIMEN,
        Heading("GRAT_SIZE", "4SF", "mm", "size_mm"),
        Heading("GRAT_PERP", "3DP", "%", "passing_pct"),
        Heading("GRAT_TYPE", "PA", column="code"),
    ),
    "CMPG": (
        *_PROCTOR,
        Heading("CMPG_TYPE", "PA", column="code"),
        Heading("CMPG_PDEN", "XN", _DENSITY),
        Heading("CMPG_MAXD", "3DP", _DENSITY, "max_dry_density_g_cm3"),
        Heading("CMPG_MCOP", "1DP", "%", "optimum_water_content_pct"),
        _remarks("CMPG"),
        _added(results.COMPACTION, "CMPG_OVER", "1DP", "%", "oversize_pct"),
        _added(results.COMPACTION, "CMPG_CMAX", "3DP", _DENSITY, "corrected_max_dry_density_g_cm3"),
        _added(results.COMPACTION, "CMPG_COPT", "1DP", "%", "corrected_optimum_water_content_pct"),
    ),
    "CMPT": (
        *_PROCTOR,
        Heading("CMPT_TESN"),
        Heading("CMPT_MC", "4SF", "%", "water_content_pct"),
        Heading("CMPT_DDEN", "4DP", _DENSITY, "dry_density_g_cm3"),
    ),
    "RELD": (
        *_SPECIMEN,
        Heading("RELD_DMAX", "3DP", _DENSITY, "max_dry_density_g_cm3"),
        Heading("RELD_DMIN", "3DP", _DENSITY, "min_dry_density_g_cm3"),
        _remarks("RELD"),
        Heading("RELD_DDEN", "3DP", _DENSITY, "dry_density_g_cm3", "Dry density in place"),
        Heading("RELD_DR", "0DP", "%", "relative_density_pct", "Relative density at that dry density"),
    ),
    "PTST": (
        *_SPECIMEN,
        Heading("PTST_TESN", column="repeat"),
        Heading("PTST_K", "2SCI", "m/s", "k_m_s"),
        Heading("PTST_TYPE", "PA", column="code"),
        _remarks("PTST"),
        Heading("PTST_K20", "2SCI", "m/s", "k20_m_s", "k at 20 DegC; PTST_K is at the temperature of the test"),
    ),
    "IDEN": (
        _LOCATION,
        Heading("IDEN_DPTH", DEPTH, "m", "depth_m"),
        Heading("IDEN_TESN", column="reference"),
        Heading("IDEN_DATE", "DT", "yyyy-mm-dd", "tested_on"),
        Heading("IDEN_TYPE", "PA", column="code"),
        Heading("IDEN_IDEN", "3DP", _DENSITY, "bulk_density_g_cm3"),
        Heading("IDEN_MC", "2DP", "%", "water_content_pct"),
        _remarks("IDEN"),
        Heading("IDEN_DDEN", "3DP", _DENSITY, "dry_density_g_cm3", "Dry density in place"),
        _added(results.FIELD_DENSITY, "IDEN_MAXD", "3DP", _DENSITY, "max_dry_density_g_cm3"),
        Heading("IDEN_RCOM", "1DP", "%", "relative_compaction_pct", "Relative compaction: IDEN_DDEN over IDEN_MAXD"),
        _added(results.FIELD_DENSITY, "IDEN_RREQ", "1DP", "%", "required_compaction_pct"),
        Heading("IDEN_VERD", column="verdict", definition="Verdict against the specification: pass or fail"),
        _added(results.FIELD_DENSITY, "IDEN_LOT", "X", "", "lot"),
        _added(results.FIELD_DENSITY, "IDEN_RETO", "X", "", "retest_of"),
    ),
    "FGHG": _in_situ_permeability("FGHG", Heading("FGHG_BASE", DEPTH, "m"), Heading("FGHG_TESN", column="reference")),
    "IPRG": _in_situ_permeability(
        "IPRG", Heading("IPRG_TESN", column="reference"), Heading("IPRG_BASE", DEPTH, "m"), Heading("IPRG_STG", "0DP")
    ),
}
