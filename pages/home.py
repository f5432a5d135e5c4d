"""The home page: the user's file or studies, and the page that answers each question."""

import streamlit as st

from pages.ui.any_file import any_file
from pages.ui.navigation import PAGES, page_of
from pages.ui.studies import show_studies
from relia_core import __version__

start, kept = st.columns(2, gap="large")
with start:
    st.markdown(
        "From the spreadsheet you already have to a decision you can defend, and a figure for the"
        " report. Each page opens on a worked example; your own file replaces it in one step."
    )
    any_file()
with kept:
    show_studies()
st.header("What do you need to know?")
for first in range(0, len(PAGES), 3):
    for column, listing in zip(st.columns(3), PAGES[first : first + 3], strict=False):
        with column.container(border=True, height="stretch"):
            st.subheader(listing.question, anchor=False)
            st.markdown(f"**You have:** {listing.needs}  \n**You get:** {listing.gives}")
            st.page_link(
                page_of(listing),
                label=f"**Open: {listing.title}**",
                icon=":material/arrow_forward:",
            )
st.caption(f"Relia {__version__} sends nothing to the internet.")
