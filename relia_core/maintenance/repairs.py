"""Assets that are repaired and go on: is their rate of failure changing?"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array, spread_indices
from relia_core.errors import NoEstimateError
from relia_core.life.data import LifeData

_SHAPES = (0.01, 100.0)
_TOO_FEW = "There are too few failures to show a trend."


@dataclass(frozen=True, eq=False)
class Repairs:
    """Each failure's ``time`` and ``asset``, and each asset's ``start`` and ``end`` of observation.

    ``stopped`` marks the assets that were watched only until their last failure. With
    ``starts_new``, an asset at the age 0 is as it is after a repair, which a log does not show.
    """

    time: Array
    asset: Array
    start: Array
    end: Array
    stopped: Array
    unit: str = ""
    names: tuple[str, ...] = ()
    starts_new: bool = True


@dataclass(frozen=True)
class PowerLaw:
    """The Crow–AMSAA model: (t/η)^β failures by the age t. The bounds on β are the profile's."""

    beta: float
    eta: float
    log_likelihood: float
    lower: float
    upper: float

    @np.errstate(all="ignore")
    def failures(self, time: Array) -> Array:
        """The mean number of failures of one asset by each age."""
        return (time / self.eta) ** self.beta

    def rate(self, time: float) -> float:
        """Failures per unit of time at this age."""
        return self.beta / time * float(self.failures(np.array(time)))


def laplace(data: Repairs) -> tuple[float, float]:
    """U, which is positive where failures crowd late, and its two-sided p-value."""
    scale = data.end.max() or 1
    start, end = data.start[data.asset] / scale, data.end[data.asset] / scale
    # A failure that ended the observation had no choice of place.
    fixed = np.where(data.stopped, data.end - data.start, 0) / scale
    variance = (((end - start) ** 2).sum() - fixed @ fixed) / 12
    if len(data.time) - data.stopped.sum() < 2 or not variance > 0:
        raise NoEstimateError(_TOO_FEW)
    u = float(((data.time / scale - (start + end) / 2).sum() - fixed.sum() / 2) / np.sqrt(variance))
    return u, float(2 * special.ndtr(-abs(u)))


def power_law(data: Repairs, confidence: float = 0.9) -> PowerLaw:
    """By maximum likelihood, for all assets together."""
    from scipy import optimize

    scale, count = float(data.end.max()), len(data.time)
    if count < 2:
        raise NoEstimateError(_TOO_FEW)
    logs = np.log(data.time / scale).sum()

    def exposure(beta: float) -> float:
        return float(((data.end / scale) ** beta - (data.start / scale) ** beta).sum())

    def height(log_beta: float) -> float:
        beta = np.exp(log_beta)
        return count * (np.log(count * beta / exposure(beta) / scale) - 1) + (beta - 1) * logs

    limits = np.log(_SHAPES)
    best = optimize.minimize_scalar(
        lambda x: -height(x), bounds=limits, method="bounded", options={"xatol": 1e-10}
    ).x
    if np.abs(limits - best).min() < 1e-3:
        raise NoEstimateError(
            "The failures all lie at one end of the observation, so no growth curve fits them."
        )
    level = height(best) - special.chdtri(1, 1 - confidence) / 2
    lower, upper = (
        _crossing(lambda x: height(x) - level, best, limit, beyond)
        for limit, beyond in zip(limits, (0, np.inf), strict=True)
    )
    beta = float(np.exp(best))
    return PowerLaw(
        beta, scale * (exposure(beta) / count) ** (1 / beta), height(best), lower, upper
    )


def mean_cumulative(data: Repairs, confidence: float) -> tuple[Array, Array, Array, Array]:
    """Ages, Nelson's mean failures per asset by each, and its lower and upper bounds.

    The variance is Lawless and Nadeau's, which allows for unlike assets, or Poisson's if larger.
    """
    order = np.argsort(data.time)
    time, asset = data.time[order], data.asset[order]
    watched = np.searchsorted(np.sort(data.start), time) - np.searchsorted(np.sort(data.end), time)
    mean, poisson = (np.append(0, np.cumsum(1 / watched**power)) for power in (1, 2))
    ages = np.unique(time)
    ages = ages[spread_indices(len(ages), 300)]
    upto = np.searchsorted(time, ages, "right")
    first, last = (np.searchsorted(time, edge, "right") for edge in (data.start, data.end))
    robust = []
    for count in upto:
        own = np.bincount(asset[:count], 1 / watched[:count], len(first))
        share = poisson[np.minimum(last, count)] - poisson[np.minimum(first, count)]
        robust.append(((own - share) ** 2).sum())
    spread = special.ndtri((1 + confidence) / 2) * np.sqrt(np.maximum(robust, poisson[upto]))
    factor = np.exp(spread / mean[upto])
    return ages, mean[upto], mean[upto] / factor, mean[upto] * factor


def drift_of_lives(data: LifeData, names: Array) -> tuple[float, float]:
    """A score that is positive where an asset's later lives are shorter, and its p-value.

    This is Cox's score test on the service before each life, among the lives of one group.
    Laplace's test would take the quiet start of new parts that wear out for a trend.
    """
    before = _end_to_end(data, names) - data.time
    score = variance = 0.0
    for rows in data.group_rows.values() or [np.arange(len(before))]:
        rows = rows[np.argsort(-data.time[rows])]
        time, x, failed = -data.time[rows], before[rows], data.failed[rows]
        last = np.searchsorted(time, time[failed], "right") - 1
        mean, square = (np.cumsum(x**power)[last] / (last + 1) for power in (1, 2))
        score, variance = score + (x[failed] - mean).sum(), variance + (square - mean**2).sum()
    u = float(score / np.sqrt(variance)) if variance > 1e-12 * data.time.max() ** 2 else 0.0
    return u, float(2 * special.ndtr(-abs(u)))


def _end_to_end(data: LifeData, names: Array) -> Array:
    """The service of its asset by the end of each life. Its lives come together, in order."""
    is_first = np.append(True, names[1:] != names[:-1])
    totals = np.cumsum(data.time)
    return totals - (totals - data.time)[is_first][np.cumsum(is_first) - 1]


def _crossing(excess: Callable[[float], float], best: float, limit: float, beyond: float) -> float:
    from scipy import optimize

    return float(np.exp(optimize.brentq(excess, best, limit))) if excess(limit) < 0 else beyond
