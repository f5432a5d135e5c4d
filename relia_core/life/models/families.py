"""The standard distributions of z = (ln t − μ)/σ, and their probability papers."""

from abc import ABC, abstractmethod

import numpy as np
from scipy import special

from relia_core.arrays import Array


class Family(ABC):
    """A standard distribution with a log-concave density f and a survival function S.

    It is also a kind of probability paper, whose ``name`` is that of an axis's scale.
    """

    name: str
    title: str

    @abstractmethod
    def log_hazard(self, z: Array) -> Array:
        """ln(f/S)."""

    @abstractmethod
    def cumulative_hazard(self, z: Array) -> Array:
        """−ln S."""

    @abstractmethod
    def slope(self, z: Array) -> Array:
        """The first derivative of ln f."""

    @abstractmethod
    def curvature(self, z: Array) -> Array:
        """The second derivative of ln f."""

    @abstractmethod
    def at_hazard(self, cumulative: Array) -> Array:
        """The z at which the cumulative hazard has this value."""

    @abstractmethod
    def log_mean(self, sigma: Array) -> Array:
        """ln E[exp(σz)]: the mean life is exp(μ) times its exponential."""

    def quantile(self, fraction: Array) -> Array:
        """The z by which this fraction has failed: the height on probability paper."""
        return self.at_hazard(-np.log1p(-fraction))


class _ExtremeValue(Family):
    name = "weibull"
    title = "Weibull"

    def log_hazard(self, z: Array) -> Array:
        return z

    def cumulative_hazard(self, z: Array) -> Array:
        return np.exp(z)

    def slope(self, z: Array) -> Array:
        return 1 - np.exp(z)

    def curvature(self, z: Array) -> Array:
        return -np.exp(z)

    def at_hazard(self, cumulative: Array) -> Array:
        return np.log(cumulative)

    def log_mean(self, sigma: Array) -> Array:
        return special.gammaln(1 + sigma)


class _Normal(Family):
    name = "normal"
    title = "Lognormal"

    def log_hazard(self, z: Array) -> Array:
        return -0.5 * z**2 - 0.5 * np.log(2 * np.pi) - special.log_ndtr(-z)

    def cumulative_hazard(self, z: Array) -> Array:
        return -special.log_ndtr(-z)

    def slope(self, z: Array) -> Array:
        return -z

    def curvature(self, z: Array) -> Array:
        return np.full_like(z, -1.0)

    def at_hazard(self, cumulative: Array) -> Array:
        return -special.ndtri_exp(-cumulative)

    def log_mean(self, sigma: Array) -> Array:
        return 0.5 * sigma**2


EXTREME_VALUE = _ExtremeValue()
NORMAL = _Normal()
