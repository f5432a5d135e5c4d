"""The designer's table of groups, as validated groups with their costs and weights."""

import random
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from relia_core.errors import DataError, ReliaError
from relia_core.formatting import listing
from relia_core.systems.diagram import Diagram
from relia_core.systems.group import MOST_UNITS, Group, Repair, Unit
from relia_core.systems.system import MOST_GROUPS, BlockSystem
from relia_core.systems.uncertainty import LifeDraws
from relia_core.tables.cells.numbers import split_number
from relia_core.tables.cells.words import is_missing, quoted
from relia_core.units import factor

TYPED, ACTIVE, STANDBY = "Typed", "Active", "Cold standby"
EXPONENTIAL, FIXED, LOGNORMAL = "Exponential", "Fixed", "Lognormal"
# The columns that hold one of a few words. An empty cell means the first.
CHOICES = {"Mode": (ACTIVE, STANDBY), "Repair is": (EXPONENTIAL, FIXED, LOGNORMAL)}
_USUAL_SPREAD = 0.5


@dataclass(frozen=True)
class KnownLife:
    """A Weibull found on another page, with the unit of its η and the failures behind it.

    ``draws`` are pairs of β and η, spread as the fit's uncertainty is. A log also gives the mean
    hours of a ``repair``, with the σ of their logarithms.
    """

    beta: float
    eta: float
    unit: str
    failures: int
    draws: tuple[tuple[float, float], ...] = ()
    repair: tuple[float, float] | None = None


@dataclass(frozen=True)
class Row:
    """A group with the cost and the weight of one unit, and the source of its life."""

    group: Group
    cost: float
    weight: float
    life_from: str


@dataclass(frozen=True, eq=False)
class SystemTable:
    """The rows as a system, with the draws of its fitted lives in the system's unit."""

    rows: list[Row]
    system: BlockSystem
    draws: LifeDraws


def read_groups(
    columns: Mapping[str, Sequence[Any]], lives: Mapping[str, KnownLife], unit: str
) -> SystemTable:
    """Raises a DataError that names the row and the column."""
    if not 1 <= len(columns["Group"]) <= MOST_GROUPS:
        raise DataError(f"The table needs from 1 to {MOST_GROUPS} groups, each in a row.")
    rows, after = [], []
    for number, row in enumerate(zip(*columns.values(), strict=True), 1):
        cells = {
            name: "" if is_missing(str(cell)) else str(cell).strip()
            for name, cell in zip(columns, row, strict=True)
        }
        try:
            rows.append(_row(cells, cells["Group"] or f"Group {number}", lives, unit))
        except ReliaError as error:
            raise DataError(f"Row {number} of the table: {error}") from error
        after.append(cells["After"])
    names = [row.group.name for row in rows]
    if twice := [name for name in names if names.count(name) > 1]:
        raise DataError(f"Two groups are called {quoted(twice[0])}. Give each its own name.")
    diagram = Diagram.named(names, [_names_in(cell, names) for cell in after])
    draws = {
        place: _draws(row.life_from, lives[row.life_from], unit)
        for place, row in enumerate(rows)
        if row.life_from in lives and lives[row.life_from].draws
    }
    return SystemTable(rows, BlockSystem(tuple(row.group for row in rows), diagram), draws)


def _names_in(cell: str, names: Sequence[str]) -> list[str]:
    """Commas part names too, unless they belong to one."""
    parts = [cell] if cell in names else map(str.strip, cell.split(";"))
    pieces = (one for part in parts for one in ([part] if part in names else part.split(",")))
    return list(filter(None, map(str.strip, pieces)))


def _draws(name: str, life: KnownLife, unit: str) -> tuple[tuple[float, float], ...]:
    """Each fit has an order of its own, since different fits err independently."""
    scale = factor(life.unit or unit, unit) or 1
    draws = [(beta, eta * scale) for beta, eta in life.draws]
    random.Random(name).shuffle(draws)
    return tuple(draws)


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
        values = numbers_in(cells[column], column)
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
    standby = _choice(cells, "Mode") == STANDBY
    ages = each("Ages") if cells["Ages"] else [0.0] * int(size)
    if standby and ";" not in cells["Ages"]:
        ages[int(needed) :] = [0.0] * len(ages[int(needed) :])
    group = Group(
        tuple(Unit(*values) for values in zip(betas, etas, ages, strict=True)),
        int(needed),
        name,
        one("Load exponent", 0),
        tuple(numbers_in(cells["Multipliers"], "Multipliers")),
        standby=standby,
        switch=one("Switch (%)", 100) / 100,
        common_cause=one("Common cause (%)", 0) / 100,
        repair=_repair(cells, lives.get(source), unit),
    )
    return Row(group, one("Cost", 0), one("Weight", 0), source)


def _repair(cells: Mapping[str, str], life: KnownLife | None, unit: str) -> Repair | None:
    """With no typed time, it is the lognormal one of the log that the life comes from."""
    time, sigma = _number(cells, "Repair time"), _number(cells, "Repair σ")
    spreads = {EXPONENTIAL: None, FIXED: 0.0, LOGNORMAL: _USUAL_SPREAD if sigma is None else sigma}
    spread = spreads[_choice(cells, "Repair is")]
    if time is None and life and life.repair and (scale := factor("h", unit)):
        time, spread = life.repair[0] * scale, min(life.repair[1], 2)
    if time is None:
        return None
    delay, age, planned = (
        _number(cells, one) for one in ("Spares delay", "Replace at", "Planned time")
    )
    return Repair(time, spread, delay or 0.0, age or None, planned)


def _choice(cells: Mapping[str, str], column: str) -> str:
    options = CHOICES[column]
    word = cells[column] or options[0]
    if word not in options:
        raise DataError(f"in {quoted(column)}, {quoted(word)} is none of {listing(options)}.")
    return word


def _number(cells: Mapping[str, str], column: str) -> float | None:
    return float(cells[column]) if cells[column] else None


def numbers_in(cell: str, column: str) -> list[float]:
    """One number, or several with ; between them."""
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
