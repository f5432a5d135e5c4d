"""The units of many simulated histories, and what happens to one at each kind of event."""

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.systems.repair.model import RepairedSystem, repair_of

RUNNING, COLD, AWAITING_SPARE, IN_REPAIR = range(4)


class UnitStates:
    """Arrays of states have a row for each history and a column for each unit.

    Each method takes ``rows`` and ``units`` that pair up. ``clock`` is the time by which units
    age, and stands still while a history ``is_frozen``.
    """

    def __init__(self, system: RepairedSystem, count: int, rng: np.random.Generator) -> None:
        self.groups, self.rng = system.groups, rng
        sizes = [len(group.units) for group in system.groups]
        self.group = np.repeat(np.arange(len(sizes)), sizes)
        self.members = np.split(np.arange(system.size), np.cumsum(sizes)[:-1])
        lives = [(unit.beta, unit.eta, unit.age) for group in self.groups for unit in group.units]
        self.beta, self.eta, self.first_age = np.array(lives).T
        repairs = [
            (
                one.time,
                -1 if one.spread is None else one.spread,
                one.delay,
                one.replace_at or np.inf,
                one.planned,
            )
            for one in map(repair_of, self.groups)
        ]
        self.time, self.spread, self.delay, self.replace_at, self.planned = np.array(repairs)[
            self.group
        ].T
        self.has_planned = bool(np.isfinite(self.replace_at).any())
        self.tied = [
            place
            for place, group in enumerate(self.groups)
            if group.standby or group.shares_load or group.common_cause
        ]
        self.is_tied = np.isin(self.group, self.tied)

        shape = (count, system.size)
        self.now, self.clock, self.is_frozen = (
            np.zeros(count),
            np.zeros(count),
            np.zeros(count, bool),
        )
        self.phase, self.next = np.full(shape, RUNNING, np.int8), np.full(shape, np.inf)
        self.born, self.cold_age, self.is_due = (
            np.zeros(shape),
            np.zeros(shape),
            np.zeros(shape, bool),
        )
        self.working = np.repeat(np.array(sizes, np.int16)[:, None], count, axis=1)
        self.crew_free = np.zeros((count, system.crews or 0)) if system.has_queue else None

    def begin(self, *, settled: bool) -> None:
        """At the table's ages, or ``settled`` at the ages that a visit years later would find."""
        ages = np.broadcast_to(self.first_age, self.born.shape).copy()
        if settled:
            with np.errstate(over="ignore"):
                reached = special.gammainc(1 / self.beta, (self.replace_at / self.eta) ** self.beta)
            hazards = self.rng.gamma(1 / self.beta, size=ages.shape)
            cut = np.isfinite(self.replace_at)
            shares = reached[cut] * self.rng.random((len(ages), cut.sum()))
            hazards[:, cut] = special.gammaincinv(1 / self.beta[cut], shares)
            ages = self.eta * hazards ** (1 / self.beta)
        for group, members in zip(self.groups, self.members, strict=True):
            if group.standby:
                spares = members[group.needed :]
                self.phase[:, spares] = COLD
                self.cold_age[:, spares] = 0 if settled else ages[:, spares]
        self.born -= ages
        self.schedule_all(np.arange(len(ages)))

    def schedule_all(self, rows: Array, members: Array | None = None) -> None:
        """Draw anew for all running units, or for those among some ``members``."""
        members = np.arange(len(self.group)) if members is None else members
        which, places = np.nonzero(self.phase[rows][:, members] == RUNNING)
        self.schedule(rows[which], members[places])

    def schedule(self, rows: Array, units: Array, not_before: Array | float = 0) -> None:
        """Draw each running unit's next event. Given its age, an earlier draw does not matter."""
        cells, beta, eta = self._cells(rows, units), self.beta[units], self.eta[units]
        age = np.maximum(self.clock[rows] - self.born.take(cells), 0)
        hazard = self.rng.standard_exponential(len(rows)) / self._load(rows, units)
        if age.any():
            hazard += (age / eta) ** beta
        wait = np.maximum(eta * hazard ** (1 / beta) - age, 0)
        if self.has_planned:
            due = np.maximum(self.replace_at[units] - age, not_before)
            self.is_due.put(cells, due < wait)
            wait = np.minimum(wait, due)
        self.next.put(cells, np.where(self.is_frozen[rows], np.inf, self.now[rows] + wait))

    def fail(self, rows: Array, units: Array) -> None:
        """A common cause takes the group's other units, and a failed switch its spares."""
        hit = []
        for place in self.tied:
            group, own = self.groups[place], rows[self.group[units] == place]
            if group.standby:
                chance: Array | float = 1 - group.switch * (1 - group.common_cause)
            else:
                working = self.working[place, own]
                chance = group.common_cause / working / self._group_load(place, working)
            hit.append((place, own[self.rng.random(len(own)) < chance]))
        self._break(rows, units)
        for place, own in hit:
            taken = COLD if self.groups[place].standby else RUNNING
            for unit in self.members[place] if len(own) else ():
                some = own[self.phase[own, unit] == taken]
                self._break(some, np.full(len(some), unit))

    def replace_as_planned(self, rows: Array, units: Array) -> None:
        """The spare is at hand, and a switch-over that is planned always works."""
        self._count(rows, units, -1)
        self._give_to_crew(rows, units, self.planned[units])

    def repair(self, rows: Array, units: Array) -> None:
        """The spare has come."""
        spread, factor = self.spread[units], np.ones(len(rows))
        if (self.spread > 0).any():
            factor = np.exp(spread * (self.rng.standard_normal(len(rows)) - spread / 2))
        if (self.spread < 0).any():
            factor = np.where(spread < 0, self.rng.standard_exponential(len(rows)), factor)
        self._give_to_crew(rows, units, self.time[units] * factor)

    def restore(self, rows: Array, units: Array) -> None:
        """A unit of a tied group waits until ``rebalance`` gives it its place."""
        cells = self._cells(rows, units)
        self._count(rows, units, 1)
        self.phase.put(cells, RUNNING)
        self.born.put(cells, self.clock[rows])
        if self.tied:
            waits = self.is_tied[units]
            for states, value in ((self.phase, COLD), (self.cold_age, 0), (self.next, np.inf)):
                states.put(cells[waits], value)
            rows, units = rows[~waits], units[~waits]
        self.schedule(rows, units)

    def rebalance(self, rows: Array, units: Array) -> None:
        """After an event in a tied group: start the units that it needs, at their new load."""
        for place in self.tied:
            if not len(own := rows[self.group[units] == place]):
                continue
            group, members = self.groups[place], self.members[place]
            phases = self.phase[own][:, members]
            wanted = group.needed if group.standby else len(members)
            short = (phases == RUNNING).sum(axis=1) < wanted
            starts = short & (phases == COLD).any(axis=1)
            some, started = own[starts], members[(phases[starts] == COLD).argmax(axis=1)]
            self.phase[some, started] = RUNNING
            self.born[some, started] = self.clock[some] - self.cold_age[some, started]
            self.schedule_all(own, members)

    def _break(self, rows: Array, units: Array) -> None:
        self._count(rows, units, -1)
        if self.delay.any():
            waits = self.delay[units] > 0
            cells = self._cells(rows[waits], units[waits])
            self.phase.put(cells, AWAITING_SPARE)
            self.next.put(cells, self.now[rows[waits]] + self.delay[units[waits]])
            rows, units = rows[~waits], units[~waits]
        self.repair(rows, units)

    def _give_to_crew(self, rows: Array, units: Array, duration: Array) -> None:
        """First come, first served, so a job's end is known as soon as it joins the queue."""
        end, cells = self.now[rows] + duration, self._cells(rows, units)
        if (free := self.crew_free) is not None:
            crews = rows if free.shape[1] == 1 else rows * free.shape[1] + free[rows].argmin(axis=1)
            end = np.maximum(end, free.take(crews) + duration)
            free.put(crews, end)
        self.phase.put(cells, IN_REPAIR)
        self.next.put(cells, end)

    def _count(self, rows: Array, units: Array, change: int) -> None:
        self.working.ravel()[self.group[units] * len(self.now) + rows] += change

    def _cells(self, rows: Array, units: Array) -> Array:
        return rows * len(self.group) + units

    def _load(self, rows: Array, units: Array) -> Array | float:
        if not self.tied:
            return 1.0
        load, groups = np.ones(len(rows)), self.group[units]
        for place in self.tied:
            if not self.groups[place].standby and (own := groups == place).any():
                load[own] = self._group_load(place, self.working[place, rows[own]])
        return load

    def _group_load(self, place: int, working: Array) -> Array:
        """The factor on a unit's hazard. Each working unit bears its part of the common cause."""
        group = self.groups[place]
        return (1 - group.common_cause) * group.load(working) + group.common_cause / working
