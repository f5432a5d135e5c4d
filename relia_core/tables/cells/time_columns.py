"""Read the column that says when each row was recorded: dates, or a running time."""

import numpy as np

from relia_core.arrays import Array
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.date_columns import read_dates
from relia_core.tables.cells.dates import date_readings, time_of_day
from relia_core.tables.cells.number_columns import read_numbers
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.reading import Reading


def read_times(
    reading: Reading, column: Column | None, clock: Column | None = None
) -> tuple[Array | None, str]:
    """The times and their unit. Dates are days since 1970, with the unit 'date'."""
    if column is None:
        return None, ""
    named_date = says(column, r"date|datum|fecha|timestamp|تاریخ")
    if column.kind == "number" and not (named_date and all(map(date_readings, column.sample))):
        numbers = read_numbers(reading, column, required=True)
        if holds_unix_times(column):
            in_seconds = numbers.values / (1000 if column.sample_values[0] > 1e11 else 1)
            return in_seconds / 86400, "date"
        return numbers.values, reading.options.unit or numbers.unit
    (days,) = read_dates(reading, [column])
    reading.require(column, ~np.isnan(days))
    if clock:
        cells, which = clock.distinct
        fractions = np.array([time_of_day(cell) for cell in cells])[which]
        reading.reject(np.isnan(fractions), "is not a time of day.", clock)
        days = np.floor(days) + fractions
    return days, "date"


def holds_unix_times(column: Column) -> bool:
    """Whether it is a time stamp in seconds or milliseconds since 1970, from 2001 to 2036."""
    if column.kind != "number" or not says(column, r"stamp|epoch|unix|^(ts|time)$"):
        return False
    values = column.sample_values
    return any(((values > 1e9 * size) & (values < 2.1e9 * size)).all() for size in (1, 1000))
