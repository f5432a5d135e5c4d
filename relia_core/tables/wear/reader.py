"""Read a table as wear readings: long, with a column for each unit, or with several indicators."""

from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array, rows_by_label
from relia_core.degradation.data import Indicators, WearData
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.number_columns import read_numbers
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.cells.time_columns import read_times
from relia_core.tables.cells.units import name_and_unit
from relia_core.tables.cells.words import fold_header, quoted
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import Account, Reading
from relia_core.tables.table import Table
from relia_core.tables.wear.columns import (
    are_different_measures,
    ask_whether_increments,
    read_states,
    read_units,
    value_and_time_columns,
    which_column,
)
from relia_core.tables.wear.failures import failed_units
from relia_core.tables.wear.indicators import fill_gaps, with_indicators
from relia_core.tables.wear.roles import WEAR, guess_roles
from relia_core.tables.wear.rows import (
    WearRows,
    cumulative,
    from_new,
    note_gaps,
    note_lone_readings,
    validated,
)


@dataclass(frozen=True, eq=False)
class WearReading:
    """The readings, with an account of how they were read, and the columns that they come from."""

    data: WearData
    account: Account
    columns: tuple[str, ...]


@dataclass(frozen=True)
class Purpose:
    """What a table is read for.

    ``all_failed`` says that it holds histories. ``histories`` are those that were read for it, and
    whose measurements it must have. With ``no_threshold``, units that failed allow several
    indicators.
    """

    no_threshold: bool = False
    all_failed: bool = False
    histories: WearReading | None = None

    def roles(self, table: Table, options: ReadOptions) -> dict[str, str]:
        """A role for each column."""
        if self.histories is None:
            roles = guess_roles(table, options)
            return guess_roles(table, options, combine=True) if self.combines(roles) else roles
        wanted = self.histories.columns
        known = {fold_header(column.name) for column in table.columns}
        if self.histories.data.indicators or (
            len(wanted) == 1 and fold_header(wanted[0]) in known and not options.roles
        ):
            chosen = with_indicators(table, options, wanted)
            names = {table.column(name).name for name in wanted}
            return {
                name: "ignore" if role == "wear" and name not in names else role
                for name, role in guess_roles(table, chosen).items()
            }
        return guess_roles(table, options)

    def combines(self, roles: dict[str, str]) -> bool:
        """Whether several measurements are taken as indicators."""
        if self.histories:
            return self.histories.data.indicators is not None
        return self.no_threshold and (self.all_failed or "failed" in roles.values())


def read_wear(table: Table, options: ReadOptions, purpose: Purpose | None = None) -> WearReading:
    """Raises a DataError that names the row, or a Question where the table is ambiguous."""
    purpose = purpose or Purpose()
    reading = Reading(table, options, roles := purpose.roles(table, options))
    columns, clock = value_and_time_columns(reading)
    like = purpose.histories.data if purpose.histories else None
    if like and like.indicators:
        columns = [table.column(name) for name in like.indicators.names]
    several = bool(like and like.indicators) or are_different_measures(reading, columns)
    if several and not purpose.combines(roles):
        raise which_column(reading, columns)
    wide, increments = len(columns) > 1 and not several, roles[columns[0].name] == "increment"

    time, time_unit = read_times(reading, clock)
    assert time is not None
    numbers = [read_numbers(reading, column, physical=True) for column in columns]
    values, states = np.column_stack([one.values for one in numbers]), read_states(reading)
    units = read_units(reading, time, states, wide=wide)
    order = time if roles[clock.name] == "time" else np.arange(len(time))
    failed = [] if wide else failed_units(reading, units, order)
    rows = _rows(reading, columns, units, time, values, several)
    rows = cumulative(reading, rows, clock, increments)
    if several:
        fill_gaps(reading, rows, columns)
    if increments:
        _note_missing_increments(reading, time, values)
    if time_unit == "date":
        for own in rows_by_label(rows.unit).values():
            rows.time[own] -= rows.time[own].min()
        reading.facts.append("Ages count in days from each unit's first reading")
    elif not several and (increments or says(columns[0], WEAR)):
        rows = from_new(reading, rows)

    def build(some: WearRows) -> WearData:
        names = tuple(column.name for column in columns)
        unmarked = purpose.all_failed and not reading.columns("failed")
        return WearData.from_arrays(
            some.time,
            Indicators(names, some.value) if several else some.value,
            some.unit,
            None if states is None else states[some.source],
            time[some.source] if time_unit == "date" else None,
            failed=np.isin(some.unit, failed) | unmarked,
            falling=like.falling if like else None,
        )

    data = validated(reading, rows, build)
    note_lone_readings(reading, rows)
    if wide:
        note_gaps(reading, columns, values)
    if not (increments or several or like or data.ended.any()) and len(data.steps.row):
        ask_whether_increments(reading, data, columns)
    title, unit = name_and_unit(columns[0].name)
    if increments or len(columns) > 1 or not columns[0].header:
        title = "Wear" if increments else "Reading"
    data = replace(
        data,
        time_unit="days" if time_unit == "date" else time_unit,
        wear_unit="" if several else unit or numbers[0].unit,
        title=title,
    )
    line = _described(reading, data, rows, columns, clock)
    return WearReading(data, reading.account(line), tuple(column.name for column in columns))


def _rows(
    reading: Reading, columns: list[Column], units: Array, time: Array, values: Array, several: bool
) -> WearRows:
    reading.leave_out(np.flatnonzero(np.isnan(values).all(axis=1)), "no wear reading.")
    if not reading.kept.any():
        raise DataError("The table has no wear reading.")
    if several:
        source = np.flatnonzero(reading.kept)
        return WearRows(source, units[source], time[source], values[source])
    source, place = np.nonzero(~np.isnan(values) & reading.kept[:, None])
    names = np.array([name_and_unit(column.name)[0] for column in columns], dtype=object)
    unit = units[source] if len(columns) == 1 else names[place]
    return WearRows(source, unit, time[source], values[source, place])


def _note_missing_increments(reading: Reading, time: Array, values: Array) -> None:
    gaps = np.flatnonzero(np.isnan(values).any(axis=1) & (time < np.nanmax(time)))
    if len(gaps):
        reading.notes.append(
            f"An increment is missing in row {listing(reading.table.rows[gaps])}. The next is taken"
            " to include it."
        )


def _described(
    reading: Reading, data: WearData, rows: WearRows, columns: list[Column], clock: Column
) -> str:
    kind = "falling" if data.falling else "rising"
    if data.indicators or reading.columns("increment"):
        kind = "indicators" if data.indicators else "increments"
    count = len(set(zip(rows.source.tolist(), rows.unit.tolist(), strict=True)))
    names = listing([quoted(column.name) for column in columns], 2)
    parts = [
        f"{counted(count, 'reading')} of {counted(len(data.names), 'unit')}",
        f"{names} ({kind}) against {quoted(clock.name)}",
    ]
    if data.ended.any():
        parts.append(f"{data.ended.sum():,} ran to failure")
    if len(data.states) > 1:
        parts.append(counted(len(data.states), "state"))
    return "; ".join(parts)
