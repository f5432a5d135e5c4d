"""The maintenance planner: from a life model or a repair history to a decision."""

import streamlit as st

from pages.ui.memory import KEEP
from pages.ui.plain_text import escaped
from pages.ui.planner import plans, plant
from relia_core.errors import ReliaError

QUESTIONS = {
    "When to replace": plans.replacement,
    "Failures and spares": plans.failures,
    "Worst components": plant.components,
    "Trend of repairs": plant.repairs,
}

st.title("Maintenance planner", anchor=False)
question = st.radio(
    "Question",
    QUESTIONS,
    key="planner question",
    horizontal=True,
    label_visibility="collapsed",
    **KEEP,
)
try:
    QUESTIONS[question]()
except ReliaError as error:
    st.error(escaped(str(error)))
