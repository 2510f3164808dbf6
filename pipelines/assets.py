"""The nightly job as Dagster assets. Each asset runs one stage of a `Night` and reports its counts."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import dagster as dg
import polars as pl

from pipelines.night import Night
from soilcore._qa.catalogue import RULES
from warehouse.lab import existing_lab

_GROUPS = {rule.group.replace(" ", "_"): rule.group for rule in RULES.values()}
_NAME = "soilcore"


class LabResource(dg.ConfigurableResource[Night]):
    """A lab folder, held for the length of one run."""

    folder: str
    trigger: str = "run"

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator[Night]:
        with Night.open(existing_lab(Path(self.folder)), self.trigger) as night:
            yield night


def _check(asset: str, name: str, description: str) -> dg.AssetCheckSpec:
    return dg.AssetCheckSpec(name, asset=[_NAME, asset], description=description)


def _verdict(name: str, failures: int, metadata: dict[str, int], *, error: bool = False) -> dg.AssetCheckResult:
    severity = dg.AssetCheckSeverity.ERROR if error else dg.AssetCheckSeverity.WARN
    return dg.AssetCheckResult(check_name=name, passed=not failures, severity=severity, metadata=metadata)


@dg.asset(group_name=_NAME, key_prefix=_NAME)
def archive(soilcore_lab: dg.ResourceParam[Night]) -> dg.MaterializeResult:  # type: ignore[type-arg]
    """A copy of every file that was ever in the inbox. One row is a version of a file."""
    intake = soilcore_lab.archiving
    counts = {"new files": len(intake.arrivals), "could not be archived": len(intake.turned_away)}
    return dg.MaterializeResult(metadata={"dagster/row_count": len(soilcore_lab.archive.ledger.deliveries), **counts})


@dg.asset(
    deps=[archive],
    kinds={"polars"},
    check_specs=[
        _check("readings", "new_files_read_whole", "No file of this run was refused and no row rejected"),
        _check("readings", "rows_add_up", "Every row read is loaded, rejected or skipped"),
    ],
    group_name=_NAME,
    key_prefix=_NAME,
)
def readings(soilcore_lab: dg.ResourceParam[Night]) -> dg.MaterializeResult:  # type: ignore[type-arg]
    """The archived files, read and validated with pandera. One row is an accepted input row."""
    records = soilcore_lab.reading
    new = [
        records[one.file_id] for one in soilcore_lab.archive.ledger.deliveries if one.run_id == soilcore_lab.run.run_id
    ]
    faults = {
        "files refused": sum(bool(one.refusal) for one in new),
        "rows rejected": sum(one.rows_rejected for one in new),
    }
    unbalanced = sum(
        one.rows_read != one.rows_loaded + one.rows_rejected + one.rows_skipped for one in records.values()
    )
    return dg.MaterializeResult(
        metadata={"dagster/row_count": sum(one.rows_loaded for one in records.values()), **faults},
        check_results=[
            _verdict("new_files_read_whole", sum(faults.values()), faults),
            _verdict("rows_add_up", unbalanced, {"files": unbalanced}, error=True),
        ],
    )


@dg.asset(deps=[readings], kinds={"polars"}, group_name=_NAME, key_prefix=_NAME)
def results(soilcore_lab: dg.ResourceParam[Night]) -> dg.MaterializeResult:  # type: ignore[type-arg]
    """Derived properties and classes, worked out again for the projects that changed. One row is a test."""
    changed = soilcore_lab.computing
    tests = soilcore_lab.build.query("SELECT count(*) FROM tests").item()
    return dg.MaterializeResult(metadata={"dagster/row_count": tests, "projects worked out": len(changed)})


@dg.asset(
    deps=[results],
    check_specs=[
        _check(
            "findings",
            name,
            "No open error or warning from: " + ", ".join(r.name for r in RULES.values() if r.group == group),
        )
        for name, group in _GROUPS.items()
    ],
    group_name=_NAME,
    key_prefix=_NAME,
)
def findings(soilcore_lab: dg.ResourceParam[Night]) -> dg.MaterializeResult:  # type: ignore[type-arg]
    """What the QA rules raise, with seepage sections and control charts. One row is an open finding."""
    counts = soilcore_lab.checking
    verdicts = []
    for name, group in _GROUPS.items():
        rules = [rule.name for rule in RULES.values() if rule.group == group]
        own = counts.filter(pl.col("rule").is_in(rules), pl.col("severity") != "info")
        by_rule = {f"{rule} ({severity})": count for rule, severity, count in own.sort("rule", "severity").rows()}
        verdicts.append(_verdict(name, own.height, by_rule, error="error" in own["severity"]))
    return dg.MaterializeResult(metadata={"dagster/row_count": int(counts["findings"].sum())}, check_results=verdicts)


@dg.asset(deps=[findings], kinds={"duckdb"}, group_name=_NAME, key_prefix=_NAME)
def database(soilcore_lab: dg.ResourceParam[Night]) -> dg.MaterializeResult:  # type: ignore[type-arg]
    """`lab.duckdb`, replaced whole. One row is a sample."""
    run = soilcore_lab.publishing
    path = dg.MetadataValue.path(soilcore_lab.lab.database)
    return dg.MaterializeResult(metadata={"dagster/row_count": run["samples"], "run": run["run_id"], "path": path})


@dg.asset(deps=[database], group_name=_NAME, key_prefix=_NAME)
def dashboards(soilcore_lab: dg.ResourceParam[Night]) -> dg.MaterializeResult:  # type: ignore[type-arg]
    """Static pages for lab managers. One row is a project whose pages were drawn again."""
    redrawn = soilcore_lab.drawing
    path = dg.MetadataValue.path(soilcore_lab.lab.dashboards / "index.html")
    return dg.MaterializeResult(metadata={"dagster/row_count": redrawn, "path": path})


ASSETS = (archive, readings, results, findings, database, dashboards)
