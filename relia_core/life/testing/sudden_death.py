"""Sudden-death tests: each group runs only until its first failure."""

from dataclasses import dataclass

import numpy as np

from relia_core.errors import DataError
from relia_core.life.data import LifeData
from relia_core.life.fitting import fit_life, require_beta


@dataclass(frozen=True)
class SuddenDeathPlan:
    """``running_share`` compares the total running time with running every unit to failure.

    ``bounds_ratio`` is the expected upper over lower bound of the life at ``fraction``.
    """

    group_size: int
    units: int
    fraction: float
    running_share: float
    bounds_ratio: float


def best_estimated_fraction(group_size: int) -> float:
    """The fraction failed at the median first failure of a group: 1 − 0.5^(1/m)."""
    return 1 - 0.5 ** (1 / group_size)


def sudden_death_lives(first_failures: LifeData, group_size: int) -> LifeData:
    """Each first failure, with the rest of its group suspended at that time."""
    if first_failures.suspensions or not first_failures.is_rankable:
        raise DataError("Give only the time of the first failure of each group.")
    time, count = first_failures.time, first_failures.count
    return LifeData.from_arrays(
        np.tile(time, 2),
        np.repeat([True, False], len(time)),
        count=np.concatenate([count, count * (group_size - 1)]),
        unit=first_failures.unit,
    )


def plan_sudden_death(
    groups: int, group_size: int, beta: float, confidence: float
) -> SuddenDeathPlan:
    """What a test of this size costs, and how closely it will give its best-estimated life."""
    require_beta(beta)
    typical = (-np.log1p(-(np.arange(groups) + 0.5) / groups)) ** (1 / beta)
    fraction = best_estimated_fraction(group_size)
    lives = sudden_death_lives(LifeData.from_arrays(typical), group_size)
    life = fit_life(lives).b_life(fraction, confidence)
    ratio = life.upper / life.lower if life.lower else np.inf
    return SuddenDeathPlan(
        group_size, groups * group_size, fraction, group_size ** (-1 / beta), ratio
    )
