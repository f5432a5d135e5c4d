"""Propose a baseline: the first stretch of a log in which the machine is stable."""

import numpy as np

from relia_core.arrays import Array, runs
from relia_core.errors import NoEstimateError
from relia_core.monitoring.adaptive.chart import AdaptiveChart, Operation
from relia_core.monitoring.adaptive.regimes import Regimes
from relia_core.monitoring.adaptive.settling import settling_times
from relia_core.monitoring.episodes import find_episodes
from relia_core.monitoring.level_change import find_step

_MOST_LOOKED_AT = 6000
_LEAST, _SHORTEST_CHANGE, _ROUNDS = 20, 5, 3
# A change must be clearer than an ordinary signal before it ends the baseline.
_ALPHA = 0.0005


def propose_baseline(operation: Operation, set_aside: Array) -> tuple[int, int]:
    """The first and the last sample. It is the whole log where nothing changes for long.

    A first part of the log is charted against all the rest, and grown up to the first change.
    Growing it bit by bit instead would take in a slow ramp.
    """
    size = len(operation.log)
    stride = -(-size // _MOST_LOOKED_AT)
    kept = (np.arange(size) % stride == 0) & ~set_aside
    if (kept & ~operation.stops).sum() < _LEAST + _SHORTEST_CHANGE:
        return 0, size - 1
    rows, operation = np.flatnonzero(kept), operation.select(kept)
    first, end = _first_part(operation)
    for _ in range(_ROUNDS):
        change = _first_change(operation, first, end)
        if change is None:
            return int(rows[first]) if first else 0, size - 1
        # The start of a ramp is uncertain, so the baseline keeps its distance.
        grown = change - (change - first) // 10
        if grown <= end:
            end = min(end, max(change, first + _LEAST))
            break
        end = grown
    return int(rows[first]) if first else 0, int(rows[end - 1])


def _first_part(operation: Operation) -> tuple[int, int]:
    """A fifth of the running time, with three days and every regime in it if half of it has."""
    running = np.flatnonzero(~operation.stops)
    values, days = operation.all_values[running], operation.log.days
    count = max(len(running) // 5, min(len(running) // 3, 150), _LEAST)
    if days is not None:
        three_days = int(np.searchsorted(days[running] - days[running[0]], 3))
        count = max(count, three_days * (three_days <= len(running) // 2))
    if seen := _all_regimes_seen(values):
        return 0, int(running[max(count, seen)])
    step = None if operation.conditions else find_step(values[:count], wandering=True)
    if step and step[1] >= _LEAST:
        return 0, int(running[step[1]])
    # A log may begin with the machine warming up.
    skipped = int(settling_times(values, np.array([0]), np.array([count])).max())
    skipped *= skipped < count // 2 and len(running) > 5 * _LEAST
    return int(running[skipped]) if skipped else 0, int(running[skipped + count - 1]) + 1


def _all_regimes_seen(values: Array) -> int:
    """By which row each regime has had two spells; 0 unless that is in the first half.

    What shows in one stress alone may as well be a fault that comes and goes.
    """
    half = values[: len(values) // 2]
    regimes = Regimes.of(half)
    if regimes is None or len(regimes.places) < min(2, values.shape[1]):
        return 0
    labels = regimes.labels(half)
    ends = [runs(labels == label)[1] for label in range(len(regimes.centres))]
    return int(max(own[1] for own in ends)) if min(map(len, ends)) >= 2 else 0


def _first_change(operation: Operation, first: int, end: int) -> int | None:
    """Where the first lasting episode starts, of those that reach beyond this baseline."""
    order = np.arange(len(operation.log))
    used = (order >= first) & (order < end)
    try:
        chart = AdaptiveChart.within(operation, used, order < first, may_drift=False)
    except NoEstimateError:
        return None
    shortest = max(_SHORTEST_CHANGE, len(order) // 100)
    for episode in find_episodes(chart.signals(_ALPHA)):
        length = episode.last - episode.first + 1
        if episode.last >= end and length >= (_SHORTEST_CHANGE if episode.ongoing else shortest):
            return episode.first
    return None
