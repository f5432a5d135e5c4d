"""Find the assets that have had no entry for far longer than is their habit."""

from __future__ import annotations

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import require_choice
from relia_core.tables.options import SILENCES, ChoiceQuestion
from relia_core.tables.orders.entries import (
    Entries,
    asset_names,
)
from relia_core.tables.reading import Reading


def silent_assets(reading: Reading, entries: Entries, end: Array, is_open: Array) -> Array:
    """Of the assets whose ``end`` of observation ``is_open``, those that end at their last entry.

    The silence must be three times the longest gap, and one that entries at random would give in
    under one case of a thousand.
    """
    said, lasts = reading.options.silent, entries.lasts
    if said:
        require_choice("kind of silence", said, SILENCES)
    is_first = np.diff(entries.asset, prepend=-1) != 0
    gaps = np.where(is_first, 0, np.diff(np.floor(entries.day), prepend=0))
    count, span = (np.bincount(entries.asset, values) for values in (gaps > 0, gaps))
    longest, silence = np.maximum.reduceat(gaps, np.flatnonzero(is_first)), end - entries.day[lasts]
    unlikely = count * np.log1p(silence / np.maximum(span, 1)) > np.log(1000)
    silent = is_open & unlikely & (count >= 4) & (silence > 3 * longest)
    if entries.meter_unit is not None or said == "running" or not silent.any():
        return np.zeros(len(end), dtype=bool)
    named = asset_names(entries.assets, np.flatnonzero(silent))
    if said:
        reading.facts.append(f"Ended at the last entry: {named}")
        return silent
    reading.doubt(
        ChoiceQuestion(
            f"{named} fell silent for far longer than ever before, and"
            f" {'is' if silent.sum() == 1 else 'are'} taken to have ended at the last entry.",
            "--silent running for assets that are still in service, or --silent ended",
            {"Taken out of service": {"silent": "ended"}, "Still running": {"silent": "running"}},
        )
    )
    return silent
