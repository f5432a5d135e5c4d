"""When to replace or overhaul, and which policy is cheapest."""

from dataclasses import replace

from relia_core.analyses.planner import advice_words, settings, words
from relia_core.analyses.planner.basis import Basis
from relia_core.analyses.planner.costs import choose_costs, required
from relia_core.analyses.settings import CURRENCY
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_headline, with_values
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.figures.planner import cost_plot, policies_plot, reliability_plot
from relia_core.life.models.base import Distribution
from relia_core.maintenance.advice import WORTHWHILE, Costs, advise, saving_of
from relia_core.maintenance.fixed_dates import POLICIES, Overhaul
from relia_core.maintenance.inspection import Inspection
from relia_core.maintenance.policy import Policy
from relia_core.notes import Note

_MAY_NOT_PAY = Note(
    "may-not-pay", "Within the bounds of β, planned replacement may not pay at all."
)
_NO_BOUNDS = Note(
    "no-bounds", "The uncertainty of this fit is not shown. Choose the Weibull to see it."
)
_PRICES = ("planned", "failure")


def replacement(inputs: Inputs, basis: Basis) -> Answer:
    """The best interval of the chosen policy, provided that the part is shown to wear out."""
    if (policy := inputs[settings.POLICY]) == "reliability":
        return _for_reliability(inputs, basis)
    is_overhaul = policy == Overhaul.name
    costs, notes = choose_costs(inputs, basis, ("planned",) if is_overhaul else _PRICES)
    if is_overhaul:
        hint = "As a failure" if costs.failure else None
        costs = replace(
            costs, failure=inputs[settings.REPAIR_COST.given(placeholder=hint)] or costs.failure
        )
    if not basis.evidence.allows_replacement:
        return without_wear_out(basis, costs)
    plan = inputs.cached(POLICIES[policy])(basis.life, *required(costs))
    lives = inputs.cached(words.across_beta)(basis.fit, basis.confidence)
    answer = replacement_answer(plan, basis, lives)
    answer = replace(answer, notes=(*answer.notes, *notes))
    return with_money(inputs, basis, plan, answer) if policy == "age" else answer


def without_wear_out(basis: Basis, costs: Costs) -> Answer:
    """No age is advised, whatever the estimate of β."""
    no_inspection = replace(costs, inspection=None)
    advice = advise(
        basis.fit, basis.evidence, no_inspection, basis.practice, basis.confidence.level
    )
    answer = advice_words.no_wear_out(basis.evidence, advice)
    if not (costs.planned and costs.failure):
        return answer
    plan = POLICIES["age"](basis.life, costs.planned, costs.failure)
    answer = replace(answer, values=(*answer.values, words.idle_value(plan, basis.unit)))
    others = {
        name: replace(plan, life=life)
        for name, life in words.across_beta(basis.fit, basis.confidence).items()
    }
    figure = with_values(cost_plot(plan, others, basis.unit, marked=False), answer, basis.credit)
    return replace(answer, plots=(Plot("cost", figure, 380),))


def replacement_answer(plan: Policy, basis: Basis, lives: dict[str, Distribution]) -> Answer:
    """The best interval, its cost curve, and how it moves over the ``lives`` at the bounds of β."""
    answer = words.replacement_summary(plan, basis.unit, basis.fit)
    others = {name: replace(plan, life=life) for name, life in lives.items()}
    figure = with_values(cost_plot(plan, others, basis.unit), answer, basis.credit)
    if others:
        table = ResultTable("Across β", words.beta_table(plan, others, basis.unit), "brief")
        answer = replace(answer, tables=(table,))
    elif basis.fit:
        answer = replace(answer, notes=(*answer.notes, _NO_BOUNDS))
    if plan.interval is not None and any(other.interval is None for other in others.values()):
        answer = replace(answer, notes=(_MAY_NOT_PAY, *answer.notes))
    return replace(answer, plots=(Plot("cost", figure, 380),))


def with_money(inputs: Inputs, basis: Basis, plan: Policy, answer: Answer) -> Answer:
    """The answer with the saving a year, where a log or the user says how much the units run."""
    history, currency = basis.history, inputs[CURRENCY]
    running = (
        history.running_a_year if history else inputs[settings.RUNNING_A_YEAR.in_unit(basis.unit)]
    )
    if not running or plan.saving < WORTHWHILE:
        return answer
    saving = inputs.cached(saving_of)(plan, basis.fit, basis.practice).times(running)
    level, group = basis.confidence.level, basis.lives.group if basis.lives else ""
    pattern = advice_words.pattern_sentence(basis.evidence)
    findings = (advice_words.baseline_sentence(history, basis.unit),) if history else ()
    return replace(
        answer,
        findings=findings,
        values=(*answer.values, advice_words.saving_value(saving, level, currency)),
        summary=(advice_words.finding(group or "", pattern, answer.headline, saving, level),),
    )


def comparison(inputs: Inputs, basis: Basis) -> Answer:
    """Patching and inspecting take part once they have a cost."""
    costs, notes = choose_costs(inputs, basis, (*_PRICES, "inspection", "warning"))
    patch, prices, policies = inputs[settings.REPAIR_COST], required(costs), []
    if basis.evidence.allows_replacement:
        policies += [
            inputs.cached(POLICIES[name])(basis.life, *prices) for name in ("age", "block")
        ]
        policies += [Overhaul(basis.life, prices[0], patch)] if patch else []
    if costs.inspection and costs.warning:
        terms = costs.inspection, costs.warning, costs.detection
        policies.append(inputs.cached(Inspection)(basis.life, prices[0], prices[1], *terms, False))
    if not policies:
        return without_wear_out(basis, costs)
    answer = words.comparison_summary(policies, basis.unit)
    figure = with_headline(policies_plot(policies, basis.unit), answer, basis.credit)
    return replace(answer, notes=notes, plots=(Plot("policies", figure, 400),))


def _for_reliability(inputs: Inputs, basis: Basis) -> Answer:
    wanted = inputs[settings.RELIABILITY] / 100
    answer, age = words.reliability_summary(basis, wanted)
    if not basis.evidence.allows_replacement:
        caveat = advice_words.pattern_sentence(basis.evidence)
        answer = replace(answer, advice=f"{caveat} So a new part may be no safer than an old one.")
    figure = with_values(
        reliability_plot(basis.life, wanted, age, basis.unit), answer, basis.credit
    )
    return replace(answer, plots=(Plot("reliability", figure, 380),))
