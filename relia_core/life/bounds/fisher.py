"""Fisher matrix bounds: the estimate is taken to be normal on its working scale."""

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.bounds.base import Bounds, covariance_root
from relia_core.life.engine.quantities import Quantity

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
