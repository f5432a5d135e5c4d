"""Seeded standard samples that have the same order of failures and suspensions as the data."""

import numpy as np

from relia_core.arrays import Array
from relia_core.life.families import Family
from relia_core.life.ranks import Positions

SAMPLES = 10_000
MOST_FAILURES = 200


def standard_samples(family: Family, points: Positions) -> tuple[Array, Array]:
    """Simulated ordered z, a sample in each row, and the height at which each column is plotted.

    The cumulative hazard gained between two failures is exponential, at a rate equal to the units
    then at risk. Only failures are drawn, however many suspensions there are. More than
    ``MOST_FAILURES`` are simulated as a smaller fleet with the same pattern.
    """
    assert points.reverse_rank is not None
    at_risk, fraction = points.reverse_rank, points.fraction
    failures = points.weight.sum()
    if failures > MOST_FAILURES:
        step = failures / MOST_FAILURES
        chosen = np.searchsorted(np.cumsum(points.weight), (np.arange(MOST_FAILURES) + 0.5) * step)
        at_risk, fraction = at_risk[chosen] / step + 0.5, fraction[chosen]
    gaps = np.random.default_rng(61649).standard_exponential((SAMPLES, len(at_risk)))
    return family.at_hazard(np.cumsum(gaps / at_risk, axis=1)), family.quantile(fraction)
