"""The distributions that are a straight line on probability paper: ln t = μ + σz."""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.life.models.base import Model, Parameter
from relia_core.life.models.families import EXTREME_VALUE, NORMAL, Family


@dataclass(frozen=True)
class LogLocationScale(Model):
    """Works in theta = (μ, ln σ), or (μ,) alone where ``sigma`` is fixed."""

    family: Family
    sigma: float | None = None

    def spread(self, theta: Array) -> Array:
        """σ, whether fitted or fixed."""
        return np.exp(theta[1]) if self.sigma is None else np.full_like(theta[0], self.sigma)

    def cumulative_hazard(self, theta: Array, time: Array) -> Array:
        return self.family.cumulative_hazard((np.log(time) - theta[0]) / self.spread(theta))

    def log_hazard(self, theta: Array, time: Array) -> Array:
        sigma, logs = self.spread(theta), np.log(time)
        return self.family.log_hazard((logs - theta[0]) / sigma) - np.log(sigma) - logs

    def at_hazard(self, theta: Array, cumulative: Array) -> Array:
        return theta[0] + self.spread(theta) * self.family.at_hazard(cumulative)

    def mean(self, theta: Array) -> Array:
        return theta[0] + self.family.log_mean(self.spread(theta))


@dataclass(frozen=True)
class Weibull(LogLocationScale):
    """F(t) = 1 − exp(−(t/η)^β), with μ = ln η and σ = 1/β."""

    family: Family = EXTREME_VALUE
    name = "weibull"
    title = "Weibull"

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        return {
            "beta": Parameter("Shape β", -np.log(self.spread(theta))),
            "eta": Parameter("Characteristic life η", theta[0] + np.log(scale), is_time=True),
        }


@dataclass(frozen=True)
class Exponential(LogLocationScale):
    """F(t) = 1 − exp(−t/η): a Weibull with β = 1, whose failure rate is constant."""

    family: Family = EXTREME_VALUE
    sigma: float | None = 1.0
    name = "exponential"
    title = "Exponential"

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        log_eta = theta[0] + np.log(scale)
        return {
            "eta": Parameter("Characteristic life η", log_eta, is_time=True),
            "rate": Parameter("Failure rate λ", -log_eta),
        }


@dataclass(frozen=True)
class Rayleigh(Weibull):
    """A Weibull with β = 2, whose failure rate rises in proportion to age."""

    sigma: float | None = 0.5
    name = "rayleigh"
    title = "Rayleigh"


@dataclass(frozen=True)
class Lognormal(LogLocationScale):
    """ln t is normal with mean μ and standard deviation σ."""

    family: Family = NORMAL
    name = "lognormal"
    title = "Lognormal"
    paper = "normal"

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        return {
            "mu": Parameter("Mean of ln t, μ", theta[0] + np.log(scale), "identity"),
            "sigma": Parameter("Spread of ln t, σ", theta[1]),
        }
