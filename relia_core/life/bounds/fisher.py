"""Fisher matrix bounds: the estimate is taken to be normal on its working scale."""

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.bounds.base import Bounds
from relia_core.life.quantities import Quantity

_STEP = 1e-4


class Fisher(Bounds):
    """Estimate ± z standard errors, from the observed information by the delta method."""

    title = "Fisher matrix"

    @np.errstate(invalid="ignore")
    def limits(self, quantity: Quantity, tail: float) -> tuple[Array, Array]:
        theta = self.solution.distribution.theta[:, None]
        steps = _STEP * covariance_root(self.solution.maximum.covariance)
        slopes = (quantity(theta + steps) - quantity(theta - steps)) / (2 * _STEP)
        margin = -special.ndtri(tail) * np.sqrt((slopes**2).sum(axis=0))
        centre = quantity(theta)[0]
        return centre - margin, centre + margin


def covariance_root(covariance: Array) -> Array:
    """A matrix whose columns are independent steps of one standard error."""
    errors = np.sqrt(np.diag(covariance))
    errors = np.where(errors > 0, errors, 1)
    variances, axes = np.linalg.eigh(covariance / np.outer(errors, errors))
    return errors[:, None] * axes * np.sqrt(np.maximum(variances, 0))
