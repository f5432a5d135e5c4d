"""Bounds for a Weibull of known β, the exponential included."""

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.bounds.base import Bounds
from relia_core.life.engine.quantities import Quantity
from relia_core.life.engine.solution import Solution
from relia_core.life.models.log_location_scale import LogLocationScale


class ChiSquare(Bounds):
    """η lies between η̂ (2r/χ²)^(1/β) at the two tails of χ² with 2r degrees of freedom.

    Where the data ends at a time rather than at a failure, the next failure may be just about
    to happen, and the lower bound takes 2r + 2 degrees.
    """

    def __init__(self, solution: Solution, one_more: bool) -> None:
        super().__init__(solution)
        self.one_more = one_more
        self.title = "chi-square (2r + 2)" if one_more else "exact chi-square"

    def limits(self, quantity: Quantity, tail: float) -> tuple[Array, Array]:
        model, failures = self.solution.model, self.solution.data.failures
        assert isinstance(model, LogLocationScale) and model.sigma is not None
        halves = special.gammaincinv([failures + self.one_more, failures], [1 - tail, tail])
        values = quantity(self.solution.maximum.theta + model.sigma * np.log([failures / halves]))
        return values.min(axis=0), values.max(axis=0)
