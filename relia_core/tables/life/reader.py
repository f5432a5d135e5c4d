"""Read a table as life data, in whichever layout it has."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import counted, listing, p_value
from relia_core.life.data import LifeData
from relia_core.maintenance.plant.records import Plant
from relia_core.maintenance.repairs import drift_of_lives
from relia_core.tables.cells.dates import iso_date
from relia_core.tables.cells.words import quoted
from relia_core.tables.life.layouts import from_intervals, from_lists, from_meter, from_times
from relia_core.tables.life.lives import Lives, Spans, to_life_data
from relia_core.tables.life.questions import settle_roles
from relia_core.tables.life.returns import Triangle, from_returns
from relia_core.tables.life.roles import guess_roles, is_log
from relia_core.tables.life.service_dates import from_dates
from relia_core.tables.life.status import Meanings, read_status
from relia_core.tables.life.unused import (
    check_other_statuses,
    doubt_separate_parts,
    doubt_the_counts,
    doubt_unused,
    refuse_calendar_years,
    refuse_other_truncation,
)
from relia_core.tables.options import ReadOptions
from relia_core.tables.orders.lives import from_log
from relia_core.tables.orders.log import read_log
from relia_core.tables.orders.plant import plant_of
from relia_core.tables.reading import Account, Reading
from relia_core.tables.selection import filters
from relia_core.tables.table import Table

SEE_TREND = "See Trend of repairs on the plant page, or relia trend."
_LABELS = (
    "ignore",
    "group",
    "mode",
    "asset",
    "component",
    "order",
    "work",
    "status",
    "failed",
    "censored",
    "date",
    "installed",
    "commissioned",
)
_INESSENTIAL = ("ignore", "description", "cost", "downtime", "order")


@dataclass(frozen=True, eq=False)
class LifeReading:
    """The lives, with an account of how they were read.

    Lives from a log have ``spans`` and a ``plant``, and those from warranty returns a ``triangle``.
    """

    data: LifeData
    account: Account
    spans: Spans | None
    triangle: Triangle | None
    _make_plant: Callable[[], Plant] | None = None

    @cached_property
    def plant(self) -> Plant | None:
        """It is made only when it is asked for, since most analyses need the lives alone."""
        return self._make_plant() if self._make_plant else None

    def running(self, group: str | None = None) -> tuple[Array, Array]:
        """The ages and counts of the suspended units, less those that a log shows as replaced."""
        data, chosen = self.data, ~self.data.failed
        if self.spans:
            chosen = chosen & self.spans.running
        if group is not None:
            chosen = chosen & (data.group == group)
        return data.lower[chosen], data.count[chosen]

    def lives_table(self) -> dict[str, Array]:
        """The lives in columns that Relia reads back as the same data."""
        data = self.data
        unit = f" ({data.unit})" if data.unit else ""
        columns: dict[str, Array | None] = {}
        if self.spans:
            days, which = np.unique([self.spans.start, self.spans.end], return_inverse=True)
            first, last = np.array([iso_date(day) for day in days])[which.reshape(2, -1)]
            columns = {"Asset": self.spans.asset, "From": first, "To": last}
        if data.has_intervals:
            columns[f"Start{unit}"] = data.lower
            columns[f"End{unit}"] = np.where(data.failed, data.upper, np.nan)
        else:
            columns[f"Life{unit}"] = data.time
            columns["Status"] = np.where(data.failed, "Failed", "Suspended")
        columns["Count"] = data.count.astype(int) if data.units > len(data.count) else None
        columns |= {f"Entry{unit}": data.entry, "Mode": data.mode, "Group": data.group}
        return {name: values for name, values in columns.items() if values is not None}


def read_life(table: Table, options: ReadOptions, group_by: str | None = None) -> LifeReading:
    """Raises a DataError that names the row, or a Question where the table is ambiguous.

    ``group_by`` names the column that gives the groups, whatever other role it has.
    """
    grouping = None if group_by is None else table.column(group_by)
    if grouping and guess_roles(table, options)[grouping.name] == "ignore":
        options = options.answered({"roles": {grouping.name: "group"}})
    reading = start_reading(table, options, guess_roles(table, options))
    settle_roles(reading)
    log, meanings, triangle = None, None, None
    if is_log(reading.roles):
        log = read_log(reading)
        meanings, lives = log.work, from_log(reading, log)
    else:
        _prepare_rows(reading)
        if reading.columns("returned"):
            lives, triangle = from_returns(reading)
        else:
            meanings = read_status(reading)
            check_other_statuses(reading, meanings)
            lives = _from_rows(reading, meanings)
    data, kept = to_life_data(reading, lives, grouping and reading.table.column(grouping.name))
    spans = lives.spans.select(kept) if lives.spans else None
    if spans:
        _note_drift(reading, data, spans)
    elif not triangle:
        refuse_calendar_years(reading, data)
        doubt_the_counts(reading)
        doubt_separate_parts(reading)
        doubt_unused(reading, data, lives.rows[kept], pooled=grouping is None)
    if meanings and len(meanings.by_word) <= 12:
        reading.facts.append(meanings.describe())
    counts = "".join(
        f", counts from {quoted(one.name)}" for one in reading.columns("count") if not spans
    )
    # In a log, one asset has many lives.
    counted_as = ("life", "lives") if spans else ("unit",)
    account = reading.account(f"{describe(data, counted_as)}; {lives.origin}{counts}")
    if meanings:
        account = replace(account, words=meanings.by_word, meanings=meanings.choices)
    make_plant = partial(plant_of, reading, log, data, spans) if log and spans else None
    return LifeReading(data, account, spans, triangle, make_plant)


def start_reading(table: Table, options: ReadOptions, roles: dict[str, str]) -> Reading:
    """A merged number counts once where it is an amount, and no used cell may hold an error."""
    columns = tuple(
        one if roles[one.name] in _LABELS else one.counted_once() for one in table.columns
    )
    reading = Reading(replace(table, columns=columns), options, roles)
    reading.reject_errors(one for one in columns if roles[one.name] not in _INESSENTIAL)
    return reading


def _prepare_rows(reading: Reading) -> None:
    """For a table of lives, rather than a log."""
    options = reading.options
    if reading.table.register or options.fleet or options.commissioned or options.parts:
        raise DataError(
            "An asset register, a fleet and components from words go with a work-order log, but"
            " this table has lives. Add the units that never failed to it as suspensions."
        )
    for _, passes, wanted in filters(reading):
        reading.leave_out(~passes, f"not {wanted}.")
    refuse_other_truncation(reading)


def describe(data: LifeData, counted_as: tuple[str, ...] = ("unit",)) -> str:
    """'38 units: 11 failures, 27 suspensions', and whatever else sets the data apart."""
    failures = counted(data.failures, "failure")
    if data.has_intervals:
        between = data.count[data.failed & (data.lower < data.upper)].sum()
        failures += f" ({int(between):,} found at inspections)"
    parts = [
        f"{counted(data.units, *counted_as)}: {failures}, {counted(data.suspensions, 'suspension')}"
    ]
    extras = [
        counted(len(rows), name)
        for rows, name in ((data.group_rows, "group"), (data.mode_rows, "failure mode"))
        if len(rows) > 1
    ]
    if data.entry is not None:
        extras.append(counted(data.count[data.entry > 0].sum(), "late entry", "late entries"))
    return "; ".join(filter(None, [*parts, listing(extras)]))


def _note_drift(reading: Reading, data: LifeData, spans: Spans) -> None:
    score, chance = drift_of_lives(data, spans.asset)
    if chance < 0.01:
        reading.notes.append(
            f"An asset's later lives are {'shorter' if score > 0 else 'longer'} than its earlier"
            f" ones ({p_value(chance)}), so one life distribution does not describe them."
            f" {SEE_TREND}"
        )


def _from_rows(reading: Reading, status: Meanings | None) -> Lives:
    times = reading.columns("time")
    if reading.columns("meter-start") or reading.columns("meter-end"):
        return from_meter(reading, status)
    if len(times) > 1 or reading.columns("failures") or reading.columns("suspensions"):
        return from_lists(reading, status)
    if times:
        return from_times(reading, times[0], status)
    if reading.columns("start") or reading.columns("end"):
        return from_intervals(reading, status)
    return from_dates(reading, status)
