"""Simulated fleets whose wear follows other rules than the forecast's own model."""

from typing import NamedTuple

import numpy as np

from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import fit_wear
from relia_core.degradation.outlook import life_at
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.threshold import Threshold

# Ages are in usual lives. The reading rises by 1 from its value when new to failure.
AGES = np.linspace(0, 6, 2401)


class Wear(NamedTuple):
    """A gamma process on a unit's own clock, bent by ``curve`` and read through a gauge.

    ``spread`` is the scatter of the units' lognormal rates, and ``burstiness`` the coefficient of
    variation of a life at a given rate. ``seen`` is the age at which the readings end.
    """

    curve: str = "steady"
    spread: float = 0.0
    units: int = 12
    readings: int = 11
    seen: float = 0.5
    burstiness: float = 0.1
    noise: float = 0.0
    relative_noise: float = 0.0
    resolution: float = 0.0
    new: float = 0.0


CURVES = {
    "steady": lambda used: used,
    "exponential": lambda used: np.expm1(np.minimum(2.5 * used, 50)) / np.expm1(2.5),
    "flat, then steep": lambda used: np.expm1(np.minimum(5 * used, 50)) / np.expm1(5),
    # Paris's law with m = 3, for a crack that grows to five times its first length.
    "crack": lambda used: (np.maximum(1 - (1 - 5**-0.5) * used, 0.01) ** -2 - 1) / 4,
    "square of age": lambda used: used**2,
    "running in": lambda used: 0.7 * used + 0.3 * (1 - np.exp(-used / 0.06)),
    "square root": np.sqrt,
}
WEARS = {
    "Like units": Wear(),
    "Like units, 3 with 6 readings": Wear(units=3, readings=6),
    "Like units, bursts of wear": Wear(burstiness=0.25),
    "Like units, 30 with 25 readings": Wear(units=30, readings=25, seen=0.6),
    "One unit, 15 readings": Wear(units=1, readings=15),
    "Rates vary by 40 %": Wear(spread=0.4),
    "Rates vary by 40 %, 4 readings": Wear(spread=0.4, readings=4, seen=0.3),
    "Rates vary by 40 %, noisy gauge": Wear(spread=0.4, noise=0.03),
    "Rates vary by 40 %, coarse gauge": Wear(spread=0.4, resolution=0.1),
    "Rates vary by 40 %, straight paths": Wear(spread=0.4, burstiness=0.002, noise=0.01),
    "Rates vary by 80 %": Wear(spread=0.8, seen=0.3),
    "A clearance that doubles, steadily": Wear(spread=0.2, new=1.0),
    "The same, 4 readings": Wear(spread=0.2, readings=4, seen=0.25, new=1.0),
    "Exponential growth": Wear("exponential", 0.2, burstiness=0.05, new=1 / np.expm1(2.5)),
    "Exponential growth, noisy gauge": Wear("exponential", 0.2, burstiness=0.01, noise=0.01),
    "Exponential growth, gauge error of 5 %": Wear("exponential", 0.2, relative_noise=0.05),
    "Exponential growth, one unit": Wear("exponential", 0, 1, 15, 0.6, 0.05),
    "Flat, then steep, noisy gauge": Wear("flat, then steep", 0.15, 12, 40, 0.7, 0.01, 0.03),
    "Cracks by Paris's law": Wear("crack", 0.2, burstiness=0.05, noise=0.002, new=0.25),
    "Wear as the square of age": Wear("square of age", 0.2, burstiness=0.05),
    "Running in": Wear("running in", 0.2, burstiness=0.05, noise=0.005),
    "Wear as the root of age": Wear("square root", 0.2, burstiness=0.05, noise=0.005),
}


def true_paths(wear, rng):
    """Each unit's true wear at ``AGES``."""
    rates = np.exp(wear.spread * rng.standard_normal((wear.units, 1)))
    scale = wear.burstiness**2
    steps = rng.gamma(np.diff(AGES) / scale, scale, (wear.units, len(AGES) - 1))
    used = rates * np.column_stack([np.zeros(wear.units), steps.cumsum(axis=1)])
    return CURVES[wear.curve](used)


