"""The tabs that look closer at a forecast."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from pages.ui.answer import small_table
from pages.ui.figure_card import figure_card, long_table_card
from pages.ui.memory import remember
from pages.ui.monitor.inputs import choose_pair
from pages.ui.rul.overview import Study
from relia_core.degradation.outlook import curves_by_state, fleet_outlook, track
from relia_core.degradation.what_if import life_over_thresholds, threshold_of
from relia_core.figures.description import with_unit
from relia_core.figures.wear import (
    colours_of_states,
    steps_plot,
    survival_plot,
    threshold_map,
    track_plot,
)
from relia_core.reports.rul_summary import fleet_table, rates_table, wear_checks_table


def tabs_of(study: Study) -> dict[str, Callable[[], None]]:
    """The tabs that have something to show for this forecast."""
    data, running = study.fit.data, study.now is not None
    views = (
        ("Fleet", fleet, len(data.names) > 1),
        ("Each state", by_state, running and len(data.states) > 1),
        (
            "Two thresholds",
            two_thresholds,
            running and study.scenario.chances and len(study.harms) > 1,
        ),
        ("From inspection to inspection", history, True),
        ("Wear rates and checks", model, True),
    )
    return {title: partial(view, study) for title, view, applies in views if applies}


def fleet(study: Study) -> None:
    """Every unit, the most urgent first."""
    case = (study.fit, study.threshold, study.scenario, study.asked)

    def build() -> dict[str, object]:
        return fleet_table(study.fit, *fleet_outlook(*case), study.asked)

    st.caption(
        "With the sliders and the scenario as they are now. Times count from each unit's last"
        " reading."
    )
    long_table_card(remember("fleet", case, build, "Forecasting every unit…"), "Fleet")


def by_state(study: Study) -> None:
    """Reliability if each state were to last."""
    assert study.now is not None
    data = study.fit.data
    curves = curves_by_state(study.now)
    figure = survival_plot(
        "Reliability in each state", *curves, data.time_unit, colours_of_states(data.states)
    )
    figure_card(study.signed(figure), "by-state")


def two_thresholds(study: Study) -> None:
    """Life left over the thresholds of two stresses."""
    mix = study.stated.mix
    assert mix is not None and study.now is not None
    names = [stress.name for stress in mix.stresses]
    across, up = choose_pair("wear", names)
    places, ranges = (names.index(across), names.index(up)), mix.ranges(study.stated.harms)
    grids = {place: np.linspace(*ranges[place], 14) for place in places}
    fitted = study.model.fitted_stresses
    build = partial(
        life_over_thresholds,
        study.fit,
        study.now.cases,
        mix,
        study.harms,
        study.shifts,
        grids,
        fitted=fitted,
    )
    life = remember(
        "threshold map", (study.now, places, study.harms, study.shifts.tolist(), fitted), build
    )
    axes = {
        with_unit(f"{names[place]} threshold", mix.stresses[place].unit): grid
        for place, grid in grids.items()
    }
    first, second = (threshold_of(study.harms[place]) for place in places)
    figure_card(
        study.signed(threshold_map(axes, life, (first, second), study.fit.data.time_unit)),
        "map",
        440,
    )
    if np.isnan(life).any():
        st.caption("A cell is empty where it would need a state in which no wear was measured.")


def history(study: Study) -> None:
    """How the forecast moved from inspection to inspection."""
    case = (study.fit, study.unit, study.threshold, study.scenario, study.asked.confidence)
    ages, lives = remember("track", case, partial(track, *case))
    if not len(ages):
        st.markdown("This unit has no reading short of the threshold.")
        return
    figure_card(
        study.signed(track_plot(ages, lives, study.asked.confidence, study.fit.data.time_unit)),
        "track",
    )
    st.caption(
        "Each point uses the wear at that inspection, with the rates fitted to all readings."
    )


def model(study: Study) -> None:
    """The wear rates, and the checks of the fit."""
    small_table(rates_table(study.fit, study.asked.confidence))
    left, right = st.columns(2)
    with left:
        small_table(wear_checks_table(study.checks))
    if study.checks.scores is not None:
        with right:
            figure_card(
                replace(study.signed(steps_plot(study.checks.scores)), subtitle=""), "steps", 340
            )
