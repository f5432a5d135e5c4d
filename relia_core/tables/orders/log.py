"""A work-order log, read once for lives and for trends alike."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import counted, listing, short
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.number_columns import Numbers, read_numbers
from relia_core.tables.cells.words import quoted
from relia_core.tables.life.status import Meanings
from relia_core.tables.orders.entries import Entries, read_entries, without_duplicates
from relia_core.tables.orders.fleet import Fleet, doubt_the_fleet, read_fleet
from relia_core.tables.orders.meanings import read_work
from relia_core.tables.reading import Reading

_LARGEST = 1e18
_CURRENCY = r"^\s*(\p{Sc}|[A-Z]{3})\s*|\s*(\p{Sc}|[A-Z]{3}|ریال|تومان)\s*$"


@dataclass(frozen=True, eq=False)
class Log:
    """``cost`` and ``downtime`` have a value for each row of the table, where the log has them.

    ``lines`` are the entries before each order was made to count once.
    """

    entries: Entries
    fleet: Fleet
    work: Meanings | None
    cost: Numbers | None
    downtime: Numbers | None
    lines: Entries


def read_log(reading: Reading, *, failures_only: bool = False) -> Log:
    """Where ``failures_only`` count, the meaning of planned work is not asked for."""
    work = read_work(reading, failures_only=failures_only)
    fleet, lines = read_fleet(reading, read_entries(reading, work))
    entries = without_duplicates(reading, lines)
    doubt_the_fleet(reading, entries, fleet)
    return Log(
        entries, fleet, work, _amounts(reading, "cost"), _amounts(reading, "downtime"), lines
    )


def _amounts(reading: Reading, role: str) -> Numbers | None:
    """The sum of the columns in this role. No life depends on it, so a bad cell stops nothing."""
    parts = [part for column in reading.columns(role) if (part := _leniently(reading, column))]
    if not parts:
        return None
    values: Array = np.nansum([part.values for part in parts], axis=0)
    values[np.isnan([part.values for part in parts]).all(axis=0)] = np.nan
    names = listing([quoted(column.name) for column in reading.columns(role)])
    total = f"{short(np.nansum(values[reading.kept]), 9)} {parts[0].unit}".strip()
    reading.facts.append(f"{role.capitalize()} from {names}: {total} in all")
    return Numbers(values, parts[0].unit)


def _leniently(reading: Reading, column: Column) -> Numbers | None:
    bare = column.counted_once()
    if column.kind != "number":
        bare = replace(bare, cells=pc.replace_substring_regex(bare.cells, _CURRENCY, ""))
    apart = Reading(reading.table, replace(reading.options, skip_bad_rows=True), reading.roles)
    with suppress(DataError):
        numbers = read_numbers(apart, bare)
        is_absurd = np.abs(numbers.values) > _LARGEST
        apart.kept &= ~is_absurd
        numbers = replace(numbers, values=np.where(is_absurd, np.nan, numbers.values))
        if (unread := ~apart.kept & reading.kept).any():
            reading.facts.append(
                f"{counted(unread.sum(), 'cell')} of {quoted(column.name)} not read, in row"
                f" {listing(reading.table.rows[unread])}"
            )
        return numbers
    reading.facts.append(f"{quoted(column.name)} not read, since its decimal sign is unclear")
    return None
