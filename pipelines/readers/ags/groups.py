"""Which AGS heading feeds which column of which kind of record."""

from collections.abc import Mapping
from dataclasses import dataclass

LOCATION = ("LOCA_ID", "HOLE_ID")
SAMPLE_KEY = ("SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")
SPECIMEN_KEY = ("SPEC_REF", "SPEC_DPTH")


@dataclass(frozen=True)
class Group:
    # By kind, the heading behind each column.
    feeds: Mapping[str, Mapping[str, str]]
    # Headings that number a test within its specimen; for a test in the ground, its reference.
    numbered_by: tuple[str, ...] = ()
    # The depth of a test in the ground, which has no sample.
    in_situ_depth: str | None = None

    @property
    def headings(self) -> list[str]:
        key = (self.in_situ_depth,) if self.in_situ_depth else (*SAMPLE_KEY, *SPECIMEN_KEY)
        fed = (heading for columns in self.feeds.values() for heading in columns.values())
        return list(dict.fromkeys((*LOCATION, *key, *self.numbered_by, *fed)))


def _points(group: str) -> Group:
    columns = {"sieve_mm": f"{group}_SIZE", "passing_pct": f"{group}_PERP", "sedimentation": f"{group}_TYPE"}
    return Group({"sieve": columns})


def _in_situ_permeability(group: str, *numbered_by: str) -> Group:
    columns = {
        "k_m_s": f"{group}_IPRM",
        "method": f"{group}_TYPE",
        "tested_on": f"{group}_DATE",
        "remarks": f"{group}_REM",
    }
    return Group({"reported_permeability": columns}, numbered_by, f"{group}_TOP")


# SAMP_PEAT, LLPL_ODLL, RELD_DDEN, IDEN_DDEN and the ASTM headings of GRAG are those that `soilcore export` declares.
GROUPS = {
    "SAMP": Group(
        {
            "samples": {
                "description": "SAMP_DESC",
                "ags_sample_ref": "SAMP_REF",
                "ags_sample_type": "SAMP_TYPE",
                "ags_sample_id": "SAMP_ID",
                "peat": "SAMP_PEAT",
            }
        }
    ),
    "LNMC": Group({"water_content": {"water_content_pct": "LNMC_MC", "remarks": "LNMC_REM"}}),
    "LDEN": Group(
        {
            "density": {
                "bulk_density_g_cm3": "LDEN_BDEN",
                "dry_density_g_cm3": "LDEN_DDEN",
                "water_content_pct": "LDEN_MC",
                "remarks": "LDEN_REM",
            }
        }
    ),
    "LPDN": Group({"index": {"specific_gravity": "LPDN_PDEN", "remarks": "LPDN_REM"}}),
    "LLPL": Group(
        {
            "index": {
                "liquid_limit_pct": "LLPL_LL",
                "plastic_limit_pct": "LLPL_PL",
                "plasticity_index_pct": "LLPL_PI",
                "oven_dried_liquid_limit_pct": "LLPL_ODLL",
                "remarks": "LLPL_REM",
            }
        }
    ),
    "LSLT": Group(
        {"shrinkage_limit": {"shrinkage_limit_pct": "LSLT_SLIM", "shrinkage_ratio": "LSLT_SHRA", "remarks": "LSLT_REM"}}
    ),
    "CLSS": Group(
        {
            "water_content": {"water_content_pct": "CLSS_NMC", "remarks": "CLSS_REM"},
            "index": {
                "liquid_limit_pct": "CLSS_LL",
                "plastic_limit_pct": "CLSS_PL",
                "plasticity_index_pct": "CLSS_PI",
                "specific_gravity": "CLSS_PD",
                "remarks": "CLSS_REM",
            },
            "density": {
                "bulk_density_g_cm3": "CLSS_BDEN",
                "dry_density_g_cm3": "CLSS_DDEN",
                "water_content_pct": "CLSS_NMC",
            },
            "shrinkage_limit": {"shrinkage_limit_pct": "CLSS_SLIM"},
        }
    ),
    "GRAG": Group(
        {
            "index": {
                "iso_cobbles_pct": "GRAG_VCRE",
                "iso_gravel_pct": "GRAG_GRAV",
                "iso_sand_pct": "GRAG_SAND",
                "iso_silt_pct": "GRAG_SILT",
                "clay_pct": "GRAG_CLAY",
                "iso_fines_pct": "GRAG_FINE",
                "cu": "GRAG_UC",
                "cc": "GRAG_CC",
                **{f"d{percent}_mm": f"GRAG_D{percent}" for percent in (10, 20, 30, 50, 60)},
                "cobbles_pct": "GRAG_ACOB",
                "gravel_pct": "GRAG_AGRV",
                "sand_pct": "GRAG_ASND",
                "fines_pct": "GRAG_AFIN",
                "passing_2mm_pct": "GRAG_P2MM",
                "passing_425um_pct": "GRAG_P425",
                "remarks": "GRAG_REM",
            }
        }
    ),
    "GRAT": _points("GRAT"),
    "GRAD": _points("GRAD"),
    "CMPG": Group(
        {
            "compaction": {
                "effort": "CMPG_TYPE",
                "specific_gravity": "CMPG_PDEN",
                "max_dry_density_g_cm3": "CMPG_MAXD",
                "optimum_water_content_pct": "CMPG_MCOP",
                "remarks": "CMPG_REM",
            }
        },
        ("CMPG_TESN",),
    ),
    "CMPT": Group({"compaction": {"water_content_pct": "CMPT_MC", "dry_density_g_cm3": "CMPT_DDEN"}}, ("CMPG_TESN",)),
    "RELD": Group(
        {
            "relative_density": {
                "max_dry_density_g_cm3": "RELD_DMAX",
                "min_dry_density_g_cm3": "RELD_DMIN",
                "dry_density_g_cm3": "RELD_DDEN",
                "remarks": "RELD_REM",
            }
        }
    ),
    "PTST": Group(
        {"reported_permeability": {"k_m_s": "PTST_K", "method": "PTST_TYPE", "remarks": "PTST_REM"}}, ("PTST_TESN",)
    ),
    "IDEN": Group(
        {
            "reported_field_density": {
                "bulk_density_g_cm3": "IDEN_IDEN",
                "dry_density_g_cm3": "IDEN_DDEN",
                "water_content_pct": "IDEN_MC",
                "method": "IDEN_TYPE",
                "tested_on": "IDEN_DATE",
                "remarks": "IDEN_REM",
            }
        },
        ("IDEN_TESN",),
        "IDEN_DPTH",
    ),
    "IPRM": _in_situ_permeability("IPRM", "IPRM_TESN", "IPRM_STG"),
    "IPRG": _in_situ_permeability("IPRG", "IPRG_TESN", "IPRG_STG"),
    "FGHG": _in_situ_permeability("FGHG", "FGHG_TESN"),
}

# Groups that describe the file and its locations; their values are added to the records above.
CONTEXT = {
    "PROJ": ("PROJ_ID", "PROJ_NAME", "PROJ_DATE"),
    "TRAN": ("TRAN_DATE",),
    "LOCA": ("LOCA_ID", "LOCA_GL", "LOCA_NATE", "LOCA_NATN"),
    "HOLE": ("HOLE_ID", "HOLE_GL", "HOLE_NATE", "HOLE_NATN"),
}
