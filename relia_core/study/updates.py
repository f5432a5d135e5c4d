"""Take a newer file in place of the last, or its rows in addition, and say what has changed."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from relia_core.analyses.catalogue import ANALYSES, declared_settings
from relia_core.analyses.weibull.settings import GROUP
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Analysis
from relia_core.answers.sources import DataKind, Source, attached
from relia_core.errors import DataError, ReliaError
from relia_core.formatting import counted, listing
from relia_core.study.study import Study, Update, slot_of
from relia_core.tables.cells.date_columns import read_dates, typed_day
from relia_core.tables.cells.dates import iso_date
from relia_core.tables.cells.words import quoted
from relia_core.tables.files.overlap import Overlap, has_the_columns_of, overlap
from relia_core.tables.reading import Reading
from relia_core.tables.table import Table

_MOST_CHANGES = 3


def take_file(study: Study, kind: DataKind[Any], upload: Source, shown: Analysis | None) -> None:
    """A file with the same columns is newer data, and keeps all choices. Any other starts afresh.

    ``shown`` is the analysis whose results are compared.
    """
    if newer := as_newer(study, kind, upload):
        _update(study, kind, newer, shown)
    else:
        study.use(kind.slot, upload)


def as_newer(study: Study, kind: DataKind[Any], upload: Source) -> Source | None:
    """The upload with all that was said about the slot's data, if it has the same columns."""
    earlier = study.sources.get(kind.slot)
    if earlier is None or earlier.example:
        return None
    # Next month's workbook may have another sheet, or a longer title above its header.
    for options in (earlier.options, replace(earlier.options, sheet=None, header_row=None)):
        origin = earlier.origin or attached(earlier.file)
        newer = replace(upload, options=options, register=earlier.register, origin=origin)
        with suppress(DataError):
            if has_the_columns_of(study.table(kind, earlier), study.table(kind, newer, "newer")):
                return newer
    return None


def add_to_earlier(study: Study, kind: DataKind[Any], shown: Analysis | None) -> None:
    """In place of the last update, keep the earlier rows and add those of the newer file."""
    update, newer = study.updates.get(kind.slot), study.sources[kind.slot]
    # A double click asks twice.
    if update is None or not update.can_add:
        return
    earlier = update.earlier
    both = Source(
        earlier.file,
        earlier.options,
        joined=earlier.joined,
        register=earlier.register,
        added=(*earlier.added, newer.file),
        row_key=_row_key(kind, study.table(kind, earlier), earlier),
        origin=newer.origin,
    )
    study.sources[kind.slot], study.handed_on = earlier, update.handed_on
    study.settings |= update.by_position
    _update(study, kind, both, shown)


def start_afresh(study: Study, kind: DataKind[Any]) -> None:
    """Take the last upload as other data, which follows nothing."""
    if update := study.updates.get(kind.slot):
        newer = study.sources[kind.slot]
        study.handed_on = update.handed_on
        study.use(
            kind.slot,
            Source(newer.added[-1]) if newer.added else Source(newer.file, joined=newer.joined),
        )


def _update(study: Study, kind: DataKind[Any], newer: Source, shown: Analysis | None) -> None:
    earlier, handed_on = study.sources[kind.slot], study.handed_on
    before = study.answer(shown) if shown else None
    tables = study.table(kind, earlier), study.table(kind, newer, "newer")
    key = _row_key(kind, tables[0], earlier)
    common = overlap(*tables, key)
    (old_first, old_last), (new_first, new_last) = (_period(kind, one, earlier) for one in tables)
    remarks = []
    if (until := newer.options.until) and new_last > old_last:
        day = typed_day(Reading(tables[0], earlier.options, {}), until, "observation date")
        if day < np.floor(old_last):
            remarks.append(f"The observation still ends on {until}, as you cut it short there.")
        elif day < np.floor(new_last):
            newer = newer.corrected({"until": iso_date(new_last)})
            remarks.append(f"The observation now runs until {iso_date(new_last)}, the last date.")
    by_position = {}
    if common.missing or new_first < old_first:
        by_position = _forget_positions(study, kind)
    if by_position:
        remarks.append("The baseline and the excluded samples were reset, as the rows have moved.")
    study.sources[kind.slot] = newer
    study.edited()
    _offer_again(study, kind, newer)

    rows = _rows_text(common, "order" if key else "row")
    changes = _changes(before, study.answer(shown)) if before and shown else ""
    can_add = bool(common.missing) and not (newer.joined or newer.added)
    if can_add and (name := _column_of_returning_units(kind, *tables, earlier, common)):
        can_add = False
        remarks.append(
            f"The two cannot be joined, since the same {quoted(name)} may be one life or two."
        )
    text = " ".join([f"{rows}{changes}.", *remarks, "Your choices are kept."])
    study.updates[kind.slot] = Update(
        text, earlier, handed_on, by_position, common.missing, can_add
    )
    study.memo.forget(f"{kind.slot} newer")


