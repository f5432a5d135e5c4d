"""The curve that each failed unit followed to its end, and how those curves vary.

A curve is y = start + (top − start) · (e^(κ t/T) − 1)/(e^κ − 1), where T is the life. The bend κ
is 0 for steady wear, above it for wear that speeds up, and below it for wear that slows.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.degradation.blocks import Blocks
from relia_core.degradation.data import WearData
from relia_core.degradation.gauge import kinks

# asinh κ, in which bends are about evenly told apart, from κ = −10 to 33.
_BENDS = np.linspace(-3, 4.2, 181)
LEAST_READINGS = 5


def worn_share(life_share: Array, bend: Array) -> Array:
    """The share of the way from start to top at this share of the life. ``bend`` is asinh κ."""
    kappa = _kappa(bend)
    return np.expm1(kappa * life_share) / np.expm1(kappa)


def life_share(worn: Array, bend: Array) -> Array:
    """The inverse of ``worn_share``."""
    kappa = _kappa(bend)
    return np.log1p(np.maximum(worn * np.expm1(kappa), 1e-15 - 1)) / kappa


@dataclass(frozen=True)
class LifeScale:
    """The power of life that is nearest to normal. Near ``usual``, scores go as ln life does."""

    usual: float
    power: float

    @classmethod
    def of(cls, lives: Array) -> "LifeScale":
        """Box and Cox's choice, drawn towards the logarithm where lives are few."""
        usual, powers = float(np.exp(np.log(lives).mean())), np.linspace(-2, 2, 41)
        variances = special.boxcox(lives / usual, powers[:, None]).var(axis=1) + 1e-6
        return cls(usual, float(powers[np.argmin(len(lives) * np.log(variances) + powers**2)]))

    def score(self, life: Array) -> Array:
        """The life on this scale."""
        return special.boxcox(life / self.usual, self.power)


@dataclass(frozen=True, eq=False)
class Curves:
    """``table`` has a row for each failed unit: start, top, asinh κ, and its life's score.

    About its curve a reading has the variance ``gauge``, which is independent, and ``departure``,
    which lasts for a while. ``error`` is the covariance that the gauge alone gives a row.
    """

    table: Array
    gauge: float
    departure: float
    error: Array
    lives: LifeScale

    @property
    def covariance(self) -> Array:
        """That of a new unit's row. A little is added, so that few or like units leave room."""
        count, rise = len(self.table), np.mean(self.table[:, 1] - self.table[:, 0])
        least = np.array([0.005 * rise, 0.005 * rise, 0.1, 0.03]) ** 2
        sample = np.cov(self.table.T)
        sample += np.diag(least + np.diag(sample) * 2 / count)
        # The gauge's part is taken out again, as far as this many units can tell it from the rest.
        root = np.linalg.cholesky(sample)
        shares, axes = np.linalg.eigh(np.linalg.solve(root, np.linalg.solve(root, self.error).T))
        kept = np.maximum(1 - shares, min(2 * np.sqrt(2 / count), 1))
        return (1 + 1 / count) * (root @ axes * kept) @ (root @ axes).T


def usable_histories(data: WearData) -> Array:
    """The units that failed, and have enough readings to show a curve."""
    return np.flatnonzero(data.ended & (data.last - data.first + 1 >= LEAST_READINGS))


def fit_curves(data: WearData, units: Array) -> Curves:
    """Least squares for each of these units, over a grid of bends."""
    blocks, lives = Blocks.at(data, data.last[units]), data.time[data.last[units]]
    scale, own = LifeScale.of(lives), np.isin(data.unit, units) & ~data.wild
    rows, errors, squares, freedom, readings = [], [], 0.0, 0, 0
    for time, level, count, life in zip(
        blocks.time.T, blocks.level.T, blocks.count.T, lives, strict=True
    ):
        shares, weights = worn_share(time / life, _BENDS[:, None]), count / count.sum()
        across, up = shares - (shares @ weights)[:, None], level - level @ weights
        # A unit that was first read late shows nothing of a curve that bends before then.
        rise = (across * up) @ weights / (across**2 @ weights + 1e-12)
        misfit = (up - rise[:, None] * across) ** 2 @ count
        best = int(np.argmin(misfit * (1 + 0.01 * _BENDS**2 / np.count_nonzero(count))))
        start = level @ weights - rise[best] * shares[best] @ weights
        rows.append([start, start + rise[best], _BENDS[best], scale.score(life)])
        by_bend = rise[best] * np.gradient(shares, _BENDS, axis=0)[best]
        slopes = np.array([1 - shares[best], shares[best], by_bend])
        errors.append(np.linalg.pinv((slopes * count) @ slopes.T, hermitian=True))
        squares, freedom = squares + misfit[best], freedom + max(int((count > 0).sum()) - 3, 1)
        readings += count.sum()
    table = np.array(rows)
    gauge = float(np.nanmean(kinks(data.unit[own], data.time[own], data.level[own]) ** 2))
    gauge = min(gauge, squares / freedom)
    least = (0.005 * np.mean(table[:, 1] - table[:, 0])) ** 2
    # The fit has taken up part of the lasting departures, so what is left of them counts double.
    departure = 2 * (squares - gauge * freedom) / readings
    error = np.zeros((4, 4))
    error[:3, :3] = gauge * np.mean(errors, axis=0)
    return Curves(table, gauge, max(float(departure), least), error, scale)


def _kappa(bend: Array) -> Array:
    kappa = np.sinh(np.clip(bend, -4, 5))
    return np.where(np.abs(kappa) < 1e-9, 1e-9, kappa)
