"""The layouts in which a table gives lives as numbers: times, lists and intervals."""

import re

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.number_columns import Numbers, in_unit, read_numbers
from relia_core.tables.cells.units import unit_named
from relia_core.tables.cells.words import quoted
from relia_core.tables.files.framing import is_sum_of
from relia_core.tables.life.counted import with_two_counts
from relia_core.tables.life.lives import Lives, note_all_failed
from relia_core.tables.life.status import Meanings
from relia_core.tables.life.vocabulary import status_meaning
from relia_core.tables.reading import Reading, missing_cells
from relia_core.units import factor

_INSPECTED = re.compile(r"inspe[ck]|read ?out|بازرسی")


def from_times(reading: Reading, column: Column, status: Meanings | None) -> Lives:
    """One time in each row, with a status beside it, a mark on it, or neither."""
    if column.kind == "number" and len(column.cells) < 10_000:
        _refuse_stacked_lists(reading, column)
    numbers = _by_unit_column(reading, read_numbers(reading, column, required=True, marks=True))
    origin = f"time from {quoted(column.name)}"
    lower, upper = _by_marks(numbers)
    if _INSPECTED.search(column.words) and not (status and status.rows("found-failed").any()):
        reading.notes.append(
            f"The times in {quoted(column.name)} were read as exact. If failures were only found"
            " then, the life comes out too long: give each the start and end of its interval."
        )
    if status:
        origin += f", status from {quoted(status.column.name)}"
        if reading.roles[status.column.name] == "mode" and not status.rows("suspension").any():
            note_all_failed(reading)
        suspended, found_failed = status.rows("suspension"), status.rows("found-failed")
        reading.reject(status.rows("interval"), "needs a start and an end column.", status.column)
        if numbers.marks is not None:
            clash = (numbers.marks != "") & ((numbers.marks == "+") != suspended)
            reading.reject(clash, "contradicts the status beside it.", column)
        lower = np.where(found_failed, 0, lower) if found_failed.any() else lower
        upper = np.where(suspended, np.inf, upper)
    elif dated := reading.column("failed-on"):
        origin += f", failed where {quoted(dated.name)} has a date"
        upper = np.where(missing_cells(dated), np.inf, upper)
    elif reading.columns("failure-count") or reading.columns("suspension-count"):
        return with_two_counts(reading, lower, upper, numbers.unit, origin)
    elif numbers.marks is None:
        note_all_failed(reading)
        cells = column.cells.to_pylist() if 4 < len(column.cells) < 1000 else [""]
        if is_sum_of(cells[-1], cells[:-1]):
            reading.notes.append(
                f"Row {reading.table.rows[-1]} equals the sum of the rows above it. It was read as"
                " a life; delete it if it is a total."
            )
    return Lives(lower, upper, numbers.unit, origin)


def from_lists(reading: Reading, status: Meanings | None) -> Lives:
    """Columns of failures and of suspensions, or a column for each group, of any lengths."""
    columns = [
        column
        for column in reading.table.columns
        if reading.roles[column.name] in ("time", "failures", "suspensions")
    ]
    if len(columns) == 2 and (lives := _from_failure_and_limit(reading)):
        return lives
    parts, unit = [], ""
    for column in columns:
        numbers = read_numbers(reading, column, marks=True)
        unit = unit or numbers.unit
        values = in_unit(reading, column, numbers, unit)
        lower, upper = _by_marks(Numbers(values, unit, numbers.marks))
        if reading.roles[column.name] == "suspensions":
            upper = np.full_like(upper, np.inf)
        elif status and reading.roles[column.name] == "time":
            upper = np.where(status.rows("suspension"), np.inf, upper)
        rows = np.flatnonzero(~np.isnan(values))
        parts.append((lower[rows], upper[rows], rows, np.full(len(rows), column.name, object)))
    lower, upper, source, names = map(np.concatenate, zip(*parts, strict=True))
    per_row = np.bincount(source, minlength=len(reading.kept))
    reading.leave_out(per_row == 0, "no time is given.")
    # Lists end where they end, and one entry to a row leaves gaps by design. Others are losses.
    for column, (_, _, rows, _) in zip(columns, parts, strict=True):
        gaps = np.setdiff1d(np.arange(rows.max(initial=0)), rows)
        if per_row.max() > 1 and len(gaps := gaps[per_row[gaps] > 0]):
            reading.notes.append(
                f"The list {quoted(column.name)} has {counted(len(gaps), 'gap')}, with no value in"
                f" row {listing(reading.table.rows[gaps])}."
            )
    if np.isfinite(upper).all() and not status and not reading.columns("suspensions"):
        note_all_failed(reading)
    origin = f"times from {listing([quoted(column.name) for column in columns])}"
    return Lives(
        lower, upper, unit, origin, source, group=names if reading.columns("time") else None
    )


