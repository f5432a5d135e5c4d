"""A system that gets repaired: its availability."""

from dataclasses import replace
from functools import partial

from relia_core.analyses.settings import CONFIDENCE
from relia_core.analyses.system import repair_words, settings
from relia_core.analyses.system.improving import best_design, improvements
from relia_core.analyses.system.repair_case import RepairCase
from relia_core.analyses.system.repair_words import Year
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import ResultTable
from relia_core.figures import system as figures
from relia_core.figures.block_diagram import block_diagram, screen_height
from relia_core.formatting import slider_range
from relia_core.systems.group import Group
from relia_core.systems.repair.availability import Availability, from_now
from relia_core.systems.repair.model import RepairedSystem, repair_of
from relia_core.systems.uncertainty import unavailability_bounds
from relia_core.tables.system_table import SystemTable


def analyse(inputs: Inputs, table: SystemTable, place: int, group: Group, unit: str) -> Answer:
    """The long run, on the block diagram."""
    period = inputs[settings.MISSION.given(unit=unit, label="Period from now")]
    typed = RepairedSystem(table.system, inputs[settings.CREWS], inputs[settings.AGEING])
    target, confidence = inputs[settings.AVAILABILITY_TARGET], inputs[CONFIDENCE]
    system, year = _what_if(inputs, typed, place, group, unit), Year.of(unit, period)
    effort = 10 if inputs[settings.LONGER] else 1
    found = as_typed = inputs.cached(Availability, "typed")(typed, year.length, effort)
    if system != typed:
        found = inputs.cached(Availability)(system, year.length, effort)
    bounds = (
        inputs.cached(unavailability_bounds)(found, table.draws, confidence)
        if table.draws
        else None
    )
    answer = repair_words.availability_summary(found, year, target, confidence, bounds)
    if system != typed:
        without = f"{year.down(as_typed.long_run.unavailability)} {year.each}"
        answer = answer.as_what_if(f"Without the sliders it is down {without}.")
    case = RepairCase(found, [row.cost for row in table.rows], period, unit, year, target, answer)
    diagram = block_diagram(system.blocks, found.long_run.shares, "of the downtime")
    shares = ResultTable("Downtime by group", repair_words.shares_table(found, year), "brief")
    return replace(
        answer,
        plots=(case.plot("diagram", diagram, screen_height(diagram)),),
        tables=(shares,) if 1 < len(system.groups) <= 12 and not found.long_run.is_bound else (),
        tabs={title: partial(tab, case) for title, tab in _TABS.items()},
    )


def _what_if(
    inputs: Inputs, typed: RepairedSystem, place: int, group: Group, unit: str
) -> RepairedSystem:
    repair = repair_of(group)
    _, longest, step = slider_range(0, 3 * repair.time)
    slider = settings.WHAT_IF_REPAIR.given(group.name, unit=unit).departing(
        repair.time, step, longest, step
    )
    system = typed.with_group(place, replace(group, repair=replace(repair, time=inputs[slider])))
    most = max(min(system.size, 20), typed.crews or 2, 2)
    start = typed.crews or most
    crews = inputs[settings.WHAT_IF_CREWS.given(basis=(typed.crews,), default=start, most=most)]
    return system if crews == start else replace(system, crews=crews)


def _over_time(case: RepairCase, inputs: Inputs) -> Answer:
    found = inputs.cached(from_now)(case.found.system, case.period, case.found.effort)
    answer = repair_words.course_summary(found, case.period, case.unit)
    figure = figures.availability_plot(found, case.found.long_run, case.period, case.unit)
    return replace(answer, plots=(case.plot("availability", figure),))


_TABS = {
    "Availability over time": _over_time,
    "Next improvements": improvements,
    "Best design": best_design,
}
