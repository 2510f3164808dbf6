"""What a title, a sheet's name or a file's name says about the tables under it."""

import re
from functools import cache, lru_cache

from pipelines.readers.sheets.words import Words, expanded, spaced, words_of
from schemas.kinds import KINDS
from schemas.spellings import KIND_ABBREVIATIONS, KIND_TITLES
from schemas.units import Unit, unit_spelled

_BESIDE_A_KIND = words_of("test trials data analysis readings results method")
_UNIT_STATEMENT = re.compile(r"(?i)(?:\b(?:in|en)\s+|\bunit[sée]*\s*[:=]?\s*|\()([a-z][\w/³]{1,5})\)?\W*$")


@cache
def _titles() -> tuple[list[tuple[Words, str]], list[tuple[Words, str]]]:
    full = [(words_of(name), name) for name in KINDS if name not in ("samples", "tins")]
    full += [(words, name) for name, wordings in KIND_TITLES.items() for words, _ in expanded(wordings)]
    return full, [(words, name) for name, wordings in KIND_ABBREVIATIONS.items() for words, _ in expanded(wordings)]


@lru_cache(maxsize=4096)
def kinds_named(text: str) -> frozenset[str]:
    """Give the kinds that a text mentions. `Relative density` does not also mention density."""
    words = words_of(re.sub(r"\d+", " ", spaced(text[:200])))
    if words in ({"sample"}, {"tin"}):
        return frozenset({"samples" if "sample" in words else "tins"} if re.search(r"(?i)[a-z]s\b", text) else ())
    for titles in _titles():
        if found := [(title, name) for title, name in titles if title <= words]:
            return frozenset(name for title, name in found if not any(title < other for other, _ in found))
    return frozenset()


@lru_cache(maxsize=4096)
def kind_called(text: str) -> str | None:
    """Give the kind that a text names and nothing more, such as `LL` or `Plastic limit test`."""
    words = words_of(text[:200]) - _BESIDE_A_KIND - {"percent", "natural"}
    full, short = _titles()
    names = {name for title, name in (*full, *short) if title == words}
    names = names or {name for title, name in full for brief, same in short if same == name and title | brief == words}
    return names.pop() if len(names) == 1 else None


def stated_unit(text: str) -> Unit | None:
    """Find the unit of a line such as `All masses in kg` or `Units: pcf`."""
    found = _UNIT_STATEMENT.search(text[:200])
    unit = unit_spelled(found[1]) if found else None
    return unit if unit and unit.quantity in ("mass", "density") else None
