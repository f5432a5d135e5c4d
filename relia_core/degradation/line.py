"""Two readings in all: they give a straight line, and nothing to judge its scatter by."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.model import FAN_SHARES, LifeLeft, StateRate, WearModel
from relia_core.degradation.scenarios import Scenario
from relia_core.errors import NoEstimateError
from relia_core.notes import Note


@dataclass(frozen=True, eq=False)
class PointLife(LifeLeft):
    """A life for each case, which stands as its median. All else is NaN."""

    life: Array

    def reliability(self, time: ArrayLike) -> Array:
        return np.full((len(self.life), np.shape(time)[-1]), np.nan)

    def quantiles(self, fractions: ArrayLike) -> Array:
        return np.where(np.asarray(fractions) == 0.5, self.life[:, None], np.nan)

    def fan(self, fractions: ArrayLike) -> Array:
        return PointLife(self.life[0] * FAN_SHARES).quantiles(fractions)

    def mean(self) -> Array:
        return self.life


class LineModel(WearModel):
    """The one step of wear goes on at its rate."""

    name = "line"

    def __init__(self, data: WearData) -> None:
        self.data, self.rate = data, float(data.steps.change[0] / data.interval)
        if self.rate <= 0:
            raise NoEstimateError("The readings show no wear, so there is no end to forecast.")

    def life_left(self, rows: Array, levels: Array | None, scenario: Scenario) -> PointLife:
        levels = np.full(len(rows), self.failure_level()) if levels is None else levels
        return PointLife(np.maximum(levels - self.data.level[rows], 0) / self.rate)

    def level_at(self, rows: Array) -> Array:
        return self.data.level[rows]

    def failure_level(self) -> float:
        ends = self.data.level[self.data.last[self.data.ended]]
        return float(ends.max()) if len(ends) else np.nan

    def finding(self) -> str:
        return "A third reading is needed to tell how the wear scatters, and whether it speeds up."

    def method(self) -> str:
        return "A straight line through the two readings."

    def caution(self) -> Note | None:
        return Note("two-readings", "Two readings give only a point forecast, with no interval.")

    def state_rates(self) -> list[StateRate]:
        return [StateRate(self.data.states[self.data.steps.state[0]], 1, self.rate)]
