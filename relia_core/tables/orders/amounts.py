"""A log's costs and downtimes. No life depends on them, so a bad cell stops nothing."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import counted, listing, short
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.number_columns import Numbers, read_numbers
from relia_core.tables.cells.words import quoted
from relia_core.tables.reading import Reading

_LARGEST = 1e18
_CURRENCY = r"[A-Z]{0,2}\p{Sc}|[A-Z]{3}|ریال|تومان"
_AROUND_A_NUMBER = rf"^\s*([-−]?)\s*(?:{_CURRENCY})\s*|\s*(?:{_CURRENCY})\s*$"
_IN_A_CELL = rf"(?P<currency>{_CURRENCY})\s*[-−]?\d|\d\s*(?P<after>{_CURRENCY})"
_IN_A_HEADER = r"(?P<currency>[A-Z]{0,2}\p{Sc})|[(\[](?P<after>[A-Z]{3})[)\]]"
# Accountants write a credit in brackets.
_CREDIT = r"^\s*\((.*\d.*)\)\s*$"


@dataclass(frozen=True, eq=False)
class Amounts:
    """A value for each row of the table, with NaN where there is none.

    The ``doubts`` concern the totals alone, so they are shown only with those.
    """

    values: Array
    unit: str
    currency: str
    doubts: tuple[str, ...]


def read_amounts(reading: Reading, role: str) -> Amounts | None:
    """The sum of the columns in this role."""
    columns = reading.columns(role)
    doubts: list[str] = []
    parts = [part for column in columns if (part := _leniently(reading, column, doubts))]
    reading.facts += doubts
    if not parts:
        return None
    values: Array = np.nansum([part.values for part in parts], axis=0)
    values[np.isnan([part.values for part in parts]).all(axis=0)] = np.nan
    names = listing([quoted(column.name) for column in columns])
    total = f"{short(np.nansum(values[reading.kept]), 9)} {parts[0].unit}".strip()
    reading.facts.append(f"{role.capitalize()} from {names}: {total} in all")
    doubts = [f"{doubt}, so the {role} is too low." for doubt in doubts]
    currencies = _currencies(columns) if role == "cost" else []
    if len(currencies) > 1:
        doubts.append(f"The costs name {listing(currencies)}, and are added up as one currency.")
    currency = currencies[0] if len(currencies) == 1 else ""
    return Amounts(values, parts[0].unit, currency, tuple(doubts))


def _currencies(columns: list[Column]) -> list[str]:
    """Those that the cells name, or else those in the headers."""
    in_cells = {one for column in columns for one in _found(column.cells, _IN_A_CELL)}
    headers = pa.array([column.header for column in columns])
    return sorted(in_cells or _found(headers, _IN_A_HEADER))


def _found(texts: pa.Array, pattern: str) -> set[str]:
    matches = pc.extract_regex(texts, pattern).drop_null()
    return {one for group in matches.flatten() for one in group.unique().to_pylist() if one}


def _leniently(reading: Reading, column: Column, doubts: list[str]) -> Numbers | None:
    """The numbers without their currency. What cannot be read is added to the ``doubts``."""
    bare = column.counted_once()
    if reading.roles[column.name] == "cost":
        signed = pc.replace_substring_regex(bare.cells, _CREDIT, r"-\1")
        bare = replace(bare, cells=pc.replace_substring_regex(signed, _AROUND_A_NUMBER, r"\1"))
    apart = Reading(reading.table, replace(reading.options, skip_bad_rows=True), reading.roles)
    try:
        numbers = read_numbers(apart, bare)
    except DataError:
        doubts.append(f"{quoted(column.name)} not read, since its decimal sign is unclear")
        return None
    is_absurd = np.abs(numbers.values) > _LARGEST
    if (unread := (is_absurd | ~apart.kept) & reading.kept).any():
        doubts.append(
            f"{counted(unread.sum(), 'cell')} of {quoted(column.name)} not read, in row"
            f" {listing(reading.table.rows[unread])}"
        )
    return replace(numbers, values=np.where(is_absurd, np.nan, numbers.values))
