"""The AGS4 groups that the simulated lab writes, with the full headings that laboratory systems export."""

from typing import NamedTuple


class Heading(NamedTuple):
    name: str
    type: str = "X"
    unit: str = ""


def _headings(declared: str) -> tuple[Heading, ...]:
    return tuple(Heading(*heading.split(":")) for heading in declared.split())


_SAMPLE = "LOCA_ID:ID SAMP_TOP:2DP:m SAMP_REF SAMP_TYPE:PA SAMP_ID:ID"
_SPECIMEN = f"{_SAMPLE} SPEC_REF SPEC_DPTH:2DP:m"


def _test(group: str, results: str) -> tuple[Heading, ...]:
    closing = f"{group}_REM {group}_METH {group}_LAB {group}_CRED TEST_STAT FILE_FSET"
    return _headings(f"{_SPECIMEN} {results} {closing}")


HEADINGS = {
    "PROJ": _headings("PROJ_ID:ID PROJ_NAME PROJ_LOC PROJ_CLNT PROJ_CONT PROJ_ENG PROJ_MEMO FILE_FSET"),
    "TRAN": _headings(
        "TRAN_ISNO TRAN_DATE:DT:yyyy-mm-dd TRAN_PROD TRAN_STAT TRAN_DESC TRAN_AGS TRAN_RECV TRAN_DLIM TRAN_RCON"
    ),
    "ABBR": _headings("ABBR_HDNG ABBR_CODE ABBR_DESC"),
    "TYPE": _headings("TYPE_TYPE TYPE_DESC"),
    "UNIT": _headings("UNIT_UNIT UNIT_DESC"),
    "LOCA": _headings(
        "LOCA_ID:ID LOCA_TYPE:PA LOCA_STAT:PA LOCA_NATE:2DP:m LOCA_NATN:2DP:m LOCA_GREF:PA LOCA_GL:2DP:m LOCA_REM "
        "LOCA_FDEP:2DP:m LOCA_STAR:DT:yyyy-mm-dd LOCA_PURP LOCA_TERM LOCA_ENDD:DT:yyyy-mm-dd FILE_FSET"
    ),
    "SAMP": _headings(
        f"{_SAMPLE} SAMP_BASE:2DP:m SAMP_UBLO:0DP SAMP_CONT SAMP_PREP SAMP_SDIA:0DP:mm SAMP_RECV:0DP:% SAMP_TECH "
        "SAMP_MATX SAMP_TYPC SAMP_WHO SAMP_WHY SAMP_REM SAMP_DESC SAMP_LOG SAMP_COND SAMP_CLSS GEOL_STAT FILE_FSET"
    ),
    "LNMC": _test("LNMC", "SPEC_DESC SPEC_PREP LNMC_MC:1DP:% LNMC_TEMP:0DP:DegC LNMC_STYP LNMC_ISNT:YN LNMC_COMM"),
    "LDEN": _test(
        "LDEN",
        "SPEC_DESC SPEC_PREP LDEN_TYPE:PA LDEN_COND:PA LDEN_SMTY:PA LDEN_MC:1DP:% LDEN_BDEN:2DP:Mg/m3 "
        "LDEN_DDEN:2DP:Mg/m3",
    ),
    "LPDN": _test("LPDN", "SPEC_DESC SPEC_PREP LPDN_PDEN:2DP:Mg/m3 LPDN_TYPE:PA"),
    "LLPL": _test("LLPL", "SPEC_DESC SPEC_PREP LLPL_LL:0DP:% LLPL_PL:XN:% LLPL_PI:0DP LLPL_425:0DP:% LLPL_PREP"),
    "GRAG": _test(
        "GRAG",
        "SPEC_DESC SPEC_PREP GRAG_UC:1DP GRAG_VCRE:1DP:% GRAG_GRAV:1DP:% GRAG_SAND:1DP:% GRAG_SILT:1DP:% "
        "GRAG_CLAY:1DP:% GRAG_FINE:1DP:%",
    ),
    "GRAT": _headings(f"{_SPECIMEN} GRAT_SIZE:3SF:mm GRAT_PERP:0DP:% GRAT_TYPE:PA GRAT_REM FILE_FSET"),
    "CMPG": _test(
        "CMPG",
        "CMPG_TESN SPEC_PREP SPEC_DESC CMPG_TYPE:PA CMPG_MOLD:PA CMPG_375:0DP:% CMPG_200:0DP:% CMPG_PDEN:XN:Mg/m3 "
        "CMPG_MAXD:2DP:Mg/m3 CMPG_MCOP:1DP:%",
    ),
    "CMPT": _headings(f"{_SPECIMEN} CMPG_TESN CMPT_TESN CMPT_MC:1DP:% CMPT_DDEN:3DP:Mg/m3 CMPT_REM FILE_FSET"),
    "PTST": _test(
        "PTST",
        "PTST_TESN SPEC_DESC SPEC_PREP PTST_COND:PA PTST_DIAM:2DP:mm PTST_LEN:2DP:mm PTST_MC:1DP:% "
        "PTST_DDEN:2DP:Mg/m3 PTST_VOID:3DP PTST_K:1SCI:m/s PTST_TYPE:PA",
    ),
}

# The format has each file explain the codes, types and units that it uses.
GLOSSARIES = {
    "ABBR": (
        ("LOCA_TYPE", "CP", "Cable percussion"),
        ("SAMP_TYPE", "B", "Bulk disturbed sample"),
        ("GRAT_TYPE", "WS", "Wet sieve"),
        ("GRAT_TYPE", "PP", "Pipette"),
        ("CMPG_TYPE", "2.5KG", "2.5 kg rammer"),
        ("CMPG_TYPE", "4.5KG", "4.5 kg rammer"),
        ("PTST_TYPE", "CONSTANT HEAD", "Constant head"),
        ("PTST_TYPE", "FALLING HEAD", "Falling head"),
    ),
    "TYPE": (
        *((f"{places}DP", f"Value to {places} decimal places") for places in range(4)),
        ("1SCI", "Scientific notation to 1 decimal place"),
        ("3SF", "Value to 3 significant figures"),
        ("DT", "Date"),
        ("ID", "Unique identifier"),
        ("PA", "Text listed in ABBR"),
        ("X", "Text"),
        ("XN", "Text or number"),
        ("YN", "Yes or no"),
    ),
    "UNIT": (
        ("%", "percent"),
        ("DegC", "degree Celsius"),
        ("m", "metre"),
        ("m/s", "metres per second"),
        ("Mg/m3", "megagrams per cubic metre"),
        ("mm", "millimetre"),
        ("yyyy-mm-dd", "date"),
    ),
}
