"""Likelihood-ratio bounds of a straight-line model, read off one contour of its likelihood."""

from collections.abc import Callable

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.bounds.base import Bounds, from_straightened
from relia_core.life.engine.quantities import Quantity
from relia_core.life.engine.solution import Solution

_RAYS = 360
# A contour not met within this many standard errors is taken to be open.
_FARTHEST = 1e3


class LikelihoodContour(Bounds):
    """The least and greatest value of a quantity where ln L lies χ²/2 below its maximum."""

    title = "likelihood ratio"

    def __init__(self, solution: Solution) -> None:
        super().__init__(solution)
        self._contours: dict[float, Array] = {}

    def limits(self, quantity: Quantity, tail: float) -> tuple[Array, Array]:
        deviate = float(-special.ndtri(tail))
        if abs(deviate) not in self._contours:
            self._contours[abs(deviate)] = contour(self.solution, abs(deviate))
        values = quantity(self._contours[abs(deviate)])
        lower, upper = -_peak(-values), _peak(values)
        return (lower, upper) if deviate >= 0 else (upper, lower)


def contour(solution: Solution, deviate: float) -> Array:
    """The parameter sets, as columns, at which √(2 × the drop in ln L) equals ``deviate``."""
    maximum = solution.maximum
    if len(maximum.theta) == 1:
        directions = np.sqrt(maximum.covariance) * [[-1.0, 1.0]]

        def place(offsets: Array) -> Array:
            return maximum.theta[:, None] + offsets
    else:
        angles = np.linspace(0, 2 * np.pi, _RAYS, endpoint=False)
        directions = np.array([np.cos(angles), np.sin(angles)])

        def place(offsets: Array) -> Array:
            return from_straightened(solution, offsets)

    return boundary(solution, place, directions, deviate)


def boundary(
    solution: Solution, place: Callable[[Array], Array], directions: Array, deviate: float
) -> Array:
    """Where rays from the maximum meet the contour. ``place`` turns offsets into parameters."""

    def excess(radius: Array, rays: Array) -> Array:
        drop = solution.drop(place(directions[:, rays] * radius))
        return np.sqrt(2 * np.maximum(drop, 0)) - deviate

    return place(directions * _crossings(excess, directions.shape[1], deviate))


@np.errstate(all="ignore")
def _crossings(excess: Callable[[Array, Array], Array], rays: int, deviate: float) -> Array:
    """Where each ray meets the contour, by secant steps that stay inside a bracket."""
    low, high = np.zeros(rays), np.full(rays, _FARTHEST)
    last, last_excess = np.zeros(rays), np.full(rays, -deviate)
    radius = np.full(rays, deviate)
    active = np.arange(rays)
    for step in range(90):
        here = radius[active]
        value = excess(here, active)
        met = np.abs(value) < 1e-8
        inside = (value <= 0) | met
        low[active[inside]], high[active[~inside]] = here[inside], here[~inside]
        secant = here - value * (here - last[active]) / (value - last_excess[active])
        last[active], last_excess[active] = here, value
        middle = np.minimum((low + high)[active] / 2, 3 * low[active] + deviate)
        usable = (secant > low[active]) & (secant < high[active]) & (step < 12)
        radius[active] = np.where(usable, secant, middle)
        active = active[~met & ((high - low)[active] > 1e-11 * here)]
        if not len(active):
            break
    return low


@np.errstate(all="ignore")
def _peak(values: Array) -> Array:
    """The maximum of each column around the closed contour, refined by a parabola."""
    best, columns = values.argmax(axis=0), np.arange(values.shape[1])
    before, top, after = (values[(best + shift) % len(values), columns] for shift in (-1, 0, 1))
    rise = (after - before) ** 2 / (8 * (2 * top - before - after))
    return top + np.where(np.isfinite(rise), rise, 0)
