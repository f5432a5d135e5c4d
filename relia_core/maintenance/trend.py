"""A test for a trend that holds its level for any renewal process.

With no trend, an asset's complete times between failures are equally likely in any order,
whatever their distribution. The test scores their ranks against their order.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.maintenance.repairs import Repairs

LEVEL = 0.05
# With fewer gaps, not even a perfect order is beyond chance.
FEWEST_GAPS = 4


@dataclass(frozen=True, eq=False)
class RankTrend:
    """For each asset, a ``score`` that is positive where its gaps shorten, and its variance."""

    score: Array
    variance: Array
    gaps: Array

    def together(self) -> tuple[float, float]:
        """All assets' standard score, and its two-sided p-value."""
        total = self.variance.sum()
        z = float(self.score.sum() / np.sqrt(total)) if total > 0 else 0.0
        return z, float(2 * special.ndtr(-abs(z)))

    @property
    def p_values(self) -> Array:
        """For each asset's getting worse, or NaN with too few failures."""
        tested = (self.gaps >= FEWEST_GAPS) & (self.variance > 0)
        z = self.score / np.sqrt(np.where(tested, self.variance, np.nan))
        return special.ndtr(-z)

    def worsening(self) -> Array:
        """Marks assets so that 5 % of the marks are false, by Benjamini and Hochberg's rule."""
        chances = self.p_values
        ordered = np.sort(chances[~np.isnan(chances)])
        passed = ordered[ordered <= LEVEL * np.arange(1, len(ordered) + 1) / max(len(ordered), 1)]
        return chances <= passed.max(initial=-1)


def rank_trend(data: Repairs) -> RankTrend:
    """With Savage's scores, which lose next to nothing where failures are purely random."""
    asset, gap = _gaps(data)
    size = len(data.end)
    counts = np.bincount(asset, minlength=size)
    firsts, count = (np.cumsum(counts) - counts)[asset], counts[asset]
    place = np.arange(len(asset)) - firsts
    order = np.lexsort((gap, asset))
    # The mean of each ordered standard exponential, less 1. Equal gaps share their scores.
    ordered = special.digamma(count + 1) - special.digamma(count - place) - 1
    is_new = (np.diff(asset, prepend=-1) != 0) | (np.diff(gap[order], prepend=-1) != 0)
    tie = np.cumsum(is_new) - 1
    scores = np.empty(len(asset))
    scores[order] = (np.bincount(tie, ordered) / np.bincount(tie))[tie]
    earliness = (count - 1) / 2 - place
    score, first, second = (
        np.bincount(asset, values, size) for values in (earliness * scores, earliness**2, scores**2)
    )
    variance = np.where(second > 1e-12, first * second / np.maximum(counts - 1, 1), 0)
    return RankTrend(score, variance, counts)


def _gaps(data: Repairs) -> tuple[Array, Array]:
    """In the order of their assets and their times. Failures at one moment count as one."""
    order = np.lexsort((data.time, data.asset))
    asset, time = data.asset[order], data.time[order]
    is_first = np.diff(asset, prepend=-1) != 0
    gap = np.where(is_first, time, np.diff(time, prepend=0))
    # The wait for a first failure is a whole gap only where the asset was watched from new.
    is_whole = ~is_first | (data.starts_new & (data.start[asset] == 0))
    used = is_whole & (gap > 0)
    # Rounding must not part gaps that are equal.
    return asset[used], np.round(gap[used] / data.end.max(), 12)
