"""Tabs of which only the open one is worked out."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from pages.ui.collecting import begin_tab, offer_the_rest
from pages.ui.plain_text import escaped
from pages.ui.section import later, section
from pages.ui.study.state import work
from relia_core.errors import ReliaError
from relia_core.tables.options import Question


def lazy_tabs(contents: Mapping[str, Callable[[], None]], page: str) -> None:
    """A widget inside a tab reruns only these tabs, not the page above them."""
    later(st.container(), partial(section, partial(_tabs, contents, page)))


def _tabs(contents: Mapping[str, Callable[[], None]], page: str) -> None:
    # Streamlit forgets the open tab on a switch of page.
    study, name = work(), ("tab", page)
    key = study.key(name)
    if study.get(name) in list(contents) and key not in st.session_state:
        st.session_state[key] = study.get(name)
    tabs = st.tabs(list(contents), key=key, on_change="rerun")
    study.set(name, st.session_state[key])
    for tab, (title, show) in zip(tabs, contents.items(), strict=True):
        if tab.open:
            with tab:
                try:
                    begin_tab(title)
                    show()
                    later(tab, offer_the_rest)
                except Question as question:
                    st.info(escaped(f"{question.text} Write one plain number on each line."))
                except ReliaError as error:
                    st.info(escaped(str(error)))
