"""The three charts: Hotelling's T², MEWMA, and the transformation chart."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.monitoring.baseline import Baseline
from relia_core.monitoring.limits import DistanceLaw
from relia_core.monitoring.log import StressLog

CHARTS = {"t2": "Hotelling T²", "transformation": "Transformation chart", "mewma": "MEWMA"}


@dataclass(frozen=True, eq=False)
class Stretch:
    """Consecutive samples on a chart, before any false-alarm rate is chosen.

    ``statistic`` has one column, or on the transformation chart one for each stress. ``scores``
    are the stresses' own distances in standard errors, smoothed on a MEWMA chart. ``spread`` is
    their variance: above 1 for new data and below for the baseline's own, since the mean is
    estimated.
    """

    statistic: Array
    scores: Array
    spread: Array
    law: DistanceLaw
    baseline: Baseline
    chart: str

    def limit(self, alpha: float) -> Array:
        """Each sample's upper limit. The transformation chart's lower one is its negative."""
        stresses = self.scores.shape[1]
        if self.chart != "transformation":
            return self.spread * self.law.limit(alpha, stresses)
        each = -np.expm1(np.log1p(-alpha) / stresses)
        if self.law.part_of_scatter:
            return np.sqrt(self.spread * self.law.limit(each, 1))
        # A new, decorrelated value is Student t with the degrees that decorrelating leaves. The
        # estimated power adds about as much uncertainty again, so half of those are counted.
        left = self.law.degrees - stresses + 1
        return -special.stdtrit(max(left / 2, 1), each / 2) * np.sqrt(
            self.spread * self.law.degrees / left
        )


def default_chart(log: StressLog) -> str:
    """T² assumes normal readings, which counts are not."""
    return "transformation" if any(stress.is_count for stress in log.stresses) else "t2"


def judge(
    baseline: Baseline, log: StressLog, chart: str, smoothing: float, *, own: bool
) -> Stretch:
    """Put samples on a chart: the baseline's ``own`` (phase I), or new ones (phase II).

    T² = n (x̄ − x̿)ᵀ S⁻¹ (x̄ − x̿). MEWMA is the same distance of an exponentially weighted mean,
    over that mean's exact variance, so that its limit too is passed with probability α.
    """
    scores, pull = baseline.standardise(log), np.sqrt(log.sizes)
    if chart == "mewma":
        ages = np.arange(1, len(log) + 1)
        deviation = np.sqrt(smoothing / (2 - smoothing) * (1 - (1 - smoothing) ** (2 * ages)))
        scores = _smoothed(scores, smoothing) / deviation[:, None]
        pull = _smoothed(pull, smoothing) / deviation
    spread = np.maximum(1 + (-1 if own else 1) * pull**2 / baseline.readings, 1e-12)
    components = scores @ baseline.whitener
    if chart == "transformation":
        statistic = baseline.transformation(components)
    else:
        statistic = np.einsum("ij,ij->i", components, components)[:, None]
    law = DistanceLaw(baseline.degrees, part_of_scatter=own and not baseline.pooled)
    return Stretch(statistic, scores, spread, law, baseline, chart)


def _smoothed(values: Array, smoothing: float) -> Array:
    """z_i = λ x_i + (1 − λ) z_(i−1) from z = 0. Each pass doubles the past that is included."""
    smoothed, lag = smoothing * values, 1
    while lag < len(values) and (weight := (1 - smoothing) ** lag) > 1e-17:
        smoothed[lag:] += weight * smoothed[:-lag]
        lag *= 2
    return smoothed
