"""The Unified Soil Classification System, following ASTM D2487.

The rules are written once, as plain functions of a soil's traits. A table of every combination of traits is
made from them, and an expression packs a soil's traits into its row number.
"""

from functools import cache
from itertools import product
from math import prod

import polars as pl

from soilcore._values import SLACK, Flag, Value, flag, number, positive, steps

_BANDS = ("clean", "dual", "dirty", "fine, prefixed", "fine, suffixed", "fine", None)
_MAJOR = ("sand", "gravel", None)
_GRADINGS = ("poor", "well if gravel", "well", None)
_FINES = ("silt", "silty clay", "clay", None)
_NO_YES = (False, True)
_TRAITS = (_BANDS, _MAJOR, _NO_YES, _GRADINGS, _FINES, _NO_YES, _NO_YES, _NO_YES)
_OTHER = {"sand": "gravel", "gravel": "sand"}

_Class = tuple[str | None, str | None, list[str]]
"""A symbol, a name, and what follows "with" in the name."""


def _fines_class(fines: str, high: bool, organic: bool) -> tuple[str, str]:
    if organic:
        return "OH" if high else "OL", "organic silt" if fines == "silt" else "organic clay"
    if high:
        return ("MH", "elastic silt") if fines == "silt" else ("CH", "fat clay")
    return {"silt": ("ML", "silt"), "silty clay": ("CL-ML", "silty clay"), "clay": ("CL", "lean clay")}[fines]


def _fine_grained(band: str, major: str | None, minor: bool, symbol: str, name: str) -> _Class:
    if band == "fine":
        return symbol, name, []
    if major is None:
        return symbol, None, []
    if band == "fine, suffixed":
        return symbol, name, [major]
    return symbol, f"{'sandy' if major == 'sand' else 'gravelly'} {name}", [_OTHER[major]] * minor


def _coarse_grained(
    band: str, major: str, minor: bool, grading: str | None, fines: str | None, organic: bool
) -> _Class:
    letter, others = major[0].upper(), [_OTHER[major]] * minor
    if (band != "clean" and fines is None) or (band != "dirty" and grading is None):
        return None, None, []
    if band == "dirty":
        symbol, adjective = {
            "silt": (f"{letter}M", "silty"),
            "silty clay": (f"{letter}C-{letter}M", "silty, clayey"),
            "clay": (f"{letter}C", "clayey"),
        }[str(fines)]
        return symbol, f"{adjective} {major}", others + ["organic fines"] * organic
    well = grading == "well" or (grading == "well if gravel" and major == "gravel")
    symbol, name = (f"{letter}W", f"well-graded {major}") if well else (f"{letter}P", f"poorly graded {major}")
    if band == "clean":
        return symbol, name, others
    return f"{symbol}-{letter}{'M' if fines == 'silt' else 'C'}", name, [str(fines), *others]


def _classify(
    band: str | None,
    major: str | None,
    minor: bool,
    grading: str | None,
    fines: str | None,
    high: bool,
    organic: bool,
    cobbles: bool,
) -> tuple[str | None, str | None]:
    if band and band.startswith("fine") and fines:
        symbol, name, additions = _fine_grained(band, major, minor, *_fines_class(fines, high, organic))
    elif band and not band.startswith("fine") and major:
        symbol, name, additions = _coarse_grained(band, major, minor, grading, fines, organic)
    else:
        return None, None
    if name and (additions := additions + ["cobbles"] * cobbles):
        listed = " and ".join(filter(None, [", ".join(additions[:-1]), additions[-1]]))
        name = f"{name} with {listed}"
    return symbol, name


@cache
def _classes() -> pl.Series:
    rows = [*(_classify(*traits) for traits in product(*_TRAITS)), ("PT", "peat")]
    table = pl.DataFrame(rows, schema={"uscs_symbol": pl.String, "uscs_name": pl.String}, orient="row")
    return table.cast({column.name: pl.Enum(column.drop_nulls().unique().sort()) for column in table}).to_struct("uscs")


def _count(*conditions: pl.Expr) -> pl.Expr:
    """Count the conditions that hold; null if any is unknown."""
    first, *rest = (condition.cast(pl.UInt8) for condition in conditions)
    return sum(rest, first)


