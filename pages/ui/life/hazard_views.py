"""The parts of the hazard page."""

from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_answer, show_notes, small_table
from pages.ui.figure_card import figure_card, long_table_card
from pages.ui.life.ranking import show_ranking
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from relia_core.analyses.hazard.words import (
    hazard_summary,
    lines_table,
    residual_life_value,
    shape_verdict,
    worksheet,
)
from relia_core.analyses.weibull.question_words import suggested_ages
from relia_core.answers.captions import with_footnote
from relia_core.figures.hazard import cumulative_hazard_plot, hazard_rate_plot, time_on_test_plot
from relia_core.formatting import with_unit
from relia_core.life.comparing.ranking import HAZARD_MODELS, Comparison, compare
from relia_core.life.data import LifeData
from relia_core.life.empirical.hazard import (
    CumulativeHazard,
    TimeOnTest,
    band_rates,
    hazard_by_mode,
    time_on_test,
)
from relia_core.life.models.phases import life_phases
from relia_core.life.result import Confidence
from relia_core.tables.life.reader import describe


@dataclass(frozen=True, eq=False)
class HazardStudy:
    """All that depends on the data alone."""

    data: LifeData
    source: str
    modes: dict[str, CumulativeHazard]
    on_test: TimeOnTest
    comparison: Comparison


def study(data: LifeData, credit: str) -> HazardStudy:
    """Work out the plots and fit every model, once for the data."""

    def build() -> HazardStudy:
        source = f"{credit} {describe(data)}."
        return HazardStudy(
            data, source, hazard_by_mode(data), time_on_test(data), compare(data, HAZARD_MODELS)
        )

    return remember("hazard", (data, credit), build, "Fitting the bathtub model…")


def choose_age(data: LifeData) -> float:
    """The age at which to give the mean residual life."""
    start, step = suggested_ages(data)
    return controls.number(
        ("lives.working age", data.unit),
        with_unit("Age of a working unit", data.unit),
        start,
        0.0,
        float(data.time.max()),
        step,
        help="The page gives the mean life that is left at this age.",
    )


def overview(
    result: HazardStudy, model: str, level: float, margin: float, age: float, notes: tuple[str, ...]
) -> None:
    """The verdict, the chosen model's figures, and the two plots."""
    data, comparison, confidence = result.data, result.comparison, Confidence(level)
    if why_not := comparison.refused.get(model):
        notes += (f"{why_not} The best other model is shown.",)
    candidates = (*comparison.ranked, *comparison.set_aside)
    fit = next((one for one in candidates if one.title == model), candidates[0]).fit
    phases = life_phases(fit.solution.distribution, data.time.max(), margin)
    summarise = partial(hazard_summary, result.on_test.shape, fit, phases, margin, confidence)
    summary = remember("hazard summary", (fit, level, margin), summarise, "Working out the bounds…")
    left = remember(
        "life left", (fit, level, age), partial(residual_life_value, fit, age, confidence)
    )
    show_answer(replace(summary, values=(*summary.values, left)))

    rivals = [one.fit for one in comparison.ranked if one.fit is not fit][:2]
    rates = remember("rates", (data, level), partial(band_rates, data, level))
    rate_plot = hazard_rate_plot(rates, level, [fit, *rivals], phases, data.unit)
    hazard_plot = cumulative_hazard_plot(result.modes, data.unit)
    figures = {
        "cumulative-hazard": with_footnote(
            hazard_plot, f"{result.source} Lines: ln H regressed on ln t."
        ),
        "failure-rate": with_footnote(
            replace(rate_plot, subtitle=summary.headline), f"{result.source} {summary.method}"
        ),
    }
    for column, (key, figure) in zip(st.columns(2), figures.items(), strict=True):
        with column:
            figure_card(figure, key, height=400)
    show_notes((*notes, *summary.notes))
    st.caption(escaped(summary.method))


def models(result: HazardStudy) -> None:
    """The bathtub model and its sub-models, ranked."""
    show_ranking(result.comparison, "Hazard models compared")
    st.caption("The bathtub model is H(t) = λ1 t^β1 + λ2 t^β2 exp(kt). The others fix some of it.")


def hazard_worksheet(result: HazardStudy) -> None:
    """The lines of the cumulative hazard plot, and the sums behind its points."""
    small_table(lines_table(result.modes, result.data))
    long_table_card(
        remember("worksheet", result, partial(worksheet, result.modes, result.data.unit)),
        "Hazard worksheet",
    )


def total_time(result: HazardStudy) -> None:
    """The plot on which the verdict rests."""
    st.caption(
        "Along the diagonal the rate is constant. A curve that bows above it shows a rising rate,"
        " and below it a falling one. A bathtub is flat, then steep, then flat again."
    )
    figure = replace(
        time_on_test_plot(result.on_test), subtitle=shape_verdict(result.on_test.shape)[0]
    )
    with st.container(width=640):
        figure_card(with_footnote(figure, result.source), "total-time", height=460)
