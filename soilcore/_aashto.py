"""The AASHTO classification of subgrade soils, following M 145."""

import polars as pl

from soilcore._values import Flag, Value, flag, non_negative, positive, steps

_MATERIALS = {
    "A-1": "stone fragments, gravel and sand",
    "A-2": "silty or clayey gravel and sand",
    "A-3": "fine sand",
    "A-4": "silty soils",
    "A-5": "silty soils",
    "A-6": "clayey soils",
    "A-7": "clayey soils",
    "A-8": "peat",
}


def classify_aashto(
    passing_2mm_pct: Value = None,
    passing_425um_pct: Value = None,
    fines_pct: Value = None,
    liquid_limit_pct: Value = None,
    plastic_limit_pct: Value = None,
    *,
    non_plastic: Flag = False,
    peat: Flag = False,
) -> pl.Expr:
    """Give a struct `aashto` of `aashto_group` and `aashto_group_index`, following AASHTO M 145.

    The percentages are of the material finer than 75 mm. Inputs are rounded to whole numbers. Where a value that
    the group needs is null, so is the group. Peat is A-8, without an index.
    """
    p2, p425, fines = (steps(non_negative(share)) for share in (passing_2mm_pct, passing_425um_pct, fines_pct))
    liquid = steps(positive(liquid_limit_pct))
    index = pl.when(flag(non_plastic)).then(0).otherwise((liquid - steps(positive(plastic_limit_pct))).clip(0))
    low = pl.when(flag(non_plastic) & liquid.is_null()).then(True).otherwise(liquid <= 40)
    granular, silty = fines <= 35, index <= 10
    rows = {
        "A-8": flag(peat),
        "A-1-a": (p2 <= 50) & (p425 <= 30) & (fines <= 15) & (index <= 6),
        "A-1-b": (p425 <= 50) & (fines <= 25) & (index <= 6),
        "A-3": (p425 >= 51) & (fines <= 10) & (index == 0),
        "A-2-4": granular & low & silty,
        "A-2-5": granular & silty,
        "A-2-6": granular & low,
        "A-2-7": granular,
        "A-4": low & silty,
        "A-5": silty,
        "A-6": low,
        "A-7-5": index <= liquid - 30,
    }
    # A row that may or may not fit stops the search: a later row must not be taken on a missing value.
    group = pl.lit("A-7-6")
    for name, fits in reversed(rows.items()):
        group = pl.when(fits).then(pl.lit(name)).when(~fits).then(group)

    plasticity_term = 0.01 * (fines - 15) * (index - 10)
    total = (
        pl.when(granular)
        .then(pl.when(silty).then(0).otherwise(plasticity_term))
        .otherwise(((fines - 35) * (0.2 + 0.005 * (liquid - 40)) + plasticity_term).fill_null(0))
    )
    group_index = pl.when(group != "A-8").then(steps(total).clip(0).cast(pl.Int64, strict=False))
    return pl.struct(aashto_group=group, aashto_group_index=group_index).alias("aashto")


def _family(aashto_group: str | pl.Expr) -> pl.Expr:
    return (pl.col(aashto_group) if isinstance(aashto_group, str) else aashto_group).str.head(3)


def aashto_subgrade_rating(aashto_group: str | pl.Expr) -> pl.Expr:
    """Rate a group as a subgrade: excellent to good if it is granular, else fair to poor."""
    ratings = {family: "excellent to good" if family <= "A-3" else "fair to poor" for family in _MATERIALS}
    return _family(aashto_group).replace_strict(ratings, default=None)


def aashto_material(aashto_group: str | pl.Expr) -> pl.Expr:
    """Say what the soils of a group usually are."""
    return _family(aashto_group).replace_strict(_MATERIALS, default=None)
