"""Carry the uncertainty of fitted lives into bounds on a system's results."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.progress import report_progress
from relia_core.systems.chances import group_hazard
from relia_core.systems.group import SHAPES, Group, Unit
from relia_core.systems.repair.availability import Availability
from relia_core.systems.repair.exact import rough_unavailability
from relia_core.systems.system import BlockSystem, combined_hazard

# For the place of each group with a fitted life, pairs of β and η, spread as its uncertainty is.
# Groups of one fit have the same pairs in the same order, since they err together.
LifeDraws = Mapping[int, tuple[tuple[float, float], ...]]


@dataclass(frozen=True, eq=False)
class UncertainCurve:
    """The system's −ln R at the ``times``, with a row for each draw."""

    times: Array
    hazards: Array

    def hazard_bounds(self, times: Array, confidence: float) -> Array:
        """The lower and the upper, each as a row."""
        logs = np.log(np.maximum(times, self.times[0]))
        ends = np.log(np.clip(_ends(self.hazards, confidence), 1e-300, 1e300))
        return np.exp([np.interp(logs, np.log(self.times), one) for one in ends])

    def b10_bounds(self, confidence: float) -> Array:
        """Where those on the hazard cross a tenth failed. An end beyond the times is open."""
        ends = np.log(np.clip(_ends(self.hazards, confidence), 1e-300, 1e300))[::-1]
        wanted, logs = np.log(-np.log(0.9)), np.log(self.times)
        return np.exp([np.interp(wanted, one, logs, -np.inf, np.inf) for one in ends])


def uncertain_curve(system: BlockSystem, draws: LifeDraws, mission: float) -> UncertainCurve:
    """The mission is among its times."""
    times = np.union1d(system.long_life * np.geomspace(1e-5, 10, 70), [mission])
    hazards = system.hazards(times)
    rows: list[Array] = []
    for groups in (varied := _varied(system.groups, draws)):
        report_progress("Bounds from the fits", len(rows) / len(varied))
        for place in draws:
            hazards[place] = group_hazard(groups[place], times)
        rows.append(combined_hazard(system.diagram, hazards))
    return UncertainCurve(times, np.minimum(rows, 1e300))


def unavailability_bounds(
    now: Availability, draws: LifeDraws, confidence: float
) -> tuple[float, float]:
    """Rough values put the draws in order, and the two at the bounds are worked out in full."""
    system = now.system
    varied = _varied(system.groups, draws)
    down = np.array([[rough_unavailability(group)] * len(varied) for group in system.groups])
    for place in draws:
        down[place] = [rough_unavailability(groups[place]) for groups in varied]
    order = np.argsort(system.blocks.diagram.chances(1 - down, down)[1])
    beyond = max(round((len(varied) + 1) * (1 - confidence) / 2) - 1, 0)
    best, worst = (
        replace(
            now, system=replace(system, blocks=replace(system.blocks, groups=varied[at]))
        ).long_run
        for at in order[[beyond, -1 - beyond]]
    )
    return 0.0 if best.is_bound else best.unavailability, worst.unavailability


def _ends(values: Array, confidence: float) -> Array:
    return np.quantile(
        values, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0, method="weibull"
    )


def _varied(groups: tuple[Group, ...], draws: LifeDraws) -> list[tuple[Group, ...]]:
    count = min(map(len, draws.values()))
    return [
        tuple(
            _with_life(one, *draws[place][at]) if place in draws else one
            for place, one in enumerate(groups)
        )
        for at in range(count)
    ]


def _with_life(group: Group, beta: float, eta: float) -> Group:
    """A draw far out in the fit's tail is held within what a unit can have."""
    beta, eta = float(np.clip(beta, *SHAPES)), float(np.clip(eta, 1e-29, 1e29))
    youngest, oldest = 2e-9 * eta, eta * 49 ** (1 / beta)
    units = {
        unit: Unit(beta, eta, unit.age and min(max(unit.age, youngest), oldest))
        for unit in set(group.units)
    }
    return replace(group, units=tuple(units[unit] for unit in group.units))
