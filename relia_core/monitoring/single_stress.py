"""Limits for one stress or a pair, in their own units."""

from collections.abc import Sequence

import numpy as np

from relia_core.arrays import Array
from relia_core.monitoring.limits import DistanceLaw
from relia_core.monitoring.monitor import Signals
from relia_core.monitoring.states import Harm


def own_limits(signals: Signals, place: int) -> tuple[Array, Array]:
    """Where each new sample's mean of this stress lies with probability 1 − α, if it is normal."""
    baseline, sizes = signals.chart.baseline, signals.chart.log.sizes
    distance = DistanceLaw(baseline.degrees).limit(signals.alpha, 1)
    margin = baseline.deviation[place] * np.sqrt(distance * (1 / sizes + 1 / baseline.readings))
    return baseline.mean[place] - margin, baseline.mean[place] + margin


def control_ellipse(signals: Signals, pair: Sequence[int]) -> Array:
    """The outline, in two rows, of the T² limit of this pair for a new sample of the usual size."""
    baseline, size = signals.chart.baseline, np.median(signals.chart.log.sizes)
    distance = DistanceLaw(baseline.degrees).limit(signals.alpha, 2)
    root = np.linalg.cholesky(baseline.covariance[np.ix_(pair, pair)])
    angles = np.linspace(0, 2 * np.pi, 181)
    radius = np.sqrt(distance * (1 / size + 1 / baseline.readings))
    return baseline.mean[list(pair), None] + radius * root @ [np.cos(angles), np.sin(angles)]


def working_thresholds(signals: Signals, harms: Sequence[Harm]) -> list[Harm]:
    """The thresholds, with a stress's own control limit standing in where none is set."""
    filled = []
    for place, harm in enumerate(harms):
        lower, upper = (float(f"{np.median(ends):.5g}") for ends in own_limits(signals, place))
        low = lower if harm.direction != "high" and np.isinf(harm.low) else harm.low
        high = upper if harm.direction != "low" and np.isinf(harm.high) else harm.high
        filled.append(Harm(harm.direction, low, high))
    return filled
