"""Weighted draws from a posterior: find its peak, then sample around that. All of it is seeded."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array, even_normals

_STEP, _MOST_ITERATIONS = 1e-4, 40
_ROUNDS, _ROUND_SIZE = 3, 96


@dataclass(frozen=True, eq=False)
class Fitted:
    """For each point, a log-likelihood and the independent normal residuals behind it.

    The fleet's rate is ``shift`` above its first value, give or take ``shift_variance``.
    """

    log_likelihood: Array
    residual: Array
    variance: Array
    shift: Array
    shift_variance: Array


Evaluate = Callable[[Array], Fitted]


@dataclass(frozen=True, eq=False)
class Peak:
    """The most probable point, the covariance there, and Laplace's value of the log evidence."""

    point: Array
    covariance: Array
    log_evidence: float


@dataclass(frozen=True, eq=False)
class Sample:
    """Points with weights that add up to 1, and the log evidence."""

    points: Array
    weights: Array
    log_evidence: float

    def resampled(self, count: int, column: int) -> Array:
        """Equally likely points, taken evenly along the order of one column."""
        order = np.argsort(self.points[:, column], kind="stable")
        places = np.searchsorted(np.cumsum(self.weights[order]), (np.arange(count) + 0.5) / count)
        return self.points[order[np.minimum(places, len(order) - 1)]]


@np.errstate(all="ignore")
def find_peak(evaluate: Evaluate, starts: Array) -> Peak:
    """Fisher scoring from the best of ``starts``, with a standard normal prior."""
    size = starts.shape[1]
    point = starts[_log_posterior(evaluate(starts), starts).argmax()]
    best, step = Peak(point, np.eye(size), -np.inf), np.zeros(size)
    height, nudges = -np.inf, np.vstack([np.zeros(size), _STEP * np.eye(size)])
    for _ in range(_MOST_ITERATIONS):
        points = best.point + step + nudges
        found = evaluate(points)
        values = _log_posterior(found, points)
        if not (np.isfinite(values).all() and values[0] > height):
            step = step / 3
            if np.abs(step).max() < 0.01:
                break
            continue
        height, gradient = values[0], (values[1:] - values[0]) / _STEP
        means = (found.residual[1:] - found.residual[0]) / np.sqrt(found.variance[0]) / _STEP
        variances = np.log(found.variance[1:] / found.variance[0]) / _STEP
        information = means @ means.T + variances @ variances.T / 2
        curvatures, axes = np.linalg.eigh(information)
        curvatures = np.maximum(curvatures, 0) + 1
        covariance = (axes / curvatures) @ axes.T
        step = covariance @ gradient
        best = Peak(points[0], covariance, float(height - np.log(curvatures).sum() / 2))
        if gradient @ step < 0.05:
            break
        step = step / max(1, np.abs(step).max())
    return best


@np.errstate(all="ignore")
def sample_around(evaluate: Evaluate, peak: Peak) -> Sample:
    """Adaptive importance sampling: each round aims at the posterior that the earlier ones found.

    A point is weighed against the mixture of all rounds, which keeps any one weight in bounds.
    """
    size = len(peak.point)
    count = max(_ROUND_SIZE, 8 * size)
    mean, covariance = peak.point, 1.4 * peak.covariance
    points, heights, proposals = np.empty((0, size)), np.empty(0), []
    for seed in range(_ROUNDS):
        variances, axes = np.linalg.eigh(covariance)
        deviations = np.sqrt(np.maximum(variances, 1e-16))
        proposals.append((mean, axes, deviations))
        half = even_normals(count // 2, size, seed) @ (axes * deviations) @ axes.T
        fresh = mean + np.vstack([half, -half])
        points = np.vstack([points, fresh])
        heights = np.append(heights, _log_posterior(evaluate(fresh), fresh))
        densities = [
            -0.5 * (((points - centre) @ turn / widths) ** 2).sum(axis=1) - np.log(widths).sum()
            for centre, turn, widths in proposals
        ]
        log_weights = heights - special.logsumexp(densities, axis=0) + np.log(len(proposals))
        weights = special.softmax(log_weights)
        # The fewer points carry the weight, the less the next round trusts their moments.
        effective = 1 / (weights @ weights)
        trust = effective / (effective + 2 * size)
        centred = points - weights @ points
        mean = weights @ points
        covariance = 1.3 * trust * (centred.T * weights) @ centred + (1 - trust) * covariance
    return Sample(points, weights, float(special.logsumexp(log_weights) - np.log(len(points))))


def _log_posterior(found: Fitted, points: Array) -> Array:
    return found.log_likelihood - 0.5 * (points**2).sum(axis=1)
