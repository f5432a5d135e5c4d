"""The home page: from the engineer's question to the page that answers it."""

import streamlit as st

from pages.ui.catalogue import CATALOGUE
from relia_core import __version__

st.markdown(
    "From the spreadsheet you already have to a decision you can defend, and a figure for the"
    " report. Each page opens on a worked example; your own file replaces it in one step."
)
st.header("What do you need to know?")
for first in range(0, len(CATALOGUE), 2):
    for column, entry in zip(st.columns(2), CATALOGUE[first : first + 2], strict=False):
        with column.container(border=True, height="stretch"):
            st.subheader(entry.question, anchor=False)
            st.markdown(f"**You have:** {entry.needs}  \n**You get:** {entry.gives}")
            st.page_link(
                entry.page(), label=f"**Open: {entry.title}**", icon=":material/arrow_forward:"
            )
st.caption(
    f"Relia {__version__} sends nothing to the internet. Your work is kept in memory only, and is"
    " gone when you close or reload this tab. **Save study** puts all of it into one file."
)
