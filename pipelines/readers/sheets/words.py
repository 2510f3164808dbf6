"""Reduces a heading or title to the words that it means."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from schemas.spellings import FILLERS, SYNONYMS

Words = frozenset[str]

FOREIGN_DIGITS = "٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹０１２３４５６７８９"
_TO_ASCII_DIGITS = str.maketrans(FOREIGN_DIGITS + "٫．٪", "0123456789" * 3 + "..%")
_SAME_LETTER = str.maketrans("يىكةۀ", "ییکهه", "ـ")
_ARABIC_ARTICLE = re.compile(r"^(?:وال|بال|ال|لل)(?=\w\w)")
_SIGNS = (
    (re.compile(r"\b[dl]['’]"), " "),
    (re.compile(r"%"), " percent "),
    (re.compile(r"#|\bn\.?\s?°"), " no "),
    # `Wet - tare` is a net mass, unlike `wet + tare` and `wet-and-tare`.
    (re.compile(r"(?<!and)(?<!with)[-−–]\s*(?=(?:tare|tara|tin|can|container|mou?ld)\b)"), " minus "),
)


def ascii_digits(text: str) -> str:
    return text.translate(_TO_ASCII_DIGITS)


def folded(text: str) -> tuple[str, ...]:
    """Split into words, without case, accents or the differences between Arabic and Persian letters."""
    text = unicodedata.normalize("NFKD", ascii_digits(text).replace("º", "°")).casefold()
    if not text.isascii():
        text = "".join(letter for letter in text if not unicodedata.combining(letter)).translate(_SAME_LETTER)
    for sign, word in _SIGNS:
        text = sign.sub(word, text)
    return tuple(_ARABIC_ARTICLE.sub("", word) for word in re.findall(r"[^\W_]+", text))


_FILLERS = frozenset(folded(FILLERS))
_MEANT = {
    tuple(word for word in folded(phrase) if word not in _FILLERS): meant
    for meant, phrases in SYNONYMS.items()
    for phrase in phrases.split()
}
_LONGEST_PHRASE = max(map(len, _MEANT))


@lru_cache(maxsize=16384)
def words_of(text: str) -> Words:
    written = folded(text)
    # A final `in` is not a filler: it may be inches.
    words = [word for word in written if word not in _FILLERS] + ["in"] * (written[-1:] == ("in",))
    meant, start = set(), 0
    while start < len(words):
        lengths = range(min(_LONGEST_PHRASE, len(words) - start), 0, -1)
        length = next((length for length in lengths if tuple(words[start : start + length]) in _MEANT), 1)
        meant.add(_MEANT.get(tuple(words[start : start + length]), words[start]))
        start += length
    return frozenset(meant)


def is_synonym(text: str) -> bool:
    return folded(text) in _MEANT


def spaced(text: str) -> str:
    """Part the words of `WetMass` and `tinNo`."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text)


def expanded(wordings: str) -> Iterator[tuple[Words, bool]]:
    """Give every set of words that the wordings allow, and whether its wording is loose."""
    for wording in filter(None, wordings.split(", ")):
        slots = [
            [words_of(word) for word in slot.strip("[]").split("|")] + [Words()] * slot.startswith("[")
            for slot in wording.removeprefix("?").split()
        ]
        for choice in product(*slots):
            yield Words().union(*choice), wording.startswith("?")


def as_key(text: str) -> str:
    """Let a heading in a layout match the file's in any case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("_", " ").split()).strip(":= ")
