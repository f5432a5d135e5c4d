"""The questions about a whole plant: its worst components, and its repaired assets."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.ui.answer import show_answer, show_notes, show_whole
from pages.ui.data_picker import DataKind, pick_data
from pages.ui.figure_card import figure_card, long_table_card
from pages.ui.life.inputs import LIVES, confidence_section
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from pages.ui.reading.panel import read_source
from relia_core.analyses.planner.words import ranking_summary, ranking_table, trend_summary
from relia_core.answers.captions import captioned
from relia_core.errors import ReliaError
from relia_core.examples import REPAIR_EXAMPLES, REPAIR_TEMPLATE
from relia_core.figures.planner import cumulative_plot
from relia_core.maintenance.components import rank_components
from relia_core.maintenance.repairs import power_law
from relia_core.tables.life.reader import LifeReading, read_life
from relia_core.tables.repairs.reader import ROLES, RepairReading, guess_roles, read_repairs

REPAIRS = DataKind(
    "repairs",
    REPAIR_EXAMPLES,
    REPAIR_TEMPLATE,
    {"Asset": (), "Time": (), "Event": ("Failure", "End")},
    ROLES,
    guess_roles,
    takes_logs=True,
)


def components() -> None:
    """Every group of the life data, shortest life first."""
    with st.sidebar:
        source, slot = pick_data(LIVES), st.container()
    if not (read := read_source(LIVES, source, read_life)):
        return
    if len(read.data.group_rows) < 2:
        st.info(
            "This takes life data with a column of components or groups, such as the example"
            " “Seals, two suppliers”. Give a column that role under Check or correct."
        )
        return
    confidence_section(partial(_ranking, read), slot)


def _ranking(read: LifeReading, confidence: float) -> None:
    data = read.data
    found = remember("components", (data, confidence), partial(rank_components, data, confidence))
    summary = ranking_summary(found, data.unit)
    show_whole(replace(summary, notes=(*summary.notes, *read.account.notes)))
    if found.names:
        table = remember("ranking", found, partial(ranking_table, found, data.unit, confidence))
        long_table_card(table, "Components by B10 life")
    if found.unranked:
        table = {"Component": list(found.unranked), "Reason": list(found.unranked.values())}
        long_table_card(table, "Components with too little data")


def repairs() -> None:
    """The trend of failures on assets that are repaired."""
    with st.sidebar:
        source, slot = pick_data(REPAIRS), st.container()
    if read := read_source(REPAIRS, source, read_repairs):
        confidence_section(partial(_trend, read, source.credit), slot)


def _trend(read: RepairReading, credit: str, confidence: float) -> None:
    try:
        law = remember("growth", (read, confidence), partial(power_law, read.data, confidence))
        summary = trend_summary(read.data, law, confidence)
    except ReliaError:
        show_notes(read.account.notes)
        raise
    show_answer(summary)
    figure = remember(
        "cumulative", (read, law), partial(cumulative_plot, read.data, law, confidence)
    )
    chart, side = st.columns([7, 3])
    with chart:
        figure_card(captioned(figure, summary, credit), "cumulative")
    with side:
        show_notes((*read.account.notes, *summary.notes))
        st.caption(escaped(summary.method))
