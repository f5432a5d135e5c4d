"""The distributions that are a straight line on probability paper: ln t = μ + σz."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import number, quantity
from relia_core.life.models.base import Model, Parameter
from relia_core.life.models.families import EXTREME_VALUE, NORMAL, Family

BETA_MEANING = "Below 1 the failure rate falls with age, at 1 it is constant, above 1 it rises."
ETA_MEANING = "The age by which 63.2 % of the units that can fail have failed."
_AT_ETA = ("η", float(-np.expm1(-1)))


def _eta(log_eta: Array) -> Parameter:
    return Parameter("Characteristic life η", log_eta, is_time=True, meaning=ETA_MEANING)


def weibull_words(found: Mapping[str, float], unit: str, suffix: str = "") -> str:
    """'with β 2.1 and η 350.0 h', for the part of a model whose parameters end in ``suffix``."""
    beta, eta = found[f"beta{suffix}"], found[f"eta{suffix}"]
    return "never" if eta == np.inf else f"with β {number(beta, 3)} and η {quantity(eta, unit)}"


@dataclass(frozen=True)
class LogLocationScale(Model):
    """Works in theta = (μ, ln σ), or (μ,) alone where ``sigma`` is fixed."""

    family: Family
    sigma: float | None = None

    @property
    def paper(self) -> Family:
        return self.family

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
    marked_life = _AT_ETA

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        return {
            "beta": Parameter("Shape β", -np.log(self.spread(theta)), meaning=BETA_MEANING),
            "eta": _eta(theta[0] + np.log(scale)),
        }

    def as_weibull(self, found: Mapping[str, float]) -> tuple[float, float] | None:
        return found["beta"], found["eta"]


@dataclass(frozen=True)
class Exponential(LogLocationScale):
    """F(t) = 1 − exp(−t/η): a Weibull with β = 1, whose failure rate is constant."""

    family: Family = EXTREME_VALUE
    sigma: float | None = 1.0
    name = "exponential"
    title = "Exponential"
    marked_life = _AT_ETA
    has_constant_rate = True

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        log_eta = theta[0] + np.log(scale)
        meaning = "Failures per unit of time, the same at every age."
        return {
            "eta": _eta(log_eta),
            "rate": Parameter("Failure rate λ", -log_eta, meaning=meaning),
        }

    def as_weibull(self, found: Mapping[str, float]) -> tuple[float, float]:
        return 1.0, found["eta"]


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

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        return {
            "mu": Parameter("Mean of ln t, μ", theta[0] + np.log(scale), "identity"),
            "sigma": Parameter("Spread of ln t, σ", theta[1]),
        }
