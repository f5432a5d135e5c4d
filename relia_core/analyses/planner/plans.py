"""The plans that rest on one life model: the replacement age, and failures and spares."""

from dataclasses import replace

import numpy as np

from relia_core.analyses.planner import settings, words
from relia_core.analyses.planner.basis import Basis, choose_basis
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_values
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.answers.settings import Number
from relia_core.arrays import Array
from relia_core.figures.planner import cost_plot, forecast_plot
from relia_core.life.models.base import Distribution
from relia_core.life.result import LifeFit
from relia_core.maintenance.forecast import Forecast, forecast, parameter_draws, round_period
from relia_core.maintenance.replacement import Replacement
from relia_core.notes import Note

_MAY_NOT_PAY = Note(
    "may-not-pay", "Within the bounds of β, planned replacement may not pay at all."
)
_NO_BOUNDS = Note(
    "no-bounds", "The uncertainty of this fit is not shown. Choose the Weibull to see it."
)


def replacement(inputs: Inputs) -> Answer:
    """The best age at the user's costs."""
    basis = choose_basis(inputs)
    plan = Replacement(basis.life, inputs[settings.PLANNED_COST], inputs[settings.FAILURE_COST])
    lives = inputs.cached(words.across_beta)(basis.fit, basis.confidence)
    return replacement_answer(plan, basis, lives)


def replacement_answer(plan: Replacement, basis: Basis, lives: dict[str, Distribution]) -> Answer:
    """The best age, its cost curve, and how it moves over the ``lives`` at the bounds of β."""
    answer = words.replacement_summary(plan, basis.unit, basis.fit)
    others = {name: replace(plan, life=life) for name, life in lives.items()}
    figure = with_values(cost_plot(plan, others, basis.unit), answer, basis.credit)
    if others:
        table = ResultTable("Across β", words.beta_table(plan, others, basis.unit), "brief")
        answer = replace(answer, tables=(table,))
    elif basis.fit:
        answer = replace(answer, notes=(*answer.notes, _NO_BOUNDS))
    if plan.age is not None and any(other.age is None for other in others.values()):
        answer = replace(answer, notes=(_MAY_NOT_PAY, *answer.notes))
    return basis.under(replace(answer, plots=(Plot("cost", figure, 380),)))


def failures(inputs: Inputs) -> Answer:
    """The forecast by period, and the stock for a lead time."""
    basis = choose_basis(inputs)
    unit, level = basis.unit, basis.confidence.level
    ages, counts = _fleet(inputs, basis)
    period, periods = _time(inputs, settings.PERIOD, basis), inputs[settings.PERIODS]
    lead, service = _time(inputs, settings.LEAD_TIME, basis), inputs[settings.SERVICE]
    renewed = inputs[settings.RENEWED]
    fleet = basis.life, basis.fit, ages, counts, renewed
    found = inputs.cached(_forecast)(*fleet, period, periods, "The forecast")
    spares = inputs.cached(_forecast, "spares")(*fleet, lead, 1, "The lead time")
    answer = words.forecast_summary(found, int(counts.sum()), unit, level, renewed, bool(basis.fit))
    figure = with_values(forecast_plot(found, unit, level), answer, basis.credit)
    answer = replace(
        answer,
        values=words.spares_values(spares, service, unit),
        plots=(Plot("forecast", figure, 340),),
        tables=(ResultTable("Forecast of failures", words.forecast_table(found, unit, level)),),
    )
    return basis.under(answer)


def _forecast(
    life: Distribution,
    fit: LifeFit | None,
    ages: Array,
    counts: Array,
    renewed: bool,
    period: float,
    periods: int,
    span: str,
) -> Forecast:
    draws = parameter_draws(fit) if fit else None
    return forecast(life, ages, counts, period, periods, renewed=renewed, draws=draws, span=span)


def _fleet(inputs: Inputs, basis: Basis) -> tuple[Array, Array]:
    """The ages and the counts of the running units."""
    if lives := basis.lives:
        ages, counts = lives.read.running(lives.group)
        flag = settings.STILL_RUNNING
        if lives.read.spans:
            flag = flag.given(label="The units still running in the log")
        if len(ages) and inputs[flag]:
            return ages, counts
    count, age = inputs[settings.UNITS], inputs[settings.AGE.given(unit=basis.unit)]
    return np.array([age]), np.array([float(count)])


def _time(inputs: Inputs, setting: Number[float], basis: Basis) -> float:
    usual = round_period(basis.life)
    least, most = min(usual, 1e-12), max(usual, 1e18)
    return inputs[
        setting.in_unit(basis.unit, default=usual, least=least, most=most, step=usual / 10)
    ]
