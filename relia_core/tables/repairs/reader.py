"""Read a table as repair histories: asset, time and event, or a work-order log."""

import re
from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import WORKABLE, Array
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.maintenance.repairs import Repairs, drift_of_lives, from_lives
from relia_core.tables.life import roles as life
from relia_core.tables.life.headers import suggested_role
from relia_core.tables.life.reader import SEE_TREND, LifeReading, read_life
from relia_core.tables.life.status import Meanings, ask_about, interpret, spellings
from relia_core.tables.life.vocabulary import key, status_meaning, work_meaning
from relia_core.tables.number_columns import read_numbers
from relia_core.tables.options import ReadOptions, UntilQuestion
from relia_core.tables.reading import Account, Reading, chosen_roles, rows_by_asset
from relia_core.tables.table import Table
from relia_core.tables.words import fold, quoted

_OWN = {
    "time": "The asset's total age at the event",
    "gap": "Time since the asset's previous event",
    "event": "Event (failure, or start or end of observation)",
}
ROLES = {role: life.ROLES[role] for role in ("ignore", *life.LOG_ROLES)} | _OWN | {"asset": "Asset"}
_EVENTS = {
    "failure": "A failure",
    "end": "End of observation",
    "start": "Start of observation",
    "ignore": "Neither",
}
_WORDS = {
    "end": r"(end|ende|fin|پایان)( .*)?|retire\w*",
    "start": r"start|begin|beginn|debut|inicio|شروع",
    "failure": r"repair(ed)?|reparatur|reparation|reparacion",
}
# What the limits of observation do in a dated log. 'End cap' or 'Start motor' is no such limit.
_LIMITS = {
    "installation": rf"({_WORDS['start']})( of observation)?",
    "removal": r"(end|ende|fin|پایان)( of observation)?",
}
_RENEWED = (
    "In this log, later lives are much like earlier ones. A trend shown here may only be the first"
    " new parts wearing out, or failing early, and is then no reason against a Weibull analysis."
)
_GAP = re.compile(r"between|\btbf\b|\bgap\b|since|inter ?arrival|zwischen|entre")
_ASSET = re.compile(r"asset|system|machine|unit|equip|vehicle|\bid\b")


@dataclass(frozen=True, eq=False)
class RepairReading:
    """The histories, with an account of how they were read."""

    data: Repairs
    account: Account


def guess_roles(table: Table, options: ReadOptions) -> dict[str, str]:
    """A role for each column: the user's where given."""
    given = chosen_roles(table, options, ROLES)
    shared = {name: role for name, role in given.items() if role not in _OWN}
    guessed, roles = life.guess_roles(table, replace(options, roles=shared)), {}
    if life.is_log(guessed) and shared == given:
        return {name: role if role in ROLES else "ignore" for name, role in guessed.items()}
    for column in table.columns:
        role, suggested = guessed[column.name], suggested_role(column)
        if role == "time" or (column.kind == "number" and _GAP.search(column.words)):
            role = "gap" if _GAP.search(column.words) else "time"
        elif {role, suggested} & {*life.STATUS_ROLES, "work"}:
            role = "event"
        else:
            role = "asset" if suggested == "asset" or _ASSET.search(column.words) else "ignore"
        roles[column.name] = "ignore" if role in given.values() else role
    return roles | given


def read_repairs(table: Table, options: ReadOptions) -> RepairReading:
    """Raises a DataError that names the row, or a Question where the table is ambiguous."""
    reading = Reading(table, options, guess_roles(table, options))
    if life.is_log(reading.roles):
        read = _read_log(reading)
        assert read.spans is not None
        data, account = from_lives(read.data, read.spans.asset), read.account
        fact = "Each asset's age counts from its first entry, and goes on through replacements"
        doubts = tuple(doubt for doubt in account.doubts if not doubt.endswith(SEE_TREND))
        if drift_of_lives(read.data, read.spans.asset)[1] > 0.05:
            doubts += (_RENEWED,)
        account = replace(account, facts=(*account.facts, fact), doubts=doubts)
    else:
        data, events = _from_events(reading)
        account = reading.account("")
        if events:
            account = replace(account, words=events.by_word, meanings=events.choices)
    line = f"{counted(len(data.time), 'failure')} on {counted(len(data.end), 'asset')}"
    return RepairReading(data, replace(account, line=line))


