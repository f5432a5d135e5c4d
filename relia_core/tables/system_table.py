"""The designer's table of groups, as validated groups with their costs and weights."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from relia_core.errors import DataError, ReliaError
from relia_core.systems.group import MOST_UNITS, Group, Unit
from relia_core.tables.cells.numbers import split_number
from relia_core.tables.cells.words import is_missing, quoted
from relia_core.units import factor

TYPED, ACTIVE, STANDBY = "Typed", "Active", "Cold standby"


@dataclass(frozen=True)
class KnownLife:
    """A Weibull found on another page, with the unit of its η and the failures behind it."""

    beta: float
    eta: float
    unit: str
    failures: int


@dataclass(frozen=True)
class Row:
    """A group with the cost and the weight of one unit."""

    group: Group
    cost: float
    weight: float


def read_groups(
    rows: Sequence[Mapping[str, Any]], lives: Mapping[str, KnownLife], unit: str
) -> list[Row]:
    """Raises a DataError that names the row and the column."""
    found = []
    for number, row in enumerate(rows, 1):
        cells = {column: "" if is_missing(str(cell)) else str(cell) for column, cell in row.items()}
        try:
            found.append(_row(cells, cells["Group"] or f"Group {number}", lives, unit))
        except ReliaError as error:
            raise DataError(f"Row {number} of the table: {error}") from error
    names = [row.group.name for row in found]
    if twice := [name for name in names if names.count(name) > 1]:
        raise DataError(f"Two groups are called {quoted(twice[0])}. Give each its own name.")
    return found


def _row(cells: Mapping[str, str], name: str, lives: Mapping[str, KnownLife], unit: str) -> Row:
    def one(column: str, default: float | None = None) -> float:
        if not cells[column] and default is None:
            raise DataError(f"{quoted(column)} is empty.")
        return float(cells[column] or default or 0)

    size, needed = one("Units"), one("Needed", 1)
    if not (1 <= size <= MOST_UNITS and size % 1 == needed % 1 == 0):
        raise DataError(
            f"the units, and those needed, must be whole numbers from 1 to {MOST_UNITS:,}."
        )

    def each(column: str) -> list[float]:
        values = _numbers(cells[column], column)
        if len(values) not in (1, size):
            raise DataError(
                f"{quoted(column)} needs one value, or one for each of the {size:g} units."
            )
        return values * (int(size) // len(values))

    if (source := cells["Life from"] or TYPED) == TYPED:
        betas, etas = each("β"), each("η")
    elif source not in lives:
        raise DataError(f"{quoted(source)} is no longer on offer. Choose another in 'Life from'.")
    else:
        life = lives[source]
        if (scale := factor(life.unit or unit, unit)) is None:
            raise DataError(f"{quoted(source)} is in {life.unit}, but the system is in {unit}.")
        betas, etas = [life.beta] * int(size), [life.eta * scale] * int(size)
    standby, ages = cells["Mode"] == STANDBY, each("Ages") if cells["Ages"] else [0.0] * int(size)
    if standby and ";" not in cells["Ages"]:
        ages[int(needed) :] = [0.0] * len(ages[int(needed) :])
    group = Group(
        tuple(Unit(*values) for values in zip(betas, etas, ages, strict=True)),
        int(needed),
        name,
        one("Load exponent", 0),
        tuple(_numbers(cells["Multipliers"], "Multipliers")),
        standby=standby,
        switch=one("Switch (%)", 100) / 100,
        common_cause=one("Common cause (%)", 0) / 100,
    )
    return Row(group, one("Cost", 0), one("Weight", 0))


def _numbers(cell: str, column: str) -> list[float]:
    values = []
    for text in filter(None, re.split(r"\s*;\s*", cell.strip())):
        written = split_number(text)
        if written is None or written.mark or written.unit:
            raise DataError(
                f"in {quoted(column)}, {quoted(text)} is not a number. Put ; between values."
            )
        if "," in text and None not in written[:2] and written.point != written.comma:
            raise DataError(f"in {quoted(column)}, write {quoted(text)} without a comma.")
        values.append(written.point if written.point is not None else written.comma or 0)
    return values
