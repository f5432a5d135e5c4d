"""Seeded standard samples that have the same order of failures and suspensions as the data."""

from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.life.families import Family
from relia_core.life.ranks import Positions

_MOST_DRAWS = 2_000_000


class Samples(NamedTuple):
    """Ordered z, a sample in each row; each column's plotted height, and its units at risk."""

    z: Array
    heights: Array
    at_risk: Array


def standard_samples(
    family: Family, points: Positions, samples: int = 10_000, most_failures: int = 200
) -> Samples:
    """Simulate the failures only, however many suspensions there are.

    The cumulative hazard gained between two failures is exponential, at a rate equal to the units
    then at risk. More than ``most_failures`` are simulated as a smaller fleet of the same pattern.
    """
    assert points.reverse_rank is not None
    at_risk, fraction = points.reverse_rank, points.fraction
    failures = points.weight.sum()
    if failures > most_failures:
        step = failures / most_failures
        chosen = np.searchsorted(np.cumsum(points.weight), (np.arange(most_failures) + 0.5) * step)
        at_risk, fraction = at_risk[chosen] / step + 0.5, fraction[chosen]
    shape = min(samples, _MOST_DRAWS // len(at_risk)), len(at_risk)
    gaps = np.random.default_rng(61649).standard_exponential(shape)
    z = family.at_hazard(np.cumsum(gaps / at_risk, axis=1))
    return Samples(z, family.quantile(fraction), at_risk)
