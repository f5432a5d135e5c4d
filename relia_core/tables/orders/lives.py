"""Derive lives and suspensions from a log of dated work on assets."""

from dataclasses import replace

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.tables.life.lives import Lives, Spans
from relia_core.tables.orders.components import doubt_one_part
from relia_core.tables.orders.entries import (
    FAILURE,
    INSTALLATION,
    NO_EFFECT,
    REMOVAL,
    Entries,
    row_names,
)
from relia_core.tables.orders.fleet import ADVICE, Fleet
from relia_core.tables.orders.log import Log
from relia_core.tables.reading import Reading
from relia_core.tables.words import quoted

# With more assets than this that never failed, leaving out the others' first lives would flatter
# the part.
_FEW_IDLE = 0.1


def from_log(reading: Reading, log: Log) -> Lives:
    """A breakdown ends a life, a preventive replacement suspends it, and each starts the next."""
    doubt_one_part(reading)
    fleet, events = log.fleet, _one_failure_a_day(reading, _events(reading, log))
    effect, follows = events.effect, _follows(events)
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
        length, usable = _metered(reading, log.entries, first, last, is_open)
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
        f"lives derived from {counted(len(reading.kept), 'work order')} on"
        f" {counted(len(fleet.names), 'asset')}",
        source,
        np.ones(len(source)),
        group,
        Spans(np.array(names, dtype=object)[which], first.day, last_day[usable], running[usable]),
    )


def _events(reading: Reading, log: Log) -> Entries:
    """What happened to each part of each asset, in order. Work that names no part applies to all."""
    entries, fleet = log.entries, log.fleet
    events = entries.select(entries.effect != NO_EFFECT)
    asset, part = _parts_of_assets(reading, events, entries, fleet)
    if len(entries.parts) > 1:
        whole = events.select(events.part == 0)
        firsts, ends = (np.searchsorted(asset, whole.asset, side) for side in ("left", "right"))
        copies = np.repeat(np.arange(len(firsts)), ends - firsts)
        places = np.arange(len(copies)) - np.repeat(np.cumsum(ends - firsts) - ends, ends - firsts)
        events = events.select(events.part > 0).followed_by(
            replace(whole.select(copies), part=part[places])
        )
    events = events.in_order(by_part=True)
    return events.followed_by(_implied_starts(reading, log, events, asset, part)).in_order(
        by_part=True
    )


def _parts_of_assets(
    reading: Reading, events: Entries, entries: Entries, fleet: Fleet
) -> tuple[Array, Array]:
    """Pairs of an asset and a part that it has. In a declared fleet, every asset has every part.

    Otherwise it has those that its orders name, or if they name none, those that most assets have.
    """
    has = np.zeros((len(fleet.names), 1), dtype=bool)
    if len(entries.parts) == 1:
        return np.nonzero(~has)
    if len(fleet.names) * len(entries.parts) > 200_000_000:
        raise DataError("The log has too many assets and components. Filter it, or split it.")
    has = np.zeros((len(fleet.names), len(entries.parts)), dtype=bool)
    has[entries.asset, entries.part] = True
    has[:, 0] = False
    if reading.options.where or reading.options.containing:
        has[:, np.setdiff1d(np.arange(len(entries.parts)), events.part)] = False
    named = has.any(axis=1)
    if fleet.declared or reading.options.parts:
        has[:] = has.any(axis=0)
        reading.facts.append("Every asset is taken to have every component")
    elif named.any():
        has[~named] = has[named].mean(axis=0) >= 0.5
    return np.nonzero(has)


