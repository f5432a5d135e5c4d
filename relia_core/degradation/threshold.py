"""The failure threshold: a reading, or an amount of wear."""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.errors import ReliaError, require_positive

MEANINGS = {"reading": "The reading at failure", "wear": "The wear allowed, from new"}


@dataclass(frozen=True)
class Threshold:
    """A part has failed when it reads ``value``, or if ``is_wear`` when it has worn that much."""

    value: float
    is_wear: bool = False

    def levels(self, data: WearData) -> Array:
        """Each unit's level at failure, on the scale on which wear rises."""
        if not np.isfinite(self.value):
            raise ReliaError("The failure threshold must be a finite number.")
        if self.is_wear:
            require_positive("The wear allowed", self.value)
            return new_levels(data) + self.value
        level = float(data.reading(self.value))
        if level <= least_worn(data):
            way, side = ("fall", "below") if data.falling else ("rise", "above")
            raise ReliaError(
                f"The readings {way} with wear, so the failure threshold must lie {side} the first"
                f" of them, {float(data.reading(least_worn(data))):g}. Give the reading at which"
                " a part has failed, or say that the threshold is the wear allowed."
            )
        return np.full(len(data.names), level)


def new_levels(data: WearData) -> Array:
    """Each unit's level when new. For one first read later, the least worn reading stands in."""
    seen_new = (data.time[data.first] == 0) & ~data.wild[data.first]
    return np.where(seen_new, data.level[data.first], least_worn(data))


def least_worn(data: WearData) -> float:
    """The lowest level that any unit has shown."""
    return float(data.level[~data.wild].min())


def may_be_wear(data: WearData, value: float) -> bool:
    """Whether a threshold is so far below falling readings that it may be the wear allowed."""
    readings = data.reading(data.level[~data.wild])
    return bool(data.falling and 0 < value < 0.1 * readings.max() < readings.min() / 9)


def guessed_threshold(data: WearData, value: float) -> Threshold | None:
    """A threshold whose meaning was not given: '4' for a diameter that falls from 200 means 196.

    None where that guess would call a unit failed, as 1.6 would a tyre worn from 18 to 16.3.
    """
    if not may_be_wear(data, value):
        return Threshold(value)
    readings = data.reading(data.level[~data.wild])
    at_failure = float(readings.max()) - value
    return Threshold(at_failure) if readings.min() > at_failure else None
