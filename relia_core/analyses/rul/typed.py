"""Forecasts that need no readings: a gamma process and the shock model, from typed parameters."""

from dataclasses import replace

import numpy as np

from relia_core.alt.questions import state_factors
from relia_core.analyses.alt.analysis import handed_on_test
from relia_core.analyses.rul import settings
from relia_core.analyses.rul.by_state import chosen_times, reliability_table
from relia_core.analyses.rul.words import life_values
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_footnote
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.answers.settings import Columns, Grid
from relia_core.answers.values import Value
from relia_core.arrays import Array
from relia_core.degradation.outlook import ForecastTerms, typed_by_state, typed_outlook
from relia_core.degradation.shocks import ShockModel, exponential_residual_life
from relia_core.figures.wear import shock_plot, survival_plot
from relia_core.formatting import number, percent, short


def gamma_process(confidence: float, inputs: Inputs) -> Answer:
    """A forecast from parameters that come from elsewhere."""
    wear, limit = inputs[settings.GAMMA_WEAR], inputs[settings.GAMMA_LIMIT]
    terms = ForecastTerms(confidence, inputs[settings.GAMMA_INTERVAL])
    states = inputs[settings.GAMMA_STATES]
    shapes, scales, shares = _numbers(states)
    times = chosen_times(inputs[settings.GAMMA_TIMES])
    found, time, curve = typed_outlook(shapes, scales, shares / 100, limit - wear, terms)
    figure = survival_plot("Reliability from typed parameters", time, {"This case": curve}, "")
    chances = typed_by_state(shapes, scales, limit - wear, times / terms.horizon)
    names = [name or "" for name in states["State"]]
    return Answer(
        rests_on="nothing",
        tables=(reliability_table(times, zip(names, chances, strict=True), ""),),
        intro="It opens on the shaft example's parameters. They are taken as exact.",
        values=life_values(found, terms, ""),
        plots=(Plot("typed", with_footnote(figure, "Gamma process with typed parameters."), 320),),
    )


def shock_model(inputs: Inputs) -> Answer:
    """Wear with stress shocks, and the mean residual life."""
    alpha, limit = inputs[settings.SHOCK_ALPHA], inputs[settings.SHOCK_LIMIT]
    wear_effect, stress_effect = (
        inputs[settings.SHOCK_WEAR_EFFECT],
        inputs[settings.SHOCK_STRESS_EFFECT],
    )
    step, age = inputs[settings.SHOCK_STEP], inputs[settings.SHOCK_AGE]
    from_test = inputs.handed_on.acceleration and inputs[settings.FROM_TEST]
    states = inputs[_states_from_test(inputs) if from_test else settings.SHOCK_STATES]
    factors, shares = _numbers(states)
    model = inputs.cached(ShockModel)(
        alpha, limit, wear_effect, stress_effect, step, tuple(factors), tuple(shares / 100)
    )
    calm = replace(model, factors=(1.0,), chances=(1.0,))
    values = (
        Value(
            "Mean life",
            number(model.mean_residual_life(0)),
            f"in control: {number(calm.mean_residual_life(0))}",
        ),
        Value(f"Chance of reaching {short(age)}", percent(model.reliability_at(age))),
        Value(f"Mean life left at {short(age)}", number(model.mean_residual_life(age))),
    )
    figure = shock_plot(step, {"These states": model.reliability, "In control": calm.reliability})
    mean = inputs[settings.SHOCK_MEAN_LIFE]
    lives = [number(exponential_residual_life(mean, factor)) for factor in factors]
    table = {"State": [name or "" for name in states["State"]], "Mean life left, at any age": lives}
    return Answer(
        rests_on="nothing",
        intro="Each step adds exponential wear. The unit fails at the wear limit, or earlier by a"
        " shock, which wear, age and the state's acceleration factor make more likely. The values"
        " are an example.",
        values=values,
        plots=(
            Plot(
                "shocks",
                with_footnote(figure, "Wear with stress shocks, from typed parameters."),
                320,
            ),
        ),
        tables=(ResultTable("Exponential lives", table, "brief"),),
    )


def _states_from_test(inputs: Inputs) -> Grid:
    """The table of states, with the factors of the accelerated test."""
    fit, use = handed_on_test(inputs)
    high = [
        inputs[
            settings.OUT_OF_CONTROL.given(
                one.name, subject=one.name, unit=one.unit, default=float(usual)
            )
        ]
        for one, usual in zip(
            fit.relation.stresses, np.median(fit.study.levels, axis=0), strict=True
        )
    ]
    factors = list(map(float, state_factors(fit, use, high)))
    start = settings.SHOCK_STATES.default
    if len(factors) == 2:
        start = {**start, "State": start["State"][:2], settings.SHARE_COLUMN: [70.0, 30.0]}
    return settings.TEST_STATES.given(
        *(f"{factor:.4g}" for factor in factors),
        default={**start, "Acceleration factor": factors},
        captions=(f"In control means {fit.relation.text(use)}, the test's use stress.",),
    )


def _numbers(states: Columns) -> Array:
    """The columns after the states' names. An empty cell is NaN."""
    return np.array(list(states.values())[1:], dtype=float)