def _read_log(reading: Reading) -> LifeReading:
    """Dated events. Where every asset has its end, no observation date is needed."""
    column, options = reading.column("work"), reading.options
    given = set(map(key, options.meanings))
    limits = {
        word: meaning
        for word_key, word in (spellings(column) if column else {}).items()
        for meaning, pattern in _LIMITS.items()
        if word_key not in given and re.fullmatch(pattern, fold(word))
    }
    options = options.answered({"meanings": limits})
    try:
        return read_life(reading.table, options)
    except UntilQuestion as question:
        read = read_life(reading.table, replace(options, until=question.latest))
        if read.spans is None or read.spans.running.any():
            raise
        return read


def _event(cell: str) -> str | None:
    for meaning, words in _WORDS.items():
        if re.fullmatch(words, fold(cell)):
            return meaning
    known = {"failure": "failure", "suspension": "end"}
    return known.get(status_meaning(cell) or "") or (
        "failure" if work_meaning(cell) == "failure" else None
    )


def _from_events(reading: Reading) -> tuple[Repairs, Meanings | None]:
    column = reading.column("time") or reading.column("gap")
    if column is None:
        raise DataError("No column of times was found. Give one the role 'time' or 'gap'.")
    numbers, events = read_numbers(reading, column, required=True), None
    kind = np.full(len(reading.kept), "failure", dtype=object)
    if named := reading.column("event"):
        known = interpret(reading, named, _event, _EVENTS)
        ask_about(
            reading, named, [w for w in spellings(named).values() if key(w) not in known], _EVENTS
        )
        events = Meanings(named, known, _EVENTS)
        for meaning in _EVENTS:
            kind[events.rows(meaning)] = meaning
    time = numbers.values.copy()
    reading.reject((time < 0) | (time > WORKABLE[1]), "is negative or absurdly large.", column)
    if unused := [quoted(c.name) for c in reading.columns("ignore") if c.kind != "empty"]:
        reading.notes.append(f"Not used: {listing(unused)}. Each row counts as one event.")
    histories, jumbled = [], False
    for rows in rows_by_asset(reading).values():
        if reading.roles[column.name] == "gap":
            time[rows] = np.cumsum(time[rows])
        steps = np.diff(time[rows[kind[rows] == "failure"]])
        jumbled |= bool((steps > 0).any() and (steps < 0).any())
        histories.append(_history(reading, rows, time, kind))
    if jumbled:
        reading.notes.append(
            f"The times in {quoted(column.name)} are not in order, and were read as total ages. If"
            " they are times between failures, give the column that role ('gap')."
        )
    failures, start, end, stopped = zip(*histories, strict=True)
    if any(stopped):
        reading.notes.append(
            f"No end of observation for {counted(sum(stopped), 'asset')}, so the last failure was"
            " taken as the end. Add an 'end' row, or a quiet spell since then is overlooked."
        )
    asset = np.repeat(np.arange(len(failures)), list(map(len, failures)))
    unit = reading.options.unit or numbers.unit
    data = Repairs(
        np.concatenate(failures), asset, np.array(start), np.array(end), np.array(stopped), unit
    )
    return data, events


def _history(
    reading: Reading, rows: Array, time: Array, kind: Array
) -> tuple[Array, float, float, bool]:
    failed, starts, ends = (rows[kind[rows] == one] for one in ("failure", "start", "end"))
    start = float(time[starts[0]]) if len(starts) else 0.0
    end = float(time[ends[0]] if len(ends) else time[rows].max())
    for wrong, problem in (
        (starts[1:], "a second start of observation for one asset."),
        (ends[1:], "a second end of observation for one asset. Is a column of assets missing?"),
        (ends[time[ends] < start], "the observation ends before it starts."),
        (failed[time[failed] <= start], "a failure at or before the start of observation."),
        (failed[time[failed] > end], "a failure after the end of observation."),
    ):
        if len(wrong):
            raise DataError(f"Row {reading.table.rows[wrong[0]]}: {problem}")
    return time[failed], start, end, not len(ends) and bool((time[failed] == end).any())
