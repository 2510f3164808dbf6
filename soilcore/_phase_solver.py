"""The whole phase diagram from any sufficient set of knowns.

A state is (solids volume, water volume, air volume, dry mass, 1), up to a common factor. Every quantity is a ratio of
two linear forms of it, so each known is one linear equation, and a known with a tolerance is two inequalities.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog, nnls

from soilcore._values import WATER_UNIT_WEIGHT_KN_M3

_Vector: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Phases:
    """A phase diagram. Masses and volumes are None unless a known fixed the specimen's size."""

    specific_gravity: float
    water_content_pct: float
    void_ratio: float
    porosity_pct: float
    saturation_pct: float
    air_voids_pct: float
    saturated_water_content_pct: float
    bulk_density_g_cm3: float
    dry_density_g_cm3: float
    saturated_density_g_cm3: float
    unit_weight_kn_m3: float
    dry_unit_weight_kn_m3: float
    saturated_unit_weight_kn_m3: float
    submerged_unit_weight_kn_m3: float
    mass_g: float | None = None
    dry_mass_g: float | None = None
    water_mass_g: float | None = None
    volume_cm3: float | None = None
    solids_volume_cm3: float | None = None
    voids_volume_cm3: float | None = None
    water_volume_cm3: float | None = None
    air_volume_cm3: float | None = None


