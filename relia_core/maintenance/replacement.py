"""Age replacement: renew a part at a set age or at failure, whichever comes first."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import ReliaError, require_positive
from relia_core.life.models.base import Distribution
from relia_core.life.models.log_location_scale import Weibull
from relia_core.life.models.service import Service
from relia_core.maintenance.policy import Policy

_SHAPES = (0.05, 100.0)


def typed_weibull(beta: float, eta: float) -> Distribution:
    """A life from known parameters."""
    require_positive("η", eta)
    if not (_SHAPES[0] <= beta <= _SHAPES[1] and 1e-30 < eta < 1e30):
        raise ReliaError(
            f"β must lie between {_SHAPES[0]:g} and {_SHAPES[1]:g}, and η between 1e-30 and 1e30."
        )
    return Distribution(Weibull(), np.array([0, -np.log(beta)]), eta)


@dataclass(frozen=True, eq=False)
class Replacement(Policy):
    """Its interval is the age of the part."""

    name = "age"

    def rate(self, intervals: Array) -> Array:
        """(P R + F (1 − R)) / ∫R, for replacement at each age."""
        extra = (self.failure_cost - self.planned_cost) * self.life.unreliability(intervals)
        return (self.planned_cost + extra) / self._service.until(intervals)

    def _best(self) -> float | None:
        from scipy import optimize

        if self.failure_cost <= self.planned_cost:
            return None
        ages = self._service.ages[1:]
        slopes = self._slope(ages, self._service.areas[1:])

        def slope(age: float) -> float:
            one = np.array([age])
            return self._slope(one, self._service.until(one))[0]

        lows = [
            optimize.brentq(slope, *ages[at : at + 2], xtol=1e-300, rtol=1e-12)
            for at in np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] >= 0))
            if slope(ages[at]) <= 0 <= slope(ages[at + 1])
        ]
        # Where a failure costs vastly more, or none occurs before a threshold, the first age wins.
        found = np.array([*lows, *ages[:1][slopes[:1] >= 0]])
        rates = self.rate(found)
        if not len(found) or rates.min() > self.run_to_failure * (1 + 1e-9):
            return None
        return float(found[rates.argmin()])

    @cached_property
    def _service(self) -> Service:
        return Service(self.life)

    def _slope(self, ages: Array, service: Array) -> Array:
        """Has the sign of the cost rate's slope."""
        wear = self.life.hazard(ages) * service - self.life.unreliability(ages)
        return wear - self.planned_cost / (self.failure_cost - self.planned_cost)
