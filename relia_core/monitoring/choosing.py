"""Which chart suits a baseline: one for independent readings, or the adaptive chart."""

import numpy as np
from scipy import special

from relia_core.arrays import Array, thinned
from relia_core.errors import NoEstimateError
from relia_core.monitoring.adaptive.chart import Operation
from relia_core.monitoring.adaptive.regimes import Regimes
from relia_core.monitoring.joint.baseline import Baseline
from relia_core.monitoring.joint.chart import MOST_JOINT
from relia_core.monitoring.sensors import resolution

# Fewer samples than this cannot show how they depend on each other.
_LEAST_TESTED = 12
_MOST_TESTED = 20_000


def suitable_chart(operation: Operation, used: Array) -> str:
    """T² or the transformation chart where nothing speaks against them, and else 'adaptive'."""
    log = operation.log
    if operation.conditions or operation.stops.any() or len(log.stresses) > MOST_JOINT:
        return "adaptive"
    plain = "transformation" if any(stress.is_count for stress in log.stresses) else "t2"
    if used.sum() < _LEAST_TESTED:
        return plain
    complete = used & log.complete_samples
    if complete.sum() < used.sum() / 2:
        return "adaptive"
    try:
        baseline = Baseline.of(log.select(complete & (np.cumsum(complete) <= _MOST_TESTED)))
    except NoEstimateError:
        return "adaptive"
    scores = baseline.standardise(baseline.log)
    scores = scores - np.median(scores, axis=0)
    differ = baseline.pooled and plain == "t2" and _subgroups_differ(scores)
    if differ or _is_linked(scores) or _is_coarse(baseline) or Regimes.of(baseline.log.means):
        return "adaptive"
    return "transformation" if _leans_high(scores) else plain


@np.errstate(invalid="ignore", divide="ignore")
def _is_linked(scores: Array) -> bool:
    """Whether some stress clearly depends on one of its last two samples."""
    reach = 2 * np.quantile(np.abs(scores), 0.85, axis=0)
    scores = np.clip(scores, -reach, reach)
    scores = scores - scores.mean(axis=0)
    size, count = scores.shape
    first, second = (
        (scores[lag:] * scores[:-lag]).sum(axis=0) / (scores**2).sum(axis=0) for lag in (1, 2)
    )
    # Independent readings pass this bound in about one log of a hundred.
    bound = max(0.2, -special.ndtri(0.01 / count) / np.sqrt(size))
    return bool((first > bound).any() or (np.abs([first, second]) > 1.3 * bound).any())


def _subgroups_differ(scores: Array) -> bool:
    """Whether the means scatter more than their own readings explain, a few wild ones aside."""
    size, count = scores.shape
    bound = max(1.2, special.chdtri(size - 1, 0.002 / count) / size)
    return bool((np.minimum(scores**2, 9).mean(axis=0) > bound).any())


def _is_coarse(baseline: Baseline) -> bool:
    return any(
        not stress.is_count and deviation < 0.5 * resolution(thinned(readings, 2000))
        for stress, deviation, readings in zip(
            baseline.log.stresses, baseline.deviation, baseline.log.values.T, strict=True
        )
    )


def _leans_high(scores: Array) -> bool:
    """Whether some stress has a long upper tail, which is what the transformation removes."""
    low, high = np.abs(np.quantile(scores, [0.05, 0.95], axis=0))
    return len(scores) >= 100 and bool((high > (1.3 + 5 / np.sqrt(len(scores))) * low).any())
