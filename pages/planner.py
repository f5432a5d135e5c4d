"""The maintenance planner: from a life model or a repair history to a decision."""

import streamlit as st

from pages.ui import controls
from pages.ui.plain_text import escaped
from pages.ui.planner import plans, plant
from relia_core.errors import ReliaError

QUESTIONS = {
    "replace": ("When to replace", plans.replacement),
    "spares": ("Failures and spares", plans.failures),
    "components": ("Worst components", plant.components),
    "repairs": ("Trend of repairs", plant.repairs),
}

question = controls.radio(
    "planner.question",
    "Question",
    {name: title for name, (title, _) in QUESTIONS.items()},
    horizontal=True,
    label_visibility="collapsed",
)
try:
    QUESTIONS[question][1]()
except ReliaError as error:
    st.error(escaped(str(error)))
