"""The lives of an accelerated test, and the stresses under which they were spent."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.life.data import LifeData


@dataclass(frozen=True, eq=False)
class AltData:
    """``levels`` has a row for each tested condition, and ``level`` gives each life's last.

    In a step-stress test, all units pass through the levels in order, and ``steps`` holds the
    age at which each began.
    """

    data: LifeData
    levels: Array
    level: Array
    steps: Array | None = None

    @cached_property
    def failures(self) -> Array:
        """The failures at each level."""
        return np.bincount(self.level, self.data.count * self.data.failed, len(self.levels))

    def at_level(self, place: int) -> LifeData:
        """The lives that ended at one level."""
        return self.data.select(np.flatnonzero(self.level == place))

    def exposure(self, rates: Array, rows: Array, time: Array) -> Array:
        """The ageing by each time, where each level ages units at its rate: Σ rate × duration."""
        if self.steps is None:
            return rates[..., self.level[rows]] * time
        ends = np.append(self.steps[1:], np.inf)
        return rates @ (np.clip(time[:, None], self.steps, ends) - self.steps).T

    def equivalent(self, rates: Array) -> LifeData:
        """The lives as they would have been where the rate of ageing is 1."""
        data, rows = self.data, np.arange(len(self.level))

        def moved(time: Array) -> Array:
            finite = np.isfinite(time)
            return np.where(finite, self.exposure(rates, rows, np.where(finite, time, 0)), np.inf)

        entry = None if data.entry is None else moved(data.entry)
        return replace(data, lower=moved(data.lower), upper=moved(data.upper), entry=entry)
