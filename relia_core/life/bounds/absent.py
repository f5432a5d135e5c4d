"""No bounds, for a fit that has collapsed into a spike."""

import numpy as np

from relia_core.arrays import Array
from relia_core.life.bounds.base import Bounds
from relia_core.life.engine.quantities import Quantity


class NoBounds(Bounds):
    """The likelihood around a spike is narrow only because a limit stopped it from rising.

    Bounds from it would be tight and would not hold, so both ends are left open.
    """

    title = "none"

    def limits(self, quantity: Quantity, tail: float) -> tuple[Array, Array]:
        endless = np.full(len(quantity.at), np.inf)
        return -endless, endless
