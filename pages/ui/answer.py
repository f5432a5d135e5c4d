"""Draw an answer."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import groupby

import streamlit as st

from pages.ui import cards
from pages.ui.controls import buttons, control
from pages.ui.plain_text import escaped, worded
from relia_core.answers.answer import Answer
from relia_core.answers.settings import Grid, Place
from relia_core.answers.values import details_table
from relia_core.errors import Unanswered


@dataclass(frozen=True)
class Layout:
    """``side`` is the share of the width that stands beside the charts.

    It holds the what-if sliders and, with ``notes_beside``, the warnings and the small tables.
    A page that ``asks_commissioning`` has a box for that date wherever a log lacks it.
    """

    side: float = 0.3
    notes_beside: bool = False
    asks_commissioning: bool = False


def draw_answer(
    answer: Answer,
    layout: Layout,
    collect: cards.Collect,
    plan_buttons: Callable[[], None] | None = None,
) -> None:
    """The finding comes first, then its values, and then the charts."""
    # What comes and goes has a container that stays, or the charts below it would be rebuilt.
    with st.container(gap="xsmall" if answer.fleet or answer.listed else "small"):
        _finding(answer)
        for table in answer.tables:
            if table.form == "leading":
                cards.table_card(table, collect)
        if plan_buttons and answer.plan:
            plan_buttons()
    notes_beside = layout.notes_beside and bool(answer.plots)
    has_side = notes_beside or any(chosen.place == "beside" for chosen in answer.chosen)
    main, side = (
        st.columns([1 - layout.side, layout.side], gap="medium")
        if has_side
        else (st.container(),) * 2
    )
    with main:
        _plots(answer, collect)
    with side:
        # The sliders come first, since they must stay where they are when a message appears.
        if has_side:
            with st.container(gap="xsmall"):
                draw_controls(answer, "beside")
    with side if notes_beside else main:
        _evidence(answer, collect)
    full_tables = [table for table in answer.tables if table.form in ("full", "download")]
    for table in full_tables:
        cards.table_card(table, collect)
    has_result = answer.headline or answer.values or answer.tables
    if has_result and not (answer.plots or full_tables):
        cards.report_button(collect, "", "add-results")


def draw_controls(answer: Answer, place: Place) -> None:
    """The controls and the buttons that belong in one place, one below the other."""
    placed = (chosen for chosen in answer.chosen if chosen.place == place)
    for _, alike in groupby(placed, key=lambda chosen: chosen.setting.name):
        several = list(alike)
        scrolls = len(several) > 3 and place == "beside"
        with st.container(height=260) if scrolls else nullcontext():
            for chosen in several:
                control(chosen)
    buttons(action for action in answer.actions if action.place == place)


def _row_of_controls(answer: Answer, place: Place) -> None:
    placed = [chosen for chosen in answer.chosen if chosen.place == place]
    grids = [chosen for chosen in placed if isinstance(chosen.setting, Grid)]
    actions = [action for action in answer.actions if action.place == place]
    if len(placed) > len(grids) or actions:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for chosen in placed:
                if chosen not in grids:
                    control(chosen)
            buttons(actions)
    for chosen in grids:
        control(chosen)


def _finding(answer: Answer) -> None:
    if answer.example:
        st.markdown(f":orange-badge[Example] {escaped(answer.example)}")
    if answer.intro:
        st.caption(escaped(answer.intro))
    _row_of_controls(answer, "top")
    # A file that cannot be read has its message beside its name.
    if answer.problem and not any(read.problem for read in answer.reads):
        show = st.info if isinstance(answer.problem, Unanswered) else st.error
        show(worded(str(answer.problem)))
    if answer.fleet:
        cards.fleet_card(answer.fleet)
    if answer.headline:
        st.markdown(f"**{worded(answer.headline)}** {worded(answer.advice)}")
    if answer.listed:
        st.markdown("\n".join(f"- {escaped(line)}" for line in answer.listed))
    if answer.values:
        with st.container(horizontal=True, gap="small"):
            for value in answer.values:
                bounds = escaped(value.bounds) or None
                label, text = escaped(value.label), escaped(value.text)
                st.metric(
                    label,
                    text,
                    delta_description=bounds,
                    help=value.meaning or None,
                    border=True,
                    height="stretch",
                )
    if answer.findings:
        st.markdown("  \n".join(map(escaped, answer.findings)))


def _plots(answer: Answer, collect: cards.Collect) -> None:
    for is_half, plots in groupby(answer.plots, key=lambda plot: plot.half):
        columns = st.columns(2) if is_half else None
        for place, plot in enumerate(plots):
            with columns[place % 2] if columns else nullcontext():
                cards.plot_card(plot, collect)


def _evidence(answer: Answer, collect: cards.Collect) -> None:
    for note in answer.notes:
        st.warning(worded(note))
    _row_of_controls(answer, "below")
    if answer.details:
        cards.brief_table(details_table(answer.details))
    for table in answer.tables:
        if table.form == "brief":
            cards.table_card(table, collect)
    for hint in answer.hints:
        st.markdown(f":small[:material/lightbulb: {escaped(hint)}]")
    if small_print := [line for line in (answer.method, *answer.remarks) if line]:
        st.caption("  \n".join(map(escaped, small_print)))
