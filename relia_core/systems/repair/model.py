"""A system with its repairs and its crews."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from scipy import special

from relia_core.arrays import Array
from relia_core.errors import ReliaError
from relia_core.systems.group import Group, Repair, Unit
from relia_core.systems.system import BlockSystem

Solving = Literal["formula", "chain", "simulation"]


@dataclass(frozen=True)
class RepairedSystem:
    """The crews serve all groups, first come first served. None stands for enough of them.

    Unless it ``ages_when_stopped``, nothing ages or fails while the system is down.
    """

    blocks: BlockSystem
    crews: int | None = None
    ages_when_stopped: bool = True

    def __post_init__(self) -> None:
        if self.crews is not None and self.crews < 1:
            raise ReliaError("It takes at least one crew.")
        for group in self.groups:
            repair_of(group)

    @property
    def groups(self) -> tuple[Group, ...]:
        """Those of the diagram."""
        return self.blocks.groups

    @cached_property
    def size(self) -> int:
        """The number of units."""
        return sum(len(group.units) for group in self.groups)

    @property
    def has_queue(self) -> bool:
        """Whether a unit may have to wait for a crew."""
        return self.crews is not None and self.crews < self.size

    @property
    def has_independent_groups(self) -> bool:
        """Planned work waits for other groups' repairs, so it ties them together too."""
        has_planned = any(repair_of(group).replace_at for group in self.groups)
        return self.ages_when_stopped and not (self.has_queue or has_planned)

    def with_group(self, place: int, group: Group) -> "RepairedSystem":
        """The same, with another group in one place."""
        return replace(self, blocks=self.blocks.with_group(place, group))


@dataclass(frozen=True, eq=False)
class LongRun:
    """The share of time down, the stops in a unit of time, and each group's share of the downtime.

    ``error`` is the standard error of a simulated unavailability. Where a simulation saw too few
    stops to measure them, the first two are upper bounds, and ``is_bound`` says so. Independent
    groups also have Birnbaum's ``importance``.
    """

    unavailability: float
    frequency: float
    shares: Array
    method: Solving
    error: float = 0.0
    is_bound: bool = False
    importance: Array | None = None


def repair_of(group: Group) -> Repair:
    """Raises where the group has none."""
    if group.repair is None:
        raise ReliaError(
            f"{group.name} has no repair time. In a repaired system, every group needs one."
        )
    return group.repair


def cycle(unit: Unit, repair: Repair) -> tuple[float, float]:
    """The mean time for which a lone unit runs, and then the mean time for which it is out."""
    life, outage = unit.eta * math.gamma(1 + 1 / unit.beta), repair.time + repair.delay
    if repair.replace_at is None:
        return life, outage
    hazard = math.exp(min(unit.beta * math.log(repair.replace_at / unit.eta), 50))
    running = (
        life * float(special.gammainc(1 / unit.beta, hazard))
        if hazard > 1e-12
        else repair.replace_at
    )
    return running, outage + math.exp(-hazard) * (repair.planned - outage)


def as_shares(amounts: Array) -> Array:
    """Of their total, if they have one."""
    return amounts / (amounts.sum() or 1)
