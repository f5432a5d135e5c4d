"""Long series of readings as a few means each, so that a fit costs the same however long they are.

The means keep nearly all that the readings say about the trend. They are also closer to
independent than the readings of a sensor are.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.data import WearData

_MOST_BLOCKS = 24


@dataclass(frozen=True, eq=False)
class Blocks:
    """Cases side by side: each is a unit as it was known at one of ``rows``, less wild readings.

    Block j of a case is the ``trusted`` readings from ``edges[j]`` up to ``edges[j + 1]``. Every
    case is padded with at least one empty block, which stands at the case's own row.
    """

    data: WearData
    rows: Array
    trusted: Array
    edges: Array

    @classmethod
    def at(cls, data: WearData, rows: Array) -> "Blocks":
        """Blocks are short at both ends, where running in and the present wear show."""
        trusted = np.flatnonzero(~data.wild)
        start = np.searchsorted(trusted, data.first[data.unit[rows]])
        count = np.maximum(np.searchsorted(trusted, rows, "right") - start, 1)
        number = min(int(count.max()), _MOST_BLOCKS)
        place = np.arange(number + 2)[:, None]
        spacing = (1 - np.cos(np.pi * np.clip((place - 1) / (_MOST_BLOCKS - 2), 0, 1))) / 2
        spare = np.maximum(count - _MOST_BLOCKS, 0)
        edges = np.minimum(place + np.round(spare * spacing).astype(int), count)
        return cls(data, rows, trusted, start + edges)

    @cached_property
    def count(self) -> Array:
        """The number of readings in each block, with a column for each case."""
        return np.diff(self.edges, axis=0)

    @cached_property
    def time(self) -> Array:
        """The mean age of each block."""
        return self.means(self.data.time)

    @cached_property
    def level(self) -> Array:
        """The mean level of each block. An empty one repeats the last trusted reading."""
        last = self.data.level[self.trusted[self.edges[-1] - 1]]
        return np.where(self.count > 0, self.means(self.data.level), last)

    @cached_property
    def smoothing(self) -> Array:
        """Half the mean time between two readings of a block.

        A random walk's mean over a block varies less than its value at the block's mean age, by
        its variance over this much time.
        """
        ends = self.trusted[self.edges[1:] - 1], self.trusted[self.edges[:-1] - (self.count == 0)]
        length = self.data.time[ends[0]] - self.data.time[ends[1]]
        evenly = length * (self.count + 1) / np.maximum(6 * self.count, 1)
        # With uneven readings the formula for even ones could claim more than is possible.
        gaps = np.diff(self.time, axis=0)
        before, after = np.vstack([gaps[:1], gaps]), np.vstack([gaps, gaps[-1:]])
        return np.minimum(evenly, 0.24 * np.minimum(before, after))

    def means(self, values: Array) -> Array:
        """The mean in each block of a value that each reading has."""
        values = np.asarray(values, dtype=float)
        first = values[self.data.first[self.data.unit]]
        # Sums of differences from each unit's first value lose fewer digits.
        totals = np.cumsum((values - first)[self.trusted], axis=0)
        totals = np.concatenate([np.zeros_like(totals[:1]), totals])
        count = self.count.reshape(self.count.shape + (1,) * (values.ndim - 1))
        found = np.diff(totals[self.edges], axis=0) / np.maximum(count, 1) + first[self.rows]
        return np.where(count > 0, found, values[self.rows])

    def step_means(self, values: Array) -> Array:
        """From a row of values for each of the data's steps, their means between the blocks."""
        steps = self.data.steps
        amounts = np.zeros((len(self.data.time), values.shape[1]))
        amounts[steps.row] = values * (steps.end - steps.start)[:, None]
        lengths = np.diff(self.time, axis=0)[..., None]
        between = np.diff(self.means(np.cumsum(amounts, axis=0)), axis=0)
        return np.where(lengths > 0, between / np.where(lengths > 0, lengths, 1), values.mean(0))
