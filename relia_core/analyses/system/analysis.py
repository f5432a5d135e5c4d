"""The system in the table, as the what-if sliders change it."""

from dataclasses import replace

from relia_core.analyses.system import mission, repaired, settings
from relia_core.analyses.system.layout_words import layout_notes
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Action
from relia_core.answers.settings import Columns
from relia_core.formatting import number
from relia_core.systems.group import Group
from relia_core.tables.system_file import TIMES
from relia_core.tables.system_table import TYPED, KnownLife, SystemTable, read_groups

_EXAMPLE = "A made-up cooling station. Edit or upload the table of groups to describe your own."


def analyse(inputs: Inputs) -> Answer:
    """A table with repair times is taken as a repaired system, unless the user says otherwise."""
    unit = inputs[settings.UNIT]
    table = _read_table(inputs, unit)
    groups = table.system.groups
    usual = "repaired" if any(group.repair for group in groups) else "mission"
    mode = inputs[settings.MODE.given(default=usual)]
    names = [group.name for group in groups]
    place = names.index(inputs[settings.WHAT_IF_GROUP.given(options=names)])
    group = _what_if(inputs, groups[place])
    answer = (repaired if mode == "repaired" else mission).analyse(
        inputs, table, place, group, unit
    )
    is_moved = answer.verdict == "what-if"
    reset = Action(
        "Reset the sliders", dict.fromkeys(inputs.what_if_keys()), "beside", not is_moved
    )
    return replace(
        answer,
        subject="System",
        notes=(*answer.notes, *inputs.cached(layout_notes)(table)),
        actions=(reset,),
        example="" if inputs.is_set(settings.GROUPS) else _EXAMPLE,
    )


def _read_table(inputs: Inputs, unit: str) -> SystemTable:
    lives, grid = inputs.handed_on.lives, settings.GROUPS
    taken = {name: inputs.known_life(name) for name in lives if name in inputs[grid]["Life from"]}
    captions = (*grid.captions, *(_caption(name, life) for name, life in taken.items()))
    choices = {**grid.choices, "Life from": [TYPED, *lives]}
    columns: Columns = inputs[
        grid.given(choices=choices, units=dict.fromkeys(TIMES, unit), captions=captions)
    ]
    return inputs.cached(read_groups)(columns, taken, unit)


def _caption(name: str, life: KnownLife) -> str:
    repair = f" Its repairs took {number(life.repair[0], 3)} h on average." if life.repair else ""
    return (
        f"{name}: β {number(life.beta)}, η {number(life.eta)} {life.unit}, from {life.failures:,}"
        f" failures.{repair}"
    )


def _what_if(inputs: Inputs, group: Group) -> Group:
    """The group with the number of units, those needed and the load sharing of the sliders."""
    count, name = len(group.units), group.name
    typed = (count, group.needed, group.load_exponent)
    most = min(max(10, 2 * count), group.most_units)
    size = inputs[settings.WHAT_IF_UNITS.given(name, basis=typed, default=count, most=most)]
    # A slider needs two different ends, even where it cannot be moved.
    needed_slider = settings.WHAT_IF_NEEDED.given(
        name, basis=typed, default=min(group.needed, size), most=max(size, 2), disabled=size == 1
    )
    needed = min(inputs[needed_slider], size)
    shares_load = not (group.standby or group.multipliers)
    load_slider = settings.WHAT_IF_LOAD.given(
        name, basis=(*typed, shares_load), default=group.load_exponent, disabled=not shares_load
    )
    exponent = inputs[load_slider]
    if (size, needed, exponent) == typed:
        return group
    return replace(group.resized(size, needed), load_exponent=exponent)
