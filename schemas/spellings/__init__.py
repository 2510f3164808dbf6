"""The ways that sheets word their headings, in English, French, Spanish, Arabic and Persian.

A heading is reduced to a set of words, each replaced by the English word that `SYNONYMS` files it under. A wording
is such a set written out: `[a]` may be left out, `a|b` is either, and the order of the words does not matter.
"""

from schemas.spellings.columns import COUNTERS, WORDINGS, WORKED
from schemas.spellings.titles import KIND_ABBREVIATIONS, KIND_TITLES, NOTE_WORDS, TOTAL_WORDS, WORDS_AFTER_TOTAL
from schemas.spellings.words import FILLERS, JALALI_MONTHS, MONTHS, SYNONYMS

__all__ = [
    "COUNTERS",
    "FILLERS",
    "JALALI_MONTHS",
    "KIND_ABBREVIATIONS",
    "KIND_TITLES",
    "MONTHS",
    "NOTE_WORDS",
    "SYNONYMS",
    "TOTAL_WORDS",
    "WORDINGS",
    "WORDS_AFTER_TOTAL",
    "WORKED",
]
