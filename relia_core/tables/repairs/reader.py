"""Read a table as repair histories: asset, time and event, or a work-order log."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import WORKABLE, Array
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.maintenance.repairs import Repairs, drift_of_lives
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.number_columns import read_numbers
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.cells.words import fold, quoted
from relia_core.tables.life import roles as life
from relia_core.tables.life.headers import suggested_role
from relia_core.tables.life.lives import to_life_data
from relia_core.tables.life.questions import settle_roles
from relia_core.tables.life.reader import start_reading
from relia_core.tables.life.status import Meanings, ask_about, interpret, spellings
from relia_core.tables.life.vocabulary import key, status_meaning, work_meaning
from relia_core.tables.options import ChoiceQuestion, ReadOptions
from relia_core.tables.orders.fleet import ADVICE
from relia_core.tables.orders.lives import from_log
from relia_core.tables.orders.log import read_log
from relia_core.tables.orders.repairs import repairs_of
from relia_core.tables.orders.roles import LOG_ROLES
from relia_core.tables.reading import Account, Reading, chosen_roles, rows_by_asset
from relia_core.tables.selection import filters
from relia_core.tables.table import Table

_OWN = {
    "time": "The asset's total age at the event",
    "gap": "Time since the asset's previous event",
    "event": "Event (failure, or start or end of observation)",
}
ROLES = {role: life.ROLES[role] for role in ("ignore", *LOG_ROLES)} | _OWN
ROLES |= {"asset": "Asset", "count": "Number of failures in the row"}
_MOST_IN_A_ROW = 10_000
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
_COUNT = r"^count$|(number|no|count) (of )?(fail|repair|event|replace)|failure count"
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
        roles = {name: role if role in ROLES else "ignore" for name, role in guessed.items()}
        unclear = [one for one in table.columns if roles[one.name] == "count"]
        return roles | {one.name: "ignore" for one in unclear if not says(one, _COUNT)} | given
    for column in table.columns:
        role, suggested = guessed[column.name], suggested_role(column)
        if role == "time" and suggested == "asset":
            role = "asset"
        elif role == "time" or (column.kind == "number" and _GAP.search(column.words)):
            role = "gap" if _GAP.search(column.words) else "time"
        elif suggested == "count" or (column.kind == "number" and says(column, _COUNT)):
            role = "count" if _counts_failures(column) else "ignore"
        elif {role, suggested} & {*life.STATUS_ROLES, "work"}:
            role = "event"
        else:
            role = "asset" if suggested == "asset" or _ASSET.search(column.words) else "ignore"
        roles[column.name] = "ignore" if role in given.values() else role
    roles |= given
    labels = [one for one in table.columns if roles[one.name] == "ignore" and one.name not in given]
    if "asset" not in roles.values() and (asset := _asset_by_its_ends(table, roles, labels)):
        roles[asset.name] = "asset"
    return roles


def _counts_failures(column: Column) -> bool:
    """A 'Quantity' may be of spare parts. It counts failures where the rows of ends have none."""
    return says(column, _COUNT) or bool((column.sample_values == 0).any())


def _asset_by_its_ends(table: Table, roles: dict[str, str], labels: list[Column]) -> Column | None:
    """The column in which each label has exactly one end of observation, whatever its header."""
    for events in (column for column in table.columns if roles[column.name] == "event"):
        cells, which = events.distinct
        ends = np.array([_event(cell) == "end" for cell in cells])[which]
        for column in labels if ends.sum() > 1 else ():
            if (np.bincount(column.distinct[1], ends) == 1).all():
                return column
    return None


def read_repairs(table: Table, options: ReadOptions) -> RepairReading:
    """Raises a DataError that names the row, or a Question where the table is ambiguous."""
    roles = guess_roles(table, options)
    if life.is_log(roles):
        reading = start_reading(table, _with_limits(table, roles, options), roles)
        data, events = _from_log(reading)
    else:
        reading = start_reading(table, options, roles)
        data, events = _from_events(reading)
    line = f"{counted(len(data.time), 'failure')} on {counted(len(data.end), 'asset')}"
    account = reading.account(line)
    if events:
        account = replace(account, words=events.by_word, meanings=events.choices)
    return RepairReading(data, account)


def _with_limits(table: Table, roles: dict[str, str], options: ReadOptions) -> ReadOptions:
    """The options, with the meanings that 'Start' and 'End' have in a dated log."""
    given = set(map(key, options.meanings))
    limits = {
        word: meaning
        for column in table.columns
        if roles[column.name] == "work"
        for word_key, word in spellings(column).items()
        for meaning, pattern in _LIMITS.items()
        if word_key not in given and re.fullmatch(pattern, fold(word))
    }
    return options.answered({"meanings": limits})


def _from_log(reading: Reading) -> tuple[Repairs, Meanings | None]:
    settle_roles(reading, ROLES)
    counts = _counts(reading)
    for column in reading.columns("ignore"):
        if suggested_role(column) == "count" and column.name not in reading.options.roles:
            reading.doubt(_whether_it_counts(column))
    log = read_log(reading, failures_only=True)
    data = repairs_of(reading, log, counts)
    if not len(data.end):
        raise DataError(f"No asset in the log was watched for any time. {ADVICE}")
    if log.work and len(log.work.by_word) <= 12:
        reading.facts.append(log.work.describe())
    # The lives' own notes do not concern the trend, so they go into a reading of their own.
    apart = Reading(reading.table, reading.options, reading.roles)
    with suppress(DataError):
        lives = from_log(apart, log)
        renewed, kept = to_life_data(apart, lives, None)
        if lives.spans and drift_of_lives(renewed, lives.spans.asset[kept])[1] > 0.05:
            reading.notes.append(_RENEWED)
    return data, log.work


def _whether_it_counts(column: Column) -> ChoiceQuestion:
    name = column.name
    return ChoiceQuestion(
        f"Each order counts as one failure. Does {quoted(name)} say how many it stands for?",
        f'--column "{name}=count" or --column "{name}=ignore"',
        {"Yes": {"roles": {name: "count"}}, "No": {"roles": {name: "ignore"}}},
    )


def _counts(reading: Reading) -> Array:
    """How many failures each row stands for, if it is one of failures."""
    if (column := reading.column("count")) is None:
        return np.ones(len(reading.kept), dtype=int)
    counts = np.nan_to_num(read_numbers(reading, column).values, nan=1)
    wrong = (counts < 0) | (counts % 1 != 0) | (counts > _MOST_IN_A_ROW)
    reading.reject(wrong, f"is not a whole number from 0 to {_MOST_IN_A_ROW:,}.", column)
    reading.facts.append(f"Numbers of failures from {quoted(column.name)}")
    return np.where(wrong, 0, counts).astype(int)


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
    options = reading.options
    if reading.table.register or options.fleet or options.commissioned or options.parts:
        raise DataError(
            "An asset register, a fleet and components from words go with a dated log. In this"
            " table, give each asset that never failed a row for its end of observation."
        )
    for _, passes, wanted in filters(reading):
        reading.leave_out(~passes, f"not {wanted}.")
    time, counts = numbers.values.copy(), _counts(reading)
    reading.reject((time < 0) | (time > WORKABLE[1]), "is negative or absurdly large.", column)
    if unused := [quoted(c.name) for c in reading.columns("ignore") if c.kind != "empty"]:
        once = " Each row counts as one event." if not reading.columns("count") else ""
        reading.notes.append(f"Not used: {listing(unused)}.{once}")
    histories, jumbled = [], False
    assets = rows_by_asset(reading)
    for rows in assets.values():
        if reading.roles[column.name] == "gap":
            time[rows] = np.cumsum(time[rows])
        steps = np.diff(time[rows[kind[rows] == "failure"]])
        jumbled |= bool((steps > 0).any() and (steps < 0).any())
        histories.append(_history(reading, rows, time, kind, counts))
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
        np.concatenate(failures),
        asset,
        np.array(start),
        np.array(end),
        np.array(stopped),
        unit,
        tuple(assets),
    )
    return data, events


def _history(
    reading: Reading, rows: Array, time: Array, kind: Array, counts: Array
) -> tuple[Array, float, float, bool]:
    failed, starts, ends = (rows[kind[rows] == one] for one in ("failure", "start", "end"))
    failed = np.repeat(failed, counts[failed])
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
