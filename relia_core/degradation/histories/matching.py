"""Weigh the curves that a running unit may be on by its readings so far."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.degradation.histories.curves import Curves, worn_share

_LIVES, _BENDS = 56, 21
# A departure from the curve lasts for about this share of a life.
_LASTING = 0.12


@dataclass(frozen=True, eq=False)
class Match:
    """Weights on a grid, with a row for each life ``left`` and a column for each bend."""

    age: float
    left: Array
    bend: Array
    weights: Array
    level: float


class Matcher:
    """Start, top, bend and life follow Student's t across units. The first two enter a curve
    linearly and are integrated out, and the other two lie on a grid."""

    def __init__(self, curves: Curves) -> None:
        self.curves, self.mean, whole = curves, curves.table.mean(axis=0), curves.covariance
        self.freedom = max(len(curves.table) - 2, 3)
        self.life_deviation = np.sqrt(whole[3, 3])
        self.bend_slope = whole[2, 3] / whole[3, 3]
        self.bend_deviation = np.sqrt(whole[2, 2] - self.bend_slope * whole[2, 3])
        self.slopes = np.linalg.solve(whole[2:, 2:], whole[2:, :2])
        self.ends_precision = np.linalg.inv(whole[:2, :2] - whole[:2, 2:] @ self.slopes)

    def match(self, age: float, time: Array, level: Array, count: Array) -> Match:
        """From a unit's block means. A second grid looks closely at where the first had weight."""
        usual = self.curves.lives.usual
        lasting = np.exp(-np.abs(time[:, None] - time) / (_LASTING * usual))
        covariance = self.curves.departure * lasting + np.diag(self.curves.gauge / count)
        whiten = np.linalg.inv(np.linalg.cholesky(covariance))
        longest = max(usual * np.exp(min(6 * self.life_deviation, 10)), 2 * age)
        logs = np.linspace(np.log(1e-4 * usual), np.log(longest), _LIVES)
        scores = np.linspace(-6, 6, _BENDS)
        first = self._weighed(age, time, level, whiten, logs, scores)
        logs, scores = (
            _closer(logs, first.weights.sum(axis=1)),
            _closer(scores, first.weights.sum(0)),
        )
        return self._weighed(age, time, level, whiten, logs, scores)

    def _weighed(
        self, age: float, time: Array, level: Array, whiten: Array, logs: Array, scores: Array
    ) -> Match:
        left = np.exp(logs)
        life = (age + left)[:, None] + 0 * scores
        longer = self.curves.lives.score(life) - self.mean[3]
        more_bent = self.bend_slope * longer + self.bend_deviation * scores
        bend = self.mean[2] + more_bent
        distance = (longer / self.life_deviation) ** 2 + scores**2
        # The grid is even in ln of the life left, whereas the density is that of the life's score.
        slope = np.log(left[:, None]) + (self.curves.lives.power - 1) * np.log(life)
        prior = slope - (self.freedom / 2 + 1) * np.log1p(distance / self.freedom)

        worn = worn_share(time / life[..., None], bend[..., None])
        ends = self.mean[:2] + np.stack([more_bent, longer], axis=-1) @ self.slopes
        of_top = worn @ whiten.T
        of_start = whiten.sum(axis=1) - of_top
        misfit = whiten @ level - ends[..., :1] * of_start - ends[..., 1:] * of_top
        a = self.ends_precision[0, 0] + _dot(of_start, of_start)
        b = self.ends_precision[0, 1] + _dot(of_start, of_top)
        c = self.ends_precision[1, 1] + _dot(of_top, of_top)
        pull_start, pull_top, determinant = (
            _dot(of_start, misfit),
            _dot(of_top, misfit),
            a * c - b * b,
        )
        start = (c * pull_start - b * pull_top) / determinant
        top = (a * pull_top - b * pull_start) / determinant
        deviance = _dot(misfit, misfit) - start * pull_start - top * pull_top + np.log(determinant)
        weights = special.softmax(prior - deviance / 2)

        now = worn_share(age / life, bend)
        present = (ends[..., 0] + start) * (1 - now) + (ends[..., 1] + top) * now
        return Match(age, left, bend, weights, float((weights * present).sum()))


def _closer(grid: Array, weights: Array) -> Array:
    """As many points, over the part of the grid that has nearly all of the weight."""
    first, last = np.searchsorted(np.cumsum(weights), [1e-4, 1 - 1e-3])
    return np.linspace(grid[max(first - 1, 0)], grid[min(last + 1, len(grid) - 1)], len(grid))


def _dot(one: Array, other: Array) -> Array:
    return np.einsum("ijk,ijk->ij", one, other)
