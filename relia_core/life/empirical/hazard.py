"""The failure rate as the data shows it, with no model: cumulative, by age band, and its shape."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array, merge_ties, weight_below
from relia_core.errors import NoEstimateError
from relia_core.life.data import LifeData
from relia_core.life.empirical.nonparametric import risk_table
from relia_core.life.empirical.ranks import each_failure, plotting_positions
from relia_core.life.engine.regression import line

LEAST_FOR_SHAPE = 5
_SPLITS = np.linspace(0.1, 0.9, 9)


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
    ages, failures = _failure_ages(data)
    so_far = np.cumsum(failures)
    bands = int(np.clip(round(np.sqrt(data.failures)), 1, 14))
    last = np.unique(np.searchsorted(so_far, np.arange(1, bands) / bands * data.failures))
    last = last[last < len(ages) - 1]
    first_seen = 0.0 if data.entry is None else data.entry.min()
    edges = np.concatenate([[first_seen], (ages[last] + ages[last + 1]) / 2, [_ends(data).max()]])
    counts = np.diff(np.concatenate([[0], so_far[last], so_far[-1:]]))
    running = np.diff(_running_time(data, edges))
    # Mid-way between the two exact Poisson limits, so neither side is always too cautious.
    lower, upper = (special.gammaincinv(counts + 0.5, (1 + s * confidence) / 2) for s in (-1, 1))
    return BandRates(edges, counts / running, lower / running, upper / running)


def time_on_test(data: LifeData) -> TimeOnTest:
    """At a constant rate the failures fall evenly over the running time, whatever the censoring."""
    ages, failures = _failure_ages(data)
    running = _running_time(data, ages) / _running_time(data, np.array([_ends(data).max()]))
    # A failure that ends all running lies at 1 by definition, and says nothing.
    informative = failures.copy()
    informative[-1] -= running[-1] > 1 - 1e-12
    enough = data.failures >= LEAST_FOR_SHAPE and len(ages) > 2
    shape = _shape(running, informative) if enough else "unknown"
    return TimeOnTest(np.cumsum(failures) / data.failures, running, shape)


def _require_failures(data: LifeData) -> None:
    if data.failures == 0:
        raise NoEstimateError("No unit has failed, so there is no failure rate to show yet.")


def _harmonic(top: Array, terms: Array) -> Array:
    """1/top + 1/(top − 1) + ..., for this many terms."""
    # The digamma difference cancels where ``top`` is large, and there the logarithm is exact.
    small = special.digamma(top + 1) - special.digamma(top + 1 - terms)
    return np.where(top - terms > 1e5, -np.log1p(-terms / (top + 0.5)), small)


def _ends(data: LifeData) -> Array:
    """When each row stopped running. A failure within an interval is put at its middle."""
    return np.where(data.failed, (data.lower + data.time) / 2, data.lower)


def _failure_ages(data: LifeData) -> tuple[Array, Array]:
    _require_failures(data)
    return merge_ties(_ends(data)[data.failed], data.count[data.failed])


def _running_time(data: LifeData, ages: Array) -> Array:
    """The time that all units together were seen to run before reaching each age."""

    def total(times: Array) -> Array:
        stopped = weight_below(times, data.count, ages)
        return weight_below(times, data.count * times, ages) + (data.units - stopped) * ages

    return total(_ends(data)) - (0 if data.entry is None else total(data.entry))


def _shape(places: Array, weight: Array) -> str:
    """Judge at the 5 % level. A change of direction is judged against simulated constant rates."""
    count = int(min(weight.sum(), 200))
    even = np.random.default_rng(61649).random((2000, count))
    chance, seen = _either_side(even, np.ones(count)), _either_side(places, weight)
    for name, sign in (("bathtub", 1), ("hump", -1)):
        # Each half must be clear by itself, although the best of several splits is taken.
        ways = np.array([-sign, sign])
        needed = np.quantile((ways * chance).max(axis=0), 0.95, axis=0)
        if (ways * seen > needed).all(axis=-1).any():
            return name
    trend = _trend(places, weight, 0, 1)
    return "rising" if trend > 1.96 else "falling" if trend < -1.96 else "constant"


def _either_side(places: Array, weight: Array) -> Array:
    """For each split of the running time, the trend before it and after it, on the last axis."""
    return np.array(
        [
            np.stack([_trend(places, weight, 0, split), _trend(places, weight, split, 1)], axis=-1)
            for split in _SPLITS
        ]
    )


def _trend(places: Array, weight: Array, start: float, end: float) -> Array:
    """A standard normal score for failures crowding towards the end of a stretch."""
    inside = weight * ((places > start) & (places <= end + 1e-12))
    count = np.maximum(inside.sum(axis=-1), 1e-9)
    position = (places - start) / (end - start)
    if start > 0:
        return (inside * (position - 0.5)).sum(axis=-1) * np.sqrt(12 / count)
    # From new, early failures crowd against 0, which their logarithms show far better. The sum
    # of those is gamma distributed, and its cube root nearly normal.
    mean = (inside * -np.log(np.clip(position, 1e-300, 1))).sum(axis=-1) / count
    return np.where(count >= 1, (1 - 1 / (9 * count) - np.cbrt(mean)) * np.sqrt(9 * count), 0)
