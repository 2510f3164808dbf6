"""How a QA rule is declared."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import polars as pl

from soilcore._options import Options

Limits = Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Case:
    """One way in which a rule fires. The message gives the value, the limit and what to look at."""

    when: pl.Expr
    message: pl.Expr
    # Tells apart the findings of one rule on one test, and is part of their id.
    detail: str | pl.Expr = ""
    # Where the evidence is weaker, an error is only a warning.
    weak: pl.Expr | None = None
    # Of several rows of one test, the greatest speaks for it.
    worst: pl.Expr | None = None


Check = Callable[[Limits], Iterable[Case]]
# Tells from a frame's name and columns whether a check is for it.
Applies = Callable[[str, Sequence[str]], bool]


@dataclass(frozen=True)
class Rule:
    name: str
    group: str
    severity: str
    fires_when: str
    tolerances: Limits = field(default_factory=dict)
    checks: list[tuple[Applies, Check]] = field(default_factory=list)

    def looks_in(self, *frames: str) -> Callable[[Check], Check]:
        """Register a check on the frames of these names."""
        return self._registering(lambda name, _: name in frames)

    def looks_at(self, column: str) -> Callable[[Check], Check]:
        """Register a check on every frame that has this column."""
        return self._registering(lambda _, columns: column in columns)

    def _registering(self, applies: Applies) -> Callable[[Check], Check]:
        def register(check: Check) -> Check:
            self.checks.append((applies, check))
            return check

        return register

    def limits(self, options: Options) -> Limits:
        return {**self.tolerances, **options.tolerances.get(self.name, {})}

    def severity_under(self, options: Options) -> str:
        return options.severities.get(self.name, self.severity)
