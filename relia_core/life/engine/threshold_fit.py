"""Find t0 of the three-parameter Weibull, by the profile likelihood or by the straightest line."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError
from relia_core.life.checks.spacings import bend_chance
from relia_core.life.data import LifeData
from relia_core.life.engine.differences import covariance
from relia_core.life.engine.likelihood import Observations, log_likelihood
from relia_core.life.engine.newton import Maximum
from relia_core.life.engine.regression import line
from relia_core.life.engine.solution import Solution
from relia_core.life.engine.straight_fit import fit_straight
from relia_core.life.models.base import Distribution
from relia_core.life.models.families import EXTREME_VALUE
from relia_core.life.models.log_location_scale import Weibull
from relia_core.life.models.threshold import ThresholdWeibull
from relia_core.notes import Note

ADVISED_FAILURES = 21
# ln(first failure − t0), in spans of the data, at which the profile is first looked at.
_GAPS = np.linspace(-12, 5, 35)


def fit_threshold(plain: Solution, method: str) -> Solution:
    """The three-parameter fit, given the two-parameter one."""
    data = plain.data
    if len(np.unique(data.condensed.upper[data.condensed.failed])) < 3:
        raise NoEstimateError("Three parameters need failures at three or more different times.")
    first = float(data.upper.min())
    scale = float(data.time.max() - first)
    model = ThresholdWeibull(first=first / scale)
    height = partial(log_likelihood, model, observed=Observations.of(data.condensed, scale))
    limits = np.array([[-30, -12, _GAPS[0]], [30, 5, _GAPS[-1]]])
    if method == "mle":
        theta = _by_likelihood(plain, first, scale)
        spread = covariance(height, theta, limits)
    else:
        theta, spread = _by_regression(plain, first, scale, method), np.zeros((3, 3))
    fitted = Distribution(model, theta, scale)
    maximum = Maximum(theta, spread, float(height(theta[:, None])[0]))
    notes = tuple(_cautions(plain, fitted, method))
    return Solution(data, fitted, maximum, method, plain.ranks, notes, limits)


def _by_likelihood(plain: Solution, first: float, scale: float) -> Array:
    def fit_at(gap: float) -> Solution:
        return fit_straight(_shifted(plain.data.condensed, first, scale * np.exp(gap)), Weibull())

    def profile(gap: float) -> float:
        try:
            return fit_at(gap).maximum.log_likelihood
        except NoEstimateError:
            return np.nan

    without_t0 = fit_straight(plain.data.condensed, Weibull()).maximum.log_likelihood
    gap = _interior_peak(profile, "likelihood", without_t0 - 1e-9)
    fitted = fit_at(gap).distribution
    return np.array([fitted.theta[0] + np.log(fitted.scale / scale), fitted.theta[1], gap])


def _by_regression(plain: Solution, first: float, scale: float, method: str) -> Array:
    if not plain.data.is_rankable:
        raise NoEstimateError(
            "With intervals or late entry, fit the three-parameter Weibull by maximum likelihood."
        )
    points = plain.positions
    heights = EXTREME_VALUE.quantile(points.fraction)

    def line_at(gap: float) -> tuple[Array, Array, Array]:
        logs = np.log((points.time - first) / scale + np.exp(gap))
        return line(logs, heights, points.weight, method)

    gap = _interior_peak(lambda gap: float(line_at(gap)[2]), "r²", 0)
    location, sigma, _ = line_at(gap)
    return np.array([location, np.log(sigma), gap])


def _interior_peak(profile: Callable[[float], float], what: str, floor: float) -> float:
    from scipy import optimize

    values = np.array([profile(gap) for gap in _GAPS])
    inner = values[1:-1]
    peaks = 1 + np.flatnonzero((inner > values[:-2] + 1e-10) & (inner > values[2:]))
    if len(peaks):
        best = peaks[values[peaks].argmax()]
        found = optimize.minimize_scalar(
            lambda gap: -profile(gap), bounds=_GAPS[[best - 1, best + 1]], options={"xatol": 1e-8}
        )
        if -found.fun >= floor:
            return float(found.x)
    way = "approaches the first failure" if values[0] > values[-1] else "goes to minus infinity"
    raise NoEstimateError(
        f"The three-parameter {what} has no interior maximum: it keeps rising as t0 {way}, so t0"
        " has no estimate. Use the two-parameter Weibull, or try the lognormal."
    )


def _shifted(data: LifeData, first: float, gap: float) -> LifeData:
    def shift(times: Array) -> Array:
        # An age of 0 means 'from the very start', wherever that now lies.
        return np.where(times > 0, np.maximum(times - first + gap, 0), 0)

    entry = None if data.entry is None else shift(data.entry)
    return LifeData(shift(data.lower), shift(data.upper), data.count, entry)


def _cautions(plain: Solution, fitted: Distribution, method: str) -> Iterator[Note]:
    """The three conditions of IEC 61649, and what else applies."""
    data = plain.data
    origin = float(fitted.quantile(0.0))
    reason = "no unit can fail before t0" if origin > 0 else "units aged before the clock started"
    yield Note(
        "t0-needs-reason",
        f"Use t0 only with a physical reason why {reason}; IEC 61649 asks for one.",
    )
    if data.failures < ADVISED_FAILURES:
        yield (
            Note(
                "few-failures-for-t0",
                f"IEC 61649 asks for {ADVISED_FAILURES} failures or more to estimate t0; there are"
                f" {data.failures}.",
            )
        )
    if (chance := bend_chance(plain)) is not None and 0.05 < chance < 0.95:
        yield Note(
            "plot-not-curved",
            "The two-parameter plot is not clearly curved, which IEC 61649 requires for using t0.",
        )
    if method != "mle":
        yield Note(
            "t0-taken-as-known",
            "The bounds take t0 as known, so they are too narrow, above all for early life.",
        )
    elif fitted.theta[1] > -np.log(2):
        yield Note(
            "rough-bounds",
            "With β below 2 the usual theory of bounds on t0 does not hold. Take them as rough.",
        )
