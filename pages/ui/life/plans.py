"""The tabs for few or no failures: Weibayes, zero-failure tests and sudden death."""

from dataclasses import replace

import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_whole, small_table
from pages.ui.figure_card import figure_card
from pages.ui.life.inputs import Fitting
from pages.ui.memory import remember
from relia_core.analyses.weibull.plan_words import (
    sudden_death_summary,
    sudden_death_table,
    weibayes_summary,
    zero_failure_summary,
)
from relia_core.answers.captions import captioned, with_footnote
from relia_core.figures.probability import probability_plot
from relia_core.figures.weibayes import weibayes_plot, zero_failure_plot
from relia_core.formatting import level, with_unit
from relia_core.life.data import LifeData
from relia_core.life.result import Confidence
from relia_core.life.testing.sudden_death import plan_sudden_death, sudden_death_lives
from relia_core.life.testing.weibayes import ZeroFailurePlan, weibayes
from relia_core.tables.life.reader import describe, read_life
from relia_core.tables.options import ReadOptions
from relia_core.tables.table import read_table

_STANDARD_SUDDEN_DEATH = "3698\n4650\n2398\n2945"


def weibayes_tab(data: LifeData, confidence: float, credit: str) -> None:
    """A lower bound on life from a known β."""
    st.caption("For few or no failures, where the slope is known from the same failure mode.")
    with st.container(horizontal=True):
        beta = _known_beta()
        old_eta = _life(
            with_unit("η of the old design, to compare", data.unit), None, "weibull.old eta"
        )
    if beta is None:
        return
    result = weibayes(data, beta, confidence)
    summary = weibayes_summary(data, result, old_eta)
    show_whole(summary)
    figure = captioned(weibayes_plot(data, result, old_eta), summary, f"{credit} {describe(data)}.")
    figure_card(figure, "weibayes")


def zero_failure_tab(unit: str, confidence: float) -> None:
    """How many units to run for how long."""
    st.caption("Plan a test that shows a required life if no unit fails. It needs no data.")
    with st.container(horizontal=True):
        beta = _known_beta()
        life = _life(with_unit("Life to show", unit), 1000.0, "weibull.life to show")
        shares = {share: level(share) for share in (0.001, 0.01, 0.05, 0.1, 0.5, 0.632)}
        fraction = controls.select(
            "weibull.share to show", "with at most this share failed", shares, 0.1
        )
    fixed = controls.radio(
        "weibull.fixed", "What is fixed?", {"units": "Units", "time": "Test time"}, horizontal=True
    )
    if beta is None or life is None:
        return
    plan = ZeroFailurePlan(beta, life, fraction, confidence)
    if fixed == "units":
        units = controls.slider("weibull.units on test", "Units on test", 6, 1, 100)
        time = plan.time_for(units)
    else:
        time = _life(with_unit("Test time", unit), 2000.0, "weibull.test time") or life
        units = plan.units_for(time)
    summary = zero_failure_summary(plan, units, time, unit)
    show_whole(summary)
    figure = replace(zero_failure_plot(plan, units, unit), subtitle=summary.headline)
    figure_card(
        with_footnote(figure, f"{summary.advice} {summary.method}"), "zero-failure", height=340
    )


def sudden_death_tab(fitting: Fitting, confidence: Confidence) -> None:
    """Analyse and plan tests in which each group stops at its first failure."""
    st.subheader("Analyse a sudden-death test", anchor=False)
    left, right = st.columns([1, 4])
    with left:
        text = controls.text(
            "weibull.first failures",
            "First failure of each group",
            _STANDARD_SUDDEN_DEATH,
            height=160,
        )
        size = controls.number("weibull.group size", "Units in a group", 3, 2, 1000)
    credit = "Example from IEC 61649." if text == _STANDARD_SUDDEN_DEATH else "Typed data."
    left.caption(credit)
    with right:
        typed = read_life(read_table(text.encode(errors="replace"), ReadOptions()), ReadOptions())
        lives = sudden_death_lives(typed.data, size)
        fit = Fitting("weibull", fitting.method, fitting.ranks)(lives)
        summary = sudden_death_summary(fit, size, confidence)
        show_whole(replace(summary, notes=(*typed.account.left_out, *summary.notes)))
        plot = probability_plot(fit, replace(confidence, bounds="auto"))
        figure_card(
            captioned(replace(plot, title="Sudden-death test"), summary, credit), "sudden-death"
        )

    st.subheader("Plan one", anchor=False)
    with st.container(horizontal=True):
        groups = controls.slider(
            "weibull.groups", "Groups (failures that the test will give)", 6, 3, 30
        )
        beta = _known_beta()
    if beta is not None:
        plans = remember(
            "sudden death",
            (groups, beta, confidence.level),
            lambda: [
                plan_sudden_death(groups, m, beta, confidence.level)
                for m in (2, 3, 4, 6, 8, 12, 16, 68)
            ],
        )
        small_table(sudden_death_table(plans))


def _known_beta() -> float | None:
    """Empty at first: a default would be a number that nobody chose."""
    return controls.number(
        "weibull.known beta",
        "Known shape β",
        None,
        0.2,
        30.0,
        0.1,
        help="From earlier failures of this mode. 1 is random failure; wear-out is often 2 to 4.",
        placeholder="Enter β to begin",
    )


def _life(label: str, value: float | None, name: str) -> float | None:
    return controls.number(name, label, value, 1e-6, 1e15, 1.0)
