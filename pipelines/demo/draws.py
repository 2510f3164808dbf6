"""Random numbers as polars expressions."""

from dataclasses import dataclass

import numpy as np
import polars as pl

Number = float | pl.Expr


@dataclass(frozen=True)
class Draws:
    """Each call draws one number for each of `count` rows, at once, so the order of evaluation cannot matter."""

    rng: np.random.Generator
    count: int

    def uniform(self, low: Number = 0.0, high: Number = 1.0) -> pl.Expr:
        return pl.lit(pl.Series(self.rng.random(self.count))) * (high - low) + low

    def error(self, deviation: Number) -> pl.Expr:
        # Cut at three deviations: a gross error is a fault, and faults are planted on purpose.
        return pl.lit(pl.Series(self.rng.standard_normal(self.count).clip(-3, 3))) * deviation

    def factor(self, deviation: Number) -> pl.Expr:
        return self.error(deviation) + 1

    def integer(self, low: int, high: int) -> pl.Expr:
        return pl.lit(pl.Series(self.rng.integers(low, high, self.count, endpoint=True)))

    def some(self, eligible: pl.Expr, share: Number) -> pl.Expr:
        """Choose about this share of the eligible rows, and at least one, so that a small lab has everything."""
        ticket = pl.when(eligible).then(self.uniform())
        return ((ticket < share) | (ticket == ticket.min())).fill_null(False)

    def exactly(self, eligible: pl.Expr, count: int) -> pl.Expr:
        return (pl.when(eligible).then(self.uniform()).rank("ordinal") <= count).fill_null(False)
