"""Headings that are a particle size, as in a sheet with one column per sieve or per bin."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from pipelines.readers.sheets.headings import unit_splits
from pipelines.readers.sheets.words import Words, ascii_digits, words_of
from schemas.sieves import aperture_mm, numbered_aperture_mm
from schemas.units import Unit

SIEVE_NUMBER = "sieve number"
_ALLOWED_BESIDE = words_of("percent passing retained cumulative mass sieve no volume size à")
_BARE = re.compile(r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,2})?")
_SHORT_FOR_PASSING = re.compile(r"(?i)^(?:%\s*)?(?:p|-|minus ?)[ #]*(200|100|40|10|4)\b")


@dataclass(frozen=True)
class Size:
    """A size in millimetres, or a bare number whose unit is told by its neighbours."""

    mm: float | None = None
    bare: float | None = None
    # The column that the cells under it belong to, and their unit, if the heading says.
    holds: str | None = None
    unit: Unit | None = None


def bare_number(text: str) -> float | None:
    text = re.sub(r"(?<=\d)[\s'’](?=\d{3}\b)", "", ascii_digits(text))
    return float(text.replace(",", ".")) if len(text) < 30 and _BARE.fullmatch(text) else None


@lru_cache(maxsize=4096)
def size_of(heading: str) -> Size | None:
    """Read `#200`, `3/4"`, `% passing 0.075 mm`, `Retained on No. 4 (g)` or a bare `0.425`."""
    if len(heading) > 80:
        return None
    if (bare := bare_number(heading)) is not None:
        return Size(bare=bare)
    text = _SHORT_FOR_PASSING.sub(r"passing #\1", ascii_digits(heading).replace("_", " ").strip(": "))
    text = re.sub(r"^(%\s*)?<\s*", "passing ", text)
    splits = [(rest, unit) for rest, unit in unit_splits(text) if unit.quantity in ("mass", "share")]
    text, unit = splits[0] if splits else (text, None)
    pieces = re.sub(r"(?<=[^\W\d])(?=#)|(?<=%)|(?=%)", " ", text).split()
    spans = [(start, end) for start in range(len(pieces)) for end in range(start + 1, len(pieces) + 1)]
    for start, end in sorted(spans, key=lambda span: span[0] - span[1]) if len(pieces) <= 10 else ():
        beside = words_of(" ".join(pieces[:start] + pieces[end:]))
        if beside <= _ALLOWED_BESIDE:
            name = " ".join(pieces[start:end]).strip(",")
            name = re.sub(r"\((mm|[uµμ]m)\)", r"\1", name)
            mm = aperture_mm(name)
            bare = bare_number(name) if beside & {"passing", "retained", "sieve"} else None
            if mm is not None or bare is not None:
                return Size(mm, bare, held(beside, unit), unit)
    return None


def held(words: Words, unit: Unit | None = None) -> str | None:
    """Tell what stands under the sizes from words such as `Percent passing`."""
    in_percent = "percent" in words or (unit is not None and unit.quantity == "share")
    if "passing" in words or {"result", "below"} <= words:
        return None if "retained" in words or (unit and unit.quantity == "mass") else "passing_pct"
    if "retained" in words or {"result", "above"} <= words:
        cumulative = "cumulative_" * bool(words & {"cumulative", "above"})
        return f"{cumulative}retained_{'pct' if in_percent or 'above' in words else 'g'}"
    if {"result", "between"} <= words or ("volume" in words and in_percent):
        return "passing_pct" if words & {"cumulative", "under"} else "volume_pct"
    return None


def held_under(title: str) -> str | None:
    unit = next((unit for _, unit in unit_splits(title[:200]) if unit.quantity in ("mass", "share")), None)
    return held(words_of(title[:200]), unit)


def size_unit_in(text: str) -> str | None:
    """Find `mm`, `um` or `sieve number` in a heading that spans the sizes."""
    plain = unicodedata.normalize("NFKC", text[:200]).casefold()
    if re.search(r"\b(?:[uμ]m|microns?)\b", plain):
        return "um"
    if re.search(r"\bmm\b", plain):
        return "mm"
    return SIEVE_NUMBER if {"sieve", "no"} <= words_of(text[:200]) else None


def unit_of_bare(numbers: Sequence[float], *, called_numbers: bool = False) -> str | None:
    """Tell sieve numbers from millimetres and microns, in the order written; None where it could be either."""
    sizes = [number for number in numbers if number]
    if not sizes:
        return "mm"
    rising = len(sizes) == 1 or sizes[0] < sizes[-1]
    if all(numbered_aperture_mm(size) for size in sizes):
        typical = max(sizes) in (140, 200, 230, 270, 325) or (len(sizes) > 2 and 4 in sizes and max(sizes) >= 30)
        if called_numbers or (rising and typical):
            return SIEVE_NUMBER
    if min(sizes) >= 20 and max(sizes) >= 425:
        return "um"
    # Inches and sieve numbers, mixed.
    if 200 in sizes and (4 in sizes or 0.375 in sizes or 0.75 in sizes):
        return None
    fractional = any(size % 1 for size in sizes)
    return "mm" if max(sizes) <= 200 and (fractional or (not rising and min(sizes) <= 5)) else None


def in_mm(number: float, unit: str) -> float | None:
    if unit == SIEVE_NUMBER:
        return numbered_aperture_mm(number) if number else 0.0
    return number / 1000 if unit == "um" else number
