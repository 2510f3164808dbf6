"""The spreadsheet number formats that change what a cell means."""

import re
from decimal import Decimal, InvalidOperation
from functools import lru_cache

_LITERAL = re.compile(r'"[^"]*"|\\.|_.|\[(?![hms]+\])[^]]*\]')


@lru_cache(maxsize=1024)
def telling_format(code: str) -> str | None:
    """Reduce a format to `%`, to the zeros that pad a label, or to `[h]` for a duration; None for any other."""
    bare = _LITERAL.sub("", code.partition(";")[0]).strip().lower()
    if "%" in bare:
        return "%"
    if re.match(r"\[[hms]+\]|mm?:ss", bare):
        return "[h]"
    return bare if re.fullmatch("00+", bare) and bare == code else None


def as_formatted(stored: str, telling: str) -> str:
    """Write a stored number as its format shows it, without rounding: 0.235 as `23.5%`, 7 as `007`."""
    try:
        number = Decimal(stored)
    except InvalidOperation:
        return stored
    if not number.is_finite() or abs(number.adjusted()) > 30:
        return stored
    if telling == "%":
        return f"{float(number * 100):.15g}%"
    if telling == "[h]":
        minutes, seconds = divmod(round(abs(number) * 86400, 3), 60)
        return f"{'-' * (number < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:06.3f}".removesuffix(".000")
    return str(int(number)).zfill(len(telling)) if number == int(number) else stored
