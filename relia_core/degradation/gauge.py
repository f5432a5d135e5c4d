"""What a gauge does to readings: it rounds them, scatters them, and now and then gives a wild one.

The functions take readings that are sorted by unit and time.
"""

import numpy as np

from relia_core.arrays import Array

# Each round can find one more of several wild readings that stand side by side.
_ROUNDS = 4
_LEAST_READINGS = 4
# A first or last reading has no neighbour on one side to contradict it. To count as wild, its
# step must be this many times as large as the other steps.
_JUMP = 3


def resolution(values: Array) -> float:
    """The coarsest round step of which all differences are multiples, such as 0.1; or else 0."""
    gaps = np.diff(np.unique(values))
    gaps = gaps[gaps > 1e-12 * np.abs(values).max()]
    if not len(gaps):
        return 0.0
    decade = 10.0 ** np.floor(np.log10(gaps.min() * 1.001))
    for step in decade * np.array([5, 2.5, 2, 1, 0.5, 0.1, 0.01]):
        multiples = gaps / step
        if np.abs(multiples - multiples.round()).max() < 1e-4:
            return float(step)
    return 0.0


def kinks(unit: Array, time: Array, level: Array) -> Array:
    """How far each reading lies from the line through its neighbours; NaN at a unit's ends.

    They are scaled so that a gauge's scatter of σ gives kinks with the standard deviation σ.
    """
    found = np.full(len(level), np.nan)
    inner = 1 + np.flatnonzero(unit[2:] == unit[:-2])
    share = (time[inner] - time[inner - 1]) / (time[inner + 1] - time[inner - 1])
    line = (1 - share) * level[inner - 1] + share * level[inner + 1]
    found[inner] = (level[inner] - line) / np.sqrt(1 + share**2 + (1 - share) ** 2)
    return found


def wild_readings(unit: Array, time: Array, level: Array, ended: Array) -> Array:
    """Marks the readings that lie far off their unit's path, which then goes on as before.

    ``ended`` marks the units that failed. A leap at the very end of one is the failure itself.
    """
    wild = np.zeros(len(level), dtype=bool)
    rounding = max(resolution(level) / 2, 1e-9 * np.ptp(level))
    for _ in range(_ROUNDS):
        rows = np.flatnonzero(~wild)
        found = _wildest(unit[rows], time[rows], level[rows], rounding)
        if not len(found):
            break
        wild[rows[found]] = True
        wild[np.append(np.diff(unit) != 0, True) & ended[unit]] = False
    return wild


def renewals(unit: Array, level: Array, *, lasting: bool) -> Array:
    """The rows at which rising wear goes far back, and if ``lasting`` also stays there."""
    rows = 1 + np.flatnonzero(unit[1:] == unit[:-1])
    if not len(rows):
        return rows
    change = level[rows] - level[rows - 1]
    far = max(6 * np.median(np.abs(change)), 0.25 * np.ptp(level))
    rows = rows[change < -far]
    if not lasting:
        return rows
    before = np.median(level[_nearby(unit, rows - 1, np.arange(-2, 1))], axis=1)
    after = np.median(level[_nearby(unit, rows, np.arange(3))], axis=1)
    # One of two noisy neighbours can lie far out, but a renewed part is clearly less worn.
    return rows[after - before < -0.6 * far]


def _wildest(unit: Array, time: Array, level: Array, rounding: float) -> Array:
    """The wild readings that are the farthest off in their neighbourhood."""
    rows = np.arange(len(level))
    first, last = _ends(unit, rows)
    # While wear only rises, each reading is the median of those around it.
    of_three, of_five = (
        np.median(level[_nearby(unit, rows, np.arange(-reach, reach + 1))], axis=1)
        for reach in (1, 2)
    )
    near_an_end = np.minimum(rows - first, last - rows) < 2
    off = np.abs(level - np.where(near_an_end, of_three, of_five))
    enough = last - first + 1 >= _LEAST_READINGS
    if not enough.any():
        return rows[:0]
    for ends, inward in ((np.unique(first[enough]), 1), (np.unique(last[enough]), -1)):
        off[ends] = _off_at_ends(unit, time, level, ends, inward)
    off[~enough] = 0
    peaks = np.flatnonzero((off > 0) & (off >= off[_nearby(unit, rows, np.arange(-3, 4))].max(1)))
    if not len(peaks):
        return peaks

    # The scatter is judged without the worst suspect, which in a short series would dominate it.
    rest = np.delete(rows, peaks[off[peaks].argmax()])
    size = np.full(len(level), np.nan)
    size[rest] = np.abs(kinks(unit[rest], time[rest], level[rest]))
    known = size[~np.isnan(size)]
    size[np.isnan(size)] = np.median(known)
    # Scatter often grows with the wear, so the readings nearby have a say.
    around = np.concatenate([np.arange(-7, -1), np.arange(2, 8)])
    nearby = np.median(size[_nearby(unit, peaks, around, mirrored=True)], axis=1)
    scatter = np.maximum(1.4826 * np.maximum(nearby, np.median(known)), rounding)
    return peaks[off[peaks] > (5 + 20 / len(known)) * scatter]


def _off_at_ends(unit: Array, time: Array, level: Array, ends: Array, inward: int) -> Array:
    """How far each first or last reading is off, or 0 where wear alone could explain its step."""
    inner = _nearby(unit, ends + inward, inward * np.arange(8))
    lengths, changes = np.diff(time[inner]), np.diff(level[inner])
    slopes = np.where(lengths != 0, changes, np.nan) / np.where(lengths != 0, lengths, 1)
    slope = np.nanmedian(slopes[:, :5], axis=1)
    near = inner[:, :3]
    expected = level[near] + slope[:, None] * (time[ends, None] - time[near])
    step, length = level[ends] - level[ends + inward], time[ends] - time[ends + inward]
    fleet = np.abs(np.diff(level))[unit[1:] == unit[:-1]]
    usual = np.maximum(np.abs(changes).max(axis=1), np.quantile(fleet, 0.95, method="lower"))
    stretch = np.maximum(np.abs(length) / np.abs(lengths).max(axis=1), 1)
    jumps, goes_back = np.abs(step) > _JUMP * usual * stretch, step * length * slope < 0
    off = np.minimum(np.abs(level[ends] - np.median(expected, axis=1)), np.abs(step))
    return np.where(jumps | goes_back, off, 0)


def _ends(unit: Array, rows: Array) -> tuple[Array, Array]:
    """The first and the last row of the unit to which each row belongs."""
    return np.searchsorted(unit, unit[rows]), np.searchsorted(unit, unit[rows], "right") - 1


def _nearby(unit: Array, rows: Array, offsets: Array, *, mirrored: bool = False) -> Array:
    """For each row, the rows at these offsets. One beyond the unit is its end, or is mirrored."""
    first, last = (end[:, None] for end in _ends(unit, rows))
    places = rows[:, None] + offsets
    if mirrored:
        places = np.where((places < first) | (places > last), rows[:, None] - offsets, places)
    return np.clip(places, first, last)
