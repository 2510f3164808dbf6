"""What a `*.seepage.toml` file holds, and how the laboratory's measurements enter it."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, model_validator

from soilcore._seepage.errors import SectionError
from soilcore._seepage.geometry import check_geometry
from soilcore._values import WATER_UNIT_WEIGHT_KN_M3

__all__ = ["SampleReference", "Section", "SectionError", "parse_section", "with_measurements"]

_Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
# Rounded to a micrometre, so that levels which differ by float error alone coincide.
_Metres = Annotated[_Number, Field(ge=-1e6, le=1e6), AfterValidator(lambda metres: round(metres, 6))]
_Permeability = Annotated[_Number, Field(ge=1e-14, le=10)]
_UnitWeight = Annotated[_Number, Field(gt=WATER_UNIT_WEIGHT_KN_M3, le=35)]
_Label = Annotated[str, Field(strict=True, min_length=1, max_length=200)]


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True)


class Layer(_Table):
    """A horizontal layer, from its top down to the next layer's."""

    top_m: _Metres
    k_m_s: _Permeability | None = None
    kx_m_s: _Permeability | None = None
    kz_m_s: _Permeability | None = None
    sample: _Label | None = None
    saturated_unit_weight_kn_m3: _UnitWeight | None = None
    unit_weight_sample: _Label | None = None
    location: _Label | None = None


class SheetPile(_Table):
    """An impervious wall of no thickness."""

    x_m: _Metres
    tip_m: _Metres


class Floor(_Table):
    """An impervious slab on or below the ground."""

    from_m: _Metres
    to_m: _Metres
    underside_m: _Metres


class Point(_Table):
    """A place to report on; `side` chooses a face where it lies on a pile."""

    name: _Label
    x_m: _Metres
    z_m: _Metres
    side: Literal["upstream", "downstream"] | None = None


@dataclass(frozen=True)
class SampleReference:
    """One measurement that a layer (counted from 1) takes from a sample."""

    layer: int
    key: str
    sample: str
    location: str | None
    quantity: Literal["k_m_s", "saturated_unit_weight_kn_m3"]
    required: bool


class Section(_Table):
    """A vertical section through which water flows from left to right. Levels are elevations in metres."""

    name: _Label
    project: _Label | None = None
    from_m: _Metres
    to_m: _Metres
    base_m: _Metres
    upstream_level_m: _Metres
    downstream_level_m: _Metres
    upstream_ground_m: _Metres | None = None
    downstream_ground_m: _Metres | None = None
    exit_depth_m: Annotated[_Number, Field(ge=0.001)] | None = None
    layer: Annotated[tuple[Layer, ...], Field(min_length=1, max_length=200)]
    sheet_pile: Annotated[tuple[SheetPile, ...], Field(max_length=50)] = ()
    floor: Floor | None = None
    point: Annotated[tuple[Point, ...], Field(max_length=10_000)] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        for number, layer in enumerate(self.layer, 1):
            _check_sources(f"layer[{number}]", layer)
        check_geometry(self)
        return self

    @property
    def samples(self) -> tuple[SampleReference, ...]:
        """The measurements still to be supplied through `with_measurements`."""
        wanted = []
        for number, layer in enumerate(self.layer, 1):
            if layer.sample:
                key = f"layer[{number}].sample"
                wanted.append(SampleReference(number, key, layer.sample, layer.location, "k_m_s", required=True))
            weighed = layer.unit_weight_sample or layer.sample
            if weighed and layer.saturated_unit_weight_kn_m3 is None:
                named = layer.unit_weight_sample is not None
                key = f"layer[{number}].{'unit_weight_sample' if named else 'sample'}"
                wanted.append(
                    SampleReference(number, key, weighed, layer.location, "saturated_unit_weight_kn_m3", named)
                )
        return tuple(wanted)


def parse_section(content: Mapping[str, Any], name: str = "section") -> Section:
    """Read a section from parsed TOML; `name` applies where it gives none. Raises `SectionError`."""
    try:
        return Section.model_validate({"name": name, **content})
    except ValidationError as error:
        raise SectionError(_explain(error)) from None


def with_measurements(section: Section, measurements: Mapping[SampleReference, float | None]) -> Section:
    """Put a measured value in place of each of `section.samples`.

    Raises `SectionError` where a required one is missing, or any is impossible.
    """
    layers = [layer.model_dump(exclude={"sample", "unit_weight_sample", "location"}) for layer in section.layer]
    for reference in section.samples:
        value = measurements.get(reference)
        what = "k" if reference.quantity == "k_m_s" else "saturated unit weight"
        subject = f"{reference.key}: sample {reference.sample!r}"
        if value is None and reference.required:
            raise SectionError(f"{subject} has no measured {what}")
        layers[reference.layer - 1][reference.quantity] = value
        try:
            Layer.model_validate(layers[reference.layer - 1])
        except ValidationError as error:
            raise SectionError(f"{subject} has an impossible {what} ({_explain(error)})") from None
    return parse_section({**section.model_dump(), "layer": layers})


def _check_sources(key: str, layer: Layer) -> None:
    if (layer.kx_m_s is None) != (layer.kz_m_s is None):
        raise SectionError(f"{key}.{'kx_m_s' if layer.kx_m_s is None else 'kz_m_s'}: kx_m_s and kz_m_s go together")
    given = [name for name in ("k_m_s", "kx_m_s", "sample") if getattr(layer, name) is not None]
    if len(given) != 1:
        raise SectionError(
            f"{key}.{given[-1] if given else 'k_m_s'}: give exactly one of k_m_s, kx_m_s with kz_m_s, or sample"
        )
    if layer.unit_weight_sample and layer.saturated_unit_weight_kn_m3:
        raise SectionError(f"{key}.unit_weight_sample: give this or saturated_unit_weight_kn_m3, not both")
    if layer.location and not (layer.sample or layer.unit_weight_sample):
        raise SectionError(f"{key}.location: says where a sample is from, but the layer names no sample")


_KEYS = sorted({key for table in (Section, Layer, SheetPile, Floor, Point) for key in table.model_fields})
_PROBLEMS = {
    "float_type": "must be a number",
    "finite_number": "must be a finite number",
    "string_type": "must be text in quotes",
    "string_too_short": "must not be empty",
    "greater_than": "must be above {gt:g}",
    "greater_than_equal": "must be at least {ge:g}",
    "less_than_equal": "must be at most {le:g}",
    "literal_error": "must be {expected}",
    "tuple_type": "must be written as [[{key}]] tables",
    "model_type": "must be one table of keys",
    "too_short": "at least one is needed",
    "too_long": "at most {max_length} can be solved",
    "missing": "is missing",
}


def _explain(error: ValidationError) -> str:
    # A misspelt key also leaves the right one missing; the misspelling is the more useful of the two to report.
    problem = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
    context = problem.get("ctx", {})
    if isinstance(context.get("error"), SectionError):
        return str(context["error"])
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in problem["loc"]).lstrip(".")
    if problem["type"] == "extra_forbidden":
        written = str(problem["loc"][-1])
        if written in _KEYS:
            return f"{key}: belongs elsewhere; the section's own keys come before the first table"
        nearest = get_close_matches(written, _KEYS, n=1)
        return f"{key}: is not a known key" + (f"; did you mean {nearest[0]}?" if nearest else "")
    template = _PROBLEMS.get(problem["type"])
    found = f", not {problem['input']!r:.40}" if isinstance(problem["input"], str | int | float) else ""
    return f"{key}: {template.format(key=key, **context) if template else problem['msg']}{found}"
