"""The apertures of sieves that are known by name."""

import re
import unicodedata
from functools import lru_cache

# ASTM E11.
_BY_NUMBER: dict[float, float] = {
    **{3.5: 5.6, 4: 4.75, 5: 4.0, 6: 3.35, 7: 2.8, 8: 2.36, 10: 2.0, 12: 1.7, 14: 1.4, 16: 1.18, 18: 1.0, 20: 0.85},
    **{25: 0.71, 30: 0.6, 35: 0.5, 40: 0.425, 45: 0.355, 50: 0.3, 60: 0.25, 70: 0.212, 80: 0.18, 100: 0.15},
    **{120: 0.125, 140: 0.106, 170: 0.09, 200: 0.075, 230: 0.063, 270: 0.053, 325: 0.045, 400: 0.038, 450: 0.032},
    **{500: 0.025, 635: 0.02},
}
_BY_INCHES: dict[float, float] = {
    **{12: 300.0, 8: 200.0, 6: 150.0, 5: 125.0, 4: 100.0, 3.5: 90.0, 3: 75.0, 2.5: 63.0, 2: 50.0, 1.75: 45.0},
    **{1.5: 37.5, 1.25: 31.5, 1: 25.0, 7 / 8: 22.4, 3 / 4: 19.0, 5 / 8: 16.0, 1 / 2: 12.5, 7 / 16: 11.2},
    **{3 / 8: 9.5, 5 / 16: 8.0, 1 / 4: 6.3, 3 / 16: 4.75, 1 / 8: 3.17},
}
_PAN = re.compile(
    r"(bottom |base )?(pan|receiver|tray|base|bottom)|fond( de tamis)?|fondo|bandeja|charola|cazoleta|plato"
    r"|(ال)?(وعاء|صينية|قاعدة)|س[يی]ن[يی]|ز[يی]ر ?ال[كک]|ته ?ال[كک]|поддон|дно"
)
# What washed through the finest sieve adds to the pan.
_WASH_LOSS = re.compile(r"(loss|lost) (by|in|on|from|during) wash(ing)?|wash(ing)? loss|washed (out|through)|wash")
_SIEVE_WORD = re.compile(r"\b(us|u\.s\.|astm|sieve|tamis|tamiz|malla|(ال)?منخل|(ال)?غربال|ال[كک])(?!\w)")
_DECIMAL = r"(\d+(?:[.,]\d*)?|[.,]\d+)"
_NUMBER_SIGN = r"(?:#|no\.?|n\.?[°o]\.?|nr\.?|nro\.?|n|num\.?|number|رقم|نمره|شماره)"
_NUMBERED = re.compile(rf"(?:{_NUMBER_SIGN} ?)+{_DECIMAL}|{_DECIMAL} ?(?:#|mesh)")
_INCH = r"""(?:in\.?|inch|inches|"|''|′′|”|“|pulg\.?|pulgadas?|po|pouces?|بوصة|انش|إنش|ا[يی]نچ)"""
_FRACTION = re.compile(rf"(?:(\d+)[ -]+)?(\d+)/(\d+)[ -]?{_INCH}?")
_INCHES = re.compile(rf"{_DECIMAL}[ -]?{_INCH}")
_METRIC = re.compile(rf"{_DECIMAL}[ -]?(?:(mm|مم|ملم|мм)|[uμ]m?|microns?|мкм)")
_TWO_NAMES = re.compile(r"(.+?) ?[(\[](.+)[)\]]")


@lru_cache(maxsize=4096)
def aperture_mm(name: str) -> float | None:
    """Give the aperture of `#200`, `No. 4`, `3/8 in` or `425 µm`; 0 for the pan, None for no known sieve.

    A bare number is no name: 4 may be No. 4 or 4 mm.
    """
    text = re.sub(r"(?<=\d)(?=[¼-¾⅛-⅞])", " ", name[:100])
    text = unicodedata.normalize("NFKC", text).casefold().replace("⁄", "/").replace("_", " ")
    text = " ".join(text.split())
    if _PAN.fullmatch(text) or _WASH_LOSS.fullmatch(text) or text.startswith("<"):
        return 0.0
    text = _SIEVE_WORD.sub("", text).strip()
    if both := _TWO_NAMES.fullmatch(text):
        return _agreed(aperture_mm(both[1]), aperture_mm(both[2]))
    if numbered := _NUMBERED.fullmatch(text):
        return _BY_NUMBER.get(_number(numbered[1] or numbered[2]))
    if fraction := _FRACTION.fullmatch(text):
        whole, above, below = (int(part or 0) for part in fraction.groups())
        return _BY_INCHES.get(whole + above / below) if above < below else None
    if inches := _INCHES.fullmatch(text):
        return _BY_INCHES.get(_number(inches[1]))
    if metric := _METRIC.fullmatch(text):
        return _number(metric[1]) / (1 if metric[2] else 1000) or None
    return None


def numbered_aperture_mm(number: float) -> float | None:
    """Give the aperture of the sieve with this number."""
    return _BY_NUMBER.get(number)


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _agreed(first: float | None, second: float | None) -> float | None:
    """Take `No. 4 (4.75 mm)` at its word only if both names mean one sieve."""
    if first is None or second is None:
        return second if first is None else first
    return first if abs(first - second) <= 0.06 * first else None
