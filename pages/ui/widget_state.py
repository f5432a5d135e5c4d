"""Keep what a widget shows in the browser equal to the study's value."""

from typing import Any

import streamlit as st


def begin_run() -> None:
    """Call at the top of every page."""
    st.session_state["drawn before"] = st.session_state.get("drawn", set())
    st.session_state["drawn"] = set()


def show_value(key: str, value: Any, default: Any = None) -> None:
    """Call before drawing the widget. Setting it interrupts typing, so that is done only at need.

    After st.stop the server remembers a widget that was not drawn, but the browser does not, and
    would bring it back at its default.
    """
    state = st.session_state
    is_back = key not in state["drawn"] and key not in state["drawn before"]
    state["drawn"].add(key)
    if state.get(key, default) != value or (is_back and value != default):
        state[key] = value
