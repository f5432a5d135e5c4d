"""Estimates of reliability that assume no distribution."""

import numpy as np

from relia_core.arrays import Array, merge_ties, spread_indices, weight_below
from relia_core.life.data import LifeData

_MOST_TURNBULL_AGES = 1000


def risk_table(data: LifeData) -> tuple[Array, Array, Array]:
    """Each distinct failure time, its failures, and the units at risk just before it.

    A unit suspended at that same time is still at risk; one that enters then is not yet.
    """
    time, failures = merge_ties(data.upper[data.failed], data.count[data.failed])
    entered = data.units if data.entry is None else weight_below(data.entry, data.count, time)
    return time, failures, entered - weight_below(data.time, data.count, time)


def kaplan_meier(failures: Array, at_risk: Array) -> Array:
    """The reliability just after each failure time."""
    return np.cumprod(1 - failures / at_risk)


def turnbull(data: LifeData) -> tuple[Array, Array, Array]:
    """The start, end and probability of each range of ages in which failures can be placed.

    This is the maximum-likelihood distribution for interval data, by Turnbull's iteration.
    """
    entry = np.zeros_like(data.lower) if data.entry is None else data.entry
    lower, upper, entry = _on_grid(data.lower, data.upper, entry)
    ages = np.unique(np.concatenate([lower, upper, entry, [np.inf]]))
    # Cell 2j is the age ages[j] itself, and cell 2j + 1 the open range up to the next age.
    first = 2 * np.searchsorted(ages, lower) + (lower < upper)
    last = 2 * np.searchsorted(ages, upper)
    seen_from = 2 * np.searchsorted(ages, entry) + 1
    rows, weight = merge_ties(np.column_stack([first, last, seen_from]), data.count)
    first, last, seen_from = rows.T

    # Probability can only lie where some row's start is directly followed by some row's end.
    starts = np.unique(first)
    ends = np.unique(np.concatenate([last, seen_from - 1]))
    closing = ends[np.searchsorted(ends, starts)]
    innermost = np.append(closing[1:] != closing[:-1], True)
    starts, ends = starts[innermost], closing[innermost]
    begin, stop = np.searchsorted(starts, first), np.searchsorted(ends, last, side="right")
    visible = np.searchsorted(starts, seen_from)

    size = len(starts)
    mass = np.full(size, 1 / size)
    for _ in range(int(np.clip(2e7 / len(weight), 300, 5000))):
        above = np.append(np.cumsum(mass[::-1])[::-1], 0)
        share = weight / np.maximum(above[begin] - above[stop], 1e-300)
        # Each late entrant stands for others that failed unseen before its entry.
        unseen = weight / np.maximum(above[visible], 1e-300)
        change = np.bincount(begin, share, size + 1) - np.bincount(stop, share, size + 1)
        change -= np.bincount(visible, unseen, size + 1)
        updated = mass * np.maximum(np.cumsum(change)[:size] + unseen.sum(), 0)
        updated /= updated.sum()
        settled = np.abs(updated - mass).max() < 1e-10
        mass = updated
        if settled:
            break
    kept = mass > 1e-3 / data.units
    return ages[starts[kept] // 2], ages[ends[kept] // 2], mass[kept] / mass[kept].sum()


def _on_grid(lower: Array, upper: Array, entry: Array) -> tuple[Array, Array, Array]:
    """Widen the intervals to a grid where there are more ages than a plot can show."""
    ages = np.unique(np.concatenate([[0, np.inf], lower, upper]))
    if len(ages) <= _MOST_TURNBULL_AGES:
        return lower, upper, entry
    grid = ages[spread_indices(len(ages), _MOST_TURNBULL_AGES)]

    def down(times: Array) -> Array:
        return grid[np.searchsorted(grid, times, side="right") - 1]

    return down(lower), grid[np.searchsorted(grid, upper)], down(entry)
