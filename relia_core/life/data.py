"""Validated lives: what every life analysis starts from."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, rows_by_label
from relia_core.errors import DataError, RowError

# Counts are summed as floats, which hold whole numbers exactly up to 9e15.
MOST_UNITS = 1e15
# Leaves room for the bounds and plots, which reach far beyond the data, to stay finite.
TIME_RANGE = (1e-100, 1e100)


@dataclass(frozen=True, eq=False)
class LifeData:
    """Lives of units, each known to end between ``lower`` and ``upper``.

    A failure has lower = upper, a suspension an infinite upper, and a unit found failed at its
    first inspection a lower of 0. Build it with ``from_arrays`` or ``from_intervals``.
    """

    lower: Array
    upper: Array
    count: Array
    entry: Array | None = None
    mode: Array | None = None
    group: Array | None = None
    unit: str = ""

    @classmethod
    def from_arrays(
        cls,
        time: ArrayLike,
        failed: ArrayLike | None = None,
        *,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        mode: ArrayLike | None = None,
        group: ArrayLike | None = None,
        unit: str = "",
    ) -> LifeData:
        """Lives that ended in a failure (``failed`` true or 1, the default) or a suspension.

        ``count`` is the number of units in each row. ``entry`` is the age at which observation
        began (left truncation), and ``time`` stays the total age. ``mode`` and ``group`` are
        labels. ``unit`` names the unit of time.
        """
        lower = _numbers("time", time)
        upper = lower
        if failed is not None:
            flags = _numbers("failed", failed, len(lower))
            is_failure = flags == 1
            _refuse(~is_failure & (flags != 0), "'failed' must be true or false (1 or 0).")
            upper = np.where(is_failure, lower, np.inf)
        return _validated(lower, upper, count, entry, mode, group, unit)

    @classmethod
    def from_intervals(
        cls,
        start: ArrayLike,
        end: ArrayLike,
        *,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        mode: ArrayLike | None = None,
        group: ArrayLike | None = None,
        unit: str = "",
    ) -> LifeData:
        """Units last seen working at age ``start`` and found failed at age ``end``.

        A start of 0 is left censoring, start = end an exact failure, and an end of infinity,
        NaN or None a suspension at ``start``. The other arguments are those of ``from_arrays``.
        """
        lower = _numbers("start", start)
        upper = _numbers("end", end, len(lower))
        upper[np.isnan(upper)] = np.inf
        return _validated(lower, upper, count, entry, mode, group, unit)

    @cached_property
    def failed(self) -> Array:
        """Which rows are failures, at a known time or within an interval."""
        return self.upper < np.inf

    @cached_property
    def units(self) -> int:
        """The number of units, counts included."""
        return int(self.count.sum())

    @cached_property
    def failures(self) -> int:
        """The number of units that failed."""
        return int((self.count * self.failed).sum())

    @property
    def suspensions(self) -> int:
        """The number of units that had not failed when last seen."""
        return self.units - self.failures

    @cached_property
    def has_intervals(self) -> bool:
        """Whether any failure is known only to lie between two ages."""
        return bool((self.failed & (self.lower < self.upper)).any())

    @property
    def is_rankable(self) -> bool:
        """Whether there are only exact failures and suspensions, all watched from new."""
        return self.entry is None and not self.has_intervals

    @cached_property
    def time(self) -> Array:
        """The age at which each row was last seen."""
        return np.where(self.failed, self.upper, self.lower)

    @cached_property
    def is_singly_censored(self) -> bool:
        """Whether the data is rankable and no suspension comes before the last failure."""
        last_failure = self.lower[self.failed].max(initial=0)
        return self.is_rankable and bool((self.lower[~self.failed] >= last_failure).all())

    @cached_property
    def is_failure_censored(self) -> bool:
        """Whether units were suspended, if at all, only at the moment of another's failure."""
        return self.is_rankable and bool(np.isin(self.lower[~self.failed], self.upper).all())

    def select(self, rows: Array) -> LifeData:
        """The given rows only."""
        entry, mode, group = (
            None if column is None else column[rows]
            for column in (self.entry, self.mode, self.group)
        )
        if entry is not None and not entry.any():
            entry = None
        return LifeData(
            self.lower[rows], self.upper[rows], self.count[rows], entry, mode, group, self.unit
        )

    @cached_property
    def group_rows(self) -> dict[str, Array]:
        """The rows of each group, by its label."""
        return {} if self.group is None else rows_by_label(self.group)

    @cached_property
    def mode_rows(self) -> dict[str, Array]:
        """The failed rows of each mode, by its label. Failures without one are 'unlabelled'."""
        if self.mode is None:
            return {}
        failed = np.flatnonzero(self.failed)
        labels = np.where(self.mode[failed] == "", "unlabelled", self.mode[failed])
        return {name: failed[rows] for name, rows in rows_by_label(labels).items()}

    def for_mode(self, name: str) -> LifeData:
        """The lives of one mode: a failure by another is a suspension when last seen working."""
        upper = np.full_like(self.upper, np.inf)
        rows = self.mode_rows[name]
        upper[rows] = self.upper[rows]
        return replace(self, upper=upper, mode=None)


