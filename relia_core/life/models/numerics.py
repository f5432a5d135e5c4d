"""Quantiles and mean life of a model that has no formula for them."""

from collections.abc import Callable

import numpy as np

from relia_core.arrays import Array

_LOG_TIME_RANGE = 690.0
# The cumulative hazards at which the integral of R is cut into pieces.
_CUTS = np.array([1e-9, 1e-6, 1e-4, 3e-3, 0.02, 0.06, 0.15, 0.3, 0.5, 0.8, 1.2, 2, 3, 5, 9, 16, 40])
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)

Function = Callable[[Array], Array]


@np.errstate(all="ignore")
def invert_hazard(cumulative_hazard: Function, log_hazard: Function, target: Array) -> Array:
    """ln t at which H = target: Newton steps on Weibull paper, kept inside a bracket."""
    low, high = np.full_like(target, -_LOG_TIME_RANGE), np.full_like(target, _LOG_TIME_RANGE)
    logs, last_step = np.zeros_like(target), 2 * high
    for _ in range(120):
        time = np.exp(logs)
        log_cumulative = np.log(cumulative_hazard(time))
        excess = log_cumulative - np.log(target)
        low, high = np.where(excess < 0, logs, low), np.where(excess < 0, high, logs)
        step = -excess * np.exp(log_cumulative - logs - log_hazard(time))
        inside = (logs + step >= low) & (logs + step <= high)
        # Newton's method crawls down an exponential wall, so it must keep halving its steps.
        usable = inside & (np.abs(step) <= np.maximum(0.6 * np.abs(last_step), 1e-9))
        reach = 2 + 2 * np.abs(logs)
        last_step = np.where(usable, step, np.clip((low + high) / 2 - logs, -reach, reach))
        logs = np.clip(logs + last_step, low, high)
        if not (np.abs(last_step) > 1e-12 * (1 + np.abs(logs))).any():
            break
    return np.where(np.abs(logs) > _LOG_TIME_RANGE - 1, logs * np.inf, logs)


@np.errstate(all="ignore")
def log_area(cumulative_hazard: Function, at_hazard: Function, age: float) -> Array:
    """ln ∫ R(t)/R(age) dt from ``age`` on, by Gauss–Legendre in ln t between quantiles."""
    spent = cumulative_hazard(np.array([age])) if age else np.zeros(1)
    cuts = at_hazard(spent + _CUTS)
    # Life far below the longest adds nothing, and would only stretch the first pieces.
    cuts = np.maximum(cuts, cuts[..., -1:] - 45)
    half = np.diff(cuts)[..., None] / 2
    logs = cuts[..., :-1, None] + half * (1 + _NODES)
    flat = logs.reshape(*cuts.shape[:-1], -1)
    heights = np.exp(flat + spent - cumulative_hazard(np.exp(flat))).reshape(logs.shape)
    area = (half * heights * _WEIGHTS).sum(axis=(-2, -1))[..., None]
    total = area + np.maximum(np.exp(cuts[..., :1]) - age, 0)
    return np.where(np.isinf(cuts[..., -1:]), cuts[..., -1:], np.log(total))
