"""The availability of a repaired system, each result by the best method that there is for it."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.errors import require_positive
from relia_core.systems.repair.chain import chain_of
from relia_core.systems.repair.exact import exact_course, exact_long_run, grid_for
from relia_core.systems.repair.histories import BINS, Histories, TooLarge, simulate_enough
from relia_core.systems.repair.model import LongRun, RepairedSystem, as_shares, repair_of

# With fewer simulated stops, their length and their frequency are too uncertain to state.
FEWEST_STOPS = 10


@dataclass(frozen=True, eq=False)
class Availability:
    """Of a system that has settled. A ``year`` is in the system's unit of time."""

    system: RepairedSystem
    year: float
    effort: float = 1

    @cached_property
    def long_run(self) -> LongRun:
        """Raises TooLarge where it is neither exact nor can be simulated."""
        if exact := exact_long_run(self.system):
            return exact
        years = self._simulated
        stops, time = int(years.stops.sum()), len(years.stops) * self.year
        shares = as_shares(years.blamed)
        if stops >= FEWEST_STOPS or years.unavailability > 0.01:
            return LongRun(years.unavailability, stops / time, shares, "simulation", years.error)
        most = float(special.gammaincinv(stops + 1, 0.95)) / time
        longest = max(one.time + one.delay for one in map(repair_of, self.system.groups))
        down = min(max(most * longest, years.unavailability + 2 * years.error), 1)
        return LongRun(down, most, shares, "simulation", is_bound=True)

    @cached_property
    def years(self) -> Histories | None:
        """Simulated single years, which show the scatter. None where there are too many events."""
        with suppress(TooLarge):
            return self._simulated
        return None

    @property
    def year_without_stop(self) -> float | None:
        """Its chance. Stops that are too rare to be simulated come at random."""
        found = self.long_run
        if found.frequency * self.year < 1e-2 or found.is_bound:
            return float((1 - found.unavailability) * np.exp(-found.frequency * self.year))
        return self.years.no_stop if self.years else None

    @cached_property
    def _simulated(self) -> Histories:
        return simulate_enough(self.system, self.year, settled=True, effort=self.effort)


@dataclass(frozen=True, eq=False)
class FromNow:
    """The unavailability at each of the ``times``, and its ``mean`` with its standard error.

    ``histories`` counts those that were simulated. Only a chain gives the ``time_to_stop``, and
    ``no_stop`` is then exact too.
    """

    times: Array
    unavailability: Array
    mean: float
    error: float
    no_stop: float | None
    time_to_stop: float | None
    histories: int


def from_now(system: RepairedSystem, end: float, effort: float = 1) -> FromNow:
    """All units work now, at the ages that they are given."""
    require_positive("The time", end)
    grid = grid_for(system, end)
    course, chain = exact_course(system, grid), chain_of(system, until_a_stop=True)
    no_stop = time_to_stop = None
    if chain:
        no_stop, time_to_stop = max(float(1 - chain.down_at(grid)[-1]), 0), chain.time_to_stop()
    if course is None:
        found = simulate_enough(system, end, settled=False, effort=effort)
        count, step = len(found.stops), end / BINS
        curve = (np.arange(BINS) + 0.5) * step, found.binned / count / step
        no_stop = found.no_stop if no_stop is None else no_stop
        return FromNow(*curve, found.unavailability, found.error, no_stop, time_to_stop, count)
    if no_stop is None:
        with suppress(TooLarge):
            no_stop = simulate_enough(system, end, settled=False, effort=effort).no_stop
    return FromNow(grid.times, course, grid.mean(course), 0, no_stop, time_to_stop, 0)
