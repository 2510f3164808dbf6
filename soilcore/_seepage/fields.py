"""Head and stream function on a grid, by biquadratic finite elements.

Values are held per cell, indexed [column, row, node across, node up], so they can jump across a pile.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementQuad2, MeshQuad

from soilcore._seepage.errors import SectionError
from soilcore._seepage.geometry import Strip, strips
from soilcore._seepage.grid import Floats, Grid, permeabilities
from soilcore._seepage.section import Section

_NO_SOIL = -1
_MAX_REFINEMENTS = 40
_SETTLED = 1e-7
_TOO_STIFF = "layer: the contrasts in k or in size are too great to solve; treat the tightest layer as the base"


class Head(NamedTuple):
    """The solution for a head difference of 1 m: 1 upstream, 0 downstream, NaN where there is no soil."""

    values: Floats
    flow: float
    inflow: float
    outflow: float


class Stream(NamedTuple):
    """The share of the flow that passes between each place and the structure, and the flow under 1 m of head."""

    values: Floats
    flow: float


def shape_functions(share: Floats | float) -> Floats:
    """The weights of a cell's three nodes at a share of the way along it, as the last axis."""
    return np.stack([(1 - share) * (1 - 2 * share), 4 * share * (1 - share), share * (2 * share - 1)], axis=-1)


class Model:
    """A section meshed on a grid.

    Each flow comes from its field's energy, so the head's is never too low and the stream function's never too high.
    """

    def __init__(self, section: Section, grid: Grid) -> None:
        self.grid = grid
        self.outline = strips(section)
        self._soil = np.zeros((len(grid.x_m) - 1, len(grid.z_m) - 1), bool)
        for strip in self.outline:
            self._soil[self.columns(strip), : self.top_row(strip) + 1] = True
        columns, rows = np.nonzero(self._soil)
        self._basis = Basis(self._mesh(section), ElementQuad2(), intorder=4)
        self._nodes = np.full((*self._soil.shape, 3, 3), _NO_SOIL)
        for nodes, (across, up) in zip(self._basis.element_dofs, 2 * self._basis.elem.doflocs, strict=True):
            self._nodes[columns, rows, round(across), round(up)] = nodes
        layers = (np.array([layer.top_m for layer in section.layer]) > grid.z_m[rows, None]).sum(axis=1) - 1
        self.kx, self.kz = permeabilities(section)[layers].T[:, :, None]

    def columns(self, strip: Strip) -> slice:
        return slice(*np.searchsorted(self.grid.x_m, [strip.from_m, strip.to_m]))

    def top_row(self, strip: Strip) -> int:
        return self.row_under(strip.surface_m)

    def row_under(self, z_m: float) -> int:
        return max(int(np.searchsorted(self.grid.z_m, z_m)) - 1, 0)

    def head_at(self, strip: Strip, x_m: float, z_m: float) -> float:
        """The head at a place in a strip; the strip decides which face of a pile is meant."""
        x, z, columns, row = self.grid.x_m, self.grid.z_m, self.columns(strip), self.row_under(z_m)
        column = min(int(np.searchsorted(x, x_m, side="right")), columns.stop) - 1
        across = shape_functions((x_m - x[column]) / (x[column + 1] - x[column]))
        up = shape_functions((z_m - z[row]) / (z[row + 1] - z[row]))
        return float(across @ self.head.values[column, row] @ up)

    @cached_property
    def head(self) -> Head:
        matrix = self._stiffness(self.kx, self.kz)
        upstream, downstream = self._surface(self.outline[0]), self._surface(self.outline[-1])
        ponds = [self._surface(strip) for strip in self.outline if strip.cover == "pond"]
        head, lost = _solve(matrix, upstream, downstream, ponds).T
        # Each side's flow is read from the field that is zero there, which avoids cancellation.
        inflow, outflow = -(matrix @ lost)[upstream].sum(), -(matrix @ head)[downstream].sum()
        return Head(self._per_cell(head), self._energy(head, self.kx, self.kz), float(inflow), float(outflow))

    @cached_property
    def stream(self) -> Stream:
        nodes = self._nodes
        left, right = nodes[:-1, :, 2], nodes[1:, :, 0]
        walls = left[..., 1] != right[..., 1]
        undersides = [self._surface(strip) for strip in self.outline if strip.cover == "floor"]
        structure = _distinct(left[walls], right[walls], *undersides)
        outside = _distinct(nodes[:, 0, :, 0], nodes[0, :, 0], nodes[-1, :, 2])
        stream = _solve(self._stiffness(1 / self.kz, 1 / self.kx), outside, structure, [])[:, 0]
        return Stream(self._per_cell(stream), 1 / self._energy(stream, 1 / self.kz, 1 / self.kx))

    def _mesh(self, section: Section) -> Any:
        x, z = self.grid.x_m, self.grid.z_m
        # A pile is a slit: above its tip, the cells to its right get vertices of their own.
        as_right_edge = np.arange(len(x) * len(z)).reshape(len(x), len(z))
        as_left_edge = as_right_edge.copy()
        for pile in section.sheet_pile:
            as_left_edge[np.searchsorted(x, pile.x_m), z > pile.tip_m] += as_right_edge.size
        i, j = np.nonzero(self._soil)
        corners = [as_left_edge[i, j], as_right_edge[i + 1, j], as_right_edge[i + 1, j + 1], as_left_edge[i, j + 1]]
        used, cells = np.unique(corners, return_inverse=True)
        across, up = np.divmod(used % as_right_edge.size, len(z))
        return MeshQuad(np.array([x[across] - self.outline[0].to_m, z[up] - z[0]]), cells.reshape(4, -1))

    def _surface(self, strip: Strip) -> NDArray[np.intp]:
        return _distinct(self._nodes[self.columns(strip), self.top_row(strip), :, 2])

    def _stiffness(self, across: Floats, up: Floats) -> Any:
        form = BilinearForm(lambda u, v, _: across * u.grad[0] * v.grad[0] + up * u.grad[1] * v.grad[1])
        return form.assemble(self._basis)

    def _energy(self, values: Floats, across: Floats, up: Floats) -> float:
        gradient = self._basis.interpolate(values).grad
        return float(((across * gradient[0] ** 2 + up * gradient[1] ** 2) * self._basis.dx).sum())

    def _per_cell(self, values: Floats) -> Floats:
        return np.where(self._nodes == _NO_SOIL, np.nan, values[self._nodes])


