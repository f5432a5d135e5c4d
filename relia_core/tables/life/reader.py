"""Read a table as life data, in whichever layout it has."""

from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import counted, listing, p_value
from relia_core.life.data import LifeData
from relia_core.maintenance.repairs import drift_of_lives
from relia_core.tables.dates import iso_date
from relia_core.tables.life.layouts import from_intervals, from_lists, from_meter, from_times
from relia_core.tables.life.lives import Lives, Spans, to_life_data
from relia_core.tables.life.log_entries import read_work
from relia_core.tables.life.questions import settle_roles
from relia_core.tables.life.roles import guess_roles, is_log
from relia_core.tables.life.service_dates import from_dates
from relia_core.tables.life.status import Meanings, read_status
from relia_core.tables.life.work_orders import from_log
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import Account, Reading
from relia_core.tables.table import Table
from relia_core.tables.words import quoted

SEE_TREND = "See Trend of repairs in the planner, or relia trend."


@dataclass(frozen=True, eq=False)
class LifeReading:
    """The lives, with an account of how they were read. Lives from a log have ``spans``."""

    data: LifeData
    account: Account
    spans: Spans | None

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
    reading = Reading(table, options, guess_roles(table, options))
    settle_roles(reading)
    if is_log(reading.roles):
        meanings = read_work(reading)
        lives = from_log(reading, meanings)
    else:
        meanings = read_status(reading)
        lives = _from_rows(reading, meanings)
    data, kept = to_life_data(reading, lives, grouping)
    spans = lives.spans and Spans(*(values[kept] for values in vars(lives.spans).values()))
    if spans:
        _note_drift(reading, data, spans)
    if meanings and len(meanings.by_word) <= 12:
        reading.facts.append(meanings.describe())
    counts = "".join(f", counts from {quoted(column.name)}" for column in reading.columns("count"))
    account = reading.account(f"{describe(data)}; {lives.origin}{counts}")
    if meanings:
        account = replace(account, words=meanings.by_word, meanings=meanings.choices)
    return LifeReading(data, account, spans)


def describe(data: LifeData) -> str:
    """'38 units: 11 failures, 27 suspensions', and whatever else sets the data apart."""
    failures = counted(data.failures, "failure")
    if data.has_intervals:
        between = data.count[data.failed & (data.lower < data.upper)].sum()
        failures += f" ({int(between):,} found at inspections)"
    parts = [
        f"{counted(data.units, 'unit')}: {failures}, {counted(data.suspensions, 'suspension')}"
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
