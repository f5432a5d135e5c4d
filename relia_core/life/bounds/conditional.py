"""Conditional bounds, which hold their confidence on small samples.

Given the pattern of a sample on probability paper, the pivots (μ̂ − μ)/σ̂ and σ̂/σ have a known
density: the likelihood itself, weighted by dμ dσ/σ (Lawless's conditional method). Bounds from
it on β, B-lives and reliability are exact for complete and failure-censored samples. For other
censoring the weight is adjusted; docs/validation.md gives the coverage that this achieves.
"""

from functools import cache, lru_cache

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.bounds.base import Cloud, from_straightened
from relia_core.life.engine.solution import Solution
from relia_core.life.models.log_location_scale import Weibull

# Two neighbouring Fibonacci numbers make an even lattice, so no random numbers are needed.
_PILOT, _COARSE, _FULL, _FINE = (610, 377), (2584, 1597), (10946, 6765), (75025, 46368)
_TAIL_DEGREES = 5
# The standard errors from ln β̂ at which its density is worked out. Few failures skew it far down.
_SLOPE_STEPS = 4 * np.sinh(np.linspace(-2.3, 1.15, 160))
# Normal scores are spread this much wider than normal, so that the tails get enough points.
_WIDENING = 1.3


class Conditional(Cloud):
    """The conditional density, integrated on a lattice around the maximum."""

    def __init__(self, solution: Solution) -> None:
        super().__init__(solution)
        data = solution.data
        self.title = "exact conditional" if data.is_failure_censored else "adjusted conditional"
        is_adjusted = not data.is_failure_censored and (data.lower[~data.failed] > 0).any()
        fade = float(np.sqrt(data.suspensions / data.units)) if is_adjusted else 0.0
        factorises = solution.model == Weibull() and data.is_rankable
        thetas, weight = (_weibull_cloud if factorises else _general_cloud)(solution, fade)
        kept = weight > 1e-9
        self.thetas, self.weight = thetas[:, kept], weight[kept]

    @staticmethod
    def applies(solution: Solution) -> bool:
        """The density has a finite integral given two located failures of units seen from new."""
        data = solution.data
        from_new = True if data.entry is None else data.entry == 0
        return bool(data.count[data.failed & (data.lower > 0) & from_new].sum() >= 2)


@np.errstate(all="ignore")
def _general_cloud(solution: Solution, fade: float) -> tuple[Array, Array]:
    """Parameter sets and their weights, for any straight-line model and any kind of data."""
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
        log_weight = 2 * thetas[1] - solution.drop(thetas) - log_lattice
        if fade:
            log_weight += fade * (0.5 * np.log(_share_failing(solution, thetas)) - thetas[1])
        weight = np.nan_to_num(np.exp(log_weight - np.nanmax(log_weight)))
        if (points, stride) == _PILOT:
            centre = np.average(offsets, axis=1, weights=weight)[:, None]
            spread = np.cov(offsets, aweights=weight, ddof=0)
            root = np.linalg.cholesky(spread + 0.01 * np.eye(2))
    return thetas, weight


def _weibull_cloud(solution: Solution, fade: float) -> tuple[Array, Array]:
    """The same for a Weibull of r exact failures, whose density splits into two known factors.

    ln β has the density β^(r − 1) Π t^β / (Σ t^β)^r, the product being over the failures.
    Whatever β is, the sum of (t/η)^β over all units has the gamma distribution of shape r.
    """
    observed, failures = solution.observed.condensed, solution.data.failures
    exact, right = observed.exact, observed.right
    logs, counts = np.log(np.append(exact.time, right.time)), np.append(exact.weight, right.weight)
    top, maximum = logs.max(), solution.maximum
    log_betas = np.sqrt(maximum.covariance[1, 1]) * _SLOPE_STEPS - maximum.theta[1]
    betas = np.exp(log_betas)
    log_sums = np.log(np.exp(np.outer(betas, logs - top)) @ counts)
    log_density = (failures - 1 + fade) * log_betas - failures * log_sums
    log_density += betas * (exact.weight @ (np.log(exact.time) - top))
    density = np.exp(log_density - log_density.max())
    below = np.append(0, np.cumsum((density[1:] + density[:-1]) * np.diff(log_betas)))
    node_scores = special.ndtri(np.clip(below / below[-1], 1e-15, 1 - 1e-15))

    scores, _, weight = _normal_lattice()
    log_beta = np.interp(scores, node_scores, log_betas)
    log_sum = np.interp(scores, node_scores, log_sums)
    location = top + (log_sum - _log_gamma_quantiles(failures)) * np.exp(-log_beta)
    thetas = np.array([location, -log_beta])
    return thetas, weight * _share_failing(solution, thetas) ** (fade / 2) if fade else weight


@np.errstate(all="ignore")
def _share_failing(solution: Solution, thetas: Array) -> Array:
    """The mean fraction failed at the ages of suspension.

    It adjusts the weight of data that is cut off by time rather than by a failure. When nearly all
    units are suspended, the failures are a Poisson count. No failure is then used up in fixing
    where the data ends, which calls for a further 1/σ, and the count calls for the root of its
    expectation (Jeffreys's rule). Both factors are raised to the power ``fade``, which goes to 0
    with the share of suspensions. Without them, the lower bound of B10 is too high up to 15 % of
    the time instead of 5 %.
    """
    right = solution.observed.condensed.right
    deciles = np.searchsorted(
        np.cumsum(right.weight), (np.arange(10) + 0.5) / 10 * right.weight.sum()
    )
    rows, shares = np.unique(deciles, return_counts=True)
    hazard = solution.model.cumulative_hazard(thetas, right.time[rows, None])
    return -(shares / 10) @ np.expm1(-hazard)


@cache
def _lattice(points: int, stride: int) -> tuple[Array, Array]:
    """Points spread like a bivariate Student t, whose tails outlast the likelihood's."""
    index = np.arange(points)
    squared = _TAIL_DEGREES * (((index + 0.5) / points) ** (-2 / _TAIL_DEGREES) - 1)
    angle = 2 * np.pi * (index * stride % points) / points
    offsets = np.sqrt(squared) * np.array([np.cos(angle), np.sin(angle)])
    return offsets, -(_TAIL_DEGREES / 2 + 1) * np.log1p(squared / _TAIL_DEGREES)


@cache
def _normal_lattice() -> tuple[Array, Array, Array]:
    """Pairs of normal scores in order of the first, and weights that make them standard."""
    points, stride = _COARSE
    index = np.arange(points)
    radius = _WIDENING * np.sqrt(-2 * np.log((index + 0.5) / points))
    angle = 2 * np.pi * (index * stride % points) / points
    order = np.argsort(radius * np.cos(angle))
    radius, angle = radius[order], angle[order]
    weight = np.exp(-(radius**2) / 2 * (1 - _WIDENING**-2))
    return radius * np.cos(angle), radius * np.sin(angle), weight


@lru_cache(maxsize=128)
def _log_gamma_quantiles(shape: int) -> Array:
    """At the second score of each point of the normal lattice."""
    return np.log(special.gammaincinv(shape, special.ndtr(_normal_lattice()[1])))
