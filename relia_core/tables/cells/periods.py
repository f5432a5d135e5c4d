"""Periods such as 2024, 'Q2 2024', 'Mar-24', 'March' or a date, and their places in a calendar."""

from __future__ import annotations

import datetime
import re
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.tables.cells.dates import EPOCH, MONTHS, date_readings, iso_date
from relia_core.tables.cells.words import fold, plain

_MONTHS_IN = {"months": 1, "quarters": 3, "years": 12}
_DAYS = {1: "days", 7: "weeks"}
_YEAR = r"(19\d\d|20\d\d|1[34]\d\d)"


@dataclass(frozen=True)
class Period:
    """Its first month, counted from the year 0, and its length in months.

    A month with no year is 0 to 11. A full date has its ``days`` under each order that it allows.
    """

    month: int
    length: int
    days: tuple[tuple[str, float], ...] = ()


def period_in(text: str) -> Period | None:
    """The period that a cell or a header names, with or without a word such as 'Returned'."""
    for candidate in (text, plain(text).partition(" ")[2]):
        if days := date_readings(candidate, serials=False):
            return Period(0, 0, tuple(days.items()))
    if compact := re.fullmatch(rf"{_YEAR}(0[1-9]|1[0-2])?(\.0)?", text):
        first = 12 * int(compact[1])
        return Period(first + int(compact[2]) - 1, 1) if compact[2] else Period(first, 12)
    words = re.findall(r"\d+|[^\d ]+", fold(text))
    numbers = [word for word in words if word.isdecimal()]
    years = [int(word) for word in numbers if re.fullmatch(_YEAR, word)]
    small = [int(word) for word in numbers if len(word) <= 2]
    months = [MONTHS[word] for word in words if word in MONTHS]
    if len(words) > 5 or len(years) + len(small) != len(numbers) or len(years) > 1:
        return None
    if len(months) == 1 and len(numbers) <= 1:
        year = years[0] if years else 2000 + small[0] if small else 0
        return Period(12 * year + months[0] - 1, 1)
    if years and len(small) == 1:
        length = 3 if {"q", "quarter"} & set(words) else 1
        return (
            Period(12 * years[0] + length * (small[0] - 1), length)
            if 1 <= small[0] <= 12 // length
            else None
        )
    return Period(12 * years[0], 12) if years and not small else None


@dataclass(frozen=True)
class Calendar:
    """Equal periods, numbered from the ``origin``: a month, or for weeks and days a day."""

    unit: str
    origin: int

    @classmethod
    def of(
        cls, shipments: list[Period], returns: list[Period], order: str | None
    ) -> tuple[Calendar, Array, Array]:
        """The calendar, and the places in it of the two lists."""
        periods, count = [*shipments, *returns], len(shipments)
        if all(one.days for one in periods):
            days = _days(periods, order)
            step = np.diff(np.unique(days)).min(initial=366)
            if step in _DAYS and not ((days - days.min()) % step).any():
                places, unit = ((days - days.min()) // step).astype(int), _DAYS[int(step)]
                return cls(unit, int(days.min())), places[:count], places[count:]
        months, length = _months(shipments, returns, order)
        unit = next(name for name, size in _MONTHS_IN.items() if size == length)
        places = (months - months.min()) // length
        return cls(unit, int(months.min())), places[:count], places[count:]

    def place(self, day: float, near: int) -> int:
        """The period that holds a day. Months with no year count on from the place ``near``."""
        if self.unit not in _MONTHS_IN:
            return int(day - self.origin) // (7 if self.unit == "weeks" else 1)
        date = datetime.date.fromordinal(EPOCH + int(day))
        months = 12 * date.year + date.month - 1 - self.origin
        if self.origin < 12:
            months = near + (months - near) % 12
        return months // _MONTHS_IN[self.unit]

    def name(self, place: int) -> str:
        """'2024', '2024 Q2', '2024-03', 'March' or a date."""
        if self.unit not in _MONTHS_IN:
            return iso_date(self.origin + place * (7 if self.unit == "weeks" else 1))
        year, month = divmod(self.origin + place * _MONTHS_IN[self.unit], 12)
        if year < 1000:
            return f"{datetime.date(2000, month + 1, 1):%B}"
        return (
            str(year)
            + {"years": "", "quarters": f" Q{month // 3 + 1}", "months": f"-{month + 1:02}"}[
                self.unit
            ]
        )


def _days(periods: list[Period], order: str | None) -> Array:
    """Of the orders of day and month that fit all dates, the one in which they lie furthest
    apart, since periods start on the first of a month and not in its first twelve days."""
    options = [
        [dict(one.days).get("", dict(one.days).get(name, np.nan)) for one in periods]
        for name in ([order] if order else ["dmy", "mdy"])
    ]
    fitting = [np.floor(days) for days in options if not np.isnan(days).any()]
    if not fitting:
        raise DataError("The dates of the periods do not all have one order of day and month.")
    return max(fitting, key=lambda days: np.diff(np.unique(days)).min(initial=366))


def _months(shipments: list[Period], returns: list[Period], order: str | None) -> tuple[Array, int]:
    """Each period's first month, and their common length."""
    periods = [*shipments, *returns]
    months = np.array([one.month for one in periods])
    if dated := [place for place, one in enumerate(periods) if one.days]:
        dates = [
            datetime.date.fromordinal(EPOCH + int(day))
            for day in _days([periods[place] for place in dated], order)
        ]
        months[dated] = [12 * date.year + date.month - 1 for date in dates]
    if (months < 12).any():
        months = _with_years(months, len(shipments))
    lengths = {one.length for one in periods} - {0}
    if not lengths:
        apart = np.gcd.reduce(months - months.min())
        lengths = {next(size for size in (12, 3, 1) if apart % size == 0)}
    if len(lengths) > 1:
        raise DataError(
            "Shipments and returns must be counted in the same periods, such as months."
        )
    return months, lengths.pop()


def _with_years(months: Array, shipments: int) -> Array:
    """Months with no year follow each other, and the returns start with the first shipment."""
    dated = months.copy()
    for place in range(1, len(months)):
        if months[place] < 12 or months[0] < 12:
            before = dated[0 if place == shipments else place - 1]
            dated[place] = before + (months[place] - before) % 12
    return dated
