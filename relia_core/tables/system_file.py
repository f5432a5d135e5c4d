"""A file or pasted cells, as the columns of the designer's table."""

import math
from dataclasses import dataclass
from typing import Any

from relia_core.errors import DataError
from relia_core.formatting import listing
from relia_core.systems.system import MOST_GROUPS
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.number_columns import read_numbers
from relia_core.tables.cells.units import unit_in_header
from relia_core.tables.cells.words import fold, is_missing, quoted
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import Reading
from relia_core.tables.system_columns import (
    COLUMNS,
    MEAN_LIFE,
    VOTING,
    known_columns,
    needed_and_units,
    require_clear_redundancy,
)
from relia_core.tables.system_table import (
    CHOICES,
    TYPED,
    numbers_in,
)
from relia_core.tables.table import Table
from relia_core.units import factor

TIMES = ("η", "Repair time", "Spares delay", "Replace at", "Planned time", "Ages")
NAMES, LISTS = ("Group", "After", "Life from"), ("β", "η", "Ages", "Multipliers")


@dataclass(frozen=True, eq=False)
class SystemFile:
    """All times are in the ``unit`` of η, which is empty where the file names none."""

    columns: dict[str, list[Any]]
    unit: str
    notes: tuple[str, ...]


def is_system_table(table: Table) -> bool:
    """Whether it names groups and their lives."""
    if len(table.rows) > MOST_GROUPS:
        return False
    found = known_columns(table).keys()
    has_mean_lives = MEAN_LIFE in found and bool({"Units", VOTING} & found)
    return "Group" in found and ({"β", "η"} <= found or has_mean_lives)


def read_system(table: Table, options: ReadOptions) -> SystemFile:
    """Raises a DataError that names the row or the column."""
    found, size = known_columns(table), len(table.rows)
    life = found.get("η") or found.get(MEAN_LIFE)
    if life is None or ("η" in found and "β" not in found):
        raise DataError(
            "A system's table needs the columns Beta and Eta, or else MTBF. This one has"
            f" {listing([quoted(one.name) for one in table.columns], 12)}."
        )
    if size > MOST_GROUPS:
        raise DataError(f"A system has up to {MOST_GROUPS} groups, and this table {size:,} rows.")
    require_clear_redundancy(table, found)
    unit = unit_in_header(life.header)
    reading = Reading(table, options, {one.name: "ignore" for one in table.columns})
    columns: dict[str, list[Any]] = {name: [None] * size for name in COLUMNS}
    columns |= {"Units": [1] * size, "Needed": [1] * size, "β": ["1"] * size}
    used = {name: found[name] for name in COLUMNS if name in found} | {"η": life}
    for name, column in used.items():
        columns[name] = _cells(reading, name, column, unit)
    if VOTING in found and not {"Units", "Needed"} <= found.keys():
        columns |= _voting(table, found[VOTING])
        used[VOTING] = found[VOTING]
    if "η" not in found:
        columns["η"] = [_eta(*pair) for pair in zip(columns["β"], columns["η"], strict=True)]
    columns["Life from"] = [cell or TYPED for cell in columns["Life from"]]
    if unused := [quoted(one.name) for one in table.columns if one not in used.values()]:
        reading.notes.append(f"Not used: {listing(unused, 12)}.")
    return SystemFile(columns, unit, (*map(str, reading.left_out), *reading.notes))


def _voting(table: Table, column: Column) -> dict[str, list[Any]]:
    """An empty cell is a single unit."""
    needed, units = [], []
    for cell, row in zip(column.cells.to_pylist(), table.rows, strict=True):
        pair = (1, 1) if is_missing(cell) else needed_and_units(cell)
        if pair is None:
            raise DataError(
                f"Row {row}, column {quoted(column.name)}: write {quoted(cell)} as '2 of 3'."
            )
        needed.append(pair[0])
        units.append(pair[1])
    return {"Needed": needed, "Units": units}


def _cells(reading: Reading, name: str, column: Column, unit: str) -> list[Any]:
    texts = ["" if is_missing(cell) else cell for cell in column.cells.to_pylist()]
    if name in NAMES:
        return texts
    if name in CHOICES:
        return [
            _choice(name, text, row) for text, row in zip(texts, reading.table.rows, strict=True)
        ]
    if name in LISTS and any(";" in text for text in texts):
        values, own = (
            [numbers_in(text, column.name) for text in texts],
            unit_in_header(column.header),
        )
    elif column.kind == "empty":
        return [None] * len(texts)
    else:
        numbers = read_numbers(reading, column, physical=name not in TIMES)
        values = [[] if math.isnan(one) else [one] for one in numbers.values.tolist()]
        own = numbers.unit
    scale = factor(own, unit) if name in TIMES and own else 1
    if scale is None:
        raise DataError(
            f"{quoted(column.name)} is in {own}, and the life in {unit or 'no named unit'}. Give"
            " all times in units that can be converted, as in 'Eta (h)'."
        )
    if name in LISTS:
        return ["; ".join(f"{one * scale:.12g}" for one in cell) for cell in values]
    return [cell[0] * scale if cell else None for cell in values]


def _choice(name: str, text: str, row: int) -> str:
    words = fold(text).replace("log normal", "lognormal").split()
    for choice in CHOICES[name]:
        if set(words) <= set(fold(choice).split()):
            return choice
    raise DataError(
        f"Row {row}, column {quoted(name)}: {quoted(text)} is none of {listing(CHOICES[name])}."
    )


def _eta(beta: str | None, mean: str | None) -> str:
    """From the mean life."""
    betas, means = numbers_in(beta or "1", "Beta"), numbers_in(mean or "", "MTBF")
    if len(betas) != 1 or not 0.01 < betas[0] < 100:
        raise DataError("With a mean life in place of Eta, each row needs one sensible Beta.")
    return "; ".join(f"{one / math.gamma(1 + 1 / betas[0]):.12g}" for one in means)
