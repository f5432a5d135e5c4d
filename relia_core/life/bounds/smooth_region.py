"""Likelihood-ratio bounds where the likelihood has one smooth peak, by Newton's method."""

from itertools import combinations

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.bounds.region import LikelihoodRegion, searched_columns
from relia_core.life.engine.quantities import Quantity

# In standard errors.
_STEP, _CLOSE_ENOUGH = 1e-3, 1e-4


class SmoothRegion(LikelihoodRegion):
    """Finds all limits of a curve at once, ten times as fast as the general search.

    Where Newton's method does not settle, as on an open contour, the general search takes over.
    """

    @np.errstate(all="ignore")
    def limits(self, quantity: Quantity, tail: float) -> tuple[Array, Array]:
        found = self._extremes(quantity, max(abs(float(special.ndtri(tail))), 1e-3))
        if found is None:
            return super().limits(quantity, tail)
        values = quantity(found)
        lower, upper = values.min(axis=0), values.max(axis=0)
        return (lower, upper) if tail <= 0.5 else (upper, lower)

    def _extremes(self, quantity: Quantity, deviate: float) -> Array | None:
        """The points of the contour at which the quantity's gradient is parallel to ln L's."""
        centre, size = self.solution.maximum.theta, len(self.root)
        stencil = _stencil(size)
        around = quantity(centre[:, None] + self.root @ stencil)
        # A column that no parameter moves, such as the factor of the use level, needs no search.
        columns = searched_columns(around.shape[1])
        columns = np.repeat(columns[np.ptp(around[:, columns], axis=0) != 0], 2)
        if not len(columns):
            return centre[:, None]
        count = len(columns)
        slope = _derivatives(around[:, columns].T, size)[1]
        unit = np.linalg.norm(slope, axis=1) * np.tile([-1, 1], count // 2)
        offsets, weight = deviate * slope / unit[:, None], np.full(count, 1 / deviate)
        for _ in range(12):
            points = (offsets.T[:, :, None] + stencil[:, None]).reshape(size, -1)
            thetas = centre[:, None] + self.root @ points
            gains = quantity(thetas).reshape(count, stencil.shape[1], -1)
            _, rise, bend = _derivatives(gains[np.arange(count), :, columns] / unit[:, None], size)
            drop, fall, bowl = _derivatives(self.solution.drop(thetas).reshape(count, -1), size)
            system = np.zeros((count, size + 1, size + 1))
            system[:, :size, :size] = weight[:, None, None] * bowl - bend
            system[:, :size, size] = system[:, size, :size] = fall
            # At a maximum along the contour, exactly one eigenvalue of this matrix is negative.
            if not np.isfinite(system).all() or (np.linalg.eigvalsh(system)[:, 1] <= 0).any():
                return None
            wanted = np.column_stack([rise, deviate**2 / 2 - drop])
            solved = (np.linalg.pinv(system, hermitian=True) @ wanted[:, :, None])[:, :, 0]
            step, weight = solved[:, :size], solved[:, size]
            offsets = offsets + step / np.maximum(1, np.abs(step).max(axis=1, keepdims=True))
            if np.abs(step).max() < _CLOSE_ENOUGH:
                found = centre + offsets @ self.root.T
                inside = (found >= self.box[0]).all() and (found <= self.box[1]).all()
                met = np.abs(wanted[:, size]).max() < 1e-3 * deviate
                return found.T if inside and met and (weight > 0).all() else None
        return None


def _stencil(size: int) -> Array:
    """As columns: no step, a step up and down each axis, and a step up each pair of axes."""
    axes = np.eye(size)
    pairs = [first + second for first, second in combinations(axes, 2)]
    return _STEP * np.array([np.zeros(size), *axes, *-axes, *pairs]).T


def _derivatives(values: Array, size: int) -> tuple[Array, Array, Array]:
    """For each row of values on the stencil: the value, the gradient and the Hessian."""
    middle, up, down, pairs = np.split(values, [1, 1 + size, 1 + 2 * size], axis=1)
    hessian = (up + down - 2 * middle)[:, :, None] * np.eye(size)
    first, second = np.triu_indices(size, 1)
    mixed = pairs - up[:, first] - up[:, second] + middle
    hessian[:, first, second] = hessian[:, second, first] = mixed
    return middle[:, 0], (up - down) / (2 * _STEP), hessian / _STEP**2
