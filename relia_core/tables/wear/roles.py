"""Guess what each column of a wear table is for."""

from relia_core.tables.column import Column
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import chosen_roles
from relia_core.tables.shared_headers import ASSET, ELAPSED, SERIAL, says
from relia_core.tables.table import Table

ROLES = {
    "ignore": "Not used",
    "time": "Date, or running time",
    "interval": "Time since the last reading",
    "wear": "Wear so far, or a measurement",
    "increment": "Wear since the last reading",
    "asset": "Unit",
    "state": "Stress state",
}

WEAR = r"wear|worn|loss|degrad|verschlei|abnutz|abtrag|usure|perte|desgaste|سایش|فرسایش"
_MEASURED = (
    r"value|reading|measure|diameter|thick|depth|length|crack|clearance|\bgap|messwert|durchmesser"
    r"|dicke|diametr|epaisseur|espesor|valeur|valor|قطر|ضخامت|مقدار"
)
_INCREMENT = r"increment|delta|δ|change|since (last|prev)|zuwachs|افزایش"
_INTERVAL = r"interval|since (last|prev)|^(dt|δt|delta t)\b"
_STATE = r"\b(state|condition|regime|zustand|etat|estado|وضعیت|حالت)\b"
_UNIT = rf"{ASSET}|shaft|specimen|\b(part|item|id|name|einheit|unite|unidad|قطعه)\b"


def guess_roles(table: Table, options: ReadOptions) -> dict[str, str]:
    """A role for each column: the user's where given."""
    given = chosen_roles(table, options, ROLES)
    roles = {column.name: given.get(column.name) or _suggested(column) for column in table.columns}
    free = [column for column in table.columns if column.name not in given]
    for rivals in (("time", "interval"), ("asset",), ("state",)):
        found = [column for column in table.columns if roles[column.name] in rivals]
        # Wear follows running time rather than the calendar.
        found.sort(
            key=lambda c: (c.name not in given, roles[c.name] == "interval", c.kind == "date")
        )
        roles |= {column.name: "ignore" for column in found[1:] if column in free}
    if {"wear", "increment"} & set(given.values()):
        return roles | {c.name: "ignore" for c in free if roles[c.name] in ("wear", "increment")}
    if "wear" in roles.values():
        roles |= {column.name: "ignore" for column in free if roles[column.name] == "increment"}
    unnamed = [c for c in free if c.kind == "number" and not _suggested_by_name(c)]
    if (
        not {"time", "interval"} & set(roles.values())
        and len(unnamed) > 1
        and not unnamed[0].header
    ):
        roles[unnamed.pop(0).name] = "time"
    if not {"wear", "increment"} & set(roles.values()):
        roles |= {column.name: "wear" for column in unnamed if not column.is_row_number}
    return roles


def _suggested(column: Column) -> str:
    return _suggested_by_name(column) or "ignore"


def _suggested_by_name(column: Column) -> str | None:
    if column.kind == "date":
        return "time"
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
