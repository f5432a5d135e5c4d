"""The dashboard's entry point: `streamlit run app.py`."""

from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from pages.ui.origin import SameOrigin

# Navigation lives in shell.py. Here, beside pages/, Streamlit's older page discovery would take
# over and break links straight to a page.
app = st.App(
    Path(__file__).parent / "pages" / "ui" / "shell.py", middleware=[Middleware(SameOrigin)]
)
