"""Policies that work at fixed dates, whatever has failed in between."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from relia_core.arrays import Array
from relia_core.life.models.base import Distribution
from relia_core.life.models.service import mean_life
from relia_core.maintenance.policy import Policy, cheapest
from relia_core.maintenance.replacement import Replacement

_STEPS, _LIVES = 3000, 4


@dataclass(frozen=True, eq=False)
class BlockReplacement(Policy):
    """All parts are renewed at every multiple of the interval, and each when it fails."""

    name = "block"

    def rate(self, intervals: Array) -> Array:
        """(P + F M(T)) / T."""
        return (self.planned_cost + self.failure_cost * self.renewals(intervals)) / intervals

    def renewals(self, times: Array) -> Array:
        """The renewal function M: the mean number of failures in one place by each time."""
        end = self._further.x[-1]
        within = np.minimum(times, end)
        known = self.life.unreliability(within) + np.maximum(self._further(within), 0)
        return known + (times - within) / mean_life(self.life)

    def _best(self) -> float | None:
        end = self._further.x[-1]
        return cheapest(self.rate, np.geomspace(end * 1e-9, end, 2000), self.run_to_failure)

    @cached_property
    def _further(self) -> Any:
        """M − F, the failures of the replacements, from M = F + M ∗ F by the trapezoid rule."""
        from scipy import interpolate

        times = np.linspace(0, _LIVES * _usual_life(self.life), _STEPS + 1)
        failed = np.append(0, self.life.unreliability(times[1:]))
        shares, renewals = np.diff(failed), np.zeros(_STEPS + 1)
        weights = (shares[:-1] + shares[1:]) / 2
        for step in range(1, _STEPS + 1):
            earlier = weights[: step - 1] @ renewals[step - 1 : 0 : -1]
            renewals[step] = (failed[step] + earlier) / (1 - shares[0] / 2)
        return interpolate.CubicSpline(times, renewals - failed)


@dataclass(frozen=True, eq=False)
class Overhaul(Policy):
    """An overhaul makes the unit new. A repair in between leaves it as old as it was."""

    name = "minimal-repair"

    def rate(self, intervals: Array) -> Array:
        """(P + F H(T)) / T."""
        repairs = self.life.cumulative_hazard(intervals)
        return (self.planned_cost + self.failure_cost * repairs) / intervals

    @cached_property
    def run_to_failure(self) -> float:
        """Never overhauling has no long-run rate, since the repairs come ever faster or slower."""
        return np.nan

    @property
    def saving(self) -> float:
        """There is nothing to compare with."""
        return np.nan

    def _best(self) -> float | None:
        return cheapest(self.rate, _usual_life(self.life) * np.geomspace(1e-9, 1e3, 600), np.inf)


POLICIES: dict[str, Callable[[Distribution, float, float], Policy]] = {
    one.name: one for one in (Replacement, BlockReplacement, Overhaul)
}


def _usual_life(life: Distribution) -> float:
    """A time that is finite even where some parts never fail."""
    return min(mean_life(life), 10 * life.scale)
