"""Goodness of fit, judged against simulated samples like the data.

The samples suspend units at failures. Where the data suspends them in between, the tests reject a
right model less often than their nominal 10 %.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.checks.simulation import standard_samples
from relia_core.life.engine.regression import line, r_squared
from relia_core.life.engine.solution import Solution
from relia_core.life.models.families import EXTREME_VALUE, Family
from relia_core.life.models.log_location_scale import LogLocationScale

SIGNIFICANCE = 0.10
MOST_FOR_R_SQUARED = 5000
# The sizes of the simulation, and how unlikely a count must be for a smaller one to decide.
_SAMPLES, _PLAIN = (40, 250, 2000), 0.004
# The 5 % point of A² is at least this many times the fraction failed, and mostly twice as many.
_NEVER_REJECTED = 0.35


@dataclass(frozen=True)
class SimulatedTest:
    """``critical`` is the 10 % point. ``p_value`` is the share of samples that fit worse."""

    statistic: float
    critical: float
    p_value: float


def _is_straight(solution: Solution) -> bool:
    return isinstance(solution.model, LogLocationScale) and solution.limits is None


def _has_ranks(solution: Solution) -> bool:
    return solution.data.is_rankable and solution.data.failures >= 3


def r_squared_test(solution: Solution) -> SimulatedTest | None:
    """The fit is poor where r² falls below the critical value."""
    model = solution.model
    if not (_is_straight(solution) and _has_ranks(solution)):
        return None
    if solution.data.failures > MOST_FOR_R_SQUARED:
        return None
    assert isinstance(model, LogLocationScale)
    if model.sigma is not None or (observed := r_squared(model, solution.positions)) is None:
        return None
    z, heights, _ = standard_samples(model.family, solution, most_failures=MOST_FOR_R_SQUARED)
    simulated = line(z, heights, np.ones(len(heights)), "rrx")[2]
    return SimulatedTest(
        observed, float(np.quantile(simulated, SIGNIFICANCE)), _share(simulated <= observed)
    )


def anderson_darling_test(solution: Solution) -> SimulatedTest | None:
    """A² of the maximum-likelihood fit. The fit is poor where it exceeds the critical value.

    Only a straight-line model is refitted to each simulated sample. For another, the samples are
    judged against their true parameters, so the test rejects less readily than its 10 %.
    """
    if (observed := _observed_distance(solution)) is None:
        return None
    simulated = _simulated_distances(solution, _SAMPLES[-1])
    critical = float(np.quantile(simulated, 1 - SIGNIFICANCE))
    return SimulatedTest(observed, critical, _share(simulated >= observed))


def anderson_darling_rejects(solution: Solution) -> bool:
    """Whether that test's p-value is below 0.05. It simulates only until that is plain."""
    level = 0.05
    if (observed := _observed_distance(solution)) is None:
        return False
    if observed < _NEVER_REJECTED * solution.positions.fraction[-1]:
        return False
    for samples in _SAMPLES:
        worse = _simulated_distances(solution, samples) >= observed
        count = int(worse.sum())
        if (
            min(special.bdtr(count, samples, level), special.bdtrc(count - 1, samples, level))
            < _PLAIN
        ):
            break
    return _share(worse) < level


def _observed_distance(solution: Solution) -> float | None:
    if not _has_ranks(solution) or solution.positions.weight.max() > 1:
        return None
    points, theta = solution.positions, solution.maximum.theta
    assert points.reverse_rank is not None
    hazards = replace(solution.distribution, theta=theta).cumulative_hazard(points.time)
    return float(anderson_darling(hazards, points.reverse_rank))


def _simulated_distances(solution: Solution, samples: int) -> Array:
    model = solution.model
    family = model.family if isinstance(model, LogLocationScale) else EXTREME_VALUE
    z, _, at_risk = standard_samples(family, solution, samples, most_failures=100)
    if _is_straight(solution):
        z = _refit(family, z, at_risk, fixed_slope=len(solution.maximum.theta) == 1)
    return anderson_darling(family.cumulative_hazard(z), at_risk)


@np.errstate(divide="ignore")
def anderson_darling(hazards: Array, at_risk: Array) -> Array:
    """n ∫ (F_n − F)²/(F (1 − F)) dF, from the fitted H at each ordered failure.

    F_n is the Kaplan–Meier estimate. The integral ends at the last failure, or at F = 1 where no
    unit outlived it, which gives the usual A² of a complete sample. Each piece is weighted by the
    units that are still under observation, so that a thinned-out tail cannot dominate.
    """
    hazards = np.clip(hazards, 1e-300, 1e300)
    after = np.cumprod(1 - 1 / at_risk)
    before = np.append(1, after[:-1])
    observed = at_risk / before
    failed = -np.expm1(-hazards)
    log_failed = np.log(failed)

    def growth(values: Array, weight: Array) -> Array:
        """The weighted sum of the rises from each failure to the next, summed by parts."""
        return values @ weight - values[..., :-1] @ weight[1:]

    pieces = growth(log_failed, (1 - before) ** 2 * observed) + growth(
        hazards, before**2 * observed
    )
    tail = observed[-1] * (-log_failed[..., -1] - 1 + failed[..., -1]) if after[-1] < 1e-9 else 0
    return pieces - growth(failed, observed) + tail


def _share(worse: Array) -> float:
    return float((worse.sum() + 1) / (len(worse) + 1))


def _refit(family: Family, z: Array, at_risk: Array, *, fixed_slope: bool) -> Array:
    """Each row standardised by its own maximum-likelihood fit, by Newton steps on all at once."""
    # Single precision is ample for a simulation, and its exponentials are several times quicker.
    single = np.float32
    suspended = np.maximum(at_risk - np.append(at_risk[1:], 0) - 1, 0).astype(single)
    count = z.shape[1]
    # A product with ones sums short rows several times quicker than ``sum`` does.
    ones = np.ones(count, single)
    # Start with the last failure at its expected height, from which nothing overflows.
    x = (z - z[:, -1:]).astype(single)
    top = family.at_hazard(np.array(np.sum(1 / at_risk)))
    slope = np.ones(len(z), single) if fixed_slope else np.minimum(1, 8 / -x[:, 0])
    shift = np.full(len(z), top, single)
    for _ in range(60):
        fitted = slope[:, None] * x + shift[:, None]
        hazard, rise = np.exp(family.log_hazard(fitted)), family.slope(fitted)
        first = rise - suspended * hazard
        second = suspended * hazard * (hazard + rise) - family.curvature(fitted)
        g1, g2 = first @ ones, (first * x) @ ones + count / slope
        h11, h12 = second @ ones, (second * x) @ ones
        h22 = (second * x**2) @ ones + count / slope**2
        change = 0 * slope if fixed_slope else (h11 * g2 - h12 * g1) / (h11 * h22 - h12**2)
        change = np.maximum(change, -slope / 2)
        move = np.clip((g1 - h12 * change) / h11, -1, 1)
        slope, shift = slope + change, shift + move
        # What a Newton step leaves to do is about the square of that step.
        if max(np.abs(move).max(), np.abs(change / slope).max()) < 1e-2:
            break
    return (slope[:, None] * x + shift[:, None]).astype(float)
