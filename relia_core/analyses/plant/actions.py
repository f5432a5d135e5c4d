"""What to do about each component, and the costs that this rests on."""

from typing import Any

import numpy as np

from relia_core.analyses.planner import advice_words
from relia_core.analyses.planner import settings as planner
from relia_core.analyses.plant import hurts, settings
from relia_core.analyses.plant.case import PlantCase, name_of
from relia_core.analyses.weibull import settings as weibull
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Finding, PageLink, ResultTable
from relia_core.answers.settings import Key
from relia_core.formatting import counted, level, listing, money, rough_share, short, with_unit
from relia_core.life.checks.cautions import FEW_FAILURES
from relia_core.maintenance.plant.plan import Decision, total_saving
from relia_core.maintenance.plant.records import UsualJob
from relia_core.notes import Note

TABLE = "What to do"
_MOST_ASKED, _MOST_FINDINGS = 2, 10
# The test of fit takes too long for hundreds of components, so the dearest get it.
_MOST_TESTED = 10


def overview(case: PlantCase) -> Answer:
    """The headline, the plant's totals, and a row for each component."""
    values, saving = hurts.totals(case), total_saving(case.decisions)
    if saving:
        values += (advice_words.saving_value(saving, case.confidence, case.currency),)
    headline, advice, verdict = _headline(case)
    doubtful = [name_of(one) for one in case.decisions[:_MOST_TESTED] if _fits_poorly(one)]
    costs = [
        f"{name_of(one)} {short(one.costs.planned, 5)} / {short(one.costs.failure, 5)}"
        for one in case.decisions
        if one.costs.planned and one.costs.failure
    ]
    poor = f"One Weibull fits {listing(doubtful)} poorly. See the hazard page before you act."
    return Answer(
        headline,
        advice,
        values,
        "A Weibull for each component, by maximum likelihood. An age is advised only where both"
        f" {level(case.confidence)} bounds on β are above 1. Costs are the means of the log's"
        " orders, unless typed, and are taken as exact. Safety is not weighed.",
        (Note("poor-fit", poor),) if doubtful else (),
        hints=hurts.missing_columns(case.plant),
        verdict=verdict,
        subject="Plant",
        record=(("Costs, planned and of a failure", listing(costs, 20)),) if costs else (),
        summary=_findings(case, headline),
        tables=(_table(case, doubtful),) if case.decisions else (),
    )


def _fits_poorly(decision: Decision) -> bool:
    fit = decision.component.fit
    return bool(fit and any(note.code == "poor-fit" for note in fit.doubts))


def _headline(case: PlantCase) -> tuple[str, str, str]:
    worst = hurts.worst_sentence(case)
    if case.held_back:
        return worst, case.held_back, "no-advice"
    acts = [one for one in case.decisions if one.advice.interval]
    asks = [name_of(one) for one in case.decisions if one.advice.action == "ask"]
    steps = [
        f"{name_of(one)}: {_lowered(advice_words.action_text(one.advice, case.unit))}."
        for one in acts[:2]
    ]
    steps += [f"Planned work pays for {len(acts) - 2:,} more."] if len(acts) > 2 else []
    steps += [f"Advice for {listing(asks, 3)} needs a cost that the log lacks."] if asks else []
    if steps:
        return worst, " ".join(steps), "plan" if acts else "needs-costs"
    if any(one.evidence.pattern == "wear-out" for one in case.decisions):
        return worst, "At these costs, no planned replacement pays.", "run-to-failure"
    return (
        "The data shows no wear-out, so it justifies no planned replacement.",
        worst,
        "no-wear-out",
    )


def _lowered(text: str) -> str:
    return text[0].lower() + text[1:]


def how_sure(decision: Decision, *, fits_poorly: bool = False) -> str:
    """The chance of a saving where there is one, and always the failures behind it."""
    failures, saving = decision.component.history.lives.failures, decision.advice.saving
    behind = counted(failures, "failure")
    if fits_poorly:
        return f"Poor fit; {behind}"
    if decision.evidence.pattern in ("unclear", "too-few") and not saving:
        return f"May yet wear; {behind}"
    only = "only " if failures < FEW_FAILURES else ""
    if saving is None:
        return f"From {only}{behind}"
    return f"{rough_share(min(saving.chance, 0.99))} to save; {only}{behind}"


