"""The dashboard's entry point: `streamlit run app.py`."""

from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from pages.ui.chart.library import ROUTE, EarlyLibrary
from pages.ui.origin import SameOrigin
from pages.ui.warm_up import warming_up

# Navigation lives in shell.py. Here, beside pages/, Streamlit's older page discovery would take
# over and break links straight to a page.
app = st.App(
    Path(__file__).parent / "pages" / "ui" / "shell.py",
    lifespan=warming_up,
    routes=[ROUTE],
    middleware=[Middleware(SameOrigin), Middleware(EarlyLibrary)],
)
