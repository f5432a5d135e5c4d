"""The tabs that test and compare: goodness of fit, distributions, failure modes and groups."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_whole, small_table
from pages.ui.figure_card import figure_card, table_card
from pages.ui.life.analysis import Analysis
from pages.ui.life.inputs import Fitting
from pages.ui.life.ranking import show_ranking
from pages.ui.memory import remember
from pages.ui.study.state import work
from relia_core.analyses.weibull.comparison_words import (
    checks_table,
    fit_checks,
    modes_summary,
    two_groups_summary,
)
from relia_core.analyses.weibull.words import parts_table
from relia_core.answers.captions import captioned, with_footnote
from relia_core.figures.probability import candidates_plot, overlay_plot
from relia_core.figures.regions import contour_plot
from relia_core.formatting import level
from relia_core.life.comparing.modes import fit_modes, in_series, mode_fits
from relia_core.life.comparing.ranking import LIFE_MODELS, SEVERAL_PARTS, compare
from relia_core.life.fitting import fit_life
from relia_core.life.models.base import Model


def checks(analysis: Analysis) -> None:
    """The three tests of fit."""
    small_table(checks_table(remember("checks", analysis.fit, lambda: fit_checks(analysis.fit))))
    st.caption(
        "'Not rejected' does not prove a model right: with few failures hardly any model is"
        " rejected. With thousands, even rounding the times can reject a good one."
    )


def distributions(analysis: Analysis, models: tuple[Model, ...] = LIFE_MODELS) -> None:
    """The models ranked, and the best few drawn."""
    data = analysis.fit.data
    result = remember(
        "compared", (data, models), lambda: compare(data, models), "Fitting each model…"
    )
    show_ranking(result, "Distributions compared")
    best = result.ranked[0]
    if best.fit.model != analysis.fit.model and st.button(
        f"Use the {best.title} model above",
        on_click=work().set,
        args=("life.model", best.fit.model),
    ):
        st.rerun()
    figure = candidates_plot([one.fit for one in result.ranked[:4]])
    figure_card(with_footnote(figure, f"{analysis.source} Maximum likelihood."), "candidates")


def modes(analysis: Analysis) -> None:
    """Each labelled mode and their combination; without labels, the models of two parts."""
    data = analysis.fit.data
    if len(data.mode_rows) < 2:
        st.caption(
            "The data has no labels for several failure modes, so these models look for two modes"
            " or populations in the times alone. A column of modes gives a far surer answer."
        )
        distributions(analysis, SEVERAL_PARTS)
        return
    fitting = Fitting("weibull", analysis.fitting.method, analysis.fitting.ranks)
    confidence = replace(analysis.confidence, bounds="auto")
    parts = remember(
        "modes", (data, fitting), lambda: fit_modes(data, fitting), "Fitting each mode…"
    )
    fits = mode_fits(parts)
    summary, table = remember(
        "modes summary",
        (parts, confidence),
        lambda: (modes_summary(fits, confidence), parts_table(parts, confidence, "Mode")),
    )
    show_whole(summary)
    drawn = partial(
        overlay_plot,
        "Weibull plot by failure mode",
        fits,
        confidence,
        in_series(list(fits.values())),
    )
    figure = remember("modes plot", (parts, confidence), drawn)
    figure_card(captioned(figure, summary, analysis.source), "modes", height=440)
    table_card(table, "Failure modes")


def groups(analysis: Analysis) -> None:
    """Every group's own fit, and a test of any two."""
    parts, confidence = analysis.groups, replace(analysis.confidence, bounds="auto")
    assert parts is not None
    st.caption(f"Each group by itself, with {level(confidence.level)} bounds in brackets.")
    table = remember("group table", analysis, lambda: parts_table(parts, confidence, "Group"))
    table_card(table, "Groups")
    names = list(parts.fits)
    if len(names) < 2:
        return
    with st.container(horizontal=True):
        first = controls.select("lives.compare", "Compare", names)
        others = [name for name in names if name != first]
        second = controls.select(("lives.compare with", first), "with", others)
    pair = {name: fit_life(parts.data[name]) for name in (first, second)}
    summary = two_groups_summary(pair, confidence)
    show_whole(summary)
    figure_card(
        captioned(contour_plot(pair, confidence.level), summary, analysis.source), "contours"
    )
