"""Ask about columns that look like lives but may be something else."""

import re

from relia_core.errors import DataError
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.cells.words import quoted
from relia_core.tables.life.headers import (
    may_be_job_time,
    names_a_duration,
    names_a_running_total,
    names_a_time,
    names_an_inspection,
    names_an_installation,
    suggested_role,
)
from relia_core.tables.life.roles import STATUS_ROLES
from relia_core.tables.life.vocabulary import censoring_meaning
from relia_core.tables.options import ChoiceQuestion
from relia_core.tables.reading import Reading, missing_cells

# Excel's day numbers from 1995 to 2036.
_LIKELY_SERIALS = (34_700, 50_000)


def dates_or_ages(ends: list[Column]) -> None:
    """A start and an end around 45,000 may be dates that lost their format."""
    values = [value for column in ends for value in column.sample_values]
    if (
        len(ends) == 2
        and values
        and all(_LIKELY_SERIALS[0] < v < _LIKELY_SERIALS[1] for v in values)
    ):
        first, second = (column.name for column in ends)
        raise ChoiceQuestion(
            f"Do {quoted(first)} and {quoted(second)} hold ages, or Excel's numbers for dates?",
            f'--column "{first}=start", or --column "{first}=installed"'
            f' --column "{second}=ended-on"',
            {
                "Ages at two inspections": {"roles": {first: "start", second: "end"}},
                "Dates": {"roles": {first: "installed", second: "ended-on"}},
            },
        )


def life_or_job(reading: Reading, guessed: list[Column]) -> None:
    """Beside dates, a time or a pair of dates may describe the repair rather than the life."""
    suggested = {column: suggested_role(column) for column in reading.table.columns}
    dated = [column for column in suggested if column.kind == "date"]
    assets = [column for column, role in suggested.items() if role == "asset"]
    recurring = any(len(set(column.sample)) < 0.7 * len(column.sample) for column in assets)
    starts = [column for column in dated if suggested[column] == "installed"]
    for column in guessed:
        name, role = column.name, reading.roles[column.name]
        if role == "time" and suggested[column] == "meter" and recurring:
            raise ChoiceQuestion(
                f"The same assets recur, so {quoted(name)} may be a running meter. Is each reading"
                " the age of one part? If not, add the date of each row, to make it a log.",
                f'--column "{name}=time"',
                {"Each is the age of one part": {"roles": {name: "time"}}},
            )
        if (
            role == "time"
            and names_a_running_total(column)
            and sorted(column.sample_values) == list(column.sample_values)
        ):
            raise ChoiceQuestion(
                f"{quoted(name)} may be one machine's running total. Is each value the age of a"
                " separate part? If not, give the time from each renewal to the next failure.",
                f'--column "{name}=time"',
                {"Each is the age of a separate part": {"roles": {name: "time"}}},
            )
        if role == "time" and dated and may_be_job_time(column):
            one_row_each = (assets or (starts and len(dated) > 1)) and not recurring
            if not one_row_each or names_a_duration(column):
                raise ChoiceQuestion(
                    f"Is {quoted(name)} how long the part lasted, or how long the job took?",
                    f'--column "{name}=time" for the life, or --column "{name}=ignore" to take the'
                    " lives from the dates",
                    {
                        "How long the part lasted": {"roles": {name: "time"}},
                        "How long the job took: take the lives from the dates": {
                            "roles": {name: "ignore"}
                        },
                    },
                )
        if role == "installed" and recurring and not names_an_installation(column):
            raise ChoiceQuestion(
                f"Is {quoted(name)} when a part went into service, or when a job began?",
                f'--column "{name}=installed" or --column "{name}=date"',
                {
                    "The part went into service": {"roles": {name: "installed"}},
                    "The job began: this is a log": {"roles": {name: "date"}},
                },
            )


def inspections_or_meter(reading: Reading, guessed: list[Column]) -> None:
    """'Start hours' and 'End hours' in every row may be two readings of a meter."""
    first, last = reading.column("start"), reading.column("end")
    if first not in guessed or first is None or last is None or names_an_inspection(first):
        return
    has_status = any(reading.columns(role) for role in STATUS_ROLES)
    words = (cell for role in STATUS_ROLES for one in reading.columns(role) for cell in one.sample)
    if {"found-failed", "interval"} & set(map(censoring_meaning, words)) or says(first, "lower"):
        return
    always_ends = not missing_cells(last).any() and not missing_cells(first).any()
    if always_ends and (has_status or (names_a_time(first) and not reading.columns("count"))):
        meter = {first.name: "meter-start", last.name: "meter-end"}
        raise ChoiceQuestion(
            f"Are {quoted(first.name)} and {quoted(last.name)} the ages at two inspections, or"
            " meter readings at the start and end of a life?",
            f'--column "{first.name}=start", or --column "{first.name}=meter-start" --column'
            f' "{last.name}=meter-end", or --column "{first.name}=entry" for the age at entry',
            {
                "Ages at two inspections": {"roles": {first.name: "start"}},
                "Meter readings: the life is their difference": {"roles": meter},
                "Ages when observation began and ended": {
                    "roles": {first.name: "entry", last.name: "time"}
                },
            },
        )


def counts_or_codes(reading: Reading, guessed: list[Column]) -> None:
    """Several different numbers under 'Failures' are more likely counts than kinds of status."""
    for column in guessed:
        is_status = reading.roles[column.name] == "status" and suggested_role(column) == "failures"
        if is_status and len(set(column.sample_values)) > 3 and not reading.options.meanings:
            name = column.name
            raise ChoiceQuestion(
                f"Does {quoted(name)} count the failures in each row, or hold codes?",
                f'--column "{name}=failure-count" or --column "{name}=status"',
                {
                    "It counts the failures": {"roles": {name: "failure-count"}},
                    "It holds codes": {"roles": {name: "status"}},
                },
            )


def logarithms_or_lives(reading: Reading, guessed: list[Column]) -> None:
    """Small numbers under 'log10 cycles' are no lives, while large ones may be from a logbook."""
    for column in guessed:
        is_named = says(column, r"^(log|log ?10|lg|ln)\b") and reading.roles[column.name] == "time"
        if is_named and column.sample_values.max(initial=0) < 25:
            raise ChoiceQuestion(
                f"{quoted(column.name)} seems to hold logarithms. Give the lives themselves.",
                f'--column "{column.name}=time" if they are lives after all',
                {"They are lives": {"roles": {column.name: "time"}}},
            )


def refuse_written_intervals(reading: Reading, column: Column) -> None:
    """Beside unused times such as '100-200', the column that was taken holds their counts."""
    ranges = [cell for cell in column.sample if re.fullmatch(r"[\d.,]+ ?(-|–|to) ?[\d.,]+", cell)]
    is_timed = any(map(names_a_time, reading.table.columns)) and not any(
        names_a_time(one) or one.name in reading.options.roles for one in reading.columns("time")
    )
    if is_timed and reading.columns("time") and len(ranges) > len(column.sample) / 2:
        raise DataError(
            f"{quoted(column.name)} holds intervals, such as {quoted(ranges[0])}. Put their starts"
            " and their ends in two columns."
        )