def from_intervals(reading: Reading, status: Meanings | None) -> Lives:
    """The last inspection passed and the first one failed, as Minitab and Weibull++ lay it out."""
    first, last = reading.column("start"), reading.column("end")
    if first is None or last is None:
        raise DataError("Inspection intervals need both a start column and an end column.")
    starts = read_numbers(reading, first)
    ends = read_numbers(reading, last, infinite=True)
    unit = starts.unit or ends.unit
    start, end = starts.values, in_unit(reading, last, ends, unit)
    reading.reject(np.isnan(start) & ~np.isfinite(end), "the interval has no start and no end.")
    lower, upper = np.nan_to_num(start), np.where(np.isnan(end), np.inf, end)
    if status:
        suspended, found_failed = status.rows("suspension"), status.rows("found-failed")
        # A unit that was found failed may have its age in either column, or in both.
        upper = np.where(found_failed & np.isinf(upper), lower, upper)
        lower = np.where(found_failed & (lower == upper), 0, lower)
        reading.reject(~suspended & np.isinf(upper), "is needed for a failure.", last)
        reading.reject(suspended & (upper < lower), "the interval ends before it starts.")
        # Beside a plain 'failed', no last inspection means that the time itself is known. But where
        # survivors have only a start, the failures with only an end were found at that age.
        exact = status.rows("failure") & np.isnan(start)
        if suspended.any() and np.isinf(upper[suspended]).all():
            exact &= status.rows("found-failed").any()
        lower = np.where((suspended | exact) & np.isfinite(upper), upper, lower)
        upper = np.where(suspended, np.inf, upper)
    origin = f"intervals from {quoted(first.name)} to {quoted(last.name)}"
    if reading.columns("failure-count") or reading.columns("suspension-count"):
        return with_two_counts(reading, lower, upper, unit, origin)
    return Lives(lower, upper, unit, origin)


def from_meter(reading: Reading, status: Meanings | None) -> Lives:
    """Each life is the difference of two readings of a meter."""
    first, last = reading.column("meter-start"), reading.column("meter-end")
    if first is None or last is None:
        raise DataError("Lives by the meter need a reading at the start and one at the end.")
    start, end = (read_numbers(reading, column, required=True) for column in (first, last))
    length = np.round(in_unit(reading, last, end, start.unit) - start.values, 9)
    reading.reject(length < 0, "is below the reading at the start.", last)
    if status is None:
        note_all_failed(reading)
    upper = np.where(status.rows("suspension"), np.inf, length) if status else length
    origin = f"{quoted(last.name)} less {quoted(first.name)}"
    return Lives(length, upper, start.unit or end.unit, origin)


def _from_failure_and_limit(reading: Reading) -> Lives | None:
    """A row is one unit where each has its end of observation, and some failed before theirs."""
    failed, watched = reading.columns("failures"), reading.columns("suspensions")
    if not (failed and watched) or not re.search("cens", watched[0].words):
        return None
    failures, limits = (read_numbers(reading, one[0], marks=True) for one in (failed, watched))
    limit, blank = in_unit(reading, watched[0], limits, failures.unit), np.isnan(failures.values)
    has_gaps = (blank[:-1] & ~blank[1:]).any()
    if not has_gaps or np.isnan(limit).any() or (failures.values > limit).any():
        return None
    time = np.where(blank, limit, failures.values)
    origin = f"time from {quoted(failed[0].name)}, or else {quoted(watched[0].name)}"
    return Lives(time, np.where(blank, np.inf, time), failures.unit or limits.unit, origin)


def _refuse_stacked_lists(reading: Reading, column: Column) -> None:
    """A heading among the times is no bad row to skip: the rows below it mean something else."""
    cells, which = column.distinct
    for place, cell in enumerate(cells):
        if len(cell) > 1 and status_meaning(cell) and len(reading.table.columns) == 1:
            raise DataError(
                f"Row {reading.table.rows[which == place][0]} starts a second list, {quoted(cell)},"
                " below the first. Put the two lists side by side, each under its heading."
            )


def _by_unit_column(reading: Reading, numbers: Numbers) -> Numbers:
    """Times whose unit stands in a column of its own, all in the most common of those units."""
    column = reading.column("unit")
    if column is None:
        return numbers
    cells, which = column.distinct
    units = [unit_named(cell) or "" for cell in cells]
    unit = units[np.bincount(which).argmax()]
    sizes = np.array([factor(own, unit) or np.nan for own in units])[which]
    reading.reject(np.isnan(sizes), f"is not a unit that converts to {unit}.", column)
    if len(set(units)) > 1:
        reading.notes.append(f"{quoted(column.name)} mixes units. All were converted to {unit}.")
    return Numbers(numbers.values * sizes, unit, numbers.marks)


def _by_marks(numbers: Numbers) -> tuple[Array, Array]:
    values, marks = numbers.values, numbers.marks
    if marks is None:
        return values, values
    return np.where(marks == "<", 0, values), np.where(marks == "+", np.inf, values)
