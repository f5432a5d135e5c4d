"""The failures and planned replacements to come, and the stock that covers them."""

from dataclasses import replace
from typing import Any

import numpy as np

from relia_core.analyses.planner import settings
from relia_core.analyses.planner.basis import Basis
from relia_core.analyses.planner.costs import choose_costs
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_values
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.answers.settings import Number
from relia_core.answers.values import Value
from relia_core.arrays import Array
from relia_core.figures.planner import forecast_plot
from relia_core.formatting import counted, level, number, quantity, short, with_unit
from relia_core.life.models.base import Distribution
from relia_core.maintenance.advice import advise
from relia_core.maintenance.forecast import RUNS, Forecast, forecast, parameter_draws, round_period
from relia_core.maintenance.plant.records import Plant
from relia_core.maintenance.replacement import Replacement

_USUAL_LEAD_DAYS = 30


def failures_and_spares(inputs: Inputs, basis: Basis) -> Answer:
    """The forecast by period, and the stock for a lead time."""
    unit, confidence, usual = basis.unit, basis.confidence.level, round_period(basis.life)
    ages, counts = _fleet(inputs, basis)
    period, periods = inputs[_time(settings.PERIOD, unit, usual)], inputs[settings.PERIODS]
    plant = basis.lives.read.plant if basis.lives else None
    lead = inputs[lead_time(plant) if plant else _time(settings.LEAD_TIME, unit, usual)]
    service, renewed = inputs[settings.SERVICE], inputs[settings.RENEWED]
    age = _planned_age(inputs, basis) if renewed and inputs[settings.WITH_PLANNED] else None
    runs = basis.history.futures if basis.history else RUNS
    draws = inputs.cached(parameter_draws)(basis.fit, runs) if basis.fit else None
    fleet = basis.life, draws, ages, counts, renewed, age
    found = inputs.cached(_forecast)(*fleet, period, periods, "The forecast")
    spares = inputs.cached(_forecast, "spares")(*fleet, lead, 1, "The lead time")
    answer = _summary(found, basis, int(counts.sum()), age)
    figure = with_values(forecast_plot(found, unit, confidence), answer, basis.credit)
    return replace(
        answer,
        values=_stock_values(spares, service, unit),
        plots=(Plot("forecast", figure, 340),),
        tables=(ResultTable("Forecast of failures", _table(found, unit, confidence)),),
    )


def lead_time(plant: Plant) -> Number[float]:
    """For a log it starts as a month's running."""
    usual = float(f"{_USUAL_LEAD_DAYS * plant.pace:.2g}")
    return _time(settings.LEAD_TIME, plant.lives.unit, usual)


def _time(setting: Number[float], unit: str, usual: float) -> Number[float]:
    least, most = min(usual, 1e-12), max(usual, 1e18)
    return setting.in_unit(unit, default=usual, least=least, most=most, step=usual / 10)


def _planned_age(inputs: Inputs, basis: Basis) -> float | None:
    """The user's age, or else the one that is advised."""
    costs, _ = choose_costs(inputs, basis, ())
    if basis.fit:
        terms = basis.evidence, costs, basis.practice, basis.confidence.level
        advised = advise(basis.fit, *terms).replace_at
    else:
        advised = Replacement(basis.life, costs.planned or 1, costs.failure or 1).interval
    hint = f"{short(advised, 4)}, as under When to replace" if advised else "None is advised"
    return inputs[settings.REPLACE_AT.in_unit(basis.unit, placeholder=hint)] or advised


def _forecast(
    life: Distribution,
    draws: Array | None,
    ages: Array,
    counts: Array,
    renewed: bool,
    age: float | None,
    period: float,
    periods: int,
    span: str,
) -> Forecast:
    return forecast(
        life, ages, counts, period, periods, renewed=renewed, replace_at=age, draws=draws, span=span
    )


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


def _summary(found: Forecast, basis: Basis, units: int, age: float | None) -> Answer:
    confidence, unit = basis.confidence.level, basis.unit
    doubt = "with the uncertainty of the fit" if basis.fit else "taking β and η as exact"
    lower, upper = (ends[-1] for ends in found.bounds(confidence, cumulative=True))
    span = f"{short(found.period * len(found.expected))} {unit}".strip()
    planned = f" and {number(found.planned.sum(), 3)} planned replacements" if age else ""
    policy = f"are replaced at {quantity(age, unit)}" if age else "have no planned replacement"
    return Answer(
        f"Of {counted(units, 'running unit')}, expect {number(found.expected.sum(), 3)} failures"
        f"{planned} in the next {span}.",
        f"With {level(confidence)} confidence there will be {lower:,.0f} to {upper:,.0f} failures.",
        (),
        f"Units run all the time and {policy}. A failed one is"
        f" {'replaced by a new one' if found.renewals.renewed else 'not replaced'}. Bounds are from"
        f" {found.draws.shape[1]:,} simulated futures, {doubt}.",
        verdict="failures-expected",
    )


def _table(found: Forecast, unit: str, confidence: float) -> dict[str, Any]:
    lower, upper = found.bounds(confidence)
    planned = {"Planned replacements": found.planned.round(3)} if found.planned.any() else {}
    return {
        with_unit("Period ends after", unit): found.period * np.arange(1, len(lower) + 1),
        "Expected failures": found.expected.round(3),
        f"At least ({level(confidence)})": lower,
        f"At most ({level(confidence)})": upper,
    } | planned


def _stock_values(found: Forecast, service: float, unit: str) -> tuple[Value, ...]:
    failures, planned = found.expected.sum(), found.planned.sum()
    kinds = f"parts, {number(planned, 3)} of them planned," if planned else "failures"
    return (
        Value(
            "Spares to stock", f"{found.spares(service):,}", f"enough {level(service)} of the time"
        ),
        Value(
            "Expected in the lead time",
            number(failures + planned, 3),
            f"{kinds} in {short(found.period)} {unit}".strip(),
        ),
    )
