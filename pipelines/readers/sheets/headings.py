"""What a heading may mean. One heading can have several meanings; the kind of the table picks among them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache, lru_cache

from pipelines.readers.sheets.words import Words, ascii_digits, expanded, is_synonym, spaced, words_of
from pipelines.readers.sheets.working import COLUMNS
from schemas.spellings import COUNTERS, WORDINGS, WORKED
from schemas.units import UNITS, Unit, unit_spelled

# How sure a meaning is, surest first.
PINNED, EXACT, WORDED, LOOSE = range(4)
# Meanings that are no column: two kinds of row number, a figure that is worked out again, and a column to pass over.
TRIAL, REPLICATE, WORKED_OUT, IGNORED = "trial", "replicate", "worked out", "ignored"

_LONGEST_HEADING = 120
_QUANTITY_WORDS = {"mass": "mass", "volume": "volume", "share": "percent", "density": "density"}
# Without their unit these names mean something else: `Soil` describes it, `Mould` numbers it.
_NEED_THEIR_UNIT = {"soil_g", "mold_g", "sieve_g", "flask_g", "retained_pct", "cumulative_retained_pct"}
# Their names, as loose words, belong to other columns: `Sample reference` is the sample.
_EXACT_ONLY = {"reference_sample", "project_name", "oven_dried", "mass_g"}
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_SYMBOL = re.compile(r"[mw][0-9a-z]{1,3}|[a-z]", re.IGNORECASE)
# A form's symbol or formula after its words: `, L`, ` Ws`, `, W2 - W1` or `(m2-m1)`.
_SIGN = r"(?:Σ?[A-Za-zγρ]\d?|Σ?[A-Z][a-z]|[CF]T)'?"
_TRAILING_SYMBOL = re.compile(
    rf"(?<=\w\w)(?P<comma>\.?,)?\s+(?P<sign>(?:(?:100|{_SIGN})\s*[-−]\s*)?{_SIGN})$"
    r"|\s*\((?:[A-Za-z]\d(?:\s*[-−]\s*[A-Za-z]\d)?)\)$"
)
_WITH_THE_SIEVE = re.compile(
    r"(?i)\+|&|(?:sieve|tamis|tamiz|malla)\s+(?:and|with|plus|et|avec|y|con|m[aá]s)\b|\band sieve"
)
_NUMBERING = re.compile(r"^(?:\d{1,2}|[a-z])[.)]\s+", re.IGNORECASE)
_DATE_OR_TIME_FORM = re.compile(
    r"\s*[(\[](?:[dmyja]{1,4}(?:[-./][dmyja]{1,4}){2}|(?:hh?|mm?|min)(?::[a-z]{1,3}){1,2})[)\]]", re.I
)
_SIZES_IN_WORDS = {"microns", "micron", "um", "µm", "μm", "mm"}


@dataclass(frozen=True)
class Meaning:
    name: str
    # The unit that the heading gives, if it gives one.
    unit: Unit | None = None
    rank: int = WORDED


Meanings = tuple[Meaning, ...]


def stem(name: str) -> str:
    unit = COLUMNS[name].unit
    return name.removesuffix(f"_{unit.suffix}") if unit else name


@cache
def _declared() -> dict[str, Meanings]:
    found: dict[str, Meanings] = defaultdict(tuple)
    for name, column in COLUMNS.items():
        if column.unit is None:
            found[name] += (Meaning(name, None, EXACT),)
            continue
        stems = {stem(name), stem(name).replace("density", "unit_weight"), stem(name).replace("mold", "mould")}
        for unit in UNITS:
            suffix = "fraction" if unit.symbol == "fraction" else unit.suffix
            if unit.quantity == column.unit.quantity and suffix:
                for start in stems:
                    found[f"{start}_{suffix}"] += (Meaning(name, unit, EXACT),)
    return dict(found)


def declared_meanings(name: str) -> Meanings:
    """Give the columns that go by this very name, in their own unit or another: `soil_g`, `soil_lb`."""
    return _declared().get(name, ())


@cache
def _by_words() -> dict[Words, dict[str, int]]:
    found: dict[Words, dict[str, int]] = defaultdict(dict)
    for name, wordings in (*WORDINGS.items(), *COUNTERS.items(), (WORKED_OUT, WORKED)):
        for words, loose in expanded(wordings):
            found[words].setdefault(name, LOOSE if loose else WORDED)
    for name, column in COLUMNS.items():
        if name not in _EXACT_ONLY:
            words = words_of(stem(name))
            if name in _NEED_THEIR_UNIT and column.unit:
                words |= {_QUANTITY_WORDS[column.unit.quantity]}
            found[words].setdefault(name, WORDED)
    for words, names in list(found.items()):
        for name, rank in list(names.items()):
            if name.endswith("_pct"):
                found[words | {"percent"}].setdefault(name, rank)
    found[words_of("reference sample")]["reference_sample"] = LOOSE
    return dict(found)


@lru_cache(maxsize=16384)
def meanings_of(heading: str) -> Meanings:
    """Give every column that a heading may stand for; none if it is not understood."""
    if len(heading) > _LONGEST_HEADING or not any(letter.isalpha() or letter == "#" for letter in heading):
        return ()
    heading = " ".join(unicodedata.normalize("NFKC", ascii_digits(heading).replace("º", "°")).split()).strip(":=* ")
    heading = _DATE_OR_TIME_FORM.sub("", heading)
    name = heading.casefold().replace(" ", "_").replace("-", "_")
    if exact := declared_meanings(name):
        return exact if len(name.split("_")) > 1 or name == heading else _widened(exact, heading)
    if heading.casefold() in _SIZES_IN_WORDS:
        return _worded("size", unit_spelled(heading))
    if re.search(r"\b(?:soil|sample) in (?:the )?mou?ld", heading, re.IGNORECASE):
        heading = re.sub(r"(?i) in (?:the )?mou?ld", "", heading)
    found = _read(heading) or _read(_NUMBERING.sub("", spaced(heading))) or _without_symbol(_NUMBERING.sub("", heading))
    if {"retained_g", "sieve_and_soil_g"} <= {meaning.name for meaning in found}:
        # `Retained on sieve` and `Sieve + retained` have the same words.
        other = "retained_g" if _WITH_THE_SIEVE.search(heading) else "sieve_and_soil_g"
        return tuple(meaning for meaning in found if meaning.name != other)
    return found


def _without_symbol(heading: str) -> Meanings:
    """Read `Length of specimen, L` or `Head h (cm)`. What might be a unit or a word is no symbol."""
    for rest, unit in (*unit_splits(heading), (heading, None)):
        if not (symbol := _TRAILING_SYMBOL.search(rest)):
            continue
        sign = symbol["sign"] or ""
        might_be_unit = not unit and unit_spelled(sign) and not (symbol["comma"] and sign in ("L", "T", "W"))
        if not might_be_unit and not is_synonym(sign):
            found = _worded(rest[: symbol.start()], unit)
            if numbers := [one for one in found if one.name not in COLUMNS or COLUMNS[one.name].type == "number"]:
                # A difference is worked out, and yields to a weighing in the same words.
                rank = LOOSE if re.search("[-−]", symbol[0]) else WORDED
                return tuple(replace(one, rank=max(one.rank, rank)) for one in numbers if one.name not in COUNTERS)
    return ()


def _widened(exact: Meanings, heading: str) -> Meanings:
    """Add the other meanings of a plain word that happens to be a column's name, such as `Sieve`."""
    return exact + tuple(meaning for meaning in _read(heading) if meaning.name != exact[0].name)


