"""Tables in which each row says how many units failed, and how many left the test unfailed."""

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.number_columns import read_numbers
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.cells.words import quoted
from relia_core.tables.life.headers import could_be_time, holds_a_stress, names_a_running_total
from relia_core.tables.life.lives import Lives, note_all_failed
from relia_core.tables.options import ChoiceQuestion
from relia_core.tables.reading import Reading

# The roles that say what became of the units that did not fail.
_OF_SURVIVORS = {
    "suspension-count": "Units suspended at that time",
    "inspected": "Units inspected once, at that age",
    "at-risk": "Units still on test before that time",
}


def with_two_counts(reading: Reading, lower: Array, upper: Array, unit: str, origin: str) -> Lives:
    """The lives of the units that failed and of those that were suspended in each row."""
    failures = _failures(reading, len(lower))
    suspensions = _suspensions(reading, failures)
    if suspensions is None:
        suspensions = np.zeros(len(lower))
        _ask_about_other_counts(reading)
        if np.isfinite(upper).all():
            note_all_failed(reading)
    counts = np.array([failures, suspensions])
    reading.leave_out(np.abs(counts).sum(axis=0) == 0, "no unit failed or was suspended.")
    suspended, source = np.nonzero(counts)
    last_seen = np.where(np.isfinite(upper), upper, lower)[source]
    return Lives(
        np.where(suspended, last_seen, 0 if reading.columns("inspected") else lower[source]),
        np.where(suspended, np.inf, upper[source]),
        unit,
        origin,
        source,
        counts[suspended, source],
    )


def _failures(reading: Reading, rows: int) -> Array:
    column = reading.column("failure-count")
    if column is None:
        return np.zeros(rows)
    is_share = says(column, r"percent|fraction|proportion|prozent") or "%" in column.header
    if is_share and column.name not in reading.options.roles:
        raise DataError(
            f"{quoted(column.name)} holds shares. Give the numbers of units, since the bounds"
            " depend on them, and add those that did not fail."
        )
    failures = np.nan_to_num(read_numbers(reading, column).values)
    if names_a_running_total(column) and (np.diff(failures) >= 0).all():
        reading.facts.append(f"{quoted(column.name)} is a running total")
        return np.diff(failures, prepend=0)
    return failures


def _suspensions(reading: Reading, failures: Array) -> Array | None:
    """How many units were suspended in each row, if any column tells."""
    if column := reading.column("suspension-count"):
        counts = np.nan_to_num(read_numbers(reading, column).values)
        # A number that falls by exactly each row's failures counts the same survivors again.
        is_balance = len(counts) > 3 and failures[1:].any() and counts[0] > failures[1:].max()
        if is_balance and (-np.diff(counts) == failures[1:]).all():
            reading.facts.append(f"{quoted(column.name)} is the number still running")
            return np.append(np.zeros(len(counts) - 1), counts[-1])
        return counts
    if column := reading.column("inspected"):
        left = read_numbers(reading, column, required=True).values - failures
        reading.reject(left < 0, "is less than the number that failed.", column)
        return left
    if column := reading.column("at-risk"):
        before = read_numbers(reading, column, required=True).values
        left = before - failures - np.append(before[1:], 0)
        reading.reject(left < 0, "is less than its failures and the next row's units.", column)
        return left
    return None


def _ask_about_other_counts(reading: Reading) -> None:
    """Beside numbers of failures, other whole numbers may be the units that did not fail."""
    if total := reading.column("count"):
        raise _what_it_counts(total, "The table has both a number of failures and a count,")
    rows = np.arange(min(len(reading.kept), 2000))
    for column in reading.columns("ignore"):
        if column.name in reading.options.roles or column.is_row_number or holds_a_stress(column):
            continue
        if could_be_time(column) and not (np.nan_to_num(column.rough_values(rows)) % 1).any():
            reading.doubt(_what_it_counts(column, "Units that did not fail may be in the unused"))


def _what_it_counts(column: Column, reason: str) -> ChoiceQuestion:
    roles = _OF_SURVIVORS | {"ignore": "Something else"}
    return ChoiceQuestion(
        f"{reason} {quoted(column.name)}. What does that count?",
        " or ".join(f'--column "{column.name}={role}"' for role in roles),
        {label: {"roles": {column.name: role}} for role, label in roles.items()},
    )