def _implied_starts(
    reading: Reading, log: Log, events: Entries, asset: Array, part: Array
) -> Entries:
    """An installation for each part whose first life counts from the start of the observation.

    That is so where the asset was new then. A part that never failed counts from there too.
    """
    fleet, size = log.fleet, len(events.parts)
    firsts = events.select(~_follows(events))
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
            + " So do the first lives of the others. Parts that were not new then lasted longer"
            " than they seem to: a commissioning date would settle that." * bool(others)
        )
    chosen = is_open & (is_new | idle | all_count)
    asset, count = asset[chosen], int(chosen.sum())
    meter = np.where(is_new[chosen], 0, _meter_ends(log.entries, len(fleet.names))[0][asset])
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
    follows, gaps = _follows(events), np.diff(events.day, prepend=0)
    lasts_days = not (gaps[follows] >= 1).any() or np.median(gaps[follows & (gaps > 0)]) > 3
    same_day = (
        np.diff(np.floor(events.day), prepend=0) == 0
        if lasts_days and (gaps[follows] >= 1).any()
        else gaps == 0
    )
    again = follows & same_day & (events.effect == FAILURE) & (np.roll(events.effect, 1) == FAILURE)
    again &= ~(np.diff(events.meter, prepend=0) > 0)
    if again.any():
        reading.notes.append(
            f"The {counted(again.sum(), 'breakdown')} in {row_names(reading, events.row[again])} fell"
            " on the day of another on the same part, which has only one life that day."
        )
    return events.select(~again)


def _follows(events: Entries) -> Array:
    """Marks the events that are of the same part and asset as the one before."""
    return np.diff(events.asset * len(events.parts) + events.part, prepend=-1) == 0


def _first_rows(log: Log) -> Array:
    """Each asset's first row, or −1."""
    rows, entries = np.full(len(log.fleet.names), -1), log.entries
    rows[entries.asset[::-1]] = entries.row[::-1]
    return rows


def _meter_ends(entries: Entries, assets: int) -> Array:
    """Each asset's first and last reading of the meter."""
    ends, read = np.full((2, assets), np.nan), entries.select(~np.isnan(entries.meter))
    ends[0, read.asset[::-1]], ends[1, read.asset] = read.meter[::-1], read.meter
    return ends


def _metered(
    reading: Reading, entries: Entries, first: Entries, last: Entries, is_open: Array
) -> tuple[Array, Array]:
    """Each life by the meter, and whether the meter can be trusted over it."""
    read = entries.select(~np.isnan(entries.meter))
    fell = (np.diff(read.meter, prepend=0) < 0) & (np.diff(read.asset, prepend=-1) == 0)
    # How often a meter had run back by each row, and by each asset's first and last reading.
    resets, by_row = np.cumsum(fell), np.zeros(len(reading.kept), dtype=int)
    by_row[read.row] = resets
    at_start, at_end = _meter_ends(replace(read, meter=resets), len(entries.assets))[:, first.asset]
    end = np.where(is_open, _meter_ends(read, len(entries.assets))[1][first.asset], last.meter)
    unread = np.isnan(end - first.meter)
    crossed = ~unread & (
        np.where(first.row < 0, at_start, by_row[first.row])
        != np.where(is_open, at_end, by_row[last.row])
    )
    if fell.any():
        reading.notes.append(
            f"The meter runs backwards in {row_names(reading, read.row[fell])}: a new meter, or a"
            f" typing error. {counted(crossed.sum(), 'life', 'lives')} across such a step left out."
        )
    if unread.any():
        gaps = np.where(np.isnan(first.meter), first.row, last.row)[unread]
        where = f" in {row_names(reading, gaps)}" if gaps.max() >= 0 else ""
        reading.notes.append(
            f"{counted(unread.sum(), 'life', 'lives')} left out for want of a meter reading{where}."
            " Set the meter column aside to count in days."
        )
    reading.facts.append("What still runs is suspended at its asset's last meter reading")
    return end - first.meter, ~unread & ~crossed


def _report(reading: Reading, no_start: Array, restarted: Array) -> None:
    if len(no_start):
        reading.notes.append(
            f"{counted(len(no_start), 'first life', 'first lives')} left out, ending in"
            f" {row_names(reading, no_start)}: the log does not show when the part went in."
            + f" {ADVICE}"
            * (not reading.options.commissioned and not reading.table.register)
        )
    if len(restarted):
        reading.notes.append(
            f"The installation in {row_names(reading, restarted)} follows a breakdown. The time"
            " between them was taken as downtime, not as a life."
        )
