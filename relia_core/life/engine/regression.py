"""Median rank regression: the least-squares line on probability paper."""

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError, NoShapeError
from relia_core.life.empirical.ranks import Positions
from relia_core.life.engine.existence import USE_WEIBAYES
from relia_core.life.models.log_location_scale import LogLocationScale


def line(logs: Array, heights: Array, weight: Array, method: str) -> tuple[Array, Array, Array]:
    """μ, σ and r² of ln t = μ + σ · height, for one sample or for each row of ``logs``.

    'rrx' minimises the distances along the time axis, and 'rry' those along the other.
    """
    share = weight / weight.sum()
    mean_log, mean_height = logs @ share, heights @ share
    x, y = logs - mean_log[..., None], heights - mean_height
    xx, xy, yy = x**2 @ share, x @ (y * share), y**2 @ share
    sigma = xy / yy if method == "rrx" else xx / xy
    return mean_log - sigma * mean_height, sigma, xy**2 / (xx * yy)


def regress(model: LogLocationScale, points: Positions, scale: float, method: str) -> Array:
    """The model's working parameters from its line through the points."""
    if points.given > 0:
        raise NoEstimateError(
            "No unit was watched from new, so the points have no known height and rank regression"
            " cannot be used. Use maximum likelihood."
        )
    logs, heights = np.log(points.time / scale), model.family.quantile(points.fraction)
    if model.sigma is not None and len(logs):
        return np.array([np.average(logs - model.sigma * heights, weights=points.weight)])
    if len(logs) < 2 or np.ptp(logs) < 1e-12:
        raise NoShapeError(
            "Rank regression needs failures at two or more different times to draw a line."
            f" {USE_WEIBAYES}"
        )
    location, sigma, _ = line(logs, heights, points.weight, method)
    return np.array([location, np.log(sigma)])


def r_squared(model: LogLocationScale, points: Positions) -> float | None:
    """How straight the points lie on the model's paper; None with fewer than three ages."""
    if points.given > 0 or len(np.unique(points.time)) < 3:
        return None
    heights = model.family.quantile(points.fraction)
    return float(line(np.log(points.time), heights, points.weight, "rrx")[2])
