"""Weibayes: what few or no failures show when β is known, and tests planned on that basis."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.errors import NoEstimateError, require_fraction, require_positive
from relia_core.life.data import LifeData
from relia_core.life.fitting import require_beta


@dataclass(frozen=True)
class Weibayes:
    """``eta`` is None without a failure. ``eta_lower`` is a one-sided bound at ``confidence``."""

    beta: float
    eta: float | None
    eta_lower: float
    confidence: float

    def b_life(self, fraction: float, eta: float) -> float:
        """The B-life of a line with this β."""
        return eta * (-math.log1p(-fraction)) ** (1 / self.beta)


def weibayes(data: LifeData, beta: float, confidence: float) -> Weibayes:
    """η = (Σ t^β / r)^(1/β). Its lower bound has χ²(2r + 2)/2 for r: −ln(1 − C) with no failure."""
    require_beta(beta)
    require_fraction("The confidence", confidence)
    if data.has_intervals:
        raise NoEstimateError("Weibayes needs the time of each failure, not an interval.")
    longest = float(data.time.max())
    entry = np.zeros(1) if data.entry is None else data.entry
    exposure = (
        float(data.count @ ((data.time / longest) ** beta - (entry / longest) ** beta))
        if longest
        else 0
    )
    if exposure <= 0:
        raise NoEstimateError("No unit has run for any time yet.")

    def eta(failures: float) -> float:
        return longest * float(np.exp(min(np.log(exposure / failures) / beta, 400)))

    lower = eta(special.gammaincinv(data.failures + 1, confidence))
    return Weibayes(beta, eta(data.failures) if data.failures else None, lower, confidence)


@dataclass(frozen=True)
class ZeroFailurePlan:
    """A test that shows, if no unit fails, that at most ``fraction`` fail by the age ``life``."""

    beta: float
    life: float
    fraction: float
    confidence: float

    def __post_init__(self) -> None:
        require_beta(self.beta)
        require_positive("The life to be shown", self.life)
        require_fraction("The fraction failed", self.fraction)
        require_fraction("The confidence", self.confidence)

    @property
    def _units_at_life(self) -> float:
        return math.log1p(-self.confidence) / math.log1p(-self.fraction)

    def time_for(self, units: int) -> float:
        """How long each of this many units must run."""
        require_positive("The number of units", units)
        return self.life * (self._units_at_life / units) ** (1 / self.beta)

    def units_for(self, time: float) -> int:
        """How many units must each run this long."""
        require_positive("The test time", time)
        log_units = math.log(self._units_at_life) + self.beta * (
            math.log(self.life) - math.log(time)
        )
        if log_units > math.log(1e9):
            raise NoEstimateError(
                "So short a test would need over a billion units. Test for longer."
            )
        return max(1, math.ceil(math.exp(log_units) * (1 - 1e-12)))

    def chance_of_passing(self, margin: float) -> float:
        """For a design whose true life is ``margin`` times the one to be shown."""
        return float((1 - self.confidence) ** (margin**-self.beta))
