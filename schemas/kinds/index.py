"""The record of finished index results, as a summary sheet or an AGS file gives them."""

import polars as pl

from schemas.declarations import Column, Kind, RowCheck, amount, greater, measure, share, text
from schemas.kinds.common import GRAVITY, NON_PLASTIC, WATER_CONTENT_PCT


def _limit(name: str, description: str) -> Column:
    return Column(name, description, at_least=0, at_most=2000, usual=(3, 2000))


_LIMITS = (
    _limit("liquid_limit_pct", "Liquid limit"),
    _limit("plastic_limit_pct", "Plastic limit"),
    amount("plasticity_index_pct", "Plasticity index"),
    _limit("oven_dried_liquid_limit_pct", "Liquid limit after oven drying"),
    NON_PLASTIC,
)
FRACTIONS = (
    share("cobbles_pct", "Coarser than 75 mm"),
    share("gravel_pct", "From 75 to 4.75 mm"),
    share("sand_pct", "From 4.75 to 0.075 mm"),
    share("fines_pct", "Finer than 0.075 mm"),
    share("clay_pct", "Finer than 0.002 mm"),
    share("iso_cobbles_pct", "Coarser than 63 mm"),
    share("iso_gravel_pct", "From 63 to 2 mm"),
    share("iso_sand_pct", "From 2 to 0.063 mm"),
    share("iso_silt_pct", "From 0.063 to 0.002 mm"),
    share("iso_fines_pct", "Finer than 0.063 mm"),
)
GRADING = (
    *FRACTIONS,
    share("passing_2mm_pct", "Finer than 2 mm"),
    share("passing_425um_pct", "Finer than 0.425 mm"),
    *(
        Column(f"d{percent}_mm", f"Size that {percent}% of the dry mass passes", above=0, zero_means_untested=True)
        for percent in (10, 20, 30, 50, 60)
    ),
    Column("cu", "Coefficient of uniformity, D60/D10", at_least=1, zero_means_untested=True),
    measure("cc", "Coefficient of curvature, D30²/(D10·D60)"),
)
_CLASSES = (
    text("reported_uscs", "USCS symbol as the lab reported it"),
    text("reported_aashto", "AASHTO group as the lab reported it"),
)
_PARTS = {
    "water content": (WATER_CONTENT_PCT,),
    "limits": _LIMITS,
    "grading": GRADING,
    "specific gravity": GRAVITY,
    "class": _CLASSES,
}
_ASTM = ("gravel_pct", "sand_pct", "fines_pct")
_ASTM_SUM = pl.sum_horizontal("cobbles_pct", *_ASTM)

INDEX = Kind(
    "index",
    "a sample's finished results",
    tuple(column for columns in _PARTS.values() for column in columns),
    checks=(
        RowCheck(
            (_ASTM_SUM <= 102) & ((_ASTM_SUM >= 98) | pl.any_horizontal(pl.col(_ASTM).is_null())),
            "gravel_pct {}, sand_pct {} and fines_pct {} do not add up to 100; give cobbles_pct if there are cobbles",
            _ASTM,
        ),
        greater("d30_mm", "d10_mm", "the sizes are out of order", or_equal=True),
        greater("d60_mm", "d30_mm", "the sizes are out of order", or_equal=True),
        greater("d60_mm", "d10_mm", "the sizes are out of order", or_equal=True),
    ),
    answers=tuple((column.name,) for columns in _PARTS.values() for column in columns),
    one_row_per_test=True,
    parts={part: tuple(column.name for column in columns) for part, columns in _PARTS.items()},
)
