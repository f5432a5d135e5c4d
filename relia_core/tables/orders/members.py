"""Which assets a fleet has: those in the log, in a register, and in a number that was given."""

from __future__ import annotations

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import counted
from relia_core.tables.cells.date_columns import read_dates, typed_day
from relia_core.tables.cells.dates import iso_date
from relia_core.tables.cells.words import quoted
from relia_core.tables.orders.entries import (
    Entries,
    asset_key,
    asset_names,
)
from relia_core.tables.orders.register import Register, read_register
from relia_core.tables.reading import Reading

MOST_ASSETS = 1_000_000


def fleet_members(
    reading: Reading, entries: Entries
) -> tuple[tuple[str, ...], Array, Array, Array | None]:
    """The log's assets and then the others, with the first and last days that are given."""
    options, names, register = reading.options, list(entries.assets), None
    if reading.table.register:
        register = read_register(reading, reading.table.register, entries.assets)
        places = _register_places(reading, register, names)
    if options.fleet is not None:
        if not len(names) <= options.fleet <= MOST_ASSETS:
            raise DataError(
                f"The fleet cannot have {options.fleet:,} assets: {len(names):,} are named, and at"
                f" most {MOST_ASSETS:,} are possible."
            )
        names += [f"Unnamed {number}" for number in range(1, options.fleet - len(names) + 1)]
    born, ended = np.full((2, len(names)), np.nan)
    groups = None
    if options.commissioned:
        born[:] = typed_day(reading, options.commissioned, "commissioning date")
        reading.facts.append(f"Commissioned on {iso_date(born[0])}")
    if column := reading.column("commissioned"):
        (days,) = read_dates(reading, [column])
        known = ~np.isnan(days[entries.row])
        born[entries.asset[known]] = days[entries.row[known]]
        reading.facts.append(f"Commissioning dates from {quoted(column.name)}")
    if register:
        born[places] = np.where(np.isnan(register.start), born[places], register.start)
        ended[places] = register.end
        if register.groups is not None:
            groups = np.full(len(names), "", dtype=object)
            groups[places] = register.groups
    if unlogged := len(names) - len(entries.assets):
        reading.facts.append(f"{counted(unlogged, 'asset')} with no entry in the log added")
    return tuple(names), born, ended, groups


def _register_places(reading: Reading, register: Register, names: list[str]) -> Array:
    """Where each of the register's assets is among the names, to which the new ones are added."""
    logged, places = len(names), {asset_key(name): place for place, name in enumerate(names)}
    found = np.array(
        [places.setdefault(asset_key(name), len(places)) for name in register.names], dtype=int
    )
    new, firsts = np.unique(found, return_index=True)
    names += [register.names[first] for first in firsts[new >= logged]]
    if len(twice := np.flatnonzero(np.bincount(found) > 1)):
        raise DataError(f"The asset register lists {asset_names(names, twice)} more than once.")
    if len(absent := np.setdiff1d(np.arange(logged), found)):
        reading.notes.append(
            f"The asset register lacks {asset_names(names, absent)}. Such an asset counts from its"
            " first entry."
        )
    return found
