"""Validated wear readings of one unit or a fleet."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, is_workable
from relia_core.degradation.gauge import renewals, wild_readings
from relia_core.errors import RowError
from relia_core.formatting import counted

ALL_TIMES = "all conditions"
UNKNOWN = "unknown"
RENEWED = (
    "the wear goes far back. If the part was renewed, give the new one a name of its own;"
    " otherwise check this reading and the one before."
)


@dataclass(frozen=True, eq=False)
class Steps:
    """The change from each reading to the next of the same unit. ``row`` is the later reading."""

    row: Array
    start: Array
    end: Array
    change: Array
    state: Array


@dataclass(frozen=True, eq=False)
class Indicators:
    """Several measurements that may show wear: a column of ``values`` for each name.

    Once they are combined into one, ``shares`` says how much of its rise each carries.
    """

    names: tuple[str, ...]
    values: Array
    shares: Array | None = None


@dataclass(frozen=True, eq=False, repr=False)
class WearData:
    """Readings sorted by unit and time. ``unit`` and ``state`` index ``names`` and ``states``.

    ``level`` rises with wear: it is the reading, times −1 for a ``falling`` one such as a diameter.
    A reading's state is that of the interval which it ends. ``day`` holds dates, if there are any.
    ``source`` is each reading's row in its file, and ``wild`` marks those far off their path.
    ``ended`` marks the units that ran to failure at their last reading. The last ``borrowed``
    units come from a file of histories: they teach the model, and get no forecast.
    """

    unit: Array
    time: Array
    level: Array
    state: Array
    source: Array
    wild: Array
    ended: Array
    names: tuple[str, ...]
    states: tuple[str, ...] = (ALL_TIMES,)
    falling: bool = False
    time_unit: str = ""
    wear_unit: str = ""
    title: str = "Wear"
    day: Array | None = None
    indicators: Indicators | None = None
    borrowed: int = 0

    def __repr__(self) -> str:
        readings = counted(len(self.time), "reading")
        return f"<WearData: {readings} of {counted(len(self.names), 'unit')}>"

    @classmethod
    def from_arrays(
        cls,
        time: ArrayLike,
        reading: ArrayLike | Indicators,
        unit: ArrayLike | None = None,
        state: ArrayLike | None = None,
        day: ArrayLike | None = None,
        *,
        failed: ArrayLike | None = None,
        falling: bool | None = None,
    ) -> WearData:
        """Cumulative readings in any order. ``failed`` marks the readings of units that failed.

        Unless ``falling`` is known, the overall trend says whether the readings rise or fall.
        With indicators, the level is 0 until a model combines them.
        """
        times = np.asarray(time, dtype=float)
        several = reading if isinstance(reading, Indicators) else None
        values = np.zeros(len(times)) if several else np.asarray(reading, dtype=float)
        usable = is_workable(several.values).all(axis=1) if several else is_workable(values)
        if (wrong := ~(is_workable(times) & usable)).any():
            raise RowError(
                np.flatnonzero(wrong),
                "the time or the reading is missing, or absurdly large or small.",
            )
        if (times < 0).any():
            raise RowError(np.flatnonzero(times < 0), "the time is negative.")
        names, units = _coded(unit, len(times), "Unit")
        order = np.lexsort((times, units))
        ended = np.zeros(len(names), dtype=bool)
        if failed is not None:
            ended[units[np.asarray(failed, dtype=bool)]] = True
        units, times, values = units[order], times[order], values[order]
        if (repeated := (np.diff(units) == 0) & (np.diff(times) == 0)).any():
            raise RowError(order[1:][repeated], "this unit already has a reading at that time.")
        states, codes = _coded(
            None if state is None else np.asarray(state)[order], len(times), ALL_TIMES
        )
        wild = wild_readings(units, times, values, ended)
        trusted = np.flatnonzero(~wild)
        if falling is None:
            falling = bool(np.diff(values[trusted])[np.diff(units[trusted]) == 0].sum() < 0)
        level = -values if falling else values
        if len(renewed := renewals(units[trusted], level[trusted], lasting=True)):
            # The reading on either side of the drop may itself have been taken for a wild one.
            before, after = trusted[renewed[0] - 1], trusted[renewed[0]]
            drop = before + 1 + np.diff(level[before : after + 1]).argmin()
            raise RowError(order[[drop]], RENEWED)
        return cls(
            units,
            times,
            level,
            codes,
            order + 1,
            wild,
            ended,
            names,
            states,
            falling,
            day=None if day is None else np.asarray(day, dtype=float)[order],
            indicators=Indicators(several.names, several.values[order]) if several else None,
        )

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
    def first(self) -> Array:
        """The row of each unit's earliest reading."""
        return np.append(0, self.last[:-1] + 1)

    @property
    def own_units(self) -> Array:
        """The units that get a forecast."""
        return np.arange(len(self.names) - self.borrowed)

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

    def take(self, rows: Array) -> WearData:
        """Some of the readings, in order. A unit that loses its last one has not ended."""
        units, unit = np.unique(self.unit[rows], return_inverse=True)
        several = self.indicators
        return replace(
            self,
            unit=unit,
            time=self.time[rows],
            level=self.level[rows],
            state=self.state[rows],
            source=self.source[rows],
            wild=self.wild[rows],
            ended=self.ended[units] & np.isin(self.last[units], rows),
            names=tuple(self.names[place] for place in units),
            day=None if self.day is None else self.day[rows],
            indicators=Indicators(several.names, several.values[rows]) if several else None,
            borrowed=int((units >= len(self.own_units)).sum()),
        )

    def only(self, unit: int) -> WearData:
        """The readings of one unit."""
        return self.take(np.flatnonzero(self.unit == unit))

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

    @property
    def steps_in_state(self) -> Array:
        """How many steps each state's rate rests on."""
        return np.bincount(self.steps.state, minlength=len(self.states))


def _coded(labels: ArrayLike | None, size: int, default: str) -> tuple[tuple[str, ...], Array]:
    if labels is None:
        return (default,), np.zeros(size, dtype=int)
    codes: dict[str, int] = {}
    which = [codes.setdefault(str(label), len(codes)) for label in np.asarray(labels).tolist()]
    return tuple(codes), np.array(which, dtype=int)
