"""Remaining useful life: its mean, its percentiles and the risk of failing soon."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relia_core.arrays import Array
from relia_core.degradation.law import WearLaw
from relia_core.degradation.survival import Cases, survival, wear_moments

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
# Life outside these percentiles changes the mean by less than a millionth.
_ENDS = (1e-6, 0.5, 1 - 1e-6)
# Above this many cases, a mix of states is forecast from its mean and variance.
MOST_EXACT = 200
_BLOCK = 1000


@dataclass(frozen=True, eq=False)
class Forecast:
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
        logs = _solve(self._deviate, wanted, np.minimum(guess, centre + 20), width)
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
                survival(self.law, self.cases.select(rows[p]), times[p], exact=exact).mean(axis=1)
                for p in parts
            ]
        )

    def _deviate(self, rows: Array, logs: Array) -> Array:
        return -special.ndtri(np.clip(self._reliability(rows, np.exp(logs)), 1e-15, 1 - 1e-15))

    @cached_property
    def _by_moments(self) -> "Forecast":
        return Forecast(self.law, self.cases, exact=False)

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


@np.errstate(all="ignore")
def _solve(
    rising: Callable[[Array, Array], Array], wanted: Array, guess: Array, slope: Array
) -> Array:
    """Where each row's rising function meets its values, by secant steps inside a bracket."""
    place, low, high = guess.copy(), guess - 60, guess + 40
    last, last_excess = np.full_like(guess, np.nan), np.full_like(guess, np.nan)
    active, values = np.ones(guess.shape, dtype=bool), np.empty_like(guess)
    for step in range(80):
        # A row at a time, since its values share most of the work.
        rows = np.flatnonzero(active.any(axis=1))
        if not len(rows):
            break
        values[rows] = rising(rows, place[rows])
        excess = values - wanted
        low, high = np.where(excess < 0, place, low), np.where(excess >= 0, place, high)
        gradient = (place - last) / (excess - last_excess) if step else slope
        last, last_excess = place, excess
        secant, middle = place - excess * gradient, np.clip((low + high) / 2, place - 3, place + 3)
        usable = (secant >= low) & (secant <= high) & (step < 12)
        place = np.where(active, np.where(usable, secant, middle), place)
        active &= ~(usable & (np.abs(excess) < 1e-4)) & (high - low > 1e-9)
    return place
