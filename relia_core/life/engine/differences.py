"""Derivatives by differences, for functions that take many points at once, as columns."""

import itertools
from collections.abc import Callable

import numpy as np

from relia_core.arrays import Array

Function = Callable[[Array], Array]


@np.errstate(invalid="ignore")
def with_gradient(function: Function, point: Array, limits: Array) -> tuple[float, Array]:
    """The value and the gradient, from points that all lie within the limits."""
    steps = 2e-6 * np.eye(len(point))
    up, down = (np.clip(point + sign * steps, *limits) for sign in (1, -1))
    values = function(np.vstack([point, up, down]).T)
    rise = values[1 : len(point) + 1] - values[len(point) + 1 :]
    slopes = rise / np.diag(up - down)
    return float(values[0]), np.where(np.isfinite(slopes), slopes, 0)


@np.errstate(all="ignore")
def covariance(log_likelihood: Function, point: Array, limits: Array) -> Array:
    """The inverse of the observed information. A flat direction gets a very large variance."""
    size = len(point)
    axes = 1e-4 * np.eye(size)
    for _ in range(2):
        centre = np.clip(point, *(limits + np.outer([2, -2], np.abs(axes).max(axis=0))))
        corners = [
            centre + one * axes[row] + other * axes[column]
            for row, column in itertools.product(range(size), repeat=2)
            for one, other in ((1, 1), (1, -1), (-1, 1), (-1, -1))
        ]
        values = log_likelihood(np.transpose(corners)).reshape(size, size, 4)
        steps = np.diag(axes)
        bends = np.nan_to_num(values @ [-1, 1, 1, -1] / 4, posinf=1, neginf=1)
        information = bends / np.outer(steps, steps)
        # The second pass steps a small, equal share of each parameter's own uncertainty.
        axes = np.diag(np.minimum(2e-3 / np.sqrt(np.abs(np.diag(information)) + 1e-300), 1e-3))
    curvatures, directions = np.linalg.eigh(np.clip(np.nan_to_num(information), -1e150, 1e150))
    return (directions / np.maximum(np.abs(curvatures), 1e-6)) @ directions.T
