"""What a wear table's columns hold, with a question where that is open."""

import re

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.data import UNKNOWN, WearData
from relia_core.errors import DataError
from relia_core.formatting import listing
from relia_core.monitoring.states import IN_CONTROL
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.units import name_and_unit
from relia_core.tables.cells.words import fold, quoted, vocabulary
from relia_core.tables.options import ChoiceQuestion
from relia_core.tables.reading import Reading, chosen_roles
from relia_core.tables.wear.roles import ROLES

_CALM = vocabulary(
    "in control, normal, none, ok, nominal, unter kontrolle, sous contrôle, bajo control, تحت"
    " کنترل, عادی"
)


def value_and_time_columns(reading: Reading) -> tuple[list[Column], Column]:
    """The columns of readings, and the clock."""
    columns = reading.columns("wear") or reading.columns("increment")
    clock = reading.column("time") or reading.column("interval")
    if not columns or clock is None:
        known = listing([quoted(column.name) for column in reading.table.columns], 8)
        raise DataError(
            f"No column of {'times' if columns else 'wear readings'} was found among {known}."
        )
    return columns, clock


def are_different_measures(reading: Reading, columns: list[Column]) -> bool:
    """Whether the columns measure several things of a unit, rather than one thing of several."""
    settled = chosen_roles(reading.table, reading.options, ROLES).keys() >= {
        c.name for c in columns
    }
    # Names of units differ in a number or a letter; other differences mean different measures.
    stems = {
        re.sub(r"\d+|\b\w\b", "", fold(name_and_unit(column.header)[0])).strip()
        for column in columns
    }
    has_units = bool(reading.columns("asset"))
    return len(columns) > 1 and (has_units or (len(stems) > 1 and not settled))


def which_column(reading: Reading, columns: list[Column]) -> ChoiceQuestion:
    """The question to ask where several things are measured, and only one can be used."""
    names, role = [column.name for column in columns], reading.roles[columns[0].name]
    choices = {name: {"roles": dict.fromkeys(names, "ignore") | {name: role}} for name in names}
    hint = f'--column "{names[0]}={role}", or likewise for another'
    if not reading.columns("asset"):
        choices["Each is a unit of its own"] = {"roles": dict.fromkeys(names, role)}
        hint += ", or for each if they are units"
    return ChoiceQuestion(
        f"Which column holds the wear: {listing([quoted(n) for n in names])}? To use them all, give"
        " units that ran to failure, and no threshold.",
        hint,
        choices,
    )


def read_states(reading: Reading) -> Array | None:
    """Each row's state, with one spelling for each."""
    labels = reading.labels("state")
    if labels is None:
        return None
    spellings: dict[frozenset[str], str] = {}
    names = {
        label: IN_CONTROL
        if fold(label) in _CALM
        else spellings.setdefault(frozenset(map(fold, label.split("+"))), label or UNKNOWN)
        for label in dict.fromkeys(labels)
    }
    return np.array([names[label] for label in labels], dtype=object)


def read_units(reading: Reading, time: Array, states: Array | None, *, wide: bool) -> Array:
    """Each row's unit, unless the table is ``wide`` and has a column for each."""
    if column := reading.column("asset"):
        labels = column.labels()
        reading.require(column, labels != "")
        return labels
    if not wide and reading.columns("time") and len(np.unique(time)) < len(time):
        if states is not None and len(set(zip(states, time, strict=True))) == len(time):
            reading.facts.append(
                "The times start again for each state, so each is a unit of its own"
            )
            return states
        texts = [
            c.name
            for c in reading.columns("ignore")
            if c.kind != "empty" and c.name not in reading.options.roles
        ]
        if texts:
            raise ChoiceQuestion(
                "The same times occur more than once. Which column names the unit:"
                f" {listing([quoted(t) for t in texts])}?",
                f'--column "{texts[0]}=asset", or likewise for another',
                {name: {"roles": {name: "asset"}} for name in texts},
            )
    return np.full(len(time), "Unit", dtype=object)


def ask_whether_increments(reading: Reading, data: WearData, columns: list[Column]) -> None:
    """Positive values that go down as often as up, and get nowhere, are probably increments."""
    change, name = data.steps.change, columns[0].name
    aimless = (change < 0).mean() > 0.3 and change.sum() < 0.25 * np.abs(change).sum()
    if aimless and data.reading(data.level).min() >= 0 and name not in reading.options.roles:
        raise ChoiceQuestion(
            f"{quoted(name)} goes down about as often as up. Is it the wear since the last reading,"
            " or a noisy measurement of the wear so far?",
            f'--column "{name}=increment" or --column "{name}=wear"',
            {
                ROLES[role]: {"roles": {c.name: role for c in columns}}
                for role in ("increment", "wear")
            },
        )
