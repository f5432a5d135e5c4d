"""When each asset was watched: from its first entry or its commissioning, to its end."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError, require_choice
from relia_core.formatting import counted, listing
from relia_core.tables.date_columns import observation_day, typed_day
from relia_core.tables.dates import iso_date
from relia_core.tables.options import SILENCES, ChoiceQuestion
from relia_core.tables.orders.entries import (
    FAILURE,
    INSTALLATION,
    NO_EFFECT,
    PREVENTIVE,
    REMOVAL,
    Entries,
    asset_key,
)
from relia_core.tables.orders.register import Register, read_register
from relia_core.tables.reading import Reading
from relia_core.tables.words import quoted

MOST_ASSETS = 1_000_000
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
    options, until = reading.options, float(entries.day.max())
    # With a meter, or with every asset taken out of service, no date is needed.
    last_entries = np.flatnonzero(np.diff(entries.asset, append=-1))
    retired = (entries.effect[last_entries] == REMOVAL) & (entries.part[last_entries] == 0)
    declared = bool(reading.table.register or options.fleet or options.commissioned)
    if options.until or (entries.meter_unit is None and (declared or not retired.all())):
        until = observation_day(reading, until, "What still runs is suspended on that date.")
        late = entries.day >= np.floor(until) + 1
        reading.leave_out(entries.row[late], "after the observation date.")
        if late.all():
            raise DataError(f"The log has no entry up to the observation date, {iso_date(until)}.")
        entries = entries.select(~late)
    present, asset = np.unique(entries.asset, return_inverse=True)
    entries = replace(entries, asset=asset, assets=tuple(entries.assets[one] for one in present))
    names, born, ended, groups = _members(reading, entries)

    firsts = np.flatnonzero(np.diff(asset, prepend=-1))
    lasts, logged = np.append(firsts[1:], len(asset)) - 1, slice(len(firsts))
    start = np.where(np.isnan(born), _usual_start(entries, firsts), born)
    start[logged] = np.fmin(born[logged], entries.day[firsts])
    if options.fleet and not (entries.effect == INSTALLATION).any() and np.isnan(born).all():
        start[:] = entries.day.min()
    if len(early := np.flatnonzero(entries.day[firsts] < born[logged])):
        born[early] = np.nan
        reading.notes.append(
            f"{_named(names, early)} had work before the commissioning date, so that date is not used."
        )
    start = np.maximum(start, _log_start(reading, entries, born))
    end = np.fmin(ended, until)
    end[logged] = np.maximum(end[logged], entries.day[lasts])
    is_running = ~(ended <= until)
    retired = (entries.effect[lasts] == REMOVAL) & (entries.part[lasts] == 0)
    ended_early = retired | _silent(
        reading, entries, lasts, end[logged], np.isnan(ended[logged]) & ~retired
    )
    end[logged] = np.where(ended_early, entries.day[lasts], end[logged])
    is_running[logged] &= ~ended_early
    entries = replace(entries, assets=names)
    return Fleet(
        names, np.minimum(start, end), end, born, is_running & (start <= until), declared, groups
    ), entries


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


def _members(
    reading: Reading, entries: Entries
) -> tuple[tuple[str, ...], Array, Array, Array | None]:
    """The log's assets and then the others, with the first and last days that are given."""
    options, names, register = reading.options, list(entries.assets), None
    if reading.table.register:
        register = read_register(reading, reading.table.register, entries.assets)
        places = _register_places(reading, register, names)
    if options.fleet is not None:
        if not len(names) <= options.fleet <= MOST_ASSETS:
            raise DataError(
                f"The fleet must have {len(names):,} to {MOST_ASSETS:,} assets, not {options.fleet:,}:"
                f" {len(names):,} are named."
            )
        names += [f"Unnamed {number}" for number in range(1, options.fleet - len(names) + 1)]
    born, ended = np.full((2, len(names)), np.nan)
    groups = None
    if options.commissioned:
        born[:] = typed_day(reading, options.commissioned, "commissioning date")
        reading.facts.append(f"Commissioned on {iso_date(born[0])}")
    if register:
        born[places] = np.where(np.isnan(register.start), born[places], register.start)
        ended[places] = register.end
        if register.groups is not None:
            groups = np.full(len(names), "", dtype=object)
            groups[places] = register.groups
    if unlogged := len(names) - len(entries.assets):
        reading.facts.append(f"{counted(unlogged, 'asset')} with no entry in the log added")
    return tuple(names), born, ended, groups


