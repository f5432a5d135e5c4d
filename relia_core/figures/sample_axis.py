"""The axis along which a log's samples lie, and the thinning of long logs on it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array, runs
from relia_core.figures.description import Axis, Series
from relia_core.formatting import with_unit
from relia_core.monitoring.log import StressLog

PIXELS = 2000


@dataclass(frozen=True, eq=False)
class SampleAxis:
    """The samples ``shown``, each at ``x`` and reaching from one of ``edges`` to the next."""

    axis: Axis
    shown: slice
    x: Array
    edges: Array

    @classmethod
    def of(cls, log: StressLog, shown: slice = slice(None)) -> SampleAxis:
        """By time where the log has times, else by the samples' numbers."""
        title, x = "Sample", np.arange(1.0, len(log) + 1)
        is_date = False
        if log.time is not None and (np.diff(log.time) > 0).all():
            is_date = log.time_unit == "date"
            title, x = "Date" if is_date else with_unit("Time", log.time_unit), log.time
        elif log.labels.dtype != object and (np.diff(log.labels) > 0).all():
            x = log.labels.astype(float)
        x = x[shown]
        half = np.median(np.diff(x)) / 2 if len(x) > 1 else 0.5
        edges = np.concatenate([[x[0] - half], (x[1:] + x[:-1]) / 2, [x[-1] + half]])
        return cls(
            Axis(title, (edges[0], edges[-1]), "date" if is_date else "linear"), shown, x, edges
        )

    def pixel(self, rows: Array) -> Array:
        """In which of ``PIXELS`` equal parts of the axis each of these samples lies."""
        low, high = self.axis.limits
        return np.minimum((self.x[rows] - low) / (high - low) * PIXELS, PIXELS - 1).astype(int)

    def one_for_each_pixel(self, rows: Array, size: Array) -> Array:
        """Indices into ``rows``: the largest in each part of the axis that holds any."""
        pixel = self.pixel(rows)
        largest = np.zeros(PIXELS)
        np.maximum.at(largest, pixel, size)
        best = np.flatnonzero(size == largest[pixel])
        return best[np.unique(pixel[best], return_index=True)[1]]


def extremes(values: Array, parts: int) -> Array:
    """Indices that keep a line's outline: the lowest and the highest of each of so many parts."""
    if len(values) <= 2 * parts:
        return np.arange(len(values))
    width = -(-len(values) // parts)
    rows = np.pad(values, (0, -len(values) % width), "edge").reshape(-1, width)
    offsets, gaps = width * np.arange(len(rows)), np.isnan(rows)
    lowest, highest = np.where(gaps, np.inf, rows), np.where(gaps, -np.inf, rows)
    return np.unique([offsets + lowest.argmin(axis=1), offsets + highest.argmax(axis=1)])


def trace(
    name: str,
    along: SampleAxis,
    values: Array,
    colour: str,
    breaks: Array | bool = False,
    rivals: int = 1,
) -> Series:
    """A line through the samples. It runs over missing values, except at the ``breaks``."""
    rows = np.flatnonzero(~np.isnan(values) | breaks)
    rows = rows[extremes(values[rows], max(150, 1000 // rivals))]
    return Series("trace", name, along.x[rows], values[rows], colour=colour)


def envelope(name: str, along: SampleAxis, lower: Array, upper: Array, colour: str) -> list[Series]:
    """A band that holds the limits of every sample that has any."""
    if not len(rows := np.flatnonzero(~np.isnan(lower))):
        return []
    starts = np.arange(0, len(rows), -(-len(rows) // (PIXELS // 4)))
    ends = np.append(starts[1:], len(rows)) - 1
    x = np.column_stack([along.edges[rows[starts]], along.edges[rows[ends] + 1]]).ravel()
    low, high = np.minimum.reduceat(lower[rows], starts), np.maximum.reduceat(upper[rows], starts)
    # A corner is needed only where the band changes.
    changes = np.repeat((np.diff(low) != 0) | (np.diff(high) != 0), 2)
    kept = np.concatenate([[True], changes, [True]])
    return [
        Series("band", name, x[kept], np.repeat(low, 2)[kept], np.repeat(high, 2)[kept], colour)
    ]


def shading(name: str, along: SampleAxis, marked: Array, y: Axis, colour: str) -> list[Series]:
    """The marked samples shaded over the whole height. Of very many runs, the longest are."""
    starts, ends = runs(marked)
    if not len(starts):
        return []
    longest = np.sort(np.argsort(starts - ends, kind="stable")[: PIXELS // 4])
    x = np.repeat(along.edges[np.column_stack([starts, ends])[longest]].ravel(), 2)
    low, high = y.limits
    top = np.tile([low, high, high, low], len(longest))
    return [Series("band", name, x, np.full(len(x), low), top, colour)]


def level_line(
    name: str, along: SampleAxis, values: Array, colour: str, in_legend: bool = True
) -> Series:
    """A limit, which holds across each sample's width."""
    rows = np.flatnonzero(np.append(True, np.abs(np.diff(values)) > 1e-9 * np.abs(values[1:])))
    rows = rows[extremes(values[rows], 300)]
    x, y = np.append(along.edges[rows], along.edges[-1]), np.append(values[rows], values[-1])
    x[0] = along.edges[0]
    return Series("steps", name, x, y, colour=colour, dashed=True, in_legend=in_legend)


def padded(values: Array) -> tuple[float, float]:
    """Limits of a linear axis, with a little room around the values."""
    values = values[~np.isnan(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
    room = 0.06 * (high - low) or 1.0
    return low - room, high + room
