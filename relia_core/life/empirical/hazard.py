"""The failure rate as the data shows it, with no model: cumulative, by age band, and its shape."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array, merge_ties, weight_below
from relia_core.errors import NoEstimateError
from relia_core.life.data import LifeData
from relia_core.life.empirical.nonparametric import risk_table
from relia_core.life.empirical.ranks import each_failure, plotting_positions
from relia_core.life.empirical.rate_shape import shape_of_exact_times, shape_of_intervals
from relia_core.life.empirical.step_rates import Inspections
from relia_core.life.engine.existence import require_scale
from relia_core.life.engine.regression import line

LEAST_FOR_SHAPE = 5


@dataclass(frozen=True)
class HazardLine:
    """The regression of ln H on ln t: its slope is β, and H = 1 at η."""

    beta: float
    eta: float
    r_squared: float


@dataclass(frozen=True, eq=False)
class CumulativeHazard:
    """H at each failure. Interval data has no ``reverse_rank``."""

    time: Array
    hazard: Array
    reverse_rank: Array | None
    line: HazardLine | None


@dataclass(frozen=True, eq=False)
class BandRates:
    """Failures over running time between ``edges``, with bounds from the Poisson count."""

    edges: Array
    rate: Array
    lower: Array
    upper: Array


@dataclass(frozen=True, eq=False)
class TimeOnTest:
    """At each failure time: the share of the failures so far, and of the running time.

    Interval data has one such pair for each band of age.
    ``shape`` is 'falling', 'constant', 'rising', 'bathtub', 'hump', or 'unknown'.
    """

    failed: Array
    running: Array
    shape: str


def cumulative_hazard(data: LifeData) -> CumulativeHazard:
    """Each failure adds 1/(reverse rank). Intervals take −ln R from Turnbull's estimate."""
    _require_failures(data)
    reverse_rank = None
    if data.has_intervals:
        points = plotting_positions(data)
        time, hazard, weight = points.time, -np.log1p(-points.fraction), points.weight
    else:
        ages, failures, at_risk = risk_table(data)
        run, within, weight = each_failure(failures)
        before = np.cumsum(np.append(0, _harmonic(at_risk, failures)))[run]
        time, reverse_rank = ages[run], at_risk[run] - within + 1
        hazard = before + _harmonic(at_risk[run], within)
    # With no unit watched from new, H lacks its start, and its line would be wrong.
    from_new = data.entry is None or data.entry.min() == 0
    fitted = None
    if from_new and len(np.unique(time)) > 1:
        location, sigma, r_squared = line(np.log(time), np.log(hazard), weight, "rry")
        fitted = HazardLine(
            float(1 / sigma), float(np.exp(np.minimum(location, 700))), float(r_squared)
        )
    return CumulativeHazard(time, hazard, reverse_rank, fitted)


def hazard_by_mode(data: LifeData) -> dict[str, CumulativeHazard]:
    """H of each labelled mode, or of all failures where there are not several."""
    if len(data.mode_rows) < 2:
        return {"All failures": cumulative_hazard(data)}
    return {name: cumulative_hazard(data.for_mode(name)) for name in data.mode_rows}


def band_rates(data: LifeData, confidence: float) -> BandRates:
    """About √r bands of age, each with about the same number of failures."""
    _require_failures(data)
    bands = _band_count(data)
    if data.has_intervals:
        require_scale(data)
        steps = Inspections(data).bands(bands)
        return _with_bounds(steps.edges, steps.rate, steps.worth, confidence)
    ages, failures = _failure_ages(data)
    so_far = np.cumsum(failures)
    last = np.unique(np.searchsorted(so_far, np.arange(1, bands) / bands * data.failures))
    last = last[last < len(ages) - 1]
    first_seen = 0.0 if data.entry is None else data.entry.min()
    edges = np.concatenate([[first_seen], (ages[last] + ages[last + 1]) / 2, [data.time.max()]])
    counts = np.diff(np.concatenate([[0], so_far[last], so_far[-1:]]))
    return _with_bounds(edges, counts / np.diff(_running_time(data, edges)), counts, confidence)


def time_on_test(data: LifeData) -> TimeOnTest:
    """At a constant rate the failures fall evenly over the running time, whatever the censoring."""
    _require_failures(data)
    ages, failures = _failure_ages(data)
    enough = data.failures >= LEAST_FOR_SHAPE and len(ages) > 2
    if data.has_intervals:
        require_scale(data)
        inspections = Inspections(data)
        steps = inspections.bands(_band_count(data))
        failed, running = np.cumsum(steps.failures), np.cumsum(steps.failures / steps.rate)
        shape = shape_of_intervals(data, inspections) if enough else "unknown"
        return TimeOnTest(failed / failed[-1], running / running[-1], shape)
    running = _running_time(data, np.append(ages, data.time.max()))
    running = running[:-1] / running[-1]
    # A failure that ends all running lies at 1 by definition, and says nothing.
    informative = failures.copy()
    informative[-1] -= running[-1] > 1 - 1e-12
    shape = shape_of_exact_times(running, informative) if enough else "unknown"
    return TimeOnTest(np.cumsum(failures) / data.failures, running, shape)


def _require_failures(data: LifeData) -> None:
    if data.failures == 0:
        raise NoEstimateError("No unit has failed, so there is no failure rate to show yet.")


def _harmonic(top: Array, terms: Array) -> Array:
    """1/top + 1/(top − 1) + ..., for this many terms."""
    # The digamma difference cancels where ``top`` is large, and there the logarithm is exact.
    small = special.digamma(top + 1) - special.digamma(top + 1 - terms)
    return np.where(top - terms > 1e5, -np.log1p(-terms / (top + 0.5)), small)


def _band_count(data: LifeData) -> int:
    return int(np.clip(round(np.sqrt(data.failures)), 1, 14))


def _with_bounds(edges: Array, rate: Array, counts: Array, confidence: float) -> BandRates:
    # Mid-way between the two exact Poisson limits, so neither side is always too cautious.
    lower, upper = (special.gammaincinv(counts + 0.5, (1 + s * confidence) / 2) for s in (-1, 1))
    return BandRates(edges, rate, rate * lower / counts, rate * upper / counts)


def _failure_ages(data: LifeData) -> tuple[Array, Array]:
    return merge_ties(data.upper[data.failed], data.count[data.failed])


def _running_time(data: LifeData, ages: Array) -> Array:
    """The time that all units together were seen to run before reaching each age."""

    def total(times: Array) -> Array:
        stopped = weight_below(times, data.count, ages)
        return weight_below(times, data.count * times, ages) + (data.units - stopped) * ages

    return total(data.time) - (0 if data.entry is None else total(data.entry))
