"""Runs around every page: the navigation and the heading."""

import streamlit as st

from pages.ui import warm_up
from pages.ui.navigation import PAGES, PAGES_FOLDER, page_of

warm_up.wait()

from pages.ui.heading import heading, offer_study  # noqa: E402
from pages.ui.keeping import kept_afterwards, resume, show_messages  # noqa: E402
from pages.ui.state import guarded  # noqa: E402

icon = str(PAGES_FOLDER / "ui" / "icon.svg")
home = st.Page(PAGES_FOLDER / "home.py", title="Home", default=True)
page = st.navigation([home, *map(page_of, PAGES)], position="top")
st.set_page_config(page_title=f"{page.title} · Relia", page_icon=icon, layout="wide")
st.logo(icon)
st.html(PAGES_FOLDER / "ui" / "look.css")
st.session_state["page"] = page.title
resume()
wants_file = heading("Relia" if page is home else page.title)
above = st.container()
with kept_afterwards(), guarded():
    page.run()
# These come last, since the page may still have changed the study.
with above:
    show_messages()
if wants_file:
    offer_study()
