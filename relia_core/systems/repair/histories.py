"""Simulate many histories of a repaired system at once. Each step is one event in every history."""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import ReliaError
from relia_core.formatting import short
from relia_core.progress import report_progress
from relia_core.systems.repair import units as phases
from relia_core.systems.repair.model import RepairedSystem, cycle, repair_of
from relia_core.systems.repair.units import UnitStates

MOST_UNITS, MOST_FAILURES, BINS = 500, 5000, 40
# In steps of one history of a small system: a batch, and the most that is spent on precision.
_BATCH, _BUDGET = 300_000, 3_000_000
_PRECISION = 0.03


class TooLarge(ReliaError):
    """The simulation would take too long."""


@dataclass(frozen=True, eq=False)
class Histories:
    """Each history's ``downtime`` and ``stops`` over a ``span`` of time.

    The rest are sums over the histories: the downtime in each of BINS parts of the span, and the
    downtime that each group's repair would have ended.
    """

    span: float
    downtime: Array
    stops: Array
    binned: Array
    blamed: Array

    @property
    def unavailability(self) -> float:
        """The mean share of time down."""
        return float(self.downtime.mean() / self.span)

    @property
    def error(self) -> float:
        """Its standard error."""
        return float(self.downtime.std() / np.sqrt(len(self.downtime) - 1) / self.span)

    @property
    def no_stop(self) -> float:
        """The share of histories that were never down."""
        return float(((self.downtime == 0) & (self.stops == 0)).mean())

    def __add__(self, other: "Histories") -> "Histories":
        downtime, stops = (
            np.append(self.downtime, other.downtime),
            np.append(self.stops, other.stops),
        )
        return Histories(
            self.span, downtime, stops, self.binned + other.binned, self.blamed + other.blamed
        )


def simulate_enough(
    system: RepairedSystem, span: float, *, settled: bool, effort: float = 1
) -> Histories:
    """Seeded batches, until the unavailability is known to 3 % of itself or the budget is spent.

    Both the budget and the square of the precision grow with the ``effort``.
    """
    length = span + (_settling_time(system) if settled else 0)
    failures = sum(
        length / sum(cycle(unit, repair_of(group)))
        for group in system.groups
        for unit in group.units
    )
    if system.size > MOST_UNITS or failures > MOST_FAILURES:
        raise TooLarge(
            f"A simulation takes up to {MOST_UNITS} units, and {MOST_FAILURES:,} failures of units"
            f" in one history. This has {system.size:,} and {short(failures, 2)}."
        )
    work = (2 * failures + 3) * (1 + system.size / 20)
    count, rng = int(np.clip(_BATCH / work, 100, 20_000)), np.random.default_rng(1)
    found = simulate(system, span, count, rng, settled=settled)
    while (spent := len(found.stops) * work / (_BUDGET * effort)) < 1:
        wanted = _PRECISION * found.unavailability / np.sqrt(effort)
        if found.error < wanted:
            break
        report_progress("Simulating", max(spent, (wanted / found.error) ** 2 if found.error else 0))
        found += simulate(system, span, count, rng, settled=settled)
    return found


