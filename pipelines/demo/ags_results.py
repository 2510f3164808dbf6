"""The finished results that an outside laboratory would report in AGS4, by group."""

import numpy as np
import polars as pl
from polars import col, lit

from pipelines.demo.bench.compaction import curve_points
from pipelines.demo.draws import Draws
from pipelines.demo.grading import passing
from pipelines.demo.sheet import by_trial, repeated
from pipelines.demo.soils import BULK_DENSITY, IS_ORGANIC, IS_PEAT, PLASTICITY_INDEX

_LAB = lit("Simulated laboratory")
_SIEVES_MM = (75, 63, 50, 37.5, 28, 20, 14, 10, 6.3, 5, 3.35, 2, 1.18, 0.6, 0.425, 0.3, 0.212, 0.15, 0.063)
_SIZES_MM = [float(size) for size in (*_SIEVES_MM, 0.02, 0.006, 0.002)]


def _signed(tests: pl.DataFrame, group: str, method: str) -> pl.DataFrame:
    return tests.with_columns(lit(method).alias(f"{group}_METH"), _LAB.alias(f"{group}_LAB"), TEST_STAT=lit("Checked"))


def reported_groups(soils: pl.DataFrame, rng: np.random.Generator) -> dict[str, pl.DataFrame]:
    """Give each group's rows, with a column for each heading that is filled."""
    draw = Draws(rng, soils.height)
    samples = soils.with_columns(
        LOCA_ID="location",
        SAMP_TOP="depth_m",
        SAMP_REF=col("sample").str.split("-").list.last().cast(pl.Int64),
        SAMP_TYPE=lit("B"),
        SAMP_BASE=col("depth_m") + 0.45,
        SAMP_DESC="Simulated " + pl.when(IS_PEAT).then(lit("PEAT")).otherwise("soil"),
        SPEC_REF=1,
        SPEC_DPTH="depth_m",
        # The lower its ticket, the more tests a sample gets.
        ticket=draw.uniform(),
        measured_water_pct=col("water_content_pct") * draw.factor(0.006),
    )
    mineral = samples.filter(~IS_PEAT)
    return {
        **_site(samples),
        "SAMP": samples,
        **_phases(samples),
        "LLPL": _limits(mineral.filter(col("ticket") < 0.85, col("fines_pct") > 4), rng),
        **_gradings(mineral.filter(col("ticket") < 0.8)),
        **_proctors(mineral.filter(col("ticket") < 0.12, ~IS_ORGANIC, col("fines_pct") > 12), rng),
        "PTST": _permeabilities(mineral.filter(col("ticket").is_between(0.1, 0.18))),
    }


def _site(samples: pl.DataFrame) -> dict[str, pl.DataFrame]:
    projects = samples.unique("project", keep="last", maintain_order=True)
    holes = samples.unique(["project", "location"], keep="last", maintain_order=True)
    return {
        "PROJ": projects.with_columns(PROJ_ID="project", PROJ_NAME=lit("Simulated ground investigation")),
        "TRAN": projects.with_columns(
            TRAN_ISNO=1,
            TRAN_DATE=col("received_on") + pl.duration(days=10),
            TRAN_PROD=_LAB,
            TRAN_STAT=lit("Final"),
            TRAN_AGS=lit("4.0.4"),
            TRAN_RECV=lit("Simulated client"),
            TRAN_DLIM=lit("|"),
            TRAN_RCON=lit("+"),
        ),
        "LOCA": holes.with_columns(
            LOCA_TYPE=lit("CP"),
            LOCA_NATE=1000 + 12.5 * col("position"),
            LOCA_NATN=5000 + 300 * col("ticket"),
            LOCA_GL=20 + col("water_table_m"),
            LOCA_FDEP=col("depth_m") + 1,
            LOCA_STAR="received_on",
            LOCA_TERM=lit("Terminated at scheduled depth"),
        ),
    }


