"""Age replacement: renew a part at a set age or at failure, whichever comes first."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import ReliaError, require_positive
from relia_core.life.models.base import Distribution
from relia_core.life.models.log_location_scale import Weibull

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
# Beyond a cumulative hazard of 40, too few parts are left for a replacement to change the cost.
_HAZARDS = np.geomspace(1e-14, 40, 500)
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
class Replacement:
    """Costs per unit of time, in the long run. Each cost is the whole of one replacement."""

    life: Distribution
    planned_cost: float
    failure_cost: float

    def __post_init__(self) -> None:
        require_positive("The cost of a planned replacement", self.planned_cost)
        require_positive("The cost of a failure", self.failure_cost)

    @cached_property
    def run_to_failure(self) -> float:
        """The cost rate without planned replacement."""
        life = self.life
        if life.model.life_link != "log":
            return float(self.failure_cost / self._grid[1][-1])
        with np.errstate(all="ignore"):
            return float(self.failure_cost / life.life(life.model.mean(life.theta[:, None])).item())

    @cached_property
    def age(self) -> float | None:
        """The cheapest age, or None where running to failure is best."""
        from scipy import optimize

        if self.failure_cost <= self.planned_cost:
            return None
        ages = self._grid[0][1:]
        slopes = self._slope(ages)
        lows = [
            optimize.brentq(
                lambda t: self._slope(np.array([t]))[0], *ages[at : at + 2], xtol=1e-300
            )
            for at in np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] >= 0))
        ]
        # Where a failure costs vastly more, or none occurs before a threshold, the first age wins.
        found = np.array([*lows, *ages[:1][slopes[:1] >= 0]])
        rates = self.rate(found)
        if not len(found) or rates.min() > self.run_to_failure * (1 + 1e-9):
            return None
        return float(found[rates.argmin()])

    @property
    def cost_rate(self) -> float:
        """The least cost rate."""
        return (
            self.run_to_failure if self.age is None else float(self.rate(np.array([self.age]))[0])
        )

    @property
    def saving(self) -> float:
        """The share of the cost of running to failure that the best age saves."""
        return 0.0 if self.age is None else max(1 - self.cost_rate / self.run_to_failure, 0.0)

    def rate(self, ages: Array) -> Array:
        """(P R + F (1 − R)) / ∫R, for replacement at each age."""
        extra = (self.failure_cost - self.planned_cost) * self.life.unreliability(ages)
        return (self.planned_cost + extra) / self._service(ages)

    @cached_property
    def _grid(self) -> tuple[Array, Array]:
        """Ages that follow the life's own shape, and ∫R up to each."""
        with np.errstate(all="ignore"):
            ages = self.life.life(self.life.model.at_hazard(self.life.theta, _HAZARDS))
        ages = ages[np.isfinite(ages) & (ages > 0)]
        # Even steps in ln t as well, for the stretches in which hardly any part fails.
        ages = np.union1d(np.append(0, ages), np.geomspace(ages.min(), ages.max(), 500))
        return ages, np.append(0, np.cumsum(self._area(ages[:-1], ages[1:])))

    def _area(self, start: Array, end: Array) -> Array:
        half = (end - start) / 2
        return half * (
            self.life.reliability(start[:, None] + np.outer(half, _NODES + 1)) @ _WEIGHTS
        )

    def _service(self, ages: Array) -> Array:
        grid, areas = self._grid
        below = np.searchsorted(grid, ages) - 1
        return areas[below] + self._area(grid[below], ages)

    def _slope(self, ages: Array) -> Array:
        """Has the sign of the cost rate's slope."""
        wear = self.life.hazard(ages) * self._service(ages) - self.life.unreliability(ages)
        return wear - self.planned_cost / (self.failure_cost - self.planned_cost)
