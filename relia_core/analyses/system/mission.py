"""A mission with no repair: its reliability, a closer look, and the search for a better design."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from relia_core.analyses.settings import CONFIDENCE
from relia_core.analyses.system import settings, words
from relia_core.analyses.system.layout_words import system_line
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_headline
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.errors import NoEstimateError
from relia_core.figures import system as figures
from relia_core.figures.block_diagram import block_diagram, screen_height
from relia_core.figures.description import Figure
from relia_core.formatting import percent, slider_range
from relia_core.systems.design import Options, allocate, group_options, hazard_over_sizes
from relia_core.systems.group import Group
from relia_core.systems.search import front_of
from relia_core.systems.simulation import RUNS, SEED, simulate
from relia_core.systems.system import BlockSystem
from relia_core.systems.uncertainty import uncertain_curve
from relia_core.tables.system_table import Row, SystemTable


@dataclass(frozen=True, eq=False)
class SystemCase:
    """The system as the sliders have it. ``place`` is the group that they change."""

    system: BlockSystem
    rows: list[Row]
    place: int
    mission: float
    unit: str
    target: float
    summary: Answer

    def plot(self, name: str, figure: Figure, height: int = 400) -> Plot:
        """The figure with the finding above it, and the system and method below."""
        return Plot(
            name,
            with_headline(figure, self.summary, system_line(self.system, self.unit)),
            height,
        )


def analyse(inputs: Inputs, table: SystemTable, place: int, group: Group, unit: str) -> Answer:
    """Reliability over the mission, with a simulation on request."""
    typed, target = inputs[settings.MISSION.given(unit=unit)], inputs[settings.TARGET]
    _, longest, step = slider_range(0, 3 * typed)
    mission = inputs[
        settings.WHAT_IF_MISSION.given(unit=unit).departing(typed, step, longest, step)
    ]
    system = inputs.cached(BlockSystem.with_group)(table.system, place, group)
    lives = inputs.cached(simulate)(system, RUNS, SEED) if inputs[settings.SIMULATE] else None
    curve, confidence = None, 0.9
    if table.draws:
        curve = inputs.cached(uncertain_curve)(system, table.draws, mission)
        confidence = inputs[CONFIDENCE]
    answer = inputs.cached(words.system_summary)(system, mission, unit, target, curve, confidence)
    if (system.groups, mission) != (table.system.groups, typed):
        without = percent(table.system.reliability(typed)[0])
        answer = answer.as_what_if(f"Without the sliders the reliability is {without}.")
    case = SystemCase(system, table.rows, place, mission, unit, target, answer)
    if lives is not None:
        answer = replace(answer, findings=(words.simulation_verdict(system, lives, mission, unit),))
    figure = inputs.cached(figures.reliability_plot)(
        system, mission, unit, lives, curve, confidence
    )
    diagram = block_diagram(system, system.importance(mission)[1], "of the risk")
    return replace(
        answer,
        plots=(
            case.plot("diagram", diagram, screen_height(diagram)),
            case.plot("system", figure, 300),
        ),
        tabs={title: partial(tab, case) for title, tab in _TABS.items()},
    )


def _importance(case: SystemCase, inputs: Inputs) -> Answer:
    """What each group contributes to the risk."""
    table = words.importance_table(case.system, case.mission)
    return Answer(tables=(ResultTable("Importance", table, "brief"),))


def _curves(case: SystemCase, inputs: Inputs) -> Answer:
    survivors = inputs.cached(figures.survivors_plot)(
        case.system.groups[case.place], case.mission, case.unit
    )
    hazard = inputs.cached(figures.system_hazard_plot)(case.system, case.mission, case.unit)
    plots = (case.plot("survivors", survivors), case.plot("system-hazard", hazard))
    return Answer(plots=tuple(replace(plot, half=True, titled=True) for plot in plots))


def _how_many(case: SystemCase, inputs: Inputs) -> Answer:
    """Reliability against the size of the chosen group."""
    system, group = case.system, case.system.groups[case.place]
    try:
        verdict, finding = (
            "size-found",
            words.size_verdict(system, case.place, case.mission, case.target),
        )
    except NoEstimateError as error:
        verdict, finding = "out-of-reach", str(error)
    figure = figures.size_plot(
        group, *hazard_over_sizes(system, case.place, case.mission), case.target
    )
    plot = case.plot("sizes", replace(figure, subtitle=finding))
    advice = "Where the curve flattens, another unit stops paying."
    return Answer(finding, advice, verdict=verdict, plots=(plot,))


def _best_design(case: SystemCase, inputs: Inputs) -> Answer:
    """The best number of units in every group."""
    groups, cheapest = case.system.groups, inputs[settings.GOAL] == "cheapest"
    present = float(sum(row.cost * len(row.group.units) for row in case.rows))
    budget = np.inf if cheapest else inputs[settings.BUDGET.given(default=present)]
    target, limit = case.target if cheapest else None, inputs[settings.WEIGHT_LIMIT] or np.inf
    options = inputs.cached(_options)(
        case.system, case.rows, case.mission, inputs[settings.MOST_UNITS]
    )
    front = inputs.cached(front_of)(case.system.diagram, options, limit)
    designs, chosen = front.designs, None
    try:
        chosen = allocate(
            groups, options, designs, target=target, budget=budget, weight_limit=limit
        )
        answer = words.design_summary(
            groups, chosen, cheapest=cheapest, is_complete=front.is_complete
        )
        subtitle = f"{answer.headline} {answer.advice}"
    except NoEstimateError as error:
        answer, subtitle = Answer(problem=error), "No design meets the demands."
    figure = replace(figures.frontier_plot(designs, chosen, target, limit), subtitle=subtitle)
    return replace(answer, plots=(case.plot("frontier", figure),))


def _options(system: BlockSystem, rows: list[Row], mission: float, most: int) -> list[Options]:
    pairs = zip(system.groups, rows, strict=True)
    return [group_options(group, mission, row.cost, row.weight, most) for group, row in pairs]


_TABS = {
    "Importance": _importance,
    "Survivors and failure rate": _curves,
    "How many units?": _how_many,
    "Best design": _best_design,
}
