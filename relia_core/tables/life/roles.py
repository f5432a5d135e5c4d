"""The roles of a life table's columns, and how their single guesses fit together."""

from collections.abc import Mapping

import numpy as np

from relia_core.tables.cells.column import Column
from relia_core.tables.cells.dates import date_readings
from relia_core.tables.life.headers import (
    could_be_time,
    date_role,
    holds_a_stress,
    may_be_job_time,
    names_a_period,
    names_a_time,
    names_an_installation,
    names_running_hours,
    numbers_the_rows,
    share_known,
    suggested_role,
)
from relia_core.tables.life.returns import RETURN_ROLES, triangle_roles
from relia_core.tables.life.vocabulary import censoring_meaning, key, status_meaning, work_meaning
from relia_core.tables.options import ReadOptions
from relia_core.tables.orders.roles import (
    DATED,
    LOG_ROLES,
    fit_as_log,
    has_order_numbers,
    is_flag,
    names_a_description,
    repeats_the_commissioning,
)
from relia_core.tables.reading import chosen_roles
from relia_core.tables.table import Table

ROLES = {
    "ignore": "Not used",
    "time": "Time (age at failure or suspension)",
    "status": "Status (failed or suspended)",
    "failed": "Failed flag (1 = failed)",
    "censored": "Censored flag (1 = suspended)",
    "count": "Number of units in the row",
    "mode": "Failure mode",
    "group": "Group",
    "entry": "Age when observation began",
    "failures": "List of failure times",
    "suspensions": "List of suspension times",
    "failure-count": "Number failed at this time",
    "suspension-count": "Number suspended at this time",
    "inspected": "Number inspected at this time",
    "at-risk": "Number still on test before this time",
    "start": "Interval: last seen working",
    "end": "Interval: found failed",
    "meter-start": "Meter reading at installation",
    "meter-end": "Meter reading at failure or last seen",
    "unit": "Unit of the time in this row",
    "installed": "Date installed",
    "failed-on": "Date failed",
    "ended-on": "Date removed or last seen",
    **LOG_ROLES,
    **RETURN_ROLES,
}
STATUS_ROLES = ("status", "failed", "censored")
# Roles that several columns may share.
_SHARED = ("ignore", "group", "asset", "failures", "suspensions", "cost", "returned")


def guess_roles(table: Table, options: ReadOptions) -> dict[str, str]:
    """A role for each column: the user's where given. Open cases are left to ``questions``."""
    given = chosen_roles(table, options, ROLES)
    if set(given.values()) <= {"ignore", "group", *RETURN_ROLES} and (
        roles := triangle_roles(table.columns)
    ):
        if "shipped" in given.values():
            roles = {name: "ignore" if role == "shipped" else role for name, role in roles.items()}
        return roles | given
    roles = {
        column.name: given.get(column.name) or suggested_role(column) for column in table.columns
    }
    taken = set(given.values()) - set(_SHARED)
    if taken & set(STATUS_ROLES):
        taken |= set(STATUS_ROLES)
    free = [column for column in table.columns if column.name not in given]

    def yield_to_user() -> None:
        roles.update({column.name: "ignore" for column in free if roles[column.name] in taken})

    if options.meanings and not taken & set(STATUS_ROLES):
        _explained_status(free, roles, options)
    yield_to_user()
    _dates_in_numbers(free, roles)
    if "date" in taken or (not taken & {"time", "installed"} and _looks_like_log(free, roles)):
        fit_as_log(free, roles, options)
    else:
        _as_lives(free, roles)
        if options.containing:
            texts = filter(names_a_description, _holding(free, roles, "ignore"))
            roles.update({column.name: "description" for column in list(texts)[:1]})
    yield_to_user()
    return roles


def is_log(roles: Mapping[str, str]) -> bool:
    """Whether these roles describe a work-order log."""
    return "date" in roles.values()


def _holding(columns: list[Column], roles: dict[str, str], *wanted: str) -> list[Column]:
    return [column for column in columns if roles[column.name] in wanted]


def _explained_status(columns: list[Column], roles: dict[str, str], options: ReadOptions) -> None:
    """A column whose codes the user has explained is the status, if no other is."""
    explained = set(map(key, options.meanings)) - {""}
    if set(roles.values()) & {*STATUS_ROLES, *DATED, "mode"}:
        return
    for column in _holding(columns, roles, "ignore"):
        codes = set(map(key, column.sample))
        if len(codes) <= 4 and codes & explained:
            roles[column.name] = "status"
            return


