"""A column that could change the answer is never passed over quietly."""

import re
from functools import partial

import numpy as np

from relia_core.arrays import Array, first_of_each
from relia_core.errors import DataError
from relia_core.formatting import listing
from relia_core.life.data import LifeData
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.cells.words import quoted
from relia_core.tables.life.headers import (
    could_be_time,
    holds_a_stress,
    is_truncation_flag,
    share_known,
    suggested_role,
)
from relia_core.tables.life.roles import ROLES
from relia_core.tables.life.status import Meanings
from relia_core.tables.life.vocabulary import censoring_meaning, key
from relia_core.tables.options import ChoiceQuestion
from relia_core.tables.orders.roles import repeats_the_commissioning
from relia_core.tables.reading import Reading

_MOST_ASKED, _LOOKED_AT = 3, 2000
_MAY_BE = {
    "count": "the number of units in each row",
    "entry": "the age at which each unit came under observation",
    "group": "groups or test conditions, which are now pooled",
}
_YEARS = (1900, 2100)


def doubt_unused(reading: Reading, data: LifeData, rows: Array, *, pooled: bool) -> None:
    """``rows`` are the lives' places in the table. Groups matter only where they are ``pooled``."""
    given = {
        reading.table.column(name).name for name in (*reading.options.roles, *reading.options.where)
    }
    data, rows, asked = data.select(np.arange(len(rows[:_LOOKED_AT]))), rows[:_LOOKED_AT], 0
    for column in reading.columns("ignore"):
        if column.name in given or (says(column, "truncat") and column.kind == "text"):
            continue
        if any(quoted(column.name) in question.text for question in reading.questions):
            continue
        roles = _possible_roles(reading, column, data, rows)
        roles += ["group"] if pooled and column.kind != "date" and column.levels > 0 else []
        choices = {ROLES[role]: {"roles": {column.name: role}} for role in (*roles, "ignore")}
        hints = [f'--column "{column.name}={role}"' for role in (*roles, "ignore")]
        meanings = [_MAY_BE[role] for role in roles]
        if times := _may_be_the_life(reading, column, data, rows):
            meanings.append(f"the life, with {quoted(times)} as the age at entry")
            choices = {"The life": {"roles": {column.name: "time", times: "entry"}}} | choices
            hints.insert(0, f'--column "{column.name}=time" --column "{times}=entry"')
        if meanings and (asked := asked + 1) <= _MOST_ASKED:
            text = f"{quoted(column.name)} is not used, but may hold {', or '.join(meanings)}."
            text += (
                " For lives at several stresses, see the accelerated test."
                if holds_a_stress(column)
                else ""
            )
            reading.doubt(ChoiceQuestion(text, " or ".join(hints), choices))


def check_other_statuses(reading: Reading, status: Meanings | None) -> None:
    """A second column that tells failures from suspensions must agree with the first."""
    if status is None:
        return
    for column in (*reading.columns("ignore"), *reading.columns("mode")):
        if column is status.column or column.kind != "text" or says(column, "truncat"):
            continue
        cells, which = column.distinct
        if column.name in reading.options.roles or len(cells) > 100:
            continue
        meaning = partial(censoring_meaning, sides=says(column, "cens"))
        # Among failure modes, a single word such as 'Censored' is enough to tell.
        needed = 0.01 if reading.roles[column.name] == "mode" else 0.5
        if share_known(column, meaning) < needed or max(map(len, cells)) < 2:
            continue
        said = np.array([meaning(cell) or "" for cell in cells])
        differ = (said[which] != "") & ((said[which] == "suspension") != status.rows("suspension"))
        if (differ := differ & reading.kept).any():
            names = status.column.name, column.name
            reading.doubt(
                ChoiceQuestion(
                    f"{quoted(names[1])} contradicts {quoted(names[0])} in row"
                    f" {listing(reading.table.rows[differ])}. {quoted(names[0])} was followed.",
                    f'--column "{names[1]}=status" or --column "{names[1]}=ignore"',
                    {
                        f"Follow {names[1]}": {"roles": {names[1]: "status"}},
                        f"Follow {names[0]}": {"roles": {names[1]: "ignore"}},
                    },
                )
            )


def doubt_the_counts(reading: Reading) -> None:
    """Large counts beside times that keep repeating may be the lives, as in an S–N table."""
    count, times = reading.column("count"), reading.columns("time")
    if count is None or count.name in reading.options.roles or len(times) != 1:
        return
    if len(reading.table.columns) == 2 and times[0].levels and count.sample_values.min() > 10:
        roles = {count.name: "time", times[0].name: "group"}
        question = ChoiceQuestion(
            f"Is {quoted(count.name)} the number of units in each row, or their life?",
            f'--column "{count.name}=count", or --column "{count.name}=time" --column'
            f' "{times[0].name}=group"',
            {
                "The number of units": {"roles": {count.name: "count"}},
                "The life": {"roles": roles},
            },
        )
        reading.doubt(question)


