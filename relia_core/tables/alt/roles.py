"""Which columns of a test's table are stresses. The life reader gives the others their roles."""

import re
from dataclasses import replace

import numpy as np

from relia_core.tables.column import Column
from relia_core.tables.life import roles as life
from relia_core.tables.life.headers import suggested_role
from relia_core.tables.numbers import split_number
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import chosen_roles
from relia_core.tables.table import Table
from relia_core.tables.units import name_and_unit, physical_unit
from relia_core.tables.words import plain

OWN_ROLES = {
    "stress": "Stress",
    "step-start": "Step test: age at which this row's stress began",
    "level": "Lives at the stress in this column's name",
}
ROLES = OWN_ROLES | {role: text for role, text in life.ROLES.items() if role not in life.LOG_ROLES}
TEMPERATURE = re.compile(r"\btemp(?!s\b|o\b)|kelvin|celsius|fahrenheit|دما")
_STRESS = re.compile(
    r"stress|volt|\bpress|presion|druck|humid|humed|feucht|\brh\b|\bload|\bfield\b|current|speed"
    r"|vibration|salt|torque|force|spannung|tension|ولتاژ|فشار|رطوبت|تنش"
)
_STEP = re.compile(r"\b(step|stage|stufe)\b.*\b(start|beg[ia]n|from)|\b(start|begin)\b.*\bstep\b")
_VALUE = re.compile(r"(?<![\w.,])(-?\d+(?:[.,]\d+)*)\s*(°?\s?[^\s\d,;/()\[\]]*)")


def level_in(header: str) -> list[tuple[str, str]]:
    """The stresses that a column's name gives, as written, each with its unit: '85 °C, 60 %'."""
    found = _VALUE.findall(plain(header).replace("_", " ").replace("−", "-"))
    short = {"C": "°C", "F": "°F"}
    return [(value, physical_unit(unit) or short.get(unit.strip(), "")) for value, unit in found]


def with_level_names(table: Table) -> Table:
    """A first row such as '100 psi, 120 psi' looks like data, but names the columns."""
    firsts = [column.cells[0].as_py() or "" for column in table.columns]
    if any(column.header for column in table.columns) or not all(
        (found := level_in(cell)) and found[0][1] for cell in firsts
    ):
        return table
    names = [cell + "'" * firsts[:place].count(cell) for place, cell in enumerate(firsts)]
    columns = (Column(n, n, c.cells[1:]) for n, c in zip(names, table.columns, strict=True))
    return replace(table, columns=tuple(columns), rows=table.rows[1:])


def own_roles(table: Table, options: ReadOptions) -> dict[str, str]:
    """The columns that are stresses, starts of steps, or lives at one level."""
    given = chosen_roles(table, options, ROLES)
    roles = {name: role for name, role in given.items() if role in OWN_ROLES}
    free = [c for c in table.columns if c.name not in given and c.kind == "number"]
    if "step-start" not in roles.values():
        roles |= {column.name: "step-start" for column in free if _STEP.search(column.words)}
    free = [column for column in free if column.name not in roles]
    named = [(column, level_in(column.header)) for column in free]
    levels = [c for c, found in named if found and (found[0][1] or split_number(c.header))]
    if "stress" not in roles.values() and (len(levels) > 1 or "level" in roles.values()):
        return roles | {column.name: "level" for column in levels}
    stresses = [column for column in free if _names_a_stress(column)]
    if not stresses and "stress" not in roles.values():
        stresses = [
            column
            for column in free
            if suggested_role(column) in ("ignore", "group")
            and 2 * len(np.unique(column.sample_values)) <= len(column.sample)
        ]
    return roles | {column.name: "stress" for column in stresses}


def lives_part(table: Table, options: ReadOptions) -> tuple[Table, ReadOptions]:
    """What is left for the life reader."""
    own = own_roles(table, options)
    roles = chosen_roles(table, options, ROLES) | own
    kept = {name: "time" if role == "level" else role for name, role in roles.items()}
    kept = {name: role for name, role in kept.items() if role not in OWN_ROLES}
    columns = tuple(c for c in table.columns if c.name in kept or c.name not in own)
    return replace(table, columns=columns), replace(options, roles=kept)


def guess_roles(table: Table, options: ReadOptions) -> dict[str, str]:
    """A role for each column: the user's where given."""
    named = with_level_names(table)
    roles = life.guess_roles(*lives_part(named, options)) | own_roles(named, options)
    return {
        column.name: roles[own.name] if roles[own.name] in ROLES else "ignore"
        for column, own in zip(table.columns, named.columns, strict=True)
    }


def _names_a_stress(column: Column) -> bool:
    cell = split_number(column.sample[0]) if column.sample else None
    if physical_unit(name_and_unit(column.header)[1]) or (cell and physical_unit(cell.unit)):
        return True
    says = TEMPERATURE.search(column.words) or _STRESS.search(column.words)
    return bool(says) and not re.search(r"time|hour|cycle|life|\bage\b", column.words)
