"""The warranty returns that are still to come."""

from functools import partial

import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_answer
from pages.ui.figure_card import figure_card, table_card
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from relia_core.analyses.weibull.returns import returns_to_come, usual_periods
from relia_core.answers.captions import captioned
from relia_core.figures.planner import forecast_plot
from relia_core.formatting import with_unit
from relia_core.life.result import LifeFit
from relia_core.tables.life.returns import Triangle


def returns_tab(fit: LifeFit, triangle: Triangle, confidence: float, credit: str) -> None:
    """The forecast by period."""
    unit = triangle.calendar.unit
    with st.container(horizontal=True):
        label = f"{unit.capitalize()} ahead"
        periods = controls.number("lives.periods ahead", label, usual_periods(triangle), 1, 60)
        warranty = controls.number(
            "lives.warranty",
            with_unit("Length of the warranty", unit),
            None,
            1.0,
            1000.0,
            1.0,
            placeholder="As in the data" if triangle.warranty else "No end",
        )
    inputs = fit, triangle, periods, warranty, confidence
    returns = remember("returns", inputs, partial(returns_to_come, *inputs))
    show_answer(returns.summary)
    figure = forecast_plot(returns.forecast, unit, confidence)
    figure_card(captioned(figure, returns.summary, credit), "returns", 320)
    table_card(returns.table(), "Returns to come")
    st.caption(escaped(returns.summary.method))
