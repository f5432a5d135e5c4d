"""Lives and ages by an hour meter."""

from dataclasses import replace

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import counted
from relia_core.tables.orders.entries import (
    Entries,
    row_names,
)
from relia_core.tables.reading import Reading


def meter_ends(entries: Entries, assets: int) -> Array:
    """Each asset's first and last reading of the meter."""
    ends, read = np.full((2, assets), np.nan), entries.select(~np.isnan(entries.meter))
    ends[0, read.asset[::-1]], ends[1, read.asset] = read.meter[::-1], read.meter
    return ends


def metered(
    reading: Reading, entries: Entries, first: Entries, last: Entries, is_open: Array
) -> tuple[Array, Array]:
    """Each life by the meter, and whether the meter can be trusted over it."""
    read = entries.select(~np.isnan(entries.meter))
    fell = (np.diff(read.meter, prepend=0) < 0) & (np.diff(read.asset, prepend=-1) == 0)
    # How often a meter had run back by each row, and by each asset's first and last reading.
    resets, by_row = np.cumsum(fell), np.zeros(len(reading.kept), dtype=int)
    by_row[read.row] = resets
    at_start, at_end = meter_ends(replace(read, meter=resets), len(entries.assets))[:, first.asset]
    end = np.where(is_open, meter_ends(read, len(entries.assets))[1][first.asset], last.meter)
    unread = np.isnan(end - first.meter)
    crossed = ~unread & (
        np.where(first.row < 0, at_start, by_row[first.row])
        != np.where(is_open, at_end, by_row[last.row])
    )
    if fell.any():
        reading.omitted.append(
            f"The meter runs backwards in {row_names(reading, read.row[fell])}: a new meter, or a"
            f" typing error. {counted(crossed.sum(), 'life', 'lives')} across such a step left out."
        )
    if unread.any():
        gaps = np.where(np.isnan(first.meter), first.row, last.row)[unread]
        where = f" in {row_names(reading, gaps)}" if gaps.max() >= 0 else ""
        reading.omitted.append(
            f"{counted(unread.sum(), 'life', 'lives')} left out for want of a meter reading{where}."
            " Set the meter column aside to count in days."
        )
    reading.facts.append("What still runs is suspended at its asset's last meter reading")
    return end - first.meter, ~unread & ~crossed
