"""Operating regimes: separate levels between which a healthy machine switches."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array, in_runs, robust_deviation, thinned
from relia_core.monitoring.adaptive.settling import settling_times
from relia_core.monitoring.sensors import resolution

_MOST, _MOST_TRIED, _LEAST_SAMPLES, _LEAST_SPELL = 4, 5, 12, 6
# Neighbouring regimes lie this many standard deviations apart. The halves of a sine lie 4.1.
_APART = 5.0


@dataclass(frozen=True, eq=False)
class Regimes:
    """Centres and scatters have a row for each regime, and a column for each of ``places``.

    Those are the stresses that differ between regimes, the clearest first.
    """

    places: Array
    centres: Array
    scatters: Array

    @classmethod
    def of(cls, values: Array) -> Regimes | None:
        """From readings of healthy running; None where they have one regime."""
        values = thinned(values, 3000)
        splits = [(*_split(column), column) for column in values.T]
        splits.sort(key=lambda split: (len(split[1]), split[0]), reverse=True)
        for _, cuts, column in splits[:_MOST_TRIED]:
            if len(cuts) and (found := cls._from_labels(values, np.searchsorted(cuts, column))):
                return found
        return None

    @classmethod
    def _from_labels(cls, values: Array, labels: Array) -> Regimes | None:
        """Regimes show in several stresses, or they last and come back. A coarse sensor's steps
        flicker, and a step in one stress is a change."""
        parts = [values[labels == label] for label in range(labels.max() + 1)]
        centres = np.array([np.median(part, axis=0) for part in parts])
        least = np.array([resolution(column) for column in values.T]) / 3
        least = np.maximum(least, 0.005 * np.ptp(centres, axis=0))
        scatters = np.maximum([[robust_deviation(one) for one in part.T] for part in parts], least)
        clarity = np.ptp(centres, axis=0) / scatters.mean(axis=0)
        spells = np.diff(np.flatnonzero(np.diff(labels, prepend=-1, append=-1)))
        recurs = len(spells) >= 2 * len(parts) and np.median(spells) >= _LEAST_SPELL
        # A historian that stores only changes holds each value, so that any two look like regimes.
        clearest = values[:, clarity.argmax()]
        recurs = recurs and np.mean(clearest[1:] == clearest[:-1]) < 0.5
        if not recurs and (clarity > _APART).sum() < 2:
            return None
        places = np.argsort(-clarity)[: min(max((clarity > 2).sum(), 1), 10)]
        return cls(places, centres[:, places], scatters[:, places])

    def labels(self, values: Array) -> Array:
        """The nearest regime. Distances count less as they grow, so one fault cannot decide."""
        values = values[:, self.places]
        costs = [
            np.log1p(((values - centre) / scatter) ** 2 / 4).sum(axis=1)
            for centre, scatter in zip(self.centres, self.scatters, strict=True)
        ]
        return np.argmin(costs, axis=0)

    def changeovers(self, values: Array, labels: Array, running: Array) -> Array:
        """Marks the samples in which the readings are still on their way to a new regime."""
        changes = 1 + np.flatnonzero((labels[1:] != labels[:-1]) & running[1:] & running[:-1])
        if not len(changes):
            return np.zeros(len(labels), dtype=bool)
        away = np.abs(values[:, self.places] - self.centres[labels]) / self.scatters[labels]
        away[~running] = 0
        size = len(labels)
        after = int(settling_times(away, changes, np.append(changes[1:], size)).max())
        before = int(
            settling_times(away[::-1], size - changes, size - np.append(0, changes[:-1])).max()
        )
        return in_runs(size, changes - before, changes + after)


def _split(values: Array) -> tuple[float, Array]:
    """How clearly one stress falls into separate levels, and the values that part them."""
    ordered, found = np.sort(values), (0.0, np.empty(0))
    least = max(_LEAST_SAMPLES, 0.03 * len(values))
    if len(values) < 2 * least or ordered[0] == ordered[-1]:
        return found
    step, ends = resolution(values), np.quantile(ordered, [0.015, 0.985])
    for count in range(2, _MOST + 1):
        centres = np.linspace(ends[0], ends[1], count)
        for _ in range(4):
            cuts = (centres[1:] + centres[:-1]) / 2
            edges = np.concatenate([[0], np.searchsorted(ordered, cuts, "right"), [len(values)]])
            centres = ordered[np.minimum((edges[1:] + edges[:-1]) // 2, len(values) - 1)]
        sizes, gaps = np.diff(edges), np.diff(centres)
        if sizes.min() < least:
            continue
        quartiles = ordered[edges[:-1] + sizes * 3 // 4] - ordered[edges[:-1] + sizes // 4]
        scatters = np.maximum(quartiles / 1.349, step / 2)
        clarity = float(np.min(gaps / ((scatters[1:] + scatters[:-1]) / 2)))
        valley = np.searchsorted(ordered, cuts + gaps / 8) - np.searchsorted(
            ordered, cuts - gaps / 8
        )
        if clarity > _APART and (valley < 0.08 * np.minimum(sizes[1:], sizes[:-1])).all():
            found = clarity, cuts
    return found
