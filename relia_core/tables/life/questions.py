"""Ask about columns whose role is open, wherever a wrong guess would change the answer."""

from collections.abc import Mapping

import numpy as np

from relia_core.errors import DataError
from relia_core.formatting import listing
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.cells.words import quoted
from relia_core.tables.files.workbook import NEVER_CALCULATED
from relia_core.tables.life.headers import (
    could_be_time,
    flag_words,
    holds_groups,
    names_a_number_of,
    suggested_role,
)
from relia_core.tables.life.look_alikes import (
    counts_or_codes,
    dates_or_ages,
    inspections_or_meter,
    life_or_job,
    logarithms_or_lives,
    refuse_written_intervals,
)
from relia_core.tables.life.roles import ROLES, STATUS_ROLES, is_log
from relia_core.tables.life.vocabulary import key
from relia_core.tables.options import OTHER_WORDS, ChoiceQuestion
from relia_core.tables.reading import Reading, chosen_roles

_LIFE_ROLES = {"time", "end", "failures", "suspensions", "installed", "meter-end"}
_SINGLE = ("count", "entry", "mode", "start", "end", "installed", "failed-on", "date")


def settle_roles(reading: Reading, known: Mapping[str, str] = ROLES) -> None:
    """Raise the first open question about the columns, if there is one."""
    given = chosen_roles(reading.table, reading.options, known)
    guessed = [column for column in reading.table.columns if column.name not in given]
    unused = [column for column in guessed if reading.roles[column.name] == "ignore"]
    present = set(reading.roles.values())

    for roles in (("time",), STATUS_ROLES, *((role,) for role in _SINGLE)):
        rivals = [column for column in guessed if reading.roles[column.name] in roles]
        if len(rivals) > 1:
            raise _which(rivals, roles[0], reading)
    if "returned" in present:
        rivals = [column for column in guessed if reading.roles[column.name] == "shipped"]
        if len(rivals) > 1:
            raise _which(rivals, "shipped", reading)
        return
    if is_log(reading.roles):
        names = [
            column
            for column in unused
            if column.kind in ("text", "number") and not column.is_source
        ]
        all_failures = "failure" in map(reading.options.meanings.get, ("", OTHER_WORDS))
        for role in ("asset",) if all_failures else ("asset", "work"):
            if role not in present and names:
                raise _which(names, role, reading, optional=True)
        for column in unused if "meter" not in present else ():
            # No job takes a thousand hours, so such a column may be the meter.
            if suggested_role(column) == "time" and column.sample_values.max(initial=0) > 1000:
                raise _what_is(column, ("meter", "ignore"))
        return
    life_or_job(reading, guessed)
    if not present & _LIFE_ROLES:
        if candidates := [column for column in unused if could_be_time(column)]:
            raise _which(candidates, "time", reading)
        # A column that a caller adds to carry groups is not one of the file's.
        added = [column for column in reading.columns("group") if not column.header]
        own = [column for column in reading.table.columns if column not in added] or added
        raise DataError(
            "No column of times was found among"
            f" {listing([quoted(column.name) for column in own], 8)}. Life data"
            " needs ages at failure, dates of installation and failure, or a log of dated work."
            + (f" {NEVER_CALCULATED}." if NEVER_CALCULATED in reading.facts else "")
        )
    dates_or_ages([column for column in guessed if reading.roles[column.name] in ("start", "end")])
    inspections_or_meter(reading, guessed)
    told = present & {*STATUS_ROLES, "end", "failures", "failed-on", "failure-count"}
    counts_or_codes(reading, guessed)
    logarithms_or_lives(reading, guessed)
    for column in unused:
        refuse_written_intervals(reading, column)
        if not told and not column.is_source and _could_be_status(column):
            raise _what_is(column, ("status", "count", "group", "ignore"))
        if names_a_number_of(column) and column.kind == "number" and "count" not in present:
            raise _what_is(column, ("count", "ignore"))
        if not column.header and could_be_time(column) and not column.is_row_number:
            raise _what_is(column, ("count", "entry", "group", "ignore"))


