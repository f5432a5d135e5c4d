"""Tabs of which only the open one is worked out."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from pages.ui.collecting import begin_tab, offer_the_rest
from pages.ui.plain_text import escaped
from pages.ui.section import later, section
from pages.ui.study.state import work
from pages.ui.widget_state import show_value
from relia_core.errors import ReliaError
from relia_core.tables.options import Question


def lazy_tabs(contents: Mapping[str, Callable[[], None]], page: str) -> None:
    """A widget inside a tab reruns only these tabs, not the page above them."""
    later(st.container(), partial(section, partial(_tabs, contents, page)))


def _tabs(contents: Mapping[str, Callable[[], None]], page: str) -> None:
    study, name, titles = work(), ("tab", page), list(contents)
    title = study.get(name) if study.get(name) in titles else titles[0]
    key = study.key(name, *titles)
    show_value(key, title)
    # The browser would redraw st.tabs three times for each move of a slider.
    st.segmented_control(
        "More results",
        titles,
        required=True,
        key=key,
        on_change=lambda: study.set(name, st.session_state.get(key, title)),
        label_visibility="collapsed",
        wrap=True,
    )
    with (tab := st.container(key="open-tab")):
        try:
            begin_tab(title)
            contents[title]()
            later(tab, offer_the_rest)
        except Question as question:
            st.info(escaped(f"{question.text} Write one plain number on each line."))
        except ReliaError as error:
            st.info(escaped(str(error)))