def gauged(wear, rng, levels):
    """What the gauge shows."""
    error = wear.noise + wear.relative_noise * (levels + 0.1)
    seen = wear.new + levels + error * rng.standard_normal(levels.shape)
    return np.round(seen / wear.resolution) * wear.resolution if wear.resolution else seen


def simulate_wear(wear, rng, whole=False):
    """The readings so far, and each unit's true life left: 0 or less where it has failed.

    Unless the readings are ``whole``, a unit is read once after it has failed, and taken out.
    """
    paths = true_paths(wear, rng)
    places = np.round(np.linspace(0, wear.seen, wear.readings) / AGES[1]).astype(int)
    lives = np.array([np.interp(1, path, AGES) for path in paths])
    levels = paths[:, places]
    kept = np.column_stack([np.ones(wear.units, dtype=bool), levels[:, :-1] < 1]) & (levels < 3)
    kept |= whole
    unit, place = np.nonzero(kept)
    data = WearData.from_arrays(AGES[places][place], gauged(wear, rng, levels)[kept], unit)
    left = np.where(lives < AGES[-1], lives - AGES[places[-1]], np.nan)
    return data, left


def misses(lives, truths):
    """In percent: true lives that end before the 90 % interval, and after it."""
    lower, upper = np.vstack([life.quantiles([0.05, 0.95]) for life in lives]).T
    truth = np.concatenate(truths)
    return 100 * np.mean(truth < lower), 100 * np.mean(truth > upper)


def wear_misses(wear, fleets):
    """How the default forecast does on the units that are still running in so many fleets."""
    rng, threshold, lives, truths = np.random.default_rng(1120), Threshold(1 + wear.new), [], []
    for _ in range(fleets * (1 if wear.units > 3 else 3)):
        data, left = simulate_wear(wear, rng)
        if (running := left > 0).any():
            model = fit_wear(data, threshold=threshold)
            lives.append(life_at(model, data.last[running], threshold, Scenario()))
            truths.append(left[running])
    return misses(lives, truths)


class Failures(NamedTuple):
    """So many units failed, at levels that vary by 10 %, and 15 more are running.

    In ``one_fleet`` all started together, so those that failed are the short-lived ones.
    """

    curve: str
    failed: int
    one_fleet: bool = False


FAILURES = {
    "2 histories, steady wear": Failures("steady", 2),
    "5 histories, cracks": Failures("crack", 5),
    "10 histories, steady wear": Failures("steady", 10),
    "30 histories, cracks": Failures("crack", 30),
    "30 histories, running in": Failures("running in", 30),
    "The first 12 of 27 have failed, steady wear": Failures("steady", 12, one_fleet=True),
    "The first 12 of 27 have failed, exponential": Failures("exponential", 12, one_fleet=True),
}


def simulate_failures(failures, rng):
    """Readings with the failed units marked, and the true life left of the others."""
    wear = Wear(failures.curve, 0.3, failures.failed + 15, burstiness=0.08, noise=0.01)
    paths, tops = true_paths(wear, rng), rng.normal(1, 0.1, wear.units)
    lives = np.array([np.interp(top, path, AGES) for top, path in zip(tops, paths, strict=True)])
    ends = np.where(np.arange(wear.units) < failures.failed, 1, rng.uniform(0.2, 0.9, wear.units))
    ends = ends * lives
    if failures.one_fleet:
        ends = np.minimum(lives, np.sort(lives)[failures.failed - 1])
    times = [np.append(np.arange(0, end - 0.01, 0.04), end) for end in ends]
    levels = [np.interp(time, AGES, path) for time, path in zip(times, paths, strict=True)]
    unit = np.repeat(np.arange(wear.units), list(map(len, times)))
    readings = gauged(wear, rng, np.concatenate(levels))
    data = WearData.from_arrays(np.concatenate(times), readings, unit, failed=(ends == lives)[unit])
    return data, (lives - ends)[~data.ended]


def failures_misses(failures, fleets):
    """How the forecast with no threshold does."""
    rng, lives, truths = np.random.default_rng(1120), [], []
    for _ in range(fleets):
        data, left = simulate_failures(failures, rng)
        lives.append(life_at(fit_wear(data), data.last[~data.ended], None, Scenario()))
        truths.append(left)
    return misses(lives, truths)
