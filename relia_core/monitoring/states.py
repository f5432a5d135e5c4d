"""The state of each sample: the set of stresses that are active in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.monitor import Signals

IN_CONTROL = "in control"
_DIP = 3
RULES = {"signal": "By chart signal", "threshold": "By threshold"}
DIRECTIONS = {"high": "High", "low": "Low", "both": "High or low"}


@dataclass(frozen=True)
class Harm:
    """Which way a stress harms, and the engineering thresholds at which it starts to."""

    direction: str = "high"
    low: float = -np.inf
    high: float = np.inf


@dataclass(frozen=True, eq=False)
class States:
    """Bit j of ``code`` is set where stress j is active. Excluded: not ``known``."""

    log: StressLog
    rule: str
    code: Array
    known: Array

    def name(self, code: int) -> str:
        """'in control', 'Voltage' or 'Humidity + Voltage'."""
        return state_name([stress.name for stress in self.log.stresses], code)

    @cached_property
    def shares(self) -> dict[int, float]:
        """The share of the time in each state that occurs, the longest first."""
        time = np.bincount(self.code[self.known], self.log.durations()[self.known], 1)
        present = np.flatnonzero(time)
        return {
            int(c): time[c] / time.sum() for c in present[np.argsort(-time[present], kind="stable")]
        }

    def active(self, stress: int) -> Array:
        """The known samples in which this stress is active."""
        return np.flatnonzero((self.code >> stress & 1).astype(bool) & self.known)

    def ongoing(self, stress: int) -> Episode | None:
        """The stress's present spell of being active, if it is in one."""
        return ongoing((self.code >> stress & 1).astype(bool), self.known)


class Episode(NamedTuple):
    """A spell that lasts until now: its first sample, its samples, and how many are active."""

    start: int
    length: int
    active: int


def ongoing(active: Array, known: Array) -> Episode | None:
    """A dip of up to three samples does not end a spell in which most samples are active."""
    samples = np.flatnonzero(known)
    hits = np.flatnonzero(active[samples])
    if not len(hits):
        return None
    hits = hits[np.append(0, 1 + np.flatnonzero(np.diff(hits) > _DIP + 1))[-1] :]
    lengths, counts = len(samples) - hits, np.arange(len(hits), 0, -1)
    best = (counts - 0.5 * lengths).argmax()
    calm = lengths[-1] - 1
    if calm > _DIP or counts[best] < 4 * calm:
        return None
    return Episode(int(samples[hits[best]]), int(lengths[best]), int(counts[best]))


def state_name(names: Sequence[str], code: int) -> str:
    """The active stresses of a state code, by name."""
    return " + ".join(name for bit, name in enumerate(names) if code >> bit & 1) or IN_CONTROL


def states_by_signal(signals: Signals, harms: Sequence[Harm]) -> States:
    """A stress is active where a signal is put down to its shifting the harmful way."""
    chart = signals.chart
    shift = signals.shift[signals.indices]
    directions = np.array([harm.direction for harm in harms])
    active = ((shift > 0) & (directions != "low")) | ((shift < 0) & (directions != "high"))
    code = np.zeros(len(chart.log), dtype=np.int32)
    code[signals.indices] = active @ (1 << np.arange(len(harms)))
    return States(chart.log, "signal", code, ~chart.excluded)


def states_by_threshold(log: StressLog, harms: Sequence[Harm], excluded: Array) -> States:
    """A stress is active where the sample's mean reaches its threshold. With none set, no state
    is known."""
    any_set = any(np.isfinite([harm.low, harm.high]).any() for harm in harms)
    return States(log, "threshold", threshold_codes(log.means, harms), ~excluded & any_set)


def threshold_codes(levels: Array, harms: Sequence[Harm]) -> Array:
    """The state code of each row of stress levels."""
    code = np.zeros(len(levels), dtype=np.int32)
    for bit, (values, harm) in enumerate(zip(levels.T, harms, strict=True)):
        # A mean that equals its threshold must not miss it by a rounding error.
        high, low = (
            end - way * 1e-12 * abs(end) if np.isfinite(end) else end
            for end, way in ((harm.high, 1), (harm.low, -1))
        )
        code |= ((values >= high) | (values <= low)).astype(np.int32) << bit
    return code
