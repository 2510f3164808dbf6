"""Bytes to text, in whichever encoding a file was saved."""

import codecs
import re

from pipelines.readers.contract import RefusedError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 1 << 16
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
# Western text has its accented letters one or two at a time; other scripts have whole words of high bytes.
_HIGH_WORD = re.compile(rb"[\x80-\xff]{3,}")
_WORDS_OF = {
    "cp1251": re.compile(r"[\W\d]*(?:(?:[А-ЯЁІЇЄ]+|[А-ЯЁІЇЄ]?[а-яёіїє]+)(?:[\W\d]+|$))+"),
    "cp1256": re.compile(r"[\u0600-\u06ff\W]+"),
}
_EAST_ASIAN = ("cp932", "cp949", "gbk")
_KATAKANA = re.compile(rb"\x83[\x40-\x96](?=\x83)")
_UNDECODED = re.compile("[\udc80-\udcff]")


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("soilcore-western", _as_western)


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """Give a file's text and the name of its encoding.

    What the file itself shows (a byte-order mark, valid UTF-8) goes before `encoding`, so that a lab's setting
    for its old files does not garble its new ones.
    """
    if wide := _wide_encoding(content):
        return content.decode(wide, "replace").lstrip("\ufeff"), wide
    try:
        return content.decode("utf-8-sig"), "utf-8"
    except UnicodeDecodeError as error:
        sample = content[max(error.start - _SAMPLE_BYTES, 0) : error.start + _SAMPLE_BYTES]
    if content.startswith(codecs.BOM_UTF8) or (encoding is None and _mostly_utf8(sample)):
        return content.decode("utf-8-sig", "soilcore-western"), "utf-8"
    encoding = encoding or _code_page(sample)
    try:
        return content.decode(encoding, "replace"), encoding
    except (LookupError, UnicodeError):
        raise RefusedError(f"it cannot be read as {encoding}; correct `encoding` in soilcore.toml") from None


def _wide_encoding(content: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS if content.startswith(mark)), None):
        return marked
    head = content[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) <= max(even, odd) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _mostly_utf8(sample: bytes) -> bool:
    """Tell UTF-8 with stray bytes, as after pasting from an older file, or cut off inside a letter."""
    text = sample.decode("utf-8", "surrogateescape")
    strays = len(_UNDECODED.findall(text))
    return len(text) - len(text.encode("ascii", "ignore")) - strays >= strays


def _code_page(sample: bytes) -> str:
    if len(_KATAKANA.findall(sample)) > 2:
        return "cp932"
    words = [word for word in _HIGH_WORD.findall(sample) if len(set(word)) > 1]
    if sum(map(len, words)) * 2 < len(_HIGH_BYTE.findall(sample)):
        return "cp1252"
    fits = {
        name: sum(len(word) for word in words if pattern.fullmatch(word[:24].decode(name, "replace")))
        for name, pattern in _WORDS_OF.items()
    }
    best = max(fits, key=lambda name: fits[name])
    if fits[best] >= 0.8 * sum(map(len, words)):
        return best
    # Imported late: few files get this far.
    from charset_normalizer import from_bytes

    guess = from_bytes(b" ".join(words), cp_isolation=[*_WORDS_OF, *_EAST_ASIAN, "cp1253"]).best()
    return guess.encoding if guess else "cp1252"
