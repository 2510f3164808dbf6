"""What a laboratory may choose about the reductions and the checks."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from soilcore._scales import DensityScale, PlasticityScale


@dataclass(frozen=True)
class Specification:
    """What a project's compacted fill must meet."""

    required_compaction_pct: float = 95.0
    water_window_pct: tuple[float, float] | None = None
    effort: str | None = None


@dataclass(frozen=True)
class Options:
    specific_gravity: float = 2.65
    oversize_water_content_pct: float = 2.0
    activity_clay_offset_pct: float = 0.0
    borrow_limits: bool = True
    plasticity_scale: PlasticityScale = "burmister"
    relative_density_scale: DensityScale = "15-50-70-85"
    specification: Specification = Specification()
    projects: Mapping[str, Specification] = field(default_factory=dict)
    # By rule: the severity and the tolerances that differ from its declaration.
    severities: Mapping[str, str] = field(default_factory=dict)
    tolerances: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
