"""A rectangular grid over a section, graded toward the tips and corners where the gradient is unbounded."""

from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from soilcore._seepage.errors import SectionError
from soilcore._seepage.geometry import strips
from soilcore._seepage.section import Section

Floats: TypeAlias = NDArray[np.float64]

# Finest first: the smallest cell as a share of the smallest feature, and the cell size per distance from a corner.
_GRADINGS = ((1e-4, 0.8), (3e-4, 1.1), (1e-3, 1.5), (3e-3, 2.0), (1e-2, 2.6), (3e-2, 4.0), (1e-1, 6.0))
# Cells of the coarse grid; the fine one has four times as many.
_CELL_BUDGET = 1_800
_CELL_LIMIT = 12_000


@dataclass(frozen=True)
class Grid:
    """Grid lines in the section's own coordinates. Every pile, tip, surface and layer boundary lies on one."""

    x_m: Floats
    z_m: Floats

    def halved(self) -> "Grid":
        return Grid(_halve(self.x_m), _halve(self.z_m))


def permeabilities(section: Section) -> Floats:
    """Each layer's kx and kz, as rows."""
    return np.array([(layer.kx_m_s or layer.k_m_s, layer.kz_m_s or layer.k_m_s) for layer in section.layer], float)


def graded_grid(section: Section) -> Grid:
    """The finest coarse grid that the budget allows."""
    outline = strips(section)
    x_corners = np.array([strip.to_m for strip in outline[:-1]])
    x_lines = np.unique([section.from_m, *x_corners, section.to_m])
    surfaces = [strip.surface_m for strip in outline]
    tips = [pile.tip_m for pile in section.sheet_pile]
    z_corners = np.unique(tips + [strip.surface_m for strip in outline if strip.cover == "floor"])
    tops = [layer.top_m for layer in section.layer if layer.top_m < max(surfaces)]
    z_lines = np.unique([section.base_m, *z_corners, *surfaces, *tops])

    # Cells are sized in the transformed section, in which anisotropic soil is isotropic.
    kx, kz = permeabilities(section).T
    stretch = float(np.exp(np.log(kx / kz).mean() / 2))
    depth = z_lines[-1] - z_lines[0]
    feature = max(min(np.diff(x_lines).min() / stretch, np.diff(z_lines).min()), depth / 100)
    for smallest, growth in _GRADINGS:
        grid = Grid(
            _graded(x_lines, x_corners, smallest * feature * stretch, growth, np.inf),
            _graded(z_lines, z_corners, smallest * feature, growth, growth * depth / 5),
        )
        cells = (len(grid.x_m) - 1) * (len(grid.z_m) - 1)
        if cells <= _CELL_BUDGET:
            break
    if cells > _CELL_LIMIT:
        key = "layer" if len(tops) > 4 * len(z_corners) else "sheet_pile"
        raise SectionError(f"{key}: so many piles and layers need too large a mesh; merge or drop some")
    # The exit gradient is a slope at the downstream ground, which needs a thin cell to be read well.
    ground = surfaces[-1]
    thin = ground - (ground - grid.z_m[grid.z_m < ground][-1]) / 4
    return Grid(grid.x_m, np.unique([*grid.z_m, thin]))


def _graded(lines: Floats, corners: Floats, smallest: float, growth: float, largest: float) -> Floats:
    """Fill the gaps between lines with cells whose size grows with the distance from the nearest corner."""
    from_end = np.concatenate([[0], np.geomspace(1e-12, 0.5, 400)])
    shares = np.concatenate([from_end, 1 - from_end[-2::-1]])
    filled = [lines[:1]]
    for start, end in pairwise(lines):
        offsets = shares * (end - start)
        distance = np.abs((offsets[1:] + offsets[:-1])[:, None] / 2 - (corners - start)).min(axis=1)
        count = np.concatenate([[0], np.cumsum(np.diff(offsets) / np.minimum(smallest + growth * distance, largest))])
        steps = np.linspace(0, count[-1], int(np.ceil(count[-1])) + 1)[1:-1]
        filled += [start + np.interp(steps, count, offsets), np.array([end])]
    return np.unique(np.concatenate(filled))


def _halve(lines: Floats) -> Floats:
    return np.unique(np.concatenate([lines, (lines[1:] + lines[:-1]) / 2]))
