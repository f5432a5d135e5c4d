"""The Weibull fit of failures and suspensions, as one equation in β."""

import math

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError
from relia_core.life.data import LifeData
from relia_core.life.engine.newton import Maximum

# Rows summed at a time, so that they stay in the processor's cache.
_BLOCK = 32_768
_SAMPLE = 5000


def solve_weibull(data: LifeData, beta: float | None = None) -> tuple[Maximum, float]:
    """The maximum in (ln η, −ln β), or in ln η alone for a given β, and the scale of time.

    With y = ln t, β solves Σ y t^β / Σ t^β − 1/β = the mean y of the failures. The left side
    rises with β, so a bracketed Newton iteration cannot miss the root. Then η^β = Σ t^β / r.
    """
    scale, failures = float(data.lower.max()), data.failures
    time, weight, failed = data.lower, data.count, data.failed
    if not time.all():
        time, weight, failed = time[time > 0], weight[time > 0], failed[time > 0]
    # Times over the longest cannot overflow in any power.
    logs = time / scale
    np.log(logs, out=logs)
    mean_failed = float(np.einsum("i,i,i", weight, failed, logs)) / failures

    shape = beta or -1.5 / mean_failed
    if not beta and len(logs) > 20 * _SAMPLE:
        # A sample gets close at almost no cost, which saves half of the passes over all rows.
        some = slice(None, None, len(logs) // _SAMPLE)
        counted = weight[some] * failed[some]
        below_top = logs[some] - logs[some].max()
        if counted @ below_top < -1e-9 * counted.sum():
            shape = _root(below_top, weight[some], counted @ below_top / counted.sum(), shape)[0]
    shape, total, mean, variance = _root(logs, weight, mean_failed, shape, fixed=bool(beta))

    location = math.log(total / failures) / shape
    value = failures * (
        math.log(shape / scale) + shape * (mean_failed - location) - mean_failed - 1
    )
    if beta:
        return Maximum(np.array([location]), np.array([[shape**-2 / failures]]), value), scale
    # The information is r [[β², βm], [βm, 1 + v + m²]], m and v being the moments of z.
    m, v = shape * (mean - location), shape**2 * variance
    covariance = np.array([[(1 + v + m**2) / shape**2, -m / shape], [-m / shape, 1]])
    theta = np.array([location, -math.log(shape)])
    return Maximum(theta, covariance / (failures * (1 + v)), value), scale


def _root(
    logs: Array, weight: Array, mean_failed: float, shape: float, fixed: bool = False
) -> tuple[float, float, float, float]:
    """β, and there Σ t^β and the mean and variance of y weighted by t^β."""
    low, high = 0.0, math.inf
    for _ in range(200):
        total = first = second = 0.0
        for start in range(0, len(logs), _BLOCK):
            y = logs[start : start + _BLOCK]
            powers = np.exp(shape * y)
            powers *= weight[start : start + _BLOCK]
            total += float(powers.sum())
            powers *= y
            first += float(powers.sum())
            second += float(np.einsum("i,i", powers, y))
        mean = first / total
        variance = second / total - mean**2
        excess = mean - 1 / shape - mean_failed
        step = -excess / (variance + shape**-2)
        if fixed or abs(step) < 1e-10 * shape:
            return shape, total, mean, variance
        low, high = (low, shape) if excess > 0 else (shape, high)
        shape = shape + step if low < shape + step < high else (low + high) / 2
    raise NoEstimateError("The failure times are too close together to give a slope.")
