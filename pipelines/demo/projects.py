"""The projects of a simulated lab: their names, sizes and specifications."""

from dataclasses import dataclass

from pipelines.demo.geology import SITES, Site

_AGS_PROJECT = 3
_USUAL_SAMPLES = 1000
_DEFAULT_COMPACTION_PCT = 95
# Only the first projects have a specification, so that adding projects leaves the settings as they were.
_REQUIRED_COMPACTION_PCT = {0: 95, 1: 92, 2: 97}


@dataclass(frozen=True)
class Project:
    number: int
    samples: int
    delivered_as_ags: bool = False

    @property
    def site(self) -> Site:
        return SITES[self.number % len(SITES)]

    @property
    def name(self) -> str:
        return f"P{self.number + 1:04}-{self.site.name}"

    @property
    def required_compaction_pct(self) -> int:
        return _REQUIRED_COMPACTION_PCT.get(self.number, _DEFAULT_COMPACTION_PCT)


def plan_projects(samples: int, first: int, count: int | None) -> list[Project]:
    """Share the samples evenly: among four projects in a small lab, about a thousand each in a large one."""
    if count is None:
        count = max(1, min(4, samples // 50), round(samples / _USUAL_SAMPLES))
    if not 1 <= count <= samples:
        raise ValueError(f"a lab needs a project, and a sample for each: {samples} samples, {count} projects")
    each, left_over = divmod(samples, count)
    return [Project(first + index, each + (index < left_over), first + index == _AGS_PROJECT) for index in range(count)]


def settings_text(last_project: int) -> str:
    lines = ['name = "Simulated laboratory"', "simulated = true"]
    for number, required_pct in _REQUIRED_COMPACTION_PCT.items():
        if number <= last_project:
            lines += ["", f'[projects."{Project(number, 0).name}"]', f"required_compaction_pct = {required_pct}"]
            lines += ["water_window_pct = [-2, 2]"]
    return "\n".join(lines) + "\n"
