"""The life left on a unit's path, averaged over the draws of the model's parameters."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relia_core.arrays import Array
from relia_core.degradation.model import FAN_SHARES, LifeLeft
from relia_core.degradation.paths.kalman import Estimates, Parameters
from relia_core.degradation.paths.pace import Stretches
from relia_core.degradation.solving import solve_rising

# Cases are worked out this many at a time, which keeps the arrays in the processor's cache.
_AT_ONCE = 200


@dataclass(frozen=True, eq=False)
class PathLife(LifeLeft):
    """Arrays are by draw and case. Levels and ages are in the model's scales.

    The further wear under a load is a shifted gamma. A unit has failed once that exceeds its gap,
    given that it has not failed yet and that it does go on wearing. ``failure_variance`` is that
    of the level at failure, where this is not a fixed threshold.
    """

    given: Parameters
    weights: Array
    now: Estimates
    age: Array
    failure: Array
    failure_variance: float
    future: Stretches
    interval: float
    time_scale: float

    def reliability(self, time: ArrayLike) -> Array:
        times = np.broadcast_to(time, (len(self.age), np.shape(time)[-1]))
        return 1 - self._failed(np.arange(len(self.age)), times)

    def quantiles(self, fractions: ArrayLike) -> Array:
        wanted = np.tile(special.ndtri(np.asarray(fractions, dtype=float)), (len(self.age), 1))
        centre, width = self._rough
        logs = solve_rising(self._deviate, wanted, centre + wanted * width, width)
        return np.where(logs < centre + 15, np.exp(np.minimum(logs, 700)), np.inf)

    def fan(self, fractions: ArrayLike) -> Array:
        first = np.zeros(len(FAN_SHARES), dtype=int)
        level = self.weights @ self.given.shape.level(self.now.level[:, :1])
        future = self.future
        on_the_way = replace(
            self,
            now=self.now.of_cases(first),
            age=self.age[first],
            failure=level + FAN_SHARES * (self.failure[0] - level),
            future=Stretches(
                future.starts[:, first], future.factor[..., first], future.variation[:, first]
            ),
        )
        return on_the_way.quantiles(fractions)

    @cached_property
    def _wear(self) -> tuple[Array, ...]:
        """The gap, the rate, and the terms of the variance a + b · load + c · load²."""
        shape, now = self.given.shape, self.now
        gap = shape.straightened(self.failure[None]) - now.level
        level_variance = now.level_variance + self.failure_variance / (
            shape.level_rate(self.failure[None]) ** 2
        )
        level_variance = np.maximum(level_variance, 1e-24)
        # A unit past the usual level of failure has only what the tail of that level allows.
        level_variance = level_variance / (1 + np.minimum(gap, 0) ** 2 / level_variance)
        gap = np.maximum(gap, 0)
        # Wear does not heal, so a rate that seems to be 0 or less is a small one.
        rate = np.maximum(now.rate, np.sqrt(np.maximum(now.rate_variance, 1e-300)) / 2)
        walk, wander = self.given.scatter_at(rate)
        walk = walk + np.maximum(2 * now.covariance, 0)
        # A wandering rate acts like one more error of the rate, over the load that fills the gap.
        rate_variance = np.maximum(now.rate_variance, 0) + wander * gap / rate / 3
        return gap, rate, level_variance, walk, np.minimum(rate_variance, 4 * rate**2)

    @np.errstate(all="ignore")
    def _failed(self, cases: Array, time: Array) -> Array:
        """The chance of having failed, with a row of times for each of these cases."""
        parts = []
        for start in range(0, len(cases), _AT_ONCE):
            some, times = cases[start : start + _AT_ONCE], time[start : start + _AT_ONCE].T[:, None]
            gap, rate, a, b, c = (one[:, some] for one in self._wear)
            load = np.minimum(self._load(some, times), 1e100)
            # The conditions vary from one interval to the next, which evens out over many.
            varying = self.future.variation[:, some] / np.maximum(times / self.interval, 1)
            variance = a + load * (b + load * (c + varying * rate**2))
            # The gauge's error has no skew. The shift keeps the gamma near normal where it rules.
            shift = 6 * np.sqrt(a) + b / rate / 2
            at_once = _exceeds(gap + shift, shift, a)
            reached = _exceeds(gap + shift, rate * load + shift, variance) - at_once
            ever = _exceeds(0, rate, c) - at_once
            parts.append((self.weights @ np.clip(reached / ever, 0, 1)).T)
        return np.clip(np.concatenate(parts), 0, 1)

    def _load(self, cases: Array, time: Array) -> Array:
        """The load in the further time, by time, draw and case."""
        clock, age, future = self.given.shape.clock, self.age[cases], self.future
        starts = future.starts[:, cases]
        load, borne = np.zeros(()), clock(age[None])
        for factor, end in zip(future.factor, [*starts[1:], np.inf], strict=True):
            reached = clock(age + np.minimum(time, end) / self.time_scale)
            load, borne = load + factor[:, cases] * np.maximum(reached - borne, 0), reached
        return load

    def _deviate(self, cases: Array, logs: Array) -> Array:
        return special.ndtri(np.clip(self._failed(cases, np.exp(logs)), 1e-15, 1 - 1e-15))

    @cached_property
    @np.errstate(all="ignore")
    def _rough(self) -> tuple[Array, Array]:
        """Two columns: a first guess of ln of the median life, and of its standard deviation."""
        gap, rate, a, b, c = self._wear
        needed, cases = (gap + np.sqrt(a)) / rate, np.arange(len(self.age))
        time = np.full(len(cases), self.interval)
        for _ in range(3):
            shortfall = np.log(needed / self._load(cases, time[None, None])[0])
            time = time * np.exp(0.7 * self.weights @ np.clip(shortfall, -8, 8))
        width = self.weights @ (np.sqrt(a + needed * (b + needed * c)) / (rate * needed))
        return np.log(time)[:, None], np.clip(width, 0.02, 0.7)[:, None]


def _exceeds(value: Array | float, mean: Array, variance: Array) -> Array:
    """The chance that a gamma variable exceeds a value, by Wilson and Hilferty's cube root."""
    width = np.sqrt(variance) / mean / 3
    return special.ndtr((1 - width**2 - np.cbrt(value / mean)) / width)
