"""The power transformations that make skewed stresses, such as counts, nearly symmetric."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array

_MOST_SAMPLES = 20_000
_LEAST_POWER = 0.01
# Below this many standard deviations the curve runs straight on. A power would stretch the low
# tail ever more, where the baseline has almost no data, and cause false alarms there.
_KNEE = -1.5


@dataclass(frozen=True, eq=False)
class Transformation:
    """For each decorrelated stress: (y + shift)^power, standardised on the baseline."""

    shift: Array
    power: Array
    mean: Array
    deviation: Array

    @classmethod
    def of(cls, components: Array) -> Transformation:
        """Find by bisection the power in (0, 1] at which each column has no skewness."""
        shift = 1 - np.minimum(components.min(axis=0), _KNEE)
        some = components[:: -(-len(components) // _MOST_SAMPLES)]
        low, high = np.full_like(shift, _LEAST_POWER), np.ones_like(shift)
        for _ in range(22):
            middle = (low + high) / 2
            leans_right = skewness(_powered(some, shift, middle)) > 0
            low, high = np.where(leans_right, low, middle), np.where(leans_right, middle, high)
        powered = _powered(components, shift, high)
        return cls(shift, high, powered.mean(axis=0), powered.std(axis=0, ddof=1))

    def __call__(self, components: Array) -> Array:
        """In standard deviations of the baseline."""
        return (_powered(components, self.shift, self.power) - self.mean) / self.deviation


def _powered(components: Array, shifts: Array, powers: Array) -> Array:
    result = components + shifts
    for column, shift, power in zip(result.T, shifts, powers, strict=True):
        if power < 1:
            knee = shift + _KNEE
            below = power * knee ** (power - 1) * np.minimum(column - knee, 0)
            column[:] = np.maximum(column, knee) ** power + below
    return result


def skewness(values: Array) -> Array:
    """The third standardised moment of each column."""
    offsets = values - values.mean(axis=0)
    squares = offsets**2
    return (squares * offsets).mean(axis=0) / squares.mean(axis=0) ** 1.5
