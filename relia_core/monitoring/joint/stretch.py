"""The three charts: Hotelling's T², MEWMA, and the transformation chart."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array, rows_by_label, smoothed
from relia_core.monitoring.joint.baseline import Baseline
from relia_core.monitoring.joint.limits import DistanceLaw
from relia_core.monitoring.log import StressLog


@dataclass(frozen=True, eq=False)
class Stretch:
    """Consecutive samples on a chart, before any false-alarm rate is chosen.

    ``statistic`` has one column, or on the transformation chart one for each stress. ``scores``
    are the stresses' own distances in standard errors, smoothed on a MEWMA chart. ``spread`` is
    their variance: above 1 for new data and below for the baseline's own, since the mean is
    estimated. ``present`` counts the stresses that each sample has.
    """

    statistic: Array
    scores: Array
    spread: Array
    present: Array
    law: DistanceLaw
    baseline: Baseline
    chart: str

    def limit(self, alpha: float) -> Array:
        """Each sample's upper limit. The transformation chart's lower one is its negative."""
        stresses = self.scores.shape[1]
        if self.chart != "transformation":
            limits = [self.law.limit(alpha, max(count, 1)) for count in range(stresses + 1)]
            return self.spread * np.array(limits)[self.present]
        each = -np.expm1(np.log1p(-alpha) / stresses)
        if self.law.part_of_scatter:
            return np.sqrt(self.spread * self.law.limit(each, 1))
        # A new, decorrelated value is Student t with the degrees that decorrelating leaves. The
        # estimated power adds about as much uncertainty again, so half of those are counted.
        left = self.law.degrees - stresses + 1
        return -special.stdtrit(max(left / 2, 1), each / 2) * np.sqrt(
            self.spread * self.law.degrees / left
        )


def judge(
    baseline: Baseline, log: StressLog, chart: str, smoothing: float, *, own: bool
) -> Stretch:
    """Put samples on a chart: the baseline's ``own`` (phase I), or new ones (phase II).

    T² = n (x̄ − x̿)ᵀ S⁻¹ (x̄ − x̿). MEWMA is the same distance of an exponentially weighted mean,
    over that mean's exact variance, so that its limit too is passed with probability α.
    """
    scores, pull = baseline.standardise(log), np.sqrt(log.sizes)
    present = (~np.isnan(scores)).sum(axis=1)
    if not log.is_complete:
        scores = _completed(scores, baseline.correlation)
    if chart == "mewma":
        ages = np.arange(1, len(log) + 1)
        deviation = np.sqrt(smoothing / (2 - smoothing) * (1 - (1 - smoothing) ** (2 * ages)))
        scores = smoothed(scores, smoothing) / deviation[:, None]
        pull = smoothed(pull, smoothing) / deviation
    spread = np.maximum(1 + (-1 if own else 1) * pull**2 / baseline.readings, 1e-12)
    components = scores @ baseline.whitener
    if chart == "transformation":
        statistic = baseline.transformation(components)
    else:
        statistic = np.einsum("ij,ij->i", components, components)[:, None]
    law = DistanceLaw(baseline.degrees, part_of_scatter=own and not baseline.pooled)
    return Stretch(statistic, scores, spread, present, law, baseline, chart)


def _completed(scores: Array, correlation: Array) -> Array:
    """Give a missing stress the value that the others imply. T² is then that of the others."""
    missing = np.isnan(scores)
    partial, scores = np.flatnonzero(missing.any(axis=1)), scores.copy()
    for own in rows_by_label(
        np.unique(missing[partial], axis=0, return_inverse=True)[1].ravel()
    ).values():
        rows = partial[own]
        absent = missing[rows[0]]
        slopes = np.linalg.solve(correlation[~absent][:, ~absent], correlation[~absent][:, absent])
        scores[np.ix_(rows, absent)] = scores[np.ix_(rows, ~absent)] @ slopes
    return scores