def _register_places(reading: Reading, register: Register, names: list[str]) -> Array:
    """Where each of the register's assets is among the names, to which the new ones are added."""
    logged, places = len(names), {asset_key(name): place for place, name in enumerate(names)}
    found = np.array(
        [places.setdefault(asset_key(name), len(places)) for name in register.names], dtype=int
    )
    new, firsts = np.unique(found, return_index=True)
    names += [register.names[first] for first in firsts[new >= logged]]
    if len(twice := np.flatnonzero(np.bincount(found) > 1)):
        raise DataError(f"The asset register lists {_named(names, twice)} more than once.")
    if len(absent := np.setdiff1d(np.arange(logged), found)):
        reading.notes.append(
            f"The asset register lacks {_named(names, absent)}. Such an asset counts from its first entry."
        )
    return found


def _usual_start(entries: Entries, firsts: Array) -> float:
    """An asset with no entry and no date starts when the others were installed, or with the log."""
    installed = entries.day[firsts][entries.effect[firsts] == INSTALLATION]
    return float(np.median(installed) if len(installed) > len(firsts) / 2 else entries.day.min())


def _log_start(reading: Reading, entries: Entries, born: Array) -> float:
    """A log that begins several lives after the commissioning cannot hold all work since then."""
    repairs = entries.select(entries.effect != NO_EFFECT).in_order(by_part=True)
    same = (np.diff(repairs.asset) == 0) & (np.diff(repairs.part) == 0)
    lives, first = np.diff(repairs.day)[same], float(entries.day.min())
    lives, older = lives[lives > 0], born[born < first]
    if len(lives) < 5 or not len(older) or first - older.min() < 3 * lives.mean():
        return -np.inf
    reading.notes.append(
        f"The log begins on {iso_date(first)}, long after the commissioning. Earlier work is taken"
        " to be missing, so the assets are watched from that day."
    )
    return first


def _silent(reading: Reading, entries: Entries, lasts: Array, end: Array, is_open: Array) -> Array:
    """The assets that have had no entry for far longer than is their habit.

    The silence must be three times the longest gap, and one that entries at random would give in
    under one case of a thousand.
    """
    if said := reading.options.silent:
        require_choice("kind of silence", said, SILENCES)
    gaps = np.where(
        np.diff(entries.asset, prepend=-1) == 0, np.diff(np.floor(entries.day), prepend=0), 0
    )
    count, span = (np.bincount(entries.asset, values) for values in (gaps > 0, gaps))
    longest, silence = (
        np.maximum.reduceat(gaps, np.append(0, lasts[:-1] + 1)),
        end - entries.day[lasts],
    )
    unlikely = count * np.log1p(silence / np.maximum(span, 1)) > np.log(1000)
    silent = is_open & unlikely & (count >= 4) & (silence > 3 * longest)
    if entries.meter_unit is not None or said == "running" or not silent.any():
        return np.zeros(len(end), dtype=bool)
    named = _named(entries.assets, np.flatnonzero(silent))
    if said:
        reading.facts.append(f"Ended at the last entry: {named}")
    else:
        reading.doubt(
            ChoiceQuestion(
                f"{named} fell silent for far longer than ever before, and"
                f" {'is' if silent.sum() == 1 else 'are'} taken to have ended at the last entry.",
                "--silent running for assets that are still in service, or --silent ended",
                {
                    "Taken out of service": {"silent": "ended"},
                    "Still running": {"silent": "running"},
                },
            )
        )
    return silent


def _named(names: tuple[str, ...] | list[str], places: Array) -> str:
    return listing([quoted(names[place]) for place in places], 4)
