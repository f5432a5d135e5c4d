"""The shock model, fitted to the user's readings."""

from dataclasses import replace

import numpy as np

from relia_core.analyses.rul import settings, typed
from relia_core.analyses.rul.overview import WearCase
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_footnote
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.answers.values import Value, span, value_of
from relia_core.degradation.shock_fit import ShockFit, fit_shocks
from relia_core.errors import Unanswered
from relia_core.figures.description import GREY, Figure, Series
from relia_core.figures.wear import shock_plot
from relia_core.formatting import counted, level, listing, number, per, quantity, with_unit
from relia_core.life.empirical.nonparametric import kaplan_meier, risk_table
from relia_core.notes import Note

_ONLY_THEIR_SUM = (
    "No data can tell the sensitivities to two stresses, b and c, apart: only their sum enters the"
    " model. What each stress does shows in its state's factor."
)


def shock_model(case: WearCase, inputs: Inputs) -> Answer:
    """From typed parameters, until the user asks for the fit."""
    if not inputs[settings.SHOCK_FITTED]:
        return typed.shock_model(inputs)
    data, threshold = case.fitted.stressed.data, case.fitted.threshold
    if threshold is None:
        raise Unanswered(
            "The shock model needs one measure of wear and its failure threshold, to tell a"
            " worn-out unit from one that failed by a shock."
        )
    fit = inputs.cached(fit_shocks)(data, threshold, case.terms.confidence)
    model, unit = fit.model, data.time_unit
    mean = quantity(model.mean_residual_life(0), unit)
    method = (
        f"Maximum likelihood on {counted(fit.steps, 'step')} of about {quantity(model.step, unit)}"
        f" and {counted(fit.shocks, 'shock')}, with {level(case.terms.confidence)} bounds."
    )
    return Answer(
        values=(
            Value("Mean life of a new unit", mean, "at the fitted values"),
            value_of("Steps per unit of wear, α", fit.alpha, per(data.wear_unit)),
            value_of("Sensitivity to wear, a", fit.wear_effect),
            value_of("Sensitivity to the stresses, b + c", fit.stress_effect),
        ),
        method=method,
        notes=_doubts(fit),
        findings=(_told_apart(fit), _ONLY_THEIR_SUM),
        plots=(Plot("shocks", with_footnote(_plot(fit, unit), f"{case.credit} {method}"), 320),),
        tables=_factors(fit, case.terms.confidence) if fit.factors else (),
        rests_on="data",
    )


def _told_apart(fit: ShockFit) -> str:
    """Whether the shocks can be put down to wear, or to age."""
    needs_wear, needs_age = fit.wear_effect.lower > 0, fit.stress_effect.lower > 0
    if needs_wear and needs_age:
        return "Both wear and age make a shock more likely."
    if needs_wear:
        return "Wear makes a shock more likely. The data does not show that age adds to it."
    if needs_age:
        return "Age makes a shock more likely. The data does not show that wear adds to it."
    return (
        "Wear and age rise together, and this data cannot tell a from b + c: either alone explains"
        " the shocks. The reliability is known better than they are."
    )


def _doubts(fit: ShockFit) -> tuple[Note, ...]:
    notes = []
    if not fit.has_exponential_steps:
        text = (
            f"The steps of wear have {number(fit.scatter, 2)} times the variance that the shock"
            " model assumes, so its spread of lives is wrong for this data. Rely on the forecast"
            " above."
        )
        notes.append(Note("steps-not-exponential", text))
    if fit.pooled:
        text = (
            "A factor takes a shock and a survived step in its state. Lacking one,"
            f" {listing(fit.pooled)} had to be counted with {fit.reference}."
        )
        notes.append(Note("states-pooled", text))
    return tuple(notes)


def _factors(fit: ShockFit, confidence: float) -> tuple[ResultTable]:
    factors = fit.factors.values()
    columns = {
        "State": [fit.reference, *fit.factors],
        "Acceleration factor": ["1", *(number(one.estimate, 3) for one in factors)],
        f"{level(confidence)} bounds": ["", *map(span, factors)],
    }
    return (ResultTable("Fitted factors", columns, "brief"),)


def _plot(fit: ShockFit, unit: str) -> Figure:
    """The model's reliability beside the share of the units that in fact survived."""
    figure = shock_plot(fit.model.step, {"Fitted model": fit.model.reliability})
    time, failures, at_risk = risk_table(fit.lives)
    survived = 100 * np.append(1, kaplan_meier(failures, at_risk))
    observed = Series("steps", "Observed", np.append(0, time), survived, colour=GREY)
    x = replace(figure.x, title=with_unit("Age", unit))
    return replace(figure, x=x, series=(*figure.series, observed))
