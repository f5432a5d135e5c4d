"""One analysis of life data: fitted once, and shown in several places."""

from contextlib import suppress
from dataclasses import dataclass, replace

import streamlit as st

from pages.ui.answer import show_answer, show_notes, small_table
from pages.ui.figure_card import figure_card
from pages.ui.life.inputs import Fitting
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from relia_core.analyses.weibull.words import fits_table, pooling_note, summarise
from relia_core.answers.answer import Answer, details_table
from relia_core.answers.captions import captioned
from relia_core.errors import ReliaError
from relia_core.figures.description import COLOURS, Figure
from relia_core.figures.probability import overlay_plot, probability_plot
from relia_core.life.comparing.groups import Parts, fit_groups
from relia_core.life.data import LifeData
from relia_core.life.result import Confidence, LifeFit
from relia_core.tables.life.reader import describe

_METHOD_NAMES = {"mle": "Maximum likelihood", "rrx": "Rank regression", "rry": "Rank regression"}


@dataclass(frozen=True, eq=False)
class Analysis:
    """A fit with its settings. ``source`` says what the data is, for the foot of a figure."""

    fit: LifeFit
    fitting: Fitting
    confidence: Confidence
    summary: Answer
    source: str
    groups: Parts | None

    def captioned(self, figure: Figure) -> Figure:
        """The figure with the fit's figures above it, and its data and method below."""
        return captioned(figure, self.summary, self.source)


def analyse(data: LifeData, fitting: Fitting, confidence: Confidence, credit: str) -> Analysis:
    """Fit and summarise, redoing only what the changed setting affects."""
    fit = remember("fit", (data, fitting), lambda: fitting(data), "Fitting…")
    groups = None
    if len(data.group_rows) > 1:
        groups = remember("groups", fit, lambda: fit_groups(data, fitting), "Fitting each group…")

    def build() -> Analysis:
        source = f"{credit} {describe(data)}."
        return Analysis(fit, fitting, confidence, summarise(fit, confidence), source, groups)

    return remember("analysis", (fit, confidence, credit), build, "Working out the bounds…")


def show_overview(analysis: Analysis, direction: str, reading_notes: tuple[str, ...]) -> None:
    """The first screen: the answer, the plot, and beside it the other method and the warnings."""
    fit, groups = analysis.fit, analysis.groups
    rival = replace(
        analysis.fitting, method=direction if fit.method == "mle" else "mle", correct_bias=False
    )
    others = remember("rival", (fit, rival), lambda: _other_method(fit.data, rival))
    figure = remember("plot", (analysis, rival), lambda: _plot(analysis, others), "Drawing…")
    show_answer(analysis.summary)
    chart, side = st.columns([7, 3])
    with chart:
        figure_card(figure, "probability", height=455)
    with side:
        show_notes([*reading_notes, *([pooling_note(fit, groups)] if groups else [])])
        show_notes(analysis.summary.notes)
        if details := analysis.summary.details:
            small_table(details_table(details))
        elif groups and groups.fits:
            shown = list(groups.fits.items())[: len(COLOURS)]
            small_table(fits_table(dict(shown), "Group"))
            if len(shown) < len(groups.data):
                st.caption(f"{len(shown)} of {len(groups.data):,} groups are drawn. See Groups.")
        elif others:
            small_table(fits_table({_METHOD_NAMES[fit.method]: fit, **others}, "Method"))
        for hint in analysis.summary.hints:
            st.markdown(f":small[:material/lightbulb: {escaped(hint)}]")
        st.caption(escaped(analysis.summary.method))


def _other_method(data: LifeData, rival: Fitting) -> dict[str, LifeFit]:
    with suppress(ReliaError):
        return {_METHOD_NAMES[rival.method]: rival(data)}
    return {}


def _plot(analysis: Analysis, others: dict[str, LifeFit]) -> Figure:
    fit, groups = analysis.fit, analysis.groups
    if not groups or not groups.fits:
        return analysis.captioned(probability_plot(fit, analysis.confidence, others))
    title = f"{fit.solution.model.title} probability plot by group"
    figure = analysis.captioned(overlay_plot(title, groups.fits, analysis.confidence, fit))
    return replace(figure, subtitle=f"All pooled: {figure.subtitle}")
