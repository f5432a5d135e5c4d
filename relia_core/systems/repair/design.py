"""The best number of units in a repaired system, and the next improvement that pays most.

Quick, rough values rank the candidates. Those that are left get the system's own method.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError
from relia_core.formatting import level, percent
from relia_core.progress import listening, report_progress
from relia_core.systems.chances import as_hazard
from relia_core.systems.design import Designs, Options, sizes_for
from relia_core.systems.repair.availability import Availability
from relia_core.systems.repair.chain import is_exponential
from relia_core.systems.repair.exact import rough_unavailability
from relia_core.systems.repair.model import LongRun, RepairedSystem, repair_of
from relia_core.systems.search import Front, front_of

_MOST_TRIED, _SHORTLIST, _MOST_RANKED = 10, 4, 8


@dataclass(frozen=True, eq=False)
class BestDesign:
    """It ``is_proven`` where all designs were compared, each by its exact availability."""

    design: Designs
    long_run: LongRun
    is_proven: bool


@dataclass(frozen=True, eq=False)
class Improvement:
    """``kind`` is 'unit', 'repair' or 'crew'. ``gain`` is the unavailability that it removes."""

    kind: str
    place: int | None
    gain: float
    error: float


def candidates(system: RepairedSystem, costs: Sequence[float], most: int) -> Front:
    """The designs that no other beats on both cost and rough availability."""
    options = []
    for group, cost in zip(system.groups, costs, strict=True):
        sizes = sizes_for(group, cost, 0, most)
        down = np.array([rough_unavailability(group.resized(int(size))) for size in sizes])
        options.append(
            Options(sizes, np.minimum(as_hazard(1 - down, down), 700), cost * sizes, 0.0 * sizes)
        )
    return front_of(system.blocks.diagram, options)


def cheapest_for(now: Availability, front: Front, target: float) -> BestDesign:
    """A simulated design must meet the target by two standard errors."""
    rough, ratio, tried, best = -np.expm1(-front.designs.hazard), 1.0, 0, 1.0
    for row in range(len(rough)):
        # The rough value, corrected as for the last design tried, must come near the target.
        slack = 1 + 1e-9 if _is_exact(now) else 2
        if rough[row] * ratio > slack * (1 - target):
            continue
        found = _worked_out(
            now, _resized(now.system, front.designs.sizes[row]), tried / _MOST_TRIED
        )
        if found.unavailability + 2 * found.error <= 1 - target:
            return _chosen(now, front, row, found)
        if found.is_bound:
            raise NoEstimateError(
                f"Stops are then too rare for a simulation to show whether {level(target)} is met."
                " Choose the longer simulation, or a lower target."
            )
        ratio, best = (
            found.unavailability / max(rough[row], 1e-300),
            min(best, found.unavailability),
        )
        if (tried := tried + 1) == _MOST_TRIED:
            break
    raise NoEstimateError(
        f"No design was found that reaches {level(target)}. The best gives about"
        f" {percent(1 - (best if tried else rough.min()))}. More units cannot make up for common"
        " causes or for a lack of crews: shorten the repairs."
    )


def least_cost(
    now: Availability, front: Front, share_a_year: float, price_a_year: float
) -> BestDesign:
    """Units cost a share of their price each year, and a whole year's stop costs its price."""
    designs, system = front.designs, now.system
    down = np.array([rough_unavailability(group) for group in system.groups])
    rough_now = max(float(system.blocks.diagram.chances(1 - down, down)[1]), 1e-300)
    ratio = 1 if now.long_run.is_bound else now.long_run.unavailability / rough_now
    rough = share_a_year * designs.cost - price_a_year * ratio * np.expm1(-designs.hazard)
    rows = np.argsort(rough)[: 1 if _is_exact(now) else _SHORTLIST]
    found = {
        row: _worked_out(now, _resized(system, designs.sizes[row]), done / len(rows))
        for done, row in enumerate(rows)
    }
    row = min(
        rows,
        key=lambda one: share_a_year * designs.cost[one] + price_a_year * found[one].unavailability,
    )
    return _chosen(now, front, row, found[row])


def improvements(now: Availability) -> list[Improvement]:
    """One more unit, a repair in half the time, or one more crew. The largest gain comes first."""
    system, before = now.system, now.long_run
    changed: list[tuple[str, int | None, RepairedSystem]] = []
    for place in np.argsort(-before.shares, kind="stable")[: _MOST_RANKED // 2].tolist():
        group, repair = system.groups[place], repair_of(system.groups[place])
        if len(group.units) < group.most_units:
            changed.append(
                ("unit", place, system.with_group(place, group.resized(len(group.units) + 1)))
            )
        quicker = replace(
            group,
            repair=replace(
                repair,
                time=repair.time / 2,
                planned_time=repair.planned if repair.replace_at else None,
            ),
        )
        changed.append(("repair", place, system.with_group(place, quicker)))
    if system.crews and system.has_queue:
        changed.append(("crew", None, replace(system, crews=system.crews + 1)))
    found = []
    for done, (kind, which, other) in enumerate(changed):
        after = _worked_out(now, other, done / len(changed))
        gain, error = (
            before.unavailability - after.unavailability,
            float(np.hypot(before.error, after.error)),
        )
        found.append(Improvement(kind, which, gain, error))
    return sorted(found, key=lambda one: -one.gain)


def _is_exact(now: Availability) -> bool:
    """Whether the rough values are the true ones, for any number of units."""
    system = now.system
    groups_are = all(
        is_exponential(group) or not (group.standby or group.shares_load or group.common_cause)
        for group in system.groups
    )
    return system.crews is None and system.has_independent_groups and groups_are


def _resized(system: RepairedSystem, sizes: Array) -> RepairedSystem:
    groups = tuple(
        group.resized(int(size)) for group, size in zip(system.groups, sizes, strict=True)
    )
    return replace(system, blocks=replace(system.blocks, groups=groups))


def _worked_out(now: Availability, other: RepairedSystem, done: float) -> LongRun:
    """The search reports its own progress, in place of that of each simulation."""
    report_progress("Comparing designs", done)
    with listening(lambda task, fraction: None):
        return replace(now, system=other).long_run


def _chosen(now: Availability, front: Front, row: int, found: LongRun) -> BestDesign:
    hazard = as_hazard(np.array([1 - found.unavailability]), np.array([found.unavailability]))
    design = replace(front.designs.select([row]), hazard=hazard)
    return BestDesign(design, found, front.is_complete and _is_exact(now))
