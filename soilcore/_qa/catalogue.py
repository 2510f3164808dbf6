"""Every QA rule, and their application to a frame."""

from collections.abc import Iterator

import polars as pl

from soilcore._options import Options
from soilcore._qa import agreement, compaction, consistency, control, particle_size, physics, records, water_flow
from soilcore._qa.rule import Case, Rule
from soilcore._values import flag

RULES: dict[str, Rule] = {
    declared.name: declared
    for module in (particle_size, consistency, physics, agreement, compaction, water_flow, control, records)
    for declared in vars(module).values()
    if isinstance(declared, Rule)
}


def _found(rule: Rule, severity: str, case: Case, frame: pl.DataFrame) -> pl.DataFrame:
    found = frame.filter(case.when)
    if found.is_empty():
        return found
    weakened = flag(case.weak) & pl.lit(severity == "error")
    found = found.with_columns(
        rule=pl.lit(rule.name),
        severity=pl.when(weakened).then(pl.lit("warning")).otherwise(pl.lit(severity)),
        detail=pl.lit(case.detail) if isinstance(case.detail, str) else case.detail,
        message=case.message,
    )
    if case.worst is None:
        return found
    return found.sort(case.worst, "message").unique(["test", "detail"], keep="last")


def findings_in(name: str, frame: pl.DataFrame, options: Options) -> Iterator[pl.DataFrame]:
    """Give the rows on which a rule fires, with `rule`, `severity`, `detail` and `message` added."""
    if frame.is_empty():
        return
    columns = frame.columns
    for rule in RULES.values():
        severity = rule.severity_under(options)
        for applies, check in rule.checks:
            if severity != "off" and applies(name, columns):
                cases = check(rule.limits(options))
                yield from (found for case in cases if not (found := _found(rule, severity, case, frame)).is_empty())
