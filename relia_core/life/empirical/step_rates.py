"""Failure rates that are constant within bands of age, for failures known only within intervals.

No failure is given an age. Each counts with the chance of failing anywhere in its interval.
"""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array, merge_ties
from relia_core.life.data import LifeData

# A longer file is sampled. That many rows show any change of rate that matters.
MOST_ROWS = 50_000
# A band whose rate is less certain than this many exact failures would make it joins a neighbour.
_LEAST_WORTH = 1.5


@dataclass(frozen=True, eq=False)
class StepRates:
    """The most likely rate between each two ``edges``.

    ``failures`` are those expected in each band. ``worth`` is the number of exact failures that
    would give a band's rate as precisely.
    """

    edges: Array
    rate: Array
    failures: Array
    worth: Array
    log_likelihood: float


class Inspections:
    """Interval data, ready for fitting rates to any bands of age."""

    def __init__(self, data: LifeData) -> None:
        if len(data.lower) > MOST_ROWS:
            sample = np.random.default_rng(61649).choice(len(data.lower), MOST_ROWS, replace=False)
            data = data.select(sample)
        entry = np.zeros_like(data.lower) if data.entry is None else data.entry
        rows, self.count = merge_ties(np.column_stack([entry, data.lower, data.upper]), data.count)
        self.entry, self.lower, self.upper = rows.T
        self.failed = self.upper < np.inf
        self.first, self.last = float(self.entry.min()), float(data.time.max())

    def cuts(self, shares: Array) -> Array:
        """The distinct ages by which these shares of the failures had been found."""
        ages, found = merge_ties(self.upper[self.failed], self.count[self.failed])
        cuts = np.unique(ages[np.searchsorted(np.cumsum(found), shares * found.sum())])
        # Nothing would limit the rate of a band in which no unit was seen working.
        return cuts[cuts < self.lower.max()]

    def fit(self, cuts: Array) -> StepRates:
        """The rates between these ages. The likelihood is concave in them, so it has one top."""
        from scipy import optimize

        edges = np.concatenate([[self.first], cuts, [self.last]])
        survived = self.count @ _time_in_bands(self.entry, self.lower, edges)
        is_exact = self.lower == self.upper
        band = np.searchsorted(cuts, self.upper[is_exact])
        exact = np.bincount(band, self.count[is_exact], len(cuts) + 1)
        within = self.failed & ~is_exact
        spans = _time_in_bands(self.lower[within], self.upper[within], edges)
        count, total = self.count[within], self.count[self.failed].sum()

        def cost(log_rate: Array) -> tuple[float, Array]:
            rate = np.exp(log_rate)
            hazard = spans @ rate
            height = exact @ log_rate - survived @ rate + count @ np.log(-np.expm1(-hazard))
            slope = exact + rate * ((count * _odds_of_lasting(hazard)) @ spans - survived)
            return -height / total, -slope / total

        start = np.log(total / (survived.sum() + count @ spans.sum(axis=1) / 2))
        found = optimize.minimize(
            cost,
            np.full(len(survived), start),
            jac=True,
            method="L-BFGS-B",
            bounds=[(start - 25, start + 25)] * len(survived),
            options={"ftol": 1e-14, "gtol": 1e-9},
        )
        rate = np.exp(found.x)
        hazards = spans * rate
        odds = _odds_of_lasting(hazards.sum(axis=1))
        information = np.diag(exact + 1e-9) + (hazards.T * (count * odds * (1 + odds))) @ hazards
        failing = np.exp(hazards - np.cumsum(hazards, axis=1)) * -np.expm1(-hazards)
        failures = exact + (count * (1 + odds)) @ failing
        worth = 1 / np.diag(np.linalg.inv(information))
        return StepRates(edges, rate, failures, worth, -found.fun * total)

    def bands(self, most: int) -> StepRates:
        """Up to ``most`` bands with like numbers of failures, if the data tells them apart."""
        cuts = self.cuts(np.arange(1, most) / most)
        steps = self.fit(cuts)
        while len(cuts) and steps.worth.min() < _LEAST_WORTH:
            cuts = np.delete(cuts, np.argmin(np.log(steps.worth[:-1] * steps.worth[1:])))
            steps = self.fit(cuts)
        return steps


def _time_in_bands(start: Array, end: Array, edges: Array) -> Array:
    """A row for each stretch of age, with its length inside each band."""
    return np.diff(np.clip(edges, start[:, None], end[:, None]), axis=1)


def _odds_of_lasting(hazard: Array) -> Array:
    return np.exp(-hazard) / -np.expm1(-hazard)