def _phases(samples: pl.DataFrame) -> dict[str, pl.DataFrame]:
    undisturbed = samples.filter(col("ticket") < 0.25, col("gravel_pct") < 15)
    return {
        "LNMC": _signed(samples, "LNMC", "BS 1377-2:1990, clause 3.2").with_columns(
            LNMC_MC="measured_water_pct", LNMC_TEMP=105
        ),
        "LDEN": _signed(undisturbed, "LDEN", "BS 1377-2:1990, clause 7.2").with_columns(
            LDEN_MC="measured_water_pct", LDEN_BDEN=BULK_DENSITY, LDEN_DDEN="dry_density_g_cm3"
        ),
        "LPDN": _signed(undisturbed.filter(~IS_PEAT), "LPDN", "BS 1377-2:1990, clause 8.3").with_columns(
            LPDN_PDEN="specific_gravity"
        ),
    }


def _limits(tests: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    draw = Draws(rng, tests.height)
    return (
        _signed(tests, "LLPL", "BS 1377-2:1990, clauses 4.3 and 5")
        .with_columns((col(name) + draw.error(0.3)).round(0) for name in ("liquid_limit_pct", "plastic_limit_pct"))
        .with_columns(
            LLPL_LL="liquid_limit_pct",
            LLPL_PL=col("plastic_limit_pct").cast(pl.Int64).cast(pl.String).fill_null("NP"),
            LLPL_PI=PLASTICITY_INDEX,
            LLPL_425=100 * passing(0.425),
            SPEC_PREP=lit("Tested after washing to remove >425um"),
        )
    )


def _gradings(tests: pl.DataFrame) -> dict[str, pl.DataFrame]:
    settled = col("fines_pct") > 10
    summaries = _signed(tests, "GRAG", "BS 1377-2:1990, clauses 9.2 and 9.4").with_columns(
        GRAG_UC=pl.when(~settled).then(col("d60_mm") / col("d10_mm")),
        GRAG_VCRE=100 * (1 - passing(63)),
        GRAG_GRAV=100 * (passing(63) - passing(2)),
        GRAG_SAND=100 * (passing(2) - passing(0.063)),
        GRAG_SILT=pl.when(settled).then(100 * passing(0.063) - col("clay_pct")),
        GRAG_CLAY=pl.when(settled).then("clay_pct"),
        GRAG_FINE=100 * passing(0.063),
    )
    points = (
        repeated(tests, pl.when(settled).then(len(_SIZES_MM)).otherwise(len(_SIEVES_MM)))
        .with_columns(GRAT_SIZE=by_trial(_SIZES_MM))
        .with_columns(
            GRAT_PERP=100 * passing(col("GRAT_SIZE")),
            GRAT_TYPE=pl.when(col("trial") < len(_SIEVES_MM)).then(lit("WS")).otherwise(lit("PP")),
        )
    )
    return {"GRAG": summaries, "GRAT": points}


def _proctors(tests: pl.DataFrame, rng: np.random.Generator) -> dict[str, pl.DataFrame]:
    tests = tests.with_columns(CMPG_TESN=1)
    return {
        "CMPG": _signed(tests, "CMPG", "BS 1377-4:1990, clause 3").with_columns(
            CMPG_TYPE=pl.when(effort="modified").then(lit("4.5KG")).otherwise(lit("2.5KG")),
            CMPG_PDEN=col("specific_gravity").round(2),
            CMPG_MAXD="max_dry_density_g_cm3",
            CMPG_MCOP="optimum_water_content_pct",
        ),
        "CMPT": curve_points(tests, rng).with_columns(
            CMPT_TESN=col("trial") + 1, CMPT_MC="water_content_pct", CMPT_DDEN="dry_density_g_cm3"
        ),
    }


def _permeabilities(tests: pl.DataFrame) -> pl.DataFrame:
    return _signed(tests, "PTST", "BS EN ISO 17892-11:2019").with_columns(
        PTST_TESN=1,
        PTST_DIAM=101.6,
        PTST_LEN=116.0,
        PTST_MC="measured_water_pct",
        PTST_DDEN="dry_density_g_cm3",
        PTST_VOID="void_ratio",
        PTST_K="k20_m_s",
        PTST_TYPE=pl.when(col("k20_m_s") > 2e-5).then(lit("CONSTANT HEAD")).otherwise(lit("FALLING HEAD")),
    )