def _rounds_to_at_least(value: pl.Expr, boundary: float, decimals: int) -> pl.Expr:
    """Compare as if rounded half up, at the cost of one comparison."""
    return value.ge(boundary - (0.5 + SLACK) / 10**decimals)


def _whole_steps(value: pl.Expr, decimals: int, dtype: type[pl.DataType]) -> pl.Expr:
    """Give `steps` of a value that is not negative as a narrow integer: fresh memory is most of the time taken."""
    scaled = value * 10.0**decimals if decimals else value
    return (scaled + (0.5 + SLACK)).cast(dtype, wrap_numerical=True)


def _known_else(unknown: int, trait: pl.Expr, *valid: pl.Expr) -> pl.Expr:
    return pl.when(*valid).then(trait).otherwise(pl.lit(unknown, pl.UInt8))


def _is_share(value: pl.Expr) -> pl.Expr:
    return value.is_between(-SLACK, 102)


def _is_positive(value: pl.Expr) -> pl.Expr:
    return value.is_between(0, float("inf"), closed="none")


def _grading_traits(gravel: pl.Expr, sand: pl.Expr, fines: pl.Expr, cu: pl.Expr, cc: pl.Expr) -> list[pl.Expr]:
    band = _count(*(_rounds_to_at_least(fines, boundary, 1) for boundary in (5, 12.1, 50, 70.1, 85.1)))
    minor = _rounds_to_at_least(gravel, 15, 1) & _rounds_to_at_least(sand, 15, 1)
    uniform = ~_rounds_to_at_least(cu, 4, 2) & _is_positive(cu)
    curved = _rounds_to_at_least(cc, 1, 2) & ~_rounds_to_at_least(cc, 3.01, 2)
    # Either coefficient alone can show a soil to be poorly graded.
    poor = uniform | (~curved & _is_positive(cc))
    well = _known_else(3, _count(_rounds_to_at_least(cu, 6, 2)) + 1, _is_positive(cu), _is_positive(cc))
    return [
        _known_else(6, band, _is_share(fines)),
        _known_else(
            2,
            _count(_whole_steps(gravel, 1, pl.Int16) > _whole_steps(sand, 1, pl.Int16)),
            _is_share(gravel),
            _is_share(sand),
        ),
        _count(minor.fill_null(False)),
        well * _count(~poor.fill_null(False)),
    ]


def _fines_traits(liquid: pl.Expr, plastic: pl.Expr, oven_dried: pl.Expr, non_plastic: pl.Expr) -> list[pl.Expr]:
    # As fields of a struct, the limits are rounded once even in an eager query.
    rounded = pl.struct(ll=_whole_steps(liquid, 0, pl.Int32), pl=_whole_steps(plastic, 0, pl.Int32))
    # PI ≥ 0.73(LL − 20), in whole numbers.
    above_a_line = 27 * pl.field("ll") + 1460 >= 100 * pl.field("pl")
    # A PI under 4 gives 0, 4 to 7 gives 1 and over 7 gives 2.
    band = (pl.field("ll") - pl.field("pl")).clip(0, 8).cast(pl.UInt8, wrap_numerical=True) // 4
    clayey = rounded.struct.with_fields(clayey=band * _count(above_a_line)).struct.field("clayey")
    high = _rounds_to_at_least(liquid, 50, 0) & _is_positive(liquid)
    organic = pl.lit(False)
    if not oven_dried.meta.eq(number(None)):
        organic = (4 * steps(oven_dried) < 3 * steps(liquid)) & (oven_dried > 0) & _is_positive(liquid)
    return [
        _known_else(3, clayey, _is_positive(liquid), _is_positive(plastic)) * _count(~non_plastic),
        _count(high.fill_null(False)),
        _count(organic.fill_null(False)),
    ]


def _packed(traits: list[pl.Expr], values: tuple[tuple[object, ...], ...]) -> pl.Expr:
    packed = traits[0]
    for trait, choices in zip(traits[1:], values[1:], strict=True):
        packed = packed * len(choices) + trait
    return packed


