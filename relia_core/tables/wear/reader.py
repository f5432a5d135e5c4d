"""Read a table as wear readings: long, or with a column for each unit."""

from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import rows_by_label
from relia_core.degradation.data import WearData
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.tables.number_columns import read_numbers
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import Account, Reading
from relia_core.tables.shared_headers import says
from relia_core.tables.table import Table
from relia_core.tables.time_columns import read_times
from relia_core.tables.units import name_and_unit
from relia_core.tables.wear.columns import (
    ask_whether_increments,
    read_states,
    read_units,
    value_and_time_columns,
)
from relia_core.tables.wear.roles import WEAR, guess_roles
from relia_core.tables.wear.rows import Rows, cumulative, from_new, note_gaps, validated
from relia_core.tables.words import quoted


@dataclass(frozen=True, eq=False)
class WearReading:
    """The readings, with an account of how they were read."""

    data: WearData
    account: Account


def read_wear(table: Table, options: ReadOptions) -> WearReading:
    """Raises a DataError that names the row, or a Question where the table is ambiguous."""
    reading = Reading(table, options, guess_roles(table, options))
    columns, clock = value_and_time_columns(reading)
    time, time_unit = read_times(reading, clock)
    assert time is not None
    numbers = [read_numbers(reading, column, physical=True) for column in columns]
    states = read_states(reading)
    units = read_units(reading, columns, time, states)
    values = np.column_stack([one.values for one in numbers])
    reading.leave_out(np.isnan(values).all(axis=1), "no wear reading.")
    source, place = np.nonzero(~np.isnan(values) & reading.kept[:, None])
    if not len(source):
        raise DataError("The table has no wear reading.")
    names = np.array([name_and_unit(column.name)[0] for column in columns], dtype=object)
    rows = Rows(
        source,
        units[source] if len(columns) == 1 else names[place],
        time[source],
        values[source, place],
    )

    is_dated, increments = time_unit == "date", reading.roles[columns[0].name] == "increment"
    rows = cumulative(reading, rows, clock, increments)
    if increments and len(
        gaps := np.flatnonzero(np.isnan(values).any(axis=1) & (time < np.nanmax(time)))
    ):
        reading.notes.append(
            f"An increment is missing in row {listing(table.rows[gaps])}. The next is taken to"
            " include it."
        )
    days = rows.time if is_dated else None
    if is_dated:
        rows.time = rows.time.copy()
        for own in rows_by_label(rows.unit).values():
            rows.time[own] -= rows.time[own].min()
        reading.facts.append("Ages count in days from each unit's first reading")
    elif increments or says(columns[0], WEAR):
        rows = from_new(reading, rows)
    data = validated(reading, rows, states, days)
    note_gaps(reading, rows, columns, values)
    if not increments:
        ask_whether_increments(reading, data, columns)
    title, unit = name_and_unit(columns[0].name)
    data = replace(
        data,
        time_unit="days" if is_dated else time_unit,
        wear_unit=unit or numbers[0].unit,
        title=title
        if len(columns) == 1 and not increments and columns[0].header
        else ("Wear" if increments else "Reading"),
    )
    kind = "increments" if increments else "falling" if data.falling else "rising"
    parts = [
        f"{counted(len(source), 'reading')} of {counted(len(data.names), 'unit')}",
        f"{listing([quoted(column.name) for column in columns], 2)} ({kind}) against"
        f" {quoted(clock.name)}",
        *[counted(len(data.states), "state")] * (len(data.states) > 1),
    ]
    return WearReading(data, reading.account("; ".join(parts)))
