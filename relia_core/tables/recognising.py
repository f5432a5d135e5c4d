"""Which kind of data a table holds, by the roles that each reader would give its columns."""

from collections.abc import Callable
from contextlib import suppress

from relia_core.errors import DataError
from relia_core.tables.alt import roles as alt
from relia_core.tables.alt.names import names_a_stress
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.life import roles as life
from relia_core.tables.options import ReadOptions
from relia_core.tables.repairs import reader as repairs
from relia_core.tables.stress import roles as stress
from relia_core.tables.table import Table
from relia_core.tables.wear import roles as wear

# These roles say how a life ended, which no log of readings does.
_OF_LIVES = {"status", "failed", "censored", "start", "end", "failures", "failure-count"}
_OF_LIVES |= {"installed", "meter-start", "returned"}
_WORN = rf"{wear.WEAR}|thick|crack|depth|clearance|tread|lining|liner"
ByRole = dict[str, list[Column]]


def likely_kinds(table: Table) -> list[str]:
    """One kind where the table settles it, and otherwise those that it may be.

    The kinds are 'log', 'lives', 'accelerated', 'repairs', 'wear' and 'stresses'.
    """
    as_lives, as_wear = _by_role(life.guess_roles, table), _by_role(wear.guess_roles, table)
    measured = as_wear.get("wear", []) + as_wear.get("increment", [])
    follows_units = any(map(_recurs, as_wear.get("asset", [])))
    if "date" in as_lives and (as_lives.keys() & {"work", "order", "component"} or not measured):
        return ["log"]
    if as_lives.keys() & _OF_LIVES and not (follows_units and "time" in as_wear and measured):
        return [_kind_of_lives(table)]
    if "failed" in as_wear or any(says(column, _WORN) for column in measured):
        return ["wear"] if as_wear.keys() & {"time", "interval"} else ["wear", "lives", "stresses"]
    numbers = [column for column in table.columns if column.kind == "number"]
    stresses = [column for column in numbers if names_a_stress(column.header)]
    lives = [column for column in as_lives.get("time", []) if column not in stresses]
    if len(numbers) == 1 and lives and "date" not in as_lives:
        return ["lives", "repairs"] if follows_units else ["lives"]
    if stresses and lives and all(column.levels for column in stresses):
        return ["accelerated"]
    is_sampled = _by_role(stress.guess_roles, table).keys() & {"subgroup", "tag"}
    is_dated = any(column.kind == "date" for column in table.columns)
    if (stresses and (is_dated or not lives)) or (is_sampled and not lives):
        return ["stresses"]
    return ["wear", "stresses", "lives", "accelerated", "repairs"]


def _kind_of_lives(table: Table) -> str:
    as_repairs = _by_role(repairs.guess_roles, table)
    events = [cell for column in as_repairs.get("event", []) for cell in column.sample]
    if any(map(_recurs, as_repairs.get("asset", []))) and events:
        with suppress(DataError):
            repairs.read_repairs(table, ReadOptions())
            return "repairs"
    levels = _by_role(alt.guess_roles, table).get("stress", [])
    is_varied = any(names_a_stress(column.header) and column.levels for column in levels)
    return "accelerated" if is_varied else "lives"


def _by_role(guess: Callable[[Table, ReadOptions], dict[str, str]], table: Table) -> ByRole:
    found: ByRole = {}
    with suppress(DataError):
        roles = guess(table, ReadOptions())
        for column in table.columns:
            found.setdefault(roles[column.name], []).append(column)
    return found


def _recurs(column: Column) -> bool:
    return len(column.distinct[0]) < 0.7 * len(column.cells)
