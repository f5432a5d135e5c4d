"""Tabs of which only the open one is worked out."""

from collections.abc import Callable, Mapping

import streamlit as st

from pages.ui.collecting import begin_tab, offer_the_rest
from pages.ui.plain_text import escaped
from relia_core.errors import ReliaError
from relia_core.tables.options import Question


@st.fragment
def lazy_tabs(contents: Mapping[str, Callable[[], None]], key: str) -> None:
    """A widget inside a tab reruns only these tabs, not the page above them."""
    # Streamlit forgets the open tab on a switch of page.
    earlier = st.session_state.get(f"open tab.{key}")
    if earlier in contents and f"tabs.{key}" not in st.session_state:
        st.session_state[f"tabs.{key}"] = earlier
    tabs = st.tabs(list(contents), key=f"tabs.{key}", on_change="rerun")
    st.session_state[f"open tab.{key}"] = st.session_state[f"tabs.{key}"]
    for tab, (title, show) in zip(tabs, contents.items(), strict=True):
        if tab.open:
            with tab:
                try:
                    begin_tab(title)
                    show()
                    offer_the_rest()
                except Question as question:
                    st.info(escaped(f"{question.text} Write one plain number on each line."))
                except ReliaError as error:
                    st.info(escaped(str(error)))
