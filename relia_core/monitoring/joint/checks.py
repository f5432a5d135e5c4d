"""Reasons why a baseline's limits may not give the false-alarm rate that they promise."""

from collections.abc import Iterator

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import counted, listing, number
from relia_core.monitoring.joint.baseline import Baseline
from relia_core.monitoring.joint.transformation import skewness
from relia_core.notes import Note


def baseline_doubts(baseline: Baseline, transformed: Array | None) -> Iterator[Note]:
    """``transformed`` are the baseline's own values on a transformation chart."""
    log = baseline.log
    names = np.array([stress.name for stress in log.stresses])
    advised = 20 if baseline.pooled else max(25, 5 * len(names))
    if len(log) < advised:
        yield (
            Note(
                "short-baseline",
                f"The baseline is short: {counted(len(log), 'sample')}, where {advised} or more are"
                " advised. The limits are uncertain, and wide.",
            )
        )

    scores = baseline.standardise(log)
    scores = scores - scores.mean(axis=0)
    if not scores.any(axis=0).all():
        return
    size = len(scores)
    lagged = (scores[1:] * scores[:-1]).sum(axis=0) / (scores**2).sum(axis=0)
    if (linked := lagged > max(0.2, 2.6 / np.sqrt(size))).any():
        yield (
            Note(
                "autocorrelated",
                f"In {listing(names[linked])}, each baseline sample resembles the one before"
                f" (autocorrelation {number(lagged[linked].max(), 2)}). The chart assumes that it"
                " does not, so signals come in runs and false alarms can be frequent. The"
                " automatic chart allows for that.",
            )
        )
    if transformed is not None:
        rare = np.array([stress.is_count for stress in log.stresses])
        rare &= baseline.mean * np.median(log.sizes) < 5
        if rare.any():
            yield (
                Note(
                    "rare-events",
                    f"{listing(names[rare])}: under 5 events in a sample are too few to transform"
                    " well, and false alarms will be more frequent. Count over longer intervals.",
                )
            )
        scores = transformed
    skew = skewness(scores)
    excess = (
        np.square((scores - scores.mean(axis=0)) ** 2).mean(axis=0) / scores.var(axis=0) ** 2 - 3
    )
    # Jarque and Bera's statistic says that it is real, and the size that it matters.
    clear = (size * (skew**2 + excess**2 / 4) / 6 > 15) & ((np.abs(skew) > 0.5) | (excess > 1))
    if clear.any():
        advice = "" if transformed is not None else " Try the transformation chart."
        yield (
            Note(
                "not-normal",
                f"{listing(names[clear])}: the baseline is clearly not normal (skewed, or with wild"
                f" values), so false alarms will be more frequent than stated.{advice}",
            )
        )
