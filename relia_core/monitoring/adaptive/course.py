"""One stress against what is normal for it, from its readings to its track on the chart."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array, in_runs, thinned
from relia_core.monitoring.adaptive.expectation import Expectation, Terms
from relia_core.monitoring.adaptive.track import Track, drawn_in
from relia_core.monitoring.chart import Band
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.sensors import resolution, stuck_runs

LEAST_READINGS = 8
# A drift is carried on for at most so many times the length of the baseline.
_FURTHEST_DRIFT = 5


@dataclass(frozen=True, eq=False)
class NormalCourse:
    """What is expected of a stress, and how far it may lie from that before its scatter counts.

    ``drift`` is its change in each usual interval, if it was still drifting in a baseline that
    lies between the ``ends``. Offsets are charted in multiples of ``unit``, which is about their
    scatter, and ``scales`` has each regime's scatter against the usual.
    """

    expectation: Expectation
    unit: float
    scales: Array
    drift: float
    ends: tuple[float, float]

    def allowance(self, terms: Terms, positions: Array) -> tuple[Array | float, Array | float]:
        """The room below and above what is expected."""
        doubt = self.expectation.doubt(terms)
        if not self.drift:
            return doubt, doubt
        reach = _FURTHEST_DRIFT * (self.ends[1] - self.ends[0])
        drifted = self.drift * np.clip(positions - np.clip(positions, *self.ends), -reach, reach)
        return doubt + np.maximum(-drifted, 0), doubt + np.maximum(drifted, 0)

    def scale(self, log: StressLog, terms: Terms, place: int) -> Array | float:
        """The unit for each sample. A small subgroup's mean scatters more."""
        scale = self.unit * (self.scales[terms.regime] if len(self.scales) > 1 else 1.0)
        if log.sizes.max() == 1:
            return scale
        usual = np.median(log.sizes[terms.used])
        return scale * np.sqrt(np.maximum(usual / np.maximum(log.counts[:, place], 1), 1))


@dataclass(frozen=True, eq=False)
class Course:
    """``judged`` marks the samples that the ``track`` has. ``stuck`` pairs first and last ones."""

    place: int
    normal: NormalCourse
    judged: Array
    track: Track
    stuck: list[tuple[int, int]]
    is_coarse: bool

    @classmethod
    def of(
        cls, log: StressLog, place: int, terms: Terms, running: Array, *, may_drift: bool
    ) -> Course | None:
        """None where the baseline has too few readings of this stress."""
        values = np.ascontiguousarray(log.means[:, place])
        judged = running & ~np.isnan(values)
        stuck: list[tuple[int, int]] = []
        if (judged & terms.used).sum() < LEAST_READINGS:
            return None
        if not log.stresses[place].is_count:
            judged, stuck = _without_stuck(values, judged, terms.used)
        rows = np.flatnonzero(judged & terms.used)
        expectation = Expectation.of(terms, rows, values[rows])
        offsets, positions = values - expectation.at(terms), log.positions
        step = _step(log, place, rows)
        unit = max(float(drawn_in(offsets[rows]).std()), step)
        normal = NormalCourse(
            expectation,
            unit,
            _regime_scales(offsets[rows], terms.regime[rows], len(expectation.levels)),
            _drift(offsets[rows], positions[rows]) if may_drift else 0.0,
            (positions[rows[0]], positions[rows[-1]]),
        )
        below, above = normal.allowance(terms, positions)
        scale = normal.scale(log, terms, place)
        level = (offsets - np.clip(offsets, -below, above)) / scale
        # Single precision halves the memory, and in units of the scatter it loses nothing.
        own = (offsets / scale)[rows]
        level, own = (np.clip(one, -1e9, 1e9).astype(np.float32) for one in (level[judged], own))
        positions = positions + terms.pauses
        track = Track.of(level, own, positions[judged], terms.used[judged], step / unit)
        return cls(place, normal, judged, track, stuck, bool(own.std() < step / unit))

    @property
    def deviation(self) -> float:
        """The usual distance from normal, in the stress's own unit."""
        return self.track.deviation * self.normal.unit

    def band(self, log: StressLog, terms: Terms, alpha: float) -> Band:
        """Where a single healthy sample lies."""
        normal, (low, high) = self.normal, self.track.band(alpha)
        centre, scale = normal.expectation.at(terms), normal.scale(log, terms, self.place)
        below, above = normal.allowance(terms, log.positions)
        return Band(centre, centre - below - low * scale, centre + above + high * scale)

    def spread_out(self, series: Array, running: Array) -> Array:
        """A value for every sample. A reading holds until the next is well overdue."""
        if self.judged.all():
            return series
        rows, whole = np.flatnonzero(self.judged), np.zeros(len(self.judged), series.dtype)
        gaps = np.flatnonzero(running & ~self.judged)
        whole[rows], latest = series, np.searchsorted(rows, gaps) - 1
        recent = (latest >= 0) & (
            gaps - rows[latest] <= 3 * np.median(thinned(np.diff(rows), 2000))
        )
        whole[gaps[recent]] = series[latest[recent]]
        return whole


def _without_stuck(
    values: Array, judged: Array, used: Array
) -> tuple[Array, list[tuple[int, int]]]:
    """A sensor that sticks beyond all that the baseline has may be at the end of its range in a
    real fault, so it is still judged."""
    rows = np.flatnonzero(judged)
    starts, ends = stuck_runs(values[rows], used[rows])
    if not len(starts):
        return judged, []
    starts, ends = rows[starts], rows[ends - 1] + 1
    healthy = values[judged & used & ~in_runs(len(values), starts, ends)]
    if len(healthy) < LEAST_READINGS:
        return judged, []
    unjudged = (values[starts] <= healthy.max()) | used[starts]
    stuck = list(zip(starts.tolist(), (ends - 1).tolist(), strict=True))
    return judged & ~in_runs(len(values), starts[unjudged], ends[unjudged]), stuck


def _step(log: StressLog, place: int, rows: Array) -> float:
    """The sensor's resolution, from the baseline's single readings."""
    readings = log.values[log.starts[thinned(rows, 5000)], place]
    readings = readings[~np.isnan(readings)]
    return resolution(readings if len(readings) else log.means[rows, place])


def _regime_scales(offsets: Array, regime: Array, count: int) -> Array:
    """From the steps between neighbours, which even a wandering stress shows well."""
    scales = np.ones(count)
    steps, within = drawn_in(np.abs(np.diff(offsets))), regime[1:] == regime[:-1]
    for label in range(count if count > 1 else 0):
        if len(own := steps[within & (regime[1:] == label)]) >= 10 and own.any():
            scales[label] = np.clip(own.mean() / steps[within].mean(), 0.2, 5)
    return scales


def _drift(offsets: Array, positions: Array) -> float:
    """The slope, where the means of the baseline's eighths move one way more than a walk would."""
    if len(offsets) < 40:
        return 0.0
    means, places = (
        np.array([part.mean() for part in np.array_split(one, 8)])
        for one in (drawn_in(offsets), positions)
    )
    slope, start = np.polyfit(places, means, 1)
    explained = 1 - np.var(means - slope * places - start) / (np.var(means) + 1e-300)
    return float(slope) if explained > 0.8 and np.ptp(means) > 0 else 0.0
