"""The keys by which Streamlit tells widgets apart."""

import streamlit as st

from pages.ui.state import study
from relia_core.answers.settings import Key
from relia_core.study.study import slot_of


def widget_key(setting: Key, *shape: object) -> str:
    """A key for a setting's widget, which no other study, data or page shares."""
    serials = [one.serial for slot, one in study().sources.items() if slot == slot_of(setting)]
    return f"{setting[0]}|{setting[1:], shape, study().serial, serials, st.session_state['page']}"
