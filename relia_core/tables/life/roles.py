"""The roles of a life table's columns, and how their single guesses fit together."""

from collections.abc import Mapping

from relia_core.tables.column import Column
from relia_core.tables.dates import date_readings
from relia_core.tables.life.headers import (
    could_be_time,
    date_role,
    names_a_site,
    names_a_time,
    names_running_hours,
    share_known,
    suggested_role,
)
from relia_core.tables.life.vocabulary import status_meaning, work_meaning
from relia_core.tables.options import ReadOptions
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
    "start": "Interval: last seen working",
    "end": "Interval: found failed",
    "meter-start": "Meter reading at installation",
    "meter-end": "Meter reading at failure or last seen",
    "unit": "Unit of the time in this row",
    "installed": "Date installed",
    "failed-on": "Date failed",
    "ended-on": "Date removed or last seen",
    "asset": "Log: asset",
    "date": "Log: date of work",
    "work": "Log: type of work",
    "component": "Log: component",
    "meter": "Log: hour meter",
    "order": "Log: work-order number",
    "progress": "Log: status of the order",
}
LOG_ROLES = ("asset", "date", "work", "component", "meter", "order", "progress")
STATUS_ROLES = ("status", "failed", "censored")
_DATED = ("installed", "date", "failed-on", "ended-on")
# Roles that several columns may share.
_SHARED = ("ignore", "group", "asset", "failures", "suspensions")


def guess_roles(table: Table, options: ReadOptions) -> dict[str, str]:
    """A role for each column: the user's where given. Open cases are left to ``questions``."""
    given = chosen_roles(table, options, ROLES)
    roles = {
        column.name: given.get(column.name) or suggested_role(column) for column in table.columns
    }
    taken = set(given.values()) - set(_SHARED)
    if taken & set(STATUS_ROLES):
        taken |= set(STATUS_ROLES)
    free = [column for column in table.columns if column.name not in given]

    def yield_to_user() -> None:
        roles.update({column.name: "ignore" for column in free if roles[column.name] in taken})

    yield_to_user()
    _dates_in_numbers(free, roles)
    if "date" in taken or (not taken & {"time", "installed"} and _looks_like_log(free, roles)):
        _as_log(free, roles)
    else:
        _as_lives(free, roles)
    yield_to_user()
    return roles


def is_log(roles: Mapping[str, str]) -> bool:
    """Whether these roles describe a work-order log."""
    return "date" in roles.values()


def _holding(columns: list[Column], roles: dict[str, str], *wanted: str) -> list[Column]:
    return [column for column in columns if roles[column.name] in wanted]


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
    if not present & set(_DATED):
        return False
    has_pair = "installed" in present and present & set(_DATED[1:])
    # Every entry of a log has a date. Ages beside dates with gaps are lives.
    ages = "suspensions" in present and any(
        "" in column.cells[:200].to_pylist() or column.cells.null_count
        for column in _holding(columns, roles, "failed-on")
    )
    if not present & {"time", "failures", "start"} and not has_pair and not ages:
        return True
    kinds = _holding(columns, roles, "work", "status")
    upkeep = any(
        work_meaning(cell) and not status_meaning(cell)
        for column in kinds
        for cell in column.sample
    )
    has_status = any(share_known(column, status_meaning) == 1 for column in kinds)
    return upkeep and {"asset", "date"} <= present and not has_status


def _as_log(columns: list[Column], roles: dict[str, str]) -> None:
    """Fit the roles together for a work-order log."""
    present = set(roles.values())
    if "date" not in present:
        roles[_holding(columns, roles, *_DATED)[0].name] = "date"
    # Of a tag, a description and a location, the one that tells most assets apart.
    assets = sorted(_holding(columns, roles, "asset"), key=lambda c: -len(set(c.sample)))
    kinds = _holding(columns, roles, "work", "status")
    best = max(
        kinds,
        key=lambda c: (
            share_known(c, work_meaning) > 0.5,
            roles[c.name] == "work",
            share_known(c, work_meaning),
        ),
        default=None,
    )
    for column in columns:
        role = roles[column.name]
        if column is best and (role == "work" or share_known(column, work_meaning) > 0):
            roles[column.name] = "work"
        elif role == "time" and names_running_hours(column) and "meter" not in present:
            roles[column.name] = "meter"
        elif role == "status":
            roles[column.name] = "progress"
        elif role == "group" and names_a_site(column) and "asset" in present:
            roles[column.name] = "asset"
        elif (
            (role == "asset" and column is not assets[0])
            or role == "work"
            or role not in (*LOG_ROLES, "mode", "group")
        ):
            roles[column.name] = "ignore"
    for column in _holding(columns, roles, "order")[1:]:
        roles[column.name] = "ignore"


def _as_lives(columns: list[Column], roles: dict[str, str]) -> None:
    """Fit the roles together for a table with one life, or one count of lives, in each row."""

    def recast(old: tuple[str, ...], new: str) -> None:
        roles.update({column.name: new for column in _holding(columns, roles, *old)})

    def has(*wanted: str) -> bool:
        return any(role in wanted for role in roles.values())

    recast(("component",), "ignore" if has("group") else "group")
    recast(
        ("date",), "ended-on" if has("installed") and not has("ended-on", "failed-on") else "ignore"
    )
    if has("meter-start"):
        ends = _holding(columns, roles, "time", "failures", "end", "meter")
        if len(ends) == 1:
            roles[ends[0].name] = "meter-end"
    if not has("meter-end"):
        recast(("meter-start",), "ignore")
    recast(("meter",), "ignore" if has("failures", "installed", "end", "meter-end") else "time")
    recast(("asset", "order", "work"), "ignore")
    for column in _holding(columns, roles, "group")[1:]:
        roles[column.name] = "ignore"
    statuses = _holding(columns, roles, *STATUS_ROLES)
    clear = [c for c in statuses if roles[c.name] != "status" or share_known(c, status_meaning) > 0]
    if len(statuses) > 1 and len(clear) == 1:
        recast(STATUS_ROLES, "ignore")
        roles[clear[0].name] = suggested_role(clear[0])

    _ages_in_service(columns, roles)
    if has("start"):
        recast(("time", "failures"), "ignore" if has("end") else "end")
    else:
        recast(("end",), "ignore" if has("time") else "time")
    if not has("end"):
        recast(("start",), "ignore")
    timed_lists = [
        column for column in _holding(columns, roles, "failures") if names_a_time(column)
    ]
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
        if len(open_columns) == 1:
            roles[open_columns[0].name] = "time"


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
