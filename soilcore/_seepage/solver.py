"""From a section to its flow, pressures and safety against piping."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import polars as pl

from soilcore._seepage.errors import SectionError
from soilcore._seepage.fields import Model
from soilcore._seepage.flow_net import drops_and_channels, flow_net_lines
from soilcore._seepage.geometry import strips_holding
from soilcore._seepage.grid import Floats, graded_grid, permeabilities
from soilcore._seepage.piping import Exit, buried_exits, has_bare_toe, surface_exit
from soilcore._seepage.section import Section, with_measurements
from soilcore._values import WATER_UNIT_WEIGHT_KN_M3

_NOTED_ERROR_PCT = 1
_REFUSED_ERROR_PCT = 10
# With this share of the head still unspent at an end, moving the end away changes the flow by about 1%.
_UNSPENT_HEAD = 0.07


@dataclass(frozen=True, eq=False)
class Seepage:
    """A solved section, per metre of its length. A value is None where it does not apply; `notes` says why."""

    flow_m3_s_m: float
    shape_factor: float | None
    exit_gradient: float
    exit_x_m: float
    exit_depth_m: float
    exit_unbounded: bool
    critical_gradient: float | None
    piping_safety_factor: float | None
    heave_safety_factor: float | None
    uplift_kn_m: float | None
    uplift_x_m: float | None
    flow_error_pct: float
    flow_balance_pct: float
    drops: int
    channels: float
    notes: tuple[str, ...]
    points: pl.DataFrame
    uplift: pl.DataFrame
    lines: pl.DataFrame


def solve_section(section: Section) -> Seepage:
    """Solve steady confined flow through a section.

    Raises `SectionError` where it still needs a measurement, or where its flow cannot be found within 10%.
    """
    section = with_measurements(section, {})
    grid = graded_grid(section)
    coarse, model = Model(section, grid), Model(section, grid.halved())
    unit_flow = model.head.flow
    second_opinions = (coarse.head.flow, model.stream.flow)
    error_pct = 100 * float(np.abs(unit_flow / np.array(second_opinions) - 1).max())
    balance_pct = 100 * abs(model.head.inflow - model.head.outflow) / unit_flow
    if not (error_pct <= _REFUSED_ERROR_PCT and balance_pct <= _REFUSED_ERROR_PCT):
        raise SectionError(_why_unresolved(section))

    flow = unit_flow * (section.upstream_level_m - section.downstream_level_m)
    uniform = np.ptp(model.kx) == 0 and np.ptp(model.kz) == 0
    shape_factor = unit_flow / float(np.sqrt(model.kx[0, 0] * model.kz[0, 0])) if uniform else None
    drops, channels = drops_and_channels(shape_factor)
    surface, buried = surface_exit(section, model), buried_exits(section, model)
    exit_error = abs(surface.gradient - surface_exit(section, coarse).gradient)
    heave_factors = [each.safety_factor for each in buried if each.safety_factor is not None]
    uplift, uplift_kn_m, uplift_x_m = _uplift(section, model)
    notes = [*_piping_notes(section, model, surface, buried), *_model_notes(section, model)]
    if not uniform:
        notes.append("The layers differ in k, so there is no single shape factor.")
    if error_pct > _NOTED_ERROR_PCT:
        notes.append(f"The mesh resolves the flow only to within {error_pct:.1f}%.")
    if exit_error > _NOTED_ERROR_PCT / 100 * abs(surface.gradient):
        notes.append(f"The mesh resolves the exit gradient only to about {exit_error:.2g}.")
    return Seepage(
        flow_m3_s_m=flow,
        shape_factor=shape_factor,
        exit_gradient=surface.gradient,
        exit_x_m=surface.x_m,
        exit_depth_m=surface.depth_m,
        exit_unbounded=has_bare_toe(section, model),
        critical_gradient=surface.critical_gradient,
        piping_safety_factor=surface.safety_factor,
        heave_safety_factor=min(heave_factors) if buried and len(heave_factors) == len(buried) else None,
        uplift_kn_m=uplift_kn_m,
        uplift_x_m=uplift_x_m,
        flow_error_pct=error_pct,
        flow_balance_pct=balance_pct,
        drops=drops,
        channels=channels,
        notes=tuple(notes),
        points=_points(section, model),
        uplift=uplift,
        lines=flow_net_lines(section, model, flow, drops, channels),
    )


def _total_head_m(section: Section, shares: Floats) -> Floats:
    return section.downstream_level_m + shares * (section.upstream_level_m - section.downstream_level_m)


def _points(section: Section, model: Model) -> pl.DataFrame:
    shares = []
    for point in section.point:
        strip = strips_holding(point, model.outline)[-1 if point.side == "downstream" else 0]
        shares.append(model.head_at(strip, point.x_m, point.z_m))
    places = [(point.name, point.x_m, point.z_m) for point in section.point]
    return (
        pl.DataFrame(places, schema={"point": pl.String, "x_m": pl.Float64, "z_m": pl.Float64}, orient="row")
        .with_columns(pl.Series("total_head_m", _total_head_m(section, np.array(shares))))
        .with_columns(pore_pressure_kpa=(pl.col("total_head_m") - pl.col("z_m")) * WATER_UNIT_WEIGHT_KN_M3)
    )


def _uplift(section: Section, model: Model) -> tuple[pl.DataFrame, float | None, float | None]:
    """The pressure under the floor, its resultant and where that acts. A pile gives two rows at one x."""
    diagram: list[tuple[float, float]] = []
    force = moment = 0.0
    for strip in model.outline:
        if strip.cover != "floor":
            continue
        columns = model.columns(strip)
        left, right = model.grid.x_m[:-1][columns], model.grid.x_m[1:][columns]
        x = np.column_stack([left, (left + right) / 2, right])
        head = _total_head_m(section, model.head.values[columns, model.top_row(strip), :, 2])
        pressure = (head - strip.surface_m) * WATER_UNIT_WEIGHT_KN_M3
        simpson = np.outer(right - left, [1 / 6, 4 / 6, 1 / 6])
        force += float((simpson * pressure).sum())
        moment += float((simpson * pressure * x).sum())
        diagram += [*zip(x[:, :2].flat, pressure[:, :2].flat, strict=True), (x[-1, 2], pressure[-1, 2])]
    frame = pl.DataFrame(diagram, schema={"x_m": pl.Float64, "pressure_kpa": pl.Float64}, orient="row")
    return frame, force if diagram else None, moment / force if force > 0 else None


def _piping_notes(section: Section, model: Model, surface: Exit, buried: list[Exit]) -> Iterator[str]:
    if has_bare_toe(section, model):
        yield (
            "The gradient at the toe of a floor with no cutoff is unbounded; "
            f"the exit gradient given is the mean over the top {surface.depth_m:g} m."
        )
    if surface.critical_gradient is None:
        yield "The soil at the exit has no saturated unit weight, so there is no safety factor against piping."
    elif any(each.critical_gradient is None for each in buried):
        yield "A layer has no saturated unit weight, so there is no safety factor against heave."
    safety = [(each.safety_factor, each.depth_m) for each in buried if each.safety_factor is not None]
    if safety and surface.safety_factor and min(safety)[0] < surface.safety_factor:
        factor, depth = min(safety)
        yield f"Heave of the top {depth:g} m downstream has a lower safety factor, {factor:.2f}, than piping."


def _model_notes(section: Section, model: Model) -> Iterator[str]:
    head, z = model.head.values, model.grid.z_m
    for key, unspent in (("from_m", 1 - np.nanmin(head[0, :, 0])), ("to_m", np.nanmax(head[-1, :, 2]))):
        if unspent > _UNSPENT_HEAD:
            yield f"The end at {key} is impervious and near enough to restrict the flow; move it out unless meant."
    for strip in model.outline:
        if strip.cover == "pond":
            level = _total_head_m(section, head[model.columns(strip).start, model.top_row(strip), 0, 2])
            yield (
                f"Water on the open ground from x = {strip.from_m:g} to {strip.to_m:g} m is neither fed nor pumped, "
                f"and stands at {level:.2f} m. Piping is not checked there."
            )
    if np.nanmin(_total_head_m(section, head[..., 2]) - z[1:, None]) < -1e-3 * (z[-1] - z[0]):
        yield "Pore pressure is negative in part of the soil; the results hold only if it stays saturated."


def _why_unresolved(section: Section) -> str:
    k = permeabilities(section).prod(axis=1)
    tighter = {
        layer.top_m for layer, (above, below) in zip(section.layer[1:], pairwise(k), strict=True) if below < above
    }
    for number, pile in enumerate(section.sheet_pile, 1):
        if pile.tip_m in tighter:
            return (
                f"sheet_pile[{number}].tip_m: rests exactly on a less permeable layer, so the flow depends on how "
                "well it seals; set it into that layer or above it"
            )
    key = "sheet_pile" if len(section.sheet_pile) > len(section.layer) else "layer"
    return f"{key}: the flow cannot be found within {_REFUSED_ERROR_PCT}%; the contrasts in k or size are too great"
