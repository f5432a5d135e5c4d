"""Each asset's failures over its running time, from a log of dated work."""

import numpy as np

from relia_core.arrays import Array, first_of_each
from relia_core.maintenance.repairs import Repairs
from relia_core.tables.orders.entries import (
    FAILURE,
    INSTALLATION,
    NO_EFFECT,
    REMOVAL,
    Entries,
    row_names,
)
from relia_core.tables.orders.fleet import Fleet
from relia_core.tables.orders.log import Log
from relia_core.tables.reading import Reading


def repairs_of(reading: Reading, log: Log, counts: Array) -> Repairs:
    """Ages count from commissioning, or else from the first entry. ``counts`` is by row."""
    entries, fleet = log.entries, log.fleet
    if entries.meter_unit is None:
        age, start, end = _by_calendar(entries, fleet)
    else:
        age, start, end = _by_meter(entries, fleet)
    failed = (entries.effect == FAILURE) & first_of_each([entries.row, entries.effect])
    if (opening := failed & ~(age > start[entries.asset])).any():
        reading.notes.append(
            "A breakdown with no known running time before it only starts the observation:"
            f" {row_names(reading, entries.row[opening])}."
        )
    reading.facts.append(
        "Each asset's age counts from its commissioning or its first entry, and goes on through"
        " replacements"
    )
    chosen = np.flatnonzero(failed & ~opening)
    chosen = np.repeat(chosen, counts[entries.row[chosen]])
    time, asset, watched = age[chosen], entries.asset[chosen], end > start
    # An observation that ends with a failure, and for want of later entries, is stopped by it.
    stopped = np.zeros(len(end), dtype=bool)
    stopped[asset[time == end[asset]]] = True
    stopped &= ~fleet.is_running | (entries.meter_unit is not None)
    unit = reading.options.unit or ("days" if entries.meter_unit is None else entries.meter_unit)
    places = np.cumsum(watched) - 1
    names = tuple(fleet.names[one] for one in np.flatnonzero(watched))
    windows = start[watched], end[watched], stopped[watched]
    return Repairs(time, places[asset], *windows, unit, names, starts_new=False)


def _by_calendar(entries: Entries, fleet: Fleet) -> tuple[Array, Array, Array]:
    """The age at each entry and at each asset's start and end, less waits for a new machine."""
    origin = np.fmin(fleet.born, fleet.start)
    events = np.flatnonzero((entries.effect != NO_EFFECT) & (entries.part == 0))
    before, after = events[:-1], events[1:]
    waited = np.isin(entries.effect[before], (FAILURE, REMOVAL)) & (
        entries.effect[after] == INSTALLATION
    )
    waited &= entries.asset[before] == entries.asset[after]
    waits = np.zeros(len(entries.day))
    waits[after[waited]] = (entries.day[after] - entries.day[before])[waited]
    lost, total = _running_sums(entries.asset, waits, len(origin))
    age = entries.day - origin[entries.asset] - lost
    return (
        np.round(age, 8),
        np.round(fleet.start - origin, 8),
        np.round(fleet.end - origin - total, 8),
    )


def _by_meter(entries: Entries, fleet: Fleet) -> tuple[Array, Array, Array]:
    """A meter that ran backwards adds nothing over that step, and a missing reading is
    interpolated by its date."""
    meter = entries.meter.copy()
    for asset in np.unique(entries.asset[np.isnan(meter)]):
        own = slice(*np.searchsorted(entries.asset, [asset, asset + 1]))
        known, day = ~np.isnan(meter[own]), entries.day[own]
        between = np.interp(day, day[known], meter[own][known]) if known.any() else 0
        meter[own] = np.where(known, meter[own], between)
    is_first = np.diff(entries.asset, prepend=-1) != 0
    from_new = np.where((fleet.born == fleet.start)[entries.asset], meter, 0)
    steps = np.where(is_first, from_new, np.maximum(np.diff(meter, prepend=0), 0))
    age, end = _running_sums(entries.asset, steps, len(fleet.names))
    return np.round(age, 6), np.zeros(len(end)), np.round(end, 6)


def _running_sums(asset: Array, steps: Array, assets: int) -> tuple[Array, Array]:
    """The sum of each asset's steps up to each of them, and in all."""
    totals = np.bincount(asset, steps, assets)
    sums = np.cumsum(steps) - (np.cumsum(totals) - totals)[asset]
    # The last sum must equal the total exactly, whatever the rounding.
    totals[asset] = sums
    return sums, totals