class PhaseError(ValueError):
    """Knowns that give no diagram: `conflicting` names those that cannot all hold, `would_help` those to add."""

    def __init__(self, message: str, conflicting: Iterable[str] = (), would_help: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.conflicting = tuple(conflicting)
        self.would_help = tuple(would_help)


class _Ratio(NamedTuple):
    top: _Vector
    bottom: _Vector

    def at(self, state: _Vector) -> float:
        return float(self.top @ state / (self.bottom @ state))

    def equation(self, value: float) -> _Vector:
        return self.top - value * self.bottom


# Water weighs 1 g/cm³, so its volume is also its mass.
_SOLIDS, _WATER, _AIR, _DRY, _ONE = np.eye(5)
_VOIDS = _WATER + _AIR
_VOLUME = _SOLIDS + _VOIDS
_RATIOS = {
    "specific_gravity": _Ratio(_DRY, _SOLIDS),
    "water_content_pct": _Ratio(100 * _WATER, _DRY),
    "void_ratio": _Ratio(_VOIDS, _SOLIDS),
    "porosity_pct": _Ratio(100 * _VOIDS, _VOLUME),
    "saturation_pct": _Ratio(100 * _WATER, _VOIDS),
    "air_voids_pct": _Ratio(100 * _AIR, _VOLUME),
    "saturated_water_content_pct": _Ratio(100 * _VOIDS, _DRY),
    "bulk_density_g_cm3": _Ratio(_DRY + _WATER, _VOLUME),
    "dry_density_g_cm3": _Ratio(_DRY, _VOLUME),
    "saturated_density_g_cm3": _Ratio(_DRY + _VOIDS, _VOLUME),
    "unit_weight_kn_m3": _Ratio(WATER_UNIT_WEIGHT_KN_M3 * (_DRY + _WATER), _VOLUME),
    "dry_unit_weight_kn_m3": _Ratio(WATER_UNIT_WEIGHT_KN_M3 * _DRY, _VOLUME),
    "saturated_unit_weight_kn_m3": _Ratio(WATER_UNIT_WEIGHT_KN_M3 * (_DRY + _VOIDS), _VOLUME),
    "submerged_unit_weight_kn_m3": _Ratio(WATER_UNIT_WEIGHT_KN_M3 * (_DRY - _SOLIDS), _VOLUME),
}
_SIZES = {
    "mass_g": _Ratio(_DRY + _WATER, _ONE),
    "dry_mass_g": _Ratio(_DRY, _ONE),
    "water_mass_g": _Ratio(_WATER, _ONE),
    "volume_cm3": _Ratio(_VOLUME, _ONE),
    "solids_volume_cm3": _Ratio(_SOLIDS, _ONE),
    "voids_volume_cm3": _Ratio(_VOIDS, _ONE),
    "water_volume_cm3": _Ratio(_WATER, _ONE),
    "air_volume_cm3": _Ratio(_AIR, _ONE),
}
_QUANTITIES = _RATIOS | _SIZES
_ZERO_WHEN_DRY = ("water_content_pct", "saturation_pct", "water_mass_g", "water_volume_cm3")
_ZERO_WHEN_SATURATED = ("air_voids_pct", "air_volume_cm3")

# Forms that no soil makes negative: Gs from 1 to 6 and porosity from 0.1 to 99%.
_POSSIBLE = np.array([_DRY - _SOLIDS, 6 * _SOLIDS - _DRY, _VOIDS - 0.001 * _VOLUME, 0.99 * _VOLUME - _VOIDS])
_POSSIBLE_IN_WORDS = "saturation of 0 to 100%, porosity of 0.1 to 99% and specific gravity of 1 to 6"
# A state with no coincidences. Rounded knowns that repeat each other look independent at their own values.
_ORDINARY = np.array([0.587, 0.271, 0.142, 1.573, 0.913])


def solve_phases(*, tolerance_pct: float = 0.5, **knowns: float | None) -> Phases:
    """Solve the phase diagram from knowns named as the fields of `Phases`; None counts as not known.

    Three independent ratios, densities or unit weights suffice, or four knowns with a mass or volume among them.
    Surplus knowns are reconciled by least squares, provided that some soil lies within `tolerance_pct` of them all:
    points for a percentage, percent of the value otherwise, and a fifth of that for a mass.

    Raises `PhaseError` where the knowns are too few, contradict each other or describe no possible soil.
    """
    if not 1e-4 <= tolerance_pct <= 20:
        raise ValueError(f"tolerance_pct must be from 0.0001 to 20, not {tolerance_pct}")
    given = _checked(knowns)
    scale = max((value for name, value in given.items() if name in _SIZES), default=0) or 1
    scaled = {name: value / scale if name in _SIZES else value for name, value in given.items()}
    nearby = _state_within_tolerance(scaled, tolerance_pct)
    if nearby is None:
        raise _contradiction(given, _fewest_in_conflict(scaled, tolerance_pct))
    present = _phases_present(given)
    if _shortfall(given, present):
        raise _too_few(given, present)
    state = _best_fit(scaled, tolerance_pct, nearby, present)
    sized = any(name in _SIZES and value > 0 for name, value in given.items())
    if (_POSSIBLE @ state < -1e-9).any() or (sized and state @ _ONE <= 0):
        raise _contradiction(given, list(given))
    sizes = {name: size.at(state) * scale for name, size in _SIZES.items()} if sized else {}
    return Phases(**{name: ratio.at(state) for name, ratio in _RATIOS.items()}, **sizes)


def _checked(knowns: dict[str, float | None]) -> dict[str, float]:
    """The knowns in a fixed order, so that the order of the arguments cannot matter."""
    for name, value in knowns.items():
        if name not in _QUANTITIES:
            raise TypeError(f"{name} is not a phase quantity; use any of {', '.join(_QUANTITIES)}")
        if value is None:
            continue
        if isinstance(value, bool) or not isinstance(value, Real):
            raise TypeError(f"{name} must be a number, not {value!r}")
        may_be_zero = name in _ZERO_WHEN_DRY + _ZERO_WHEN_SATURATED
        if not math.isfinite(value) or value < 0 or (value == 0 and not may_be_zero):
            raise PhaseError(f"{name} = {value} must be a finite number {'from' if may_be_zero else 'above'} 0", [name])
    return {name: float(value) for name in _QUANTITIES if (value := knowns.get(name)) is not None}


def _allowance(name: str, value: float, tolerance_pct: float) -> float:
    if name.endswith("_pct"):
        return tolerance_pct * max(1, value / 100)
    if name.endswith("mass_g"):
        return tolerance_pct / 500 * value
    # A void ratio or a light soil's density is printed to two decimals however small it is.
    return tolerance_pct / 100 * (value if name in _SIZES else max(value, 1))


def _state_within_tolerance(knowns: dict[str, float], tolerance_pct: float) -> _Vector | None:
    limits = list(-_POSSIBLE)
    for name, value in knowns.items():
        quantity, allowance = _QUANTITIES[name], _allowance(name, value, tolerance_pct)
        limits += [quantity.equation(value + allowance), -quantity.equation(value - allowance)]
    bounds = [(0, None)] * 4 + [(1e-5, None)]
    found = linprog(np.zeros(5), A_ub=limits, b_ub=np.zeros(len(limits)), A_eq=[_VOLUME], b_eq=[1], bounds=bounds)
    return np.asarray(found.x) if found.success else None


def _phases_present(knowns: dict[str, float]) -> NDArray[np.bool_]:
    """Which parts of the state may be above zero: a soil said to be dry or saturated stays exactly so."""
    dry = any(knowns.get(name) == 0 for name in _ZERO_WHEN_DRY)
    saturated = knowns.get("saturation_pct") == 100 or any(knowns.get(name) == 0 for name in _ZERO_WHEN_SATURATED)
    return np.array([True, not dry, dry or not saturated, True, True])


def _equations(names: Iterable[str], present: NDArray[np.bool_]) -> _Vector:
    state = _ORDINARY * present
    return np.array([_VOLUME, *(_QUANTITIES[name].equation(_QUANTITIES[name].at(state)) for name in names)])


def _rank(equations: _Vector) -> int:
    return int(np.linalg.matrix_rank(equations, tol=1e-9))


def _shortfall(names: Iterable[str], present: NDArray[np.bool_]) -> int:
    """How many more independent knowns the ratios need."""
    equations = _equations(names, present)
    return 4 - _rank(equations) + _rank(equations[:, -1:])


def _best_fit(knowns: dict[str, float], tolerance_pct: float, nearby: _Vector, present: NDArray[np.bool_]) -> _Vector:
    weighted = [
        _QUANTITIES[name].equation(value)
        / (_allowance(name, value, tolerance_pct) * (_QUANTITIES[name].bottom @ nearby))
        for name, value in knowns.items()
        if value > 0
    ]
    state = np.zeros(5)
    state[present] = nnls(np.array([_VOLUME, *weighted])[:, present], np.eye(len(weighted) + 1)[0])[0]
    return state / float(_VOLUME @ state)


def _fewest_in_conflict(knowns: dict[str, float], tolerance_pct: float) -> list[str]:
    """Drop every known without which the rest still conflict."""
    for name in reversed(list(knowns)):
        rest = {other: value for other, value in knowns.items() if other != name}
        if _state_within_tolerance(rest, tolerance_pct) is None:
            knowns = rest
    return list(knowns)


def _contradiction(given: dict[str, float], names: list[str]) -> PhaseError:
    listed = ", ".join(f"{name} = {given[name]:g}" for name in names)
    if _rank(_equations(names, _phases_present({}))) <= len(names):
        return PhaseError(f"these contradict each other by more than rounding: {listed}", names)
    return PhaseError(f"no soil has {listed}; a soil has {_POSSIBLE_IN_WORDS}", names)


def _too_few(given: dict[str, float], present: NDArray[np.bool_]) -> PhaseError:
    shortfall = _shortfall(given, present)
    helpful = [name for name in _QUANTITIES if _shortfall([*given, name], present) < shortfall]
    if shortfall == 1:
        return PhaseError(f"too few knowns; add any one of {', '.join(helpful)}", would_help=helpful)
    example: list[str] = []
    for name in helpful:
        if _shortfall([*given, *example, name], present) < shortfall - len(example):
            example.append(name)
    return PhaseError(f"too few knowns; add {shortfall} more, such as {', '.join(example)}", would_help=helpful)
