"""Find a step in a baseline, which would widen its limits enough to hide that step."""

import numpy as np

from relia_core.arrays import Array


def find_step(scores: Array) -> tuple[int, int] | None:
    """The column, and the first row after it, of a clear and lasting step in level."""
    size = len(scores)
    if size < 12:
        return None
    before = np.arange(3, size - 2)[:, None]
    step = np.cumsum(scores - scores.mean(axis=0), axis=0)[2:-3] * size / (before * (size - before))
    # Neighbours' differences give the scatter without the step in it.
    scatter = np.sqrt(np.mean(np.diff(scores, axis=0) ** 2, axis=0) / 2)
    clarity = np.abs(step) / scatter * np.sqrt(before * (size - before) / size)
    at, place = np.unravel_index(clarity.argmax(), clarity.shape)
    explained = step[at, place] ** 2 * before[at, 0] * (size - before[at, 0]) / size**2
    # A step leaves ordinary scatter on both sides, which a slow wander does not.
    is_step = scores[:, place].var() - explained < 2 * scatter[place] ** 2
    if clarity[at, place] < 6 or abs(step[at, place]) < 1.5 * scatter[place] or not is_step:
        return None
    return int(place), int(before[at, 0])
