"""Remaining useful life: its mean, its percentiles and the risk of failing soon."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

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
        count = len(self.cases)
        rows, wanted = (
            np.repeat(np.arange(count), len(shares)),
            np.tile(special.ndtri(shares), count),
        )
        centre, width = self._rough()
        guess, slope = centre[rows] + wanted * width[rows], width[rows]
        if self.exact and self.cases.is_random and count <= MOST_EXACT:
            guess = np.log(Forecast(self.law, self.cases, exact=False).quantiles(shares).ravel())
        logs = _solve(
            partial(self._deviate, rows), wanted, np.minimum(guess, centre[rows] + 20), slope
        )
        return np.where(logs < centre[rows] + 12, np.exp(np.minimum(logs, 700)), np.inf).reshape(
            count, -1
        )

    @np.errstate(invalid="ignore")
    def mean(self) -> Array:
        """∫R, by Gauss–Legendre below the median in time and above it in its logarithm."""
        ends = Forecast(self.law, self.cases, exact=False).quantiles(_ENDS)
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

    def _deviate(self, rows: Array, active: Array, logs: Array) -> Array:
        alive = self._reliability(rows[active], np.exp(logs)[:, None])[:, 0]
        return -special.ndtri(np.clip(alive, 1e-15, 1 - 1e-15))

    @np.errstate(all="ignore")
    def _rough(self) -> tuple[Array, Array]:
        """ln of the time at which the mean wear fills the gap, and the life's scatter."""
        time = np.full((len(self.cases), 1), self.cases.interval)
        for _ in range(3):
            mean, variance = (
                np.median(m, axis=1) for m in wear_moments(self.law, self.cases, time)
            )
            mean = np.maximum(mean, 1e-3 * np.sqrt(variance))
            ratio = (self.cases.gap[:, None] + variance / mean / 3) / mean
            time = time * ratio ** (1 / max(np.median(self.law.power), 1))
        return np.log(time[:, 0]), np.clip(np.sqrt(variance) / mean, 1e-9, 1)[:, 0]


@np.errstate(all="ignore")
def _solve(
    rising: Callable[[Array, Array], Array], wanted: Array, guess: Array, slope: Array
) -> Array:
    """Where each rising function meets its value, by secant steps that stay inside a bracket."""
    place, low, high = guess.copy(), guess - 60, guess + 40
    last, last_excess = np.full_like(guess, np.nan), np.full_like(guess, np.nan)
    active = np.arange(len(guess))
    for step in range(80):
        here = place[active]
        excess = rising(active, here) - wanted[active]
        low[active[excess < 0]], high[active[excess >= 0]] = here[excess < 0], here[excess >= 0]
        gradient = (here - last[active]) / (excess - last_excess[active]) if step else slope[active]
        last[active], last_excess[active] = here, excess
        secant, middle = here - excess * gradient, (low + high)[active] / 2
        usable = (secant >= low[active]) & (secant <= high[active]) & (step < 12)
        place[active] = np.where(usable, secant, np.clip(middle, here - 3, here + 3))
        met = usable & (np.abs(excess) < 1e-4)
        active = active[~met & ((high - low)[active] > 1e-9)]
        if not len(active):
            break
    return place
