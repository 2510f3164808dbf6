"""The lines from which a flow net and its structure are drawn."""

from collections.abc import Iterator
from itertools import pairwise
from typing import TypeAlias

import numpy as np
import polars as pl
from contourpy import LineType, contour_generator
from numpy.typing import ArrayLike

from soilcore._seepage.fields import Model, shape_functions
from soilcore._seepage.geometry import Strip
from soilcore._seepage.grid import Floats
from soilcore._seepage.section import Section

_Line: TypeAlias = tuple[str, float | None, ArrayLike]

_SAMPLES_IN_CELL = np.linspace(0, 1, 5)
_CHANNELS = 5
_SCHEMA = pl.Schema(
    {
        "kind": pl.String(),
        "line": pl.Int32(),
        "level": pl.Float64(),
        "vertex": pl.Int32(),
        "x_m": pl.Float64(),
        "z_m": pl.Float64(),
    }
)


def drops_and_channels(shape_factor: float | None) -> tuple[int, float]:
    """Choose a net of curvilinear squares where the soil is uniform and the net stays legible."""
    if shape_factor is None or not 0.06 <= shape_factor <= 3:
        return 12, float(_CHANNELS)
    drops = min(max(2 * round(_CHANNELS / shape_factor / 2), 6), 30)
    return drops, shape_factor * drops


def flow_net_lines(section: Section, model: Model, flow_m3_s_m: float, drops: int, channels: float) -> pl.DataFrame:
    """One row per vertex of every line."""
    low, head = section.downstream_level_m, section.upstream_level_m - section.downstream_level_m
    # A last flow line very near the base would run to the ends of the section and show nothing.
    streams = np.arange(1, channels - 0.25) / channels
    lines: list[_Line] = [
        *(
            ("equipotential", low + share * head, path)
            for share, path in _contours(model, model.head.values, np.arange(1, drops) / drops)
        ),
        *(("flow", share * flow_m3_s_m, path) for share, path in _contours(model, model.stream.values, streams)),
        *_soil_and_water(section, model.outline),
        *_structure(section, model.outline),
    ]
    rows = [
        (kind, line, level, vertex, x, z)
        for line, (kind, level, path) in enumerate(lines)
        for vertex, (x, z) in enumerate(np.asarray(path, float).tolist())
    ]
    return pl.DataFrame(rows, schema=_SCHEMA, orient="row")


def _contours(model: Model, values: Floats, levels: Floats) -> Iterator[tuple[float, Floats]]:
    weights = shape_functions(_SAMPLES_IN_CELL)
    x, z = (
        (lines[:-1, None] + np.diff(lines)[:, None] * _SAMPLES_IN_CELL).ravel()
        for lines in (model.grid.x_m, model.grid.z_m)
    )
    sampled = np.einsum("ijab,pa,qb->jqip", values, weights, weights, optimize=True).reshape(len(z), len(x))
    # A column masked wherever the faces of a cut differ stops contours from running along a pile.
    cuts = np.array([model.columns(strip).start for strip in model.outline[1:]]) * len(_SAMPLES_IN_CELL)
    seams = np.where(np.abs(sampled[:, cuts] - sampled[:, cuts - 1]) < 1e-12, sampled[:, cuts], np.nan)
    generator = contour_generator(
        np.insert(x, cuts, x[cuts]),
        z,
        np.insert(sampled, cuts, seams, axis=1),
        corner_mask=False,
        line_type=LineType.Separate,
    )
    tolerance = (z[-1] - z[0]) / 2000
    for level in levels.tolist():
        for contour in generator.lines(level):
            path = np.asarray(contour, float)
            if np.ptp(path, axis=0).max() > tolerance:
                yield level, _thinned(path, tolerance)


def _thinned(path: Floats, tolerance: float) -> Floats:
    """Drop the vertices that move a line by less than the tolerance (Douglas and Peucker 1973)."""
    places = path[:, 0] + 1j * path[:, 1]
    kept, spans = {0, len(path) - 1}, [(0, len(path) - 1)]
    while spans:
        first, last = spans.pop()
        offsets, chord = places[first:last] - places[first], places[last] - places[first]
        distances = np.abs((offsets / chord).imag * chord) if chord else np.abs(offsets)
        if distances.max() > tolerance:
            farthest = first + int(distances.argmax())
            kept.add(farthest)
            spans += [(first, farthest), (farthest, last)]
    return path[sorted(kept)]


def _level_line(kind: str, level: float, from_m: float, to_m: float) -> _Line:
    return kind, level, [(from_m, level), (to_m, level)]


def _soil_and_water(section: Section, outline: list[Strip]) -> Iterator[_Line]:
    yield _level_line("base", section.base_m, section.from_m, section.to_m)
    yield _level_line("water", section.upstream_level_m, section.from_m, outline[0].to_m)
    yield _level_line("water", section.downstream_level_m, outline[-1].from_m, section.to_m)
    for strip in outline:
        if strip.cover != "floor":
            yield _level_line("ground", strip.surface_m, strip.from_m, strip.to_m)
        for layer in section.layer:
            if layer.top_m < strip.surface_m:
                yield _level_line("layer", layer.top_m, strip.from_m, strip.to_m)


def _structure(section: Section, outline: list[Strip]) -> Iterator[_Line]:
    if floor := section.floor:
        top = max(outline[0].surface_m, outline[-1].surface_m)
        left, right, underside = floor.from_m, floor.to_m, floor.underside_m
        yield "floor", underside, [(left, top), (left, underside), (right, underside), (right, top), (left, top)]
    tips = {pile.x_m: pile.tip_m for pile in section.sheet_pile}
    for before, after in pairwise(outline):
        if before.to_m in tips:
            stands_free = "floor" not in (before.cover, after.cover)
            top = section.upstream_level_m if stands_free else max(before.surface_m, after.surface_m)
            yield "pile", None, [(before.to_m, top), (before.to_m, tips[before.to_m])]
