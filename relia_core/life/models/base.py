"""What a life distribution must define, and a distribution with its parameters filled in."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array
from relia_core.life.models.families import EXTREME_VALUE, Family
from relia_core.life.models.numerics import invert_hazard, log_area
from relia_core.notes import Note

# The scale on which an estimate is taken to be normal, for Fisher bounds.
Link = Literal["log", "identity", "logit", "non-negative"]


@dataclass(frozen=True)
class Parameter:
    """A parameter as the user sees it. ``values`` are on the scale of ``link``."""

    label: str
    values: Array
    link: Link = "log"
    is_time: bool = False
    meaning: str = ""

    @property
    def symbol(self) -> str:
        """Every label ends with its symbol."""
        return self.label.split()[-1]


class Model(ABC):
    """A life distribution, given by its hazard.

    Times are divided by a typical life before they get here, so results cannot depend on the
    unit. ``theta`` holds the working parameters along its first axis; its other axes broadcast
    against the times, so one call serves thousands of parameter sets.
    """

    name: str
    title: str
    # The age that a plot marks beside B10: its label, and the fraction failed by then.
    marked_life = ("Median", 0.5)
    has_constant_rate = False
    # Whether the model stands for several failure modes or populations.
    has_parts = False
    # "identity" where the distribution reaches below time 0.
    life_link: Link = "log"

    @abstractmethod
    def cumulative_hazard(self, theta: Array, time: Array) -> Array:
        """H = −ln R."""

    @abstractmethod
    def log_hazard(self, theta: Array, time: Array) -> Array:
        """ln(dH/dt)."""

    @abstractmethod
    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        """The parameters by name, for times multiplied by ``scale``."""

    @property
    def paper(self) -> Family:
        """The probability paper on which the model is drawn."""
        return EXTREME_VALUE

    def verdict(self, found: Mapping[str, float], unit: str) -> Note | None:
        """What these parameters mean for maintenance. None leaves that to a Weibull fit."""
        return None

    def as_weibull(self, found: Mapping[str, float]) -> tuple[float, float] | None:
        """β and η, if the model is a two-parameter Weibull."""
        return None

    def origin(self, theta: Array) -> Array:
        """The age from which the model is a straight line on its paper."""
        return np.zeros_like(theta[0])

    def log_density(self, theta: Array, time: Array) -> Array:
        """ln h − H."""
        return self.log_hazard(theta, time) - self.cumulative_hazard(theta, time)

    def at_hazard(self, theta: Array, cumulative: Array) -> Array:
        """The time at which H has this value, on the scale of ``life_link``."""
        return invert_hazard(
            lambda time: self.cumulative_hazard(theta, time),
            lambda time: self.log_hazard(theta, time),
            cumulative + 0 * theta[0],
        )

    def quantile(self, theta: Array, fraction: Array) -> Array:
        """The time by which this fraction has failed, on the scale of ``life_link``."""
        return self.at_hazard(theta, -np.log1p(-fraction))

    def mean(self, theta: Array) -> Array:
        """The mean life, on the scale of ``life_link``."""
        return self.log_residual_life(theta, 0.0)

    def log_residual_life(self, theta: Array, age: float) -> Array:
        """ln of the mean further life at this age, ∫R/R(age). ``theta`` has a last axis of 1."""

        def log_time(cumulative: Array) -> Array:
            linked = self.at_hazard(theta, cumulative)
            return linked if self.life_link == "log" else np.log(np.maximum(linked, 1e-300))

        return log_area(lambda time: self.cumulative_hazard(theta, time), log_time, age)


@dataclass(frozen=True, eq=False)
class Distribution:
    """A model with its parameters, in the user's unit of time."""

    model: Model
    theta: Array
    scale: float

    @property
    @np.errstate(divide="ignore")
    def parameters(self) -> dict[str, float]:
        """The parameters by name."""
        found = self.model.parameters(self.theta, self.scale)
        return {name: float(unlink(one.link, one.values)) for name, one in found.items()}

    @np.errstate(all="ignore")
    def cumulative_hazard(self, time: ArrayLike) -> Array:
        """H(t) = −ln R(t)."""
        return self.model.cumulative_hazard(self.theta, np.asarray(time) / self.scale)

    def reliability(self, time: ArrayLike) -> Array:
        """The fraction still working at each age."""
        return np.exp(-self.cumulative_hazard(time))

    def unreliability(self, time: ArrayLike) -> Array:
        """The fraction failed by each age."""
        return -np.expm1(-self.cumulative_hazard(time))

    @np.errstate(all="ignore")
    def hazard(self, time: ArrayLike) -> Array:
        """Failures per unit of time among the units still working."""
        return np.exp(self.model.log_hazard(self.theta, np.asarray(time) / self.scale)) / self.scale

    @np.errstate(all="ignore")
    def density(self, time: ArrayLike) -> Array:
        """The fraction of all units that fails per unit of time."""
        return self.hazard(time) * self.reliability(time)

    @np.errstate(all="ignore")
    def quantile(self, fraction: ArrayLike) -> Array:
        """The age by which each fraction has failed."""
        return self.life(self.model.quantile(self.theta, np.asarray(fraction, dtype=float)))

    @np.errstate(all="ignore")
    def life(self, linked: Array) -> Array:
        """A life from the model's working scale, in the user's unit."""
        return self.scale * unlink(self.model.life_link, linked)


@np.errstate(over="ignore")
def unlink(link: Link, values: Array) -> Array:
    """Values back from the scale of a link."""
    if link == "non-negative":
        return np.maximum(values, 0)
    if link == "logit":
        return 1 / (1 + np.exp(-values))
    return np.exp(values) if link == "log" else values
