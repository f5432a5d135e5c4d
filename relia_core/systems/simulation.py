"""Simulated lives of a system, as a check that shares no mathematics with the exact results."""

import numpy as np

from relia_core.arrays import Array
from relia_core.systems.group import Group
from relia_core.systems.system import BlockSystem

RUNS, SEED = 20_000, 1


def simulate(system: BlockSystem, runs: int = RUNS, seed: int = SEED) -> Array:
    """Each run's life, in order. Very large systems get fewer runs."""
    rng = np.random.default_rng(seed)
    runs = min(runs, max(2000, 10_000_000 // sum(len(group.units) for group in system.groups)))
    lives = [(_standby if group.standby else _active)(group, runs, rng) for group in system.groups]
    return np.sort(system.diagram.through(np.array(lives)))


def simulated_reliability(lives: Array, time: Array) -> tuple[Array, Array, Array]:
    """The share of runs still working, and Wilson's 95 % bounds on it."""
    runs = len(lives)
    share, pull = 1 - np.searchsorted(lives, time, side="right") / runs, 1.96**2 / runs
    margin = np.sqrt(pull * share * (1 - share) + pull**2 / 4)
    return share, (share + pull / 2 - margin) / (1 + pull), (share + pull / 2 + margin) / (1 + pull)


def _active(group: Group, runs: int, rng: np.random.Generator) -> Array:
    """Each unit fails when the hazard that it has borne reaches its own random strength."""
    units, size = group.units, len(group.units)
    strength = rng.standard_exponential((runs, size)) / (1 - group.common_cause)
    loads = group.load(np.arange(size, group.needed - 1, -1))
    if group.is_alike:
        gaps = np.diff(np.sort(strength)[:, : len(loads)], prepend=0)
        life = units[0].time_to((gaps / loads).sum(axis=1))
    elif not group.shares_load:
        lives = np.column_stack(
            [unit.time_to(own) for unit, own in zip(units, strength.T, strict=True)]
        )
        life = np.sort(lives)[:, size - group.needed]
    else:
        borne = np.zeros((runs, size))
        for load in loads:
            ends = np.column_stack(
                [
                    unit.time_to(own)
                    for unit, own in zip(units, (borne + strength / load).T, strict=True)
                ]
            )
            life = ends.min(axis=1)
            reached = np.column_stack([unit.hazard(life) for unit in units])
            strength, borne = strength - load * (reached - borne), reached
            strength[np.arange(runs), ends.argmin(axis=1)] = np.inf
    if not group.common_cause:
        return life
    # The common cause strikes at the units' mean hazard: as if each had its own share of it.
    kinds = {unit: units.count(unit) * group.common_cause / size for unit in dict.fromkeys(units)}
    shocks = [unit.time_to(rng.standard_exponential(runs) / share) for unit, share in kinds.items()]
    return np.min([life, *shocks], axis=0)


def _standby(group: Group, runs: int, rng: np.random.Generator) -> Array:
    lives = [unit.time_to(rng.standard_exponential(runs)) for unit in group.units]
    due, life, each = np.column_stack(lives[: group.needed]), np.full(runs, np.inf), np.arange(runs)
    for spare in lives[group.needed :]:
        place = due.argmin(axis=1)
        lost = (rng.random(runs) > group.switch) | (rng.random(runs) < group.common_cause)
        life = np.where(lost, np.minimum(life, due[each, place]), life)
        due[each, place] += spare
    return np.minimum(life, due.min(axis=1))
