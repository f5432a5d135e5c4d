"""A log's orders as arrays, in the order of their assets and their dates."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow.compute as pc

from relia_core.arrays import Array, first_of_each
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.tables.cells.column import Column, label_key
from relia_core.tables.cells.date_columns import read_dates
from relia_core.tables.cells.number_columns import read_numbers
from relia_core.tables.cells.words import fold, quoted
from relia_core.tables.life.status import Meanings
from relia_core.tables.orders.components import refuse_hidden_parts, with_components
from relia_core.tables.orders.meanings import leave_out_cancelled
from relia_core.tables.reading import Reading, missing_cells
from relia_core.tables.selection import filters

# The order in which work done at the same moment takes effect.
_SEQUENCE = ("ignore", "failure", "suspension", "removal", "installation")
NO_EFFECT, FAILURE, PREVENTIVE, REMOVAL, INSTALLATION = range(5)
_ARRAYS = ("row", "asset", "part", "day", "effect", "meter")


@dataclass(frozen=True, eq=False)
class Entries:
    """An array for each property. ``row`` is the place in the table, or −1 for an implied entry.

    ``asset`` and ``part`` are places in ``assets`` and ``parts``; the part 0 is the whole asset. An
    order that names two parts has two entries.
    """

    row: Array
    asset: Array
    part: Array
    day: Array
    effect: Array
    meter: Array
    assets: tuple[str, ...]
    parts: tuple[str, ...]
    meter_unit: str | None

    def select(self, chosen: Array) -> Entries:
        """By a mask, or by indices."""
        arrays = {name: getattr(self, name)[chosen] for name in _ARRAYS}
        return replace(self, **arrays)

    def followed_by(self, others: Entries) -> Entries:
        """Both in one, with these names."""
        arrays: dict[str, Any] = {
            name: np.append(getattr(self, name), getattr(others, name)) for name in _ARRAYS
        }
        return replace(self, **arrays)

    @property
    def follows(self) -> Array:
        """Marks the entries that are of the same asset and part as the one before."""
        return np.diff(self.asset * len(self.parts) + self.part, prepend=-1) == 0

    @property
    def lasts(self) -> Array:
        """The place of each asset's last entry."""
        return np.flatnonzero(np.diff(self.asset, append=-1))

    @property
    def retired(self) -> Array:
        """For each asset, whether its last entry takes it out of service."""
        return (self.effect[self.lasts] == REMOVAL) & (self.part[self.lasts] == 0)

    def in_order(self, *, by_part: bool = False) -> Entries:
        """By asset, then perhaps by part, and then as the work was done."""
        series = self.asset * len(self.parts) + self.part if by_part else self.asset
        meter = () if self.meter_unit is None else (self.meter,)
        return self.select(np.lexsort((self.effect, *meter, self.day, series)))


def read_entries(reading: Reading, work: Meanings | None) -> Entries:
    """Cancelled orders, and those of assets that are filtered out, are left out."""
    dated = reading.column("date")
    assert dated is not None
    leave_out_cancelled(reading)
    (day,) = read_dates(reading, [dated])
    reading.require(dated, ~np.isnan(day))
    if sum(column.kind == "date" for column in reading.table.columns) > 1:
        reading.facts.append(f"Work is dated by {quoted(dated.name)}")
    asset, assets = _assets(reading)
    effect = np.full(len(day), FAILURE)
    if work:
        for code, meaning in enumerate(_SEQUENCE):
            effect[work.rows(meaning)] = code
    _apply_filters(reading, asset, effect)
    meter, unit = np.full(len(day), np.nan), None
    if column := reading.column("meter"):
        numbers = read_numbers(reading, column)
        meter, unit = numbers.values, numbers.unit
    renews = (effect == FAILURE) | (effect == PREVENTIVE)
    row, part, parts = with_components(reading, renews)
    effect = np.where(renews[row] & (part == 0) & (len(parts) > 1), NO_EFFECT, effect[row])
    entries = Entries(row, asset[row], part, day[row], effect, meter[row], assets, parts, unit)
    if not reading.kept.any():
        raise DataError("No row of the log can be used.")
    return entries.select(reading.kept[row]).in_order()


