"""A page's title, with the buttons that save and open the study."""

import datetime
from functools import partial

import streamlit as st

from pages.ui.downloads import start_download
from pages.ui.keeping import keeper, switch_to
from pages.ui.plain_text import escaped
from pages.ui.state import study
from relia_core.errors import ReliaError
from relia_core.study.saving import opened, saved


def heading(title: str) -> bool:
    """The top line of every page. Returns whether the user asked to save the study."""
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.title(title, anchor=False, width="stretch")
        buttons = st.container(
            horizontal=True, vertical_alignment="center", gap="small", width="content"
        )
    with buttons:
        lasting = (
            "Your work is kept as it changes."
            if keeper()
            else "Unsaved work ends with this browser tab."
        )
        st.caption(lasting, width="content")
        wants_file = st.button(
            "Save study", help="Download one file with the data, settings and report of every page"
        )
        if st.button("Open study"):
            _open()
    if said := st.session_state.pop("just said", None):
        st.toast(escaped(said), duration="long")
    return wants_file


def offer_study() -> None:
    """Download the study."""
    name = f"study-{datetime.date.today()}.relia"
    start_download(partial(saved, study()), name, "application/octet-stream")


@st.dialog("Open a study")
def _open() -> None:
    last = "The open study stays where it is kept." if keeper() else "Save those first."
    st.markdown(f"It replaces the data, settings and report on every page. {last}")
    if file := st.file_uploader("A file from Save study", key=f"study file.{study().serial}"):
        try:
            with st.spinner("Opening…"):
                found = opened(file.getvalue())
        except ReliaError as error:
            st.error(escaped(f"{error} Your open study is unchanged."))
        else:
            switch_to(found)
            st.session_state["just said"] = f"Opened {file.name}."
            st.rerun()
