"""When each asset was watched: from its first entry or its commissioning, to its end."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.tables.cells.date_columns import observation_day
from relia_core.tables.cells.dates import iso_date
from relia_core.tables.orders.entries import (
    FAILURE,
    INSTALLATION,
    NO_EFFECT,
    PREVENTIVE,
    Entries,
    asset_names,
)
from relia_core.tables.orders.members import fleet_members
from relia_core.tables.orders.silence import silent_assets
from relia_core.tables.reading import Reading

ADVICE = (
    "Give an asset register, or the size of the fleet and its commissioning date, under Check or"
    " correct (--assets, or --fleet and --commissioned)."
)


@dataclass(frozen=True, eq=False)
class Fleet:
    """An array for each property of the assets, of which some may have no entry.

    An asset is watched from ``start`` to ``end``, and ``is_running`` then. ``born`` is its
    commissioning date, or NaN. A ``declared`` fleet is known to be whole.
    """

    names: tuple[str, ...]
    start: Array
    end: Array
    born: Array
    is_running: Array
    declared: bool
    groups: Array | None


def read_fleet(reading: Reading, entries: Entries) -> tuple[Fleet, Entries]:
    """Also the entries that lie within the observation, with the fleet's places for the assets."""
    options = reading.options
    declared = bool(reading.table.register or options.fleet or options.commissioned)
    entries, until = _up_to_observation(reading, entries, declared=declared)
    names, born, ended, groups = fleet_members(reading, entries)
    start = _starts(reading, entries, born)

    logged, last_day = slice(len(entries.assets)), entries.day[entries.lasts]
    end, is_running = np.fmin(ended, until), ~(ended <= until) & (start <= until)
    end[logged] = np.maximum(end[logged], last_day)
    is_open = np.isnan(ended[logged]) & ~entries.retired
    gone = entries.retired | silent_assets(reading, entries, end[logged], is_open)
    end[logged] = np.where(gone, last_day, end[logged])
    is_running[logged] &= ~gone
    fleet = Fleet(names, np.minimum(start, end), end, born, is_running, declared, groups)
    return fleet, replace(entries, assets=names)


def doubt_the_fleet(reading: Reading, entries: Entries, fleet: Fleet) -> None:
    """Where most assets have a single failure, others are sure to have none, and to be missing."""
    failures = np.bincount(entries.asset[entries.effect == FAILURE], minlength=len(fleet.names))
    repairs = (entries.effect == FAILURE) | (entries.effect == PREVENTIVE)
    is_whole = reading.table.register or reading.options.fleet
    had_work = np.bincount(entries.asset[repairs], minlength=len(failures)) > 0
    if not is_whole and len(failures) >= 5 and had_work.all() and (failures == 1).mean() >= 0.25:
        reading.notes.append(
            f"All {len(failures):,} assets in the log had a repair. If others ran without one, they"
            f" are missing, and failures look more frequent than they are. {ADVICE}"
        )


def _up_to_observation(
    reading: Reading, entries: Entries, *, declared: bool
) -> tuple[Entries, float]:
    """With a meter, or with every asset taken out of service, no observation date is needed."""
    until = float(entries.day.max())
    needs_date = entries.meter_unit is None and (declared or not entries.retired.all())
    if needs_date or reading.options.until:
        until = observation_day(reading, until, "What still runs is suspended on that date.")
        late = entries.day >= np.floor(until) + 1
        reading.leave_out(entries.row[late], "after the observation date.")
        if late.all():
            raise DataError(f"The log has no entry up to the observation date, {iso_date(until)}.")
        entries = entries.select(~late)
    present, asset = np.unique(entries.asset, return_inverse=True)
    names = tuple(entries.assets[one] for one in present)
    return replace(entries, asset=asset, assets=names), until


def _starts(reading: Reading, entries: Entries, born: Array) -> Array:
    """When each asset's observation began. A date in ``born`` that cannot be right is cleared."""
    firsts = np.flatnonzero(np.diff(entries.asset, prepend=-1))
    logged, first_day = slice(len(firsts)), entries.day[firsts]
    if len(early := np.flatnonzero(first_day < born[logged])):
        born[early] = np.nan
        reading.notes.append(
            f"{asset_names(entries.assets, early)} had work before the commissioning date, so that"
            " date is not used."
        )
    start = np.where(np.isnan(born), _usual_start(entries, firsts), born)
    # A fleet of a given size and with no dates is watched from the log's first day.
    has_dates = (entries.effect == INSTALLATION).any() or not np.isnan(born).all()
    if has_dates or not (reading.options.fleet or reading.table.register):
        start[logged] = np.fmin(born[logged], first_day)
    return np.maximum(start, _log_start(reading, entries, born))


def _usual_start(entries: Entries, firsts: Array) -> float:
    """An asset with no entry and no date starts when the others were installed, or with the log."""
    installed = entries.day[firsts][entries.effect[firsts] == INSTALLATION]
    return float(np.median(installed) if len(installed) > len(firsts) / 2 else entries.day.min())


def _log_start(reading: Reading, entries: Entries, born: Array) -> float:
    """A log that begins several lives after the commissioning cannot hold all work since then."""
    repairs = entries.select(entries.effect != NO_EFFECT).in_order(by_part=True)
    lives, first = np.diff(repairs.day)[repairs.follows[1:]], float(entries.day.min())
    lives, older = lives[lives > 0], born[born < first]
    # Where few parts were renewed twice, those lives are too short to judge by.
    is_known = len(lives) >= max(5, (~repairs.follows).sum() / 2)
    if not is_known or not len(older) or first - older.min() < 3 * lives.mean():
        return -np.inf
    reading.notes.append(
        f"The log begins on {iso_date(first)}, long after the commissioning. Earlier work is taken"
        " to be missing, so the assets are watched from that day."
    )
    return first
