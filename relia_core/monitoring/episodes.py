"""Join a chart's signals into episodes, each with its start, its end, its stresses and its size."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array, in_runs, rough_quantile
from relia_core.monitoring.chart import Signals
from relia_core.monitoring.level_change import onset

# So many quiet samples in a row never end an episode.
_DIP = 3
# A single reading this many standard deviations off is no accident, however long the log.
_WILD = 6.0
# In a shorter log than this, an episode starts at its first signal.
_LEAST_DATED = 20


@dataclass(frozen=True)
class Shift:
    """What the stress in column ``place`` did from the sample ``first`` to ``last``.

    ``way`` is 1 for high, −1 for low and 0 for swings both ways. ``size`` is its distance from
    normal in its own unit: the mean, or the latest if it has moved on. ``usual`` is the scatter.
    """

    place: int
    first: int
    last: int
    ongoing: bool
    way: int
    size: float
    usual: float
    growing: bool = False


@dataclass(frozen=True)
class Episode:
    """Shifts that began and ended together, the largest first.

    In an episode of the ``relation`` alone, they are the stresses that lay furthest from normal.
    """

    shifts: tuple[Shift, ...]
    relation: bool = False

    @property
    def first(self) -> int:
        """The estimated change point, which may lie well before the first signal."""
        return min(shift.first for shift in self.shifts)

    @property
    def last(self) -> int:
        """The last sample that belongs to it."""
        return max(shift.last for shift in self.shifts)

    @property
    def ongoing(self) -> bool:
        """Whether it lasts until the last sample that was judged."""
        return self.shifts[0].ongoing


def find_episodes(signals: Signals) -> tuple[Episode, ...]:
    """In the order of their starts. Stray signals that chance explains make no episode."""
    if not len(signals.indices):
        return ()
    places = np.flatnonzero(signals.shift[signals.indices].any(axis=0)).tolist()
    shifts = [shift for place in places for shift in _shifts(signals, place)]
    episodes = [*_grouped(shifts), *_broken_relations(signals, shifts)]
    return tuple(sorted(episodes, key=lambda episode: episode.first))


def _least_signals(signals: Signals, persistence: float) -> float:
    """How many signals it takes for an episode. The longer the log, the more chance can give."""
    by_chance, memory = signals.alpha * (~signals.chart.excluded).sum(), signals.chart.memory
    if by_chance < 0.5:
        return 1
    return max(memory, 3 + 10 * signals.alpha) + 1.5 * persistence * max(np.log10(by_chance / 5), 0)


def _shifts(signals: Signals, place: int) -> Iterator[Shift]:
    """Samples in which the stress is not judged, such as stops, do not part an episode."""
    offsets, usual = signals.chart.offsets(place)
    rows = np.flatnonzero(~np.isnan(offsets))
    raw, ways = offsets[rows] / usual, signals.shift[:, place][rows]
    scores = np.clip(raw, -_WILD, _WILD)
    if not len(hits := np.flatnonzero(ways)):
        return
    ways = ways[hits].astype(int)
    starts = np.flatnonzero(np.append(True, ~_joined(scores, hits, ways)))
    ends = np.append(starts[1:], len(hits))
    peaks = np.maximum.reduceat(np.abs(raw[hits]), starts)
    least = _least_signals(signals, signals.chart.persistence(place))
    kept, free = (ends - starts >= least) | (peaks > _WILD), 0
    for start, end in zip(starts[kept], ends[kept], strict=True):
        own = hits[start:end]
        # One wild reading must not decide an episode's way, its ends or its size.
        reach = max(3 * rough_quantile(np.abs(raw[own]), 0.5 if len(own) > 4 else 1), _WILD)
        near = slice(max(own[0] - max(200, 5 * (own[-1] - own[0] + 1)), 0), own[-1] + 1)
        scores[near] = np.clip(raw[near], -reach, reach)
        lean = scores[own].sum() / max(np.abs(scores[own]).sum(), 1e-300)
        way = int(np.sign(lean)) if abs(lean) > 0.5 else 0
        last = _last_off(scores * way, own) if way else own[-1]
        # A chart with a memory goes on signalling after the stress is back.
        own = own[own <= last]
        ongoing = end == len(hits) and _lasts(scores * way, own)
        last = len(rows) - 1 if ongoing else last
        can_date = way and len(rows) >= _LEAST_DATED
        first, ramps = onset(scores * way, free, own) if can_date else (own[0], False)
        inside, free = scores[first : last + 1], last + 1
        size, growing = inside.mean() if way else np.abs(scores[own]).mean(), False
        if way and ongoing:
            size, growing = _size_now(way * raw[first:], way * size, ramps=ramps)
            size *= way
        span = int(rows[first]), int(rows[last])
        yield Shift(place, *span, bool(ongoing), way, float(size * usual), usual, growing)


def _size_now(scores: Array, mean: float, *, ramps: bool) -> tuple[float, bool]:
    """The size of an upward shift that still lasts, and whether it is still growing.

    The size is the ``mean``, unless the last tenth of the shift clearly lies elsewhere.
    """
    tail = max(len(scores) // 10, 3)
    latest = float(np.median(scores[-tail:]))
    if len(scores) < 4 * tail:
        return (latest, True) if ramps and latest > 1.3 * mean else (mean, False)
    # Readings that wander make a median less sure than their number suggests.
    noise = max(4 / np.sqrt(tail), 1)
    earlier = float(np.median(scores[-4 * tail : -3 * tail]))
    if latest > 1.3 * mean and (ramps or latest > mean + noise):
        return latest, latest > 1.1 * earlier
    has_eased = 1 < latest < min(0.7 * mean, mean - noise)
    return latest if has_eased else mean, False


def _joined(scores: Array, hits: Array, ways: Array) -> Array:
    """For each signal but the first, whether it goes on with the episode of the one before."""
    sums, gaps = np.append(0, np.cumsum(scores)), np.diff(hits) - 1
    turns = ways[1:] != ways[:-1]
    between = (sums[hits[1:]] - sums[hits[:-1] + 1]) / np.maximum(gaps, 1)
    joined = (gaps <= _DIP) | (~turns & _still_off(between * ways[1:], gaps))
    # A long spell on one side and then on the other is two episodes, not swings.
    at = np.flatnonzero(turns)
    spells = np.diff(at, prepend=-1, append=len(hits) - 1)
    joined[at[np.minimum(spells[1:], spells[:-1]) >= 5]] = False
    return joined


def _still_off(mean: Array, samples: Array | int) -> Array:
    """Whether quiet samples with this mean score may well be a standard deviation off."""
    return mean > 1 - 1 / np.sqrt(np.maximum(samples, 1))


def _last_off(scores: Array, hits: Array) -> int:
    """The last of these signals up to which the stress itself was still off."""
    inside = scores[hits[0] : hits[-1] + 1]
    gained = np.cumsum(inside - min(inside.mean() / 2, 2))
    return int(hits[gained[hits - hits[0]].argmax()])


def _lasts(scores: Array, hits: Array) -> bool:
    """Whether the quiet samples at the end of the log are only another dip."""
    quiet = scores[hits[-1] + 1 :]
    if not len(quiet):
        return True
    if len(quiet) <= _DIP and len(hits) >= 4 * len(quiet):
        return True
    longest_dip = np.diff(hits).max(initial=0)
    return bool(len(quiet) <= 2 * longest_dip and quiet[-50:].mean() > 1)


def _grouped(shifts: list[Shift]) -> Iterator[Episode]:
    groups: list[list[Shift]] = []
    for shift in sorted(shifts, key=lambda one: one.first):
        for group in groups[-5:]:
            lead = group[0]
            slack = 1 + 0.05 * (lead.last - lead.first)
            together = max(shift.first - lead.first, abs(shift.last - lead.last)) <= slack
            if together and shift.ongoing == lead.ongoing and shift.place != group[-1].place:
                group.append(shift)
                break
        else:
            groups.append([shift])
    for group in groups:
        yield Episode(_largest_first(group))


def _broken_relations(signals: Signals, shifts: list[Shift]) -> Iterator[Episode]:
    chart, least = signals.chart, _least_signals(signals, 2 * signals.chart.memory)
    spans = np.array([(shift.first, shift.last + 1) for shift in shifts], dtype=int).reshape(-1, 2)
    hits = signals.indices[~in_runs(len(chart.log), *spans.T)[signals.indices]]
    hits = hits[~signals.shift[hits].any(axis=1)]
    runs = np.split(hits, 1 + np.flatnonzero(np.diff(hits) > _DIP + 1))
    if not (runs := [run for run in runs if len(run) >= least]):
        return
    found: list[list[Shift]] = [[] for _ in runs]
    end = np.flatnonzero(~chart.excluded)[-1]
    for place in range(len(chart.log.stresses)):
        offsets, usual = chart.offsets(place)
        for own, run in zip(found, runs, strict=True):
            size, first, last = float(np.nan_to_num(offsets[run]).mean()), int(run[0]), int(run[-1])
            own.append(Shift(place, first, last, last == end, int(np.sign(size)), size, usual))
    for own in found:
        yield Episode(_largest_first(own)[:2], relation=True)


def _largest_first(shifts: list[Shift]) -> tuple[Shift, ...]:
    return tuple(sorted(shifts, key=lambda shift: -abs(shift.size) / shift.usual))
