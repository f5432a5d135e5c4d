"""A closer look at a system, and the search for a better one."""

from dataclasses import dataclass, replace

import numpy as np

from relia_core.analyses.system import settings, words
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_headline
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.errors import NoEstimateError
from relia_core.figures import system as figures
from relia_core.figures.block_diagram import block_diagram
from relia_core.figures.description import Figure
from relia_core.systems.design import Options, allocate, frontier, group_options, hazard_over_sizes
from relia_core.systems.system import SeriesSystem
from relia_core.tables.system_table import Row


@dataclass(frozen=True, eq=False)
class SystemCase:
    """The system as the sliders have it. ``place`` is the group that they change."""

    system: SeriesSystem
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
            with_headline(figure, self.summary, words.system_line(self.system, self.unit)),
            height,
        )


def _diagram(case: SystemCase, inputs: Inputs) -> Answer:
    """The block diagram, and what each group contributes to the risk."""
    figure = block_diagram(case.system)
    return Answer(
        plots=(case.plot("diagram", figure, int(60 + 30 * np.ptp(figure.y.limits))),),
        tables=(
            ResultTable("Importance", words.importance_table(case.system, case.mission), "brief"),
        ),
    )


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
    designs, chosen = frontier(options), None
    try:
        chosen = allocate(
            groups, options, designs, target=target, budget=budget, weight_limit=limit
        )
        answer = words.design_summary(groups, chosen, cheapest=cheapest)
        subtitle = f"{answer.headline} {answer.advice}"
    except NoEstimateError as error:
        answer, subtitle = Answer(problem=error), "No design meets the demands."
    figure = replace(figures.frontier_plot(designs, chosen, target, limit), subtitle=subtitle)
    return replace(answer, plots=(case.plot("frontier", figure),))


def _options(system: SeriesSystem, rows: list[Row], mission: float, most: int) -> list[Options]:
    pairs = zip(system.groups, rows, strict=True)
    return [group_options(group, mission, row.cost, row.weight, most) for group, row in pairs]


TABS = {
    "Block diagram and importance": _diagram,
    "Survivors and failure rate": _curves,
    "How many units?": _how_many,
    "Best design": _best_design,
}
