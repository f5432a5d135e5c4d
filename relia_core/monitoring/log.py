"""A validated log of stress readings, in samples of one or more readings."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, is_workable
from relia_core.errors import DataError

MOST_STRESSES = 20


@dataclass(frozen=True)
class Stress:
    """``name`` is for people, and ``column`` is what the file calls it."""

    name: str
    unit: str = ""
    is_count: bool = False
    column: str = ""


@dataclass(frozen=True, eq=False)
class StressLog:
    """Readings in time order, a row each, with a column for each stress.

    Sample i is the rows from ``starts[i]`` to the next start, and is called ``labels[i]``. Where a
    row is itself a mean, ``weight`` has its number of readings. ``time`` has a value for each
    sample, in days since 1970 if ``time_unit`` is 'date'.
    """

    stresses: tuple[Stress, ...]
    values: Array
    starts: Array
    labels: Array
    weight: Array
    time: Array | None = None
    time_unit: str = ""

    @classmethod
    def from_arrays(
        cls,
        values: ArrayLike,
        stresses: tuple[Stress, ...] | None = None,
        *,
        sizes: ArrayLike | None = None,
    ) -> StressLog:
        """Readings with a column for each stress; ``sizes`` cuts them into subgroups, in order."""
        table = np.array(values, dtype=float)
        if table.ndim != 2 or not table.size:
            raise DataError("The readings must be a table with a column for each stress.")
        if table.shape[1] > MOST_STRESSES:
            raise DataError(
                f"There are {table.shape[1]} stresses; a chart takes at most {MOST_STRESSES}. Set"
                " the other columns aside."
            )
        stresses = stresses or tuple(Stress(f"Stress {n + 1}") for n in range(table.shape[1]))
        if (wrong := np.argwhere(~is_workable(table))).size:
            row, column = wrong[0]
            raise DataError(
                f"Reading {row + 1} of {stresses[column].name} is missing, or absurdly large or"
                " small."
            )
        counts = np.ones(len(table), dtype=int) if sizes is None else np.asarray(sizes, dtype=int)
        if counts.sum() != len(table) or counts.min() < 1:
            raise DataError("The subgroup sizes must add up to the number of readings.")
        starts = np.cumsum(counts) - counts
        return cls(stresses, table, starts, np.arange(1, len(counts) + 1), np.ones(len(table)))

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def has_subgroups(self) -> bool:
        """Whether some sample has several rows."""
        return len(self.starts) < len(self.values)

    @cached_property
    def rows(self) -> Array:
        """The number of rows in each sample."""
        return np.diff(self.starts, append=len(self.values))

    @cached_property
    def sizes(self) -> Array:
        """The number of readings in each sample."""
        return np.add.reduceat(self.weight, self.starts) if self.has_subgroups else self.weight

    @cached_property
    def means(self) -> Array:
        """The mean of each stress in each sample."""
        if not self.has_subgroups:
            return self.values
        return (
            np.add.reduceat(self.values * self.weight[:, None], self.starts) / self.sizes[:, None]
        )

    def select(self, chosen: Array) -> StressLog:
        """The samples for which ``chosen`` is true."""
        if chosen.all():
            return self
        kept, rows = np.repeat(chosen, self.rows), self.rows[chosen]
        return replace(
            self,
            values=self.values[kept],
            starts=np.cumsum(rows) - rows,
            labels=self.labels[chosen],
            weight=self.weight[kept],
            time=None if self.time is None else self.time[chosen],
        )

    def as_single_readings(self) -> StressLog:
        """The same readings, each a sample of its own."""
        order = np.arange(len(self.values))
        return replace(self, starts=order, labels=order + 1, time=None)

    def durations(self) -> Array:
        """The time that each sample stands for: since the one before, or 1 without times.

        A gap of over ten usual intervals is taken as a standstill, and counts as one.
        """
        steps = np.empty(0) if self.time is None else np.diff(self.time)
        if not (steps > 0).all() or not len(steps):
            return np.ones(len(self))
        usual = np.median(steps)
        return np.append(usual, np.where(steps > 10 * usual, usual, steps))

    def gaps(self) -> Array:
        """The samples after which the log is silent for over ten usual intervals."""
        if self.time is None or len(self) < 3:
            return np.empty(0, dtype=int)
        steps = np.diff(self.time)
        return np.flatnonzero((steps > 10 * np.median(steps)) & (steps > 0).all())
