"""Warranty returns: a row for each period of shipment, and a column for each period of return."""

import re
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError, require_choice
from relia_core.formatting import counted
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.date_columns import typed_day
from relia_core.tables.cells.number_columns import read_numbers
from relia_core.tables.cells.periods import Calendar, Period, period_in
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.cells.words import quoted
from relia_core.tables.life.lives import Lives
from relia_core.tables.options import RETURNS
from relia_core.tables.reading import Reading

RETURN_ROLES = {
    "shipped-in": "Returns: period of shipment",
    "shipped": "Returns: units shipped",
    "returned": "Returns: units returned in this period",
}
_SHIPPED = r"ship|sold|sales|qty|quant|units|produc|deliver|menge|stuck|geliefert|vend|livr|تعداد"
_TOTAL = r"total|\bsum|gesamt|remain|surviv|rate|%"
# Where so many returns are expected, none come in one case of twenty, and of a thousand.
_SELDOM_NONE, _HARDLY_NONE = 3, 7
_AGE = re.compile(
    r"(?:(?:month|year|week|quarter|period|age|mis|m|y|q) ?)?(\d{1,3})(?: (?:months?|years?|mis))?"
)


@dataclass(frozen=True)
class Triangle:
    """The ``calendar`` of the periods, and the place in it of the last one with returns.

    ``warranty`` is the age at which the rows of old shipments end, if they do.
    """

    calendar: Calendar
    last: int
    warranty: float | None


def triangle_roles(columns: tuple[Column, ...]) -> dict[str, str]:
    """The roles in a table of shipments and returns; empty for any other table."""
    dated = [one for one in columns if one.sample and all(map(period_in, one.sample))]
    # A quantity such as 2000 is also a year, so a column that is named as one comes last.
    dated.sort(key=lambda one: one.kind == "number" and says(one, _SHIPPED))
    numbers = [one for one in columns if one.kind in ("number", "empty") and one not in dated[:1]]
    numbers = [one for one in numbers if not says(one, _TOTAL) or says(one, _SHIPPED)]
    returned = [one for one in numbers if period_in(one.header) or _AGE.fullmatch(one.words)]
    others = [one for one in numbers if one.kind == "number" and one not in returned]
    others = [one for one in others if not says(one, "return|price|cost")]
    shipped = [one for one in others if says(one, _SHIPPED)] or others
    if not dated or len(returned) < 2 or not shipped or len(dated[0].cells) < 2:
        return {}
    # Fewer units come back than went out, and some periods lie before a shipment or are to come.
    rows = np.arange(len(dated[0].cells))
    counts = np.array([one.rough_values(rows) for one in returned])
    if (np.nan_to_num(counts) % 1).any() or np.nansum(counts) > np.nansum(
        shipped[0].rough_values(rows)
    ) * 3:
        return {}
    roles = dict.fromkeys((one.name for one in columns), "ignore")
    roles |= dict.fromkeys((one.name for one in returned), "returned")
    roles |= dict.fromkeys((one.name for one in shipped), "shipped")
    return roles | {dated[0].name: "shipped-in"}


def from_returns(reading: Reading) -> tuple[Lives, Triangle]:
    """A return in the k-th period after its shipment failed at an age between k − 1 and k."""
    when, quantity = reading.column("shipped-in"), reading.column("shipped")
    columns = reading.columns("returned")
    if when is None or quantity is None or not columns:
        raise DataError(
            "Returns need a column of periods ('shipped-in'), one of quantities ('shipped'), and"
            " one for each period of return ('returned')."
        )
    shipped = read_numbers(reading, quantity, required=True).values
    counts = np.column_stack([read_numbers(reading, column).values for column in columns])
    calendar, starts, ages = _ages(reading, when, columns)
    if (
        any(says(column, "cumul|kumul") for column in columns)
        or "cumul" in reading.table.titles.lower()
    ):
        counts = np.where(
            np.isnan(counts),
            np.nan,
            np.diff(np.fmax.accumulate(np.nan_to_num(counts), axis=1), prepend=0),
        )
        reading.facts.append("The returns are running totals")
    elif _only_rise(counts):
        reading.notes.append(
            "The returns never fall along a row, and were read as those of each period. If they are"
            " running totals, put the word 'Cumulative' in the headers or in a title."
        )
    last = _last_period(reading, calendar, counts, starts, starts[:, None] + ages)
    counts[starts[:, None] + ages > last] = np.nan
    warranty = _warranty(counts, ages, last - starts)
    counts, kept = np.nan_to_num(counts), reading.kept[:, None]
    reading.reject((counts * (ages < 0)).any(axis=1), "units came back before they were shipped.")
    reading.reject(
        ((counts < 0) | (counts % 1 != 0)).any(axis=1),
        "a number of returns is negative or not whole.",
    )
    reading.reject(counts.sum(axis=1) > shipped, "is less than the returns in its row.", quantity)
    ages, served = ages.astype(float), np.minimum(last - starts, warranty or np.inf)
    _require_all_periods(ages[starts.argmin()], columns)
    if (counts * kept * (ages == 0)).any():
        ages, served, warranty = ages + 1, served + 1, warranty and warranty + 1
        reading.facts.append(
            "Some came back in the period of shipment, so ages count from its start"
        )
    if warranty:
        reading.facts.append(
            f"Returns are recorded up to the age of {warranty:.0f} {calendar.unit}"
        )
    rows, places = np.nonzero(counts)
    upper, left = ages[rows, places], shipped - counts.sum(axis=1)
    said = reading.options.returns or "within"
    require_choice("time of returns", said, RETURNS)
    reading.facts.append(f"Returns failed {RETURNS[said].lower()}")
    survived = np.flatnonzero(left > 0)
    lives = Lives(
        np.append(upper - (said == "within"), np.maximum(served[survived], 0)),
        np.append(upper, np.full(len(survived), np.inf)),
        calendar.unit,
        f"returns of {counted(reading.kept.sum(), 'shipment')} up to {calendar.name(last)}",
        np.append(rows, survived),
        np.append(counts[rows, places], left[survived]),
    )
    return lives, Triangle(calendar, last, warranty)


