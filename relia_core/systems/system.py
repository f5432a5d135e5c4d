"""Groups in a diagram, of which none is repaired."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array
from relia_core.errors import ReliaError
from relia_core.life.models.numerics import log_area
from relia_core.systems.chances import as_hazard, group_hazard
from relia_core.systems.diagram import Diagram
from relia_core.systems.group import Group

MOST_GROUPS = 200
_NEAR = (0.5, 0.05, 0.002)


def combined_hazard(diagram: Diagram, hazards: Array) -> Array:
    """−ln R of the system, from a row of it for each group."""
    if diagram.is_series:
        return hazards.sum(axis=0)
    return as_hazard(*diagram.chances(np.exp(-hazards), -np.expm1(-hazards)))


@dataclass(frozen=True)
class BlockSystem:
    """All times count from now, when every unit is working at its own age.

    Without a ``layout`` the groups are in series.
    """

    groups: tuple[Group, ...]
    layout: Diagram | None = None

    def __post_init__(self) -> None:
        if not 1 <= len(self.groups) <= MOST_GROUPS:
            raise ReliaError(f"A system has from 1 to {MOST_GROUPS} groups.")

    @cached_property
    def diagram(self) -> Diagram:
        """Which groups feed which."""
        return self.layout or Diagram.series(len(self.groups))

    def with_group(self, place: int, group: Group) -> "BlockSystem":
        """The same diagram, with another group in one place."""
        return BlockSystem((*self.groups[:place], group, *self.groups[place + 1 :]), self.diagram)

    def hazards(self, time: ArrayLike) -> Array:
        """−ln R, with a row for each group."""
        times = np.atleast_1d(np.asarray(time, dtype=float))
        if not ((times >= 0) & (times < np.inf)).all():
            raise ReliaError("The time must be a finite number, 0 or more.")
        return np.array([group_hazard(group, times) for group in self.groups])

    def cumulative_hazard(self, time: ArrayLike) -> Array:
        """−ln R."""
        return combined_hazard(self.diagram, self.hazards(time))

    def reliability(self, time: ArrayLike) -> Array:
        """R at each time."""
        return np.exp(-self.cumulative_hazard(time))

    def unreliability(self, time: ArrayLike) -> Array:
        """1 − R, with its relative precision however small it is."""
        return -np.expm1(-self.cumulative_hazard(time))

    @np.errstate(invalid="ignore")
    def hazard_rate(self, time: Array) -> Array:
        """Failures per unit of time, given survival so far."""
        return (self.cumulative_hazard(1.0001 * time) - self.cumulative_hazard(0.9999 * time)) / (
            0.0002 * time
        )

    def b_life(self, fraction: float, precision: float = 1e-7) -> float:
        """The time by which the system has failed with this probability."""
        return float(np.exp(self._log_times(np.array([-np.log1p(-fraction)]), precision)[0]))

    @cached_property
    def mttf(self) -> float:
        """∫R."""
        # The integral is cut near some quantiles, which need not be exact.
        cuts = partial(self._log_times, precision=0.2)
        return float(np.exp(log_area(self.cumulative_hazard, cuts, 0.0)[0]))

    @cached_property
    def long_life(self) -> float:
        """A rough time by which nearly all such systems have failed."""
        return min(self.b_life(0.99, precision=0.1), 4 * self.mttf)

    def importance(self, time: float) -> tuple[Array, Array]:
        """For each group: Birnbaum's measure, and the share of the risk gone if it never failed."""
        hazards = np.minimum(self.hazards(time)[:, 0], 700)
        works, fails = np.exp(-hazards), -np.expm1(-hazards)
        birnbaum, risk = (
            self.diagram.importance(works, fails),
            self.diagram.chances(works, fails)[1],
        )
        return birnbaum, birnbaum * fails / (risk or 1)

    @cached_property
    def _outline(self) -> tuple[Array, Array]:
        units = {unit for group in self.groups for unit in group.units}
        first = min(unit.time_to(np.array(1e-24)) for unit in units)
        last = 30 * max(unit.time_to(np.array(1e8)) for unit in units)
        logs = np.linspace(np.log(first), np.log(last), 60)
        return logs, self._height(logs)

    @np.errstate(divide="ignore")
    def _height(self, logs: Array) -> Array:
        return np.clip(np.log(self.cumulative_hazard(np.exp(logs))), -700, 7)

    def _log_times(self, hazards: Array, precision: float) -> Array:
        """ln t at these cumulative hazards, by interpolating on Weibull paper and refining.

        It stops a step after the hazards are met to this relative precision.
        """
        (logs, heights), wanted = self._outline, np.log(hazards)
        for _ in range(20):
            after = np.clip(np.searchsorted(heights, wanted), 1, len(logs) - 1)
            guess, low, high = np.interp(wanted, heights, logs), logs[after - 1], logs[after]
            # Points on either side as well, so that the bracket closes from both ends.
            sides = [guess + (end - guess) * near for end in (low, high) for near in _NEAR]
            new = np.unique(np.concatenate([guess, *sides[:: 1 if len(guess) == 1 else 3]]))
            logs, first = np.unique(np.append(logs, new), return_index=True)
            heights = np.maximum.accumulate(np.append(heights, self._height(new))[first])
            if np.abs(np.interp(guess, logs, heights) - wanted).max() < precision:
                break
        return np.interp(wanted, heights, logs)