def _row_key(kind: DataKind[Any], table: Table, source: Source) -> tuple[str, ...]:
    """In a log, an order is known by its number, its asset and its part."""
    if not kind.takes_logs:
        return ()
    with suppress(DataError):
        roles = kind.guess_roles(table, source.options)
        orders = [c.name for c in table.columns if roles[c.name] == "order" and not c.is_row_number]
        others = [name for name, role in roles.items() if role in ("asset", "component")]
        return (orders[0], *others) if orders else ()
    return ()


def _period(kind: DataKind[Any], table: Table, source: Source) -> tuple[float, float]:
    """The first and the last of the dates that are used, or NaN."""
    reading = Reading(table, replace(source.options, skip_bad_rows=True), {})
    with suppress(DataError):
        roles = kind.guess_roles(table, source.options)
        if columns := [c for c in table.columns if c.kind == "date" and roles[c.name] != "ignore"]:
            days = np.concatenate(read_dates(reading, columns))
            return float(np.fmin.reduce(days)), float(np.fmax.reduce(days))
    return np.nan, np.nan


def _forget_positions(study: Study, kind: DataKind[Any]) -> dict[Any, Any]:
    """Drop the settings that count samples, and return them."""
    names = {one.name for one in declared_settings() if one.counts_rows}
    keys = [key for key in study.settings if key[0] in names and slot_of(key) == kind.slot]
    if keys:
        study.handed_on = replace(study.handed_on, monitoring=None)
    return {key: study.settings.pop(key) for key in keys}


def _offer_again(study: Study, kind: DataKind[Any], source: Source) -> None:
    """Refit the lives that other analyses took from this data."""
    page = {"lives": "weibull", "accelerated": "alt"}.get(kind.slot)
    lives, own = study.handed_on.lives, source.series_name
    offered = [name for name in lives if name == own or name.startswith((f"{own}: ", f"{own}, "))]
    if not (page and offered):
        return
    others = {name: life for name, life in lives.items() if name not in offered}
    study.handed_on = replace(study.handed_on, lives=others)
    for name in [own, *offered]:
        if name not in study.handed_on.lives:
            group = {GROUP.key: name.removeprefix(own).removeprefix(": ")}
            answer = replace(study, settings=study.settings | group).answer(
                ANALYSES[page].function()
            )
            study.handed_on = answer.handed_on or study.handed_on


def _column_of_returning_units(
    kind: DataKind[Any], earlier: Table, newer: Table, source: Source, common: Overlap
) -> str:
    """In a table of lives, a column of serial numbers that stand in both tables in other rows."""
    if kind.slot not in ("lives", "accelerated"):
        return ""
    with suppress(ReliaError):
        if "date" in kind.guess_roles(earlier, source.options).values():
            return ""
    for column in earlier.columns:
        if column.kind == "text" and len(column.distinct[0]) == len(column.cells) > 2:
            left = set(column.select(~common.superseded).distinct[0])
            if left & set(newer.column(column.name).distinct[0]):
                return column.name
    return ""


def _rows_text(common: Overlap, noun: str) -> str:
    parts = [counted(common.new, f"new {noun}") if common.new else f"No new {noun}"]
    if common.changed:
        parts.append(f"{common.changed:,} changed")
    if common.missing:
        parts.append(f"{counted(common.missing, f'earlier {noun}')} no longer there")
    return ", ".join(parts)


def _changes(before: Answer, after: Answer) -> str:
    """'; Seal: B10 life from 122 days to 118 days'. Results for other subjects do not compare."""
    if before.subject != after.subject:
        return ""
    earlier = {value.label: value.text for value in before.values}
    moved = [
        f"{value.label} from {earlier[value.label]} to {value.text}"
        for value in after.values
        if earlier.get(value.label, value.text) != value.text
    ]
    subject = f"{after.subject}: " if after.subject else ""
    return f"; {subject}{listing(moved[:_MOST_CHANGES])}" if moved else ""
