"""A ranking of models, as both life pages show it."""

import streamlit as st

from pages.ui.answer import show_finding
from pages.ui.figure_card import table_card
from pages.ui.plain_text import escaped
from relia_core.analyses.weibull.comparison_words import (
    comparison_remarks,
    comparison_table,
    comparison_verdict,
)
from relia_core.life.comparing.ranking import Comparison


def show_ranking(comparison: Comparison, title: str) -> None:
    """The verdict, the scores, and why some models are not ranked."""
    show_finding(*comparison_verdict(comparison))
    table_card(comparison_table(comparison), title)
    if remarks := comparison_remarks(comparison):
        st.caption("  \n".join(map(escaped, remarks)))
