"""Runs around every page: the navigation, and the last line of defence against a traceback."""

import logging

import streamlit as st

from pages.ui.catalogue import CATALOGUE, PAGES_FOLDER
from pages.ui.collecting import begin_page
from pages.ui.study.state import work

icon = str(PAGES_FOLDER / "ui" / "icon.svg")
home = st.Page(PAGES_FOLDER / "home.py", title="Home", default=True)
page = st.navigation([home, *(entry.page() for entry in CATALOGUE)], position="top")
st.set_page_config(page_title=f"{page.title} · Relia", page_icon=icon, layout="wide")
st.logo(icon)
begin_page(page.title)
try:
    with work().in_use():
        page.run()
except Exception:
    logging.getLogger("relia").exception("The page '%s' failed", page.title)
    st.error(
        "Relia met a fault of its own and could not finish this page. Your data is unchanged."
        " The details are in the window from which Relia was started."
    )
