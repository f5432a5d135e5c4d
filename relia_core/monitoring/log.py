"""A validated log of stress readings, in samples of one or more readings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, is_workable, thinned
from relia_core.errors import DataError
from relia_core.formatting import counted, listing, short
from relia_core.units import factor

MOST_STRESSES = 200


@dataclass(frozen=True)
class Stress:
    """``name`` is for people, and ``column`` is what the file calls it."""

    name: str
    unit: str = ""
    is_count: bool = False
    column: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class StressLog:
    """Readings in time order, a row each, with a column for each stress.

    Sample i is the rows from ``starts[i]`` to the next start, and is called ``labels[i]``. Where a
    row is itself a mean, ``weight`` has its number of readings. ``time`` has a value for each
    sample, in days since 1970 if ``time_unit`` is 'date'. A missing reading is NaN. Where the
    labels only count the samples, the log ``is_numbered``.
    """

    stresses: tuple[Stress, ...]
    values: Array
    starts: Array
    labels: Array
    weight: Array
    time: Array | None = None
    time_unit: str = ""
    is_numbered: bool = False

    def __repr__(self) -> str:
        names = listing([stress.name for stress in self.stresses])
        return f"<StressLog: {counted(len(self), 'sample')} of {names}>"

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
        if (wrong := np.argwhere(~is_workable(table) & ~np.isnan(table))).size:
            row, column = wrong[0]
            raise DataError(
                f"Reading {row + 1} of {stresses[column].name} is absurdly large or small."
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
    def is_complete(self) -> bool:
        """Whether no reading is missing."""
        return not np.isnan(self.values).any()

    @cached_property
    def counts(self) -> Array:
        """The number of readings of each stress in each sample."""
        if self.is_complete:
            return np.broadcast_to(self.sizes[:, None], (len(self), len(self.stresses)))
        weights = np.where(np.isnan(self.values), 0, self.weight[:, None].astype(np.float32))
        return np.add.reduceat(weights, self.starts) if self.has_subgroups else weights

    @cached_property
    @np.errstate(invalid="ignore")
    def means(self) -> Array:
        """The mean of each stress in each sample; NaN where it has no reading."""
        if not self.has_subgroups:
            return self.values
        amounts = np.nan_to_num(self.values) * self.weight[:, None]
        return np.add.reduceat(amounts, self.starts) / self.counts

    @cached_property
    def days(self) -> Array | None:
        """Each sample's time in days, where the log's times can be put so."""
        size = 1.0 if self.time_unit == "date" else factor(self.time_unit, "days")
        return None if self.time is None or size is None else self.time * size

    @cached_property
    def positions(self) -> Array:
        """Where each sample lies, counted in usual intervals from the first."""
        steps = np.zeros(len(self) - 1) if self.time is None else np.diff(self.time)
        if (steps > 0).any():
            steps = steps / np.median(steps[steps > 0])
        return np.append(0, np.cumsum(np.where(steps > 2.5, steps, 1)))

    def name_of(self, index: int) -> str:
        """A sample's date, or else 'sample 22' with its running time if it has one."""
        if self.time is None:
            return f"sample {self.labels[index]}"
        if self.time_unit != "date":
            running = f"{short(self.time[index])} {self.time_unit}".strip()
            return f"sample {self.labels[index]} ({running})"
        moment = np.datetime64(round(self.time[index] * 86400), "s")
        return str(np.datetime_as_string(moment, self._finest)).replace("T", " ")

    def names_of(self, indices: Array, most: int = 6) -> str:
        """'samples 16 and 18', or their dates."""
        if self.time_unit == "date" and self.time is not None:
            return listing([*map(self.name_of, indices[:most]), *indices[most:]], most)
        return f"sample{'s' if len(indices) > 1 else ''} {listing(self.labels[indices], most)}"

    @cached_property
    def _finest(self) -> Literal["D", "m", "s"]:
        """The last part of a date that the log's times need."""
        seconds = np.round(thinned(np.asarray(self.time), 1001) * 86400)
        return "s" if (seconds % 60).any() else "m" if (seconds % 86400).any() else "D"

    def place_of(self, name: str) -> int:
        """Which column a stress is in."""
        names = [stress.name for stress in self.stresses]
        if name not in names:
            raise DataError(f"There is no stress '{name}', only {listing(names)}.")
        return names.index(name)

    def only(self, places: Sequence[int]) -> StressLog:
        """These stresses, in this order."""
        if list(places) == list(range(len(self.stresses))):
            return self
        stresses = tuple(self.stresses[place] for place in places)
        return replace(self, stresses=stresses, values=self.values[:, list(places)])

    @cached_property
    def complete_samples(self) -> Array:
        """Marks the samples that have at least one row with every stress."""
        return np.logical_or.reduceat(~np.isnan(self.values).any(axis=1), self.starts)

    def without_gaps(self) -> StressLog:
        """Only the rows that have every stress."""
        if self.is_complete:
            return self
        kept, left = ~np.isnan(self.values).any(axis=1), self.complete_samples
        rows = np.add.reduceat(kept.astype(int), self.starts)[left]
        return replace(
            self,
            values=self.values[kept],
            starts=np.cumsum(rows) - rows,
            labels=np.arange(1, len(rows) + 1) if self.is_numbered else self.labels[left],
            weight=self.weight[kept],
            time=None if self.time is None else self.time[left],
        )

    @cached_property
    def filled_means(self) -> Array:
        """The means, with each gap bridged by a straight line. A stress never read stays NaN."""
        if self.is_complete:
            return self.means
        filled = self.means.copy()
        for column in filled.T:
            if (known := ~np.isnan(column)).any():
                column[:] = np.interp(self.positions, self.positions[known], column[known])
        return filled

    def followed_by(self, later: StressLog) -> StressLog:
        """Both logs as one, which has times only if theirs are of one kind."""
        time = None
        if self.time is not None and later.time is not None and self.time_unit == later.time_unit:
            time = np.append(self.time, later.time)
        return replace(
            self,
            values=np.vstack([self.values, later.values]),
            starts=np.append(self.starts, later.starts + len(self.values)),
            labels=np.arange(1, len(self) + len(later) + 1),
            weight=np.append(self.weight, later.weight),
            time=time,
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
        time = None if self.time is None else np.repeat(self.time, self.rows)
        return replace(self, starts=order, labels=order + 1, time=time)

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
