"""What every control chart can do, so that no caller needs to ask which one it has."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import ReliaError
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.sensors import stuck_runs
from relia_core.notes import Note

DEFAULT_ALPHA, DEFAULT_SMOOTHING = 0.0027, 0.2
CHARTS = {
    "adaptive": "Adaptive chart",
    "individuals": "Individuals and moving range",
    "xbar": "X̄ and s",
    "t2": "Hotelling T²",
    "transformation": "Transformation chart",
    "mewma": "MEWMA",
}


class Band(NamedTuple):
    """What is normal for a stress at each sample, in its own unit."""

    centre: Array
    lower: Array
    upper: Array


class Stuck(NamedTuple):
    """The stress in column ``place`` kept one value from the sample ``first`` to ``last``."""

    place: int
    first: int
    last: int


@dataclass(frozen=True, eq=False)
class Chart(ABC):
    """A log on a chart, before any false-alarm rate is chosen.

    ``in_baseline`` marks the samples that the limits rest on, and ``excluded`` those that are not
    judged: the ones that the user set aside, and any that are ``stopped``.
    """

    log: StressLog
    kind: str
    in_baseline: Array
    excluded: Array

    def signals(self, alpha: float) -> Signals:
        """The samples beyond the limits for this false-alarm rate."""
        if not 1e-9 <= alpha <= 0.5:
            raise ReliaError(f"The false-alarm rate must lie between 1e-9 and 0.5, not {alpha:g}.")
        return self._signals(alpha)

    @abstractmethod
    def _signals(self, alpha: float) -> Signals: ...

    @abstractmethod
    def band(self, place: int, alpha: float) -> Band:
        """Where a healthy sample of this stress lies."""

    @abstractmethod
    def offsets(self, place: int) -> tuple[Array, float]:
        """How far each sample of a stress is from normal, and the usual size of that.

        It is NaN where the stress is not judged.
        """

    @abstractmethod
    def finding(self) -> str:
        """In one sentence, what the chart's limits assume or allow for."""

    def against(self, log: StressLog) -> Chart:
        """New data, with the same stresses, against this chart's frozen limits."""
        raise NotImplementedError

    def drifts(self) -> list[tuple[int, float]]:
        """The stresses that only their drift in the baseline keeps from signalling, and by how
        much they have moved."""
        return []

    @property
    def alpha_is_per_stress(self) -> bool:
        """Whether each stress has the whole false-alarm rate to itself."""
        return False

    def doubts(self) -> Iterator[Note]:
        """Reasons why the limits may not give the false-alarm rate that they promise."""
        return iter(())

    def chances(self, indices: Array) -> tuple[Array, Array] | None:
        """For these samples, each stress's p-value by itself and given the others, if known."""
        return None

    @property
    def is_two_sided(self) -> bool:
        """Whether the statistic has a column for each stress, with a limit on either side."""
        return self.kind in ("transformation", "individuals", "xbar")

    @property
    def memory(self) -> int:
        """About how many samples in a row signal after one false alarm."""
        return 1

    def persistence(self, place: int) -> float:
        """For about how many samples a healthy stress stays where chance has taken it."""
        return self.memory

    @property
    def stopped(self) -> Array:
        """Marks the samples in which the machine stood, started up or changed its regime."""
        return np.zeros(len(self.log), dtype=bool)

    @cached_property
    def stuck(self) -> tuple[Stuck, ...]:
        """The spells in which a sensor kept one value."""
        found = []
        for place, stress in enumerate(self.log.stresses):
            values = self.log.means[:, place]
            rows = np.flatnonzero(~np.isnan(values) & ~self.excluded)
            if len(rows) and not stress.is_count:
                habit = self.in_baseline[rows] | ~self.in_baseline.any()
                starts, ends = stuck_runs(values[rows], habit)
                # What reads 0 again and again is stopped, and not stuck.
                real = (values[rows[starts]] != 0) | (len(starts) < 3)
                for start, end in zip(starts[real], ends[real], strict=True):
                    found.append(Stuck(place, int(rows[start]), int(rows[end - 1])))
        return tuple(found)

    @cached_property
    def level_change(self) -> tuple[int, int] | None:
        """The stress that steps to another level within the baseline, and the sample where."""
        return None


@dataclass(frozen=True, eq=False)
class Signals:
    """``statistic`` is what is plotted against ``limit``: one column, or one for each stress.

    ``shift`` is +1 or −1 where a signal is put down to a stress being high or low. ``scatter``
    marks, for each stress, the samples that signal on a chart of ranges or deviations.
    """

    chart: Chart
    alpha: float
    statistic: Array
    limit: Array
    beyond: Array
    shift: Array
    scatter: Array | None = None

    @cached_property
    def indices(self) -> Array:
        """The samples that signal."""
        return np.flatnonzero(self.beyond)

    @cached_property
    def usual_limit(self) -> float:
        """The limit of most samples. It differs a little with their size and their phase."""
        return float(np.quantile(self.limit, 0.5, method="higher"))

    @cached_property
    def size(self) -> Array:
        """Each sample's statistic; of several, the largest size."""
        return np.abs(self.statistic).max(axis=1)