def _dates_in_numbers(columns: list[Column], roles: dict[str, str]) -> None:
    """Beside a date of installation, 'Failed' holds dates even where it looks otherwise."""
    if "installed" not in roles.values():
        return
    for column in columns:
        dated = [bool(date_readings(cell)) for cell in column.sample if not status_meaning(cell)]
        if roles[column.name] in ("failures", "suspensions", "end", "ignore", "status") and (
            (all(dated) and column.kind != "text") or (column.kind == "text" and any(dated))
        ):
            role = date_role(column)
            roles[column.name] = roles[column.name] if role in ("date", "installed") else role


def _looks_like_log(columns: list[Column], roles: dict[str, str]) -> bool:
    """Whether the table has dates of work rather than lives."""
    present = set(roles.values())
    if not present & set(DATED):
        return False
    if repeats_the_commissioning(columns, roles) and has_order_numbers(columns):
        return not present & {"time", "component"}
    has_pair = "installed" in present and present & set(DATED[1:])
    # Every entry of a log has a date. Ages beside dates with gaps are lives.
    ages = "suspensions" in present and any(
        "" in column.cells[:200].to_pylist() or column.cells.null_count
        for column in _holding(columns, roles, "failed-on")
    )
    if not present & {"time", "failures", "start"} and not has_pair and not ages:
        return True
    assets = _holding(columns, roles, "asset")
    recur = any(len(set(column.sample)) < 0.7 * len(column.sample) for column in assets)
    planned = any(is_flag(column) and roles[column.name] == "ignore" for column in columns)
    lasted = any(
        not may_be_job_time(one)
        for one in _holding(columns, roles, "time", "failures")
        if not names_running_hours(one)
    )
    installed = any(map(names_an_installation, _holding(columns, roles, "installed")))
    if (has_order_numbers(columns) or planned) and recur and not lasted and not installed:
        return True
    kinds = _holding(columns, roles, "work", "status")
    upkeep = any(
        work_meaning(cell) and not status_meaning(cell)
        for column in kinds
        for cell in column.sample
    )
    has_status = any(share_known(column, status_meaning) == 1 for column in kinds)
    return upkeep and {"asset", "date"} <= present and not has_status


def _as_lives(columns: list[Column], roles: dict[str, str]) -> None:
    """Fit the roles together for a table with one life, or one count of lives, in each row."""

    def recast(old: tuple[str, ...], new: str) -> None:
        roles.update({column.name: new for column in _holding(columns, roles, *old)})

    def has(*wanted: str) -> bool:
        return any(role in wanted for role in roles.values())

    recast(("component",), "ignore" if has("group") else "group")
    for column in (one for one in columns if one.is_source):
        # Joined lists called 'Failures' and 'Running' say what became of their units.
        tells = share_known(column, status_meaning) == 1 and not has(*STATUS_ROLES)
        roles[column.name] = "status" if tells else "ignore" if has("group") else "group"
    recast(
        ("date",), "ended-on" if has("installed") and not has("ended-on", "failed-on") else "ignore"
    )
    if has("meter-start"):
        ends = _holding(columns, roles, "time", "failures", "end", "meter")
        starts = _holding(columns, roles, "meter-start")
        if len(ends) == 1 and not _lies_below(ends[0], starts[0]):
            roles[ends[0].name] = "meter-end"
    if not has("meter-end"):
        recast(("meter-start",), "ignore")
    recast(("meter",), "ignore" if has("failures", "installed", "end", "meter-end") else "time")
    recast(("asset", "order", "work"), "ignore")
    for column in _holding(columns, roles, "group")[1:]:
        roles[column.name] = "ignore"
    statuses = _holding(columns, roles, *STATUS_ROLES)
    clear = [
        c for c in statuses if roles[c.name] != "status" or share_known(c, censoring_meaning) > 0
    ]
    if len(statuses) > 1 and len(clear) == 1:
        recast(STATUS_ROLES, "ignore")
        roles[clear[0].name] = suggested_role(clear[0])

    _finer_of_two_statuses(columns, roles)
    _ages_in_service(columns, roles)
    extremes = {column.words: column.name for column in columns if column.kind == "number"}
    if {"min", "max"} <= extremes.keys() and len(_holding(columns, roles, "time")) == 1:
        # Beside 'Max', 'Min' is the start of an interval, and no time in minutes.
        roles.update({extremes["min"]: "start", extremes["max"]: "end"})
    if has("at-risk") and has("time", "end") and not has("suspensions", "suspension-count"):
        recast(("failures",), "failure-count")
    if has("start") and has("end"):
        recast(("time",), "ignore")
        if not has(*STATUS_ROLES):
            recast(("failures",), "failure-count")
            recast(("suspensions",), "suspension-count")
        recast(("failures",), "ignore")
        if not has("count", "failure-count"):
            _counts_beside_intervals(columns, roles)
    elif has("start"):
        recast(("time", "failures"), "end")
    else:
        recast(("end",), "ignore" if has("time") else "time")
    if not has("end"):
        recast(("start",), "ignore")
    timed_lists = [
        column for column in _holding(columns, roles, "failures") if names_a_time(column)
    ]
    if has("failures", "failure-count") and not has("time", "end"):
        # Beside numbers of failures, 'Year' is the age.
        periods = [one for one in _holding(columns, roles, "ignore") if names_a_period(one)]
        counted = not any(map(names_a_time, _holding(columns, roles, "failures")))
        roles.update({one.name: "time" for one in periods if len(periods) == 1 and counted})
    if has("time", "end"):
        pair = has("failures", "failure-count", "failed") and has("suspensions", "suspension-count")
        if pair or (has("failures", "failure-count") and has("censored")):
            recast(("failures", "failed"), "failure-count")
            recast(("suspensions", "censored"), "suspension-count")
        elif timed_lists:
            roles.update({column.name: "time" for column in timed_lists})
        else:
            recast(("failures", "suspensions"), "ignore" if has(*STATUS_ROLES) else "status")
    elif has("failures") and not has("suspensions"):
        recast(("failures",), "time")
    if not has("failure-count") or has("suspension-count"):
        recast(("at-risk",), "ignore")
    for column in _holding(columns, roles, "time"):
        if column.kind == "empty":
            roles[column.name] = "ignore"

    if has("time", "end", "failures", "suspensions", "meter-end"):
        recast(("installed", "ended-on"), "ignore")
        if has(*STATUS_ROLES) or not has("time"):
            recast(("failed-on",), "ignore")
    elif not has("installed"):
        open_columns = [c for c in _holding(columns, roles, "ignore") if could_be_time(c)]
        if len(open_columns) > 1:
            open_columns = [column for column in open_columns if not column.is_row_number]
        if len(open_columns) > 1:
            # A load or a temperature is the life only where nothing else could be.
            open_columns = [column for column in open_columns if not holds_a_stress(column)]
        if len(periods := list(filter(names_a_period, open_columns))) == 1:
            open_columns = periods
        if len(open_columns) == 1:
            roles[open_columns[0].name] = "time"


