"""How far a healthy series strays, allowing for how little a wandering one shows of that."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array, thinned

_MOST_USED = 8000
_LEAST_DEGREES = 6.0
# The tails are read off at these two normal scores, and carried on as a power of the score.
_INNER, _OUTER = 1.0, 2.0


@dataclass(frozen=True, eq=False)
class Spread:
    """``deviation`` is that of a new value about the baseline's mean, with its ``degrees``.

    ``persistence`` is how many values say as much about the level as one independent value.
    ``tails`` has the outer quantile and the power of the low tail, and of the high one.
    """

    deviation: float
    degrees: float
    persistence: float
    tails: Array
    least: float

    @classmethod
    def of(cls, series: Array, least: float) -> Spread:
        """From offsets in time order. No limit will be narrower than ``least``."""
        values = thinned(series, _MOST_USED).astype(float)
        size, linked = len(values), _autocorrelations(values)
        persistence = 1 + 2 * linked.sum()
        # Offsets from a series' own mean are too small by the error of that mean, and those of a
        # new value are too large by it.
        error = min(persistence / size, 0.5)
        deviation = max(np.sqrt(np.mean(values**2) * (1 + error) / (1 - error)), least / 20)
        degrees = (size - 1) / (1 + 2 * linked @ linked) / (1 + 4 * error)
        # The degrees are an estimate themselves, and too high just where the deviation is too low.
        degrees = max(degrees - 2 * np.sqrt(degrees), _LEAST_DEGREES)
        scores = np.array([-_OUTER, -_INNER, _INNER, _OUTER])
        low, low_inner, high_inner, high = np.abs(np.quantile(values, special.ndtr(scores)))
        tails = np.zeros((2, 2))
        chance = 2 / np.sqrt(degrees)
        for side, (inner, outer) in enumerate(((low_inner, low), (high_inner, high))):
            if degrees > 30 and outer > inner > 0 and outer > least:
                # A power that chance could give is taken as that of a normal tail, unless the
                # series clearly leans this way.
                leans = outer > (1 + 1.5 * chance) * min(low, high)
                power = np.log(outer / inner) / np.log(_OUTER / _INNER) - chance * (not leans)
                tails[side] = outer, np.clip(power, 1, 2)
        stride = len(series) / size if persistence > 1.5 else 1
        return cls(float(deviation), float(degrees), float(persistence * stride), tails, least)

    def scores(self, series: Array) -> Array:
        """In standard deviations, with a long tail drawn in to the length of a normal one."""
        if self.deviation < self.least / 5:
            # A sensor that hardly moves has no scatter to measure by.
            return np.zeros_like(series)
        scores = series / np.float32(self.deviation)
        for way, (outer, power) in zip((-1, 1), self.tails, strict=True):
            if outer > _OUTER * self.deviation or power > 1:
                far = np.flatnonzero(way * scores > _INNER)
                drawn = _OUTER * (way * series[far] / outer) ** (1 / power)
                scores[far] = way * np.minimum(way * scores[far], drawn)
        return scores

    def limits(self, alpha: float) -> Array:
        """How far below and above 0 a value lies with the probability ``alpha`` in all."""
        student = -special.stdtrit(self.degrees, alpha / 2) * self.deviation
        heavy = self.tails[:, 0] * (-special.ndtri(alpha / 2) / _OUTER) ** self.tails[:, 1]
        return np.maximum(np.maximum(student, heavy), self.least)


def _autocorrelations(values: Array) -> Array:
    """From lag 1 for as long as they stay above 0."""
    centred, size = values - values.mean(), len(values)
    if not centred.any():
        return np.empty(0)
    power = np.abs(np.fft.rfft(centred, 1 << (2 * size).bit_length())) ** 2
    products = np.fft.irfft(power)[: size // 2 + 1]
    linked = np.append(products[1:] / products[0], 0)
    return linked[: int((linked <= 0).argmax())]
