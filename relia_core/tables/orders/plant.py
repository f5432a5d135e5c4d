"""A log's orders with their cost and downtime, beside its lives and its repairs."""

import numpy as np

from relia_core.arrays import Array, first_of_each
from relia_core.formatting import counted
from relia_core.life.data import LifeData
from relia_core.maintenance.plant.records import Orders, Plant
from relia_core.tables.life.lives import Spans
from relia_core.tables.orders.entries import FAILURE, PREVENTIVE, order_marks, row_names
from relia_core.tables.orders.log import Log
from relia_core.tables.orders.repairs import repairs_of
from relia_core.tables.reading import Reading
from relia_core.tables.selection import filters
from relia_core.units import factor

# Up to this share of the failures may lack a cost or a downtime without a note.
_FEW_UNBOOKED = 0.05


def plant_of(read: Reading, log: Log, lives: LifeData, spans: Spans) -> Plant:
    """The account of the lives is closed by now, so the plant has notes of its own."""
    reading = Reading(read.table, read.options, read.roles)
    repairs = repairs_of(reading, log, np.ones(len(reading.kept), dtype=int))
    reading.notes = [doubt for one in (log.cost, log.downtime) if one for doubt in one.doubts]
    orders, fleet = _orders(reading, log), log.fleet
    return Plant(
        fleet.names,
        log.entries.parts,
        fleet.start,
        fleet.end,
        orders,
        repairs,
        lives,
        spans.place,
        spans.end - spans.start,
        spans.planned,
        spans.running,
        tuple(reading.notes),
        log.cost.currency if log.cost else "",
    )


def _orders(reading: Reading, log: Log) -> Orders:
    """The lines of one order add their different costs up, and have the longest downtime."""
    lines = log.lines
    for _, passes, _ in filters(reading):
        lines = lines.select(passes[lines.row])
    marks, _ = order_marks(reading, lines)
    order = np.lexsort(marks)
    lines, marks = lines.select(order), [one[order] for one in marks]
    is_head = first_of_each(marks)
    starts, heads = np.flatnonzero(is_head), lines.select(is_head)
    share = 1 / np.bincount(heads.row)[heads.row]
    is_failure, is_planned = heads.effect == FAILURE, heads.effect == PREVENTIVE
    cost = hours = None
    if log.cost and np.nansum(values := log.cost.values[lines.row]):
        is_own = first_of_each([*marks, np.nan_to_num(values)])
        cost = np.add.reduceat(np.nan_to_num(values) * is_own, starts) * share
        _note_costs(reading, lines.row[is_own & ~is_head], cost[is_failure])
    if log.downtime and np.nansum(values := log.downtime.values[lines.row]):
        if (size := factor(log.downtime.unit or "h", "h")) is None:
            reading.notes.append(f"The downtime is not used, since {log.downtime.unit} is no time.")
        else:
            hours = np.fmax.reduceat(np.where(values < 0, np.nan, values), starts) * size * share
            _note_downtime(reading, log.downtime.unit, lines.row[values < 0], hours[is_failure])
    is_first = first_of_each([heads.row])
    return Orders(
        heads.asset, heads.part, heads.day, is_failure, is_planned, is_first, share, cost, hours
    )


def _note_costs(reading: Reading, further: Array, of_failures: Array) -> None:
    if len(further):
        reading.notes.append(
            f"The cost in {row_names(reading, further)} is added to that of the same order."
        )
    if (unbooked := (of_failures == 0).sum()) > _FEW_UNBOOKED * len(of_failures):
        reading.notes.append(
            f"No cost is booked on {unbooked:,} of the {counted(len(of_failures), 'failure')}, so"
            " the totals are too low. The cost of a failure is the mean of the others."
        )


def _note_downtime(reading: Reading, unit: str, negative: Array, of_failures: Array) -> None:
    if not unit:
        reading.notes.append("The downtime names no unit, and is taken as hours.")
    if len(negative):
        reading.notes.append(f"A negative downtime is left out: {row_names(reading, negative)}.")
    if (unbooked := np.isnan(of_failures).sum()) > _FEW_UNBOOKED * len(of_failures):
        reading.notes.append(
            f"No downtime is booked on {unbooked:,} of the {counted(len(of_failures), 'failure')},"
            " so the downtime may be too low and the availability too high."
        )
