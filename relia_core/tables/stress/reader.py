"""Read a table as a log of stresses, for one asset or several."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import counted, listing, with_unit
from relia_core.monitoring.log import Stress, StressLog
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.dates import iso_moment
from relia_core.tables.cells.degrees import temperature_unit, with_degree_signs
from relia_core.tables.cells.number_columns import read_numbers
from relia_core.tables.cells.time_columns import read_times
from relia_core.tables.cells.units import name_and_unit
from relia_core.tables.cells.words import quoted
from relia_core.tables.options import ChoiceQuestion, ReadOptions
from relia_core.tables.reading import Account, Reading, chosen_roles, rows_by_asset
from relia_core.tables.stress.historian import read_long_export
from relia_core.tables.stress.roles import (
    ROLES,
    guess_roles,
    is_unique,
    looks_counted,
    numbered_families,
    restarts,
    stem,
)
from relia_core.tables.table import Table


@dataclass(frozen=True, eq=False)
class StressReading:
    """A log for each asset. Without a column of assets, the one log has the name ''."""

    logs: dict[str, StressLog]
    account: Account


def read_stresses(table: Table, options: ReadOptions) -> StressReading:
    """Raises a DataError that names the row, or a Question where the table is ambiguous."""
    table = with_degree_signs(table)
    reading = Reading(table, options, guess_roles(table, options))
    if tags := reading.column("tag"):
        logs = read_long_export(reading, tags)
        return StressReading(logs, reading.account(_describe(logs)))
    _ask_about_numbered_columns(reading)
    _note_restarting_columns(reading)
    stresses, values = _read_values(reading)
    time, time_unit = read_times(reading, reading.column("time"), reading.column("clock"))
    weight = np.ones(len(table.rows))
    if column := reading.column("size"):
        weight = read_numbers(reading, column, required=True).values
        reading.reject(
            ~(weight >= 1) | (weight != np.floor(weight)), "is not a whole number above 0.", column
        )
    labels = None
    if column := reading.column("subgroup"):
        labels = column.labels()
        reading.require(column, labels != "")
    logs = {
        asset: _log(reading, stresses, rows, values, labels, weight, time, time_unit)
        for asset, rows in rows_by_asset(reading).items()
    }
    return StressReading(logs, reading.account(_describe(logs)))


def log_table(log: StressLog) -> dict[str, Array]:
    """The readings in columns that Relia reads back as the same samples."""
    columns = {"Subgroup": np.repeat(log.labels, log.rows)}
    if log.time is not None:
        time = np.repeat(log.time, log.rows)
        if log.time_unit == "date":
            columns["Timestamp"] = np.array([iso_moment(day) for day in time], dtype=object)
        else:
            columns[with_unit("Time", log.time_unit)] = time
    if log.weight.max() > 1:
        columns["Size"] = log.weight
    for stress, values in zip(log.stresses, log.values.T, strict=True):
        columns[f"{stress.name} ({stress.unit})" if stress.unit else stress.name] = values
    return columns


def _ask_about_numbered_columns(reading: Reading) -> None:
    """x1 to x5 may be five sensors, or five readings of one."""
    families = numbered_families(reading.table, dict(reading.roles))
    names = [column.name for family in families.values() for column in family]
    subgroup = reading.column("subgroup")
    open_case = is_unique(subgroup) if subgroup else len(families) > 1
    settled = reading.columns("reading") or chosen_roles(
        reading.table, reading.options, ROLES
    ).keys() & set(names)
    if families and open_case and not settled:
        raise ChoiceQuestion(
            f"Are {listing([quoted(name) for name in names], 4)} different stresses, or repeated"
            " readings, with one subgroup in each row?",
            f'--column "{names[0]}=stress" or --column "{names[0]}=reading"',
            {
                "Different stresses": {"roles": {names[0]: reading.roles[names[0]]}},
                "Repeated readings": {"roles": {names[0]: "reading"}},
            },
        )


def _note_restarting_columns(reading: Reading) -> None:
    if reading.column("time"):
        return
    for column in reading.columns("ignore"):
        if column.name not in reading.options.roles and restarts(
            reading.table, dict(reading.roles), column
        ):
            reading.notes.append(
                f"{quoted(column.name)} keeps restarting, so it is not taken as the time, and the"
                " rows keep their order. If it restarts for each machine, give the column of"
                " machines the role 'asset'."
            )


def _read_values(reading: Reading) -> tuple[tuple[Stress, ...], Array]:
    """The stresses, and their values by row, by reading within the row, and by stress."""
    families: dict[str, list[Column]] = defaultdict(list)
    for column in reading.table.columns:
        role = reading.roles[column.name]
        if role in ("stress", "count", "reading"):
            families[(stem(column) or "Stress") if role == "reading" else column.name].append(
                column
            )
        elif role == "ignore" and column.name not in reading.options.roles and _is_sparse(column):
            reading.notes.append(f"{quoted(column.name)} is not charted: it has too few numbers.")
    reading.note_unknown_units(reading.columns("ignore"))
    if not families:
        known = listing([quoted(column.name) for column in reading.table.columns], 8)
        raise DataError(f"No column of stress readings was found among {known}.")
    if len({len(family) for family in families.values()}) > 1:
        counts = [f"{len(family)} of {quoted(name)}" for name, family in families.items()]
        raise DataError(
            f"Each stress needs as many readings in a row, but there are {listing(counts)}."
        )

    stresses, blocks, lacking = [], [], []
    names = [name_and_unit(title)[0].casefold() for title in families]
    for title, family in families.items():
        numbers = [read_numbers(reading, column, physical=True) for column in family]
        block = np.column_stack([one.values for one in numbers])
        name, unit = name_and_unit(title)
        if unit in ("C", "F"):
            unit = temperature_unit(title) or unit
        role = reading.roles[family[0].name]
        is_count = role == "count" or (
            role == "reading" and looks_counted(family[0], block[:100][~np.isnan(block[:100])])
        )
        name = name if names.count(name.casefold()) == 1 else title
        stresses.append(Stress(name, unit or numbers[0].unit, is_count, title))
        blocks.append(block)
    values = np.stack(blocks, axis=-1)
    missing = np.isnan(values)
    reading.leave_out(missing.all(axis=(1, 2)), "no reading.")
    # Where all stresses lack a reading, the subgroup is just smaller.
    partial = missing & ~missing.all(axis=2, keepdims=True)
    for place, stress in enumerate(stresses):
        if (rows := partial[:, :, place].any(axis=1) & reading.kept).any():
            where = f"{counted(rows.sum(), 'row')}: {listing(reading.table.rows[rows])}"
            lacking.append(f"{quoted(stress.column)} has no reading in {where}.")
    more = (
        [f"{counted(len(lacking) - 3, 'more column')} lack readings too."]
        if len(lacking) > 4
        else []
    )
    reading.notes += lacking[:3] + more if more else lacking
    return tuple(stresses), values


def _is_sparse(column: Column) -> bool:
    return column.kind == "empty" or (column.kind == "text" and len(column.sample_values) > 0)


def _log(
    reading: Reading,
    stresses: tuple[Stress, ...],
    rows: Array,
    values: Array,
    labels: Array | None,
    weight: Array,
    time: Array | None,
    time_unit: str,
) -> StressLog:
    if time is not None and (np.diff(time[rows]) < 0).any():
        rows = rows[np.argsort(time[rows], kind="stable")]
        reading.facts.append("Sorted by time")
    starts = np.arange(len(rows))
    if labels is not None:
        if time is None:
            # Without times, equal labels are one subgroup wherever they stand.
            first: dict[str, int] = {}
            places = [first.setdefault(label, len(first)) for label in labels[rows].tolist()]
            rows = rows[np.argsort(places, kind="stable")]
        starts = np.flatnonzero(np.append(True, labels[rows][1:] != labels[rows][:-1]))
    chosen = values[rows]
    present = ~np.isnan(chosen).all(axis=2)
    per_row = present.sum(axis=1)
    log = StressLog.from_arrays(chosen[present], stresses, sizes=np.add.reduceat(per_row, starts))
    # With several assets, each counts its own samples.
    numbers = log.labels if reading.columns("asset") else rows[starts] + 1
    return replace(
        log,
        labels=numbers if labels is None else _as_numbers(labels[rows[starts]]),
        weight=np.repeat(weight[rows], per_row),
        time=None if time is None else np.maximum.reduceat(time[rows], starts),
        time_unit=time_unit,
        is_numbered=labels is None and bool(reading.columns("asset")),
    )


def _as_numbers(labels: Array) -> Array:
    digits = [label.removesuffix(".0") for label in labels]
    whole = all(label.isdecimal() and len(label) < 16 for label in digits)
    return np.array(list(map(int, digits))) if whole else labels


def _describe(logs: dict[str, StressLog]) -> str:
    sizes = np.concatenate([log.sizes for log in logs.values()])
    low, high = int(sizes.min()), int(sizes.max())
    samples = counted(len(sizes), "single reading")
    if high > 1:
        each = f"{low} to {high}" if high > low else str(low)
        samples = f"{counted(len(sizes), 'subgroup')} of {each} readings"
    first = next(iter(logs.values()))
    names = [stress.name + (" (a count)" if stress.is_count else "") for stress in first.stresses]
    return f"{samples}{f' on {len(logs):,} assets' if len(logs) > 1 else ''}; {listing(names)}"
