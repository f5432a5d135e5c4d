"""Validated lives: what every life analysis starts from."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, in_pairs, is_sorted, merge_ties, rows_by_label
from relia_core.errors import DataError
from relia_core.formatting import counted
from relia_core.life.validation import as_labels, as_numbers, check_times, checked_counts, refuse

# Above this many rows, slow fits work on a condensed copy with about four rows for each bin.
_MOST_ROWS, _BINS = 50_000, 600


@dataclass(frozen=True, eq=False, repr=False)
class LifeData:
    """Lives of units, each known to end between ``lower`` and ``upper``.

    A failure has lower = upper, a suspension an infinite upper, and a unit found failed at its
    first inspection a lower of 0. Build it with ``from_arrays`` or ``from_intervals``.

    Examples
    --------
    >>> from relia_core import LifeData
    >>> LifeData.from_arrays([120, 340, 500], failed=[True, True, False], count=[1, 1, 8])
    <LifeData of 10 units: 2 failed, 8 suspended>
    """

    lower: Array
    upper: Array
    count: Array
    entry: Array | None = None
    mode: Array | None = None
    group: Array | None = None
    unit: str = ""

    def __repr__(self) -> str:
        counts = f"{self.failures:,} failed, {self.suspensions:,} suspended"
        return f"<LifeData of {counted(self.units, 'unit')}: {counts}>"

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
        lower = as_numbers("time", time)
        upper = lower
        if failed is not None:
            flags = as_numbers("failed", failed, len(lower))
            is_failure = flags == 1
            refuse(~is_failure & (flags != 0), "'failed' must be true or false (1 or 0).")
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
        lower = as_numbers("start", start)
        upper = as_numbers("end", end, len(lower))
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
    def in_order(self) -> LifeData:
        """The rows from youngest to oldest, which spares later steps their own sorting."""
        return self if is_sorted(self.time) else self.select(np.argsort(self.time))

    @cached_property
    def condensed(self) -> LifeData:
        """A few thousand rows with the likelihood of a long file, to about a thousandth in ln L.

        A short file, and one with intervals or late entry, stands for itself.
        """
        if len(self.lower) <= _MOST_ROWS or not self.is_rankable:
            return self
        data, kinds = self.in_order, []
        for rows in (data.failed, ~data.failed & (data.lower > 0)):
            times, counts = merge_ties(data.lower[rows], data.count[rows])
            kinds.append(
                in_pairs(times, counts, _BINS) if len(times) > 4 * _BINS else (times, counts)
            )
        (failed, failures), (suspended, suspensions) = kinds
        upper = np.append(failed, np.full(len(suspended), np.inf))
        counts = np.append(failures, suspensions)
        return LifeData(np.append(failed, suspended), upper, counts, unit=self.unit)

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
    check_times(lower, upper)
    weights = np.ones(size) if count is None else checked_counts(count, size)
    ages = None
    if entry is not None:
        ages = as_numbers("entry", entry, size)
        refuse(~(ages >= 0), "the age at entry is missing or negative.")
        # A unit that entered working cannot have failed before it entered.
        lower = np.where((lower == 0) & (upper < np.inf), ages, lower)
        refuse((ages > lower) | (ages >= upper), "the life ends before observation begins.")
        ages = ages if ages.any() else None
    columns = (
        lower,
        upper,
        weights,
        ages,
        as_labels("mode", mode, size),
        as_labels("group", group, size),
    )
    for column in columns:
        if column is not None:
            column.flags.writeable = False
    data = LifeData(*columns, unit=unit)
    return data if weights.all() else data.select(weights > 0)
