"""Policies and their best intervals, in words and tables."""

import numpy as np

from relia_core.analyses.planner.basis import Basis
from relia_core.answers.answer import Answer
from relia_core.answers.parts import ResultTable
from relia_core.answers.values import Value, value_of
from relia_core.errors import ReliaError
from relia_core.figures.planner import POLICY_TITLES
from relia_core.formatting import level, number, per, percent, quantity, short
from relia_core.life.engine import quantities
from relia_core.life.fitting import fit_life
from relia_core.life.models.base import Distribution
from relia_core.life.result import Confidence, LifeFit
from relia_core.maintenance.advice import WORTHWHILE
from relia_core.maintenance.inspection import Inspection
from relia_core.maintenance.policy import Policy
from relia_core.notes import Note

# Each policy's instruction, and what it assumes.
_POLICIES = {
    "age": ("Replace at", "Age replacement"),
    "block": ("Replace all every", "Block replacement, at fixed dates and at failures,"),
    "minimal-repair": ("Overhaul every", "Overhaul, with repairs between that leave the age,"),
    "inspection": ("Inspect every", "Inspection"),
}
_EXTRAPOLATION = Note(
    "extrapolation", "No unit in the data has reached that age, so it rests on the model alone."
)


def idle_value(plan: Policy, unit: str) -> Value:
    """The cost with no planned work."""
    return Value("Running to failure costs", quantity(plan.run_to_failure, per(unit)))


def replacement_summary(plan: Policy, unit: str, fit: LifeFit | None = None) -> Answer:
    """When to replace or overhaul, or why not to."""
    verb, policy = _POLICIES[plan.name]
    has_baseline = not np.isnan(plan.run_to_failure)
    idle = (idle_value(plan, unit),) if has_baseline else ()
    method = (
        f"{policy} at the least long-run cost, with {short(plan.planned_cost)} for the planned job"
        f" and {short(plan.failure_cost)} for a failure. Safety is not weighed."
    )
    if plan.interval is None:
        why = "The failure rate does not rise enough with age for a new part to be worth its price."
        if has_baseline and plan.failure_cost <= plan.planned_cost:
            why = "A failure costs no more than a planned replacement."
        headline = "Planned replacement does not pay: run to failure."
        headline = headline if has_baseline else "Overhauls do not pay: only repair."
        return Answer(headline, why, idle, method, verdict="run-to-failure")
    best, verdict = quantity(plan.interval, unit, 3), "replace"
    headline = f"{verb} {best}."
    advice = f"That costs {percent(plan.saving)} less than running to failure." if idle else ""
    if plan.saving < WORTHWHILE:
        headline, verdict = "Planned replacement hardly pays.", "hardly-pays"
        advice = f"At best, at {best}, it saves less than {level(WORTHWHILE)}."
    exact = quantity(plan.interval, unit)
    failed = f"{percent(float(plan.life.unreliability(plan.interval)))} fail before it"
    values = (
        Value("Best age" if plan.name == "age" else "Best interval", exact, failed),
        Value(
            "Replacing then costs" if idle else "That costs", quantity(plan.cost_rate, per(unit))
        ),
        *idle,
    )
    notes = (_EXTRAPOLATION,) if fit and plan.interval > fit.data.time.max() else ()
    return Answer(headline, advice, values, method, notes, verdict=verdict)


def inspection_summary(plan: Inspection, unit: str) -> Answer:
    """The cheapest interval between inspections, or that none pays."""
    method = (
        "The delay-time model: a defect fails after an exponential time with a mean of"
        f" {quantity(plan.warning, unit)}. An inspection costs {short(plan.inspection_cost)}, a"
        f" defect found {short(plan.planned_cost)} and a failure {short(plan.failure_cost)}. Safety"
        " is not weighed."
    )
    idle = idle_value(plan, unit)
    if plan.interval is None or plan.saving < WORTHWHILE:
        why = "The inspections would cost about as much as the failures that they prevent, or more."
        return Answer("Inspection does not pay.", why, (idle,), method, verdict="run-to-failure")
    best = quantity(plan.interval, unit, 3)
    found = f"{percent(plan.share_found(plan.interval))} of defects are found in time"
    return Answer(
        f"Inspect every {best}.",
        f"That costs {percent(plan.saving)} less than running to failure.",
        (
            Value("Best interval", quantity(plan.interval, unit), found),
            Value("Inspecting then costs", quantity(plan.cost_rate, per(unit))),
            idle,
        ),
        method,
        verdict="inspect",
    )