def doubt_separate_parts(reading: Reading) -> None:
    """Rows of one asset that all start on the same day may be the repairs of one part."""
    suggested = {column.name: suggested_role(column) for column in reading.table.columns}
    start = repeats_the_commissioning(list(reading.table.columns), suggested)
    ends = reading.columns("failed-on") + reading.columns("ended-on")
    if not start or not ends or start not in reading.columns("installed"):
        return
    if start.name not in reading.options.roles and "component" not in suggested.values():
        as_log = {start.name: "commissioned", ends[0].name: "date"}
        reading.doubt(
            ChoiceQuestion(
                f"Each row was taken for a separate part, but {quoted(start.name)} is the same in"
                " all rows of an asset. Are they repairs that follow each other?",
                f'--column "{start.name}=commissioned" --column "{ends[0].name}=date" if so, or'
                f' --column "{start.name}=installed"',
                {
                    "Yes, each repair starts a new life": {"roles": as_log},
                    "No, they are separate parts": {"roles": {start.name: "installed"}},
                },
            )
        )


def refuse_other_truncation(reading: Reading) -> None:
    """Only late entry can be allowed for."""
    for column in reading.columns("ignore"):
        if says(column, "truncat") and column.name not in reading.options.roles:
            if is_truncation_flag(column):
                reading.notes.append(
                    f"{quoted(column.name)} marks units that came under observation late, but not"
                    " at which age. Add those ages, or the life comes out too long."
                )
            kinds = {key(cell) for cell in column.distinct[0]} & {"right", "interval"}
            if kinds:
                raise DataError(
                    f"{quoted(column.name)} marks {listing(sorted(kinds))} truncation: units that"
                    " fail later are missing from the data. Relia cannot allow for that, and a fit"
                    " would give too short a life."
                )


def refuse_calendar_years(reading: Reading, data: LifeData) -> None:
    """Lives that all lie between 1900 and 2100, with no other unit than years, are dates."""
    columns = [one for role in ("time", "end", "failures") for one in reading.columns(role)]
    if not columns or columns[0].name in reading.options.roles or data.unit not in ("", "years"):
        return
    time, name = data.time, columns[0].name
    is_dated = says(columns[0], r"year|jahr|annee|\bano|سال|date") or np.ptp(time) <= 60
    if is_dated and _YEARS[0] <= time.min() and time.max() <= _YEARS[1] and not (time % 1).any():
        role = reading.roles[name]
        raise ChoiceQuestion(
            f"{quoted(name)} holds calendar years, such as {time[0]:.0f}, and those are no lives."
            " Give each unit's age, or name the column with the year of its installation.",
            f'--column "{name}=meter-end" --column "NAME=meter-start", or --column "{name}={role}"'
            " if they are ages after all",
            {"They are ages": {"roles": {name: role}}}
            | {
                f"The life is {name} less {other.name}": {
                    "roles": {name: "meter-end", other.name: "meter-start"}
                }
                for other in reading.columns("ignore")
                if other.kind == "number" and _YEARS[0] <= other.sample_values.min() <= _YEARS[1]
            },
        )


def _possible_roles(reading: Reading, column: Column, data: LifeData, rows: Array) -> list[str]:
    if not could_be_time(column) or column.is_row_number or holds_a_stress(column):
        return []
    values, roles = column.rough_values(rows), []
    is_whole = (values >= 0).all() and not (values % 1).any() and np.ptp(values) > 0
    # Counted rows do not repeat, and some of them have a single unit, or are intervals.
    is_grouped = first_of_each([data.lower, data.upper]).mean() > 0.8
    if (
        is_whole
        and is_grouped
        and (data.has_intervals or values.min() <= 1)
        and data.units == len(rows)
    ):
        roles.append("count")
    ages = np.nan_to_num(values)
    if data.entry is None and _are_earlier(ages, data.time):
        roles.append("entry")
    return roles


def _may_be_the_life(reading: Reading, column: Column, data: LifeData, rows: Array) -> str:
    """The name of the time column, if this one lies above it in every row and says 'life' too."""
    times = reading.columns("time")
    if len(times) != 1 or not could_be_time(column) or data.entry is not None:
        return ""
    is_named = re.search(r"life|age|exit|end|stop|obs|time", column.words)
    return times[0].name if is_named and _are_earlier(data.time, column.rough_values(rows)) else ""


def _are_earlier(ages: Array, lives: Array) -> bool:
    """Whether the ages lie below every life, and are large enough to matter."""
    return bool((ages >= 0).all() and (ages < lives).all() and (ages / lives).mean() > 0.1)
