"""Conditional bounds, which hold their confidence on small samples.

Given the pattern of a sample on probability paper, the pivots (μ̂ − μ)/σ̂ and σ̂/σ have a known
density: the likelihood itself, weighted by dμ dσ/σ (Lawless's conditional method). Bounds from
it on β, B-lives and reliability are exact for complete and failure-censored samples. For other
censoring the weight is adjusted; docs/validation.md gives the coverage that this achieves.
"""

from functools import cache

import numpy as np

from relia_core.arrays import Array, spread_indices
from relia_core.life.bounds.base import Cloud, from_straightened
from relia_core.life.engine.solution import Solution
from relia_core.life.models.log_location_scale import Weibull

# Two neighbouring Fibonacci numbers make an even lattice, so no random numbers are needed.
_PILOT, _COARSE, _FULL, _FINE = (610, 377), (2584, 1597), (10946, 6765), (75025, 46368)
_NODES = 160
_TAIL_DEGREES = 5


class Conditional(Cloud):
    """The conditional density, integrated on a lattice around the maximum."""

    def __init__(self, solution: Solution) -> None:
        super().__init__(solution)
        exact = solution.data.is_failure_censored
        self.title = "exact conditional" if exact else "adjusted conditional"
        # A small lattice finds where the weight lies, and the full one is laid over that.
        # With two or three failures the density ends at a sharp edge, which needs more points.
        # From twenty on it is nearly normal around the maximum, and one coarse lattice will do.
        failures = solution.data.failures
        lattices = [_PILOT, _FINE if failures < 4 else _FULL] if failures < 20 else [_COARSE]
        centre: Array = np.zeros((2, 1))
        root: Array = np.eye(2)
        for points, stride in lattices:
            standard, log_lattice = _lattice(points, stride)
            offsets = centre + root @ standard
            thetas = from_straightened(solution, offsets)
            # dμ dσ/σ = σ² d(μ/σ) d(1/σ), and the lattice is laid out in the latter two.
            log_weight = 2 * thetas[1] - _drop(solution, thetas) - log_lattice
            if not exact and len(solution.observed.right.weight):
                log_weight += _censoring_adjustment(solution, thetas)
            weight = np.nan_to_num(np.exp(log_weight - np.nanmax(log_weight)))
            if (points, stride) == _PILOT:
                centre = np.average(offsets, axis=1, weights=weight)[:, None]
                spread = np.cov(offsets, aweights=weight, ddof=0)
                root = np.linalg.cholesky(spread + 0.01 * np.eye(2))
        self.thetas, self.weight = thetas[:, weight > 1e-9], weight[weight > 1e-9]

    @staticmethod
    def applies(solution: Solution) -> bool:
        """The density has a finite integral given two located failures and no late entry."""
        data = solution.data
        return data.entry is None and data.count[data.failed & (data.lower > 0)].sum() >= 2


@np.errstate(all="ignore")
def _drop(solution: Solution, thetas: Array) -> Array:
    """As ``Solution.drop``, less a constant.

    A Weibull's lives enter only through Σ t^β, so that is interpolated between some values of β.
    """
    observed, slopes = solution.observed.condensed, np.exp(-thetas[1])
    if solution.model != Weibull() or not solution.data.is_rankable or solution.data.failures < 10:
        return solution.drop(thetas)
    exact, right = observed.exact, observed.right
    logs, weights = np.log(np.append(exact.time, right.time)), np.append(exact.weight, right.weight)
    top, ordered = logs.max(), np.sort(slopes[slopes > 0])
    nodes = ordered[spread_indices(len(ordered), min(_NODES, len(ordered) // 6))]
    sums = np.interp(slopes, nodes, np.log(np.exp(np.outer(nodes, logs - top)) @ weights))
    failures, failed_logs = exact.weight.sum(), exact.weight @ np.log(exact.time)
    hazard = np.exp(sums + slopes * (top - thetas[0]))
    drop = hazard + failures * thetas[1] - slopes * (failed_logs - failures * thetas[0])
    return np.where(np.isfinite(drop), drop, np.inf)


@np.errstate(all="ignore")
def _censoring_adjustment(solution: Solution, thetas: Array) -> Array:
    """The log of the extra weight for data that is cut off by time rather than by a failure.

    When nearly all units are suspended, the failures are a Poisson count. No failure is then
    used up in fixing where the data ends, which calls for a further 1/σ, and the count calls for
    the root of its expectation (Jeffreys's rule). Both fade out with the share of suspensions.
    Without this, the lower bound of B10 is too high up to 15 % of the time instead of 5 %.
    """
    right = solution.observed.condensed.right
    deciles = np.searchsorted(
        np.cumsum(right.weight), (np.arange(10) + 0.5) / 10 * right.weight.sum()
    )
    hazard = solution.model.cumulative_hazard(thetas, right.time[deciles, None])
    expected = -np.expm1(-hazard).mean(axis=0)
    fade = np.sqrt(solution.data.suspensions / solution.data.units)
    return fade * (0.5 * np.log(expected) - thetas[1])


@cache
def _lattice(points: int, stride: int) -> tuple[Array, Array]:
    """Points spread like a bivariate Student t, whose tails outlast the likelihood's."""
    index = np.arange(points)
    squared = _TAIL_DEGREES * (((index + 0.5) / points) ** (-2 / _TAIL_DEGREES) - 1)
    angle = 2 * np.pi * (index * stride % points) / points
    offsets = np.sqrt(squared) * np.array([np.cos(angle), np.sin(angle)])
    return offsets, -(_TAIL_DEGREES / 2 + 1) * np.log1p(squared / _TAIL_DEGREES)
