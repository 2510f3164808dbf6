"""Rules on whether a result can be so: against physics and the usual ranges."""

from collections.abc import Iterator

import polars as pl

from soilcore._qa.rule import Case, Limits, Rule
from soilcore._text import scientific, shown
from soilcore._values import SLACK, flag

OVERSATURATED = Rule(
    "oversaturated",
    "physics",
    "error",
    "a specimen, a Proctor point or a field test holds more water than its voids can; a warning if Gs was assumed",
    {"max_saturation_pct": 105},
)
IMPLAUSIBLE_VALUE = Rule(
    "implausible_value",
    "physics",
    "warning",
    "specific gravity, dry density, relative density, k or a hydrometer's blank is well outside the usual range",
    {
        "min_specific_gravity": 2.4,
        "max_specific_gravity": 2.9,
        "density_margin_g_cm3": 0.2,
        "relative_density_margin_pct": 10,
        "k_factor": 100,
        "min_blank_reading": -1,
    },
)
_SYMBOL = pl.col("uscs_symbol")
_SOIL = pl.coalesce(pl.format("a soil of class {}", _SYMBOL), pl.lit("any soil"))
# Hansbo's ranges by pattern of the USCS symbol, widened for glacial and compacted clays and for sands with fines.
_USUAL_DRY_DENSITY = {"PT": (0.1, 0.3), "^O": (0.5, 1.5), "^[CM]": (0.6, 2.2), "^[GS][WP]": (1.5, 2.3), "": (0.1, 2.3)}
_USUAL_K = {"^G[WP]$": (1e-3, 1.0), "^S[WP]$": (1e-5, 1e-3), "^M": (1e-7, 1e-5), "^C": (1e-11, 1e-7), "": (1e-11, 1.0)}


def _usual(ranges: dict[str, tuple[float, float]]) -> tuple[pl.Expr, pl.Expr]:
    symbol = _SYMBOL.fill_null("")
    low, high = (
        pl.coalesce(pl.when(symbol.str.contains(pattern)).then(ends[end]) for pattern, ends in ranges.items())
        for end in (0, 1)
    )
    return low, high


@OVERSATURATED.looks_in("density", "compaction_points", "field_density")
def _oversaturated(limits: Limits) -> Iterator[Case]:
    assumed, most = pl.col("specific_gravity_assumed"), limits["max_saturation_pct"]
    no_voids = pl.col("dry_density_g_cm3") >= pl.col("specific_gravity")
    yield Case(
        (pl.col("saturation_pct") > most + SLACK) | no_voids,
        pl.format(
            f"Saturation is {{}} (limit {most:g}%) at {{}} g/cm³ dry, with {{}} specific gravity of {{}}. "
            "Check the density, the water content and the specific gravity.",
            pl.coalesce(pl.format("{}%", shown("saturation_pct", 0)), pl.lit("unbounded")),
            shown("dry_density_g_cm3", 2),
            pl.when(assumed).then(pl.lit("an assumed")).otherwise(pl.lit("a measured")),
            shown("specific_gravity", 2),
        ),
        weak=assumed,
        worst=pl.col("saturation_pct").fill_null(float("inf")),
    )


@IMPLAUSIBLE_VALUE.looks_in("soil_gravities")
def _odd_gravity(limits: Limits) -> Iterator[Case]:
    gravity, low, high = pl.col("specific_gravity"), limits["min_specific_gravity"], limits["max_specific_gravity"]
    organic = flag(_SYMBOL.str.contains("^(PT|O)"))
    yield Case(
        ((gravity < low) & ~organic) | (gravity > high),
        pl.format(
            f"Specific gravity {{}} is outside {low:g} to {high:g}. Check the masses and the de-airing.",
            shown(gravity, 2),
        ),
    )


@IMPLAUSIBLE_VALUE.looks_in("soil_densities")
def _odd_density(limits: Limits) -> Iterator[Case]:
    (low, high), margin = _usual(_USUAL_DRY_DENSITY), limits["density_margin_g_cm3"]
    yield Case(
        ~pl.col("dry_density_g_cm3").is_between(pl.max_horizontal(low - margin, low / 2), high + margin),
        pl.format(
            "Dry density {} g/cm³ is well outside {} to {}, the usual range for {}. Check the mass, volume and units.",
            *(shown("dry_density_g_cm3", 2), low, high, _SOIL),
        ),
    )


@IMPLAUSIBLE_VALUE.looks_in("relative_density")
def _odd_relative_density(limits: Limits) -> Iterator[Case]:
    margin = limits["relative_density_margin_pct"]
    yield Case(
        ~pl.col("relative_density_pct").is_between(-margin, 100 + margin),
        pl.format(
            "Relative density {}% is well outside 0 to 100. Check the three densities.", shown("relative_density_pct")
        ),
    )


@IMPLAUSIBLE_VALUE.looks_in("soil_permeabilities")
def _odd_permeability(limits: Limits) -> Iterator[Case]:
    (low, high), factor = _usual(_USUAL_K), limits["k_factor"]
    yield Case(
        ~pl.col("k_m_s").is_between(low / factor, high * factor),
        pl.format(
            f"k of {{}} m/s is over {factor:g} times outside {{}} to {{}}, the usual range for {{}}. "
            "Check for leaks, blockage and units.",
            *map(scientific, (pl.col("k_m_s"), low, high)),
            _SOIL,
        ),
    )


@IMPLAUSIBLE_VALUE.looks_in("hydrometer_tests")
def _negative_blank(limits: Limits) -> Iterator[Case]:
    yield Case(
        pl.col("least_blank") < limits["min_blank_reading"],
        pl.format(
            f"The blank is {{}} (limit {limits['min_blank_reading']:g}). It is taken off each reading, so this one "
            "raises them. Check its sign.",
            shown("least_blank"),
        ),
    )
