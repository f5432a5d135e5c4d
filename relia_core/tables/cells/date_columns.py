"""Read whole columns as dates: settle the order of day and month once for the file."""

import datetime
import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from relia_core.arrays import Array
from relia_core.errors import DataError, require_choice
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.dates import EPOCH, date_readings, iso_date, time_of_day
from relia_core.tables.cells.words import is_missing, quoted
from relia_core.tables.options import DATE_ORDERS, ChoiceQuestion, UntilQuestion
from relia_core.tables.reading import Reading

_MANY = 5000
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?", re.ASCII)


def read_dates(
    reading: Reading, columns: list[Column], blanks: frozenset[str] = frozenset()
) -> list[Array]:
    """Each column as days since 1970, NaN where a cell is empty or is one of ``blanks``."""
    quick = [_iso_moments(column) for column in columns]
    parts = [_date_and_clock(one) for one, days in zip(columns, quick, strict=True) if days is None]
    found = {cell: date_readings(cell) for column, _ in parts for cell in column.distinct[0]}
    order = _order(reading, [column for column, _ in parts], found)

    def read(whole: Column, column: Column, clock: Column | None) -> Array:
        cells, which = column.distinct
        days = np.array([found[cell].get("", found[cell].get(order, np.nan)) for cell in cells])[
            which
        ]
        empty = np.array([is_missing(cell) or cell in blanks for cell in cells])[which]
        if clock:
            times, which = clock.distinct
            days = days + np.array([time_of_day(time) for time in times])[which]
        reading.reject(np.isnan(days) & ~empty, "is not a date.", whole)
        return days

    pairs = zip(columns, quick, strict=True)
    return [read(column, *parts.pop(0)) if days is None else days for column, days in pairs]


def _iso_moments(column: Column) -> Array | None:
    """The quick way, for a long column of nothing but ISO dates with no time zone."""
    if len(column.cells) <= _MANY or not all(map(_ISO.fullmatch, column.sample)):
        return None
    try:
        moments = pc.if_else(pc.equal(column.cells, ""), None, column.cells).cast(
            pa.timestamp("us")
        )
    except pa.ArrowInvalid:
        return None
    whole, part = np.divmod(moments.cast(pa.int64()).to_numpy(zero_copy_only=False), 86_400e6)
    # Jalali years, and the dates that stand for 'never', need the careful way.
    is_usual = np.nanmin(whole, initial=0) > -25_000 and np.nanmax(whole, initial=0) < 84_000
    return whole + part / 86_400e6 if is_usual else None


def _date_and_clock(column: Column) -> tuple[Column, Column | None]:
    """A million timestamps have only a few hundred days and few times of day to read."""
    if len(column.cells) <= _MANY or not any(
        re.search(r"[T ]\d\d?:\d\d", one) for one in column.sample
    ):
        return column, None
    parts = pc.extract_regex(column.cells, r"(?s)^(?P<date>.*?)(?:[T ,]+(?P<clock>\d\d?:\d\d.*))?$")
    clock = pc.if_else(pc.equal(parts.field("clock"), ""), "0:00", parts.field("clock"))
    return replace(column, cells=parts.field("date")), replace(column, cells=clock)


def typed_day(reading: Reading, text: str, what: str) -> float:
    """A date that the user typed."""
    readings = date_readings(text)
    days = {readings.get("", readings.get(reading.options.dates or ""))} - {None}
    days = days or {day for order, day in readings.items() if order not in ("ymd", "jalali")}
    if len(days) != 1 or (day := days.pop()) is None:
        raise DataError(f"Write the {what} {quoted(text)} as YYYY-MM-DD.")
    return day


def observation_day(reading: Reading, latest: float, running: str) -> float:
    """The day up to which units were watched. Asks, since no file says so."""
    text = reading.options.until
    if text is None:
        raise UntilQuestion(
            f"Up to which date were the units observed? {running}", iso_date(latest)
        )
    day = typed_day(reading, text, "observation date")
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
