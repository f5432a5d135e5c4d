"""Find the samples in which the machine stood still, ran down or warmed up."""

import re

import numpy as np

from relia_core.arrays import Array, in_runs, robust_deviation, runs, thinned
from relia_core.monitoring.adaptive.settling import settling_time
from relia_core.monitoring.log import Stress, StressLog

_DRIVE_NAMES = (
    r"current|speed|\brpm\b|power|\bamps?\b|running|\bload\b|strom|drehzahl|leistung|courant"
    r"|vitesse|puissance|corriente|velocidad|potencia|جریان|سرعت|توان"
)
_DRIVE_UNITS = ("a", "rpm", "1/min", "kw", "mw", "w", "hp")
_LOOKED_AT = 5000


def find_stops(log: StressLog) -> Array:
    """A stop is where most of the stresses that fall to about 0 do so together.

    A current, speed or power settles it alone. Any other stress may be a dead sensor, so further
    ones must move with it.
    """
    values, none = log.filled_means, np.zeros(len(log), dtype=bool)
    some = thinned(values, _LOOKED_AT)
    cuts = {
        place: cut
        for place, stress in enumerate(log.stresses)
        if (cut := _off_below(some[:, place], stress))
    }
    drives = [place for place, stress in enumerate(log.stresses) if _is_drive(stress)]
    markers = [place for place in drives if place in cuts] or list(cuts)
    # A drive that is seen to run on all the time shows that the machine never stood.
    steady_drives = sum(place not in cuts and np.median(some[:, place]) > 0 for place in drives)
    if not markers or steady_drives > len(markers) - (markers[0] not in drives):
        return none
    votes = sum(np.abs(values[:, place]) < cuts[place] for place in markers)
    off = np.asarray(votes) > len(markers) / 2
    if not off.any() or off.all():
        return none
    if markers[0] not in drives and not _others_follow(values, off):
        return none
    starts, ends = runs(~off)
    after, before = starts > 0, ends < len(log)
    warming = settling_time(values, starts[after], ends[after])
    slowing = settling_time(values[::-1], len(log) - ends[before], len(log) - starts[before])
    starts, ends = runs(off)
    # The sample on either side may hold part of the stop.
    return in_runs(len(log), starts - max(slowing, 1), ends + max(warming, 1))


def _is_drive(stress: Stress) -> bool:
    named = re.search(_DRIVE_NAMES, stress.name.casefold().replace("_", " "))
    return bool(named) or stress.unit.casefold() in _DRIVE_UNITS


def _off_below(values: Array, stress: Stress) -> float:
    """The level below which this stress is off, or 0 if it has no separate level near 0."""
    top = np.quantile(values, 0.98)
    off = np.abs(values) < 0.15 * top
    if not off.any() or values.min() < -0.15 * top:
        return 0.0
    idle, running = values[off], np.median(values[~off])
    level, noise = abs(np.median(idle)), robust_deviation(idle)
    # Beside one huge fault, or a failed sensor's 9999, healthy readings look like a stop too.
    could_idle = np.ptp(values[~off]) > 0 and (_is_drive(stress) or len(runs(off)[0]) > 1)
    near_zero = level <= max(
        3 * noise, (0.05 if _is_drive(stress) else 0.01) * running * could_idle
    )
    cut = max(2 * level + 4 * noise, 0.1 * running)
    # A quantity that merely ranges down to 0, as rain or a count does, has no gap above it.
    between = np.mean((values >= cut) & (values < cut + 0.15 * running))
    apart = cut < 0.3 * running and between < 0.25 * off.mean()
    if stress.is_count and running < 20:
        return 0.0
    return float(cut) if near_zero and apart else 0.0


def _others_follow(values: Array, off: Array) -> bool:
    """Whether a third of the stresses, and two if there are two, lie clearly lower in a stop."""
    idle, running = (thinned(values[chosen], _LOOKED_AT) for chosen in (off, ~off))
    lower = np.median(idle, axis=0) < np.quantile(running, 0.05, axis=0)
    return bool(lower.sum() >= max(min(2, len(lower)), len(lower) / 3))