def _read(heading: str) -> Meanings:
    found: dict[str, Meaning] = {}
    for rest, unit in (*unit_splits(heading), (heading, None)):
        for meaning in _worded(rest, unit) or _in_parts(rest, unit):
            found.setdefault(meaning.name, meaning)
        if found:
            break
    return tuple(found.values())


def unit_splits(heading: str) -> Iterator[tuple[str, Unit]]:
    """Give each way to part a heading into its words and a unit."""
    for bracket in reversed(list(_BRACKETED.finditer(heading))):
        if unit := unit_spelled(re.sub(r"(?i)^(?:sizes )?(?:in|en) ", "", bracket[1])):
            yield f"{heading[: bracket.start()]} {heading[bracket.end() :]}".strip(), unit
    for gap in list(re.finditer(r"[\s_,/.]+|(?=[%°])", heading))[-4:]:
        tail = heading[gap.end() :]
        if gap.start() and (unit := unit_spelled(tail) or unit_spelled(tail.replace(" ", "/"))):
            yield re.sub(r"(?i)[ _](?:in|en)$", "", heading[: gap.start()]), unit


def _worded(text: str, unit: Unit | None) -> Meanings:
    words = words_of(text)
    tries = [words]
    if unit and unit.quantity in _QUANTITY_WORDS:
        tries.append(words | {_QUANTITY_WORDS[unit.quantity]})
    # `w` beside other words is `with` or the symbol of what they say; `W1` or `M2` is a form's symbol for a mass.
    symbols = {word for word in words if re.fullmatch(r"w|[mw]\d", word)}
    if symbols and len(words - symbols) > 1:
        tries += [tried - symbols for tried in tries]
    found: dict[str, Meaning] = {}
    for tried in tries:
        for name, rank in _by_words().get(tried, {}).items():
            if takes_unit(name, unit):
                given = unit or (COLUMNS[name].unit if "percent" in words and name in COLUMNS else None)
                found.setdefault(name, Meaning(name, given, rank))
    return tuple(found.values())