def _numbers(name: str, values: ArrayLike, size: int | None = None) -> Array:
    if getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M"):
        raise DataError(f"'{name}' holds dates or durations. Convert them to hours or days.")
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise DataError(f"'{name}' must hold numbers only ({error}).") from error
    return _one_per_row(name, array, size)


def _labels(name: str, values: ArrayLike | None, size: int) -> Array | None:
    if values is None:
        return None
    cells = _one_per_row(name, np.array(values, dtype=object), size).tolist()
    return np.array([cell if type(cell) is str else _label(cell) for cell in cells], dtype=object)


def _label(cell: object) -> str:
    text = str(cell)
    return "" if text in ("None", "nan", "<NA>") else text


def _one_per_row(name: str, array: Array, size: int | None) -> Array:
    if array.ndim != 1:
        raise DataError(f"'{name}' must be a flat list with one value for each row.")
    if size is not None and len(array) != size:
        raise DataError(f"'{name}' has {len(array)} values, but there are {size} times.")
    return array


def _refuse(wrong: Array, problem: str) -> None:
    if wrong.any():
        raise RowError(np.flatnonzero(wrong), problem)


def _validated(
    lower: Array,
    upper: Array,
    count: ArrayLike | None,
    entry: ArrayLike | None,
    mode: ArrayLike | None,
    group: ArrayLike | None,
    unit: str,
) -> LifeData:
    size = len(lower)
    if size == 0:
        raise DataError("There are no lives to analyse.")
    _check_times(lower, upper)
    weights = np.ones(size) if count is None else _checked_counts(count, size)
    ages = None
    if entry is not None:
        ages = _numbers("entry", entry, size)
        _refuse(~(ages >= 0), "the age at entry is missing or negative.")
        # A unit that entered working cannot have failed before it entered.
        lower = np.where((lower == 0) & (upper < np.inf), ages, lower)
        _refuse((ages > lower) | (ages >= upper), "the life ends before observation begins.")
        ages = ages if ages.any() else None
    columns = (
        lower,
        upper,
        weights,
        ages,
        _labels("mode", mode, size),
        _labels("group", group, size),
    )
    for column in columns:
        if column is not None:
            column.flags.writeable = False
    data = LifeData(*columns, unit=unit)
    return data if weights.all() else data.select(weights > 0)


def _check_times(lower: Array, upper: Array) -> None:
    least, most = TIME_RANGE
    plain = (upper == lower) | (upper == np.inf)
    if least <= lower.min() and lower.max() <= most and plain.all():
        return
    _refuse(~np.isfinite(lower), "the time is missing or infinite.")
    _refuse(
        (lower < 0) | (upper < 0),
        "the time is negative. A negative life is usually two dates subtracted the wrong way"
        " round.",
    )
    _refuse(upper < lower, "the interval ends before it starts.")
    _refuse(upper == 0, "a failure at time 0 (dead on arrival) cannot be part of a life fit.")
    for times in (lower, upper):
        _refuse(
            ((times > most) & (times < np.inf)) | ((times < least) & (times > 0)),
            f"the time lies outside the range {least:g} to {most:g}.",
        )


def _checked_counts(count: ArrayLike, size: int) -> Array:
    weights = _numbers("count", count, size)
    _refuse(
        ~((weights >= 0) & (weights <= MOST_UNITS) & (weights == np.floor(weights))),
        f"the count must be a whole number from 0 to {MOST_UNITS:g}.",
    )
    if not 0 < weights.sum() <= MOST_UNITS:
        raise DataError(f"The counts must add up to between 1 and {MOST_UNITS:g} units.")
    return weights