def _finer_of_two_statuses(columns: list[Column], roles: dict[str, str]) -> None:
    """Of two that agree, such as Pass/Fail and Right/Left, the one that tells more is taken."""
    statuses = [one for one in _holding(columns, roles, "status") if len(one.distinct[0]) <= 20]
    meanings = {
        one: np.array([censoring_meaning(cell) or "" for cell in one.distinct[0]])[one.distinct[1]]
        for one in statuses
    }
    if len(statuses) < 2 or any((said == "").any() for said in meanings.values()):
        return
    if len({(said == "suspension").tobytes() for said in meanings.values()}) == 1:
        best = max(
            statuses, key=lambda one: np.isin(meanings[one], ("found-failed", "interval")).sum()
        )
        roles.update({one.name: "ignore" for one in statuses if one is not best})


def _counts_beside_intervals(columns: list[Column], roles: dict[str, str]) -> None:
    """Where each interval starts as the last one ends, the rows are classes, which have counts."""
    ends = [_holding(columns, roles, role) for role in ("start", "end")]
    if not all(ends) or not 2 < len(columns[0].cells) <= 1000:
        return
    rows = np.arange(len(columns[0].cells))
    start, end = (own[0].rough_values(rows) for own in ends)
    counts = [
        column
        for column in _holding(columns, roles, "ignore")
        if could_be_time(column) and not column.is_row_number and not holds_a_stress(column)
        if not (column.rough_values(rows) % 1 != 0).any()
    ]
    if len(counts) != 1 or (start[1:] != end[:-1]).any() or numbers_the_rows(counts[0]):
        return
    # A few small numbers may as well be labels or sizes, unless the last class holds survivors.
    if not np.isfinite(end[-1]) or counts[0].sample_values.mean() >= 5:
        roles[counts[0].name] = "count"


def _lies_below(column: Column, other: Column) -> bool:
    """Whether all its numbers are less than all of the other's, as ages are less than years."""
    return bool(column.sample_values.max(initial=0) < other.sample_values.min(initial=np.inf))


def _ages_in_service(columns: list[Column], roles: dict[str, str]) -> None:
    """'Days in service' lists suspensions, unless another column says which of them failed."""
    ages, lists = _holding(columns, roles, "suspensions"), _holding(columns, roles, "failures")
    present = set(roles.values())
    if len(ages) != 1 or present & {"time", "end"}:
        return
    if lists:
        # No list of failure times has a 0 beside ages in service, but a count of failures does.
        told = names_a_time(ages[0]) and all(
            not names_a_time(one) and (one.sample_values == 0).any() for one in lists
        )
    else:
        told = bool(present & {*STATUS_ROLES, "failed-on", "mode", "failure-count"})
    if told:
        roles[ages[0].name] = "time"
