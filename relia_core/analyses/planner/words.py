"""Replacement ages, forecasts, rankings and trends, in words and tables."""

from typing import Any

import numpy as np

from relia_core.answers.answer import Answer
from relia_core.answers.values import Value, value_of
from relia_core.arrays import Array
from relia_core.formatting import (
    counted,
    level,
    listing,
    number,
    p_value,
    per,
    percent,
    quantity,
    short,
    with_unit,
)
from relia_core.life.fitting import fit_life
from relia_core.life.models.base import Distribution
from relia_core.life.result import Confidence, Estimate, LifeFit
from relia_core.maintenance.components import Ranking
from relia_core.maintenance.forecast import RUNS, Forecast
from relia_core.maintenance.repairs import PowerLaw, Repairs, laplace
from relia_core.maintenance.replacement import Replacement
from relia_core.notes import Note

_WORTHWHILE, _FEW_FAILURES = 0.01, 10


def replacement_summary(plan: Replacement, unit: str, fit: LifeFit | None = None) -> Answer:
    """When to replace, or why not to."""
    notes = []
    idle = Value("Running to failure costs", quantity(plan.run_to_failure, per(unit)))
    method = (
        f"Age replacement at the least long-run cost, with {short(plan.planned_cost)} for a planned"
        f" replacement and {short(plan.failure_cost)} for a failure. Safety is not weighed."
    )
    if plan.age is None:
        why = "The failure rate does not rise enough with age for a new part to be worth its price."
        if plan.failure_cost <= plan.planned_cost:
            why = "A failure costs no more than a planned replacement."
        return Answer(
            "Planned replacement does not pay: run to failure.",
            why,
            (idle,),
            method,
            verdict="run-to-failure",
        )
    age = quantity(plan.age, unit)
    headline = f"Replace at {age}."
    advice = f"That costs {percent(plan.saving)} less than running to failure."
    if plan.saving < _WORTHWHILE:
        headline = "Planned replacement hardly pays."
        advice = f"The best age, {age}, saves less than {level(_WORTHWHILE)}."
    if fit and plan.age > fit.data.time.max():
        notes.append(
            Note(
                "extrapolation",
                "No unit in the data has reached that age, so it rests on the model alone.",
            )
        )
    values = (
        Value(
            "Best age", age, f"{percent(float(plan.life.unreliability(plan.age)))} fail before it"
        ),
        Value("Replacing then costs", quantity(plan.cost_rate, per(unit))),
        idle,
    )
    return Answer(
        headline,
        advice,
        values,
        method,
        tuple(notes),
        verdict="hardly-pays" if plan.saving < _WORTHWHILE else "replace",
    )


def across_beta(fit: LifeFit | None, confidence: Confidence) -> dict[str, Distribution]:
    """The life with β at each of its bounds, and η refitted to it."""
    if fit is None or fit.model != "weibull":
        return {}
    beta = fit.parameter("beta", confidence.level, bounds=confidence.bounds)
    lives = {}
    for side, value in (("lower", beta.lower), ("upper", beta.upper)):
        if 0.05 < value < 100:
            refitted = fit_life(fit.data, beta=value).solution.distribution
            lives[f"β at its {side} bound, {number(value, 3)}"] = refitted
    return lives


def beta_table(
    plan: Replacement, others: dict[str, Replacement], unit: str
) -> dict[str, list[str]]:
    """What the best age would be, and what the advised age would save, if β is otherwise."""
    plans = {"The estimate": plan, **others}
    table = {
        "If the truth is": list(plans),
        "Best age": [
            "run to failure" if p.age is None else quantity(p.age, unit) for p in plans.values()
        ],
    }
    if plan.age is not None:
        savings = (1 - p.rate(np.array([plan.age]))[0] / p.run_to_failure for p in plans.values())
        table["The advised age"] = [
            f"{'saves' if s >= 0 else 'loses'} {abs(100 * s):.0f} %" for s in savings
        ]
    return table


def forecast_summary(
    found: Forecast, units: int, unit: str, confidence: float, renewed: bool, fitted: bool
) -> Answer:
    """The failures over the whole forecast."""
    doubt = "with the uncertainty of the fit" if fitted else "taking β and η as exact"
    lower, upper = (ends[-1] for ends in found.bounds(confidence, cumulative=True))
    total, span = (
        found.expected.sum(),
        f"{short(found.period * len(found.expected))} {unit}".strip(),
    )
    return Answer(
        f"Of {counted(units, 'running unit')}, expect {number(total, 3)} failures in the next"
        f" {span}.",
        f"With {level(confidence)} confidence there will be {lower:,.0f} to {upper:,.0f}.",
        (),
        f"Units run all the time, with no planned replacement, and a failed one is"
        f" {'replaced by a new one' if renewed else 'not replaced'}. Bounds are from {RUNS:,}"
        f" simulated futures, {doubt}.",
        verdict="failures-expected",
    )


