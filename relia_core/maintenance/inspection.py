"""How often to look: for a defect that warns of a failure, and for a failure that is hidden."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import ReliaError, require_positive
from relia_core.life.models.base import Distribution
from relia_core.life.models.service import Service, area, mean_life
from relia_core.maintenance.policy import Policy, cheapest

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
# A defect that begins after this many inspections is taken to begin anywhere between two.
_COUNTED = 300


@np.errstate(under="ignore")
def chance_of_a_miss(intervals: Array, warning: float, detection: float) -> Array:
    """That no inspection finds a defect within ``warning``, its P–F interval."""
    whole, fraction = np.divmod(warning / intervals, 1)
    return (1 - detection) ** whole * (1 - fraction * detection)


def interval_for_a_miss(allowed: float, warning: float, detection: float) -> float:
    """The longest interval at which no more than this share of defects is missed."""
    whole = 0 if detection == 1 else math.floor(math.log(allowed) / math.log1p(-detection))
    fraction = (1 - allowed / (1 - detection) ** whole) / detection
    return warning / (whole + fraction)


@dataclass(frozen=True, eq=False)
class Inspection(Policy):
    """The delay-time model. A defect fails after an exponential time, whose mean is ``warning``.

    An inspection finds it with the chance ``detection``, and the part is then renewed as planned.
    ``life`` ends with the failure, or with ``life_is_defect_age`` where the defect begins.
    """

    name = "inspection"
    inspection_cost: float
    warning: float
    detection: float = 1.0
    life_is_defect_age: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive("The cost of an inspection", self.inspection_cost)
        require_positive("The P–F interval", self.warning)

    def rate(self, intervals: Array) -> Array:
        """The mean cost of a part over its mean service."""
        return np.array([self._rate(interval) for interval in intervals])

    def share_found(self, interval: float) -> float:
        """Of the defects, before they fail."""
        return self.detection * self._inspections(interval)[1]

    @cached_property
    def run_to_failure(self) -> float:
        """The cost rate with no inspection."""
        return self.failure_cost / (self._mean_onset + self.warning)

    def _best(self) -> float | None:
        return cheapest(self.rate, self.warning * np.geomspace(1e-4, 20, 50), self.run_to_failure)

    @cached_property
    def _onset(self) -> Distribution:
        """The age at which a defect begins. It is scaled so that the mean life stays as it is."""
        if self.life_is_defect_age:
            return self.life
        if not (mean := mean_life(self.life)) > self.warning:
            raise ReliaError("The P–F interval must be shorter than the mean life.")
        return replace(self.life, scale=self.life.scale * (1 - self.warning / mean))

    @cached_property
    def _mean_onset(self) -> float:
        return mean_life(self._onset)

    def _rate(self, interval: float) -> float:
        if self._mean_onset == math.inf:
            return self.inspection_cost / interval
        before, during = self._inspections(interval)
        found = self.detection * during
        cost = (before + during) * self.inspection_cost + found * self.planned_cost
        service = self._mean_onset + (1 - found) * self.warning
        return (cost + (1 - found) * self.failure_cost) / service

    def _inspections(self, interval: float) -> tuple[float, float]:
        """Their mean number before a part has a defect, and while it has one."""
        waits, weights = interval * (_NODES + 1) / 2, interval * _WEIGHTS / 2
        dates = interval * np.arange(1, _COUNTED + 1)
        sound = self._onset.reliability(dates)
        # The chance that a defect waits no longer than this for its first inspection.
        within = self._onset.reliability(dates[:, None] - waits).sum(axis=0) - sound.sum()
        within += sound[-1] * waits / interval
        before = (self._mean_onset + weights @ (1 - within)) / interval - 1
        outlasts = math.exp(-interval / self.warning)
        first = outlasts + weights @ (within * np.exp(-waits / self.warning)) / self.warning
        return max(before, 0), first / (1 - (1 - self.detection) * outlasts)


def hidden_share(life: Distribution) -> Callable[[Array], Array]:
    """The share of time in which a hidden failure is present, if each test renews the unit."""
    service = Service(life)
    return lambda intervals: np.maximum(1 - service.until(intervals) / intervals, 0)


def hidden_share_draws(life: Distribution, thetas: Array, interval: float) -> Array:
    """The share at one interval, for each column of parameters."""
    edges = np.append(0, np.geomspace(interval / 100, interval, 4))
    lives = Distribution(life.model, thetas[:, :, None], life.scale)
    return 1 - area(lives, edges[:-1], edges[1:]).sum(axis=1) / interval


def interval_for_hidden(life: Distribution, allowed: float) -> float:
    """The longest interval between tests that keeps to this share."""
    from scipy import optimize

    share, intervals = hidden_share(life), life.scale * np.geomspace(1e-12, 1e6, 200)
    above = np.flatnonzero(share(intervals) > allowed)
    if not len(above) or above[0] == 0:
        raise ReliaError("With this life, no interval between tests gives that share.")
    ends = intervals[above[0] - 1 : above[0] + 1]
    return optimize.brentq(lambda one: share(np.array([one]))[0] - allowed, *ends, xtol=1e-300)
