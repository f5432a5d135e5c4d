"""Remaining useful life: its mean, its percentiles and the risk of failing soon."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relia_core.arrays import Array
from relia_core.degradation.model import FAN_SHARES, LifeLeft
from relia_core.degradation.processes.cases import Cases
from relia_core.degradation.processes.law import WearLaw, wear_moments
from relia_core.degradation.solving import solve_rising

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
# Life outside these percentiles changes the mean by less than a millionth.
_ENDS = (1e-6, 0.5, 1 - 1e-6)
# Above this many cases, a mix of states is forecast from its mean and variance.
MOST_EXACT = 200
_BLOCK = 1000


@dataclass(frozen=True, eq=False)
class FirstPassage:
    """The lives of cases that have not failed. Averaging over several sets of parameters in
    ``law`` includes their uncertainty."""

    law: WearLaw
    cases: Cases
    exact: bool = True

    def reliability(self, time: ArrayLike) -> Array:
        """R at these further times: the same for every case, or a row for each."""
        times = np.broadcast_to(time, (len(self.cases), np.shape(time)[-1]))
        return self._reliability(np.arange(len(self.cases)), times)

    def quantiles(self, fractions: ArrayLike) -> Array:
        """The further time by which each case has failed with each probability."""
        shares = np.asarray(fractions, dtype=float)
        wanted = np.tile(special.ndtri(shares), (len(self.cases), 1))
        centre, width = self._rough
        guess = centre + wanted * width
        if self.exact and self.cases.is_random and len(self.cases) <= MOST_EXACT:
            guess = np.log(self._by_moments.quantiles(shares))
        logs = solve_rising(self._deviate, wanted, np.minimum(guess, centre + 20), width)
        return np.where(logs < centre + 12, np.exp(np.minimum(logs, 700)), np.inf)

    @np.errstate(invalid="ignore")
    def mean(self) -> Array:
        """∫R, by Gauss–Legendre below the median in time and above it in its logarithm."""
        ends = self._by_moments.quantiles(_ENDS)
        endless = np.isinf(ends[:, 2])
        low, median, high = np.where(endless[:, None], 1.0, ends).T[..., None]
        # A mix of states reaches further than the gamma of the same moments that gave these ends.
        reach = 1.5 if self.cases.is_random else 1.0
        low, span, share = low / reach, np.log(reach * high / median), (1 + _NODES) / 2
        early, late = low + (median - low) * share, median * np.exp(span * share)
        alive = self.reliability(np.hstack([early, late]))
        heights = (median - low) * alive[:, : len(share)] + span * late * alive[:, len(share) :]
        return np.where(endless, np.inf, low[:, 0] + heights @ _WEIGHTS / 2)

    def _reliability(self, rows: Array, times: Array) -> Array:
        exact = self.exact and len(self.cases) <= MOST_EXACT
        parts = (slice(start, start + _BLOCK) for start in range(0, len(rows), _BLOCK))
        return np.concatenate(
            [
                self.law.survival(self.cases.select(rows[p]), times[p], exact=exact).mean(axis=1)
                for p in parts
            ]
        )

    def _deviate(self, rows: Array, logs: Array) -> Array:
        return -special.ndtri(np.clip(self._reliability(rows, np.exp(logs)), 1e-15, 1 - 1e-15))

    @cached_property
    def _by_moments(self) -> "FirstPassage":
        return FirstPassage(self.law, self.cases, exact=False)

    @cached_property
    @np.errstate(all="ignore")
    def _rough(self) -> tuple[Array, Array]:
        """Two columns: ln of the time at which the mean wear fills the gap, and life's scatter."""
        if self.exact:
            return self._by_moments._rough
        time = np.full((len(self.cases), 1), self.cases.interval)
        middle, power = len(self.law.rate) // 2, max(np.median(self.law.power), 1)
        for _ in range(3):
            mean, variance = (
                np.sort(m, axis=1)[:, middle] for m in wear_moments(self.law, self.cases, time)
            )
            mean = np.maximum(mean, 1e-3 * np.sqrt(variance))
            ratio = (self.cases.gap[:, None] + variance / mean / 3) / mean
            time = time * ratio ** (1 / power)
        return np.log(time), np.clip(np.sqrt(variance) / mean, 1e-9, 1)


@dataclass(frozen=True, eq=False)
class ProcessLife(LifeLeft):
    """The mean and median are at the estimates in ``law``. The rest is averaged over ``draws``."""

    law: WearLaw
    draws: WearLaw
    cases: Cases

    def reliability(self, time: ArrayLike) -> Array:
        return FirstPassage(self.draws, self.cases).reliability(time)

    def quantiles(self, fractions: ArrayLike) -> Array:
        return FirstPassage(self.draws, self.cases).quantiles(fractions)

    def median(self) -> Array:
        return FirstPassage(self.law, self.cases).quantiles([0.5])[:, 0]

    def mean(self) -> Array:
        return FirstPassage(self.law, self.cases).mean()

    def fan(self, fractions: ArrayLike) -> Array:
        first = self.cases.select(np.zeros(len(FAN_SHARES), dtype=int))
        on_the_way = replace(first, gap=first.gap * FAN_SHARES, gap_error=0.0)
        return FirstPassage(self.draws, on_the_way, exact=False).quantiles(fractions)

    def curve(self, time: Array) -> Array:
        # The uncertainty's effect is taken from two moments, and added to the exact curve.
        exact, rough, uncertain = (
            FirstPassage(law, self.cases, exact).reliability(time)[0]
            for law, exact in ((self.law, True), (self.law, False), (self.draws, False))
        )
        return np.minimum.accumulate(np.clip(uncertain + exact - rough, 0, 1))

    def latest_inspection(self, at_risk: Array, median: Array) -> Array:
        """A process chosen by name gives the time of the accepted risk, as its sources do."""
        return at_risk