def comparison_summary(policies: list[Policy], unit: str) -> Answer:
    """The cheapest first, with running to failure among them."""
    idle = next(one.run_to_failure for one in policies if not np.isnan(one.run_to_failure))
    rows = [("Run to failure", "–", idle, "Run to failure.")]
    for one in policies:
        if one.interval is not None:
            best = quantity(one.interval, unit)
            rows.append(
                (POLICY_TITLES[one.name], best, one.cost_rate, f"{_POLICIES[one.name][0]} {best}.")
            )
    titles, intervals, rates, orders = zip(*sorted(rows, key=lambda row: row[2]), strict=True)
    table = {"Policy": titles, "Every": intervals, f"Cost {per(unit)}": list(map(number, rates))}
    advice = f"That costs {percent(1 - rates[0] / idle)} less than running to failure."
    return Answer(
        f"Cheapest: {orders[0][0].lower()}{orders[0][1:]}",
        advice if rates[0] < idle else "No planned work pays at these costs.",
        (),
        "Long-run costs, each at its best interval. Safety is not weighed.",
        hints=(
            "Patching joins in once it has a cost, and inspection with a cost and a P–F interval.",
            "If one stop serves many parts, fixed dates cost less for each than is assumed here.",
        ),
        tables=(ResultTable("Policies", table, "brief"),),
        verdict="compared",
    )


def reliability_summary(basis: Basis, wanted: float) -> tuple[Answer, float]:
    """The answer, and the age that it advises. For a fitted life that is the lower bound."""
    age, unit = float(basis.life.quantile(1 - wanted)), basis.unit
    if not 0 < age < np.inf:
        raise ReliaError(f"Under this model, no age has a reliability of {level(wanted)}.")
    label, sure = f"Age at {level(wanted)}", ""
    value = Value(label, quantity(age, unit))
    if basis.fit:
        confidence = Confidence(basis.confidence.level, "lower", basis.confidence.bounds)
        found = basis.fit.estimate(
            quantities.b_life(basis.life, np.array([1 - wanted])), confidence
        )
        value, age = value_of(label, found, unit), found.lower
        sure = f", with {level(confidence.level)} confidence"
    if not age > 0:
        raise ReliaError(f"The data is too thin to vouch for {level(wanted)} at any age.")
    answer = Answer(
        f"Replace at {number(age, 3)} {unit}".strip() + ".",
        f"At least {level(wanted)} of parts reach that age{sure}.",
        (value,),
        "The age follows from the required reliability alone. Costs are not weighed.",
        verdict="replace",
    )
    return answer, age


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


def beta_table(plan: Policy, others: dict[str, Policy], unit: str) -> dict[str, list[str]]:
    """What the best interval would be, and what the advised one would save, if β is otherwise."""
    plans, noun = {"The estimate": plan, **others}, "age" if plan.name == "age" else "interval"
    table = {
        "If the truth is": list(plans),
        f"Best {noun}": [
            "none" if one.interval is None else quantity(one.interval, unit)
            for one in plans.values()
        ],
    }
    if plan.interval is not None and not np.isnan(plan.run_to_failure):
        advised = np.array([plan.interval])
        savings = (1 - one.rate(advised)[0] / one.run_to_failure for one in plans.values())
        table[f"The advised {noun}"] = [
            f"{'saves' if share >= 0 else 'loses'} {abs(100 * share):.0f} %" for share in savings
        ]
    return table
