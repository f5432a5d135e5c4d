"""Read a table as an accelerated test: long, one column for each level, or in steps."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from relia_core.alt.data import AltData
from relia_core.alt.laws import LAWS, TEMPERATURES, StressLaw
from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.life.data import LifeData
from relia_core.tables.alt.names import is_swing, level_in, names_a_stress
from relia_core.tables.alt.roles import (
    lives_part,
    own_roles,
    with_level_names,
)
from relia_core.tables.alt.steps import read_steps
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.degrees import temperature_unit, with_degree_signs
from relia_core.tables.cells.number_columns import read_numbers
from relia_core.tables.cells.numbers import split_number
from relia_core.tables.cells.units import name_and_unit
from relia_core.tables.cells.words import quoted
from relia_core.tables.life.reader import describe, read_life
from relia_core.tables.life.roles import guess_roles as guess_life_roles
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import Account, Reading
from relia_core.tables.table import Table

_ROW = "(row number)"
_NAMES = dict.fromkeys(TEMPERATURES, "Temperature") | {"V": "Voltage", "kV": "Voltage"}


@dataclass(frozen=True)
class StressColumn:
    """A stress as the file gives it, before it has a law."""

    column: str
    name: str
    unit: str
    is_temperature: bool
    positive: bool

    @property
    def usual_law(self) -> str:
        """The law to start from."""
        return "arrhenius" if self.is_temperature else "power" if self.positive else "exponential"

    def needs_unit(self, law: str) -> bool:
        """Whether it is a temperature that does not say in which degrees."""
        return not self.unit and (self.is_temperature or (law in LAWS and LAWS[law].thermal))

    def with_law(self, law: str, degrees: str = "°C") -> StressLaw:
        """``degrees`` serves where the file names no unit."""
        return StressLaw(self.name, degrees if self.needs_unit(law) else self.unit, law)


@dataclass(frozen=True, eq=False)
class AltReading:
    """The test, with an account of how it was read."""

    study: AltData
    stresses: tuple[StressColumn, ...]
    account: Account


def read_study(table: Table, options: ReadOptions) -> AltReading:
    """Raises a DataError that names the row, or a Question where the table is ambiguous."""
    table = with_degree_signs(with_level_names(table))
    own = own_roles(table, options)
    reading = Reading(table, options, {c.name: own.get(c.name, "life") for c in table.columns})
    lives, chosen = lives_part(table, options)
    if reading.columns("level"):
        values, named = _level_names(reading)
        read = read_life(lives, chosen)
        places = {column.name: place for place, column in enumerate(reading.columns("level"))}
        labels = [] if read.data.group is None else read.data.group.tolist()
        if not labels or set(labels) - set(places):
            raise DataError("Each column of lives must have its stress in its name, as in '80 °C'.")
        rows = np.array([places[label] for label in labels])
        if empty := [quoted(c.name) for c in table.columns if c.kind == "empty" and c.header]:
            reading.notes.append(f"No lives are listed under {listing(empty)}.")
    else:
        values, named = _stress_columns(reading)
        if all(column.kind == "empty" for column in lives.columns):
            raise DataError(
                "A test needs a column of lives beside its stress, or lives at two levels or more,"
                " as under '60 °C' and '80 °C'."
            )
        # The row's place rides along as its group, so each life finds its stresses again.
        marks = Column(_ROW, "", pa.array(np.arange(len(table.rows)).astype(str)))
        columns = (c.select(reading.kept) for c in (*lives.columns, marks))
        lives = replace(lives, columns=tuple(columns), rows=table.rows[reading.kept])
        read = read_life(lives, chosen.answered({"roles": {_ROW: "group"}}), _ROW)
        assert read.data.group is not None
        rows = read.data.group.astype(int)
    data = replace(read.data, group=None)
    if reading.column("step-start"):
        study = read_steps(reading, data, rows, values)
    else:
        levels, level = np.unique(values[rows], axis=0, return_inverse=True)
        study = AltData(data, levels, level.ravel())
    _note_mixtures(reading, data, lives, chosen)
    stresses = tuple(_stress(*name, own) for name, own in zip(named, study.levels.T, strict=True))
    reading.notes += [
        f"{quoted(one.name)} names no unit. If it is a temperature, choose the Arrhenius law."
        for one in stresses
        if not (
            one.unit or one.is_temperature or (names_a_stress(one.column) and one.column in own)
        )
    ]
    if unused := [quoted(name) for name, role in own.items() if role == "ignore"]:
        reading.notes.append(f"Not taken as a stress: {listing(unused)}.")
    where = f"{counted(len(study.levels), 'level' if study.steps is None else 'step')} of"
    ours, theirs = reading.account(""), read.account
    account = replace(
        theirs,
        line=f"{describe(data)}; {where} {listing([one.name for one in stresses])}",
        facts=tuple(dict.fromkeys((theirs.line.rpartition("; ")[2], *theirs.facts, *ours.facts))),
        left_out=tuple(dict.fromkeys((*ours.left_out, *theirs.left_out))),
        doubts=tuple(dict.fromkeys((*ours.doubts, *theirs.doubts))),
    )
    return AltReading(study, stresses, account)


def _stress(column: str, name: str, unit: str, values: Array) -> StressColumn:
    degrees = unit if unit in TEMPERATURES else temperature_unit(column)
    if degrees is not None and is_swing(column):
        unit, degrees = f"Δ{degrees or '°'}", None
    unit = unit if degrees is None else degrees
    return StressColumn(column, name, unit, degrees is not None, bool(values.min() > 0))


def _stress_columns(reading: Reading) -> tuple[Array, list[tuple[str, str, str]]]:
    columns = reading.columns("stress")
    if not columns:
        raise DataError(
            "No stress was found. Give a column the role 'stress' (--stress COLUMN:LAW), or head"
            " each column of lives with its stress and unit, as in '80 °C'. Where those heads are"
            " bare numbers, set the header row (--header-row 1)."
        )
    if len(columns) > 2:
        raise DataError(
            f"A study takes one or two stresses, but {listing([quoted(c.name) for c in columns])}"
            " all look like stresses. Give the others the role 'ignore'."
        )
    found = [read_numbers(reading, c, required=True, physical=True) for c in columns]
    if not reading.kept.any():
        raise DataError(" ".join(["No row is left to analyse.", *map(str, reading.left_out)]))
    named = []
    for column, numbers in zip(columns, found, strict=True):
        name, unit = name_and_unit(column.header or column.name)
        named.append((column.name, name, unit or numbers.unit))
    return np.column_stack([numbers.values for numbers in found]), named


def _level_names(reading: Reading) -> tuple[Array, list[tuple[str, str, str]]]:
    columns = reading.columns("level")
    found = [level_in(column.header) for column in columns]
    units, values = [unit for _, unit in found[0]], []
    for column, level in zip(columns, found, strict=True):
        if not 1 <= len(level) <= 2 or [unit for _, unit in level] != units:
            raise DataError(
                f"Column {quoted(column.name)}: the name of each column of lives must give the same"
                " one or two stresses in the same units, as in '85 °C, 60 %'."
            )
        values.append([_header_number(reading, column, text) for text, _ in level])
    names = [_NAMES.get(unit, "Stress") for unit in units]
    if len(set(names)) < len(names):
        names = [f"{name} {place}" for place, name in enumerate(names, 1)]
    return np.array(values), list(zip(names, names, units, strict=True))


def _header_number(reading: Reading, column: Column, text: str) -> float:
    written = split_number(text)
    values = {"point": written.point, "comma": written.comma} if written else {}
    possible = {value for value in values.values() if value is not None}
    if len(possible) == 1:
        return possible.pop()
    if (value := values.get(reading.options.decimal or "")) is None:
        raise DataError(
            f"Column {quoted(column.name)}: {quoted(text)} can be read in more than one way. Set"
            " the decimal sign."
        )
    return value


def _note_mixtures(reading: Reading, data: LifeData, lives: Table, options: ReadOptions) -> None:
    if len(data.mode_rows) > 1:
        reading.notes.append(
            "The failure modes are pooled, though each may follow its own law. To study one, mark"
            " the others' failures as suspensions."
        )
    roles = guess_life_roles(lives, options)
    reading.note_unknown_units(c for c in lives.columns if roles[c.name] == "ignore")
    for column in lives.columns:
        if roles[column.name] == "group" and column.name != _ROW and len(set(column.sample)) > 1:
            reading.notes.append(f"The groups in {quoted(column.name)} are pooled in one fit.")
