"""Units: the one a column's name ends in, and conversion from the ones that files use."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

_G = 9.81
_POUND_G = 453.59237
_FOOT_CM = 30.48
_GALLON_CM3 = 3785.411784


@dataclass(frozen=True)
class Unit:
    """A value in this unit is `value * factor + offset` in the quantity's base unit."""

    symbol: str
    quantity: str
    factor: float
    suffix: str = ""
    spellings: tuple[str, ...] = ()
    offset: float = 0.0


UNITS = (
    Unit("%", "share", 1, "pct", ("percent",)),
    Unit("fraction", "share", 100),
    Unit("g", "mass", 1, "g", ("gm", "gr", "gram", "grams")),
    Unit("kg", "mass", 1000, "kg"),
    Unit("lb", "mass", _POUND_G, "lb", ("lbs",)),
    Unit("oz", "mass", _POUND_G / 16),
    Unit("µm", "length", 1e-3, "um", ("micron", "microns")),
    Unit("mm", "length", 1, "mm"),
    Unit("cm", "length", 10, "cm"),
    Unit("m", "length", 1000, "m"),
    Unit("in", "length", 25.4, "in", ("inch", "inches", '"')),
    Unit("ft", "length", 304.8, "ft", ("feet", "'")),
    Unit("mm²", "area", 0.01, "mm2"),
    Unit("cm²", "area", 1, "cm2"),
    Unit("m²", "area", 1e4, "m2"),
    Unit("in²", "area", 2.54**2, "in2"),
    Unit("ft²", "area", _FOOT_CM**2, "ft2"),
    Unit("mm³", "volume", 1e-3, "mm3"),
    Unit("cm³", "volume", 1, "cm3", ("cc", "ml")),
    Unit("l", "volume", 1000, "l", ("litre", "liter", "dm3")),
    Unit("m³", "volume", 1e6, "m3"),
    Unit("in³", "volume", 2.54**3, "in3"),
    Unit("ft³", "volume", _FOOT_CM**3, "ft3", ("cuft",)),
    Unit("g/cm³", "density", 1, "g_cm3", ("Mg/m3", "t/m3", "g/cc", "g/ml", "Mgm-3")),
    Unit("kN/m³", "density", 1 / _G, "kn_m3"),
    Unit("kg/m³", "density", 1e-3, "kg_m3"),
    Unit("pcf", "density", _POUND_G / _FOOT_CM**3, "pcf", ("lb/ft3",)),
    Unit("s", "time", 1, "s", ("sec", "seconds")),
    Unit("min", "time", 60, "min", ("minutes",)),
    Unit("h", "time", 3600, "h", ("hr", "hours")),
    Unit("day", "time", 86400, "", ("days",)),
    Unit("m/s", "velocity", 1, "m_s", ("m/sec", "ms-1")),
    Unit("cm/s", "velocity", 0.01, "cm_s", ("cm/sec",)),
    Unit("mm/s", "velocity", 0.001, "mm_s"),
    Unit("m/day", "velocity", 1 / 86400, "m_day", ("m/d",)),
    Unit("ft/day", "velocity", 0.3048 / 86400, "ft_day", ("ft/d",)),
    Unit("m³/s", "flow", 1, "m3_s"),
    Unit("m³/min", "flow", 1 / 60, "m3_min"),
    Unit("m³/h", "flow", 1 / 3600, "m3_h"),
    Unit("m³/day", "flow", 1 / 86400, "m3_day", ("m3/d",)),
    Unit("l/s", "flow", 1e-3, "l_s"),
    Unit("l/min", "flow", 1e-3 / 60, "l_min"),
    Unit("cm³/s", "flow", 1e-6, "cm3_s"),
    Unit("ft³/s", "flow", _FOOT_CM**3 / 1e6, "ft3_s", ("cfs",)),
    Unit("gpm", "flow", _GALLON_CM3 / 6e7, "gpm", ("gal/min",)),
    Unit("kPa", "pressure", 1, "kpa", ("kN/m2",)),
    Unit("MPa", "pressure", 1000, "mpa"),
    Unit("psi", "pressure", 6.894757293, "psi"),
    Unit("psf", "pressure", 0.04788025898, "psf"),
    Unit("tsf", "pressure", 95.76051796, "tsf"),
    Unit("kg/cm²", "pressure", 98.0665, "kg_cm2"),
    Unit("°C", "temperature", 1, "c", ("degC",)),
    Unit("°F", "temperature", 5 / 9, "f", ("degF",), -160 / 9),
    Unit("kJ/m³", "energy", 1, "kj_m3"),
    Unit("m³/s per m", "flow per length", 1, "m3_s_m"),
    Unit("kN/m", "force per length", 1, "kn_m"),
)

_LONGEST_SUFFIX_FIRST = sorted((unit for unit in UNITS if unit.suffix), key=lambda unit: -len(unit.suffix))


def _folded(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().replace("μ", "u")
    return re.sub(r"[\s^°.]", "", text).replace("_", "/")


_BY_SPELLING = {
    (unit.quantity, _folded(spelling)): unit
    for unit in UNITS
    for spelling in (unit.symbol, unit.suffix, *unit.spellings)
    if spelling
}


@cache
def unit_of(column_name: str) -> Unit | None:
    """Find the unit that a column's name ends in."""
    return next((unit for unit in _LONGEST_SUFFIX_FIRST if column_name.endswith(f"_{unit.suffix}")), None)


def conversion(written: str, to: Unit) -> tuple[float, float] | None:
    """Give the factor and offset from a unit as a file writes it, or None if it is no unit of that quantity."""
    unit = _BY_SPELLING.get((to.quantity, _folded(written)))
    if unit is None:
        return None
    return unit.factor / to.factor, (unit.offset - to.offset) / to.factor