def _table(case: PlantCase, doubtful: list[str]) -> ResultTable:
    decisions, savings = case.decisions, [one.saving_a_year for one in case.decisions]
    columns: dict[str, Any] = {
        "Component": list(map(name_of, decisions)),
        "Pattern": [advice_words.PATTERNS[one.evidence.pattern] for one in decisions],
        "What to do": [advice_words.action_text(one.advice, case.unit) for one in decisions],
    }
    if any(savings):
        values = [one and advice_words.saving_value(one, case.confidence, "") for one in savings]
        texts = [f"{one.text} ({one.span})" if one else "" for one in values]
        columns[with_unit("Saving a year", case.currency)] = texts
    columns["How sure"] = [how_sure(one, fits_poorly=name_of(one) in doubtful) for one in decisions]
    links = (
        PageLink("Weibull", "weibull", list(map(_opening, decisions))),
        PageLink("Planner", "planner", [_opening(one) | _planning(one) for one in decisions]),
    )
    return ResultTable(TABLE, columns, "leading", links=links)


def _opening(decision: Decision) -> dict[Key, Any]:
    """The other pages return to their defaults, so that they show the same numbers."""
    fitting = (weibull.MODEL, weibull.METHOD, weibull.CORRECT_BIAS, weibull.KIND_OF_BOUNDS)
    return {weibull.GROUP.key: decision.component.name or None} | {one.key: None for one in fitting}


def _planning(decision: Decision) -> dict[Key, Any]:
    question = "inspect" if decision.advice.action == "inspect" else "replace"
    usual = (planner.LIFE, planner.POLICY, planner.DEFECT_AGE)
    return {planner.QUESTION.key: question} | {one.key: None for one in usual}


def _findings(case: PlantCase, headline: str) -> tuple[Finding, ...]:
    """Those that save most. The rest of the components are in the section's table."""
    by_saving = sorted(
        case.decisions, key=lambda one: -(one.saving_a_year.rate if one.saving_a_year else 0)
    )
    findings = [
        advice_words.finding(
            name_of(one),
            f"{advice_words.pattern_sentence(one.evidence)} {how_sure(one)}.",
            f"{advice_words.action_text(one.advice, case.unit)}.",
            one.saving_a_year,
            case.confidence,
        )
        for one in by_saving[:_MOST_FINDINGS]
    ]
    return (Finding("", headline), *findings)


def ask_for_costs(inputs: Inputs, case: PlantCase) -> set[tuple[str, str]]:
    """Give a control to each cost that the log lacks, for the dearest parts that need one."""
    needy = [
        one
        for one in case.decisions
        if one.evidence.allows_replacement or one.advice.action == "ask"
    ]
    lacking = [
        one for one in needy if None in case.cost_settings[one.component.name].logged.values()
    ]
    # A cost that was typed stays in view, unless it would crowd out one that is still open.
    lacking.sort(key=lambda one: one.advice.action != "ask")
    names = sorted(one.component.name for one in lacking[:_MOST_ASKED])
    asked = [
        (name, field)
        for name in names
        for field, cost in case.cost_settings[name].logged.items()
        if cost is None
    ]
    for name, field in asked:
        inputs.offer(case.cost_settings[name].fields[field])
    return set(asked)


def costs_tab(case: PlantCase, asked: set[tuple[str, str]], inputs: Inputs) -> Answer:
    """All costs, with controls for those of one component."""
    names = {one.component.name: name_of(one) for one in case.decisions}
    name = inputs[settings.COMPONENT.given(options=names)]
    chosen = case.cost_settings[name]
    chosen.costs(inputs, [field for field in chosen.fields if (name, field) not in asked])
    histories = [one.component.history for one in case.decisions]
    costs = [one.costs for one in case.decisions]

    def amounts(field: str) -> Any:
        return np.array([getattr(one, field) or np.nan for one in costs]).round(2)

    columns = {
        "Component": list(names.values()),
        with_unit("Planned", case.currency): amounts("planned"),
        "Planned, in the log": [_job(one.planned) for one in histories],
        with_unit("Failure", case.currency): amounts("failure"),
        "Failure, in the log": [_job(one.failure) for one in histories],
        with_unit("Inspection", case.currency): amounts("inspection"),
        with_unit("P–F interval", case.unit): amounts("warning"),
    }
    return Answer(
        intro="A typed cost is the whole cost, downtime included, and takes the place of the log's."
        " With a P–F interval and the cost of an inspection, inspecting is weighed too.",
        tables=(ResultTable("Costs", columns),),
        rests_on="data",
    )


def _job(job: UsualJob) -> str:
    if job.cost is None:
        return "none with a cost"
    downtime = f" and {money(job.hours)} h" if job.hours else ""
    return f"{money(job.cost)}{downtime}, from {counted(job.orders, 'order')}"
