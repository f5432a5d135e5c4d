"""The tabs that need no readings: a gamma process and the shock model, from typed parameters."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from pages.ui import controls
from pages.ui.alt.link import handed_on_test
from pages.ui.answer import show_values, small_table
from pages.ui.editor import kept_editor
from pages.ui.figure_card import figure_card
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from pages.ui.study.state import work
from relia_core.alt.questions import state_factors
from relia_core.analyses.rul.words import life_values
from relia_core.answers.answer import Value
from relia_core.answers.captions import with_footnote
from relia_core.degradation.outlook import ForecastTerms, typed_outlook
from relia_core.degradation.shocks import ShockModel, exponential_residual_life
from relia_core.figures.wear import shock_plot, survival_plot
from relia_core.formatting import number, percent, short, with_unit

_STATES = ["in control", "first stress", "second stress", "both"]
_SHARES = {"Share of time (%)": [70.0, 15, 10, 5]}


def gamma_process(confidence: float) -> None:
    """A forecast from parameters that come from elsewhere."""
    st.caption("It opens on the shaft example's parameters. They are taken as exact.")
    with st.container(horizontal=True):
        wear = _number("gamma.wear", "Wear now", 2.426, 0.0)
        limit = _number("gamma.limit", "Wear at failure", 4.0)
        interval = _number("gamma.interval", "Interval", 1120.0)
    start = {"Shape per interval": [1.904, 3.704, 4.968, 9.506], "Scale": [0.1088] * 4}
    table = kept_editor("gamma.states", pd.DataFrame({"State": _STATES, **start, **_SHARES}))
    shapes, scales, shares = table.iloc[:, 1:].to_numpy(dtype=float).T
    asked = ForecastTerms(confidence, interval)
    found, time, curve = typed_outlook(shapes, scales, shares / 100, limit - wear, asked)
    show_values(life_values(found, asked, ""))
    figure = survival_plot("Reliability from typed parameters", time, {"This case": curve}, "")
    figure_card(with_footnote(figure, "Gamma process with typed parameters."), "typed", 320)


def shock_model() -> None:
    """Wear with stress shocks, and the mean residual life."""
    st.caption(
        "Each step adds exponential wear. The unit fails at the wear limit, or earlier by a shock,"
        " which wear, age and the state's acceleration factor make more likely. The values are"
        " an example."
    )
    with st.container(horizontal=True):
        alpha = _number("shock.alpha", "Steps per unit of wear, α", 2.0)
        limit = _number("shock.limit", "Wear limit", 10.0)
        wear_effect = _number("shock.wear effect", "Sensitivity to wear", 0.01, 0.0)
        stress_effect = _number("shock.stress effect", "Sensitivity to the stresses", 0.001, 0.0)
        step = _number("shock.step", "Time per step", 1.0)
        age = _number("shock.age", "Age now", 5.0, 0.0)
    start = {"State": _STATES, "Acceleration factor": [1, 1.7, 1.9, 2.6], **_SHARES}
    table = _states_from_study()
    if table is None:
        table = kept_editor("shock.states", pd.DataFrame(start))
    factors, shares = table.iloc[:, 1:].to_numpy(dtype=float).T
    model = ShockModel(
        alpha, limit, wear_effect, stress_effect, step, tuple(factors), tuple(shares / 100)
    )
    calm = replace(model, factors=(1.0,), chances=(1.0,))
    model, calm = remember("shocks", model, lambda: (model, calm))
    left = model.mean_residual_life(age)
    show_values(
        [
            Value(
                "Mean life",
                number(model.mean_residual_life(0)),
                f"in control: {number(calm.mean_residual_life(0))}",
            ),
            Value(f"Chance of reaching {short(age)}", percent(model.reliability_at(age))),
            Value(f"Mean life left at {short(age)}", number(left)),
        ]
    )
    figure = shock_plot(step, {"These states": model.reliability, "In control": calm.reliability})
    figure_card(
        with_footnote(figure, "Wear with stress shocks, from typed parameters."), "shocks", 320
    )
    mean = _number(
        "shock.mean life", "If lives are exponential instead: the mean life in control", 10_000.0
    )
    lives = [number(exponential_residual_life(mean, factor)) for factor in factors]
    small_table({"State": list(map(str, table["State"])), "Mean life left, at any age": lives})


def _states_from_study() -> pd.DataFrame | None:
    """The states with the factors of the accelerated test, if the user wants those."""
    label = "Take the factors from the accelerated test"
    if not work().handed_on.acceleration or not controls.tick("shock.from test", label):
        return None
    fit, use = handed_on_test()
    st.caption(escaped(f"In control means {fit.relation.text(use)}, the study's use stress."))
    with st.container(horizontal=True):
        high = [
            controls.number(
                ("accelerated.out of control", stress.name),
                with_unit(f"{stress.name} when out of control", stress.unit),
                float(usual),
                -1e15,
                1e15,
            )
            for stress, usual in zip(
                fit.relation.stresses, np.median(fit.study.levels, axis=0), strict=True
            )
        ]
    factors = state_factors(fit, use, high)
    shares = _SHARES if len(factors) == len(_STATES) else {"Share of time (%)": [70.0, 30]}
    start = pd.DataFrame(
        {"State": _STATES[: len(factors)], "Acceleration factor": factors, **shares}
    )
    return kept_editor(("accelerated.states", *(f"{factor:.4g}" for factor in factors)), start)


def _number(name: str, label: str, value: float, least: float = 1e-9) -> float:
    return controls.number(name, label, value, least, 1e12, value / 10)
