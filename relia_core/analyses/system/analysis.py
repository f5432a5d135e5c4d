"""The system in the table, as the what-if sliders change it."""

from dataclasses import replace
from functools import partial

from relia_core.analyses.system import settings, words
from relia_core.analyses.system.tabs import TABS, SystemCase
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.errors import ReliaError
from relia_core.figures.system import reliability_plot
from relia_core.formatting import number, slider_range
from relia_core.notes import Note
from relia_core.systems.group import Group
from relia_core.systems.simulation import RUNS, SEED, simulate
from relia_core.systems.system import SeriesSystem
from relia_core.tables.system_table import TYPED, Row, read_groups

_EXAMPLE = "A made-up cooling station. Edit the table of groups to describe your own."


def analyse(inputs: Inputs) -> Answer:
    """Reliability over the mission, with a simulation on request."""
    unit = inputs[settings.UNIT]
    typed_mission, target = inputs[settings.MISSION.given(unit=unit)], inputs[settings.TARGET]
    rows = _read_table(inputs, unit)
    groups, names = [row.group for row in rows], [row.group.name for row in rows]
    place = names.index(inputs[settings.WHAT_IF_GROUP.given(options=names)])
    groups[place] = _what_if(inputs, groups[place])
    _, longest, step = slider_range(0, 3 * typed_mission)
    mission = inputs[
        settings.WHAT_IF_MISSION.given(unit=unit).departing(typed_mission, step, longest, step)
    ]
    system = inputs.cached(SeriesSystem)(tuple(groups))
    lives = inputs.cached(simulate)(system, RUNS, SEED) if inputs[settings.SIMULATE] else None
    answer = inputs.cached(words.system_summary)(system, mission, unit, target)
    case = SystemCase(system, rows, place, mission, unit, target, answer)
    if lives is not None:
        answer = replace(answer, findings=(words.simulation_verdict(system, lives, mission, unit),))
    if groups[place] != rows[place].group:
        moved = Note("what-if", "These figures are for the sliders, which differ from the table.")
        answer = replace(answer, notes=(moved, *answer.notes))
    figure = inputs.cached(reliability_plot)(system, mission, unit, lives)
    return replace(
        answer,
        subject="System",
        example="" if inputs.is_set(settings.GROUPS) else _EXAMPLE,
        plots=(case.plot("system", figure, 330),),
        tabs={title: partial(tab, case) for title, tab in TABS.items()},
    )


def _read_table(inputs: Inputs, unit: str) -> list[Row]:
    lives, grid = inputs.handed_on.lives, settings.GROUPS
    taken = {name: inputs.known_life(name) for name in lives if name in inputs[grid]["Life from"]}
    fitted = [
        f"{name}: β {number(life.beta)}, η {number(life.eta)} {life.unit}, from {life.failures:,}"
        " failures."
        for name, life in taken.items()
    ]
    choices = {**grid.choices, "Life from": [TYPED, *lives]}
    columns = inputs[
        grid.given(choices=choices, units={"η": unit}, captions=(*grid.captions, *fitted))
    ]
    records = [
        dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)
    ]
    if not records:
        raise ReliaError("Add a group to the table.")
    return read_groups(records, lives, unit)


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
