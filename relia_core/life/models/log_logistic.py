"""The log-logistic distribution, whose failure rate can rise to a peak and then fall."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.formatting import quantity
from relia_core.life.models.base import Parameter
from relia_core.life.models.families import Family
from relia_core.life.models.log_location_scale import LogLocationScale
from relia_core.notes import Note


class _Logistic(Family):
    name = "logistic"
    title = "Log-logistic"

    def log_hazard(self, z: Array) -> Array:
        return special.log_expit(z)

    def cumulative_hazard(self, z: Array) -> Array:
        return -special.log_expit(-z)

    def slope(self, z: Array) -> Array:
        return -np.tanh(z / 2)

    def curvature(self, z: Array) -> Array:
        return -2 * special.expit(z) * special.expit(-z)

    def at_hazard(self, cumulative: Array) -> Array:
        return cumulative + np.log(-np.expm1(-cumulative))

    def log_mean(self, sigma: Array) -> Array:
        # From σ = 1 on, the tail is so long that there is no mean.
        has_mean = sigma < 1
        return np.where(has_mean, -np.log(np.sinc(np.where(has_mean, sigma, 0))), np.inf)


_LOGISTIC = _Logistic()


@dataclass(frozen=True)
class LogLogistic(LogLocationScale):
    """F(t) = 1 / (1 + (t/α)^−k), with μ = ln α and σ = 1/k."""

    family: Family = _LOGISTIC
    name = "loglogistic"
    title = "Log-logistic"

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        return {
            "shape": Parameter("Shape k", -np.log(self.spread(theta))),
            "scale": Parameter("Median life α", theta[0] + np.log(scale), is_time=True),
        }

    def verdict(self, found: Mapping[str, float], unit: str) -> Note:
        shape = found["shape"]
        if shape <= 1:
            return Note("falling", "By this model the failure rate falls from the start.")
        peak = found["scale"] * (shape - 1) ** (1 / shape)
        return Note(
            "hump",
            f"By this model the failure rate rises until {quantity(peak, unit)}, and falls from"
            " then on. Only a replacement well before that age can pay.",
        )
