"""The outline of the soil in a section, and the checks that it can exist."""

from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Literal

from soilcore._seepage.errors import SectionError

if TYPE_CHECKING:
    from soilcore._seepage.section import Point, Section

Cover = Literal["upstream", "floor", "pond", "downstream"]

_DEPTH_RANGE_M = (0.01, 10_000)
_MAX_LENGTH_IN_DEPTHS = 10_000


@dataclass(frozen=True)
class Strip:
    """The soil between two neighbouring piles, floor edges or ends, and what lies on it."""

    from_m: float
    to_m: float
    surface_m: float
    cover: Cover


def strips(section: "Section") -> list[Strip]:
    """Cut the section at every pile and floor edge. The ground steps at the structure's downstream end."""
    floor, top = section.floor, section.layer[0].top_m
    upstream = top if section.upstream_ground_m is None else section.upstream_ground_m
    downstream = top if section.downstream_ground_m is None else section.downstream_ground_m
    cuts = sorted({pile.x_m for pile in section.sheet_pile} | ({floor.from_m, floor.to_m} if floor else set()))
    inner = [
        Strip(start, end, floor.underside_m, "floor")
        if floor and floor.from_m <= start < floor.to_m
        else Strip(start, end, upstream, "pond")
        for start, end in pairwise(cuts)
    ]
    return [
        Strip(section.from_m, cuts[0], upstream, "upstream"),
        *inner,
        Strip(cuts[-1], section.to_m, downstream, "downstream"),
    ]


def strips_holding(point: "Point", outline: list[Strip]) -> list[Strip]:
    """The strips whose soil reaches a point: two where it lies on a cut, upstream first."""
    return [strip for strip in outline if strip.from_m <= point.x_m <= strip.to_m and point.z_m <= strip.surface_m]


def check_geometry(section: "Section") -> None:
    """Raise `SectionError` for the first thing that cannot be built or is not confined flow."""
    _check_soil(section)
    _check_parts(section)
    outline = strips(section)
    _check_levels(section, outline[0].surface_m, outline[-1].surface_m)
    _check_faces(section, outline)
    _check_points(section, outline)


def _require(holds: bool, key: str, problem: str) -> None:
    if not holds:
        raise SectionError(f"{key}: {problem}")


def _check_soil(section: "Section") -> None:
    _require(section.to_m > section.from_m, "to_m", f"{section.to_m} must be to the right of from_m, {section.from_m}")
    above = float("inf")
    for number, layer in enumerate(section.layer, 1):
        key = f"layer[{number}].top_m"
        _require(layer.top_m < above, key, f"{layer.top_m} must be below the top of the layer before it, {above}")
        _require(layer.top_m > section.base_m, key, f"{layer.top_m} must be above base_m, {section.base_m}")
        above = layer.top_m
    top = section.layer[0].top_m
    depth, (least, most) = top - section.base_m, _DEPTH_RANGE_M
    _require(least <= depth <= most, "base_m", f"the soil is {depth:g} m deep; it must be {least} to {most} m")
    _require(
        section.to_m - section.from_m <= _MAX_LENGTH_IN_DEPTHS * depth,
        "to_m",
        f"the section is over {_MAX_LENGTH_IN_DEPTHS} times as long as it is deep; bring from_m and to_m closer",
    )
    for key in ("upstream_ground_m", "downstream_ground_m"):
        ground = getattr(section, key)
        if ground is not None:
            _require(ground <= top, key, f"{ground} is above the top of the first layer, {top}")
            _require(ground >= section.base_m + least, key, f"{ground} must be above base_m, {section.base_m}")


