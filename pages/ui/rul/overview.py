"""The first screen of the remaining-life page: the answer, two charts and the what-if sliders."""

from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_answer, show_finding, show_notes
from pages.ui.figure_card import figure_card
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from pages.ui.rul import sliders
from pages.ui.rul.conditions import choose_schedule
from pages.ui.rul.fitted import Fitted
from relia_core.analyses.rul import stress_words as stress_summary
from relia_core.analyses.rul import words as words
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_footnote
from relia_core.arrays import Array
from relia_core.degradation.outlook import (
    ForecastTerms,
    UnitForecast,
    forecast_unit,
    reliability_curves,
)
from relia_core.degradation.scenarios import SCENARIOS, Scenario, usable_chances
from relia_core.degradation.stresses.effects import Effect
from relia_core.degradation.stresses.limits import life_against_limit
from relia_core.degradation.threshold import Threshold
from relia_core.errors import NoEstimateError
from relia_core.figures.description import Figure
from relia_core.figures.limits import limit_plot
from relia_core.figures.wear import STARTING, survival_plot, wear_plot
from relia_core.monitoring.states import Harm

_BOUNDARIES = (
    "A state boundary is no alarm limit. It asks: what if the part tolerated this much? A level"
    " moves the whole stress. Each state's wear rate stays as fitted."
)
_keep = partial(remember, doing="")


@dataclass(frozen=True, eq=False)
class Future:
    """The scenario without the sliders and with them, and all that is said about it.

    ``findings`` go above the charts, and ``remark`` below them.
    """

    start: Scenario
    now: Scenario
    assumed: str = ""
    findings: tuple[str, ...] = ()
    remark: str = ""
    notes: tuple[str, ...] = ()
    harms: list[Harm] = field(default_factory=list)
    shifts: Array = field(default_factory=lambda: np.zeros(0))
    effects: list[Effect] = field(default_factory=list)
    limit_places: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Overview:
    """The case that the sliders now describe. ``now`` is None without a forecast."""

    fitted: Fitted
    unit: int
    asked: ForecastTerms
    threshold: Threshold | None
    future: Future
    now: UnitForecast | None
    summary: Answer
    credit: str

    def with_footnote(self, figure: Figure) -> Figure:
        """The figure with the finding above it, and its data and method below."""
        figure = replace(figure, subtitle=figure.subtitle or self.summary.headline)
        return with_footnote(figure, f"{self.credit} {self.summary.method}")


def show_overview(
    fitted: Fitted, unit: int, kind: str, credit: str, notes: tuple[str, ...], asked: ForecastTerms
) -> Overview:
    """A slider costs one forecast, and no fit."""
    model, data = fitted.model, fitted.model.data
    answer = st.container()
    # Without a threshold or a stress there is nothing for a slider to move.
    has_sliders = fitted.threshold or model.stresses or len(data.states) > 1
    plots, side = st.columns([9, 3], gap="medium") if has_sliders else (st.container(),) * 2
    with side:
        choose = _under_limits if model.stresses else _among_states
        future = choose(fitted, unit, kind, asked)
        of_limits = st.container()
        threshold = fitted.threshold and sliders.failure_slider(data, fitted.threshold)
        if moved := (threshold, future.now) != (fitted.threshold, future.start):
            sliders.reset_button()
        if has_sliders and not model.stresses:
            st.caption(_about_the_sliders(fitted, future))

    def forecast(slot: str, at: Threshold | None, scenario: Scenario) -> UnitForecast | None:
        case = (model, unit, at, scenario, asked)
        return _keep(slot, case, partial(forecast_unit, *case))

    start = now = record = None
    try:
        now = forecast("forecast", threshold, future.now)
        summary = None if now else words.failed_summary(model, unit, threshold)
        notes += usable_chances(data, dict(future.now.chances))[1] if future.now.chances else ()
    except NoEstimateError as error:
        summary = Answer("No forecast.", str(error), (), "")
    try:
        start = forecast("starting case", fitted.threshold, future.start) if moved else None
    except NoEstimateError:
        notes += ("The starting case has no forecast to compare with.",)
    findings = [words.finding_text(model), *future.findings]
    if test := fitted.test:
        record = _keep("record", (test, asked.confidence), partial(test.record, asked.confidence))
        findings.append(words.record_text(test, record))
    if now:
        summary = words.unit_summary(now, future.assumed, start, record, what_if=moved)
    assert summary is not None
    credit = f"{credit} {future.remark}".strip()
    view = Overview(fitted, unit, asked, threshold, future, now, summary, credit)
    with answer:
        show_answer(summary)
        show_finding("", " ".join(filter(None, findings)))
    with of_limits:
        second = _limit_figure(view) or _reliability_figure(view, start)
    with plots:
        left, right = st.columns(2) if second else (st.container(), None)
        with left:
            figure_card(
                view.with_footnote(wear_plot(model, unit, threshold, now, start)), "wear", 380
            )
        if right and second:
            with right:
                figure_card(view.with_footnote(second), "survival", 380)
        if future.remark:
            st.markdown(escaped(future.remark))
        show_notes((*summary.notes, *future.notes, *notes, *fitted.doubts))
        st.caption(escaped(summary.method))
    return view


