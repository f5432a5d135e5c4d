"""The log-likelihood of any model, for any mix of censoring and truncation."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.arrays import Array, bin_starts, merge_ties
from relia_core.life.data import LifeData
from relia_core.life.models.base import Model

# Parameter sets times rows evaluated at once: small enough to stay in the processor's cache.
_BLOCK = 60_000
# Rows of one kind in a block.
_PORTION = 8192
_BINS = 128


@dataclass(frozen=True, eq=False)
class ObservedRows:
    """Scaled times of one kind, with their counts and their rows in the data."""

    time: Array
    weight: Array
    index: Array


@dataclass(frozen=True, eq=False)
class Observations:
    """Life data sorted by what each row adds to the likelihood, with times divided by ``scale``.

    ``interval.time`` has two columns, start and end. ``left`` units failed before their time.
    """

    exact: ObservedRows
    right: ObservedRows
    left: ObservedRows
    interval: ObservedRows
    entry: ObservedRows
    scale: float

    @classmethod
    def of(cls, data: LifeData, scale: float) -> Observations:
        """Sort the rows of ``data``. A suspension or an entry at age 0 adds nothing."""

        def rows(times: Array, chosen: Array) -> ObservedRows:
            index = np.flatnonzero(chosen)
            return ObservedRows(times[index] / scale, data.count[index], index)

        lower, upper = data.lower, data.upper
        between = data.failed & (lower < upper)
        entry = np.zeros_like(lower) if data.entry is None else data.entry
        return cls(
            exact=rows(lower, lower == upper),
            right=rows(lower, ~data.failed & (lower > 0)),
            left=rows(upper, between & (lower == 0)),
            interval=rows(np.column_stack([lower, upper]), between & (lower > 0)),
            entry=rows(entry, entry > 0),
            scale=scale,
        )

    @property
    def kinds(self) -> tuple[ObservedRows, ...]:
        """The five kinds of row."""
        return self.exact, self.right, self.left, self.interval, self.entry

    @property
    def size(self) -> int:
        """How many terms the likelihood has."""
        return sum(len(rows.weight) for rows in self.kinds)

    @cached_property
    def condensed(self) -> Observations:
        """A few hundred weighted rows with nearly the same likelihood, for bounds and searches.

        Ties are merged. Beyond 512 distinct times of one kind, neighbours are replaced by two
        times with their mean and variance in ln t. The estimates come from all rows.
        """
        return self.in_bins(_BINS)

    def in_bins(self, bins: int) -> Observations:
        """The same with another number of bins, each of which leaves about four rows."""
        exact, right, left, interval, entry = (_condense(rows, bins) for rows in self.kinds)
        return Observations(exact, right, left, interval, entry, self.scale)

    @cached_property
    def blocks(self) -> list[Observations]:
        """The rows in portions that stay in the processor's cache, which is a fifth quicker."""

        def portion(rows: ObservedRows, first: int) -> ObservedRows:
            some = slice(first, first + _PORTION)
            return ObservedRows(rows.time[some], rows.weight[some], rows.index[some])

        found = []
        for first in range(0, max(len(rows.weight) for rows in self.kinds), _PORTION):
            exact, right, left, interval, entry = (portion(rows, first) for rows in self.kinds)
            found.append(Observations(exact, right, left, interval, entry, self.scale))
        return found


def typical_life(data: LifeData) -> float:
    """The geometric mean of the failure times: the scale that models work in."""
    failed = data.failed
    return float(np.exp(np.average(np.log(data.upper[failed]), weights=data.count[failed])))


@np.errstate(all="ignore")
def log_likelihood(model: Model, thetas: Array, observed: Observations) -> Array:
    """The log-likelihood, in the user's unit of time, of each column of ``thetas``.

    A failure adds ln h − H, a suspension −H, an interval ln(R(start) − R(end)) and an entry +H.
    Parameters under which the data is impossible give −∞.
    """
    values = np.zeros(thetas.shape[1])
    for block in observed.blocks:
        step = max(1, _BLOCK // max(block.size, 1))
        for first in range(0, len(values), step):
            some = slice(first, first + step)
            values[some] += log_terms(model, thetas[:, some, None], block)
    values -= observed.exact.weight.sum() * np.log(observed.scale)
    return np.where(np.isfinite(values), values, -np.inf)


def log_fraction(cumulative_hazard: Array) -> Array:
    """ln(1 − e^−H), accurate for small and for large H."""
    return np.where(
        cumulative_hazard < 1,
        np.log(-np.expm1(-cumulative_hazard)),
        np.log1p(-np.exp(-cumulative_hazard)),
    )


def log_terms(model: Model, theta: Array, observed: Observations) -> Array:
    """The sum over the rows, in scaled time. Each parameter set may have its own row of times."""

    def hazard(time: Array) -> Array:
        return model.cumulative_hazard(theta, time)

    def within(ends: Array) -> Array:
        before = hazard(ends[..., 0])
        return log_fraction(hazard(ends[..., 1]) - before) - before

    terms = (
        lambda time: model.log_density(theta, time),
        lambda time: -hazard(time),
        lambda time: log_fraction(hazard(time)),
        within,
        hazard,
    )
    total = np.zeros(theta.shape[1])
    for term, rows in zip(terms, observed.kinds, strict=True):
        if len(rows.weight):
            total += term(rows.time) @ rows.weight
    return total


def _condense(rows: ObservedRows, bins: int) -> ObservedRows:
    time, weight = merge_ties(rows.time, rows.weight)
    if time.ndim == 1 and len(time) > 4 * bins:
        logs = np.log(time)
        starts = bin_starts(logs, bins)
        total = np.add.reduceat(weight, starts)
        mean = np.add.reduceat(weight * logs, starts) / total
        offset = logs - np.repeat(mean, np.diff(starts, append=len(logs)))
        deviation = np.sqrt(np.add.reduceat(weight * offset**2, starts) / total)
        paired = np.exp(np.column_stack([mean - deviation, mean + deviation]).ravel())
        time, weight = np.clip(paired, time[0], time[-1]), np.repeat(total / 2, 2)
    return ObservedRows(time, weight, np.empty(0, dtype=int))
