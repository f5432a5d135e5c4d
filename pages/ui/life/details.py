"""The tabs that look closer at one fit: what-if questions, curves and ranks."""

from functools import partial

import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_notes, show_values
from pages.ui.figure_card import SHOWN_ROWS, figure_card, table_card
from pages.ui.life.analysis import Analysis
from pages.ui.memory import remember
from relia_core.analyses.weibull.question_words import (
    b_life_answer,
    suggested_ages,
    survival_answer,
)
from relia_core.analyses.weibull.words import rank_table
from relia_core.figures.curves import density_curve, hazard_curve, reliability_curve
from relia_core.formatting import with_unit

_LARGEST = 1e300
_FRACTIONS = (0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.632, 0.75, 0.9, 0.99)


def what_if(analysis: Analysis) -> None:
    """Any B-life, and the chance that a unit of any age survives a further time."""
    fit, confidence, unit = analysis.fit, analysis.confidence, analysis.fit.data.unit
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("By what age has a given share failed?", anchor=False)
        fraction = controls.percentage("weibull.share failed", "Share failed", _FRACTIONS, 0.05)
        asked = partial(b_life_answer, fit, confidence, fraction)
        answer = remember("b-life", (analysis, fraction), asked)
        show_values(answer.values)
        show_notes(answer.notes)
    with right:
        st.subheader("Will a unit last until the next stop?", anchor=False)
        mission, step = suggested_ages(fit.data)
        with st.container(horizontal=True):
            age, time = (
                controls.number((name, unit), with_unit(label, unit), value, 0.0, _LARGEST, step)
                for name, label, value in (
                    ("lives.age now", "Its age now", 0.0),
                    ("lives.further running", "Further running", mission),
                )
            )
        asked = partial(survival_answer, fit, confidence, time, age)
        answer = remember("survival", (analysis, time, age), asked)
        show_values(answer.values)
        show_notes(answer.notes)


def curves(analysis: Analysis) -> None:
    """Reliability, hazard and density against age."""
    fit = analysis.fit
    figures = remember(
        "curves",
        analysis,
        lambda: [
            reliability_curve(fit, analysis.confidence),
            hazard_curve(fit),
            density_curve(fit),
        ],
    )
    for place, figure in zip([st.container(), *st.columns(2)], figures, strict=True):
        with place:
            st.subheader(figure.title, anchor=False)
            figure_card(analysis.captioned(figure), figure.title, height=340)


def ranks(analysis: Analysis) -> None:
    """The worksheet behind the points."""
    fit, confidence = analysis.fit, analysis.confidence
    points = fit.solution.positions
    part = f" The first {SHOWN_ROWS:,} are shown; the CSV has all." * (
        len(points.time) > SHOWN_ROWS
    )
    st.caption(f"One row for each point, by {points.method}.{part}")
    table_card(
        rank_table(fit, confidence, slice(SHOWN_ROWS)),
        "Rank table",
        lambda: rank_table(fit, confidence, slice(None)),
    )
