"""The three-parameter Weibull, whose clock starts at t0."""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.life.models.base import Parameter
from relia_core.life.models.log_location_scale import Weibull


@dataclass(frozen=True)
class ThresholdWeibull(Weibull):
    """Works in theta = (ln η, −ln β, ln(first − t0)), ``first`` being the first failure."""

    first: float = 1.0
    name = "weibull3"
    title = "Three-parameter Weibull"
    life_link = "identity"

    def origin(self, theta: Array) -> Array:
        """t0."""
        return self.first - np.exp(theta[2])

    def _since(self, theta: Array, time: Array) -> Array:
        return np.maximum(time - self.first + np.exp(theta[2]), 0)

    def cumulative_hazard(self, theta: Array, time: Array) -> Array:
        return super().cumulative_hazard(theta, self._since(theta, time))

    def log_hazard(self, theta: Array, time: Array) -> Array:
        since = self._since(theta, time)
        return np.where(since > 0, super().log_hazard(theta, since), -np.inf)

    def at_hazard(self, theta: Array, cumulative: Array) -> Array:
        return self.origin(theta) + np.exp(super().at_hazard(theta, cumulative))

    def mean(self, theta: Array) -> Array:
        return self.origin(theta) + np.exp(super().mean(theta))

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        origin = Parameter("Failure-free time t0", scale * self.origin(theta), "identity", True)
        return super().parameters(theta, scale) | {"t0": origin}
