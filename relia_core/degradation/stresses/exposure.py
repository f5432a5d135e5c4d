"""The stresses that each unit has borne, from its log."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.stresses.matching import log_times, reading_times, units_by_log
from relia_core.degradation.stresses.present import present_start
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.monitoring.log import StressLog
from relia_core.notes import Note
from relia_core.units import factor


@dataclass(frozen=True, eq=False)
class StressTrack:
    """One log on the wear's clock. A sample stands for the ``duration`` up to its ``time``."""

    time: Array
    duration: Array
    values: Array

    def means(self, values: Array, starts: Array, ends: Array) -> tuple[Array, Array]:
        """Means over time of a row of values for each sample, and the time that the log covers.

        Where it covers none of a span, the mean is that of the whole log.
        """
        amounts = np.column_stack([np.ones(len(values)), values]) * self.duration[:, None]
        totals = np.cumsum(amounts, axis=0)

        def up_to(times: Array) -> Array:
            sample = np.minimum(np.searchsorted(self.time, times), len(self.time) - 1)
            to_come = np.clip((self.time[sample] - times) / self.duration[sample], 0, 1)
            return totals[sample] - to_come[:, None] * amounts[sample]

        sums = up_to(ends) - up_to(starts)
        covered = sums[:, 0].copy()
        sums[~(covered > 1e-6 * self.duration.min())] = totals[-1]
        return sums[:, 1:] / sums[:, :1], covered


class Exposure:
    """``track_of`` gives each unit's place in ``tracks``, or −1 where it has no log."""

    def __init__(self, data: WearData, logs: Mapping[str, StressLog]) -> None:
        units_of = units_by_log(data, logs)
        self.data, self.clock = data, reading_times(data)
        self.stresses = next(iter(units_of)).stresses
        self.track_of = np.full(len(data.names), -1)
        for place, units in enumerate(units_of.values()):
            self.track_of[units] = place
        readings = _without_gaps(list(units_of))
        samples = np.concatenate(readings)
        low, high = np.quantile(samples, [0.005, 0.995], axis=0)
        # One value such as 9999 from a failed sensor would otherwise outweigh a year of running.
        bounds = 2 * low - high, 2 * high - low
        self._clipped = ((samples < bounds[0]) | (samples > bounds[1])).sum(axis=0)
        self.samples = np.clip(samples, *bounds)
        self.tracks = [
            _track(log_times(data, log), np.clip(values, *bounds))
            for log, values in zip(units_of, readings, strict=True)
        ]
        self.levels, self.covered = self.step_means(lambda values: values)
        if not self.covered.any():
            raise DataError(
                "The stress log has no sample between any two wear readings. Check their times."
            )
        self._gaps = _gap_notes(list(units_of))
        self._starts: dict[tuple[int, int], int] = {}

    def step_means(self, of: Callable[[Array], Array]) -> tuple[Array, Array]:
        """The mean of a function of the stresses in each step of wear, and whether the log covers
        half of that step. A unit with no log gets the mean of all logs."""
        steps = self.data.steps
        means = np.tile(of(self.samples).mean(axis=0), (len(steps.row), 1))
        covered, tracks = np.zeros(len(steps.row)), self.track_of[self.data.unit[steps.row]]
        starts, ends = self.clock[steps.row - 1], self.clock[steps.row]
        for place, track in enumerate(self.tracks):
            own = tracks == place
            means[own], covered[own] = track.means(of(track.values), starts[own], ends[own])
        return means, covered >= (steps.end - steps.start) / 2

    @cached_property
    def seen(self) -> Array:
        """The lowest and the highest level at which wear was measured, for each stress."""
        return np.quantile(self.levels[self.covered], [0, 1], axis=0)

    def present_start(self, track: int, stresses: list[int]) -> int:
        """The first sample since which none of these stresses has changed its level."""
        own, day = self.tracks[track], factor("days", self.data.time_unit)
        for stress in stresses:
            if (track, stress) not in self._starts:
                self._starts[track, stress] = present_start(own.time, own.values[:, stress], day)
        return max((self._starts[track, stress] for stress in stresses), default=0)

    def notes(self) -> list[Note]:
        """What the log leaves open."""
        data, notes = self.data, []
        if len(missing := np.flatnonzero(self.track_of[data.own_units] < 0)):
            names = listing([data.names[unit] for unit in missing], 4)
            notes.append(
                Note(
                    "asset-not-logged",
                    f"The stress log has nothing on {names}; the others' stresses stand in.",
                )
            )
        logged = self.track_of[data.unit[data.steps.row]] >= 0
        if gaps := int((logged & ~self.covered).sum()):
            notes.append(
                Note(
                    "log-gap",
                    f"The stress log covers under half of {counted(gaps, 'interval')} between wear"
                    " readings. What it does show of that machine stands in.",
                )
            )
        notes += [
            Note(
                "wild-stress",
                f"{stress.name} has {counted(count, 'sample')} far outside all others, which were"
                " drawn in to the edge of those.",
            )
            for stress, count in zip(self.stresses, self._clipped, strict=True)
            if count
        ]
        return notes + self._gaps


def _without_gaps(logs: list[StressLog]) -> list[Array]:
    """Each log's means. A stress that one asset lacks takes the mean of the others."""
    means = [log.filled_means for log in logs]
    known = sum((~np.isnan(one)).sum(axis=0) for one in means)
    usual = sum(np.nansum(one, axis=0) for one in means) / np.maximum(known, 1)
    return [np.where(np.isnan(one), usual, one) for one in means]


def _gap_notes(logs: list[StressLog]) -> list[Note]:
    missing = np.sum([np.isnan(log.means).sum(axis=0) for log in logs], axis=0)
    names = [stress.name for stress, count in zip(logs[0].stresses, missing, strict=True) if count]
    note = Note(
        "missing-readings",
        f"The stress log lacks {counted(missing.sum(), 'reading')} of {listing(names)}. Those"
        " before and after stand in, or the other assets' where one has none.",
    )
    return [note] if names else []


def _track(times: Array, values: Array) -> StressTrack:
    """Samples at one time are averaged. A gap of over ten usual intervals is not covered."""
    time, which = np.unique(times, return_inverse=True)
    sums = np.column_stack([np.bincount(which, column) for column in values.T])
    steps = np.diff(time)
    usual = float(np.median(steps)) if len(steps) else 1.0
    duration = np.append(usual, np.where(steps > 10 * usual, usual, steps))
    return StressTrack(time, duration, sums / np.bincount(which)[:, None])