def forecast_table(found: Forecast, unit: str, confidence: float) -> dict[str, Any]:
    """A row for each period."""
    lower, upper = found.bounds(confidence)
    return {
        with_unit("Period ends after", unit): found.period * np.arange(1, len(lower) + 1),
        "Expected failures": found.expected.round(3),
        f"At least ({level(confidence)})": lower,
        f"At most ({level(confidence)})": upper,
    }


def spares_values(found: Forecast, service: float, unit: str) -> tuple[Value, ...]:
    """The stock for one lead time."""
    return (
        Value(
            "Spares to stock", f"{found.spares(service):,}", f"enough {level(service)} of the time"
        ),
        Value(
            "Expected in the lead time",
            number(found.expected.sum(), 3),
            f"failures in {short(found.period)} {unit}".strip(),
        ),
    )


def ranking_summary(ranking: Ranking, unit: str) -> Answer:
    """Which component is the worst, of those that could be ranked."""
    count, left = len(ranking.names), list(ranking.unranked)
    headline, advice = "No component has enough failures to be ranked.", ""
    if count:
        first, life = ranking.names[0], quantity(ranking.b10[0], unit)
        headline = f"Only {first} has enough failures for a B10 life: {life}."
    if count > 1:
        headline = f"Of the {count:,} ranked, {first} has the shortest B10 life: {life}."
        advice = "Where bounds overlap, the order may be chance."
    return Answer(
        headline,
        advice,
        (),
        "A Weibull for each, by maximum likelihood. The bounds are Fisher's, and too narrow with"
        " few failures: check a component on the Weibull page before you act on it.",
        (
            (Note("unranked", f"Too little data to rank {listing(left)}, which may be worse."),)
            if left
            else ()
        ),
        verdict="ranked" if count else "unranked",
    )


def _rounded(values: Array, digits: int) -> Array:
    """To the digits that the Weibull page shows, and still numbers, so that they can be sorted."""
    return np.array([float(f"{value:.{digits}g}") for value in values])


def ranking_table(ranking: Ranking, unit: str, confidence: float) -> dict[str, Any]:
    """A row for each component that could be fitted."""
    return {
        "Component": ranking.names,
        "Failures": ranking.failures,
        with_unit("B10", unit): _rounded(ranking.b10, 4),
        f"Lower ({level(confidence)})": _rounded(ranking.lower, 3),
        f"Upper ({level(confidence)})": _rounded(ranking.upper, 3),
        "β": _rounded(ranking.beta, 4),
        with_unit("η", unit): _rounded(ranking.eta, 4),
    }


def trend_summary(data: Repairs, law: PowerLaw, confidence: float) -> Answer:
    """Whether failures come faster, slower or steadily."""
    (u, chance), end, notes = laplace(data), float(data.end.max()), []
    beta = Estimate(law.beta, law.lower, law.upper, confidence, "both", "likelihood ratio")
    steady = float((data.end - data.start).sum() / len(data.time))
    headline, advice = (
        "The failures show no clear trend.",
        "The average rate can serve for planning.",
    )
    verdict = "no-trend"
    if chance < 0.05:
        verdict = "worsening" if u > 0 else "improving"
        headline = f"Failures are coming {'faster' if u > 0 else 'more slowly'} as the assets age."
        advice = "Do not fit the times between them as independent lives."
    elif not law.lower <= 1 <= law.upper:
        advice = "The growth curve hints at one that Laplace's test does not confirm."
    if len(data.time) < _FEW_FAILURES:
        notes.append(
            Note(
                "few-failures",
                f"With only {counted(len(data.time), 'failure')}, a real trend can go unseen, and"
                " the bounds are rough.",
            )
        )
    values = (
        value_of("Growth β", beta, meaning="Above 1, failures come faster with age.", symbol="β"),
        Value("Laplace's U", number(u, 3), p_value(chance)),
        Value(
            f"Time between failures at {short(end)} {data.unit}".strip(),
            quantity(1 / law.rate(end), data.unit),
            f"on average so far: {quantity(steady, data.unit)}",
        ),
    )
    method = (
        "Laplace's test at 5 %, and the Crow–AMSAA model by maximum likelihood, with"
        " likelihood-ratio bounds. All assets share one curve."
    )
    return Answer(headline, advice, values, method, tuple(notes), verdict=verdict)
