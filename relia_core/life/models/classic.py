"""The gamma and the normal distribution."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.engine.likelihood import Observations
from relia_core.life.models.base import Distribution, Model, Parameter
from relia_core.life.models.families import NORMAL
from relia_core.life.models.log_location_scale import Exponential
from relia_core.life.models.searched import SearchedModel, failure_times, moments, weibull_of


class Gamma(SearchedModel):
    """Works in theta = (ln mean, ln shape)."""

    name = "gamma"
    title = "Gamma"
    limits = np.array([[-200.0, -7], [200, 16]])
    shapes = (1,)

    def cumulative_hazard(self, theta: Array, time: Array) -> Array:
        shape, x = np.exp(theta[1]), time * np.exp(theta[1] - theta[0])
        failed = special.gammainc(shape, x)
        return np.where(failed < 0.9, -np.log1p(-failed), -np.log(special.gammaincc(shape, x)))

    def log_density(self, theta: Array, time: Array) -> Array:
        shape, log_x = np.exp(theta[1]), np.log(time) + theta[1] - theta[0]
        return shape * log_x - np.exp(log_x) - special.gammaln(shape) - np.log(time)

    def log_hazard(self, theta: Array, time: Array) -> Array:
        return self.log_density(theta, time) + self.cumulative_hazard(theta, time)

    def mean(self, theta: Array) -> Array:
        return theta[0]

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        return {
            "shape": Parameter("Shape k", theta[1]),
            "scale": Parameter("Scale θ", theta[0] - theta[1] + np.log(scale), is_time=True),
        }

    @property
    def contained(self) -> tuple[Model, ...]:
        return (Exponential(),)

    def embed(self, simpler: Distribution, scale: float) -> Array:
        return np.array(weibull_of(simpler, scale))

    def starts(self, observed: Observations) -> Iterator[Array]:
        mean, deviation = moments(*failure_times(observed))
        shape = 2 * np.log(mean / max(deviation, 1e-3 * mean))
        yield np.array([[np.log(mean), 0, 1, 3], [shape, shape, 0, -1]])


class Normal(SearchedModel):
    """Works in theta = (μ, ln σ)."""

    name = "normal"
    title = "Normal"
    life_link = "identity"
    limits = np.array([[-1e4, -30], [1e4, 10]])

    def cumulative_hazard(self, theta: Array, time: Array) -> Array:
        return NORMAL.cumulative_hazard((time - theta[0]) * np.exp(-theta[1]))

    def log_hazard(self, theta: Array, time: Array) -> Array:
        return NORMAL.log_hazard((time - theta[0]) * np.exp(-theta[1])) - theta[1]

    def at_hazard(self, theta: Array, cumulative: Array) -> Array:
        return theta[0] + np.exp(theta[1]) * NORMAL.at_hazard(cumulative)

    def mean(self, theta: Array) -> Array:
        return theta[0]

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        return {
            "mu": Parameter("Mean μ", theta[0] * scale, "identity", is_time=True),
            "sigma": Parameter("Standard deviation σ", theta[1] + np.log(scale), is_time=True),
        }

    def starts(self, observed: Observations) -> Iterator[Array]:
        mean, deviation = moments(*failure_times(observed))
        yield np.array([[mean, 1, 2], [np.log(max(deviation, 1e-6)), -1, 0]])
