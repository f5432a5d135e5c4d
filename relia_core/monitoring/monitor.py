"""Chart a log against a baseline, find its signals, and say which stresses are behind them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError, ReliaError, require_choice
from relia_core.formatting import listing
from relia_core.monitoring.baseline import Baseline
from relia_core.monitoring.charts import CHARTS, Stretch, default_chart, judge
from relia_core.monitoring.level_change import find_step
from relia_core.monitoring.log import StressLog

DEFAULT_ALPHA, DEFAULT_SMOOTHING = 0.0027, 0.2
# Once a sample has signalled, a stress is named at this level, shared among the stresses.
_NAMING_LEVEL = 0.05


@dataclass(frozen=True, eq=False)
class Chart:
    """A log on a chart. Each stretch holds the samples at its indices.

    ``in_baseline`` marks the samples that the limits rest on, and ``excluded`` those set aside.
    """

    log: StressLog
    kind: str
    stretches: tuple[tuple[Array, Stretch], ...]
    in_baseline: Array
    excluded: Array

    @property
    def baseline(self) -> Baseline:
        """The baseline that the latest stretch is judged by."""
        return self.stretches[-1][1].baseline

    @cached_property
    def statistic(self) -> Array:
        """What is plotted: one column, or one for each stress."""
        return self.gather([stretch.statistic for _, stretch in self.stretches])

    @cached_property
    def level_change(self) -> tuple[int, int] | None:
        """The stress that steps to another level within the baseline, and the sample where."""
        if not self.in_baseline.any():
            return None
        step = find_step(self.baseline.standardise(self.baseline.log))
        return step and (step[0], int(np.flatnonzero(self.in_baseline)[step[1]]))

    def gather(self, parts: list[Array]) -> Array:
        """Values of each stretch, in the order of the log."""
        if len(parts) == 1:
            return parts[0]
        whole = np.empty((len(self.log), *parts[0].shape[1:]), parts[0].dtype)
        for (indices, _), part in zip(self.stretches, parts, strict=True):
            whole[indices] = part
        return whole

    def signals(self, alpha: float) -> Signals:
        """The samples beyond the limits for this false-alarm rate."""
        if not 1e-9 <= alpha <= 0.5:
            raise ReliaError(f"The false-alarm rate must lie between 1e-9 and 0.5, not {alpha:g}.")
        limit = self.gather([stretch.limit(alpha) for _, stretch in self.stretches])
        beyond = (np.abs(self.statistic) > limit[:, None]).any(axis=1) & ~self.excluded
        shifts = []
        for indices, stretch in self.stretches:
            count, rows = len(self.log.stresses), np.flatnonzero(beyond[indices])
            scores = stretch.scores[rows] / np.sqrt(stretch.spread[rows, None])
            # With one stress, or a generous α, a stress that signals by itself must be named.
            needed = stretch.law.limit(max(_NAMING_LEVEL, alpha) / count, 1) if count > 1 else 0
            shift = np.zeros(stretch.scores.shape, dtype=np.int8)
            shift[rows] = np.sign(scores) * (scores**2 > needed)
            shifts.append(shift)
        return Signals(self, alpha, limit, beyond, self.gather(shifts))

    def decomposition(self, indices: Array) -> Decomposition:
        """The Mason–Tracy–Young terms of these samples, which must be in order."""
        count = len(self.log.stresses)
        terms = np.empty((4, len(indices), count))
        for own, stretch in self.stretches:
            here = np.isin(indices, own)
            rows = np.searchsorted(own, indices[here])
            scores, spread, law = stretch.scores[rows], stretch.spread[rows, None], stretch.law
            inverse = np.linalg.inv(stretch.baseline.correlation)
            pulled = scores @ inverse
            alone, given = scores**2, pulled**2 / np.diag(inverse)
            others = np.maximum((scores * pulled).sum(axis=1)[:, None] - given, 0)
            chances = (
                law.chance(alone / spread, 1),
                law.given_chance(given / spread, others / spread, count),
            )
            terms[:, here] = alone, given, *chances
        return Decomposition(*terms)


@dataclass(frozen=True, eq=False)
class Decomposition:
    """Each stress's T² by itself and given all the others, with their p-values."""

    alone: Array
    given: Array
    p_alone: Array
    p_given: Array


@dataclass(frozen=True, eq=False)
class Signals:
    """``shift`` is +1 or −1 where a signal is put down to a stress being high or low."""

    chart: Chart
    alpha: float
    limit: Array
    beyond: Array
    shift: Array

    @cached_property
    def indices(self) -> Array:
        """The samples that signal."""
        return np.flatnonzero(self.beyond)

    @cached_property
    def usual_limit(self) -> float:
        """The limit of most samples. It differs a little with their size and their phase."""
        return float(np.quantile(self.limit, 0.5, method="higher"))


def chart_within(
    log: StressLog,
    first: int = 0,
    last: int | None = None,
    excluded: tuple[int, ...] = (),
    kind: str | None = None,
    smoothing: float = DEFAULT_SMOOTHING,
) -> Chart:
    """The baseline is the samples ``first`` to ``last`` of the log itself, counted from 0."""
    kind = _checked(kind or default_chart(log), smoothing)
    order = np.arange(len(log))
    in_range = (order >= first) & (order <= (len(log) if last is None else last))
    set_aside = np.isin(order, excluded) & in_range
    used = in_range & ~set_aside
    baseline = Baseline.of(log.select(used), between=kind == "transformation")
    parts = (
        (set_aside, False),
        (order < first, False),
        (used, True),
        (~in_range & (order > first), False),
    )
    stretches = tuple(
        (
            order[chosen],
            judge(baseline, baseline.log if own else log.select(chosen), kind, smoothing, own=own),
        )
        for chosen, own in parts
        if chosen.any()
    )
    return Chart(log, kind, stretches, used, set_aside)


def chart_against(earlier: Chart, log: StressLog, smoothing: float = DEFAULT_SMOOTHING) -> Chart:
    """New data against the frozen baseline of another chart."""
    baseline = earlier.baseline
    log = _matched(log, baseline.log)
    if baseline.log.has_subgroups and log.sizes.max() == 1:
        # A single reading also varies by whatever differs between subgroups.
        baseline = Baseline.of(baseline.log.as_single_readings())
    stretch = judge(baseline, log, earlier.kind, smoothing, own=False)
    none = np.zeros(len(log), dtype=bool)
    return Chart(log, earlier.kind, ((np.arange(len(log)), stretch),), none, none)


def _checked(kind: str, smoothing: float) -> str:
    require_choice("chart", kind, CHARTS)
    if not 0.01 <= smoothing <= 1:
        raise ReliaError(f"The smoothing must lie between 0.01 and 1, not {smoothing:g}.")
    return kind


def _matched(log: StressLog, baseline: StressLog) -> StressLog:
    """The log's stresses in the baseline's order."""
    names, wanted = ([stress.name.casefold() for stress in one.stresses] for one in (log, baseline))
    if odd := sorted(set(names) ^ set(wanted)):
        raise DataError(
            f"The new data and the baseline must have the same stresses, but only one has"
            f" {listing(odd)}. Give the columns the same names, or set the odd ones aside."
        )
    order = [names.index(name) for name in wanted]
    for place, old in zip(order, baseline.stresses, strict=True):
        if (new := log.stresses[place]).unit and old.unit and new.unit != old.unit:
            raise DataError(
                f"{old.name} is in {old.unit} in the baseline, but {new.unit} in the new data."
            )
    return replace(log, stresses=baseline.stresses, values=log.values[:, order])
