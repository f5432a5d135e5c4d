"""Chart all stresses together, and say which of them are behind a signal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.monitoring.chart import Band, Chart, Signals
from relia_core.monitoring.joint.baseline import Baseline
from relia_core.monitoring.joint.checks import baseline_doubts
from relia_core.monitoring.joint.limits import DistanceLaw
from relia_core.monitoring.joint.stretch import Stretch, judge
from relia_core.monitoring.level_change import find_step
from relia_core.monitoring.log import StressLog
from relia_core.notes import Note

KINDS = ("t2", "transformation", "mewma")
# The automatic choice takes no joint chart for more stresses, which few baselines could support.
MOST_JOINT = 20
# Once a sample has signalled, a stress is named at this level, shared among the stresses.
_NAMING_LEVEL = 0.05


@dataclass(frozen=True, eq=False)
class JointChart(Chart):
    """Each stretch holds the samples at its indices."""

    stretches: tuple[tuple[Array, Stretch], ...]
    smoothing: float

    @classmethod
    def within(
        cls, log: StressLog, used: Array, excluded: Array, kind: str, smoothing: float
    ) -> JointChart:
        """The baseline is the samples of the log itself that are ``used``."""
        used = used & log.complete_samples
        baseline = Baseline.of(log.select(used), between=kind == "transformation")
        order, rest = np.arange(len(log)), ~used & ~excluded
        earlier = order < (used | excluded).argmax()
        parts = ((excluded, False), (rest & earlier, False), (used, True), (rest & ~earlier, False))
        stretches = tuple(
            (order[chosen], judge(baseline, log.select(chosen), kind, smoothing, own=own))
            for chosen, own in parts
            if chosen.any()
        )
        return cls(log, kind, used, excluded, stretches, smoothing)

    def against(self, log: StressLog) -> JointChart:
        """New data, with the same stresses, against this chart's frozen baseline."""
        baseline = self.baseline
        if baseline.log.has_subgroups and log.sizes.max() == 1:
            # A single reading also varies by whatever differs between subgroups.
            baseline = Baseline.of(baseline.log.as_single_readings())
        stretch = judge(baseline, log, self.kind, self.smoothing, own=False)
        none = np.zeros(len(log), dtype=bool)
        stretches = ((np.arange(len(log)), stretch),)
        return JointChart(log, self.kind, none, none, stretches, self.smoothing)

    @property
    def baseline(self) -> Baseline:
        """The baseline that the latest stretch is judged by."""
        return self.stretches[-1][1].baseline

    @cached_property
    def statistic(self) -> Array:
        """What is plotted: one column, or one for each stress."""
        return self._gather([stretch.statistic for _, stretch in self.stretches])

    @cached_property
    def level_change(self) -> tuple[int, int] | None:
        if not self.in_baseline.any():
            return None
        scores = self.baseline.standardise(self.baseline.log)
        step = find_step(scores) or find_step(scores, wandering=True)
        return step and (step[0], int(np.flatnonzero(self.in_baseline)[step[1]]))

    @property
    def memory(self) -> int:
        return round(1 / self.smoothing) if self.kind == "mewma" else 1

    def finding(self) -> str:
        if self.kind == "transformation":
            return "The limits are for independent samples, with counts and skew made symmetric."
        return "The limits are for independent samples that scatter normally."

    def doubts(self) -> Iterator[Note]:
        if self.in_baseline.any() and not self.level_change:
            transformed = self.statistic[self.in_baseline]
            yield from baseline_doubts(
                self.baseline, transformed if self.kind == "transformation" else None
            )

    def band(self, place: int, alpha: float) -> Band:
        baseline, sizes = self.baseline, np.maximum(self.log.counts[:, place], 1)
        distance = DistanceLaw(baseline.degrees).limit(alpha, 1)
        margin = baseline.deviation[place] * np.sqrt(distance * (1 / sizes + 1 / baseline.readings))
        centre = np.full(len(sizes), baseline.mean[place])
        return Band(centre, centre - margin, centre + margin)

    def offsets(self, place: int) -> tuple[Array, float]:
        offsets = self.log.means[:, place] - self.baseline.mean[place]
        usual = self.baseline.deviation[place] / np.sqrt(np.median(self.log.sizes))
        return np.where(self.excluded, np.nan, offsets), float(usual)

    def ellipse(self, pair: Sequence[int], alpha: float) -> Array:
        """The outline, in two rows, of this pair's T² limit for a new sample of the usual size."""
        baseline, size = self.baseline, np.median(self.log.sizes)
        distance = DistanceLaw(baseline.degrees).limit(alpha, 2)
        root = np.linalg.cholesky(baseline.covariance[np.ix_(pair, pair)])
        angles = np.linspace(0, 2 * np.pi, 181)
        radius = np.sqrt(distance * (1 / size + 1 / baseline.readings))
        return baseline.mean[list(pair), None] + radius * root @ [np.cos(angles), np.sin(angles)]

    def chances(self, indices: Array) -> tuple[Array, Array]:
        """From the Mason–Tracy–Young terms of these samples, which must be in order."""
        count = len(self.log.stresses)
        terms = np.empty((2, len(indices), count))
        for own, stretch in self.stretches:
            here = np.isin(indices, own)
            rows = np.searchsorted(own, indices[here])
            scores, spread, law = stretch.scores[rows], stretch.spread[rows, None], stretch.law
            inverse = np.linalg.inv(stretch.baseline.correlation)
            pulled = scores @ inverse
            alone, given = scores**2, pulled**2 / np.diag(inverse)
            others = np.maximum((scores * pulled).sum(axis=1)[:, None] - given, 0)
            terms[:, here] = (
                law.chance(alone / spread, 1),
                law.given_chance(given / spread, others / spread, count),
            )
        return terms[0], terms[1]

    def _signals(self, alpha: float) -> Signals:
        limit = self._gather([stretch.limit(alpha) for _, stretch in self.stretches])
        beyond = (np.abs(self.statistic) > limit[:, None]).any(axis=1) & ~self.excluded
        shifts = []
        for indices, stretch in self.stretches:
            count, rows = len(self.log.stresses), np.flatnonzero(beyond[indices])
            scores = stretch.scores[rows] / np.sqrt(stretch.spread[rows, None])
            scores[np.isnan(self.log.means[indices[rows]])] = 0
            # With one stress, or a generous α, a stress that signals by itself must be named.
            needed = stretch.law.limit(max(_NAMING_LEVEL, alpha) / count, 1) if count > 1 else 0
            shift = np.zeros(stretch.scores.shape, dtype=np.int8)
            shift[rows] = np.sign(scores) * (scores**2 > needed)
            shifts.append(shift)
        return Signals(self, alpha, self.statistic, limit, beyond, self._gather(shifts))

    def _gather(self, parts: list[Array]) -> Array:
        """Values of each stretch, in the order of the log."""
        if len(parts) == 1:
            return parts[0]
        whole = np.empty((len(self.log), *parts[0].shape[1:]), parts[0].dtype)
        for (indices, _), part in zip(self.stretches, parts, strict=True):
            whole[indices] = part
        return whole
