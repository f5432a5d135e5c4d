"""Measure the automatic chart on logs like real sensors': python -m tests.benchmarks.sensors

The logs are simulated, and each stress wanders with σ = 1.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from relia_core.arrays import smoothed
from relia_core.monitoring.log import Stress, StressLog
from tests.support import watched

STRESSES = (Stress("Temperature", "°C"), Stress("Vibration"), Stress("Current"))
LEVELS, BASELINE, SAMPLES = np.array([60.0, 40.0, 20.0]), 500, 1500
STEP_AT, RAMP_FROM, GIVEN = 1200, 700, (0, BASELINE - 1)


class Plant(NamedTuple):
    """Hourly samples of an AR(1) process. ``lag`` is the temperature's time constant in samples."""

    phi: float = 0.0
    size: int = 1
    noise: float = 0.0
    cycle: float = 0.0
    stops: bool = False
    regimes: float = 0.0
    lag: float = 0.0
    resolution: float = 0.0
    skewed: bool = False
    missing: float = 0.0


PLANTS = {
    "Independent": Plant(),
    "φ 0.5": Plant(0.5),
    "φ 0.9": Plant(0.9),
    "φ 0.98": Plant(0.98),
    "φ 0.98, read with noise": Plant(0.98, noise=0.5),
    "φ 0.9, subgroups of 5": Plant(0.9, size=5),
    "φ 0.98, subgroups of 5": Plant(0.98, size=5),
    "φ 0.5, daily cycle of ±4σ": Plant(0.5, cycle=4),
    "φ 0.98, daily cycle of ±4σ": Plant(0.98, cycle=4),
    "φ 0.9, stops": Plant(0.9, stops=True),
    "φ 0.98, stops": Plant(0.98, stops=True),
    "φ 0.8, stops with warm-up": Plant(0.8, stops=True, lag=3),
    "φ 0.9, two regimes 10σ apart": Plant(0.9, regimes=10),
    "φ 0.98, two regimes 10σ apart": Plant(0.98, regimes=10),
    "φ 0.8, two regimes 6σ apart": Plant(0.8, regimes=6),
    "φ 0.8, two regimes with thermal lag": Plant(0.8, regimes=15, lag=3),
    "φ 0.9, steps of 2σ": Plant(0.9, resolution=2),
    "φ 0.7, skewed": Plant(0.7, skewed=True),
    "φ 0.9, a tenth missing": Plant(0.9, missing=0.1),
}
FAULTS = {
    "healthy": np.zeros(SAMPLES),
    "step": 6.0 * (np.arange(SAMPLES) >= STEP_AT),
    "ramp": 20 * np.maximum(np.arange(SAMPLES) - RAMP_FROM, 0) / (SAMPLES - RAMP_FROM),
}


def wander(rng, phi, rows, columns):
    """Stationary AR(1) series that are correlated at 0.5."""
    shocks = (rng.standard_normal((rows, columns)) + rng.standard_normal((rows, 1))) / np.sqrt(2)
    shocks[1:] *= np.sqrt(1 - phi**2)
    return smoothed(shocks, 1 - phi) / (1 - phi)


def spells(rng, usual, other):
    """Marks the second of two kinds of spell, of about these lengths. None is at the end."""
    lengths = np.ravel(rng.uniform(0.6, 1.4, (SAMPLES, 2)) * (usual, other)).astype(int)
    return np.repeat(np.arange(len(lengths)) % 2 == 1, lengths)[:SAMPLES][::-1]


def simulate(plant, rng, fault="healthy"):
    """A log whose temperature has this fault."""
    values = wander(rng, plant.phi, SAMPLES * plant.size, 3)
    if plant.skewed:
        values = (np.exp(0.5 * values) - 1.133) / 0.604
    values = (values + plant.noise * rng.standard_normal(values.shape)) / np.hypot(1, plant.noise)
    levels, days = np.tile(LEVELS, (SAMPLES, 1)), 20_000 + np.arange(SAMPLES) / 24
    levels[:, 0] += plant.cycle * np.sin(2 * np.pi * days)
    levels += plant.regimes * spells(rng, 70, 70)[:, None] * [1, 1, 0.8]
    off = spells(rng, 80, 30) & plant.stops
    levels[off] = [20, 0.1, 0]
    if plant.lag:
        levels[:, 0] = smoothed(levels[:, 0] - levels[0, 0], 1 / (1 + plant.lag)) + levels[0, 0]
    levels[:, 0] += FAULTS[fault] * ~off
    values *= np.repeat(np.where(off, 0.08, 1), plant.size)[:, None]
    values += np.repeat(levels, plant.size, axis=0)
    if plant.resolution:
        values = np.round(values / plant.resolution + rng.random(3)) * plant.resolution
    values[rng.random(values.shape) < plant.missing] = np.nan
    log = StressLog.from_arrays(values, STRESSES, sizes=[plant.size] * SAMPLES)
    return replace(log, time=days, time_unit="date")


def false_alarms(plant, logs, span=GIVEN):
    """The percentage of the judged samples after the first 500 that signal in healthy logs."""
    rng, shares = np.random.default_rng(1931), []
    for _ in range(logs):
        watch = watched(simulate(plant, rng), span=span)
        shares.append(watch.signals.beyond[BASELINE:][~watch.chart.excluded[BASELINE:]].mean())
    return 100 * np.mean(shares)


def named(plant, fault, logs, span=GIVEN):
    """The percentage of logs whose temperature is out of control at the end, and by how many
    samples the start of that is off in the middle one of them."""
    rng, misses = np.random.default_rng(1931), []
    for _ in range(logs):
        shifts = watched(simulate(plant, rng, fault), span=span).present(harmful=True)
        start = STEP_AT if fault == "step" else RAMP_FROM
        misses += [abs(shift.first - start) for shift in shifts if shift.place == 0]
    return 100 * len(misses) / logs, np.median(misses)


if __name__ == "__main__":
    print("| Log | False alarms | 6σ step named | 20σ ramp named | Its start is off by |")
    print("| --- " * 5 + "|")
    for title, plant in PLANTS.items():
        spans = (GIVEN, None)
        alarms = [f"{false_alarms(plant, 200, span):.2f}" for span in spans]
        steps, ramps = (
            [named(plant, one, 100, span) for span in spans] for one in ("step", "ramp")
        )
        cells = [alarms, *([f"{found[0]:.0f}" for found in pair] for pair in (steps, ramps))]
        row = " | ".join(f"{given} ({proposed})" for given, proposed in cells)
        print(f"| {title} | {row} | {ramps[0][1]:.0f} |", flush=True)
