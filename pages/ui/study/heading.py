"""A page's title, with the buttons that save and open the study."""

import datetime
from functools import partial

import streamlit as st

from pages.ui.memory import forget_all
from pages.ui.plain_text import escaped
from pages.ui.study.saving import opened, saved
from pages.ui.study.state import work
from relia_core.errors import ReliaError


def heading(title: str) -> None:
    """The top line of every page."""
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.title(title, anchor=False, width="stretch")
        buttons = st.container(
            horizontal=True, vertical_alignment="center", gap="small", width="content"
        )
    with buttons:
        st.caption("Unsaved work ends with this browser tab.", width="content")
        st.download_button(
            "Save study",
            partial(saved, work()),
            f"study-{datetime.date.today()}.relia",
            "application/octet-stream",
            help="Download one file with the data, settings and report of every page",
            on_click="ignore",
        )
        if st.button("Open study"):
            _open()
    if name := st.session_state.pop("just opened", None):
        st.toast(escaped(f"Opened {name}."))


@st.dialog("Open a study")
def _open() -> None:
    st.markdown("It replaces the data, settings and report on every page. Save those first.")
    if file := st.file_uploader("A file from Save study", key=f"study file.{work().serial}"):
        try:
            with st.spinner("Opening…"):
                found = opened(file.getvalue())
        except ReliaError as error:
            st.error(escaped(f"{error} Your open study is unchanged."))
        else:
            forget_all()
            st.session_state.update({"work": found, "just opened": file.name})
            st.rerun()
