"""Follow a fleet through steps of time. A replacement is fitted in the middle of its step."""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array, bin_starts, merge_ties
from relia_core.life.models.base import Distribution

# A draw far out in the fit's tail could otherwise fail within one step without end.
_MOST_AGAIN = 0.9


@dataclass(frozen=True, eq=False)
class Renewals:
    """No failure counts beyond the ``last_age``. If that ``is_planned``, a unit is replaced there.

    Each method gives the failures and the planned replacements between the ``edges``.
    """

    life: Distribution
    ages: Array
    counts: Array
    renewed: bool
    last_age: float
    is_planned: bool

    def expected(self, edges: Array, most_ages: int) -> tuple[Array, Array]:
        """At the estimates."""
        steps = len(edges) - 1
        overdue, ages, counts, due = self._groups(edges, most_ages)
        chances = self._chances(self.life, ages + edges[:, None])
        failures = chances[:-1] @ counts
        planned = np.bincount(due, counts * chances[-1], steps + 1)[:steps]
        if self.renewed:
            new = self._chances(self.life, _ages_of_new(edges))[:, 0]
            new[0] = min(new[0], _MOST_AGAIN)
            lags = np.subtract.outer(np.arange(steps), np.arange(steps))
            to_failure = np.where(lags >= 0, new[lags], 0)
            to_planned = new[-1] * np.maximum(1 - np.abs(lags - self._lag(edges)), 0)
            fitted = np.linalg.solve(np.eye(steps) - to_failure - to_planned, failures + planned)
            failures, planned = failures + to_failure @ fitted, planned + to_planned @ fitted
        planned[0] += overdue
        return failures, planned

    def simulated(self, edges: Array, most_ages: int, thetas: Array) -> tuple[Array, Array]:
        """With a row for each column of ``thetas``."""
        rng, steps = np.random.default_rng(0), len(edges) - 1
        lives = Distribution(self.life.model, thetas, self.life.scale)
        overdue, ages, counts, due = self._groups(edges, most_ages)
        failures, planned = np.zeros((2, thetas.shape[1], steps + 1), dtype=np.int64)
        for age, count, step in zip(ages, counts, due, strict=True):
            outcomes = rng.multinomial(int(count), self._chances(lives, age + edges[:, None]).T)
            failures[:, :-1] += outcomes[:, :-1]
            planned[:, step] += outcomes[:, -1]
        if self.renewed:
            new = self._chances(lives, _ages_of_new(edges)).T
            _renew(failures, planned, new, self._lag(edges), rng)
        planned[:, 0] += int(overdue)
        return failures[:, :-1], planned[:, :-1]

    def _lag(self, edges: Array) -> float:
        """The steps from a replacement to the planned next one, or more steps than there are."""
        return min(self.last_age / edges[1] if self.is_planned else np.inf, len(edges))

    def _groups(self, edges: Array, most_ages: int) -> tuple[float, Array, Array, Array]:
        """The overdue units, which are replaced at once; then ages, counts and the steps due."""
        is_overdue = self.is_planned & (self.ages >= self.last_age)
        counts = self.counts if self.renewed else self.counts * ~is_overdue
        ages, counts = merge_ties(np.where(is_overdue, 0, self.ages), counts)
        left = self.last_age - ages if self.is_planned else np.full(len(ages), np.inf)
        due = np.searchsorted(edges, left) - 1
        if len(ages) > most_ages:
            # Neighbours count as of their mean age, unless they fall due in different steps.
            starts = np.union1d(bin_starts(ages, most_ages // 2), np.flatnonzero(np.diff(due)) + 1)
            totals = np.add.reduceat(counts, starts)
            ages = np.add.reduceat(counts * ages, starts) / np.maximum(totals, 1)
            counts, due = totals, due[starts]
        return float(self.counts[is_overdue].sum()), ages, counts, due

    @np.errstate(invalid="ignore")
    def _chances(self, life: Distribution, ages: Array) -> Array:
        """For a unit that works at the first row's age: of failing in each step, and of none."""
        ages = np.minimum(ages, np.maximum(self.last_age, ages[0]))
        hazard = np.where(ages > 0, life.cumulative_hazard(ages), 0)
        failed = np.fmin(-np.expm1(hazard[0] - hazard[1:]), 1)
        chances = np.maximum(np.diff(failed, axis=0, prepend=0, append=1), 0)
        return chances / chances.sum(axis=0)


def _ages_of_new(edges: Array) -> Array:
    return np.maximum(edges - edges[1] / 2, 0)[:, None]


def _renew(
    failures: Array, planned: Array, chances: Array, lag: float, rng: np.random.Generator
) -> None:
    """Add what becomes of the replacements. The last column takes all that lies beyond the end."""
    steps = failures.shape[1] - 1
    again = np.minimum(chances[:, 0], _MOST_AGAIN)
    for step in range(steps):
        fitted = failures[:, step] + planned[:, step]
        if len(some := np.flatnonzero(fitted)) == 0:
            continue
        failures[some, step] += rng.negative_binomial(fitted[some], 1 - again[some])
        later = chances[some, 1 : steps - step] / np.maximum(1 - chances[some, :1], 1e-9)
        later = np.column_stack([later, np.maximum(1 - later.sum(axis=1), 0)])
        outcomes = rng.multinomial(fitted[some], later / later.sum(axis=1, keepdims=True))
        failures[some, step + 1 : steps] += outcomes[:, :-1]
        if step + int(lag) < steps:
            # Sharing them between two steps keeps the mean age of replacement exact.
            late = rng.binomial(outcomes[:, -1], lag % 1)
            planned[some, step + int(lag)] += outcomes[:, -1] - late
            planned[some, step + int(lag) + 1] += late
