"""The gaps between neighbouring points on Weibull paper, which show bends and wild points.

For Weibull lives, each gap in ln t divided by its gap in height is close to exponential, all
with the same mean. So ratios of their means follow F distributions.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.engine.solution import Solution

_LEAST_FAILURES = 6


@dataclass(frozen=True)
class MannTest:
    """The Mann–Scheuer–Fertig test of IEC 61649. The Weibull is rejected above ``critical``."""

    statistic: float
    critical: float
    p_value: float


@np.errstate(divide="ignore")
def mann_test(solution: Solution, significance: float = 0.10) -> MannTest | None:
    """None unless the data is complete or singly censored, with three failures or more."""
    data = solution.data
    if not data.is_singly_censored or data.failures < 3 or solution.positions.weight.max() > 1:
        return None
    r, n = data.failures, data.units
    heights = np.log(-np.log1p(-(4 * np.arange(1.0, r + 1) - 2) / (4 * n + 1)))
    gaps = np.diff(np.log(solution.positions.time)) / np.diff(heights)
    if not gaps.any():
        return None
    ratio, degrees = _halves(gaps)
    critical = special.fdtri(*degrees, 1 - significance)
    return MannTest(ratio, float(critical), float(special.fdtrc(*degrees, ratio)))


def bend_chance(solution: Solution) -> float | None:
    """Near 0 where the plot steepens with age, near 1 where it flattens; None if unknown."""
    if (gaps := _gaps(solution)) is None:
        return None
    ratio, degrees = _halves(gaps)
    return float(special.fdtr(*degrees, ratio))


@np.errstate(divide="ignore")
def wild_ends(solution: Solution) -> list[tuple[str, float]]:
    """'first' or 'last', with its time, where that point lies too far from the others."""
    if (gaps := _gaps(solution)) is None:
        return []
    time = solution.positions.time
    # Against its neighbours only, since a bend in the plot changes the gaps further away.
    ends = (("first", time[0], gaps[0], gaps[1:21]), ("last", time[-1], gaps[-1], gaps[-21:-1]))
    return [
        (end, float(age))
        for end, age, gap, rest in ends
        if rest.any() and special.fdtrc(2, 2 * len(rest), gap / rest.mean()) < 0.005
    ]


def _gaps(solution: Solution) -> Array | None:
    data = solution.data
    if not data.is_rankable or data.failures < _LEAST_FAILURES:
        return None
    points = solution.positions
    assert points.reverse_rank is not None
    if points.weight.max() > 1 or len(np.unique(points.time)) < _LEAST_FAILURES:
        return None
    # The expected ln H at each failure, given the units at risk, taking H to be gamma.
    mean, variance = np.cumsum(1 / points.reverse_rank), np.cumsum(points.reverse_rank**-2.0)
    heights = special.digamma(mean**2 / variance) + np.log(variance / mean)
    return np.diff(np.log(points.time)) / np.diff(heights)


@np.errstate(divide="ignore")
def _halves(gaps: Array) -> tuple[float, tuple[int, int]]:
    """The mean of the later gaps over that of the earlier ones, and its degrees of freedom."""
    lower = (len(gaps) + 1) // 2
    return float(gaps[lower:].mean() / gaps[:lower].mean()), (2 * (len(gaps) - lower), 2 * lower)
