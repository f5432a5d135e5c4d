"""The page of an analysis: its data, its controls, its answer and its tabs."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.ui.answer import Layout, draw_answer, draw_controls
from pages.ui.cards import Collect
from pages.ui.controls import buttons, control
from pages.ui.data_picker import pick_file
from pages.ui.keeping import has_new_message, kept_afterwards
from pages.ui.navigation import page_of
from pages.ui.plain_text import escaped
from pages.ui.plan import plan_buttons
from pages.ui.reading.panel import show_reading
from pages.ui.state import guarded, study
from pages.ui.tabs import choose_tab
from relia_core.analyses.catalogue import ANALYSES
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Analysis
from relia_core.answers.settings import Chosen, Percentage, Span
from relia_core.answers.sources import FileChoice
from relia_core.documents.content import Entry
from relia_core.progress import listening
from relia_core.study.items import item_of, recipe_of

# What stands in these places is drawn only by a run of the whole page, except for sliders.
_FRAME = ("heading", "data", "subject", "sidebar", "expert", "editor")
# In seconds.
_PATIENCE = 0.6


def show_analysis(name: str, layout: Layout) -> None:
    """Draw the frame, and inside it a fragment, so that a slider redraws only the answer."""
    analysis = ANALYSES[name].function()
    first = _shown(analysis)
    with st.sidebar:
        _files(first, analysis)
        slots = _sidebar(first)
        if any(chosen.place == "expert" for chosen in first.chosen):
            with st.expander("Expert options"):
                draw_controls(first, "expert")
    with st.container():
        draw_controls(first, "heading")
        for read in first.reads:
            show_reading(read, analysis, asks_commissioning=layout.asks_commissioning)
    results = st.container()
    draw_controls(first, "editor")
    tabs, ready = st.container(), [first]

    @st.fragment
    def draw() -> None:
        is_alone = not ready
        if target := st.session_state.pop("go to", None):
            st.switch_page(page_of(ANALYSES[target]))
        with kept_afterwards(), guarded():
            answer = ready.pop() if ready else _shown(analysis)
            if _frame_of(answer) != _frame_of(first):
                st.rerun()
            with results.container():
                collect = _collector(name, None, [answer])
                draw_answer(answer, layout, collect, partial(plan_buttons, name, answer))
            for slot, slider in zip(
                slots, filter(_is_sidebar_slider, _in_sidebar(answer)), strict=True
            ):
                with slot.container():
                    control(slider)
            with tabs.container():
                _tabs(name, answer)
        if is_alone and has_new_message():
            st.rerun()

    draw()


def _shown(analysis: Analysis) -> Answer:
    """The answer, after a word on each setting that had to be reset for it."""
    with _progress_bar():
        answer = study().show(analysis)
    for chosen in answer.chosen:
        if chosen.is_stale:
            text = f"'{chosen.setting.title}' was reset: its last value no longer applies."
            st.toast(escaped(text), duration="long")
    return answer


@contextmanager
def _progress_bar() -> Iterator[None]:
    """It appears only for work that has taken a while."""
    place, began = st.empty(), time.monotonic()

    def show(task: str, fraction: float) -> None:
        if time.monotonic() - began > _PATIENCE:
            place.progress(fraction, f"{task}…")

    with listening(show):
        yield
    if time.monotonic() - began > _PATIENCE:
        place.empty()


def _frame_of(answer: Answer) -> list[Any]:
    """All that the frame shows. Where a slider or a tab has changed it, the page runs again."""
    framed = [chosen for chosen in answer.chosen if chosen.place in _FRAME]
    settings = [(one.setting.key, None if _is_sidebar_slider(one) else one.value) for one in framed]
    actions = [action.label for action in answer.actions if action.place in _FRAME]
    return [*settings, *actions, *(read.account for read in answer.reads)]


def _in_sidebar(answer: Answer) -> list[Chosen]:
    return [one for place in ("subject", "sidebar") for one in answer.chosen if one.place == place]


def _is_sidebar_slider(chosen: Chosen) -> bool:
    return chosen.place in ("subject", "sidebar") and isinstance(chosen.setting, Percentage | Span)


def _sidebar(answer: Answer) -> list[Any]:
    """Draw the controls, and leave a container for each slider."""
    slots = []
    for chosen in _in_sidebar(answer):
        if _is_sidebar_slider(chosen):
            slots.append(st.container())
            buttons(
                one
                for one in answer.actions
                if chosen.setting.key in one.changes and one.place in _FRAME
            )
        else:
            control(chosen)
    return slots


def _files(answer: Answer, analysis: Analysis) -> None:
    for used in answer.inputs:
        if isinstance(used, Chosen) and used.place == "data":
            control(used)
        elif isinstance(used, FileChoice) and used.place == "data":
            pick_file(used, analysis)
    if optional := [
        one for one in answer.inputs if isinstance(one, FileChoice) and one.place == "optional"
    ]:
        with st.expander("Add failures or a stress log"):
            for choice in optional:
                pick_file(choice, analysis)
        is_example = any(read.source.example for read in answer.reads)
        if is_example and any(choice.source for choice in optional):
            st.caption("Your other files are used once you load your own wear readings.")


def _tabs(name: str, answer: Answer) -> None:
    """Only the open tab is worked out."""
    if not (titles := list(answer.tabs)):
        return
    title = choose_tab(name, titles)
    with st.container(key="open-tab"):
        inner = _shown(answer.tabs[title])
        draw_answer(inner, Layout(), _collector(name, title, [answer, inner]))


def _collector(name: str, tab: str | None, answers: Sequence[Answer]) -> Collect:
    recipe = recipe_of(study(), name, tab, answers)

    def collect(part: str) -> None:
        study().collect(Entry(item_of(replace(recipe, part=part), answers)))

    return collect
