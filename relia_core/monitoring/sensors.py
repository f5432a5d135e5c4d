"""What a sensor does to its readings: it rounds them, and sometimes it sticks."""

import numpy as np

from relia_core.arrays import Array, rough_quantile, runs, thinned

_LEAST_STUCK = 12


def resolution(values: Array) -> float:
    """The smallest step between a sensor's values.

    One or two values may lie many steps apart, so then their last digit counts.
    """
    values = thinned(values, 5000)
    distinct = np.unique(values)
    if len(distinct) > 2:
        return max(float(np.diff(distinct).min()), _blurred_step(values))
    gap = float(np.ptp(distinct)) or 1.0
    for step in 10.0 ** -np.arange(7):
        if np.allclose(distinct / step, np.round(distinct / step), rtol=0, atol=1e-4):
            return gap if len(distinct) == 2 and gap <= 5.001 * step else float(step)
    return 1e-6 * float(np.abs(distinct).max())


def _blurred_step(values: Array) -> float:
    """The step of a sensor whose last digits were blurred by interpolation; 0 if there is none."""
    changes = np.abs(np.diff(values))
    large = changes[changes > rough_quantile(changes, 0.98) / 4]
    if len(large) < max(0.05 * len(values), 10):
        return 0.0
    step = rough_quantile(large)
    on_steps = np.abs(changes / step - np.round(changes / step)) < 0.1
    return step if on_steps[changes > 0.1 * step].mean() > 0.8 > len(large) / len(changes) else 0.0


def stuck_runs(readings: Array, in_baseline: Array) -> tuple[Array, Array]:
    """The runs of one value that last far longer than this sensor's values usually do."""
    repeats = readings[1:] == readings[:-1]
    starts, ends = runs(repeats)
    lengths, none = ends - starts + 1, starts[:0]
    if not (lengths >= _LEAST_STUCK).any():
        return none, none
    own = readings[in_baseline]
    habit = np.diff(np.flatnonzero(np.diff(own, prepend=np.nan, append=np.nan) != 0))
    # A sensor that hardly ever changes cannot be told from one that sticks.
    if len(habit) < 20:
        return none, none
    usual = np.quantile(habit, 0.95, method="lower")
    # A coarse sensor rests for long whenever the true level lies in the middle of a step.
    too_long = lengths >= (_LEAST_STUCK if usual == 1 else 25 * usual)
    return starts[too_long], ends[too_long] + 1