def _distinct(*groups: NDArray[np.intp]) -> NDArray[np.intp]:
    return np.setdiff1d(np.concatenate([group.ravel() for group in groups]), [_NO_SOIL])


def _solve(matrix: Any, ones: NDArray[np.intp], zeros: NDArray[np.intp], ties: list[NDArray[np.intp]]) -> Floats:
    """Solve with 1 and 0 held on two sets of nodes, and again with the two swapped. Tied nodes share one unknown."""
    size = matrix.shape[0]
    held = np.zeros((size, 2))
    held[ones, 0] = held[zeros, 1] = 1
    owner = np.arange(size)
    for tied in ties:
        owner[tied] = tied[0]
    free = np.flatnonzero(~held.any(axis=1))
    owners, unknown = np.unique(owner[free], return_inverse=True)
    spread = coo_array((np.ones(len(free)), (free, unknown)), shape=(size, len(owners))).tocsr()
    reduced = (spread.T @ matrix @ spread).tocsc()
    try:
        factors = splu(reduced, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError:
        raise SectionError(_TOO_STIFF) from None
    # Refining on differences of head keeps round-off in a gravel from swamping the flow through a clay.
    links = matrix.tocoo()
    solution = held
    for _ in range(_MAX_REFINEMENTS):
        flows = links.data[:, None] * (solution[links.row] - solution[links.col])
        residual = np.column_stack([np.bincount(links.row, flow, size) for flow in flows.T])
        correction = spread @ factors.solve(spread.T @ residual)
        solution = solution + correction
        step = np.abs(correction).max()
        if step < _SETTLED:
            return np.asarray(solution)
        if not step < 10:
            break
    raise SectionError(_TOO_STIFF)
