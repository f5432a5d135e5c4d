"""Since when a stress has been at its present level."""

import numpy as np

from relia_core.arrays import Array

_LEAST_BLOCKS = 10
# How many standard errors a change of level must come to. The best of many splits is tested.
_CLEAR = 5


def present_start(time: Array, values: Array, day: float | None) -> int:
    """The first sample after the last clear change of level. ``day`` is a day on this clock.

    Changes are judged against the scatter of weekly or daily means, so that neither a night nor a
    weekend counts as one.
    """
    block = _block_size(time, day)
    if len(values) < 4 * block:
        return 0
    means = _block_means(values, block)
    # The median difference between neighbours gives the scatter without the changes in it.
    scatter = max(np.median(np.abs(np.diff(means))) / 0.954, 0.02 * values.std())
    start = 0
    while (size := len(means)) >= 2 and scatter > 0:
        before = np.arange(1, size)
        sums = np.cumsum(means - means.mean())[:-1]
        clarity = np.abs(sums) * np.sqrt(size / (before * (size - before))) / scatter
        if clarity.max() < _CLEAR:
            break
        rough = len(values) - block * int(size - before[clarity.argmax()])
        start = _sharpest(values, max(rough - block, start + block), rough + block, block)
        means = _block_means(values[start:], block)
    return start


def _block_means(values: Array, block: int) -> Array:
    """The last block ends with the last sample."""
    return values[len(values) % block :].reshape(-1, block).mean(axis=1)


def _sharpest(values: Array, first: int, last: int, block: int) -> int:
    """The sample in this range at which the block ahead differs most from the block behind."""
    sums = np.append(0, np.cumsum(values - values.mean()))
    places = np.arange(first, min(last, len(values) - block) + 1)
    change = sums[places + block] - 2 * sums[places] + sums[places - block]
    return int(places[np.abs(change).argmax()])


def _block_size(time: Array, day: float | None) -> int:
    if day and len(time) > 1:
        for length in (7 * day, day):
            if np.ptp(time) >= _LEAST_BLOCKS * length:
                return max(round(length / float(np.median(np.diff(time)))), 2)
    return max(len(time) // 30, 2)
