"""Derive lives and suspensions from a log of dated work on assets."""

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import counted
from relia_core.tables.life.lives import Lives, Spans
from relia_core.tables.orders.components import doubt_one_part
from relia_core.tables.orders.entries import (
    FAILURE,
    INSTALLATION,
    PREVENTIVE,
    REMOVAL,
    row_names,
)
from relia_core.tables.orders.events import events_of_parts
from relia_core.tables.orders.fleet import ADVICE
from relia_core.tables.orders.log import Log
from relia_core.tables.orders.meters import metered
from relia_core.tables.reading import Reading


def from_log(reading: Reading, log: Log) -> Lives:
    """A breakdown ends a life, a preventive replacement suspends it, and each starts the next."""
    is_repair = np.isin(log.entries.effect, (FAILURE, PREVENTIVE))
    doubt_one_part(reading, log.entries.row[is_repair])
    fleet, events = log.fleet, events_of_parts(reading, log)
    effect, follows = events.effect, events.follows
    has_start = follows & (np.roll(effect, 1) != REMOVAL)
    # The new part went in only later, so the wait for it is no life.
    waited = has_start & (effect == INSTALLATION) & (np.roll(effect, 1) == FAILURE)
    _report(
        reading,
        events.row[~has_start & (effect != INSTALLATION)],
        events.row[waited & (events.day > np.roll(events.day, 1))],
    )
    is_last = ~np.append(follows[1:], False)
    starts = np.flatnonzero(np.roll(has_start & ~waited, -1) | (is_last & (effect != REMOVAL)))
    if not len(starts):
        raise DataError(
            "The log gives no life with a known start. A life needs an installation, breakdown or"
            f" preventive replacement to start from. {ADVICE}"
        )
    first, is_open = events.select(starts), is_last[starts]
    last = events.select(starts + ~is_open)
    failed, running = ~is_open & (last.effect == FAILURE), is_open & fleet.is_running[first.asset]
    last_day = np.where(is_open, np.maximum(fleet.end[first.asset], first.day), last.day)
    length, usable = np.round(last_day - first.day, 8), np.ones(len(starts), dtype=bool)
    if events.meter_unit is not None:
        length, usable = metered(reading, log.entries, first, last, is_open)
    # Two entries for one job, such as a breakdown and the new part's installation, leave no life.
    usable &= failed | (length > 0) | running
    source = np.where(last.row >= 0, last.row, _first_rows(log)[first.asset])[usable]
    first, length = first.select(usable), length[usable]
    series, which = np.unique(first.asset * len(first.parts) + first.part, return_inverse=True)
    names = [
        " / ".join(filter(None, [fleet.names[asset], first.parts[part]]))
        for asset, part in zip(*np.divmod(series, len(first.parts)), strict=True)
    ]
    group = np.array(first.parts, dtype=object)[first.part] if len(first.parts) > 1 else None
    if group is None and fleet.groups is not None:
        group = fleet.groups[first.asset]
    return Lives(
        length,
        np.where(failed[usable], length, np.inf),
        "days" if events.meter_unit is None else events.meter_unit,
        f"from {counted(len(reading.kept), 'work order')} on {counted(len(fleet.names), 'asset')}",
        source,
        np.ones(len(source)),
        group,
        Spans(
            np.array(names, dtype=object)[which],
            first.day,
            last_day[usable],
            running[usable],
            first.asset,
            (~is_open & (last.effect == PREVENTIVE))[usable],
        ),
    )


def _first_rows(log: Log) -> Array:
    """Each asset's first row, or −1."""
    rows, entries = np.full(len(log.fleet.names), -1), log.entries
    rows[entries.asset[::-1]] = entries.row[::-1]
    return rows


def _report(reading: Reading, no_start: Array, restarted: Array) -> None:
    if len(no_start):
        reading.lacks_commissioning = not reading.table.register
        advice = "" if reading.options.commissioned or reading.table.register else f" {ADVICE}"
        reading.omitted.append(
            f"{counted(len(no_start), 'first life', 'first lives')} left out, ending in"
            f" {row_names(reading, no_start)}: the log does not show when the part went in.{advice}"
        )
    if len(restarted):
        reading.notes.append(
            f"The installation in {row_names(reading, restarted)} follows a breakdown. The time"
            " between them was taken as downtime, not as a life."
        )
