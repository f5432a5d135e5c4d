"""Measure the coverage of 90 % intervals on life left: python -m tests.benchmarks.prediction"""

from typing import NamedTuple

import numpy as np

from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import fit_wear
from relia_core.degradation.outlook import life_at
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.threshold import Threshold
from tests.benchmarks.fleets import FAILURES, WEARS, failures_misses, wear_misses

SHAPES, SCALE, CHANCES = np.array([2.0, 5.0]), 0.1, (0.7, 0.3)


class Fleet(NamedTuple):
    units: int
    readings: int
    states: bool = False
    power: float = 1.0
    noise: float = 0.0


FLEETS = {
    "1 unit, 6 readings": Fleet(1, 6),
    "1 unit, 15 readings": Fleet(1, 15),
    "10 units, 10 readings": Fleet(10, 10),
    "5 units, 10 readings, two states": Fleet(5, 10, states=True),
    "5 units, 10 readings, accelerating": Fleet(5, 10, power=1.4),
    "5 units, 15 readings, noisy gauge (Wiener)": Fleet(5, 15, noise=0.2),
}


def wear(fleet, rng, times, paths, cuts=1):
    """Gamma wear over each interval, in ``cuts`` pieces, and each interval's state."""
    state = rng.choice(2, (paths, len(times) - 1), p=CHANCES if fleet.states else (1, 0))
    edges = np.linspace(times[0], times[-1], (len(times) - 1) * cuts + 1)
    return rng.gamma(
        np.repeat(SHAPES[state], cuts, axis=1) * np.diff(edges**fleet.power), SCALE
    ), state


def simulate(fleet, rng):
    """The readings so far, and the first unit's true wear."""
    times = np.arange(fleet.readings, dtype=float)
    steps, state = wear(fleet, rng, times, fleet.units)
    level = np.column_stack([np.zeros(fleet.units), steps.cumsum(axis=1)])
    seen = level + fleet.noise * rng.standard_normal(level.shape)
    units, states = (
        np.repeat(np.arange(fleet.units), len(times)),
        np.column_stack([state[:, 0], state]),
    )
    return WearData.from_arrays(
        np.tile(times, fleet.units), seen.ravel(), units, states.ravel()
    ), level[0, -1]


def coverage(fleet, fleets):
    """In percent: lives that end before the interval, and after it."""
    rng, misses = np.random.default_rng(1120), []
    for _ in range(fleets):
        data, level = simulate(fleet, rng)
        fit = fit_wear(data, "wiener" if fleet.noise else "gamma", accelerating=fleet.power != 1)
        future = (
            Scenario(chances=tuple(zip("01", CHANCES, strict=True))) if fleet.states else Scenario()
        )
        life = life_at(fit, data.last[:1], Threshold(level + 2.5), future)
        lower, upper = life.quantiles([0.05, 0.95])[0]
        ahead = wear(fleet, rng, fleet.readings - 1 + np.arange(41.0), 20, cuts=25)[0].cumsum(
            axis=1
        )
        lives = ((ahead < 2.5).sum(axis=1) + 0.5) / 25
        misses.append([(lives < lower).mean(), (lives > upper).mean()])
    return 100 * np.mean(misses, axis=0)


def print_table(first, rows):
    print(f"| {first} | Coverage | Failed earlier | Failed later |\n" + "| --- " * 4 + "|")
    for title, (early, late) in rows:
        print(f"| {title} | {100 - early - late:.1f} | {early:.1f} | {late:.1f} |", flush=True)
    print()


if __name__ == "__main__":
    print_table("Wear", ((title, wear_misses(one, 200)) for title, one in WEARS.items()))
    print_table("Failures", ((title, failures_misses(one, 100)) for title, one in FAILURES.items()))
    print_table("Fleet", ((title, coverage(one, 1000)) for title, one in FLEETS.items()))