def simulate(
    system: RepairedSystem, span: float, count: int, rng: np.random.Generator, *, settled: bool
) -> Histories:
    """From now, or for a ``settled`` system that has run for years."""
    start = _settling_time(system) if settled else 0.0
    end, diagram = start + span, system.blocks.diagram
    states, needed = (
        UnitStates(system, count, rng),
        np.array([[one.needed] for one in system.groups]),
    )
    states.begin(settled=settled)
    groups_up, is_up, stops = states.working >= needed, np.ones(count, bool), np.zeros(count, int)
    first_cells, outages = np.arange(count) * system.size, []
    while True:
        units = states.next.argmin(axis=1)
        until = np.minimum(states.next.take(first_cells + units), end)
        down = np.flatnonzero(~is_up)
        down = down[(until[down] > start) & (states.now[down] < end)]
        outages.append((down, np.maximum(states.now[down], start), until[down], groups_up[:, down]))
        if system.ages_when_stopped:
            states.clock = until
        else:
            states.clock += (until - states.now) * is_up
        states.now = until
        if not len(rows := np.flatnonzero(until < end)):
            break
        if len(outages) % 500 == 0:
            report_progress("Simulating", float(until.mean() / end))
        _handle(system, states, rows, units[rows], is_up)
        groups_up, was_up = states.working >= needed, is_up
        is_up = diagram.through(groups_up)
        stopped = np.flatnonzero(was_up & ~is_up)
        stops[stopped] += until[stopped] >= start
        if not system.ages_when_stopped:
            states.is_frozen = ~is_up
            states.next[stopped] = np.where(
                states.phase[stopped] == phases.RUNNING, np.inf, states.next[stopped]
            )
            states.schedule_all(np.flatnonzero(is_up & ~was_up))
    rows, began, ended, groups_up = (
        np.concatenate(parts, axis=-1) for parts in zip(*outages, strict=True)
    )
    edges, lengths = np.linspace(start, end, BINS + 1), ended - began
    binned = np.diff(_time_since(began, edges) - _time_since(ended, edges))
    blamed = diagram.would_restore(groups_up) @ lengths
    return Histories(span, np.bincount(rows, lengths, count), stops, np.maximum(binned, 0), blamed)


def _handle(
    system: RepairedSystem, states: UnitStates, rows: Array, units: Array, is_up: Array
) -> None:
    cells = rows * system.size + units
    phase = states.phase.take(cells)
    fails, waiting = phase == phases.RUNNING, rows[:0]
    if states.has_planned:
        is_due = fails & states.is_due.take(cells)
        fails &= ~is_due
        waiting = _do_planned_work(system, states, rows[is_due], units[is_due], is_up)
    for happens, handler in (
        (fails, states.fail),
        (phase == phases.AWAITING_SPARE, states.repair),
        (phase == phases.IN_REPAIR, states.restore),
    ):
        if len(some := np.flatnonzero(happens)):
            handler(rows[some], units[some])
    if states.tied:
        changed = ~np.isin(rows, waiting)
        states.rebalance(rows[changed], units[changed])


def _do_planned_work(
    system: RepairedSystem, states: UnitStates, rows: Array, units: Array, is_up: Array
) -> Array:
    """It waits where it would stop the system while another unit is out. Returns those rows."""
    working = states.working[:, rows]
    working[states.group[units], np.arange(len(rows))] -= 1
    needed = np.array([[group.needed] for group in system.groups])
    is_out = states.phase[rows] >= phases.AWAITING_SPARE
    waits = is_up[rows] & ~system.blocks.diagram.through(working >= needed) & is_out.any(axis=1)
    states.replace_as_planned(rows[~waits], units[~waits])
    rows, back = rows[waits], np.where(is_out, states.next[rows], np.inf).min(axis=1)[waits]
    states.schedule(rows, units[waits], back * (1 + 1e-12) - states.now[rows])
    return rows


def _time_since(moments: Array, edges: Array) -> Array:
    """For each edge, the sum of the times since all earlier moments."""
    moments = np.sort(moments)
    before = np.searchsorted(moments, edges)
    return before * edges - np.append(0, np.cumsum(moments))[before]


def _settling_time(system: RepairedSystem) -> float:
    """The ages start settled, so only the repairs and their queue need time for that."""
    repairs = [repair_of(group) for group in system.groups]
    longest = max((one.time * np.exp((one.spread or 0) ** 2) + one.delay) for one in repairs)
    if not (system.has_queue and system.crews):
        return 8 * longest
    busy = sum(
        repair.time / cycle(unit, repair)[0]
        for group, repair in zip(system.groups, repairs, strict=True)
        for unit in group.units
    )
    idle = max(1 - busy / system.crews, 0.01)
    return 8 * longest * min(idle**-2, system.size / system.crews)
