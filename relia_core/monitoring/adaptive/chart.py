"""The adaptive chart: every stress against what is normal for it, and all of them together."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relia_core.arrays import Array, thinned
from relia_core.errors import NoEstimateError
from relia_core.formatting import counted, listing
from relia_core.monitoring.adaptive.account import doubts, finding
from relia_core.monitoring.adaptive.course import LEAST_READINGS, Course
from relia_core.monitoring.adaptive.expectation import Terms
from relia_core.monitoring.adaptive.regimes import Regimes
from relia_core.monitoring.adaptive.relation import StressRelation
from relia_core.monitoring.adaptive.track import SMOOTHING, without_chatter
from relia_core.monitoring.chart import Band, Chart, Signals, Stuck
from relia_core.monitoring.level_change import find_step
from relia_core.monitoring.log import StressLog
from relia_core.notes import Note

# The share of α that goes to the relation between the stresses.
_JOINT_SHARE = 0.25
# Once a sample has signalled, a stress this near to its own limit is named too.
_NAMED_FROM = 0.75


@dataclass(frozen=True, eq=False)
class Operation:
    """What is known of a log whatever its baseline: the named ``conditions``, and the ``stops``.

    ``settled`` marks for each stress the samples of a start-up in which it can be judged already.
    Where the log is two files, the second starts at the sample ``join``.
    """

    log: StressLog
    conditions: StressLog | None
    stops: Array
    settled: Array | None = None
    join: int = 0

    def select(self, chosen: Array) -> Operation:
        """The samples for which ``chosen`` is true."""
        conditions = self.conditions.select(chosen) if self.conditions else None
        settled = None if self.settled is None else self.settled[chosen]
        return Operation(self.log.select(chosen), conditions, self.stops[chosen], settled)

    @cached_property
    def all_values(self) -> Array:
        """The stresses and the conditions side by side, with no gaps."""
        values = self.log.filled_means
        if self.conditions:
            values = np.hstack([values, self.conditions.filled_means])
        return values if self.log.is_complete and not self.conditions else np.nan_to_num(values)


@dataclass(frozen=True, eq=False)
class AdaptiveChart(Chart):
    """It shows the samples ``part`` of the operation's log, which may hold a baseline too."""

    operation: Operation
    part: slice
    terms: Terms
    running: Array
    courses: dict[int, Course]
    relation: StressRelation | None

    @classmethod
    def within(
        cls, operation: Operation, used: Array, set_aside: Array, *, may_drift: bool = True
    ) -> AdaptiveChart:
        """Unless it ``may_drift``, a stress that drifts in the baseline gets no room to go on."""
        log = operation.log
        running = ~operation.stops & ~set_aside
        _require_enough(used & running, used)
        regime = np.zeros(len(log), dtype=int)
        values = operation.all_values
        if regimes := Regimes.of(values[thinned(np.flatnonzero(used & running), 3000)]):
            regime = regimes.labels(values)
            running = running & ~regimes.changeovers(values, regime, running)
        used = used & running
        _require_enough(used, used)
        terms = Terms(regime, log.days, _scaled(operation.conditions, used), used, _join(operation))
        early = (
            np.zeros((len(log), 1), dtype=bool)
            if operation.settled is None
            else operation.settled & ~set_aside[:, None]
        )
        judged = np.broadcast_to(running[:, None] | early, log.means.shape)
        found = (
            Course.of(log, place, terms, judged[:, place], may_drift=may_drift)
            for place in range(len(log.stresses))
        )
        courses = {course.place: course for course in found if course}
        if not courses:
            raise NoEstimateError(f"No stress has {LEAST_READINGS} readings in the baseline.")
        scores = np.empty((len(log), len(courses)), dtype=np.float32, order="F")
        for column, course in zip(scores.T, courses.values(), strict=True):
            # The level of a wandering stress is too uncertain to enter a relation.
            track, which = course.track, 2 if course.track.wanders else 0
            series = (track.level, track.smooth, track.surprise)[which]
            column[:] = course.spread_out(track.spreads[which].scores(series), running)
        relation = StressRelation.of(scores, used)
        return cls(
            log,
            "adaptive",
            used,
            ~running & ~early.any(axis=1),
            operation,
            slice(None),
            terms,
            running,
            courses,
            relation,
        )

    def showing(self, part: slice, log: StressLog) -> AdaptiveChart:
        """The same chart of only a part of its samples, which are those of ``log``."""
        in_baseline, excluded = self.in_baseline[part], self.excluded[part]
        return replace(self, log=log, in_baseline=in_baseline, excluded=excluded, part=part)

    @property
    def memory(self) -> int:
        return round(1 / SMOOTHING)

    def persistence(self, place: int) -> float:
        return max(self.memory, self.courses[place].track.spreads[0].persistence)

    @property
    def stopped(self) -> Array:
        return self.operation.stops[self.part] & self.excluded

    @cached_property
    def stuck(self) -> tuple[Stuck, ...]:
        start, end, _ = self.part.indices(len(self.running))
        return tuple(
            Stuck(place, max(first, start) - start, min(last, end - 1) - start)
            for place, course in self.courses.items()
            for first, last in course.stuck
            if last >= start and first < end
        )

    def drifts(self) -> list[tuple[int, float]]:
        found = []
        for place, course in self.courses.items():
            if course.normal.drift:
                offsets = self.offsets(place)[0]
                latest = offsets[~np.isnan(offsets)][-10:]
                if len(latest) and abs(np.median(latest)) > 4 * course.deviation:
                    found.append((place, float(np.median(latest))))
        return found

    @cached_property
    def level_change(self) -> tuple[int, int] | None:
        rows = thinned(np.flatnonzero(self.in_baseline), 4000)
        if not len(rows):
            return None
        terms, start = self.terms, self.part.start or 0
        # A step between regimes that come back is normal running, and so is one in a condition.
        if (
            self.operation.conditions
            or terms.changes[start + rows[-1]] > terms.changes[start + rows[0]] + 1
        ):
            return None
        step = find_step(np.nan_to_num(self.log.filled_means[rows]), wandering=True)
        return step and (step[0], int(rows[step[1]]))

    @property
    def regimes(self) -> int:
        """How many operating regimes the baseline has."""
        return len(np.unique(self.terms.regime[self.terms.used]))

    def band(self, place: int, alpha: float) -> Band:
        if place not in self.courses:
            return Band(*np.full((3, len(self.log)), np.nan))
        band = self.courses[place].band(self.operation.log, self.terms, self._each(alpha))
        judged = self.running | self.courses[place].judged
        return Band(*(np.where(judged, line, np.nan)[self.part] for line in band))

    def offsets(self, place: int) -> tuple[Array, float]:
        if place not in self.courses:
            return np.full(len(self.log), np.nan), 1.0
        course = self.courses[place]
        offsets = self.operation.log.means[:, place] - course.normal.expectation.at(self.terms)
        return np.where(course.judged, offsets, np.nan)[self.part], course.deviation

    def finding(self) -> str:
        return finding(self)

    def doubts(self) -> Iterator[Note]:
        return doubts(self)

    def _each(self, alpha: float) -> float:
        return alpha * (1 - _JOINT_SHARE * bool(self.relation)) / len(self.courses)

    def _signals(self, alpha: float) -> Signals:
        size = np.zeros(len(self.running), dtype=np.float32)
        shift = np.zeros((len(size), len(self.log.stresses)), dtype=np.int8, order="F")
        for place, course in self.courses.items():
            excess = course.spread_out(course.track.excess(self._each(alpha)), self.running)
            size = np.maximum(size, np.abs(excess))
            shift[:, place] = np.sign(excess) * (np.abs(excess) > _NAMED_FROM)
        if self.relation:
            size = np.maximum(size, without_chatter(self.relation.excess(alpha * _JOINT_SHARE)))
        size, shift = size[self.part].astype(float), shift[self.part]
        shift[size <= 1] = 0
        return Signals(self, alpha, size[:, None], np.ones(len(size)), size > 1, shift)


def _join(operation: Operation) -> int:
    """Where a second file starts, unless the times show how long after the first that is."""
    time, join = operation.log.time, operation.join
    return join if time is None or time[join] <= time[join - 1] else 0


def _require_enough(running: Array, used: Array) -> None:
    if running.sum() < LEAST_READINGS:
        stood = " in which the machine ran" if running.sum() < used.sum() else ""
        raise NoEstimateError(
            f"A baseline of {counted(running.sum(), 'sample')}{stood} is too short: it takes at"
            f" least {LEAST_READINGS}, and 25 or more to be dependable."
        )


def _scaled(conditions: StressLog | None, used: Array) -> Array:
    if conditions is None:
        return np.empty((len(used), 0))
    values = conditions.filled_means
    mean, deviation = values[used].mean(axis=0), values[used].std(axis=0)
    if (flat := ~(deviation > 1e-9 * np.abs(mean))).any():
        names = listing([conditions.stresses[place].name for place in np.flatnonzero(flat)])
        raise NoEstimateError(
            f"{names} does not vary in the baseline, so its effect cannot be learnt. Choose a"
            " baseline in which it does, or do not name it as a condition."
        )
    return (values - mean) / deviation