def order_marks(reading: Reading, entries: Entries) -> tuple[list[Array], Array]:
    """Arrays that agree for the entries of one order and part, and which entries have a number.

    Orders with no number are told apart by all else.
    """
    order = _codes(reading.column("order"), len(reading.kept))
    numbered = order[entries.row] >= 0
    others = [entries.day, np.nan_to_num(entries.meter, nan=-1)]
    for role in ("description", "cost", "mode"):
        others += [column.distinct[1][entries.row] for column in reading.columns(role)]
    marks = [entries.asset, entries.part, entries.effect, order[entries.row]]
    if not numbered.all():
        marks += [np.where(numbered, 0, values) for values in others]
    return marks, numbered


def without_duplicates(reading: Reading, entries: Entries) -> Entries:
    """An order counts once for each part."""
    marks, numbered = order_marks(reading, entries)
    repeated = ~first_of_each(marks) & (entries.effect != NO_EFFECT)
    if not repeated.any():
        return entries
    refuse_hidden_parts(
        reading,
        entries.row[repeated & ~numbered],
        entries.row[np.flatnonzero(repeated & ~numbered) - 1],
    )
    reading.leave_out(
        np.setdiff1d(entries.row[repeated], entries.row[~repeated]),
        "a duplicate order (the same work on the same part, with the same number, or else the same"
        " date).",
    )
    return entries.select(~repeated)


def asset_key(name: str) -> tuple[str, ...]:
    """P-103, p103 and P 0103 are one asset, whose history must not be split."""
    return tuple(word.lstrip("0") for word in re.findall(r"\d+|[^\d ]+", fold(label_key(name))))


def asset_names(names: Sequence[str], places: Array) -> str:
    """Some of the assets, for a message."""
    return listing([quoted(names[place]) for place in places], 4)


def row_names(reading: Reading, rows: Array) -> str:
    """'rows 4, 7 and 9', for places in the table."""
    numbers = reading.table.rows[np.unique(rows[rows >= 0])]
    return f"row{'s' if len(numbers) > 1 else ''} {listing(numbers)}"


def _codes(column: Column | None, size: int) -> Array:
    """A number for each different cell, and −1 for an empty one or a 0."""
    if column is None:
        return np.full(size, -1)
    unnumbered = missing_cells(column) | pc.equal(column.cells, "0").to_numpy(zero_copy_only=False)
    return np.where(unnumbered, -1, column.cells.dictionary_encode().indices.to_numpy())


def _assets(reading: Reading) -> tuple[Array, tuple[str, ...]]:
    """Each row's place among the assets' names, which are in order."""
    columns = reading.columns("asset")
    if not columns:
        reading.notes.append("No column names the asset, so the log is taken as one machine's.")
        return np.zeros(len(reading.kept), dtype=int), ("Asset",)
    if len(columns) > 1:
        both = listing([quoted(column.name) for column in columns])
        reading.facts.append(f"Assets are told apart by {both}")
    combined = np.zeros(len(reading.kept), dtype=np.int64)
    for column in columns:
        cells, which = column.distinct
        unnamed = np.array([not fold(cell) for cell in cells])
        reading.reject(unnamed[which], "must name the asset, in every row.", column)
        combined = np.unique(combined * len(cells) + which, return_inverse=True)[1]
    firsts = np.unique(combined, return_index=True)[1]
    names = [
        " / ".join(parts) for parts in zip(*(one.labels()[firsts] for one in columns), strict=True)
    ]
    first: dict[tuple[str, ...], str] = {}
    same = {
        names[place]: first.setdefault(asset_key(names[place]), names[place])
        for place in np.argsort(firsts)
    }
    if merged := [
        f"{quoted(name)} as {quoted(kept)}" for name, kept in same.items() if name != kept
    ]:
        reading.notes.append(f"Spellings taken for one asset: {listing(merged)}.")
    assets = sorted(first.values())
    places = {name: place for place, name in enumerate(assets)}
    return np.array([places[same[name]] for name in names])[combined], tuple(assets)


def _apply_filters(reading: Reading, asset: Array, effect: Array) -> None:
    """A filter on what an asset is leaves the other assets out. One on the work keeps the other
    orders as entries, since they show that the asset was running."""
    for column, passes, wanted in filters(reading):
        counts = [np.bincount(asset[rows], minlength=asset.max() + 1) for rows in (passes, ~passes)]
        is_of_work = reading.roles[column.name] in ("work", "component", "description", "mode")
        if not is_of_work and not np.minimum(*counts).any():
            reading.leave_out(~passes, f"not {wanted}.")
        else:
            effect[~passes & ((effect == FAILURE) | (effect == PREVENTIVE))] = NO_EFFECT
            reading.facts.append(
                f"Only the {counted(passes.sum(), 'order')} with {wanted} renew a part"
            )
