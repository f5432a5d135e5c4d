"""Find the samples in which the machine stood still, ran down or warmed up."""

import re

import numpy as np

from relia_core.arrays import Array, in_runs, robust_deviation, runs, thinned
from relia_core.monitoring.adaptive.settling import settling_times
from relia_core.monitoring.log import Stress, StressLog

_DRIVE_NAMES = (
    r"current|speed|\brpm\b|power|\bamps?\b|running|\bload\b|strom|drehzahl|leistung|courant"
    r"|vitesse|puissance|corriente|velocidad|potencia|جریان|سرعت|توان"
)
_DRIVE_UNITS = ("a", "rpm", "1/min", "kw", "mw", "w", "hp")
_LOOKED_AT = 5000


def find_stops(log: StressLog) -> tuple[Array, Array | None]:
    """Marks the samples in which the machine stood, or some stress was still settling.

    Where stresses settle at different paces, the second array has a column for each, and marks
    those of these samples in which it has settled. A long gap in the log counts as a stop.
    """
    size, values, off = len(log), log.filled_means, _standing(log)
    restarts = np.zeros(size, dtype=bool)
    restarts[log.gaps() + 1] = len(log.gaps()) >= 3
    if not off.any() and not restarts.any():
        return off, None
    starts, ends = runs(~off)
    cuts = np.flatnonzero(restarts[1:] & ~off[1:] & ~off[:-1]) + 1
    starts, ends = np.union1d(starts, cuts), np.union1d(ends, cuts)
    after, before = starts > 0, off[np.minimum(ends, size - 1)]
    slowing = settling_times(values[::-1], size - ends[before], size - starts[before]).max()
    # The sample on either side may hold part of the stop.
    firsts, lasts = runs(off)
    standing = in_runs(size, firsts - max(slowing, 1), lasts + 1)
    warming = settling_times(values, starts[after], ends[after])
    unsettled = np.column_stack([in_runs(size, starts, starts + time) for time in warming])
    stops = standing | unsettled.any(axis=1)
    return stops, (stops & ~standing)[:, None] & ~unsettled


def _standing(log: StressLog) -> Array:
    """A stop is where most of the stresses that fall to about 0 do so together.

    A current, speed or power shows it by itself, if it does so again and again. Otherwise it may be
    a dead sensor, so further stresses must fall with it.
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
    return (
        _without_dead_sensor(np.delete(values, markers, axis=1), off) if len(markers) == 1 else off
    )


def _without_dead_sensor(others: Array, off: Array) -> Array:
    """A long stop is none if nothing else falls in it, although something does in the other stops,
    or there is no other."""
    starts, ends = runs(off)
    if not others.size:
        return off
    floor = np.quantile(thinned(others[~off], _LOOKED_AT), 0.02, axis=0)
    long = np.flatnonzero(ends - starts >= 12)[-200:]
    lower = np.array(
        [
            (np.median(others[(starts[one] + ends[one]) // 2 : ends[one]], axis=0) < floor).any()
            for one in long
        ],
        dtype=bool,
    )
    dead = long[~lower] if len(starts) == 1 or lower.sum() > len(lower) / 2 else long[:0]
    return off & ~in_runs(len(off), starts[dead], ends[dead])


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
    recurs = len(runs(off)[0]) > 2
    share = 0.1 if recurs else 0.05 * _is_drive(stress)
    near_zero = level <= max(3 * noise, share * running * (np.ptp(values[~off]) > 0))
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
    lower = np.median(idle, axis=0) < np.quantile(running, 0.2, axis=0)
    return bool(lower.sum() >= max(min(2, len(lower)), len(lower) / 3))
