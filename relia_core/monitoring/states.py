"""The state of each sample: the set of stresses that are active in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.monitor import Signals

IN_CONTROL = "in control"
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
        time = np.bincount(self.code[self.known], self.log.durations()[self.known])
        present = np.flatnonzero(time)
        return {
            int(c): time[c] / time.sum() for c in present[np.argsort(-time[present], kind="stable")]
        }

    def active(self, stress: int) -> Array:
        """The known samples in which this stress is active."""
        return np.flatnonzero((self.code >> stress & 1).astype(bool) & self.known)

    def active_since(self, stress: int) -> int | None:
        """The sample from which the stress has been active without a break until the end."""
        known = np.flatnonzero(self.known)
        calm = np.flatnonzero(~(self.code[known] >> stress & 1).astype(bool))
        start = calm[-1] + 1 if len(calm) else 0
        return int(known[start]) if start < len(known) else None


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
    """A stress is active where the sample's mean reaches its threshold."""
    return States(log, "threshold", threshold_codes(log.means, harms), ~excluded)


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
