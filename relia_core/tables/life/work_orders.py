"""Derive lives and suspensions from a log of dated work on assets."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.tables.date_columns import observation_day, read_dates
from relia_core.tables.life.lives import Lives, Spans
from relia_core.tables.life.log_entries import leave_out_cancelled, one_spelling
from relia_core.tables.life.status import Meanings
from relia_core.tables.number_columns import read_numbers
from relia_core.tables.reading import Reading
from relia_core.tables.words import fold, quoted

# The order in which work done at the same moment takes effect.
_SEQUENCE = ("ignore", "failure", "suspension", "removal", "installation")
_NO_EFFECT, _FAILURE, _PREVENTIVE, _REMOVAL, _INSTALLATION = range(5)


class _Life(NamedTuple):
    """The rows that start and end a life. One that still runs has an ``end`` of -1."""

    start: int
    end: int
    failed: bool
    component: str


def from_log(reading: Reading, work: Meanings | None) -> Lives:
    """A breakdown ends a life, a preventive replacement suspends it, and each starts the next."""
    log = _Log(reading, work)
    lives = [life for _, rows in sorted(log.by_asset.items()) for life in log.lives_of(rows)]
    log.report()
    if not lives:
        raise DataError(
            "The log gives no life with a known start. A life needs an installation, breakdown or"
            " preventive replacement to start from."
        )
    start, end, failed, component = map(np.array, zip(*lives, strict=True))
    last_day = np.where(end >= 0, log.day[end], np.maximum(log.until, log.day[start]))
    length, unit = np.round(last_day - log.day[start], 8), "days"
    usable = np.ones(len(start), dtype=bool)
    source = np.where(end >= 0, end, start)
    if log.meter is not None:
        length, usable = log.metered(start, end)
        unit = log.meter_unit
    # Two entries for one job, such as a breakdown and the new part's installation, leave no life.
    usable &= failed | (length > 0) | (end < 0)
    component = component.astype(object)
    names = np.where(component == "", log.asset[start], log.asset[start] + " / " + component)
    return Lives(
        length[usable],
        np.where(failed, length, np.inf)[usable],
        unit,
        f"lives derived from {counted(len(log.day), 'work order')} on"
        f" {counted(len(log.by_asset), 'asset')}",
        source[usable],
        group=component[usable] if reading.columns("component") else None,
        spans=Spans(names[usable], log.day[start][usable], last_day[usable], (end < 0)[usable]),
    )


class _Log:
    """The orders of each asset in time order, and what had to be said about them."""

    def __init__(self, reading: Reading, work: Meanings | None) -> None:
        self.reading = reading
        dated = reading.column("date")
        assert dated is not None
        (self.day,) = read_dates(reading, [dated])
        reading.require(dated, ~np.isnan(self.day))
        blank = np.full(len(self.day), "", dtype=object)
        self.asset, self.component, self.order = (
            blank if (labels := reading.labels(role)) is None else labels
            for role in ("asset", "component", "order")
        )
        if columns := reading.columns("asset"):
            for named in columns:
                unnamed = [not fold(cell) for cell in named.distinct[0]]
                reading.reject(
                    np.array(unnamed)[named.distinct[1]],
                    "must name the asset, in every row.",
                    named,
                )
            self.asset = one_spelling(reading, self.asset)
        else:
            self.asset = blank + "Asset"
            reading.notes.append("No column names the asset, so the log is taken as one machine's.")
        self.effect = np.full(len(self.day), _FAILURE)
        if work:
            for effect, meaning in enumerate(_SEQUENCE):
                self.effect[work.rows(meaning)] = effect
        if (column := reading.column("component")) and (self.component != "").any():
            renews = (self.effect == _FAILURE) | (self.effect == _PREVENTIVE)
            reading.reject(renews & (self.component == ""), "must name the part renewed.", column)
        leave_out_cancelled(reading)
        self.meter, self.meter_unit = None, ""
        if column := reading.column("meter"):
            numbers = read_numbers(reading, column)
            self.meter, self.meter_unit = numbers.values, numbers.unit
        if not reading.kept.any():
            raise DataError("No row of the log can be used.")

        self.until = float(self.day[reading.kept].max())
        if self.meter is None or reading.options.until:
            self.until = observation_day(
                reading, self.until, "What still runs is suspended on that date."
            )
            reading.leave_out(self.day >= np.floor(self.until) + 1, "after the observation date.")
        by_meter = np.zeros(len(self.day)) if self.meter is None else self.meter
        order = np.lexsort((self.effect, by_meter, self.day))
        self._drop_duplicates(order[reading.kept[order]])
        self.by_asset: dict[str, list[int]] = defaultdict(list)
        for row in order[reading.kept[order]].tolist():
            self.by_asset[self.asset[row]].append(row)
        self._no_start: list[int] = []
        self._restarted: list[int] = []
        self._idle: list[str] = []

    def _drop_duplicates(self, rows: Array) -> None:
        seen: set[tuple[object, ...]] = set()
        duplicates = []
        for row in rows[self.effect[rows] != _NO_EFFECT].tolist():
            job = (self.asset[row], self.component[row], self.effect[row])
            meter = None if self.meter is None else str(self.meter[row])
            marks: set[tuple[object, ...]] = {(*job, self.day[row], meter)}
            if self.order[row]:
                marks.add((*job, self.order[row]))
            if marks & seen:
                duplicates.append(row)
            seen |= marks
        self.reading.leave_out(
            np.array(duplicates, dtype=int),
            "a duplicate order (the same work on the same part, with the same date or number).",
        )

    def lives_of(self, rows: list[int]) -> Iterator[_Life]:
        """The lives of one asset's parts. Work with no component applies to all of them."""
        events = [row for row in rows if self.effect[row] != _NO_EFFECT]
        if not events:
            self._idle.append(self.asset[rows[0]])
        named = dict.fromkeys(self.component[row] for row in rows if self.component[row])
        for part in named or ([""] if events else []):
            start = -1
            for row in (row for row in events if self.component[row] in (part, "")):
                effect = self.effect[row]
                if start < 0:
                    if effect != _INSTALLATION:
                        self._no_start.append(row)
                elif effect == _INSTALLATION and self.effect[start] == _FAILURE:
                    # The new part went in only now, so the wait for it is no life.
                    if self.day[row] > self.day[start]:
                        self._restarted.append(row)
                else:
                    yield _Life(start, row, effect == _FAILURE, part)
                start = -1 if effect == _REMOVAL else row
            if start >= 0:
                yield _Life(start, -1, False, part)

    def metered(self, start: Array, end: Array) -> tuple[Array, Array]:
        """Each life by the meter, and whether the meter can be trusted over it."""
        assert self.meter is not None
        # For each row: its asset's last reading, and how often the meter had run back by then.
        last, resets = np.arange(len(self.day)), np.zeros(len(self.day), dtype=int)
        backwards = []
        for rows in self.by_asset.values():
            read = np.array([row for row in rows if not np.isnan(self.meter[row])], dtype=int)
            if len(read):
                fell = np.diff(self.meter[read], prepend=-np.inf) < 0
                last[rows], resets[read] = read[-1], np.cumsum(fell)
                backwards += read[fell].tolist()
        end = np.where(end >= 0, end, last[start])
        length = self.meter[end] - self.meter[start]
        unread = np.isnan(length)
        crossed = ~unread & (resets[end] != resets[start])
        if backwards:
            self.reading.notes.append(
                f"The meter runs backwards in {self._rows(backwards)}: a new meter, or a typing"
                f" error. {counted(crossed.sum(), 'life', 'lives')} across such a step left out."
            )
        if unread.any():
            gaps = np.where(np.isnan(self.meter[start]), start, end)[unread]
            self.reading.notes.append(
                f"{counted(unread.sum(), 'life', 'lives')} left out for want of a meter reading in"
                f" {self._rows(gaps.tolist())}. Set the meter column aside to count in days."
            )
        self.reading.facts.append("What still runs is suspended at its asset's last meter reading")
        return length, ~unread & ~crossed

    def report(self) -> None:
        """Say what the log could not give."""
        notes = self.reading.notes
        if not self.reading.columns("component"):
            parts = [
                quoted(column.name)
                for column in self.reading.columns("ignore")
                if column.kind == "text" and 1 < len(set(column.sample)) < len(column.sample) / 3
            ]
            notes += [
                "All work on an asset was taken to renew one and the same part. If"
                f" {listing(parts).replace(' and ', ' or ')} names the part, make it the component."
            ] * bool(parts)
        if self._no_start:
            notes.append(
                f"{counted(len(self._no_start), 'first life', 'first lives')} left out, ending in"
                f" {self._rows(self._no_start)}: the log does not show when the part went in. Add"
                " a row for its installation to use it."
            )
        if self._restarted:
            notes.append(
                f"The installation in {self._rows(self._restarted)} follows a breakdown. The time"
                " between them was taken as downtime, not as a life."
            )
        if self._idle:
            notes.append(
                f"No life for {listing([quoted(name) for name in self._idle])}: the log shows no"
                " installation or renewal. Leaving out parts that last makes the life look shorter."
            )

    def _rows(self, rows: list[int]) -> str:
        numbers = np.unique(self.reading.table.rows[rows])
        return f"row{'s' * (len(numbers) > 1)} {listing(numbers)}"
