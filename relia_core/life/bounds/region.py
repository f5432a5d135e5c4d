"""Likelihood-ratio bounds of a model whose contours are not convex, by constrained search."""

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.bounds.base import Bounds
from relia_core.life.bounds.contour import boundary
from relia_core.life.engine.differences import Function, with_gradient
from relia_core.life.engine.quantities import Quantity
from relia_core.life.engine.solution import Solution

_RAYS = 120
# A curve is searched at this many of its points. The parameter sets found then serve them all.
_SEARCHED_POINTS = 13


class LikelihoodRegion(Bounds):
    """The least and greatest value of a quantity where ln L is within χ²/2 of its maximum."""

    title = "likelihood ratio"

    def __init__(self, solution: Solution) -> None:
        super().__init__(solution)
        assert solution.limits is not None
        self.box = solution.limits
        variances, axes = np.linalg.eigh(solution.maximum.covariance)
        # The quadratic shape says nothing about a flat direction, so steps along it stay modest.
        self.root = axes * np.sqrt(np.clip(variances, 1e-24, 4))
        self._edges: dict[float, Array] = {}

    @np.errstate(all="ignore")
    def limits(self, quantity: Quantity, tail: float) -> tuple[Array, Array]:
        deviate = max(abs(float(special.ndtri(tail))), 1e-3)
        edge = self._edge(deviate)
        values, found = quantity(edge), [edge]
        for column in searched_columns(values.shape[1]):
            for sign in (-1, 1):

                def gain(thetas: Array, sign: int = sign, column: int = column) -> Array:
                    return sign * quantity(thetas)[:, column]

                start = np.nan_to_num(sign * values[:, column], nan=-np.inf).argmax()
                found.append(self._push(gain, edge[:, start], deviate**2 / 2)[:, None])
        values = quantity(np.hstack(found))
        lower, upper = np.fmin.reduce(values), np.fmax.reduce(values)
        return (lower, upper) if tail <= 0.5 else (upper, lower)

    def _place(self, offsets: Array) -> Array:
        return np.clip(self.solution.maximum.theta + (self.root @ offsets).T, *self.box).T

    def _edge(self, deviate: float) -> Array:
        """The maximum, and points all around the edge of the region, to start from."""
        if deviate not in self._edges:
            size = len(self.root)
            spread = np.random.default_rng(0).standard_normal((size, _RAYS))
            directions = np.hstack([np.eye(size), spread / np.linalg.norm(spread, axis=0)])
            edge = boundary(
                self.solution, self._place, np.hstack([directions, -directions]), deviate
            )
            self._edges[deviate] = np.column_stack([self.solution.maximum.theta, edge])
        return self._edges[deviate]

    def _push(self, gain: Function, start: Array, depth: float) -> Array:
        """The point of the region with the greatest gain that can be reached from ``start``."""
        from scipy import optimize

        best, most = start, float(gain(start[:, None])[0])
        reach = most - float(gain(self.solution.maximum.theta[:, None])[0])
        if not abs(most) < 600:
            return start
        level, unit = most, reach if 1e-9 < reach < np.inf else 1.0
        # The search works in standard errors, in which the region is roughly round.

        def point(offset: Array) -> Array:
            return np.clip(start + self.root @ offset, *self.box)

        def cost(offset: Array) -> float:
            nonlocal best, most
            theta = point(offset)[:, None]
            value = float(gain(theta)[0])
            if value > most and self.solution.drop(theta)[0] <= depth * (1 + 1e-4):
                best, most = theta[:, 0], value
            return float(np.clip(np.nan_to_num((level - value) / unit), -1e6, 1e6))

        def room(thetas: Array) -> Array:
            return np.log1p(depth) - np.log1p(np.clip(self.solution.drop(thetas), -0.5, 1e100))

        def slope(function: Function, offset: Array) -> Array:
            return with_gradient(function, point(offset), self.box)[1] @ self.root

        within_box = np.vstack([self.root, -self.root])
        optimize.minimize(
            cost,
            np.zeros(len(start)),
            jac=lambda offset: -slope(gain, offset) / unit,
            method="SLSQP",
            constraints=[
                {
                    "type": "ineq",
                    "fun": lambda offset: room(point(offset)[:, None]),
                    "jac": lambda offset: slope(room, offset),
                },
                {
                    "type": "ineq",
                    "fun": lambda offset: (
                        within_box @ offset
                        + np.concatenate([start - self.box[0], self.box[1] - start])
                    ),
                    "jac": lambda _: within_box,
                },
            ],
            options={"maxiter": 40, "ftol": 1e-6},
        )
        return best


def searched_columns(size: int) -> Array:
    """The points of a curve at which its limits are searched for."""
    return np.unique(np.linspace(0, size - 1, _SEARCHED_POINTS).round().astype(int))
