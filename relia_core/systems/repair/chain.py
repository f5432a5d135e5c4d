"""The Markov chain of a system whose lives and repairs are all exponential.

Like units are lumped: a state lists only the groups of the failed units. First come those in
repair, sorted, and then those that wait for a crew, in their order.
"""

from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from relia_core.arrays import Array
from relia_core.systems.group import Group
from relia_core.systems.repair.model import LongRun, RepairedSystem, as_shares, repair_of
from relia_core.systems.repair.time_grid import STEPS, TimeGrid

MOST_STATES = 700
State = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Chain:
    """``rates`` leads from each row's state to each column's. In the first state, all units work.

    ``groups_up`` has a row for each group.
    """

    system: RepairedSystem
    rates: Array
    groups_up: Array
    is_up: Array

    @cached_property
    def generator(self) -> Array:
        """The rates, with those of leaving each state on the diagonal."""
        generator = self.rates.copy()
        np.fill_diagonal(generator, -self.rates.sum(axis=1))
        return generator

    def long_run(self) -> LongRun:
        """The chances are found as multiples of the first state's, so small ones stay precise."""
        others = np.linalg.solve(self.generator[1:, 1:].T, -self.rates[0, 1:])
        chances, up, down = as_shares(np.abs(np.append(1, others))), self.is_up, ~self.is_up
        frequency = chances[up] @ self.rates[up][:, down].sum(axis=1)
        blamed = self.system.blocks.diagram.would_restore(self.groups_up[:, down]) @ chances[down]
        return LongRun(float(chances[down].sum()), float(frequency), as_shares(blamed), "chain")

    def down_at(self, grid: TimeGrid) -> Array:
        """The chance of being down at each of its times."""
        from scipy import linalg

        step = np.maximum(linalg.expm(self.generator * grid.first_step), 0)
        chances = [np.eye(len(step))[0]]
        for panel in range(grid.panels):
            if panel > 1:
                step = step @ step
                step /= step.sum(axis=1, keepdims=True)
            for _ in range(STEPS):
                chances.append(chances[-1] @ step)
        return np.array(chances) @ ~self.is_up

    def time_to_stop(self) -> float:
        """The mean time to the first stop.

        States are eliminated by sums of positive terms, which stay precise however rare a stop is.
        """
        up = self.is_up
        rates, to_stop = self.rates[up][:, up], self.rates[up][:, ~up].sum(axis=1)
        time = np.ones(len(rates))
        for last in range(len(rates) - 1, 0, -1):
            through = rates[:last, last] / (rates[last, :last].sum() + to_stop[last])
            some = np.flatnonzero(through)
            rates[some, :last] += np.outer(through[some], rates[last, :last])
            to_stop[:last] += through * to_stop[last]
            time[:last] += through * time[last]
        return float(time[0] / to_stop[0]) if to_stop[0] else np.inf


def is_exponential(group: Group) -> bool:
    """Whether its units are alike, and neither their lives nor their repairs have a memory."""
    repair, kinds = repair_of(group), {(unit.beta, unit.eta) for unit in group.units}
    is_plain = repair.spread is None and not (repair.delay or repair.replace_at)
    return is_plain and kinds == {(1, group.units[0].eta)}


def chain_of(system: RepairedSystem, *, until_a_stop: bool = False) -> Chain | None:
    """None where there is no such chain, or it is too large. ``until_a_stop``, a stop is final."""
    if not all(map(is_exponential, system.groups)):
        return None
    states: list[State] = [()]
    places, moves, failed_in = {states[0]: 0}, [], []
    crews = system.crews or system.size
    repair_rates = [1 / repair_of(group).time for group in system.groups]
    # Most states differ only in the order of their queue, which failures do not depend on.
    outlook = cache(partial(_outlook, system))
    for place, state in enumerate(states):
        failed_in.append(tuple(sorted(state)))
        _, is_up, failures = outlook(failed_in[-1])
        if until_a_stop and not is_up:
            continue
        onward = [(state + more, rate) for more, rate in failures]
        onward += [
            (state[:at] + state[at + 1 :], repair_rates[group])
            for at, group in enumerate(state[:crews])
        ]
        for failed, rate in onward:
            target = failed if crews == 1 else (*sorted(failed[:crews]), *failed[crews:])
            if (sink := places.setdefault(target, len(states))) == len(states):
                states.append(target)
            moves.append((place, sink, rate))
        if len(states) > MOST_STATES:
            return None
    sources, sinks, amounts = map(np.array, zip(*moves, strict=True))
    rates = np.bincount(sources * len(states) + sinks, amounts, len(states) ** 2)
    groups_up, are_up, _ = zip(*map(outlook, failed_in), strict=True)
    return Chain(system, rates.reshape(len(states), -1), np.array(groups_up).T, np.array(are_up))


def _outlook(
    system: RepairedSystem, failed: State
) -> tuple[list[bool], bool, list[tuple[State, float]]]:
    """Whether each group works, whether the system does, and what can fail next at which rate."""
    working = [len(group.units) - failed.count(place) for place, group in enumerate(system.groups)]
    groups_up = [count >= group.needed for count, group in zip(working, system.groups, strict=True)]
    is_up = system.blocks.diagram.works_with(groups_up)
    failures = [
        ((place,) * count, rate / group.units[0].eta)
        for place, group in enumerate(system.groups if is_up or system.ages_when_stopped else ())
        for count, rate in _failures(group, working[place])
        if rate
    ]
    return groups_up, is_up, failures


def _failures(group: Group, working: int) -> list[tuple[int, float]]:
    """How many units can fail at once, each with its rate in multiples of one unit's."""
    if not working:
        return []
    if group.standby:
        running, carried = min(working, group.needed), group.switch * (1 - group.common_cause)
        return [(1, running * carried), (working - running + 1, running * (1 - carried))]
    load = float(group.load(np.array(working))) if group.shares_load else 1
    return [(1, working * load * (1 - group.common_cause)), (working, group.common_cause)]
