"""Runs around every page: the navigation and the heading."""

import streamlit as st

from pages.ui import warm_up
from pages.ui.navigation import PAGES, PAGES_FOLDER, page_of

warm_up.wait()

from pages.ui.heading import heading, offer_study  # noqa: E402
from pages.ui.state import guarded  # noqa: E402

icon = str(PAGES_FOLDER / "ui" / "icon.svg")
home = st.Page(PAGES_FOLDER / "home.py", title="Home", default=True)
page = st.navigation([home, *map(page_of, PAGES)], position="top")
st.set_page_config(page_title=f"{page.title} · Relia", page_icon=icon, layout="wide")
st.logo(icon)
st.html(PAGES_FOLDER / "ui" / "look.css")
st.session_state["page"] = page.title
wants_file = heading("Relia" if page is home else page.title)
with guarded():
    page.run()
# The file is offered last, since the page may still have changed the study.
if wants_file:
    offer_study()
