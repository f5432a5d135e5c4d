"""Find where the level of a stress changed."""

import numpy as np

from relia_core.arrays import Array


@np.errstate(invalid="ignore", divide="ignore")
def find_step(values: Array, *, wandering: bool = False) -> tuple[int, int] | None:
    """The column, and the first row after it, of a clear and lasting step in level.

    Among ``wandering`` readings a step must be sudden, and large against the wander.
    """
    size = len(values)
    if size < 12:
        return None
    before, centred = np.arange(3, size - 2)[:, None], values - values.mean(axis=0)
    steps = -np.cumsum(centred, axis=0)[2:-3] * size / (before * (size - before))
    explained = steps**2 * before * (size - before) / size**2
    at, columns = explained.argmax(axis=0), np.arange(values.shape[1])
    step, explained, first = steps[at, columns], explained[at, columns], before[at, 0]
    left = np.sqrt(np.maximum(centred.var(axis=0) - explained, 0))
    # Neighbours' differences give the scatter without the step in it.
    scatter = np.sqrt(np.mean(np.diff(values, axis=0) ** 2, axis=0) / 2)
    clarity = np.sqrt(explained * size) / scatter
    # A step leaves ordinary scatter on both sides, which a slow wander does not.
    is_step = (np.abs(step) >= 1.5 * scatter) & (left**2 < 2 * scatter**2)
    if wandering:
        near = np.arange(3)[:, None]
        jump = (values[first + near, columns] - values[first - 1 - near, columns]).mean(axis=0)
        is_step = (np.abs(step) > 3.5 * left) & (jump / step > 0.6)
    clarity = np.where(is_step & (clarity >= 6), clarity, 0)
    place = int(clarity.argmax())
    return (place, int(first[place])) if clarity[place] else None


def onset(scores: Array, earliest: int, hits: Array) -> tuple[int, bool]:
    """The row at which scores left 0 upwards, and whether as a ramp rather than a step.

    Both shapes are fitted by least squares, from every start between ``earliest`` and the first
    few of the signals at ``hits``.
    """
    signalled, length = int(hits[0]), int(hits[-1] - hits[0] + 1)
    start = max(earliest, signalled - max(200, 5 * length))
    end = signalled + min(length, max(60, signalled - start))
    # A signal that stands alone before the others may be chance.
    alone = np.diff(hits[: 1 + min(2, len(hits) // 4)]) > 1
    latest = min(int(hits[np.append(alone, False).argmin()]), end - 1)
    left = np.arange(end - start, end - latest - 1, -1.0)
    sums = np.cumsum(scores[start:end][::-1])
    step, ramp = (np.maximum(one[::-1][: len(left)], 0) for one in (sums, np.cumsum(sums)))
    by_step, by_ramp = step**2 / left, 6 * ramp**2 / (left * (left + 1) * (2 * left + 1))
    # A ramp must fit clearly better, since noise alone can give a step a slope.
    ramps = by_ramp.max() > by_step.max() + 4
    return start + int((by_ramp if ramps else by_step).argmax()), bool(ramps)