def classify_uscs(
    gravel_pct: Value = None,
    sand_pct: Value = None,
    fines_pct: Value = None,
    liquid_limit_pct: Value = None,
    plastic_limit_pct: Value = None,
    cu: Value = None,
    cc: Value = None,
    *,
    non_plastic: Flag = False,
    oven_dried_liquid_limit_pct: Value = None,
    cobbles: Flag = False,
    peat: Flag = False,
) -> pl.Expr:
    """Give a struct `uscs` of `uscs_symbol` and `uscs_name`, both Enums, following ASTM D2487.

    The fractions, Cu and Cc are those of the material finer than 75 mm. Inputs are rounded as a report prints
    them. Where a value that the class needs is null, so is the class: limits not tested are not `non_plastic`.
    """
    sizes = [number(value) for value in (gravel_pct, sand_pct, fines_pct, cu, cc)]
    limits = [number(value) for value in (liquid_limit_pct, plastic_limit_pct, oven_dried_liquid_limit_pct)]
    is_non_plastic, has_cobbles, is_peat = marks = [flag(value) for value in (non_plastic, cobbles, peat)]
    grading = _grading_traits(*sizes)
    rest = [*_fines_traits(limits[0], limits[1], limits[2], is_non_plastic), _count(has_cobbles)]
    # Each half fits in a byte, which keeps the arithmetic cheap.
    row = _packed(grading, _TRAITS[:4]).cast(pl.UInt16) * prod(map(len, _TRAITS[4:])) + _packed(rest, _TRAITS[4:])
    classes = _classes()
    row = pl.when(is_peat).then(len(classes) - 1).otherwise(row).cast(pl.UInt32)
    is_one_soil = all(value.meta.is_scalar() for value in (*sizes, *limits, *marks))
    return pl.lit(classes).get(row) if is_one_soil else pl.lit(classes).gather(row)


def fines_symbol(
    liquid_limit_pct: Value,
    plastic_limit_pct: Value,
    *,
    non_plastic: Flag = False,
    oven_dried_liquid_limit_pct: Value = None,
) -> pl.Expr:
    """Give the symbol of the fines on the plasticity chart: CL, CL-ML, ML, CH, MH, OL or OH."""
    soil = classify_uscs(
        *(0, 0, 100, liquid_limit_pct, plastic_limit_pct),
        non_plastic=non_plastic,
        oven_dried_liquid_limit_pct=oven_dried_liquid_limit_pct,
    )
    return _symbol(soil)


def _symbol(soil: pl.Expr) -> pl.Expr:
    return soil.struct.field("uscs_symbol").cast(pl.String)


def uscs_borderline(
    gravel_pct: Value = None,
    sand_pct: Value = None,
    fines_pct: Value = None,
    liquid_limit_pct: Value = None,
    plastic_limit_pct: Value = None,
    cu: Value = None,
    cc: Value = None,
    *,
    non_plastic: Flag = False,
    oven_dried_liquid_limit_pct: Value = None,
) -> pl.Expr:
    """Give a symbol such as CL/CH, the soil's own first, where a shift of up to 2 points would change it.

    The boundaries are tried in turn: 50% fines, a liquid limit of 50 at the same PI, and gravel equal to sand.
    """
    gravel, sand, fines = (steps(share, 1) for share in (gravel_pct, sand_pct, fines_pct))
    liquid, plastic = steps(liquid_limit_pct), steps(positive(plastic_limit_pct))

    def symbol(gravel: pl.Expr = gravel, sand: pl.Expr = sand, fines: pl.Expr = fines, shift: Value = 0) -> pl.Expr:
        limits = (liquid + shift, plastic + shift)
        oven_dried = steps(oven_dried_liquid_limit_pct) * limits[0] / liquid
        return _symbol(
            classify_uscs(
                *(gravel / 10, sand / 10, fines / 10, *limits, cu, cc),
                non_plastic=non_plastic,
                oven_dried_liquid_limit_pct=oven_dried,
            )
        )

    # Two points moved from one fraction to the other close a gap of four.
    lead = gravel - sand
    other = pl.coalesce(
        pl.when(fines.is_between(480, 519)).then(symbol(fines=pl.when(fines < 500).then(500).otherwise(499))),
        pl.when((fines >= 500) & liquid.is_between(48, 51)).then(
            symbol(shift=pl.when(liquid < 50).then(50).otherwise(49) - liquid)
        ),
        pl.when((fines < 500) & lead.is_between(-39, 40)).then(
            symbol(gravel=pl.when(lead > 0).then(sand).otherwise(sand + 1))
        ),
    )
    own = symbol()
    return pl.when(other != own).then(own + "/" + other).alias("uscs_borderline")
