"""Read a table as wear readings: long, or with a column for each unit."""

import re
from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array, rows_by_label
from relia_core.degradation.data import UNKNOWN, WearData
from relia_core.errors import DataError, RowError
from relia_core.formatting import counted, listing
from relia_core.monitoring.states import IN_CONTROL
from relia_core.tables.column import Column
from relia_core.tables.number_columns import read_numbers
from relia_core.tables.options import ChoiceQuestion, ReadOptions
from relia_core.tables.reading import Account, Reading, chosen_roles
from relia_core.tables.shared_headers import says
from relia_core.tables.table import Table
from relia_core.tables.time_columns import read_times
from relia_core.tables.units import name_and_unit
from relia_core.tables.wear.roles import ROLES, WEAR, guess_roles
from relia_core.tables.words import fold, quoted, vocabulary

_CALM = vocabulary(
    "in control, normal, none, ok, nominal, unter kontrolle, sous contrôle, bajo control, تحت"
    " کنترل, عادی"
)


@dataclass(frozen=True, eq=False)
class WearReading:
    """The readings, with an account of how they were read."""

    data: WearData
    account: Account


@dataclass(eq=False)
class _Rows:
    """One entry for each reading. ``source`` is its row in the table."""

    source: Array
    unit: Array
    time: Array
    value: Array

    def take(self, chosen: Array) -> "_Rows":
        return _Rows(*(values[chosen] for values in vars(self).values()))


def read_wear(table: Table, options: ReadOptions) -> WearReading:
    """Raises a DataError that names the row, or a Question where the table is ambiguous."""
    reading = Reading(table, options, guess_roles(table, options))
    columns, clock = _value_and_time_columns(reading)
    time, time_unit = read_times(reading, clock)
    assert time is not None
    numbers = [read_numbers(reading, column, physical=True) for column in columns]
    states = _states(reading)
    units = _units(reading, columns, time, states)
    values = np.column_stack([one.values for one in numbers])
    reading.leave_out(np.isnan(values).all(axis=1), "no wear reading.")
    source, place = np.nonzero(~np.isnan(values) & reading.kept[:, None])
    if not len(source):
        raise DataError("The table has no wear reading.")
    names = np.array([name_and_unit(column.name)[0] for column in columns], dtype=object)
    rows = _Rows(
        source,
        units[source] if len(columns) == 1 else names[place],
        time[source],
        values[source, place],
    )

    is_dated, increments = time_unit == "date", reading.roles[columns[0].name] == "increment"
    rows = _cumulative(reading, rows, clock, increments)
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
        rows = _from_new(reading, rows)
    data = _validated(reading, rows, states, days)
    _note_gaps(reading, rows, columns, values)
    if not increments:
        _ask_whether_increments(reading, data, columns)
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


def _value_and_time_columns(reading: Reading) -> tuple[list[Column], Column]:
    columns = reading.columns("wear") or reading.columns("increment")
    clock = reading.column("time") or reading.column("interval")
    if not columns or clock is None:
        known = listing([quoted(column.name) for column in reading.table.columns], 8)
        raise DataError(
            f"No column of {'times' if columns else 'wear readings'} was found among {known}."
        )
    settled = chosen_roles(reading.table, reading.options, ROLES).keys() >= {
        c.name for c in columns
    }
    # Names of units differ in a number or a letter; other differences mean different measures.
    stems = {
        re.sub(r"\d+|\b\w\b", "", fold(name_and_unit(column.header)[0])).strip()
        for column in columns
    }
    if len(columns) > 1 and (reading.columns("asset") or (len(stems) > 1 and not settled)):
        names, role = [column.name for column in columns], reading.roles[columns[0].name]
        choices = {name: {"roles": dict.fromkeys(names, "ignore") | {name: role}} for name in names}
        hint = f'--column "{names[0]}={role}", or likewise for another'
        if not reading.columns("asset"):
            choices["Each is a unit of its own"] = {"roles": dict.fromkeys(names, role)}
            hint += ", or for each if they are units"
        raise ChoiceQuestion(
            f"Which column holds the wear: {listing([quoted(n) for n in names])}?", hint, choices
        )
    return columns, clock


def _states(reading: Reading) -> Array | None:
    labels = reading.labels("state")
    if labels is None:
        return None
    spellings: dict[frozenset[str], str] = {}
    names = {
        label: IN_CONTROL
        if fold(label) in _CALM
        else spellings.setdefault(frozenset(map(fold, label.split("+"))), label or UNKNOWN)
        for label in dict.fromkeys(labels)
    }
    return np.array([names[label] for label in labels], dtype=object)


def _units(reading: Reading, columns: list[Column], time: Array, states: Array | None) -> Array:
    if column := reading.column("asset"):
        labels = column.labels()
        reading.require(column, labels != "")
        return labels
    if len(columns) == 1 and reading.columns("time") and len(np.unique(time)) < len(time):
        if states is not None and len(set(zip(states, time, strict=True))) == len(time):
            reading.facts.append(
                "The times start again for each state, so each is a unit of its own"
            )
            return states
        texts = [
            c.name
            for c in reading.columns("ignore")
            if c.kind != "empty" and c.name not in reading.options.roles
        ]
        if texts:
            raise ChoiceQuestion(
                "The same times occur more than once. Which column names the unit:"
                f" {listing([quoted(t) for t in texts])}?",
                f'--column "{texts[0]}=asset", or likewise for another',
                {name: {"roles": {name: "asset"}} for name in texts},
            )
    return np.full(len(time), "Unit", dtype=object)


def _cumulative(reading: Reading, rows: _Rows, clock: Column, increments: bool) -> _Rows:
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


def _from_new(reading: Reading, rows: _Rows) -> _Rows:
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


def _validated(reading: Reading, rows: _Rows, states: Array | None, days: Array | None) -> WearData:
    while True:
        kept = reading.kept[rows.source]
        some = rows.take(kept)
        state = None if states is None else states[some.source]
        try:
            data = WearData.from_arrays(
                some.time, some.value, some.unit, state, None if days is None else days[kept]
            )
        except RowError as error:
            # A renewal is no bad row: leaving it out would only move the drop to the next one.
            if "renewed" in error.problem:
                row = reading.table.rows[some.source[error.rows[0]]]
                raise DataError(
                    f"Row {row}, {quoted(some.unit[error.rows[0]])}: {error.problem}"
                ) from error
            reading.reject(some.source[error.rows], error.problem)
        else:
            return data.without_idle_states()


def _note_gaps(reading: Reading, rows: _Rows, columns: list[Column], values: Array) -> None:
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
    if len(columns) == 1:
        return
    missing = np.isnan(values)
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


def _ask_whether_increments(reading: Reading, data: WearData, columns: list[Column]) -> None:
    """Positive values that go down as often as up, and get nowhere, are probably increments."""
    change, name = data.steps.change, columns[0].name
    aimless = (change < 0).mean() > 0.3 and change.sum() < 0.25 * np.abs(change).sum()
    if aimless and data.reading(data.level).min() >= 0 and name not in reading.options.roles:
        raise ChoiceQuestion(
            f"{quoted(name)} goes down about as often as up. Is it the wear since the last reading,"
            " or a noisy measurement of the wear so far?",
            f'--column "{name}=increment" or --column "{name}=wear"',
            {
                ROLES[role]: {"roles": {c.name: role for c in columns}}
                for role in ("increment", "wear")
            },
        )