def takes_unit(name: str, unit: Unit | None) -> bool:
    if unit is None or name == WORKED_OUT:
        return True
    if name == "specific_gravity":
        return unit.symbol == "g/cm³"
    declared = COLUMNS[name].unit if name in COLUMNS else None
    return declared is not None and declared.quantity == unit.quantity


def _in_parts(heading: str, unit: Unit | None) -> Meanings:
    """Read `Liquid limit (LL)`, `Dry mass, Md` or a heading in two languages: every part must agree."""
    parts = [part.strip() for part in re.split(r"[()\[\],/=]|\s-\s", heading) if part.strip()]
    if len(parts) < 2:
        return ()
    found = _worded(parts[0], unit)
    for part in parts[1:]:
        names = {meaning.name for meaning in _worded(part, unit)}
        agreed = tuple(meaning for meaning in found if meaning.name in names)
        is_symbol = _SYMBOL.fullmatch(part) and (unit or not unit_spelled(part) or part[0] in "MW")
        found = agreed or (found if is_symbol else ())
    return found


def in_unit(meanings: Meanings, unit: Unit) -> Meanings:
    """Apply a unit that stands apart from its heading."""
    return tuple(replace(meaning, unit=unit) for meaning in meanings if takes_unit(meaning.name, unit))


@lru_cache(maxsize=4096)
def nearest_name(heading: str, among: tuple[str, ...] | None = None) -> str:
    """Name the column that a heading most resembles, for a message. It is never read as that column."""
    among = among or tuple(COLUMNS)
    known = {name.replace("_", " "): name for name in among}
    for words, names in _by_words().items():
        if len(words) <= 3 and (name := next((name for name in names if name in among), None)):
            known.setdefault(" ".join(sorted(words)), name)
    written = heading[:_LONGEST_HEADING].casefold().replace("_", " ")
    close = get_close_matches(written, known, 1, 0.8)
    close = close or get_close_matches(" ".join(sorted(words_of(written))), known, 1, 0.7)
    return known[(close or get_close_matches(written, [name.replace("_", " ") for name in among], 1, 0))[0]]
