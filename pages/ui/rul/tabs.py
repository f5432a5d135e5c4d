"""The tabs that look closer at a forecast."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_finding, show_method, small_table
from pages.ui.figure_card import figure_card, long_table_card
from pages.ui.memory import remember
from pages.ui.monitor.inputs import choose_pair
from pages.ui.rul.overview import Overview
from relia_core.analyses.rul import words as words
from relia_core.analyses.rul.stress_words import effects_table
from relia_core.degradation.backtest import backtest
from relia_core.degradation.outlook import fleet_outlook, track
from relia_core.degradation.states.what_if import (
    curves_by_state,
    life_over_thresholds,
    threshold_of,
)
from relia_core.figures.track_record import indicators_plot, record_plot
from relia_core.figures.wear import (
    colours_of_states,
    steps_plot,
    survival_plot,
    threshold_map,
    track_plot,
)
from relia_core.formatting import rough_share, with_unit


def tabs_of(view: Overview) -> dict[str, Callable[[], None]]:
    """The tabs that have something to show for this forecast."""
    data, future = view.fitted.model.data, view.future
    running = view.now is not None and not np.isnan(view.now.outlook.risk[0])
    tabs = (
        ("Fleet", fleet, len(data.own_units) > 1),
        ("Track record", track_record, True),
        ("Indicators", indicators, data.indicators),
        ("Each state", by_state, running and len(data.states) > 1),
        ("Two state boundaries", two_boundaries, running and len(future.harms) > 1),
        ("From inspection to inspection", history, True),
        ("Wear rates and checks", evidence, len(data.steps.row) > 1),
    )
    return {title: partial(tab, view) for title, tab, applies in tabs if applies}


def fleet(view: Overview) -> None:
    """Every unit, the most urgent first."""
    case = (view.fitted.model, view.threshold, view.future.now, view.asked)

    def build() -> dict[str, object]:
        return words.fleet_table(view.fitted.model.data, *fleet_outlook(*case), view.asked)

    st.caption(
        "With the sliders and the scenario as they are now. Times count from each unit's last"
        " reading."
    )
    long_table_card(remember("fleet", case, build, "Forecasting every unit…"), "Fleet")


def track_record(view: Overview) -> None:
    """The same forecast, tried on the units' own past."""
    fitted, data = view.fitted, view.fitted.model.data
    cuts = {cut: name.capitalize() for cut, name in words.CUTS.items()}
    cut = controls.radio("rul.cut", "Cut the readings at", cuts, 0.5, horizontal=True)
    test = fitted.test
    if cut != 0.5:
        again = partial(backtest, fitted.model, fitted.refit, fitted.threshold, cut)
        test = remember("backtest", (fitted, cut), again, "Forecasting from the earlier readings…")
    if test is None:
        st.markdown("There are too few readings before this cut to forecast from, so no record.")
        return
    record = test.record(view.asked.confidence)
    finding = words.record_text(test, record)
    show_finding(finding, words.record_verdict(record))
    names = [words.unit_label(data, unit) for unit in record.units]
    figure = replace(record_plot(record, names, data.time_unit), subtitle=finding)
    figure_card(view.with_footnote(figure), "record", 420)
    show_method(words.record_method(test, has_log=bool(fitted.model.stresses)))
    long_table_card(words.record_table(data, record), "Track record")


def indicators(view: Overview) -> None:
    """Which of the measurements carry the combined indicator."""
    shares = words.indicator_shares(view.fitted.model.data)
    figure_card(
        view.with_footnote(indicators_plot(shares)), "indicators", 130 + 30 * min(len(shares), 12)
    )
    show_method(
        "The measurements are weighted by least squares, so that their sum is 0 when a unit is new"
        " and 1 at a usual failure. Those that say the same share their weight."
    )
    small_table({"Indicator": list(shares), "Share": list(map(rough_share, shares.values()))})


def by_state(view: Overview) -> None:
    """Reliability if each state were to last."""
    assert view.now is not None
    data = view.fitted.model.data
    curves = curves_by_state(view.now)
    figure = survival_plot(
        "Reliability in each state", *curves, data.time_unit, colours_of_states(data.states)
    )
    figure_card(view.with_footnote(figure), "by-state")


def two_boundaries(view: Overview) -> None:
    """Life left over the boundaries of two stresses' states."""
    stressed, future = view.fitted.stressed, view.future
    mix, fitted = stressed.mix, view.fitted.options.fitted_stresses
    assert mix is not None and view.now is not None
    names = [stress.name for stress in mix.stresses]
    across, up = choose_pair("wear", names)
    places, ranges = (names.index(across), names.index(up)), mix.ranges(stressed.harms)
    grids = {place: np.linspace(*ranges[place], 14) for place in places}
    build = partial(
        life_over_thresholds, view.now, mix, future.harms, future.shifts, grids, fitted=fitted
    )
    inputs = (view.now, places, future.harms, future.shifts.tolist(), fitted)
    life = remember("threshold map", inputs, build)
    axes = {
        with_unit(f"{names[place]} state boundary", mix.stresses[place].unit): grid
        for place, grid in grids.items()
    }
    first, second = (threshold_of(future.harms[place]) for place in places)
    figure = threshold_map(axes, life, (first, second), stressed.data.time_unit)
    figure_card(view.with_footnote(figure), "map", 440)
    if np.isnan(life).any():
        st.caption("A cell is empty where it would need a state in which no wear was measured.")


def history(view: Overview) -> None:
    """How the forecast moved from inspection to inspection."""
    model, confidence = view.fitted.model, view.asked.confidence
    case = (model, view.unit, view.threshold, view.future.now, confidence)
    ages, lives = remember("track", case, partial(track, *case))
    if not len(ages):
        st.markdown("This unit has no second reading before its failure.")
        return
    figure_card(
        view.with_footnote(track_plot(ages, lives, confidence, model.data.time_unit)), "track"
    )
    st.caption(
        "Each point uses the unit's readings up to that inspection, with the model fitted to all"
        " readings. For forecasts without that hindsight, see the track record."
    )


def evidence(view: Overview) -> None:
    """What the model found, and the checks of the fit."""
    model, confidence = view.fitted.model, view.asked.confidence
    if view.future.effects:
        small_table(effects_table(view.future.effects, confidence))
    for table in model.evidence(confidence):
        small_table(table)
    if (scores := model.step_scores()) is not None:
        figure_card(replace(view.with_footnote(steps_plot(scores)), subtitle=""), "steps", 340)
