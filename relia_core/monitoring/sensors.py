"""What a sensor does to its readings: it rounds them, and sometimes it sticks or fails."""

from dataclasses import replace

import numpy as np

from relia_core.arrays import Array, rough_quantile, runs, thinned
from relia_core.formatting import counted, listing, short
from relia_core.monitoring.log import StressLog
from relia_core.notes import Note

_LEAST_STUCK = 12
_SENTINELS = np.array(
    [999, 999.25, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 3276.7, 32767, 32768, 65535]
)


def resolution(values: Array) -> float:
    """The smallest step between a sensor's values.

    One or two values may lie many steps apart, so then their last digit counts.
    """
    values = thinned(values, 5000)
    distinct = np.unique(values)
    if len(distinct) > 2:
        return max(float(np.diff(distinct).min()), _blurred_step(values), _deadband(values))
    gap = float(np.ptp(distinct)) or 1.0
    for step in 10.0 ** -np.arange(7):
        if np.allclose(distinct / step, np.round(distinct / step), rtol=0, atol=1e-4):
            return gap if len(distinct) == 2 and gap <= 5.001 * step else float(step)
    return 1e-6 * float(np.abs(distinct).max())


def _deadband(values: Array) -> float:
    """The least change that a historian stores, if it holds a value until then; otherwise 0."""
    changes = np.abs(np.diff(values))
    stored = changes[changes > 0]
    return rough_quantile(stored, 0.1) if 5 <= len(stored) < len(changes) / 2 else 0.0


def without_sentinels(log: StressLog) -> tuple[StressLog, list[Note]]:
    """Codes such as −9999 stand for a failed reading, if they lie far from all other values."""
    values, notes = log.values, []
    for place, stress in enumerate(log.stresses):
        column = log.values[:, place]
        if not np.fmax.reduce(np.abs(column)) >= _SENTINELS.min():
            continue
        coded = np.isin(np.abs(column), _SENTINELS) | (np.abs(column) >= 1e30)
        if not coded.any() or not len(others := thinned(column[~coded & ~np.isnan(column)], 5000)):
            continue
        low, high = np.quantile(others, [0.01, 0.99])
        room = max(3 * (high - low), 0.2 * max(abs(low), abs(high)))
        if (coded := coded & ((column < low - room) | (column > high + room))).any():
            values = values.copy() if values is log.values else values
            values[coded, place] = np.nan
            codes = listing([short(code) for code in np.unique(column[coded])], 3)
            notes.append(
                Note(
                    "sensor-code",
                    f"{stress.name} reads {codes} in {counted(coded.sum(), 'row')}. That is a code"
                    " for a failed reading, and is left out.",
                )
            )
    return (replace(log, values=values) if notes else log), notes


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