def _under_limits(fitted: Fitted, unit: int, kind: str, asked: ForecastTerms) -> Future:
    """The unit's own conditions, within the sliders' operating limits."""
    stresses, data, start = fitted.model.stresses, fitted.model.data, Scenario(kind)
    assert stresses is not None
    effects = stresses.effects(asked.confidence)
    present = _keep("conditions", (stresses, unit, kind), partial(stresses.conditions, unit, start))
    limits, places = sliders.limit_sliders(effects, present, (data.names[unit], kind))
    now = replace(start, limits=limits)
    coming = stresses.conditions(unit, now) if limits else present
    running = stress_summary.conditions_text(data, unit, effects, present)
    limited = stress_summary.limits_text(effects, limits)
    assumed = (f"Stresses from '{fitted.stressed.log_name}'.", running, limited)
    notes = (
        *stress_summary.idle_limits(effects, limits),
        *stress_summary.stress_doubts(data, unit, effects, coming),
    )
    findings = (stress_summary.effects_text(effects), limited or running)
    return Future(
        start,
        now,
        " ".join(filter(None, assumed)),
        findings,
        "",
        notes,
        effects=effects,
        limit_places=places,
    )


def _among_states(fitted: Fitted, unit: int, kind: str, asked: ForecastTerms) -> Future:
    """The future states, with sliders on their boundaries where the mix comes from a log."""
    stressed, data = fitted.stressed, fitted.model.data
    if kind == "mix" and (mix := stressed.mix):
        chances = partial(mix.chances, fitted=fitted.options.fitted_stresses)
        harms, shifts = sliders.state_sliders(stressed)
        before, after = chances(stressed.harms, 0 * shifts), chances(harms, shifts)
        start, now = (Scenario(chances=tuple(one.items())) for one in (before, after))
        assumed = f"States as in the stress log '{stressed.log_name}'."
        remark = words.chances_line(before, after)
        return Future(start, now, assumed, remark=remark, harms=harms, shifts=shifts)
    scenario = choose_schedule(data) if kind == "schedule" else Scenario(kind)
    if len(data.states) == 1:
        return Future(scenario, scenario)
    findings = (words.present_state_text(data, unit),) if kind == "present" else ()
    return Future(scenario, scenario, f"From now on: {SCENARIOS[kind].lower()}.", findings)


def _limit_figure(view: Overview) -> Figure | None:
    """Life against the limit on a stress that matters, and which limit reaches the shutdown."""
    now, shown = view.now, {one.stress.name: one for one in view.future.effects if one.law}
    if now is None or not shown:
        return None
    name = next(iter(shown))
    if len(shown) > 1:
        name = controls.select("wear.limited stress", "Plot the limit on", list(shown))
    others = tuple(limit for limit in now.scenario.limits if limit.stress != name)
    scenario = replace(now.scenario, limits=others)
    inputs = (now.model, now.unit, now.threshold, name, scenario)
    curve = _keep("limit curve", inputs, partial(life_against_limit, now, shown[name], scenario))
    time = None
    if shutdown := sliders.choose_shutdown(now.model.data, now.unit):
        time, target = shutdown
        show_finding(stress_summary.reaching_text(curve, time, view.asked.risk, target), "")
    return limit_plot(curve, now, view.future.limit_places[name], time)


def _reliability_figure(view: Overview, start: UnitForecast | None) -> Figure | None:
    if view.now is None or np.isnan(view.now.outlook.risk[0]):
        return None
    cases = {STARTING: start, "With the sliders": view.now} if start else {"This case": view.now}
    time, curves = reliability_curves(cases)
    return survival_plot("Reliability from now", time, curves, view.now.model.data.time_unit)


def _about_the_sliders(fitted: Fitted, future: Future) -> str:
    if future.now.chances:
        return _BOUNDARIES
    if fitted.stressed.mix:
        return "For sliders on the states, choose their observed mix under 'From now on'."
    return "For sliders on operating limits, add a stress log in the sidebar."
