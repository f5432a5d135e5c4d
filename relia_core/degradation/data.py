"""Validated wear readings of one unit or a fleet."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, is_workable
from relia_core.errors import DataError, RowError

ALL_TIMES = "all conditions"
UNKNOWN = "unknown"


@dataclass(frozen=True, eq=False)
class Steps:
    """The change from each reading to the next of the same unit. ``row`` is the later reading."""

    row: Array
    start: Array
    end: Array
    change: Array
    state: Array


@dataclass(frozen=True, eq=False)
class WearData:
    """Readings sorted by unit and time. ``unit`` and ``state`` index ``names`` and ``states``.

    ``level`` rises with wear: it is the reading, times −1 for a ``falling`` one such as a diameter.
    A reading's state is that of the interval which it ends. ``day`` holds dates, if there are any.
    """

    unit: Array
    time: Array
    level: Array
    state: Array
    names: tuple[str, ...]
    states: tuple[str, ...] = (ALL_TIMES,)
    falling: bool = False
    time_unit: str = ""
    wear_unit: str = ""
    title: str = "Wear"
    day: Array | None = None

    @classmethod
    def from_arrays(
        cls,
        time: ArrayLike,
        reading: ArrayLike,
        unit: ArrayLike | None = None,
        state: ArrayLike | None = None,
        day: ArrayLike | None = None,
    ) -> WearData:
        """Cumulative readings in any order. Their overall trend says whether they rise or fall."""
        times, values = np.asarray(time, dtype=float), np.asarray(reading, dtype=float)
        if (wrong := ~(is_workable(times) & is_workable(values))).any():
            raise RowError(
                np.flatnonzero(wrong),
                "the time or the reading is missing, or absurdly large or small.",
            )
        if (times < 0).any():
            raise RowError(np.flatnonzero(times < 0), "the time is negative.")
        names, units = _coded(unit, len(times), "Unit")
        order = np.lexsort((times, units))
        states, codes = _coded(
            None if state is None else np.asarray(state)[order], len(times), ALL_TIMES
        )
        data = cls(units[order], times[order], values[order], codes, names, states)
        steps = data.steps
        if len(repeated := steps.row[steps.end == steps.start]):
            raise RowError(order[repeated], "this unit already has a reading at that time.")
        if len(steps.row) < 2:
            raise DataError("A wear rate needs at least three readings of one unit, or two of two.")
        falling = bool(steps.change.sum() < 0)
        days = None if day is None else np.asarray(day, dtype=float)[order]
        data = replace(
            data, level=-data.level if falling else data.level, falling=falling, day=days
        )
        if len(renewed := data._renewals()):
            raise RowError(
                order[renewed],
                "the wear goes far back. If the part was renewed, give the new one a name of its"
                " own; otherwise check this reading and the one before.",
            )
        return data

    @cached_property
    def steps(self) -> Steps:
        """Every interval between two readings."""
        row = 1 + np.flatnonzero(self.unit[1:] == self.unit[:-1])
        change = self.level[row] - self.level[row - 1]
        # What is left of two equal readings after their subtraction is no step.
        change[np.abs(change) <= 1e-13 * np.abs(self.level[row])] = 0
        return Steps(row, self.time[row - 1], self.time[row], change, self.state[row])

    @cached_property
    def last(self) -> Array:
        """The row of each unit's latest reading."""
        return np.flatnonzero(np.append(self.unit[1:] != self.unit[:-1], True))

    @cached_property
    def interval(self) -> float:
        """The usual time between two readings."""
        return float(np.median(self.steps.end - self.steps.start))

    @cached_property
    def highest(self) -> Array:
        """The highest level that each reading's unit has shown so far."""
        ranks = np.unique(self.level, return_inverse=True)
        offset = self.unit * len(ranks[0])
        return ranks[0][np.maximum.accumulate(ranks[1] + offset) - offset]

    def reading(self, level: Array | float) -> Array:
        """A level as the gauge shows it, or the other way round."""
        return np.negative(level) if self.falling else np.asarray(level)

    def only(self, unit: int) -> WearData:
        """The readings of one unit."""
        rows = self.unit == unit
        return replace(
            self,
            unit=np.zeros(rows.sum(), dtype=int),
            time=self.time[rows],
            level=self.level[rows],
            state=self.state[rows],
            names=(self.names[unit],),
            day=None if self.day is None else self.day[rows],
        )

    def without_states(self) -> WearData:
        """The same readings, with one wear rate for all of them."""
        return replace(self, state=np.zeros_like(self.state), states=(ALL_TIMES,))

    def without_idle_states(self) -> WearData:
        """Without the states that only first readings have, since those end no interval."""
        used, state = np.unique(self.steps.state, return_inverse=True)
        every = np.zeros_like(self.state)
        every[self.steps.row - 1], every[self.steps.row] = state, state
        # A unit with a single reading keeps its state, if wear was measured in that.
        alone = np.setdiff1d(self.last, self.steps.row)
        if not np.isin(self.state[alone], used).all():
            return self
        every[alone] = np.searchsorted(used, self.state[alone])
        return replace(self, state=every, states=tuple(self.states[place] for place in used))

    def time_shares(self) -> Array:
        """For each unit, the share of its time in each state; the fleet's, if it has no step."""
        steps, count = self.steps, len(self.states)
        cells = self.unit[steps.row] * count + steps.state
        time = np.bincount(cells, steps.end - steps.start, len(self.names) * count).reshape(
            -1, count
        )
        time[time.sum(axis=1) == 0] = time.sum(axis=0)
        return time / time.sum(axis=1, keepdims=True)

    def _renewals(self) -> Array:
        change = self.steps.change
        typical = np.median(np.abs(change))
        return self.steps.row[(change < -6 * typical) & (change < -0.25 * np.ptp(self.level))]


def _coded(labels: ArrayLike | None, size: int, default: str) -> tuple[tuple[str, ...], Array]:
    if labels is None:
        return (default,), np.zeros(size, dtype=int)
    codes: dict[str, int] = {}
    which = [codes.setdefault(str(label), len(codes)) for label in np.asarray(labels).tolist()]
    return tuple(codes), np.array(which, dtype=int)
