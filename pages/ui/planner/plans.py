"""The plans that rest on one life model: the replacement age, and failures and spares."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_answer, show_notes, show_values, small_table
from pages.ui.figure_card import figure_card, table_card
from pages.ui.memory import remember
from pages.ui.planner.basis import Basis, show_basis
from pages.ui.study.state import Name
from relia_core.analyses.planner import words as words
from relia_core.answers.captions import captioned
from relia_core.arrays import Array
from relia_core.figures.planner import cost_plot, forecast_plot
from relia_core.formatting import level, with_unit
from relia_core.maintenance.forecast import forecast, parameter_draws, round_period
from relia_core.maintenance.replacement import Replacement


def replacement(basis: Basis) -> None:
    """The best age, its cost curve, and how it moves with β."""
    with st.container(horizontal=True):
        planned = _number(
            "planner.planned cost",
            "Cost of a planned replacement",
            500.0,
            "Parts, labour and planned downtime.",
        )
        failure = _number(
            "planner.failure cost",
            "Cost of a failure",
            5000.0,
            "The replacement, lost output and damage.",
        )
    plan, fit, others = Replacement(basis.life, planned, failure), basis.fit, {}
    summary = words.replacement_summary(plan, basis.unit, fit)
    if fit:
        lives = remember("across β", basis, partial(words.across_beta, fit, basis.confidence))
        others = {name: replace(plan, life=life) for name, life in lives.items()}
    show_answer(summary)
    chart, side = st.columns([3, 2])
    with chart:
        figure_card(
            captioned(cost_plot(plan, others, basis.unit), summary, basis.credit), "cost", 380
        )
    with side:
        if plan.age is not None and any(other.age is None for other in others.values()):
            show_notes(["Within the bounds of β, planned replacement may not pay at all."])
        show_notes((*summary.notes, *basis.notes))
        if others:
            small_table(words.beta_table(plan, others, basis.unit))
        elif fit:
            show_notes(["The uncertainty of this fit is not shown. Choose the Weibull to see it."])
        show_basis(basis, summary.method)


def failures(basis: Basis) -> None:
    """The forecast by period, and the stock for a lead time."""
    ages, counts = _fleet(basis)
    start, unit, confidence = round_period(basis.life), basis.unit, basis.confidence.level
    with st.container(horizontal=True, vertical_alignment="bottom"):
        period = _number(("planner.period", unit), with_unit("Length of a period", unit), start)
        periods = controls.number("planner.periods", "Periods", 12, 1, 60)
        lead = _number(("planner.lead time", unit), with_unit("Lead time of spares", unit), start)
        levels = {one: level(one) for one in (0.8, 0.9, 0.95, 0.98, 0.99)}
        service = controls.select("planner.service", "Service level", levels, 0.95)
        renewed = controls.tick("planner.renewed", "Failed units are replaced", True)
    draws = remember("draws", basis, lambda: parameter_draws(basis.fit) if basis.fit else None)
    ahead = partial(forecast, basis.life, ages, counts, renewed=renewed, draws=draws)
    key = basis, ages.tobytes(), counts.tobytes(), renewed
    found = remember("forecast", (key, period, periods), partial(ahead, period, periods))
    summary = words.forecast_summary(
        found, int(counts.sum()), unit, confidence, renewed, bool(basis.fit)
    )
    spares = remember("spares", (key, lead), partial(ahead, lead, 1, span="The lead time"))
    show_answer(summary)
    show_values(words.spares_values(spares, service, unit))
    show_notes(basis.notes)
    figure_card(
        captioned(forecast_plot(found, unit, confidence), summary, basis.credit), "forecast", 340
    )
    show_basis(basis, summary.method)
    table_card(words.forecast_table(found, unit, confidence), "Forecast of failures")


def _fleet(basis: Basis) -> tuple[Array, Array]:
    if basis.running and len(basis.running[0]):
        label = (
            "The units still running in the log"
            if basis.from_log
            else "The data's suspended units are all still running"
        )
        text = "Switch this off if some were taken out of service, and type the fleet instead."
        if controls.tick("planner.running", label, True, help=text):
            return basis.running
    with st.container(horizontal=True):
        count = controls.number("planner.units", "Units running", 20, 1, 10**9)
        age = controls.number(
            "planner.age", with_unit("Their age", basis.unit), 0.0, 0.0, 1e15, 100.0
        )
    return np.array([age]), np.array([float(count)])


def _number(name: Name, label: str, value: float, text: str | None = None) -> float:
    return controls.number(
        name, label, value, min(value, 1e-12), max(value, 1e18), value / 10, help=text
    )
