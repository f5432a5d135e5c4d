"""The home page: from the engineer's question to the page that answers it."""

import streamlit as st

from pages.ui.navigation import PAGES, page_of
from relia_core import __version__

st.markdown(
    "From the spreadsheet you already have to a decision you can defend, and a figure for the"
    " report. Each page opens on a worked example; your own file replaces it in one step."
)
st.header("What do you need to know?")
for first in range(0, len(PAGES), 2):
    for column, listing in zip(st.columns(2), PAGES[first : first + 2], strict=False):
        with column.container(border=True, height="stretch"):
            st.subheader(listing.question, anchor=False)
            st.markdown(f"**You have:** {listing.needs}  \n**You get:** {listing.gives}")
            st.page_link(
                page_of(listing),
                label=f"**Open: {listing.title}**",
                icon=":material/arrow_forward:",
            )
st.caption(
    f"Relia {__version__} sends nothing to the internet. Your work is kept in memory only, and is"
    " gone when you close or reload this tab. **Save study** puts all of it into one file."
)
