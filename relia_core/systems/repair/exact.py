"""Exact availability: group by group where they are independent, or else by one chain."""

from collections import Counter
from dataclasses import replace

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.systems.group import Group, Repair, Unit
from relia_core.systems.repair.chain import Chain, chain_of, is_exponential
from relia_core.systems.repair.model import LongRun, RepairedSystem, as_shares, cycle, repair_of
from relia_core.systems.repair.time_grid import TimeGrid
from relia_core.systems.system import BlockSystem


def exact_long_run(system: RepairedSystem) -> LongRun | None:
    """None where it has to be simulated."""
    if not system.has_independent_groups:
        chain = chain_of(system)
        return chain.long_run() if chain else None
    found = [group_long_run(group) for group in system.groups]
    if len(known := [one for one in found if one]) < len(found):
        return None
    (fails, frequency), diagram = np.array(known).T, system.blocks.diagram
    importance = diagram.importance(1 - fails, fails)
    return LongRun(
        float(diagram.chances(1 - fails, fails)[1]),
        float(importance @ frequency),
        as_shares(importance * fails),
        "formula" if all(map(_has_independent_units, system.groups)) else "chain",
        importance=importance,
    )


def group_long_run(group: Group) -> tuple[float, float] | None:
    """A lone group's unavailability and its frequency of failure, with a crew for every unit."""
    if _has_independent_units(group):
        return _independent_units(group)
    if chain := _lone_chain(group):
        found = chain.long_run()
        return found.unavailability, found.frequency
    return None


def rough_unavailability(group: Group) -> float:
    """As if it were alone, and its lives and repairs exponential. It only ranks alternatives."""
    if _has_independent_units(group):
        return _independent_units(group)[0]
    running, out = np.array([cycle(unit, repair_of(group)) for unit in group.units]).T
    unit = Unit(1, float(1 / np.mean(1 / running)))
    alike = replace(
        group, units=(unit,) * len(group.units), repair=Repair(max(float(out.mean()), 1e-29))
    )
    return (group_long_run(alike) or _independent_units(alike))[0]


def exact_course(system: RepairedSystem, grid: TimeGrid) -> Array | None:
    """The unavailability at each time from now, when all units work."""
    if not all(map(is_exponential, system.groups)):
        return None
    if not system.has_independent_groups:
        chain = chain_of(system)
        return chain.down_at(grid) if chain else None
    rows, times = [], grid.times
    for group in system.groups:
        if _has_independent_units(group):
            life, outage = cycle(group.units[0], repair_of(group))
            down = outage / (life + outage) * -np.expm1(-times * (1 / life + 1 / outage))
            rows.append(special.betainc(len(group.units) - group.needed + 1, group.needed, down))
        elif chain := _lone_chain(group):
            rows.append(chain.down_at(grid))
        else:
            return None
    return system.blocks.diagram.chances(1 - np.array(rows), np.array(rows))[1]


def grid_for(system: RepairedSystem, end: float) -> TimeGrid:
    """It resolves the quickest repair and the shortest life."""
    times = (
        min(cycle(group.units[0], repair_of(group))) / len(group.units) for group in system.groups
    )
    return TimeGrid.resolving(end, max(min(times), 1e-300))


def _has_independent_units(group: Group) -> bool:
    is_tied = len(group.units) > 1 and (group.standby or group.common_cause)
    return not (is_tied or group.shares_load)


def _lone_chain(group: Group) -> Chain | None:
    return chain_of(RepairedSystem(BlockSystem((group,))))


def _independent_units(group: Group) -> tuple[float, float]:
    """Only the mean life and the mean outage matter, whatever their distributions."""
    spares, repair = len(group.units) - group.needed, repair_of(group)
    # The chance of each number of units being down, and the rate at which a further one fails then.
    chances, rates = np.ones(1), np.zeros(1)
    for unit, count in Counter(group.units).items():
        life, outage = cycle(unit, repair)
        down = outage / (life + outage)
        if len(group.units) == 1:
            return down, 1 / (life + outage)
        failed = np.arange(count + 1)
        ways = -np.log1p(count) - special.betaln(count - failed + 1, failed + 1)
        own = np.exp(ways + special.xlogy(failed, down) + special.xlog1py(count - failed, -down))
        rates = np.convolve(rates, own) + np.convolve(chances, own * (count - failed) / life)
        chances = np.convolve(chances, own)
    return min(float(chances[spares + 1 :].sum()), 1), float(rates[spares])
