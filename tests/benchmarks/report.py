"""The figures as Markdown, with the machine that they were measured on."""

import os
import platform
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path


@dataclass(frozen=True)
class Figure:
    work: str
    measured: str
    target: str
    met: bool
    stage_seconds: dict[str, float] = field(default_factory=dict)


def markdown(figures, scale, repeats):
    def verdict(figure):
        return "not judged" if scale != 1 else "yes" if figure.met else "**no**"

    rows = [(figure.work, figure.measured, figure.target, verdict(figure)) for figure in figures]
    conditions = f"All data is simulated. Times are medians of {repeats}; memory is the highest peak of any run."
    if scale != 1:
        conditions += f" Sizes are {scale:g} times those that the targets are set for."
    parts = [_table(("Work", "Measured", "Target", "Met"), rows), _stage_shares(figures), conditions, _machine()]
    return "\n\n".join(filter(None, parts))


def _table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines)


def _stage_shares(figures):
    staged = [figure for figure in figures if figure.stage_seconds]
    stages = list(dict.fromkeys(stage for figure in staged for stage in figure.stage_seconds))

    def shares(seconds):
        return [f"{seconds[stage] / sum(seconds.values()):.0%}" if stage in seconds else "" for stage in stages]

    rows = [(figure.work, *shares(figure.stage_seconds)) for figure in staged]
    return _table(("Share of time", *stages), rows) if rows else ""


def _processor():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    return next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), platform.machine())


def _machine():
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory_gb = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 1e9
    libraries = ", ".join(f"{name} {version(name)}" for name in ("polars", "duckdb", "dagster", "pandera"))
    return (
        f"Machine: {_processor()}, {cores} cores, {memory_gb:.0f} GB, {platform.system()}; "
        f"Python {platform.python_version()}, {libraries}."
    )