def _check_parts(section: "Section") -> None:
    floor, base = section.floor, section.base_m
    _require(bool(floor or section.sheet_pile), "sheet_pile", "a sheet pile or a floor must part the two waters")
    within = f"must lie between from_m and to_m, {section.from_m} and {section.to_m}"
    if floor:
        _require(section.from_m < floor.from_m < section.to_m, "floor.from_m", f"{floor.from_m} {within}")
        _require(section.from_m < floor.to_m < section.to_m, "floor.to_m", f"{floor.to_m} {within}")
        _require(floor.to_m > floor.from_m, "floor.to_m", f"{floor.to_m} must be to the right of floor.from_m")
        _require(floor.underside_m > base, "floor.underside_m", f"{floor.underside_m} must be above base_m, {base}")
    taken: dict[float, int] = {}
    for number, pile in enumerate(section.sheet_pile, 1):
        key = f"sheet_pile[{number}]"
        _require(section.from_m < pile.x_m < section.to_m, f"{key}.x_m", f"{pile.x_m} {within}")
        first = taken.setdefault(pile.x_m, number)
        _require(first == number, f"{key}.x_m", f"overlaps sheet_pile[{first}] at {pile.x_m}")
        _require(pile.tip_m >= base, f"{key}.tip_m", f"{pile.tip_m} is below base_m, {base}")
        _require(pile.tip_m > base, f"{key}.tip_m", "reaches the impervious base, so no water passes")


def _check_levels(section: "Section", upstream_ground: float, downstream_ground: float) -> None:
    high, low = section.upstream_level_m, section.downstream_level_m
    _require(high > low, "upstream_level_m", f"{high} must be above downstream_level_m, {low}: flow is left to right")
    _require(high - low <= _DEPTH_RANGE_M[1], "upstream_level_m", f"a head of {high - low:g} m is not credible")
    for side, level, ground in (("upstream", high, upstream_ground), ("downstream", low, downstream_ground)):
        _require(
            level >= ground,
            f"{side}_level_m",
            f"{level} is below the ground, {ground}, so the flow is not confined; "
            f"to leave out the soil above a level water table, set {side}_ground_m to it",
        )
    if section.exit_depth_m is not None:
        _require(section.exit_depth_m <= downstream_ground - section.base_m, "exit_depth_m", "reaches below base_m")


def _check_faces(section: "Section", outline: list[Strip]) -> None:
    if section.floor:
        underside, ground = section.floor.underside_m, max(outline[0].surface_m, outline[-1].surface_m)
        _require(underside <= ground, "floor.underside_m", f"{underside} is above the ground, {ground}")
    piles = {pile.x_m: (number, pile.tip_m) for number, pile in enumerate(section.sheet_pile, 1)}
    for left, right in pairwise(outline):
        lower = min(left.surface_m, right.surface_m)
        if left.to_m in piles:
            number, tip = piles[left.to_m]
            _require(tip < lower, f"sheet_pile[{number}].tip_m", f"{tip} must be below the soil's surface, {lower}")
        else:
            floor = left if left.cover == "floor" else right
            _require(
                floor.surface_m == lower,
                "floor.underside_m",
                f"{floor.surface_m} is above the ground at x = {left.to_m}, {lower}, and no pile holds the soil there",
            )


def _check_points(section: "Section", outline: list[Strip]) -> None:
    tips = {pile.x_m: pile.tip_m for pile in section.sheet_pile}
    taken: dict[str, int] = {}
    for number, point in enumerate(section.point, 1):
        key = f"point[{number}]"
        first = taken.setdefault(point.name, number)
        _require(first == number, f"{key}.name", f"{point.name!r} is already the name of point[{first}]")
        _require(section.from_m <= point.x_m <= section.to_m, f"{key}.x_m", f"{point.x_m} is outside the section")
        holding = strips_holding(point, outline)
        _require(bool(holding) and point.z_m >= section.base_m, f"{key}.z_m", f"{point.z_m} is outside the soil")
        if point.z_m <= tips.get(point.x_m, float("inf")):
            continue
        faces = ["upstream" if strip.to_m == point.x_m else "downstream" for strip in holding]
        if point.side:
            _require(point.side in faces, f"{key}.side", f"that face of the pile is outside the soil at {point.z_m}")
        else:
            _require(
                len(faces) == 1,
                f"{key}.x_m",
                'lies on a pile, whose faces differ in head; add side = "upstream" or "downstream"',
            )
