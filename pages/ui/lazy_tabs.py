"""Tabs of which only the open one is worked out."""

from collections.abc import Callable, Mapping

import streamlit as st

from pages.ui.plain_text import escaped
from relia_core.errors import ReliaError


@st.fragment
def lazy_tabs(contents: Mapping[str, Callable[[], None]], key: str) -> None:
    """A widget inside a tab reruns only these tabs, not the page above them."""
    tabs = st.tabs(list(contents), key=f"tabs.{key}", on_change="rerun")
    for tab, show in zip(tabs, contents.values(), strict=True):
        if tab.open:
            with tab:
                try:
                    show()
                except ReliaError as error:
                    st.info(escaped(str(error)))
