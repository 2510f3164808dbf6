"""The gradient where water leaves the soil, and the soil's resistance to it."""

from typing import NamedTuple

import numpy as np

from soilcore._seepage.fields import Model
from soilcore._seepage.section import Section
from soilcore._values import WATER_UNIT_WEIGHT_KN_M3

_DEFAULT_EXIT_DEPTH_M = 1.0


class Exit(NamedTuple):
    """An upward gradient under the downstream ground, as the mean over a depth (0 for the surface itself)."""

    gradient: float
    x_m: float
    depth_m: float
    critical_gradient: float | None

    @property
    def safety_factor(self) -> float | None:
        return self.critical_gradient / self.gradient if self.critical_gradient and self.gradient > 0 else None


def has_bare_toe(section: Section, model: Model) -> bool:
    """Whether the structure ends in a floor flush with the ground, where the gradient is unbounded."""
    before, downstream = model.outline[-2:]
    piled = any(pile.x_m == downstream.from_m for pile in section.sheet_pile)
    return not piled and before.surface_m == downstream.surface_m


def surface_exit(section: Section, model: Model) -> Exit:
    """The exit gradient, beside the structure."""
    downstream = model.outline[-1]
    if section.exit_depth_m is not None:
        return _mean_exit(section, model, section.exit_depth_m)
    if has_bare_toe(section, model):
        return _mean_exit(section, model, min(_DEFAULT_EXIT_DEPTH_M, (downstream.surface_m - section.base_m) / 10))
    row = model.top_row(downstream)
    height = model.grid.z_m[row + 1] - model.grid.z_m[row]
    bottom, middle, top = model.head.values[model.columns(downstream).start, row, 0]
    gradient = (4 * middle - bottom - 3 * top) / height * _head_m(section)
    return Exit(float(gradient), downstream.from_m, 0.0, _critical_gradient(section, downstream.surface_m, height / 2))


def buried_exits(section: Section, model: Model) -> list[Exit]:
    """The mean gradient above each layer boundary downstream, which tends to lift the soil over it whole."""
    ground = model.outline[-1].surface_m
    return [_mean_exit(section, model, ground - layer.top_m) for layer in section.layer if layer.top_m < ground]


def _head_m(section: Section) -> float:
    return section.upstream_level_m - section.downstream_level_m


def _mean_exit(section: Section, model: Model, depth_m: float) -> Exit:
    downstream = model.outline[-1]
    level = round(downstream.surface_m - depth_m, 6)
    excess = model.head_at(downstream, downstream.from_m, level) * _head_m(section)
    return Exit(
        excess / depth_m, downstream.from_m, depth_m, _critical_gradient(section, downstream.surface_m, depth_m)
    )


def _critical_gradient(section: Section, ground_m: float, depth_m: float) -> float | None:
    bounds = np.clip([ground_m - layer.top_m for layer in section.layer] + [np.inf], 0, depth_m)
    unit_weight = 0.0
    for layer, share in zip(section.layer, (np.diff(bounds) / depth_m).tolist(), strict=True):
        if share > 1e-9:
            if layer.saturated_unit_weight_kn_m3 is None:
                return None
            unit_weight += share * layer.saturated_unit_weight_kn_m3
    return unit_weight / WATER_UNIT_WEIGHT_KN_M3 - 1
