"""Which columns of a test's table are stresses. The life reader gives the others their roles."""

import re
from dataclasses import replace

from relia_core.tables.alt.names import level_in, names_a_stress
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.degrees import with_degree_signs
from relia_core.tables.cells.numbers import split_number
from relia_core.tables.cells.units import name_and_unit, physical_unit
from relia_core.tables.life import roles as life
from relia_core.tables.life.headers import suggested_role
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import chosen_roles
from relia_core.tables.table import Table

OWN_ROLES = {
    "stress": "Stress",
    "step-start": "Step test: age at which this row's stress began",
    "level": "Lives at the stress in this column's name",
}
ROLES = OWN_ROLES | {role: text for role, text in life.ROLES.items() if role not in life.LOG_ROLES}
_ROOM = re.compile(r"ambient|room|raum|umgebung|ambiante")
_STEP = re.compile(
    r"(?=.*(step|stage|stufe|palier|escalon|پله))(?=.*(start|beg[ia]n|from|debut|inicio|شروع))"
)


def with_level_names(table: Table) -> Table:
    """A first row such as '100 psi, 120 psi' looks like data, but names the columns."""
    if len(table.rows) < 2:
        return table
    first, second = ([c.cells[row].as_py() or "" for c in table.columns] for row in (0, 1))
    if sum(map(_is_level, first)) < 2 or any(map(_is_level, second)):
        return table
    facts = tuple(fact for fact in table.facts if not fact.startswith(("No header", "Header in")))
    if any(column.header for column in table.columns):
        # Under other names, only a whole row of like levels is surely no data.
        units = {tuple(unit for _, unit in level_in(cell)) for cell in first}
        if len(units) > 1 or any(_is_level(column.header) for column in table.columns):
            return table
    facts += (f"Header in row {table.rows[0]}",)
    names = [
        (cell or column.name) + "'" * first[:place].count(cell)
        for place, (cell, column) in enumerate(zip(first, table.columns, strict=True))
    ]
    columns = (
        Column(n, h, c.cells[1:]) for n, h, c in zip(names, first, table.columns, strict=True)
    )
    return replace(table, columns=tuple(columns), rows=table.rows[1:], facts=facts)


def own_roles(table: Table, options: ReadOptions) -> dict[str, str]:
    """The columns that are stresses, starts of steps or lives at one level, and look-alikes."""
    table = with_degree_signs(table)
    given = chosen_roles(table, options, ROLES)
    roles = {name: role for name, role in given.items() if role in OWN_ROLES}
    free = [c for c in table.columns if c.name not in given and c.kind == "number"]
    if "step-start" not in roles.values():
        roles |= {column.name: "step-start" for column in free if _STEP.match(column.words)}
    free = [column for column in free if column.name not in roles]
    filled = [c for c in table.columns if c.name not in given | roles and c.kind != "empty"]
    levels = [c for c in filled if _is_level(c.header) or split_number(c.header)]
    if "stress" not in roles.values() and (len(levels) > 1 or "level" in roles.values()):
        return roles | {column.name: "level" for column in levels}
    named = [column for column in free if names_a_stress(column.header)]
    measured = [column for column in free if column in named or _has_unit(column)]
    # A stress was varied on purpose. A room's temperature and a part's thickness were not.
    varied = [c for c in measured if len(c.distinct[0]) > 1 and not _ROOM.search(c.words)]
    stresses = [column for column in varied if column in named or _has_levels(column)]
    if not stresses and "stress" not in roles.values():
        others = [c for c in free if suggested_role(c) in ("ignore", "group") and _has_levels(c)]
        stresses = named or measured or others
    return roles | {c.name: "ignore" for c in measured} | {c.name: "stress" for c in stresses}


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


def _is_level(text: str) -> bool:
    return any(unit for _, unit in level_in(text))


def _has_levels(column: Column) -> bool:
    return 2 * len(set(column.sample)) <= len(column.sample)


def _has_unit(column: Column) -> bool:
    cell = split_number(column.sample[0]) if column.sample else None
    return bool(
        physical_unit(name_and_unit(column.header)[1]) or (cell and physical_unit(cell.unit))
    )
