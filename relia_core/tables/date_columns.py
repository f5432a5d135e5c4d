"""Read whole columns as dates: settle the order of day and month once for the file."""

import datetime
import re

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError, require_choice
from relia_core.tables.column import Column
from relia_core.tables.dates import EPOCH, date_readings, iso_date
from relia_core.tables.options import DATE_ORDERS, ChoiceQuestion, UntilQuestion
from relia_core.tables.reading import Reading
from relia_core.tables.words import is_missing, quoted


def read_dates(
    reading: Reading, columns: list[Column], blanks: frozenset[str] = frozenset()
) -> list[Array]:
    """Each column as days since 1970, NaN where a cell is empty or is one of ``blanks``."""
    found = {cell: date_readings(cell) for column in columns for cell in column.distinct[0]}
    order = _order(reading, columns, found)
    days = []
    for column in columns:
        cells, which = column.distinct
        values = np.array([found[cell].get("", found[cell].get(order, np.nan)) for cell in cells])
        empty = np.array([is_missing(cell) or cell in blanks for cell in cells])
        reading.reject((np.isnan(values) & ~empty)[which], "is not a date.", column)
        days.append(values[which])
    return days


def observation_day(reading: Reading, latest: float, running: str) -> float:
    """The day up to which units were watched. Asks, since no file says so."""
    text = reading.options.until
    if text is None:
        raise UntilQuestion(
            f"Up to which date were the units observed? {running}", iso_date(latest)
        )
    readings = date_readings(text)
    days = {readings.get("", readings.get(reading.options.dates or ""))} - {None}
    days = days or {day for order, day in readings.items() if order not in ("ymd", "jalali")}
    if len(days) != 1 or (day := days.pop()) is None:
        raise DataError(f"Write the observation date {quoted(text)} as YYYY-MM-DD.")
    reading.facts.append(f"Observed until {iso_date(day)}")
    return day


def _order(reading: Reading, columns: list[Column], found: dict[str, dict[str, float]]) -> str:
    if given := reading.options.dates:
        require_choice("date order", given, DATE_ORDERS)
        return given
    open_cells = {cell: days for cell, days in found.items() if days and "" not in days}
    if not open_cells:
        return ""
    # A year of two digits may be Jalali only where the file has Persian in it.
    written = " ".join(text for c in reading.table.columns for text in (c.header, *c.sample[:20]))
    possible = [order for order in DATE_ORDERS if order != "jalali" or re.search("[؀-ۿ]", written)]
    fits = {order: sum(order in days for days in open_cells.values()) for order in possible}
    orders = [order for order, count in fits.items() if count == max(fits.values())]
    first = next(iter(open_cells))
    if len(orders) > 1 and "ymd" in orders:
        next_year = datetime.date.today().toordinal() - EPOCH + 366
        if ("-" not in first and "jalali" not in orders) or any(
            days.get("ymd", 0) > next_year for days in open_cells.values()
        ):
            orders.remove("ymd")
    # Where dates are written with points, the day comes first.
    if "dmy" in orders and all(re.match(r"\d+\. ?\d+\.", cell) for cell in open_cells):
        orders = ["dmy"]
    for cell, days in open_cells.items():
        if len({days.get(order) for order in orders}) > 1:
            column = next(column for column in columns if cell in column.distinct[0])
            cells, which = column.distinct
            row = reading.table.rows[which == cells.index(cell)][0]
            raise ChoiceQuestion(
                f"Row {row}, column {quoted(column.name)}: which date is {quoted(cell)}? The dates"
                " in the file do not settle the order of day, month and year.",
                " or ".join(f"--dates {order}" for order in orders),
                {
                    DATE_ORDERS[order] + (f": {_spelt(days[order])}" if order in days else ""): {
                        "dates": order
                    }
                    for order in orders
                },
            )
    reading.facts.append(f"Dates with the {DATE_ORDERS[orders[0]].lower()}")
    return orders[0]


def _spelt(day: float) -> str:
    date = datetime.date.fromisoformat(iso_date(day))
    return f"{date.day} {date:%B %Y}"
