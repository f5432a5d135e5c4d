"""The readings one by one: summed where they are steps, validated, and accounted for."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array, rows_by_label
from relia_core.degradation.data import RENEWED, WearData
from relia_core.errors import DataError, RowError
from relia_core.formatting import counted, listing
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.words import quoted
from relia_core.tables.reading import Reading


@dataclass(eq=False)
class WearRows:
    """One entry for each reading. ``source`` is its row in the table.

    With several indicators, ``value`` has a column for each.
    """

    source: Array
    unit: Array
    time: Array
    value: Array

    def take(self, chosen: Array) -> "WearRows":
        """Some of the readings."""
        return WearRows(
            self.source[chosen], self.unit[chosen], self.time[chosen], self.value[chosen]
        )


def cumulative(reading: Reading, rows: WearRows, clock: Column, increments: bool) -> WearRows:
    """Intervals summed to times, and increments to wear."""
    if not increments and reading.roles[clock.name] == "time":
        return rows
    for own in rows_by_label(rows.unit).values():
        if reading.roles[clock.name] == "interval":
            rows.time[own] = np.cumsum(rows.time[own])
        if increments:
            own = own[np.argsort(rows.time[own], kind="stable")]
            rows.value[own] = np.cumsum(rows.value[own])
    return rows


def from_new(reading: Reading, rows: WearRows) -> WearRows:
    """Add no wear at time 0, for each unit first read after about one usual interval."""
    firsts = []
    for own in rows_by_label(rows.unit).values():
        own = own[np.argsort(rows.time[own])]
        steps, wear = np.diff(rows.time[own]), rows.value[own]
        if (
            len(steps)
            and 0 < rows.time[own[0]] <= 1.5 * np.median(steps)
            and 0 <= wear[0] <= wear[-1] / 2
        ):
            firsts.append(own[0])
    if not firsts:
        return rows
    reading.facts.append("Wear is taken to have been 0 at time 0")
    both = rows.take(np.concatenate([np.arange(len(rows.time)), firsts]))
    both.time[-len(firsts) :] = both.value[-len(firsts) :] = 0
    return both


def validated(reading: Reading, rows: WearRows, build: Callable[[WearRows], WearData]) -> WearData:
    """The data, less any bad rows that the user asked to leave out."""
    while True:
        some = rows.take(reading.kept[rows.source])
        if not len(some.source):
            raise DataError("The table has no wear reading.")
        try:
            data = build(some)
        except RowError as error:
            # A renewal is no bad row: leaving it out would only move the drop to the next one.
            if error.problem == RENEWED:
                row = reading.table.rows[some.source[error.rows[0]]]
                raise DataError(
                    f"Row {row}, {quoted(some.unit[error.rows[0]])}: {error.problem}"
                ) from error
            reading.reject(some.source[error.rows], error.problem)
        else:
            data = replace(data, source=reading.table.rows[some.source[data.source - 1]])
            return data.without_idle_states() if len(data.steps.row) else data


def note_lone_readings(reading: Reading, rows: WearRows) -> None:
    """Name what adds nothing to the fit, though its row is in use."""
    table, used = reading.table, rows.take(reading.kept[rows.source])
    if lone := [
        f"{quoted(name)} (row {table.rows[used.source[own[0]]]})"
        for name, own in rows_by_label(used.unit).items()
        if len(own) == 1
    ]:
        reading.notes.append(
            f"Only one reading of {listing(lone)}, which says nothing about the rate of wear."
            " If that is another spelling of a unit's name, correct it."
        )


def note_gaps(reading: Reading, columns: list[Column], values: Array) -> None:
    """Name the empty cells of a table that has a column for each unit."""
    table, missing = reading.table, np.isnan(values)
    # A column that ends early is a unit taken out of service.
    read_later = np.logical_or.accumulate(~missing[::-1])[::-1]
    row, place = np.nonzero(missing & read_later & reading.kept[:, None])
    if len(row):
        reading.notes.append(
            f"{counted(len(row), 'cell')} with no reading skipped, the first in row"
            f" {table.rows[row[0]]}, column {quoted(columns[place[0]].name)}."
        )
    if empty := [quoted(c.name) for c in table.columns if c.kind == "empty" and c.header]:
        reading.notes.append(f"No readings are listed under {listing(empty)}.")
