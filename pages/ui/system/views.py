"""What the system designer shows: its first screen, and its tabs."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui import controls
from pages.ui.answer import show_answer, show_finding, show_notes, show_whole, small_table
from pages.ui.figure_card import figure_card
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from relia_core.analyses.system.words import (
    design_summary,
    importance_table,
    simulation_verdict,
    size_verdict,
    system_line,
    system_summary,
)
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_footnote
from relia_core.errors import NoEstimateError
from relia_core.figures.block_diagram import block_diagram
from relia_core.figures.description import Figure
from relia_core.figures.system import (
    frontier_plot,
    reliability_plot,
    size_plot,
    survivors_plot,
    system_hazard_plot,
)
from relia_core.systems.design import allocate, frontier, group_options, hazard_over_sizes
from relia_core.systems.simulation import simulate
from relia_core.systems.system import System
from relia_core.tables.system_table import Row


@dataclass(frozen=True, eq=False)
class Design:
    """The system as the sliders have it. ``place`` is the group that they change."""

    system: System
    rows: list[Row]
    place: int
    mission: float
    unit: str
    target: float

    @property
    def summary(self) -> Answer:
        """The answer."""
        case = (self.system, self.mission, self.unit, self.target)
        return remember("system summary", case, partial(system_summary, *case), "Computing…")

    def with_footnote(self, figure: Figure) -> Figure:
        """The figure with the finding above it, and the system and method below."""
        figure = replace(figure, subtitle=figure.subtitle or self.summary.headline)
        return with_footnote(figure, f"{system_line(self.system, self.unit)} {self.summary.method}")


def answer(design: Design, side: DeltaGenerator) -> None:
    """The sentence and the figures, with a reminder below the sliders once they have moved."""
    show_answer(design.summary)
    if list(design.system.groups) != [row.group for row in design.rows]:
        with side:
            show_notes(["These figures are for the sliders, which differ from the table."])


def chart(design: Design) -> None:
    """Reliability over time, with a simulation on request."""
    system, place = design.system, st.container()
    lives = None
    text = "Simulates the units one by one, with a fixed seed."
    if controls.tick("system.simulate", "Check by simulation", help=text):
        lives = remember("simulation", system, partial(simulate, system), "Simulating…")
        st.markdown(escaped(simulation_verdict(system, lives, design.mission, design.unit)))
    case = (system, design.mission, design.unit)
    with place:
        figure = remember(
            "system plot", (case, lives is None), partial(reliability_plot, *case, lives)
        )
        figure_card(design.with_footnote(figure), "system", height=330)
    show_notes(design.summary.notes)


def diagram(design: Design) -> None:
    """The block diagram, and what each group contributes to the risk."""
    figure = block_diagram(design.system)
    figure_card(
        design.with_footnote(figure), "diagram", height=int(60 + 30 * np.ptp(figure.y.limits))
    )
    small_table(importance_table(design.system, design.mission))
    st.caption(escaped(design.summary.method))


def curves(design: Design) -> None:
    """The chosen group's survivors, and the system's failure rate."""
    left, right = st.columns(2)
    with left:
        figure = survivors_plot(design.system.groups[design.place], design.mission, design.unit)
        st.subheader(escaped(figure.title), anchor=False)
        figure_card(design.with_footnote(figure), "survivors")
    with right:
        st.subheader("System failure rate", anchor=False)
        figure_card(
            design.with_footnote(system_hazard_plot(design.system, design.mission, design.unit)),
            "system-hazard",
        )


def how_many(design: Design) -> None:
    """Reliability against the size of the chosen group."""
    system, group = design.system, design.system.groups[design.place]
    try:
        finding = size_verdict(system, design.place, design.mission, design.target)
    except NoEstimateError as error:
        finding = str(error)
    show_finding(finding, "Where the curve flattens, another unit stops paying.")
    figure = size_plot(
        group, *hazard_over_sizes(system, design.place, design.mission), design.target
    )
    figure_card(design.with_footnote(replace(figure, subtitle=finding)), "sizes")


def best_design(design: Design) -> None:
    """The best number of units in every group."""
    groups = design.system.groups
    goals = {
        "cheapest": "The cheapest that meets the target",
        "budget": "The most reliable within a budget",
    }
    cheapest = controls.radio("system.goal", "Find", goals, horizontal=True) == "cheapest"
    present = float(sum(row.cost * len(row.group.units) for row in design.rows))
    with st.container(horizontal=True):
        budget = (
            np.inf if cheapest else controls.number("system.budget", "Budget", present, 0.0, 1e300)
        )
        weight = controls.number(
            "system.weight limit", "Weight limit", None, 1e-9, 1e15, placeholder="None"
        )
        most = controls.number("system.most units", "Most units in a group", 10, 1, 30)
    options = remember(
        "options",
        (groups, design.rows, design.mission, most),
        lambda: [
            group_options(g, design.mission, row.cost, row.weight, most)
            for g, row in zip(groups, design.rows, strict=True)
        ],
    )
    designs, chosen, subtitle = frontier(options), None, "No design meets the demands."
    target, limit = design.target if cheapest else None, weight or np.inf
    try:
        chosen = allocate(
            groups, options, designs, target=target, budget=budget, weight_limit=limit
        )
    except NoEstimateError as error:
        st.info(escaped(str(error)))
    if chosen:
        summary = design_summary(groups, chosen, cheapest=cheapest)
        subtitle = f"{summary.headline} {summary.advice}"
        show_whole(summary)
    figure_card(
        design.with_footnote(
            replace(frontier_plot(designs, chosen, target, limit), subtitle=subtitle)
        ),
        "frontier",
    )
