"""What every maintenance policy offers: a cost rate for each interval, and the best interval."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import require_positive
from relia_core.life.models.base import Distribution
from relia_core.life.models.service import mean_life


@dataclass(frozen=True, eq=False)
class Policy(ABC):
    """Costs per unit of time, in the long run. Each cost is the whole of one job."""

    name: ClassVar[str]
    life: Distribution
    planned_cost: float
    failure_cost: float

    def __post_init__(self) -> None:
        require_positive("The cost of a planned replacement", self.planned_cost)
        require_positive("The cost of a failure", self.failure_cost)

    @abstractmethod
    def rate(self, intervals: Array) -> Array:
        """The cost rate with each of these intervals."""

    @abstractmethod
    def _best(self) -> float | None:
        """The cheapest interval, or None where no planned work pays."""

    @cached_property
    def interval(self) -> float | None:
        """The cheapest interval, or None where no planned work pays."""
        return self._best()

    @cached_property
    def run_to_failure(self) -> float:
        """The cost rate without planned work."""
        return self.failure_cost / mean_life(self.life)

    @property
    def cost_rate(self) -> float:
        """The least cost rate."""
        if self.interval is None:
            return self.run_to_failure
        return float(self.rate(np.array([self.interval]))[0])

    @property
    def saving(self) -> float:
        """The share of the cost of running to failure that the best interval saves."""
        return 0.0 if self.interval is None else max(1 - self.cost_rate / self.run_to_failure, 0.0)


def cheapest(rate: Callable[[Array], Array], intervals: Array, limit: float) -> float | None:
    """The best interval in the range of these, if its rate is below the ``limit``."""
    from scipy import optimize

    at = int(np.nan_to_num(rate(intervals), nan=np.inf).argmin())
    if at == len(intervals) - 1:
        return None
    found = optimize.minimize_scalar(
        lambda log: rate(np.exp([log]))[0],
        bounds=np.log(intervals[[max(at - 1, 0), at + 1]]),
        method="bounded",
        options={"xatol": 1e-8},
    )
    return float(np.exp(found.x)) if found.fun < limit * (1 - 1e-6) else None
