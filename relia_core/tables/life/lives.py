"""Lives as a layout found them, and their passage into validated LifeData."""

from dataclasses import dataclass, fields

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError, RowError
from relia_core.life.data import LifeData
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.number_columns import in_unit, read_numbers
from relia_core.tables.reading import Reading


@dataclass(frozen=True, eq=False)
class Spans:
    """Whose life each one is, its first and last day, and whether it still runs.

    A log also gives each life's ``place`` among the assets, and whether its end was ``planned``.
    """

    asset: Array
    start: Array
    end: Array
    running: Array
    place: Array
    planned: Array

    def select(self, lives: Array) -> "Spans":
        """Those of some lives."""
        return Spans(*(getattr(self, one.name)[lives] for one in fields(self)))


@dataclass(frozen=True, eq=False)
class Lives:
    """``source`` gives each life's row in the table, where they are not one for one.

    It is −1 for the life of an asset that has no row.
    """

    lower: Array
    upper: Array
    unit: str
    origin: str
    source: Array | None = None
    count: Array | None = None
    group: Array | None = None
    spans: Spans | None = None

    @property
    def rows(self) -> Array:
        """Each life's row."""
        return np.arange(len(self.lower)) if self.source is None else self.source


def to_life_data(reading: Reading, lives: Lives, grouping: Column | None) -> tuple[LifeData, Array]:
    """Add counts, entries and labels, and validate. Also returns which lives were kept."""
    source = lives.rows
    extras = {"count": lives.count, "group": lives.group, "entry": None, "mode": None}
    # A log already knows each life's component, even where it began with work on the whole asset.
    if grouping and not (lives.spans and reading.roles[grouping.name] == "component"):
        unlogged = "" if lives.group is None or reading.columns("component") else lives.group
        extras["group"] = np.where(source < 0, unlogged, grouping.labels()[source])
    if lives.count is None and (column := reading.column("count")):
        counts = read_numbers(reading, column, required=True).values
        reading.leave_out(counts == 0, "a count of 0.")
        extras["count"] = counts[source]
    if column := reading.column("entry"):
        ages = in_unit(reading, column, read_numbers(reading, column), lives.unit)
        if np.isnan(ages).any():
            reading.facts.append("An empty age at entry means watched from new")
        extras["entry"] = np.nan_to_num(ages)[source]
    for role in ("mode", "group"):
        if extras[role] is None and (labels := reading.labels(role)) is not None:
            extras[role] = np.where(source < 0, "", labels[source])
    if (group := extras["group"]) is not None:
        extras["group"] = np.where(group == "", "(none)", group)

    usable = np.ones(len(source), dtype=bool)

    def drop(which: Array, reason: str, visibly: bool) -> None:
        """Leave out single lives, whose row may hold other lives that stay."""
        kept = reading.kept.copy()
        (reading.leave_out if visibly else reading.reject)(source[which], reason)
        reading.kept = kept
        usable[which] = False

    usable &= reading.kept[source] | (source < 0)
    drop(
        usable & (lives.upper == 0) & (lives.lower == 0),
        "a failure at time 0 (dead on arrival) has no life to fit. Count it apart, as a quality"
        " or installation fault.",
        visibly=True,
    )
    while usable.any():
        rows = slice(None) if usable.all() else usable
        given = {name: values[rows] for name, values in extras.items() if values is not None}
        unit = reading.options.unit or lives.unit
        try:
            data = LifeData.from_intervals(lives.lower[rows], lives.upper[rows], unit=unit, **given)
        except RowError as error:
            drop(np.flatnonzero(usable)[error.rows], error.problem, visibly=False)
        else:
            return data, usable
    raise DataError(" ".join(["No life is left to analyse.", *map(str, reading.left_out)]))


def note_all_failed(reading: Reading) -> None:
    """Warn that a table with no suspensions may lack the units that are still running."""
    reading.notes.append(
        "Nothing marks a suspension, so every row counts as a failure. If other units are still"
        " running or were replaced unfailed, add them: without them the life comes out too short."
    )
