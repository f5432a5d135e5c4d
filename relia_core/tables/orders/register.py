"""An asset register: every asset, also those that never had work, with its dates."""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.date_columns import read_dates
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.cells.words import quoted
from relia_core.tables.life.headers import suggested_role
from relia_core.tables.options import Question, ReadOptions
from relia_core.tables.orders.entries import asset_key
from relia_core.tables.reading import Reading
from relia_core.tables.selection import column_named, having
from relia_core.tables.table import Table

_RETIRED = (
    r"retir|scrap|decommis|remov|dispos|\bsold|\bend|out of|until|stillleg|ausser|baja|rebut|اسقاط"
)
_NOT_A_START = r"warrant|chang|creat|next|last|due"


@dataclass(frozen=True, eq=False)
class Register:
    """Each asset's name and its first and last day in service, which are NaN where not given.

    ``groups`` are its labels in the log's column of groups, if the register has that too.
    """

    names: list[str]
    start: Array
    end: Array
    groups: Array | None


def read_register(log: Reading, table: Table, known: tuple[str, ...]) -> Register:
    """Assets are named in the column that has most of the log's ``known`` names."""
    reading = Reading(table, ReadOptions(dates=log.options.dates), {})
    try:
        labels = _names(log, table, known)
        dated = [
            one for one in table.columns if one.kind == "date" or suggested_role(one) == "installed"
        ]
        dated = [one for one in dated if not says(one, _NOT_A_START)]
        ends = [one for one in dated if says(one, _RETIRED)]
        starts = [one for one in dated if one not in ends]
        starts.sort(key=lambda one: suggested_role(one) != "installed")
        days = read_dates(reading, starts[:1] + ends[:1])
        blank = np.full(len(labels), np.nan)
        start, end = days[0] if starts else blank, days[-1] if ends else blank
        reading.reject(end < start, "the asset's service ends before it starts.")
    except DataError as error:
        hint = error.text if isinstance(error, Question) else str(error)
        raise DataError(f"In the asset register: {hint}") from error
    rows = labels != ""
    for name, wanted in log.options.where.items():
        if column := column_named(table, name):
            rows &= having(column, wanted)
    _note_unlike_assets(log, table, rows & np.isnan(end), labels, known)
    used = listing([quoted(one.name) for one in starts[:1] + ends[:1]])
    log.facts.append(
        f"Asset register with dates from {used}" if used else "Asset register with no dates"
    )
    grouping = next((_same_column(table, column) for column in log.columns("group")), None)
    groups = grouping.labels()[rows] if grouping else None
    return Register(labels[rows].tolist(), start[rows], end[rows], groups)


def _names(log: Reading, table: Table, known: tuple[str, ...]) -> Array:
    keys = set(map(asset_key, known))
    options = [column.labels() for column in table.columns if column.kind != "date"]
    same = [_same_column(table, column) for column in log.columns("asset")]
    if len(same) > 1 and all(same):
        parts = zip(*(column.labels() for column in filter(None, same)), strict=True)
        options.append(np.array([" / ".join(part) for part in parts], dtype=object))
    shared = [len(keys & set(map(asset_key, labels[:20_000]))) for labels in options]
    if not any(shared):
        raise DataError(
            f"No column has the name of an asset in the log, such as {quoted(known[0])}."
        )
    return options[shared.index(max(shared))]


def _note_unlike_assets(
    log: Reading, table: Table, rows: Array, labels: Array, known: tuple[str, ...]
) -> None:
    """Assets with no work may be of another class, or out of service, and then are no survivors."""
    keys = set(map(asset_key, known))
    is_logged = np.array([asset_key(label) in keys for label in labels])
    for column in table.columns:
        if column.kind != "text" or not column.levels or column.name in log.options.where:
            continue
        cells = column.labels()
        usual = sorted(set(cells[is_logged]))
        unlike = rows & ~np.isin(cells, usual)
        if unlike.sum() > (rows & ~is_logged).sum() / 2 and unlike.any():
            log.notes.append(
                f"{counted(unlike.sum(), 'asset')} with no work, counted as running, differ from"
                f" all in the log in the register's {quoted(column.name)}:"
                f" {listing([quoted(cell) for cell in sorted(set(cells[unlike]))])}. If they do not"
                f' belong, take them out of it (--where "{column.name}={usual[0]}").'
            )


def _same_column(table: Table, column: Column) -> Column | None:
    return next((one for one in table.columns if one.words == column.words), None)
