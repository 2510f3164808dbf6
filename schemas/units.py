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
    Unit("%", "share", 1, "pct", ("percent", "٪", "درصد")),
    Unit("fraction", "share", 100, "", ("decimal", "g/g")),
    Unit(
        "g",
        "mass",
        1,
        "g",
        (
            "gm",
            "gr",
            "gram",
            "grams",
            "gms",
            "grs",
            "gramme",
            "grammes",
            "gramos",
            "غ",
            "غم",
            "جم",
            "غرام",
            "جرام",
            "گرم",
            "г",
        ),
    ),
    Unit("kg", "mass", 1000, "kg", ("kgs", "kilograms", "كغ", "كغم", "كجم", "کیلوگرم", "кг")),
    Unit("lb", "mass", _POUND_G, "lb", ("lbs", "pound", "pounds", "lbm", "lbf")),
    Unit("oz", "mass", _POUND_G / 16, "", ("ounces",)),
    Unit(
        "µm", "length", 1e-3, "um", ("micron", "microns", "µ", "micras", "micrometres", "micrometers", "ميكرون", "мкм")
    ),
    Unit("mm", "length", 1, "mm", ("millimetres", "millimeters", "مم", "ملم", "میلیمتر", "мм")),
    Unit("cm", "length", 10, "cm", ("centimetres", "centimeters", "سم", "سانتیمتر", "см")),
    Unit("m", "length", 1000, "m", ("metre", "metres", "meter", "meters", "metros", "mbgl", "م", "متر", "м")),
    Unit("in", "length", 25.4, "in", ("inch", "inches", '"', "pulg", "po")),
    Unit("ft", "length", 304.8, "ft", ("feet", "'", "foot", "pies")),
    Unit("mm²", "area", 0.01, "mm2"),
    Unit("cm²", "area", 1, "cm2", ("sq cm", "سم2")),
    Unit("m²", "area", 1e4, "m2"),
    Unit("in²", "area", 2.54**2, "in2", ("sq in",)),
    Unit("ft²", "area", _FOOT_CM**2, "ft2", ("sq ft",)),
    Unit("mm³", "volume", 1e-3, "mm3"),
    Unit("cm³", "volume", 1, "cm3", ("cc", "ml", "cu cm", "سم3", "مل", "سانتیمتر مکعب")),
    Unit("l", "volume", 1000, "l", ("litre", "liter", "dm3", "litres", "liters", "litros", "لتر", "لیتر")),
    Unit("m³", "volume", 1e6, "m3"),
    Unit("in³", "volume", 2.54**3, "in3", ("cu in",)),
    Unit("ft³", "volume", _FOOT_CM**3, "ft3", ("cuft", "cf")),
    Unit(
        "g/cm³",
        "density",
        1,
        "g_cm3",
        (
            "Mg/m3",
            "t/m3",
            "g/cc",
            "g/ml",
            "Mgm-3",
            "gm/cc",
            "gm/cm3",
            "gr/cm3",
            "g cm-3",
            "kg/l",
            "kg/dm3",
            "غ/سم3",
            "غم/سم3",
            "جم/سم3",
        ),
    ),
    Unit("kN/m³", "density", 1 / _G, "kn_m3", ("kN m-3",)),
    Unit("kg/m³", "density", 1e-3, "kg_m3", ("kg m-3", "كغ/م3", "كجم/م3")),
    Unit(
        "pcf",
        "density",
        _POUND_G / _FOOT_CM**3,
        "pcf",
        ("lb/ft3", "lbs/ft3", "lbf/ft3", "lb/cu ft", "lbs/cu ft", "lb/cf"),
    ),
    Unit(
        "s", "time", 1, "s", ("sec", "seconds", "secs", "second", "secondes", "seg", "segundos", "ث", "ثانية", "ثانیه")
    ),
    Unit("min", "time", 60, "min", ("minutes", "mins", "minute", "mn", "minutos", "دقيقة", "دقیقه")),
    Unit("h", "time", 3600, "h", ("hr", "hours", "hrs", "hour", "heures", "horas", "ساعة")),
    Unit("day", "time", 86400, "", ("days",)),
    Unit("m/s", "velocity", 1, "m_s", ("m/sec", "ms-1")),
    Unit("cm/s", "velocity", 0.01, "cm_s", ("cm/sec",)),
    Unit("mm/s", "velocity", 0.001, "mm_s"),
    Unit("m/day", "velocity", 1 / 86400, "m_day", ("m/d",)),
    Unit("ft/day", "velocity", 0.3048 / 86400, "ft_day", ("ft/d",)),
    Unit("m³/s", "flow", 1, "m3_s"),
    Unit("m³/min", "flow", 1 / 60, "m3_min"),
    Unit("m³/h", "flow", 1 / 3600, "m3_h", ("m3/hr",)),
    Unit("m³/day", "flow", 1 / 86400, "m3_day", ("m3/d",)),
    Unit("l/s", "flow", 1e-3, "l_s", ("l/sec", "lps")),
    Unit("l/min", "flow", 1e-3 / 60, "l_min", ("lpm",)),
    Unit("cm³/s", "flow", 1e-6, "cm3_s", ("ml/s", "cc/s")),
    Unit("ft³/s", "flow", _FOOT_CM**3 / 1e6, "ft3_s", ("cfs",)),
    Unit("gpm", "flow", _GALLON_CM3 / 6e7, "gpm", ("gal/min",)),
    Unit("kPa", "pressure", 1, "kpa", ("kN/m2",)),
    Unit("MPa", "pressure", 1000, "mpa"),
    Unit("psi", "pressure", 6.894757293, "psi"),
    Unit("psf", "pressure", 0.04788025898, "psf"),
    Unit("tsf", "pressure", 95.76051796, "tsf"),
    Unit("kg/cm²", "pressure", 98.0665, "kg_cm2", ("kgf/cm2",)),
    Unit("°C", "temperature", 1, "c", ("degC", "ºC", "celsius", "°م")),
    Unit("°F", "temperature", 5 / 9, "f", ("degF", "ºF", "fahrenheit"), -160 / 9),
    Unit("kJ/m³", "energy", 1, "kj_m3"),
    Unit("m³/s per m", "flow per length", 1, "m3_s_m"),
    Unit("kN/m", "force per length", 1, "kn_m"),
)

_LONGEST_SUFFIX_FIRST = sorted((unit for unit in UNITS if unit.suffix), key=lambda unit: -len(unit.suffix))


_SAME_SIGN = str.maketrans("_−يك٢٣۲۳", "/-یک2323")


def _folded(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().replace("μ", "u")
    return re.sub(r"[\s^°.·\u200c]", "", text).translate(_SAME_SIGN)


_BY_SPELLING = {
    (unit.quantity, _folded(spelling)): unit
    for unit in UNITS
    for spelling in (unit.symbol, unit.suffix, *unit.spellings)
    if spelling
}
_BY_SPELLING_ALONE = {spelling: unit for (_, spelling), unit in reversed(_BY_SPELLING.items())}


def unit_spelled(written: str) -> Unit | None:
    """Find a unit, of any quantity, as a file writes it."""
    if "°" in written:
        return _BY_SPELLING.get(("temperature", _folded(written)))
    return _BY_SPELLING_ALONE.get(_folded(written))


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
