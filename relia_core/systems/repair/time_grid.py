"""Times that resolve a quick start as well as a long period."""

import math
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array

STEPS = 16
_BOOLE = np.convolve(np.tile([1, 0, 0, 0], STEPS // 4)[:-3], [7, 32, 12, 32, 7]) * 2 / 45


@dataclass(frozen=True)
class TimeGrid:
    """Panels of equal steps up to the ``end``. From the third on, each is twice the one before."""

    end: float
    panels: int

    @classmethod
    def resolving(cls, end: float, shortest: float) -> "TimeGrid":
        """Its first panel is no longer than the shortest time in which anything happens."""
        return cls(end, 1 + int(np.clip(math.ceil(math.log2(end / shortest)), 3, 100)))

    @property
    def first_step(self) -> float:
        """The length of the steps in the first two panels."""
        return self.end / 2 ** (self.panels - 1) / STEPS

    @property
    def times(self) -> Array:
        """From 0 to the end."""
        return np.append(0, np.cumsum(np.repeat(self._steps, STEPS)))

    def mean(self, values: Array) -> float:
        """Over time, by Boole's rule."""
        panels = np.lib.stride_tricks.sliding_window_view(values, STEPS + 1)[::STEPS]
        return float(self._steps @ panels @ _BOOLE / self.end)

    @property
    def _steps(self) -> Array:
        return self.first_step * 2.0 ** np.maximum(np.arange(self.panels) - 1, 0)
