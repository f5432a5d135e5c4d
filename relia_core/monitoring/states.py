"""The state of each sample: the set of stresses that are active in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.monitoring.chart import Signals
from relia_core.monitoring.episodes import Shift
from relia_core.monitoring.log import StressLog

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
        return code_shares(self.code[self.known], self.log.durations()[self.known])

    def active(self, stress: int) -> Array:
        """The known samples in which this stress is active."""
        return np.flatnonzero(self.is_active(stress) & self.known)

    def is_active(self, stress: int) -> Array:
        """For every sample."""
        return (self.code >> stress & 1).astype(bool)

    def ongoing(self, stress: int) -> Spell | None:
        """The stress's present spell of being active, if it is in one.

        A dip of up to three samples does not end a spell in which most samples are active.
        """
        samples = np.flatnonzero(self.known & ~np.isnan(self.log.means[:, stress]))
        hits = np.flatnonzero(self.is_active(stress)[samples])
        if not len(hits):
            return None
        hits = hits[np.append(0, 1 + np.flatnonzero(np.diff(hits) > _DIP + 1))[-1] :]
        lengths, counts = len(samples) - hits, np.arange(len(hits), 0, -1)
        best = (counts - 0.5 * lengths).argmax()
        calm = lengths[-1] - 1
        if calm > _DIP or counts[best] < 4 * calm:
            return None
        return Spell(int(samples[hits[best]]), int(lengths[best]), int(counts[best]))


class Spell(NamedTuple):
    """A spell that lasts until now: its first sample, its samples, and how many are active."""

    start: int
    length: int
    active: int


def state_codes(active: Array) -> Array:
    """The code of each row of marks. Beyond 62 stresses, the codes are Python's long integers."""
    code = np.zeros(len(active), dtype=np.int64 if active.shape[1] <= 62 else object)
    for bit in np.flatnonzero(active.any(axis=0)).tolist():
        code[active[:, bit]] += 1 << bit
    return code


def code_shares(code: Array, weights: Array | None = None) -> dict[int, float]:
    """The share of each code that occurs, the largest first."""
    codes, which = np.unique(code, return_inverse=True)
    totals = np.bincount(which, weights, len(codes))
    order = np.argsort(-totals, kind="stable")
    return {int(codes[place]): float(totals[place] / totals.sum()) for place in order}


def state_name(names: Sequence[str], code: int) -> str:
    """The active stresses of a state code, by name."""
    return " + ".join(name for bit, name in enumerate(names) if code >> bit & 1) or IN_CONTROL


def states_by_signal(
    signals: Signals, harms: Sequence[Harm], whole: Sequence[Shift] = ()
) -> States:
    """A stress is active where a signal is put down to its shifting the harmful way, and all
    through those of its shifts that count as a ``whole``."""
    chart, shift = signals.chart, signals.shift.copy()
    for one in whole:
        if one.way:
            shift[one.first : one.last + 1, one.place] = one.way
    directions = np.array([harm.direction for harm in harms])
    active = ((shift > 0) & (directions != "low")) | ((shift < 0) & (directions != "high"))
    return States(chart.log, "signal", state_codes(active), ~chart.excluded)


def states_by_threshold(
    log: StressLog, harms: Sequence[Harm], excluded: Array, stopped: Array | None = None
) -> States:
    """A stress is active where the sample's mean reaches its threshold. With none set, no state
    is known. An upper threshold holds also where the machine seems to be ``stopped``."""
    any_set = any(np.isfinite([harm.low, harm.high]).any() for harm in harms)
    code, known = threshold_codes(log.means, harms), ~excluded
    if stopped is not None and stopped.any():
        high = threshold_codes(log.means, [Harm(high=harm.high) for harm in harms])
        code, known = np.where(stopped, high, code), known | (stopped & (high != 0))
    return States(log, "threshold", code, known & any_set)


def threshold_codes(levels: Array, harms: Sequence[Harm]) -> Array:
    """The state code of each row of stress levels."""
    active = np.zeros(levels.shape, dtype=bool, order="F")
    for marks, values, harm in zip(active.T, levels.T, harms, strict=True):
        # A mean that equals its threshold must not miss it by a rounding error.
        if np.isfinite(harm.high):
            marks |= values >= harm.high - 1e-12 * abs(harm.high)
        if np.isfinite(harm.low):
            marks |= values <= harm.low + 1e-12 * abs(harm.low)
    return state_codes(active)


def working_thresholds(signals: Signals, harms: Sequence[Harm]) -> list[Harm]:
    """The thresholds, with a stress's own control limit standing in where none is set."""
    filled = []
    for place, harm in enumerate(harms):
        band = signals.chart.band(place, signals.alpha)
        if np.isnan(band.centre).all():
            filled.append(harm)
            continue
        lower, upper = (float(f"{np.nanmedian(ends):.5g}") for ends in (band.lower, band.upper))
        low = lower if harm.direction != "high" and np.isinf(harm.low) else harm.low
        high = upper if harm.direction != "low" and np.isinf(harm.high) else harm.high
        filled.append(Harm(harm.direction, low, high))
    return filled
