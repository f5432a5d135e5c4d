"""What happened to each part of each asset, from the start of its first life."""

from dataclasses import replace

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import listing
from relia_core.tables.cells.words import quoted
from relia_core.tables.orders.entries import (
    FAILURE,
    INSTALLATION,
    NO_EFFECT,
    Entries,
    row_names,
)
from relia_core.tables.orders.fleet import Fleet
from relia_core.tables.orders.log import Log
from relia_core.tables.orders.meters import meter_ends
from relia_core.tables.reading import Reading

# With more assets than this that never failed, leaving out the others' first lives would flatter
# the part.
_FEW_IDLE = 0.1


def events_of_parts(reading: Reading, log: Log) -> Entries:
    """By asset, part and time. Work that names no part applies to all of them."""
    entries = log.entries
    events = entries.select(entries.effect != NO_EFFECT)
    asset, part = np.nonzero(_parts_of_assets(reading, events, entries, log.fleet))
    if len(entries.parts) > 1:
        copies = _for_each_part(events.select(events.part == 0), asset, part)
        events = events.select(events.part > 0).followed_by(copies)
    events = events.in_order(by_part=True)
    starts = _implied_starts(reading, log, events, asset, part)
    return _one_failure_a_day(reading, events.followed_by(starts).in_order(by_part=True))


def _for_each_part(whole: Entries, asset: Array, part: Array) -> Entries:
    """A copy of each event for every part of its asset. ``asset`` and ``part`` list the pairs."""
    firsts, ends = (np.searchsorted(asset, whole.asset, side) for side in ("left", "right"))
    counts = ends - firsts
    copies = np.repeat(np.arange(len(counts)), counts)
    places = np.arange(len(copies)) - np.repeat(np.cumsum(counts) - ends, counts)
    return replace(whole.select(copies), part=part[places])


def _parts_of_assets(reading: Reading, events: Entries, entries: Entries, fleet: Fleet) -> Array:
    """Marks the parts that each asset has. In a declared fleet, every asset has every part,
    unless the part's orders keep to a few assets.

    Otherwise it has those that its orders name, or if they name none, those that most assets have.
    """
    if len(entries.parts) == 1:
        return np.ones((len(fleet.names), 1), dtype=bool)
    if len(fleet.names) * len(entries.parts) > 200_000_000:
        raise DataError("The log has too many assets and components. Filter it, or split it.")
    has = np.zeros((len(fleet.names), len(entries.parts)), dtype=bool)
    has[entries.asset, entries.part] = True
    has[:, 0] = False
    if reading.options.where or reading.options.containing:
        has[:, np.setdiff1d(np.arange(len(entries.parts)), events.part)] = False
    named = has.any(axis=1)
    if fleet.declared or reading.options.parts:
        rare = _kept_to_a_few(events, has) & (reading.options.fleet is None)
        has |= has.any(axis=0) & ~rare
        if rare.any():
            names = listing([quoted(entries.parts[part]) for part in np.flatnonzero(rare)], 4)
            reading.notes.append(
                f"The orders for {names} keep to some of the assets, so the others are taken not to"
                " have that part. If all have it, give the size of the fleet (--fleet)."
            )
        else:
            reading.facts.append("Every asset is taken to have every component")
    elif named.any():
        has[~named] = has[named].mean(axis=0) >= 0.5
    if len(bare := np.flatnonzero(~has.any(axis=1))):
        names = listing([quoted(fleet.names[asset]) for asset in bare], 4)
        reading.notes.append(
            f"No life for {names}: the log does not show which components they have. If all assets"
            " have the same, give the size of the fleet (--fleet)."
        )
    return has


def _kept_to_a_few(events: Entries, has: Array) -> Array:
    """Marks the parts whose orders would fall on so few assets in under one case of a thousand.

    Repeated orders count half, since failures come in clusters.
    """
    assets, some = len(has), np.maximum(has.sum(axis=0), 1)
    orders = (np.bincount(events.part, minlength=len(some)) + some) / 2
    choices = -np.log1p(assets) - special.betaln(assets - some + 1, some + 1)
    return has.any(axis=0) & (choices + orders * np.log(some / assets) < np.log(0.001))


def _implied_starts(
    reading: Reading, log: Log, events: Entries, asset: Array, part: Array
) -> Entries:
    """An installation for each part whose first life counts from the start of the observation.

    That is so where the asset was new then. A part that never failed counts from there too.
    """
    fleet, size = log.fleet, len(events.parts)
    firsts = events.select(~events.follows)
    places = np.searchsorted(asset * size + part, firsts.asset * size + firsts.part)
    idle, is_open = np.ones((2, len(asset)), dtype=bool)
    is_new = (fleet.born == fleet.start)[asset]
    idle[places] = False
    is_open[places] = (firsts.effect != INSTALLATION) & (firsts.day > fleet.start[firsts.asset])
    is_open &= (fleet.end > fleet.start)[asset]
    never = idle & is_open & ~is_new
    all_count = never.sum() > _FEW_IDLE * len(asset)
    if never.any():
        names = [quoted(fleet.names[one]) for one in np.unique(asset[never])]
        others = (is_open & ~idle & ~is_new).any() and all_count
        reading.notes.append(
            f"The running time of {listing(names, 4)} with no failure counts from"
            f" {'the start of the observation' if fleet.declared else 'the first entry'}."
            + (
                " So do the first lives of the others. Parts that were not new then lasted longer"
                " than they seem to: a commissioning date would settle that."
                if others
                else ""
            )
        )
    chosen = is_open & (is_new | idle | all_count)
    asset, count = asset[chosen], int(chosen.sum())
    meter = np.where(is_new[chosen], 0, meter_ends(log.entries, len(fleet.names))[0][asset])
    return replace(
        events,
        row=np.full(count, -1),
        asset=asset,
        part=part[chosen],
        day=fleet.start[asset],
        effect=np.full(count, INSTALLATION),
        meter=meter,
    )


def _one_failure_a_day(reading: Reading, events: Entries) -> Entries:
    """Several orders on one day are one failure of the part, unless its lives are that short."""
    follows, gaps = events.follows, np.diff(events.day, prepend=0)
    lives, same_day = gaps[follows & (gaps > 0)], gaps == 0
    if len(lives) and np.median(lives) > 3:
        same_day = np.diff(np.floor(events.day), prepend=0) == 0
    again = follows & same_day & (events.effect == FAILURE) & (np.roll(events.effect, 1) == FAILURE)
    again &= ~(np.diff(events.meter, prepend=0) > 0)
    if again.any():
        reading.notes.append(
            "A part has only one life a day, so a further breakdown on the same day adds none:"
            f" {row_names(reading, events.row[again])}."
        )
    return events.select(~again)
