"""The three-parameter Weibull, whose clock starts at t0."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import quantity
from relia_core.life.models.base import Model, Parameter
from relia_core.life.models.log_location_scale import Weibull, weibull_words
from relia_core.notes import Note


@dataclass(frozen=True)
class ThresholdWeibull(Weibull):
    """Works in theta = (ln η, −ln β, ln(first − t0)), ``first`` being the first failure."""

    first: float = 1.0
    name = "weibull3"
    title = "Three-parameter Weibull"
    life_link = "identity"
    marked_life = Model.marked_life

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
        meaning = "The age before which no unit can fail. η counts from there."
        t0 = Parameter(
            "Failure-free time t0", scale * self.origin(theta), "identity", True, meaning
        )
        return super().parameters(theta, scale) | {"t0": t0}

    def as_weibull(self, found: Mapping[str, float]) -> None:
        return None

    def verdict(self, found: Mapping[str, float], unit: str) -> Note:
        start = "None fails before" if found["t0"] > 0 else "Ageing began at"
        later = f"from then on units fail {weibull_words(found, unit)}"
        return Note("failure-free-time", f"{start} {quantity(found['t0'], unit)}; {later}.")
