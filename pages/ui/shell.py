"""Runs around every page: the navigation and the heading."""

import streamlit as st

from pages.ui import warm_up
from pages.ui.catalogue import CATALOGUE, PAGES_FOLDER

warm_up.wait()

from pages.ui.collecting import begin_page  # noqa: E402
from pages.ui.section import guarded  # noqa: E402
from pages.ui.study.heading import heading  # noqa: E402
from pages.ui.widget_state import begin_run  # noqa: E402

icon = str(PAGES_FOLDER / "ui" / "icon.svg")
home = st.Page(PAGES_FOLDER / "home.py", title="Home", default=True)
page = st.navigation([home, *(entry.page() for entry in CATALOGUE)], position="top")
st.set_page_config(page_title=f"{page.title} · Relia", page_icon=icon, layout="wide")
st.logo(icon)
st.html(PAGES_FOLDER / "ui" / "look.css")
begin_run()
begin_page(page.title)
with guarded():
    heading("Relia" if page is home else page.title)
    page.run()
