"""Seeded standard samples that have the same order of failures and suspensions as the data."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.life.engine.solution import Solution
from relia_core.life.models.families import Family

_MOST_DRAWS = 2_000_000


class Samples(NamedTuple):
    """Ordered z, a sample in each row; each column's plotted height, and its units at risk."""

    z: Array
    heights: Array
    at_risk: Array


def standard_samples(
    family: Family, solution: Solution, samples: int = 10_000, most_failures: int = 200
) -> Samples:
    """Simulate the failures only, however many suspensions there are.

    The cumulative hazard gained between two failures is exponential, at a rate equal to the units
    at risk meanwhile. More than ``most_failures`` are simulated as a smaller, similar fleet.
    """
    points = solution.positions
    assert points.reverse_rank is not None
    at_risk, fraction = points.reverse_rank, points.fraction
    failures = points.weight.sum()
    if failures > most_failures:
        step = failures / most_failures
        chosen = np.searchsorted(np.cumsum(points.weight), (np.arange(most_failures) + 0.5) * step)
        at_risk, fraction = at_risk[chosen] / step + 0.5, fraction[chosen]
        rate = at_risk
    else:
        rate = _mean_at_risk(solution)
    shape = min(samples, _MOST_DRAWS // len(at_risk)), len(at_risk)
    gaps = np.random.default_rng(61649).standard_exponential(shape)
    z = family.at_hazard(np.cumsum(gaps / rate, axis=1))
    return Samples(z, family.quantile(fraction), at_risk)


@np.errstate(all="ignore")
def _mean_at_risk(solution: Solution) -> Array:
    """The units at risk before each failure, those suspended since the last counting in part."""
    data, points = solution.data, solution.positions
    assert points.reverse_rank is not None
    fitted = replace(solution.distribution, theta=solution.maximum.theta)
    reached = np.append(0, fitted.cumulative_hazard(points.time))
    times, count = data.lower[~data.failed], data.count[~data.failed]
    gap = np.searchsorted(points.time, times, side="right")
    inside = gap < len(points.time)
    gap = gap[inside]
    share = (fitted.cumulative_hazard(times[inside]) - reached[gap]) / np.diff(reached)[gap]
    partial = count[inside] * np.clip(np.nan_to_num(share), 0, 1)
    return points.reverse_rank + np.bincount(gap, partial, len(points.time))
