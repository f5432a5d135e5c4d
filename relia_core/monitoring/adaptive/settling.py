"""How long readings take to settle after a start, or after a change of regime."""

import numpy as np

from relia_core.arrays import Array, robust_deviation, thinned

_LONGEST, _MOST_EVENTS = 1000, 40


def settling_times(values: Array, starts: Array, ends: Array) -> Array:
    """For each column, the number of samples to leave out at the start of each of these runs.

    The runs are laid over each other, so that a fault in one of them does not pass for settling.
    """
    none = np.zeros(values.shape[1], dtype=int)
    if not len(starts):
        return none
    window = int(min(np.quantile(ends - starts, 0.75, method="lower"), _LONGEST))
    if window < 8:
        return none
    long_enough = thinned(starts[ends - starts >= window], _MOST_EVENTS)
    laid_over = values[long_enough[:, None] + np.arange(window)]
    return np.array([_arrival(laid_over[:, :, place]) for place in range(values.shape[1])])


def _arrival(runs: Array) -> int:
    """When the usual run first comes within the ordinary scatter of the level that it ends at."""
    half = runs.shape[1] // 2
    settled = runs[:, half:]
    away, scatter = np.median(runs, axis=0) - np.median(settled), robust_deviation(settled)
    if not abs(away[0]) > 4 * scatter:
        return 0
    first = int(np.append(away * np.sign(away[0]) <= scatter, True).argmax())
    # A little of the transient is still left there.
    return min(first + -(-first // 2), half)
