"""Guess what each column of a wear table is for."""

import numpy as np

from relia_core.tables.cells.column import Column
from relia_core.tables.cells.shared_headers import ASSET, ELAPSED, SERIAL, says
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import chosen_roles
from relia_core.tables.table import Table
from relia_core.tables.wear.failures import marks_failures

ROLES = {
    "ignore": "Not used",
    "time": "Date, or running time",
    "interval": "Time since the last reading",
    "wear": "Wear so far, or a measurement",
    "increment": "Wear since the last reading",
    "asset": "Unit",
    "state": "Stress state",
    "failed": "Marks the units that failed",
}

WEAR = r"wear|worn|loss|degrad|verschlei|abnutz|abtrag|usure|perte|desgaste|سایش|فرسایش"
_MEASURED = (
    r"value|reading|measure|diameter|thick|depth|length|crack|clearance|\bgap|messwert|durchmesser"
    r"|dicke|diametr|epaisseur|espesor|valeur|valor|قطر|ضخامت|مقدار"
)
_INCREMENT = r"increment|delta|δ|change|since (last|prev)|zuwachs|افزایش"
_INTERVAL = r"interval|since (last|prev)|^(dt|δt|delta t)\b"
_STATE = r"\b(state|condition|regime|zustand|etat|estado|وضعیت|حالت)\b"
_UNIT = (
    rf"{ASSET}|shaft|specimen|^engine(?=( (id|no|nr|number))?$)"
    r"|\b(part|item|id|name|einheit|unite|unidad|قطعه)\b"
)


def guess_roles(table: Table, options: ReadOptions, *, combine: bool = False) -> dict[str, str]:
    """A role for each column: the user's where given.

    To ``combine`` them, all measurements are taken, and not only one that is named as wear.
    """
    given = chosen_roles(table, options, ROLES)
    roles = {column.name: given.get(column.name) or _suggested(column) for column in table.columns}
    free = [column for column in table.columns if column.name not in given]
    for rivals in (("time", "interval"), ("asset",), ("state",), ("failed",)):
        found = [column for column in table.columns if roles[column.name] in rivals]
        # Wear follows running time rather than the calendar.
        found.sort(
            key=lambda c: (c.name not in given, roles[c.name] == "interval", c.kind == "date")
        )
        roles |= {column.name: "ignore" for column in found[1:] if column in free}
    unnamed = [c for c in free if c.kind == "number" and not _suggested_by_name(c)]
    if "asset" not in roles.values() and (column := _numbers_the_units(table, roles, unnamed)):
        roles[column.name] = "asset"
        unnamed.remove(column)
    if {"wear", "increment"} & set(given.values()) and not combine:
        return roles | {c.name: "ignore" for c in free if roles[c.name] in ("wear", "increment")}
    if "wear" in roles.values():
        roles |= {column.name: "ignore" for column in free if roles[column.name] == "increment"}
    if (
        not {"time", "interval"} & set(roles.values())
        and len(unnamed) > 1
        and not unnamed[0].header
    ):
        roles[unnamed.pop(0).name] = "time"
    if "increment" not in roles.values() and (combine or "wear" not in roles.values()):
        roles |= {column.name: "wear" for column in unnamed if not column.is_row_number}
    return roles


def _numbers_the_units(table: Table, roles: dict[str, str], columns: list[Column]) -> Column | None:
    """Where many times repeat, the first column of whole numbers that tells those rows apart."""
    clock = next((column for column in table.columns if roles[column.name] == "time"), None)
    if clock is None or len(clock.distinct[0]) > 0.8 * len(clock.cells):
        return None
    for column in columns:
        labels, which = column.distinct
        if 2 * len(labels) <= len(which) and all(label.isdecimal() for label in labels):
            pairs = which.astype(np.int64) * len(which) + clock.distinct[1]
            if len(np.unique(pairs)) == len(which):
                return column
    return None


def _suggested(column: Column) -> str:
    return _suggested_by_name(column) or "ignore"


def _suggested_by_name(column: Column) -> str | None:
    if column.kind == "date":
        return "time"
    if marks_failures(column, named_as_state=says(column, _STATE)):
        return "failed"
    if says(column, _STATE):
        return "state"
    if column.kind != "number":
        is_value = says(column, f"{WEAR}|{_MEASURED}") and len(column.sample_values) > 0
        return (
            "wear"
            if is_value
            else "asset"
            if column.kind == "text" and says(column, _UNIT)
            else None
        )
    if says(column, f"{WEAR}|{_MEASURED}") and not says(
        column, r"meter reading|\brate\b|limit|^reading (no|nr)"
    ):
        return "increment" if says(column, _INCREMENT) else "wear"
    if says(column, _INTERVAL):
        return "interval"
    if says(column, _INCREMENT):
        return "increment"
    if says(column, ELAPSED + r"|odometer|mileage|\bmiles\b|meter reading"):
        return "time"
    if says(column, rf"^({_UNIT})[^\W\d]*( (id|no|nr|number))?$"):
        return "asset"
    return "ignore" if says(column, SERIAL + r"|limit|threshold|\brate\b") else None
