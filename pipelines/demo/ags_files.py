"""Laying reported results out as AGS4 text, one file for each project."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import polars as pl

from pipelines.demo.ags_groups import GLOSSARIES, HEADINGS, Heading
from pipelines.demo.ags_results import reported_groups


def ags_files(soils: pl.DataFrame, rng: np.random.Generator) -> dict[str, bytes]:
    """Give the content of each project's file."""
    groups: dict[str, list[str]] = defaultdict(list)
    for group, rows in reported_groups(soils, rng).items():
        opening = _opening(group)
        cells = [_cell(heading) if heading.name in rows else pl.lit("") for heading in HEADINGS[group]]
        lines = rows.select("project", line='"DATA","' + pl.concat_str(cells, separator='","') + '"\r\n')
        for project, data in lines.group_by("project", maintain_order=True).agg(pl.col("line").str.join()).rows():
            groups[project].append(opening + data)
    glossaries = [
        _opening(group) + "".join(_line(["DATA", *row]) for row in rows) for group, rows in GLOSSARIES.items()
    ]
    return {project: "\r\n".join(texts + glossaries).encode() for project, texts in groups.items()}


def _opening(group: str) -> str:
    names, types, units = zip(*HEADINGS[group], strict=True)
    return "".join(map(_line, (["GROUP", group], ["HEADING", *names], ["UNIT", *units], ["TYPE", *types])))


def _line(cells: Iterable[str]) -> str:
    return ",".join(f'"{cell}"' for cell in cells) + "\r\n"


def _fixed(value: pl.Expr, places: int) -> pl.Expr:
    return value.cast(pl.Float64).round(places).cast(pl.Decimal(18, places)).cast(pl.String)


def _cell(heading: Heading) -> pl.Expr:
    value = pl.col(heading.name)
    if heading.type.endswith("DP"):
        text = _fixed(value, int(heading.type[0]))
    elif heading.type == "3SF":
        places = 2 - value.log10().floor()
        text = pl.coalesce(pl.when(places == count).then(_fixed(value, count)) for count in range(6))
    elif heading.type == "1SCI":
        rounded = value.round_sig_figs(2)
        exponent = (rounded.log10() + 1e-9).floor()
        text = pl.format("{}E{}", _fixed(rounded / 10**exponent, 1), exponent.cast(pl.Int64))
    else:
        text = value.cast(pl.String)
    return text.fill_null("")
