"""Goodness of fit, judged against simulated samples like the data.

The samples suspend units at failures. Where the data suspends them in between, the tests reject a
right model less often than their nominal 10 %.
"""

from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.life.checks.simulation import standard_samples
from relia_core.life.engine.likelihood import log_fraction
from relia_core.life.engine.regression import line, r_squared
from relia_core.life.engine.solution import Solution
from relia_core.life.models.families import EXTREME_VALUE, Family
from relia_core.life.models.log_location_scale import LogLocationScale

SIGNIFICANCE = 0.10
MOST_FOR_R_SQUARED = 5000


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
    model = solution.model
    if not _has_ranks(solution) or solution.positions.weight.max() > 1:
        return None
    points, theta = solution.positions, solution.maximum.theta
    assert points.reverse_rank is not None
    hazards = replace(solution.distribution, theta=theta).cumulative_hazard(points.time)
    observed = float(anderson_darling(hazards, points.reverse_rank))
    family = model.family if isinstance(model, LogLocationScale) else EXTREME_VALUE
    z, _, at_risk = standard_samples(family, solution, samples=2000, most_failures=100)
    if _is_straight(solution):
        z = _refit(family, z, at_risk, fixed_slope=len(theta) == 1)
    simulated = anderson_darling(family.cumulative_hazard(z), at_risk)
    critical = float(np.quantile(simulated, 1 - SIGNIFICANCE))
    return SimulatedTest(observed, critical, _share(simulated >= observed))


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
    log_failed, failed = log_fraction(hazards), -np.expm1(-hazards)

    def growth(values: Array) -> Array:
        return np.diff(values, prepend=0, axis=-1)

    pieces = (1 - before) ** 2 * growth(log_failed) + before**2 * growth(hazards) - growth(failed)
    tail = observed[-1] * (-log_failed[..., -1] - 1 + failed[..., -1]) if after[-1] < 1e-9 else 0
    return pieces @ observed + tail


def _share(worse: Array) -> float:
    return float((worse.sum() + 1) / (len(worse) + 1))


def _refit(family: Family, z: Array, at_risk: Array, *, fixed_slope: bool) -> Array:
    """Each row standardised by its own maximum-likelihood fit, by Newton steps on all at once."""
    suspended = np.maximum(at_risk - np.append(at_risk[1:], 0) - 1, 0)
    count = z.shape[1]
    # Start with the last failure at its expected height, from which nothing overflows.
    x = z - z[:, -1:]
    top = family.at_hazard(np.array(np.sum(1 / at_risk)))
    slope = np.ones(len(z)) if fixed_slope else np.minimum(1, 8 / -x[:, 0])
    shift = np.full(len(z), top)
    for _ in range(60):
        fitted = slope[:, None] * x + shift[:, None]
        hazard, rise = np.exp(family.log_hazard(fitted)), family.slope(fitted)
        first = rise - suspended * hazard
        second = suspended * hazard * (hazard + rise) - family.curvature(fitted)
        g1, g2 = first.sum(axis=1), (first * x).sum(axis=1) + count / slope
        h11, h12 = second.sum(axis=1), (second * x).sum(axis=1)
        h22 = (second * x**2).sum(axis=1) + count / slope**2
        change = 0 * slope if fixed_slope else (h11 * g2 - h12 * g1) / (h11 * h22 - h12**2)
        change = np.maximum(change, -slope / 2)
        move = np.clip((g1 - h12 * change) / h11, -1, 1)
        slope, shift = slope + change, shift + move
        if max(np.abs(move).max(), np.abs(change / slope).max()) < 1e-5:
            break
    return slope[:, None] * x + shift[:, None]
