"""Read a historian's long export, which has a row for each tag and time, as stress logs."""

import re
from dataclasses import replace

import numpy as np

from relia_core.arrays import Array, rows_by_label
from relia_core.errors import DataError
from relia_core.formatting import counted, listing, short
from relia_core.monitoring.log import MOST_STRESSES, Stress, StressLog
from relia_core.tables.cells.column import Column, cell_kind
from relia_core.tables.cells.degrees import degree_sign
from relia_core.tables.cells.number_columns import read_numbers
from relia_core.tables.cells.time_columns import read_times
from relia_core.tables.cells.units import name_and_unit
from relia_core.tables.cells.words import fold_header, quoted
from relia_core.tables.reading import Reading, rows_by_asset

_GOOD = re.compile(r"(good|ok|valid|normal|gut|bon|buen|خوب)")
_BAD = re.compile(r"bad|uncertain|questionable|invalid|suspect|fail|error|stale|timeout|schlecht")
_MOST_CELLS = 40_000_000


def read_long_export(reading: Reading, tags: Column) -> dict[str, StressLog]:
    """A log for each asset, with its tags as the stresses, on one clock."""
    columns = reading.columns("stress") + reading.columns("count")
    if len(columns) != 1 or reading.column("time") is None:
        raise DataError(
            f"With the tags in {quoted(tags.name)}, the file needs a column of times and exactly"
            " one of values."
        )
    _leave_out_unusable(reading, columns[0])
    numbers = read_numbers(reading, columns[0], physical=True)
    time, time_unit = read_times(reading, reading.column("time"), reading.column("clock"))
    assert time is not None
    labels = tags.labels()
    reading.require(tags, labels != "")
    assets = {
        asset: {tag: rows[own] for tag, own in rows_by_label(labels[rows]).items()}
        for asset, rows in rows_by_asset(reading).items()
    }
    if list(assets) == [""]:
        assets = _by_prefix(assets[""])
    found = {tag: int(rows[0]) for own in assets.values() for tag, rows in own.items()}
    if len(found) > MOST_STRESSES:
        raise DataError(
            f"{quoted(tags.name)} has {len(found):,} tags; a chart takes at most {MOST_STRESSES}."
            " Export fewer, or add a column that says which asset each belongs to."
        )
    order = sorted(found, key=found.__getitem__)
    stresses = _stresses(reading, order, [found[tag] for tag in order], numbers.unit)
    logs = {}
    for asset, own in assets.items():
        rows = [own.get(tag, np.empty(0, dtype=int)) for tag in order]
        stamps, values = _on_one_clock(reading, rows, time, time_unit, numbers.values)
        log = StressLog.from_arrays(values, stresses)
        logs[asset] = replace(log, time=stamps, time_unit=time_unit, is_numbered=True)
    return logs


def _leave_out_unusable(reading: Reading, values: Column) -> None:
    """Historians mark a bad reading by its quality, or by a word in place of the number."""
    if quality := reading.column("quality"):
        cells, which = quality.distinct
        bad = ~_is_good(cells, np.bincount(which))
        words = [quoted(cell) for cell, is_bad in zip(cells, bad, strict=True) if is_bad]
        reading.leave_out(bad[which], f"the quality is {listing(words, 4)}.")
    cells, which = values.distinct
    kinds = np.array(["number" if cell[-1:].isdigit() else cell_kind(cell) for cell in cells])
    words = [
        quoted(cells[place]) for place in np.unique(which[reading.kept]) if kinds[place] == "text"
    ]
    reading.leave_out((kinds == "text")[which], f"the value is {listing(words, 4)}.")
    reading.leave_out((kinds == "empty")[which], "no value.")


def _is_good(cells: list[str], counts: Array) -> Array:
    """By the words, or by OPC's codes from 192. Other systems differ, so there the commonest
    code is the good one."""
    words = [fold_header(cell) for cell in cells]
    good = np.array(
        [bool(_GOOD.match(word)) or (word.isdecimal() and 192 <= int(word) < 256) for word in words]
    )
    unmarked = np.array([not word for word in words])
    if not good.any():
        possible = np.array([not _BAD.search(word) for word in words])
        good = possible & (counts == (counts * possible).max())
    return good | unmarked


def _by_prefix(tags: dict[str, Array]) -> dict[str, dict[str, Array]]:
    """'Fan-A.Temp' is the Temp of Fan-A, if other assets have the same tags."""
    for marks in (r"./\\:", "_", " "):
        parts = [re.fullmatch(rf"(.+)[{marks}]([^{marks}]+)", tag) for tag in tags]
        assets: dict[str, dict[str, Array]] = {}
        for part in filter(None, parts):
            assets.setdefault(part[1], {})[part[2]] = tags[part[0]]
        names = {name for own in assets.values() for name in own}
        shared = len(tags) >= 0.75 * len(assets) * len(names)
        if all(parts) and len(assets) > 1 and len(names) > 1 and shared:
            return assets
    return {"": tags}


def _stresses(reading: Reading, tags: list[str], rows: list[int], unit: str) -> tuple[Stress, ...]:
    """Each tag's unit stands in a column of units, in its name, or in the values' header."""
    column, stresses = reading.column("unit"), []
    for tag, row in zip(tags, rows, strict=True):
        name, own = name_and_unit(tag) if tag.endswith((")", "]")) else (tag, "")
        given = column.cells[row].as_py() if column else ""
        unique = sum(other.startswith(name) for other in tags) == 1
        shown = given or own or unit
        stresses.append(Stress(name if unique else tag, degree_sign(shown) or shown, column=tag))
    return tuple(stresses)


def _on_one_clock(
    reading: Reading, tags: list[Array], time: Array, unit: str, values: Array
) -> tuple[Array, Array]:
    """The times, and a column of values for the rows of each tag.

    Tags on different clocks are averaged over the middle one of their usual intervals.
    """
    rows, size = np.concatenate(tags), 86400 if unit == "date" else 1
    stamps, slots = np.unique(time[rows], return_inverse=True)
    own = [np.unique(time[one]) for one in tags]
    usual = [np.median(np.diff(one)) for one in own if len(one) > 1]
    if usual and len(stamps) > 1.2 * max(map(len, own)):
        step = float(f"{np.quantile(usual, 0.5, method='lower') * size:.4g}")
        ticks, slots = np.unique(np.floor(time[rows] * size / step + 1e-6), return_inverse=True)
        stamps = ticks * step / size
        interval = f"{short(step)} {'s' if unit == 'date' else unit}".strip()
        reading.facts.append(
            f"The tags have different clocks, and are averaged over every {interval}"
        )
    if len(stamps) * len(tags) > _MOST_CELLS:
        raise DataError(
            f"{counted(len(tags), 'tag')} at {len(stamps):,} times are too many for one chart."
            " Export fewer tags, or a shorter period."
        )
    table = np.full((len(stamps), len(tags)), np.nan)
    parts = np.split(slots, np.cumsum([len(one) for one in tags])[:-1])
    for column, one, places in zip(table.T, tags, parts, strict=True):
        counts = np.bincount(places, minlength=len(stamps))
        np.divide(np.bincount(places, values[one], len(stamps)), counts, column, where=counts > 0)
    return stamps, table
