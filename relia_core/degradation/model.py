"""What every wear model can do, so that no caller needs to ask which one it has."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.scenarios import Scenario
from relia_core.notes import Note

if TYPE_CHECKING:
    from relia_core.degradation.stresses.effects import StressEffects

# The shares of the way to failure at which a forecast's fan is drawn.
FAN_SHARES = np.linspace(0, 1, 11)[1:] ** 1.5
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(20)


class LifeLeft(ABC):
    """The distribution of the further time to failure, for one case or several."""

    @abstractmethod
    def reliability(self, time: ArrayLike) -> Array:
        """R at these further times, with a row for each case. NaN where it is not known."""

    @abstractmethod
    def quantiles(self, fractions: ArrayLike) -> Array:
        """The further time by which each case has failed with each probability."""

    @abstractmethod
    def fan(self, fractions: ArrayLike) -> Array:
        """The first case's quantiles of the time to each of ``FAN_SHARES`` of its way."""

    def median(self) -> Array:
        """The life that each case has an even chance of reaching."""
        return self.quantiles([0.5])[:, 0]

    @np.errstate(invalid="ignore")
    def mean(self) -> Array:
        """∫R up to the 99th percentile. A rate near 0 would otherwise make it endless."""
        early, late = self.quantiles([0.001, 0.99]).T[..., None]
        endless = ~np.isfinite(late)
        early, late = np.where(endless, 1.0, early), np.where(endless, 1.0, late)
        span = np.log(late / early)
        time = early * np.exp(span * (1 + _NODES) / 2)
        area = (span * time * self.reliability(time)) @ _WEIGHTS / 2
        return np.where(endless[:, 0], np.inf, early[:, 0] + area)

    def curve(self, time: Array) -> Array:
        """The first case's R, exact enough to draw."""
        return self.reliability(time)[0]

    def latest_inspection(self, at_risk: Array, median: Array) -> Array:
        """The time at which the accepted risk is reached, but at most half the median life.

        The cap leaves room for what no model foresees, as is usual for pressure equipment.
        """
        return np.fmin(at_risk, median / 2)


@dataclass(frozen=True)
class StateRate:
    """The mean and the variance of wear per unit of time in a state, and a gamma's parameters."""

    state: str
    steps: int
    wear_rate: float = np.nan
    variance_rate: float = np.nan
    shape_rate: float = np.nan
    scale: float = np.nan


class WearModel(ABC):
    """A model fitted to ``data``. ``name`` is its key in JSON.

    ``finding`` says in one sentence what the readings showed, ``method`` how they were fitted,
    and ``doubts`` what may be wrong with that.
    """

    name: ClassVar[str]
    # The scenario to take for the future states, unless another is asked for.
    usual_future: ClassVar[str] = "present"
    data: WearData
    stresses: "StressEffects | None" = None
    # These two are NaN for a model that is not one set of estimates.
    log_likelihood: float = np.nan
    age_power: float = np.nan

    @abstractmethod
    def life_left(self, rows: Array, levels: Array | None, scenario: Scenario) -> LifeLeft:
        """The life left at each of these readings, until its unit reaches its one of ``levels``.

        Without levels, failure comes as it did for the units that ran to failure.
        """

    @abstractmethod
    def level_at(self, rows: Array) -> Array:
        """The best value of the true wear at each of these readings."""

    @abstractmethod
    def finding(self) -> str: ...

    @abstractmethod
    def method(self) -> str: ...

    def caution(self) -> Note | None:
        """A doubt so grave that it must go before the forecast, if there is one."""
        return None

    def doubts(self) -> tuple[Note, ...]:
        return ()

    def failure_level(self) -> float:
        """The usual level at which units failed; NaN where a threshold says when they do."""
        return np.nan

    def has_reached(self, levels: Array) -> Array:
        """Which units have reached their levels, by their last reading or their true wear."""
        last = self.data.last
        reading = np.where(self.set_aside()[last], -np.inf, self.data.level[last])
        return np.maximum(self.level_at(last), reading) >= levels - 1e-12 * np.abs(levels)

    def set_aside(self) -> Array:
        """Marks the readings that the model does not use."""
        return self.data.wild

    def leaps(self) -> Array:
        """Marks the units whose last reading is set aside, but would mean far more wear if true."""
        last, level = self.data.last, self.data.level
        return self.set_aside()[last] & (level[last] > level[last - 1])

    def state_rates(self) -> list[StateRate]:
        """The rate of wear in each state, as far as the model has one."""
        counts = self.data.steps_in_state.tolist()
        return list(map(StateRate, self.data.states, counts))

    def evidence(self, confidence: float) -> list[dict[str, list[str]]]:
        """Small tables of text that show what the model rests on."""
        return []

    def step_scores(self) -> Array | None:
        """The steps of wear as sorted normal deviates, where the model gives them so."""
        return None
