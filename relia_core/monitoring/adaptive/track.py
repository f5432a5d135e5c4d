"""One stress on the adaptive chart: its level, its smoothed level and its sudden changes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array, in_runs, robust_deviation, rough_quantile, smoothed, thinned
from relia_core.monitoring.adaptive.spread import Spread

SMOOTHING = 0.1
_PREDICTOR_WEIGHTS = (1.0, 0.6, 0.35, 0.2, 0.1, 0.05)
# A healthy level moves by about 1.5 standard deviations in the long run, as Six Sigma assumes too.
_HARMLESS_SHIFT = 1.5
# So many signals within so many samples are one alarm.
_REPEATS, _WINDOW = 3, 20
# With fewer degrees of freedom than this, the baseline does not pin a stress's level down.
_STEADY_DEGREES = 40
# The means before and after a jump are taken over so many samples.
_BEFORE, _AFTER = 200, 5


@dataclass(frozen=True, eq=False)
class Track:
    """Each series has a value for each sample in which the stress is judged, and a spread.

    ``level`` is the offset from normal, and ``smooth`` its moving average, in which a small
    lasting shift shows. ``surprise`` is what the readings before did not foretell.
    """

    level: Array
    smooth: Array
    surprise: Array
    spreads: tuple[Spread, Spread, Spread]

    @classmethod
    def of(cls, level: Array, own: Array, positions: Array, used: Array, step: float) -> Track:
        """``own`` are the offsets of the samples ``used`` as the baseline, before any allowance.

        ``step`` is the resolution of the sensor.
        """
        own = drawn_in(own)
        spread = Spread.of(own, 1.5 * step)
        # A sensor that sat on one value may tip over to the next and stay there.
        least = max(
            step * (1.05 if own.std() < 0.3 * step else 0.75), _HARMLESS_SHIFT * spread.deviation
        )
        smooth_spread = Spread.of(smoothed(own, SMOOTHING), least)
        # A wild reading, or a large fault that is over, must not linger in the average.
        reach = max(4 * spread.deviation, 2 * smooth_spread.limits(1e-4).max())
        smooth = smoothed(np.clip(level, -reach, reach), SMOOTHING)
        surprise = _surprises(level, own, positions, spread.deviation)
        surprise_spread = Spread.of(drawn_in(surprise[used]), 2.5 * step)
        return cls(level, smooth, surprise, (spread, smooth_spread, surprise_spread))

    @property
    def deviation(self) -> float:
        return self.spreads[0].deviation

    @property
    def wanders(self) -> bool:
        """Whether the baseline is too short to pin the level down."""
        level = self.spreads[0]
        return level.persistence > 3 and level.degrees < _STEADY_DEGREES

    def band(self, alpha: float) -> Array:
        """How far below and above normal a single sample may lie."""
        level, smooth, _ = self.spreads
        limits, slow = level.limits(alpha / 3), smooth.limits(alpha / 3)
        # A slow wander under much noise is as uncertain here as it is in the average.
        return np.maximum(limits, np.hypot(slow, limits * (1 - smooth.deviation / level.deviation)))

    def excess(self, alpha: float) -> Array:
        """The largest of the three series over its limit, with the sign of its direction."""
        limits = (self.band(alpha), *(one.limits(alpha / 3) for one in self.spreads[1:]))
        level, smooth, surprise = (
            series * np.where(series < 0, np.float32(1 / low), np.float32(1 / high))
            for series, (low, high) in zip(
                (self.level, self.smooth, self.surprise), limits, strict=True
            )
        )
        held = self._held(surprise)
        # A jump back towards normal is no news.
        surprise[surprise * self.level < 0] = 0
        for other in (smooth, surprise, held):
            level = np.where(np.abs(other) > np.abs(level), other, level)
        # A slow wander that grazes its limit is no stronger evidence for doing so several times.
        return level if self.spreads[0].persistence > _WINDOW / 2 else without_chatter(level)

    def _held(self, surprise: Array) -> Array:
        """A jump to a new level goes on signalling until the stress comes back.

        The wide limits of a wandering stress would otherwise forget it at once.
        """
        jumps, held = np.flatnonzero(np.abs(surprise) > 1), np.zeros_like(surprise)
        if not len(jumps):
            return held
        level, usual, size = self.level, self.deviation, len(self.level)
        sums, firsts = np.append(0, np.cumsum(level, dtype=float)), np.maximum(jumps - _BEFORE, 0)
        before = (sums[jumps] - sums[firsts]) / np.maximum(jumps - firsts, 1)
        after = np.median(level[np.minimum(jumps[:, None] + np.arange(_AFTER), size - 1)], axis=1)
        sudden = after - level[np.maximum(jumps - _AFTER, 0)]
        for way in (1, -1):
            own = (way * surprise[jumps] > 0) & (way * sudden > 2 * usual)
            lasting = own & (way * after > 2 * usual) & (way * (after - before) > 2.5 * usual)
            if not lasting.any():
                continue
            back = np.append(np.flatnonzero(way * level < 1.5 * usual), size)
            until = 0
            for start in jumps[lasting]:
                if start >= until:
                    until = back[np.searchsorted(back, start)]
                    held[start:until] = way * np.maximum(
                        way * level[start:until] / (3 * usual), 1.01
                    )
        return held


def without_chatter(excess: Array) -> Array:
    """A signal that keeps coming back stays on in between, while it is over half of its limit.

    Alarm systems call this an off-delay with a deadband.
    """
    for way in (1, -1):
        beyond = np.flatnonzero(way * excess > 1)
        first, last = beyond[: 1 - _REPEATS], beyond[_REPEATS - 1 :]
        close = last - first < _WINDOW
        if close.any():
            kept_on = in_runs(len(excess), last[close], first[close] + _WINDOW)
            excess[kept_on & (way * excess > 0.5) & (way * excess <= 1)] = way * 1.01
    return excess


def drawn_in(values: Array) -> Array:
    """A few wild values would widen the limits enough to hide a fault."""
    some = thinned(values, 8000)
    middle = rough_quantile(some)
    reach = max(6 * robust_deviation(some), 2 * rough_quantile(np.abs(some - middle), 0.95))
    return np.clip(values, middle - reach, middle + reach)


def _surprises(level: Array, own: Array, positions: Array, deviation: float) -> Array:
    """The errors of predicting each value by a multiple of a moving average of those before.

    That is the best prediction of a first-order wander read with noise. After a gap the
    prediction fades, and the error is scaled back to the size that it has without one.
    """
    own, best = own[-4000:].astype(float), (np.inf, 1.0, 0.0)
    for weight in _PREDICTOR_WEIGHTS:
        past = smoothed(own, weight)[:-1]
        slope = float(np.clip(past @ own[1:] / (past @ past + 1e-300), 0, 1))
        best = min(best, (float(np.mean((own[1:] - slope * past) ** 2)), weight, slope))
    variance, weight, slope = best
    start = level[0]
    predicted = slope * (smoothed(level - start, weight)[:-1] + start)
    surprise = np.append(np.float32(0), level[1:] - predicted)
    steps = np.diff(positions)
    steps = steps / rough_quantile(thinned(steps, 2000))
    if len(gaps := np.flatnonzero(steps > 1.5)) and variance > 0:
        kept = min(1 - weight + slope * weight, 0.999) ** (steps[gaps] - 1)
        widened = 1 + max(deviation**2 / variance - 1, 0) * (1 - kept**2)
        surprise[gaps + 1] = (level[gaps + 1] - kept * predicted[gaps]) / np.sqrt(widened)
    return surprise
