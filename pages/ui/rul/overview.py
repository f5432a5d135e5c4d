"""The first screen of the remaining-life page: the answer, two charts and the what-if sliders."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_answer, show_notes
from pages.ui.figure_card import figure_card
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from pages.ui.rul.inputs import Model, Stated, choose_schedule
from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import WearChecks, check_wear, fit_wear, wear_doubts
from relia_core.degradation.law import WearFit
from relia_core.degradation.outlook import Asked, UnitForecast, forecast_unit, reliability_curves
from relia_core.degradation.scenarios import SCENARIOS, Scenario, usable_chances
from relia_core.degradation.what_if import threshold_of, with_threshold
from relia_core.errors import NoEstimateError
from relia_core.figures.description import Figure, with_unit
from relia_core.figures.wear import survival_plot, wear_plot
from relia_core.formatting import slider_range
from relia_core.monitoring.states import Harm
from relia_core.reports.captions import signed
from relia_core.reports.rul_summary import chances_line, failed_summary, unit_summary
from relia_core.reports.summary import Summary

_ASSUMED = (
    "A threshold asks: what if the part tolerated this much? A level moves the whole stress. The"
    " wear rate of each state stays as fitted."
)


@dataclass(frozen=True, eq=False)
class Study:
    """The fit, and the case that the sliders now describe. ``now`` is None without a forecast."""

    stated: Stated
    model: Model
    fit: WearFit
    checks: WearChecks
    unit: int
    asked: Asked
    threshold: float
    scenario: Scenario
    harms: list[Harm]
    shifts: Array
    now: UnitForecast | None
    summary: Summary
    credit: str

    def signed(self, figure: Figure) -> Figure:
        """The figure with the finding above it, and its data and method below."""
        return signed(
            replace(figure, subtitle=self.summary.headline), f"{self.credit} {self.summary.method}"
        )


def show_overview(
    stated: Stated,
    unit: int,
    threshold: float,
    kind: str,
    model: Model,
    credit: str,
    notes: tuple[str, ...],
    asked: Asked,
) -> Study:
    """Fit once; after that a slider costs one forecast."""
    data = stated.data
    if model.alone:
        data, unit = remember("alone", (data, unit), partial(data.only, unit)), 0
    fitter = partial(
        fit_wear, data, model.process, separate=model.separate, accelerating=model.accelerating
    )
    fit = remember(
        "wear fit", (data, model.process, model.separate, model.accelerating), fitter, "Fitting…"
    )
    checks = remember("wear checks", fit, partial(check_wear, fit), "Checking the fit…")
    answer = st.container()
    plots, side = st.columns([9, 3], gap="medium")
    first = now = Scenario(kind)
    shown = ""
    harms, shifts = list(stated.harms), np.zeros(len(stated.harms))
    future = f"From now on: {SCENARIOS[kind].lower()}." * (len(data.states) > 1)
    with side:
        if kind == "schedule":
            first = now = choose_schedule(data)
        elif kind == "mix" and (mix := stated.mix):
            chances = partial(mix.chances, fitted=model.fitted_stresses)
            before = chances(harms, shifts)
            harms, shifts = _stress_sliders(stated)
            after = chances(harms, shifts)
            first, now = (Scenario(chances=tuple(one.items())) for one in (before, after))
            shown = chances_line(before, after)
            future = f"States as in the stress log '{stated.log_name}'."
        limit = _failure_slider(data, threshold)
        st.caption(_ASSUMED if now.chances else _why_no_sliders(stated, kind))

    def forecast(slot: str, at: float, scenario: Scenario) -> UnitForecast | None:
        case = (fit, unit, at, scenario, asked)
        return remember(slot, case, partial(forecast_unit, *case), doing="")

    start = present = None
    try:
        present = forecast("forecast", limit, now)
        summary = failed_summary(fit, unit, limit)
        notes += usable_chances(fit, dict(now.chances))[1] if now.chances else ()
    except NoEstimateError as error:
        summary = Summary("No forecast.", str(error), (), "")
    if (limit, now) != (threshold, first):
        try:
            start = forecast("starting case", threshold, first)
        except NoEstimateError:
            notes += ("The starting case has no forecast to compare with.",)
    if present:
        summary = unit_summary(present, future, start)
    study = Study(
        stated,
        model,
        fit,
        checks,
        unit,
        asked,
        limit,
        now,
        harms,
        shifts,
        present,
        summary,
        f"{credit} {shown}".strip(),
    )
    with answer:
        show_answer(summary)
    with plots:
        _charts(study, start)
        if shown:
            st.markdown(escaped(shown))
        show_notes((*summary.notes, *notes, *stated.notes, *wear_doubts(fit, checks)))
        st.caption(escaped(summary.method))
    return study


def _charts(study: Study, start: UnitForecast | None) -> None:
    data = study.fit.data
    left, right = st.columns(2) if study.now else (st.container(), None)
    with left:
        figure_card(
            study.signed(wear_plot(data, study.unit, study.threshold, study.now, start)),
            "wear",
            400,
        )
    if right and study.now:
        cases = {"Starting case": start, "With the sliders" if start else "This case": study.now}
        curves = reliability_curves({name: case for name, case in cases.items() if case})
        with right:
            figure_card(
                study.signed(survival_plot("Reliability from now", *curves, data.time_unit)),
                "survival",
                400,
            )


def _stress_sliders(stated: Stated) -> tuple[list[Harm], Array]:
    mix, harms, shifts = stated.mix, [], []
    assert mix is not None
    with st.container(height=330 if len(mix.stresses) > 2 else "content", gap="xsmall"):
        for stress, harm, usual, ends in zip(
            mix.stresses, stated.harms, mix.mean, mix.ranges(stated.harms), strict=True
        ):
            low, high, step = slider_range(*ends)
            start = float(threshold_of(harm))
            name = ("wear.what-if threshold", stress.name)
            label = with_unit(f"{stress.name} threshold", stress.unit)
            harms.append(
                with_threshold(
                    harm, controls.what_if(name, (start,), label, start, low, high, step)
                )
            )
            reach = round((high - low) / 2 / step) * step
            label = with_unit(f"{stress.name} level, change from {usual:.4g}", stress.unit)
            name = ("wear.what-if level", stress.name)
            shifts.append(controls.what_if(name, (start,), label, 0.0, -reach, reach, step))
    return harms, np.array(shifts)


def _failure_slider(data: WearData, threshold: float) -> float:
    span = abs(threshold - float(data.reading(data.level.min())))
    low, high, step = slider_range(threshold - span / 3, threshold + span / 3)
    if threshold > 0 and data.reading(data.level).min() >= 0:
        low = max(low, 0.0)
    label = with_unit("What if it fails at", data.wear_unit)
    return controls.what_if(
        ("wear.what-if failure",), (threshold,), label, threshold, low, high, step
    )


def _why_no_sliders(stated: Stated, kind: str) -> str:
    if stated.mix:
        return "The sliders on the stresses apply to the observed mix of states."
    return "For sliders on the stresses, take the states from their log in 'Control charts'."