def _ages(reading: Reading, when: Column, columns: list[Column]) -> tuple[Calendar, Array, Array]:
    """Each shipment's place in the calendar, and each cell's periods since its shipment."""
    periods = [period_in(cell) for cell in when.cells.to_pylist()]
    reading.reject(
        np.array([one is None for one in periods]), "is not a year, a month or a date.", when
    )
    known = [one for one in periods if one]
    if not known:
        raise DataError(f"{quoted(when.name)} holds no year, month or date.")
    shipments = [one or known[0] for one in periods]
    by_age = [_AGE.fullmatch(column.words) for column in columns]
    if all(by_age):
        calendar, starts, _ = Calendar.of(shipments, [], reading.options.dates)
        ages = np.array([int(found[1]) for found in filter(None, by_age)])
        named = {word.removesuffix("s") for one in columns for word in one.words.split()}
        if (named & {"month", "year", "week", "quarter"}) - {calendar.unit.removesuffix("s")}:
            raise DataError(
                f"Shipments are in {calendar.unit}, so the columns of returns must be too."
            )
        return calendar, starts, np.tile(ages, (len(starts), 1))
    returns: list[Period] = []
    for column in columns:
        if (period := period_in(column.header)) is None:
            raise DataError(f"The header {quoted(column.name)} names no year, month or date.")
        returns.append(period)
    calendar, starts, ends = Calendar.of(shipments, returns, reading.options.dates)
    return calendar, starts, ends - starts[:, None]


def _only_rise(counts: Array) -> bool:
    """Whether so many steps go up, and none down, that chance would hardly give it."""
    steps = np.diff(counts, axis=1)
    return bool((steps > 0).sum() >= 10 and not (steps < 0).any())


def _last_period(
    reading: Reading, calendar: Calendar, counts: Array, starts: Array, periods: Array
) -> int:
    """The end of the records. Periods that are still to come may be there, empty or with zeros."""
    if reading.options.until:
        day = typed_day(reading, reading.options.until, "observation date")
        last = calendar.place(day, near=int(starts.max()))
        if (counts[periods > last] > 0).any():
            reading.omitted.append(f"Returns after {calendar.name(last)} are left out.")
        return last
    filled = int(periods[~np.isnan(counts)].max(initial=starts.min()))
    seen = int(periods[counts > 0].max(initial=starts.min()))
    usual = np.nansum(counts[periods == seen])
    due = int(min(periods.max(), starts.max() + 1))
    has_gaps = np.isnan(counts[(periods > starts[:, None]) & (periods <= filled)]).any()
    last = filled
    if usual * (filled - seen) >= _HARDLY_NONE:
        last = seen if usual >= _HARDLY_NONE else min(filled, max(seen, due))
    elif has_gaps and usual < _HARDLY_NONE:
        last = max(filled, due)
    if last != filled:
        reading.notes.append(
            f"The records are taken to end with {calendar.name(last)}, since an empty cell or a 0"
            " may also stand for a period that is still to come. --until gives another date."
        )
    return last


def _warranty(counts: Array, ages: Array, served: Array) -> float | None:
    """The age at which the cells end, if some shipments are older and empty cells are no zeros."""
    empty = np.isnan(counts)
    oldest = ages[~empty].max(initial=0)
    if not 0 < oldest < served.max():
        return None
    if ages.max() == oldest:
        return float(oldest)
    due = (ages >= 1) & (ages <= served[:, None])
    if empty[due & (ages <= oldest)].any():
        return None
    expected = np.nanmean(counts[ages == oldest]) * (due & (ages > oldest)).sum()
    return float(oldest) if (counts == 0).any() or expected >= _SELDOM_NONE else None


def _require_all_periods(ages: Array, columns: list[Column]) -> None:
    """Units that came back in a period with no column would count as still running."""
    if (wrong := np.diff(ages) != 1).any():
        pair = (quoted(column.name) for column in columns[int(wrong.argmax()) :][:2])
        raise DataError(
            f"The periods {' and '.join(pair)} do not follow each other. Give each period a column."
        )
    if ages[0] > 1:
        raise DataError(
            "The columns do not cover the first periods after the first shipment, so some of its"
            " returns are missing. Add those periods, or leave out the early shipments."
        )
