"""A validated group of units of which some must work."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import ReliaError

MOST_UNITS, MOST_SPARES, MOST_UNLIKE_SHARING = 1000, 20, 10
SHAPES = (0.2, 30.0)


@dataclass(frozen=True)
class Unit:
    """A Weibull unit that is working at the age ``age``."""

    beta: float
    eta: float
    age: float = 0.0

    def __post_init__(self) -> None:
        if not SHAPES[0] <= self.beta <= SHAPES[1]:
            raise ReliaError(
                f"β must lie between {SHAPES[0]:g} and {SHAPES[1]:g}, not {self.beta:g}."
            )
        if not 1e-30 < self.eta < 1e30:
            raise ReliaError(
                f"η must be a number above 0, and of a sensible size, not {self.eta:g}."
            )
        if self.age and not 1e-9 <= self.age / self.eta <= 50 ** (1 / self.beta):
            raise ReliaError(f"An age of {self.age:g} is not possible with η = {self.eta:g}.")

    @np.errstate(over="ignore")
    def hazard(self, time: Array) -> Array:
        """The cumulative hazard from now over a further time."""
        if not self.age:
            return (time / self.eta) ** self.beta
        return (self.age / self.eta) ** self.beta * np.expm1(self.beta * np.log1p(time / self.age))

    def time_to(self, hazard: Array) -> Array:
        """The further time over which this cumulative hazard is gained."""
        if not self.age:
            return self.eta * hazard ** (1 / self.beta)
        return self.age * np.expm1(
            np.log1p(hazard / (self.age / self.eta) ** self.beta) / self.beta
        )


@dataclass(frozen=True)
class Repair:
    """How a group's units are put right, to as good as new.

    A failed unit waits the ``delay`` for its spare, and then takes a crew for ``time`` on average.
    ``spread`` is the σ of a lognormal time, 0 for a fixed one, or None for an exponential. A unit
    of the age ``replace_at`` is renewed as planned, which takes ``planned_time`` and no delay.
    """

    time: float
    spread: float | None = None
    delay: float = 0.0
    replace_at: float | None = None
    planned_time: float | None = None

    def __post_init__(self) -> None:
        for wrong, problem in (
            (not 1e-30 < self.time < 1e30, "The repair time must be above 0"),
            (not 0 <= (self.spread or 0) <= 2, "The σ of the repair time must be from 0 to 2"),
            (not 0 <= self.delay < 1e30, "The delay for spares must be 0 or more"),
            (
                self.replace_at is not None and not 1e-30 < self.replace_at < 1e30,
                "The replacement age must be above 0",
            ),
            (not 0 <= (self.planned_time or 0) < 1e30, "The planned time must be 0 or more"),
        ):
            if wrong:
                raise ReliaError(f"{problem}, and of a sensible size.")

    @property
    def planned(self) -> float:
        """The time that a planned replacement takes."""
        return self.time if self.planned_time is None else self.planned_time


@dataclass(frozen=True)
class Group:
    """``needed`` of ``units`` must work.

    Active units may share load: with j survivors each one's hazard is multiplied by
    (rated/j)^load_exponent, or by ``multipliers[j − 1]``. ``rated`` is the number of units running
    when η applies; 0 means all. In cold ``standby`` the first ``needed`` run, and the others are
    switched in one by one, each with the chance ``switch``. ``common_cause`` is the share of
    failures that take the whole group. A mission with no repair ignores ``repair``.
    """

    units: tuple[Unit, ...]
    needed: int = 1
    name: str = "Group"
    load_exponent: float = 0.0
    multipliers: tuple[float, ...] = ()
    rated: int = 0
    standby: bool = False
    switch: float = 1.0
    common_cause: float = 0.0
    repair: Repair | None = None

    def __post_init__(self) -> None:
        size = len(self.units)
        unlike = not self.is_alike
        spares = self.units[self.needed :]
        kinds = {(unit.beta, unit.eta) for unit in self.units} if self.standby else ()
        for wrong, problem in (
            (not 1 <= size <= MOST_UNITS, f"the number of units must be from 1 to {MOST_UNITS:,}"),
            (not 1 <= self.needed <= size, f"the number needed must be from 1 to {size:,}"),
            (not 0 <= self.load_exponent <= 5, "the load exponent must be from 0 to 5"),
            (
                not all(1e-3 <= m <= 1e6 for m in self.multipliers),
                "each multiplier must be from 0.001 to a million",
            ),
            (
                self.load_exponent and self.multipliers,
                "give a load exponent or multipliers, not both",
            ),
            (not 0 <= self.switch <= 1, "the switch's chance of working must be from 0 to 100 %"),
            (
                not 0 <= self.common_cause < 1,
                "the common-cause share must be from 0 to below 100 %",
            ),
            (self.standby and self.shares_load, "units in cold standby share no load"),
            (not self.standby and self.switch < 1, "only cold standby has a switch"),
            (
                self.standby and len(spares) > MOST_SPARES,
                f"cold standby takes up to {MOST_SPARES} spares",
            ),
            (
                self.standby and self.needed > 1 and len(kinds) > 1,
                "with several running, standby units must be of one kind",
            ),
            (
                self.standby and self.needed > 1 and any(u.age for u in spares),
                "with several running, the spares must be new",
            ),
            (
                self.shares_load and unlike and size > MOST_UNLIKE_SHARING,
                f"up to {MOST_UNLIKE_SHARING} units that differ in kind or age can share load",
            ),
        ):
            if wrong:
                raise ReliaError(f"{self.name}: {problem}.")

    @property
    def is_alike(self) -> bool:
        """Whether all units are of one kind and age."""
        return len(set(self.units)) <= 1

    @property
    def shares_load(self) -> bool:
        """Whether a failure changes the survivors' hazard."""
        return bool(self.load_exponent or self.multipliers)

    def load(self, survivors: Array) -> Array:
        """The multiplier of each survivor's hazard. Beyond the list of multipliers it is 1."""
        if self.multipliers:
            return np.append(self.multipliers, 1.0)[
                np.minimum(survivors - 1, len(self.multipliers))
            ]
        return ((self.rated or len(self.units)) / survivors) ** self.load_exponent

    def resized(self, size: int, needed: int | None = None) -> Group:
        """With fewer units, or more new ones like the last. The total load stays the same."""
        extra = (replace(self.units[-1], age=0.0),) * max(size - len(self.units), 0)
        rated = self.rated or len(self.units)
        return replace(
            self, units=self.units[:size] + extra, needed=needed or self.needed, rated=rated
        )

    @property
    def most_units(self) -> int:
        """The largest size to which this group can be resized."""
        if self.standby:
            return self.needed + MOST_SPARES
        unlike = not self.is_alike or self.units[-1].age > 0
        return (
            max(MOST_UNLIKE_SHARING, len(self.units)) if self.shares_load and unlike else MOST_UNITS
        )
