"""A file or pasted cells, as the columns of the designer's table."""

import math
import re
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
from relia_core.tables.system_table import (
    ACTIVE,
    EXPONENTIAL,
    FIXED,
    LOGNORMAL,
    STANDBY,
    TYPED,
    numbers_in,
)
from relia_core.tables.table import Table
from relia_core.units import factor

# The table's columns in their order, each with the headers by which it is known.
_HEADERS = {
    "Group": "group|name|block|component",
    "After": "after|follows|fed by",
    "Units": "units|n|quantity|qty",
    "Needed": "needed|k|required",
    "β": "β|beta|shape",
    "η": "η|eta|scale|characteristic life",
    "Repair time": "repair time|repair|mttr",
    "Cost": "cost|unit cost|price",
    "Life from": "life from",
    "Mode": "mode",
    "Repair is": "repair is|repair distribution",
    "Repair σ": "repair σ|repair sigma",
    "Spares delay": "spares? delay|delay|lead time",
    "Replace at": "replace at|replacement age",
    "Planned time": "planned time",
    "Common cause (%)": "common cause",
    "Load exponent": "load exponent",
    "Switch (%)": "switch",
    "Weight": "weight",
    "Ages": "ages?",
    "Multipliers": "multipliers",
}
_MEAN_LIFE = "mtbf|mttf|mean life"
COLUMNS = tuple(_HEADERS)
TIMES = ("η", "Repair time", "Spares delay", "Replace at", "Planned time", "Ages")
NAMES, LISTS = ("Group", "After", "Life from"), ("β", "η", "Ages", "Multipliers")
CHOICES = {"Mode": (ACTIVE, STANDBY), "Repair is": (EXPONENTIAL, FIXED, LOGNORMAL)}


@dataclass(frozen=True, eq=False)
class SystemFile:
    """All times are in the ``unit`` of η, which is empty where the file names none."""

    columns: dict[str, list[Any]]
    unit: str
    notes: tuple[str, ...]


def is_system_table(table: Table) -> bool:
    """Whether it names groups and their lives."""
    found = _known_columns(table)
    return "Group" in found and (
        {"β", "η"} <= found.keys() or {"Mean life", "Units"} <= found.keys()
    )


def read_system(table: Table, options: ReadOptions) -> SystemFile:
    """Raises a DataError that names the row or the column."""
    found, size = _known_columns(table), len(table.rows)
    life = found.get("η") or found.get("Mean life")
    if life is None or ("η" in found and "β" not in found):
        raise DataError(
            "A system's table needs the columns Beta and Eta, or else MTBF. This one has"
            f" {listing([quoted(one.name) for one in table.columns], 12)}."
        )
    if size > MOST_GROUPS:
        raise DataError(f"A system has up to {MOST_GROUPS} groups, and this table {size:,} rows.")
    unit = unit_in_header(life.header)
    reading = Reading(table, options, {one.name: "ignore" for one in table.columns})
    columns: dict[str, list[Any]] = {name: [None] * size for name in COLUMNS}
    columns |= {"Units": [1] * size, "Needed": [1] * size, "β": ["1"] * size}
    used = {name: found[name] for name in COLUMNS if name in found} | {"η": life}
    for name, column in used.items():
        columns[name] = _cells(reading, name, column, unit)
    if "η" not in found:
        columns["η"] = [_eta(*pair) for pair in zip(columns["β"], columns["η"], strict=True)]
    columns["Life from"] = [cell or TYPED for cell in columns["Life from"]]
    if unused := [quoted(one.name) for one in table.columns if one not in used.values()]:
        reading.notes.append(f"Not used: {listing(unused, 12)}.")
    return SystemFile(columns, unit, (*map(str, reading.left_out), *reading.notes))


def _known_columns(table: Table) -> dict[str, Column]:
    found: dict[str, Column] = {}
    for column in table.columns:
        words = fold(re.sub(r"[(\[].*", "", column.header))
        bare = words.rpartition(" ")[0] if unit_in_header(words) else words
        for name, pattern in (_HEADERS | {"Mean life": _MEAN_LIFE}).items():
            if re.fullmatch(pattern, words) or re.fullmatch(pattern, bare):
                found.setdefault(name, column)
    return found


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