def _could_be_status(column: Column) -> bool:
    words = {key(cell) for cell in column.sample}
    if flag_words(column):
        return True
    if column.kind == "number":
        return len(words) > 1 and words <= {"-1", "0", "1", "2"}
    if suggested_role(column) == "asset" or holds_groups(column) or says(column, r"\btrunc"):
        return False
    filled = len(column.sample) == min(len(column.cells), 200)
    few = 2 <= len(words) <= 3 or (len(words) == 1 and not filled)
    return column.kind == "text" and few and len(words) < len(column.sample)


def _which(
    columns: list[Column], role: str, reading: Reading, optional: bool = False
) -> ChoiceQuestion:
    names = [column.name for column in columns]
    others = dict.fromkeys(names, "ignore")
    choices = {
        name: {"roles": {name: reading.roles[name] if role == "status" else role}} for name in names
    }
    hint = f'--column "{names[0]}={role}", or likewise for another'
    if role == "time":
        choices["Each is a group of its own"] = {"roles": dict.fromkeys(names, "time")}
        if len(names) == 2:
            interval = dict(zip(names, ("start", "end"), strict=True))
            choices["They are the start and end of an interval"] = {"roles": interval}
            if _may_be_intervals(*columns):
                hint += f'; --column "{names[0]}=start" --column "{names[1]}=end" for an interval'
            if order := _entry_and_life(columns):
                choices[f"{order[0]} is the age at entry"] = {
                    "roles": {order[0]: "entry", order[1]: "time"}
                }
                hint += f'; --column "{order[0]}=entry" if that is the age when observation began'
    if optional:
        choices["None of these"] = {"roles": others}
        hint += f' (--column "{names[0]}=ignore" for each, if none is)'
    if columns[0].words and [column.words for column in columns].count(columns[0].words) > 1:
        hint += " (but put two tables that stand side by side one below the other)"
    what = ROLES[role].removeprefix("Log: ").removeprefix("Returns: ").lower()
    return ChoiceQuestion(
        f"Which column gives the {what}: {listing([quoted(name) for name in names], 8)}?",
        hint,
        choices,
    )


def _may_be_intervals(first: Column, second: Column) -> bool:
    rows = np.arange(min(len(first.cells), 2000))
    return not (first.rough_values(rows) > second.rough_values(rows)).any()


def _entry_and_life(columns: list[Column]) -> list[str]:
    """The names of two columns of which the first lies below the second in every row."""
    rows = np.arange(min(len(columns[0].cells), 2000))
    for first, second in (columns, columns[::-1]):
        if (np.nan_to_num(first.rough_values(rows)) < second.rough_values(rows)).all():
            return [first.name, second.name]
    return []


def _what_is(column: Column, roles: tuple[str, ...]) -> ChoiceQuestion:
    name, codes = column.name, {key(cell) for cell in column.sample}
    cells = listing([quoted(cell) for cell in dict.fromkeys(column.sample)], 3)
    if "-1" in codes and "status" in roles:
        # Access writes −1 for yes, and some libraries for a unit that was found failed.
        found_failed = {"-1": "found-failed", "0": "failure", "1": "suspension"}
        flags = ("failed", "censored") if flag_words(column) and "1" not in codes else ()
        return ChoiceQuestion(
            f"Column {quoted(name)} holds {cells}, and its name does not say what they mean.",
            f'--means "CODE=MEANING" for each, such as --means "-1=found-failed" --means'
            f' "0=failure"; or --column "{name}=ignore"',
            {
                "−1 found failed, 0 failed, 1 suspended": {
                    "roles": {name: "status"},
                    "meanings": found_failed,
                },
                **{ROLES[role].replace("1", "−1"): {"roles": {name: role}} for role in flags},
                "Other statuses": {"roles": {name: "status"}},
                ROLES["ignore"]: {"roles": {name: "ignore"}},
            },
        )
    if flag_words(column):
        roles = ("failed", "censored", "ignore")
    elif column.kind == "text":
        roles = tuple(role for role in roles if role != "count")
    doubt = "which value is a failure" if flag_words(column) else "what they mean"
    return ChoiceQuestion(
        f"Column {quoted(column.name)} holds {cells}, and its name does not say {doubt}."
        " What is it?",
        " or ".join(f'--column "{column.name}={role}"' for role in roles),
        {ROLES[role]: {"roles": {column.name: role}} for role in roles},
    )
