"""Array types, and the small array routines that several packages need."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

Array = NDArray[Any]
# The sizes that data may have. Squares, and bounds far beyond the data, then stay finite.
WORKABLE = (1e-100, 1e100)


def spread_indices(size: int, most: int) -> Array:
    """At most ``most`` indices into a sorted series: even in the middle, every one at the ends."""
    if size <= most:
        return np.arange(size)
    tail = np.geomspace(1, size / 2, most // 4).astype(np.int64) - 1
    middle = np.linspace(0, size - 1, most // 2).astype(np.int64)
    return np.unique(np.concatenate([tail, middle, size - 1 - tail]))


def is_sorted(values: Array) -> bool:
    """Whether no value is below the one before it."""
    return bool((values[1:] >= values[:-1]).all())


def merge_ties(values: Array, weights: Array) -> tuple[Array, Array]:
    """The distinct values (or rows of values) in order, each with its total weight."""
    if not len(values):
        return values, np.zeros(0)
    if values.ndim == 1 and is_sorted(values):
        firsts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
        return values[firsts], np.add.reduceat(weights, firsts, dtype=float)
    distinct, which = np.unique(values, axis=0 if values.ndim > 1 else None, return_inverse=True)
    return distinct, np.bincount(which.ravel(), weights, len(distinct)).astype(float)


def weight_below(values: Array, weights: Array, limits: Array) -> Array:
    """For each limit, the total weight of the values strictly below it."""
    order = slice(None) if is_sorted(values) else np.argsort(values)
    totals = np.concatenate([[0.0], np.cumsum(weights[order])])
    return totals[np.searchsorted(values[order], limits)]


def rows_by_label(labels: Array) -> dict[str, Array]:
    """The indices of each label, with the labels in order."""
    codes: dict[str, int] = {}
    which = np.array([codes.setdefault(label, len(codes)) for label in labels.tolist()], dtype=int)
    parts = np.split(np.argsort(which, kind="stable"), np.cumsum(np.bincount(which))[:-1])
    return {name: parts[codes[name]] for name in sorted(codes)}


def first_of_each(keys: Sequence[Array]) -> Array:
    """Marks the first row of each combination of the keys."""
    order, first = np.lexsort(tuple(keys)), np.ones(len(keys[0]), dtype=bool)
    same = [key[order[1:]] == key[order[:-1]] for key in keys]
    first[order[1:]] = ~np.logical_and.reduce(same)
    return first


def is_workable(values: Array) -> Array:
    """Whether each value is 0, or of a workable size."""
    size = np.abs(values)
    return (size == 0) | ((size >= WORKABLE[0]) & (size < WORKABLE[1]))


def bin_starts(ordered: Array, bins: int) -> Array:
    """Where bins begin. Equal widths resolve the tails, and equal sizes the bulk."""
    by_width = np.searchsorted(ordered, np.linspace(ordered[0], ordered[-1], bins, endpoint=False))
    return np.union1d(by_width, np.arange(bins) * len(ordered) // bins)


def in_pairs(times: Array, counts: Array, bins: int) -> tuple[Array, Array]:
    """Positive times in order, with neighbours replaced by two of their mean and variance in ln t.

    The counts stay whole, and the first and the last few times stay as they are.
    """
    logs = np.log(times)
    starts = np.union1d(bin_starts(logs, bins), spread_indices(len(logs), bins))
    total = np.add.reduceat(counts, starts)
    mean = np.add.reduceat(counts * logs, starts) / total
    sizes = np.diff(starts, append=len(logs))
    variance = np.add.reduceat(counts * (logs - np.repeat(mean, sizes)) ** 2, starts) / total
    above = np.where(sizes > 1, total // 2, 0)
    below = total - above
    low = np.where(sizes > 1, np.exp(mean - np.sqrt(variance * above / below)), times[starts])
    high = np.exp(mean + np.sqrt(variance * below / np.maximum(above, 1)))
    paired, shares = np.column_stack([low, high]).ravel(), np.column_stack([below, above]).ravel()
    return np.clip(paired[shares > 0], times[0], times[-1]), shares[shares > 0]


def even_normals(count: int, dimensions: int, seed: int) -> Array:
    """Seeded standard normal rows that are evenly spread and exactly uncorrelated."""
    rng, evenly = np.random.default_rng(seed), special.ndtri((np.arange(count) + 0.5) / count)
    normals = np.column_stack([rng.permutation(evenly) for _ in range(dimensions)])
    variances, axes = np.linalg.eigh(normals.T @ normals / count)
    return normals @ (axes / np.sqrt(variances)) @ axes.T


def weighted_quantiles(values: Array, weights: Array, fractions: ArrayLike) -> Array:
    """Quantiles of values whose weights add up to 1."""
    order = np.argsort(values)
    middles = np.cumsum(weights[order]) - weights[order] / 2
    return np.interp(np.asarray(fractions, dtype=float), middles, values[order])


def smoothed(values: Array, smoothing: float) -> Array:
    """z_i = λ x_i + (1 − λ) z_(i−1) from z = 0. Each pass doubles the past that is included."""
    found, lag = smoothing * values, 1
    while lag < len(values) and (weight := (1 - smoothing) ** lag) > np.finfo(found.dtype).eps / 20:
        found[lag:] += weight * found[:-lag]
        lag *= 2
    return found


def runs(marked: Array) -> tuple[Array, Array]:
    """Where each run of marked places starts, and the place after its last."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    return edges[::2], edges[1::2]


def in_runs(size: int, starts: Array, ends: Array) -> Array:
    """The inverse of ``runs``. Runs may overlap, and reach past either end."""
    opened, closed = (
        np.bincount(np.clip(at, 0, size), minlength=size + 1) for at in (starts, ends)
    )
    return np.cumsum(opened - closed)[:size] > 0


def thinned(values: Array, most: int) -> Array:
    """Every so many rows, so that at most ``most`` are left."""
    return values[:: max(-(-len(values) // most), 1)]


def rough_quantile(values: Array, fraction: float = 0.5) -> float:
    """One of the values, with no interpolation. It takes a fifth of NumPy's time for few values."""
    place = round(fraction * (values.size - 1))
    return float(np.partition(values, place, axis=None)[place])


def robust_deviation(values: Array) -> float:
    """The standard deviation of normal values, from their median distance to the median."""
    return 1.4826 * rough_quantile(np.abs(values - rough_quantile(values)))
