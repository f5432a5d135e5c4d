"""Follow each unit's level and rate through its readings, for many draws of the parameters.

On a shape's straight scale the level rises at the unit's own rate, with a random walk on top.
The rate starts somewhere around the fleet's, and may wander. The gauge adds its own scatter.
Arrays are by draw and case, with the blocks in front where they apply.
"""

from dataclasses import dataclass, fields

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.paths.shapes import Shape


@dataclass(frozen=True, eq=False)
class Paths:
    """Blocks of readings in the model's scales, shaped to go with a column of draws."""

    age: Array
    level: Array
    count: Array
    smoothing: Array

    @property
    def before(self) -> Array:
        """The level of the block before each. Scatter that grows with wear is judged there."""
        return np.concatenate([self.level[:1], self.level[:-1]])

    def of_cases(self, cases: slice) -> "Paths":
        """Some of the cases."""
        return Paths(*(getattr(self, field.name)[..., cases] for field in fields(self)))

    def loads(self, shape: Shape, factors: Array) -> Array:
        """The load from each block to the next."""
        return np.maximum(np.diff(shape.clock(self.age), axis=0), 0) * factors


@dataclass(frozen=True, eq=False)
class Parameters:
    """A column of draws for each parameter. Variances are per unit of load, or of one reading.

    The gauge's standard deviation is ``gauge`` · (1 + ``gauge_growth`` · level). ``rate`` is a
    first value of the fleet's rate, around which the filter works out how the result depends on it.
    """

    shape: Shape
    effects: Array
    rate: Array
    spread: Array
    walk: Array
    walk_growth: Array
    wander: Array
    gauge: Array
    gauge_growth: Array
    rounding: float

    def scatter_at(self, rate: Array) -> tuple[Array, Array]:
        """The walk and the wander of a unit with this rate. Faster units scatter more."""
        ratio = np.clip(rate / self.rate, 0.25, 4)
        return self.walk * (1 + self.walk_growth * (ratio - 1)) ** 2, self.wander * ratio**2


@dataclass(frozen=True, eq=False)
class Estimates:
    """Each case's straightened level and its rate, with their variances and covariance."""

    level: Array
    rate: Array
    level_variance: Array
    covariance: Array
    rate_variance: Array

    def of_cases(self, cases: Array) -> "Estimates":
        """The estimates for some of the cases."""
        return Estimates(*(getattr(self, field.name)[:, cases] for field in fields(self)))


def joined(parts: list[Estimates]) -> Estimates:
    """The cases of several estimates, side by side."""
    names = [field.name for field in fields(Estimates)]
    return Estimates(*(np.hstack([getattr(part, name) for part in parts]) for name in names))


@dataclass(frozen=True, eq=False)
class Filtered:
    """The filter's last estimates, and how far each block lay from its forecast.

    Each ``by_rate`` is the change of that quantity with the fleet's rate.
    """

    last: Estimates
    level_by_rate: Array
    rate_by_rate: Array
    surprise: Array
    surprise_by_rate: Array
    variance: Array

    def given_fleet(self, shift: Array, variance: Array) -> Estimates:
        """The estimates where the fleet's rate is ``shift`` higher, give or take ``variance``."""
        last, level, rate = self.last, self.level_by_rate, self.rate_by_rate
        return Estimates(
            last.level + shift * level,
            last.rate + shift * rate,
            last.level_variance + variance * level**2,
            last.covariance + variance * level * rate,
            last.rate_variance + variance * rate**2,
        )


def run_filter(paths: Paths, given: Parameters, loads: Array) -> Filtered:
    """A Kalman filter. Nothing is assumed of the level at the first reading."""
    shape, before = given.shape, paths.before
    seen, readings = paths.count > 0, shape.straightened(paths.level)
    gauge = (given.gauge * (1 + given.gauge_growth * np.maximum(before, 0))) ** 2
    noise = (gauge + given.rounding) / np.maximum(paths.count, 1) / shape.level_rate(before) ** 2
    if paths.smoothing.any():
        pace = loads / np.maximum(np.diff(paths.age, axis=0), 1e-300)
        slower = np.minimum(np.concatenate([pace[:1], pace]), np.concatenate([pace, pace[-1:]]))
        noise = noise - given.scatter_at(np.zeros(1))[0] * paths.smoothing * slower

    zero = np.zeros(noise.shape[1:])
    level, rate, level_by_rate, rate_by_rate = readings[0] + zero, given.rate + zero, zero, zero + 1
    level_variance, covariance, rate_variance = noise[0], zero, given.spread**2 + zero
    surprises, by_rate, variances = np.empty((3, len(loads), *zero.shape))
    for step, load in enumerate(loads):
        level, level_by_rate = level + rate * load, level_by_rate + rate_by_rate * load
        walk, wander = given.scatter_at(rate)
        wander = wander * load
        moved = rate_variance * load
        level_variance = level_variance + load * (2 * covariance + moved + walk + wander * load / 3)
        covariance = covariance + moved + wander * load / 2
        rate_variance = rate_variance + wander

        surprise, variance = readings[step + 1] - level, level_variance + noise[step + 1]
        surprises[step], by_rate[step], variances[step] = surprise, level_by_rate, variance
        weight = seen[step + 1] / variance
        level_gain, rate_gain = level_variance * weight, covariance * weight
        level, rate = level + level_gain * surprise, rate + rate_gain * surprise
        rate_by_rate = rate_by_rate - rate_gain * level_by_rate
        rate_variance = rate_variance - rate_gain * covariance
        kept = 1 - level_gain
        level_by_rate, level_variance = kept * level_by_rate, kept * level_variance
        covariance = kept * covariance
    last = Estimates(level, rate, level_variance, covariance, rate_variance)
    return Filtered(last, level_by_rate, rate_by_rate, surprises, by_rate, variances)
