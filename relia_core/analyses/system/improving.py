"""How to raise a repaired system's availability: the next step, and the best design."""

from dataclasses import replace

from relia_core.analyses.settings import CURRENCY
from relia_core.analyses.system import settings
from relia_core.analyses.system.repair_case import RepairCase
from relia_core.analyses.system.words import ALL_COMPARED
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Finding, ResultTable
from relia_core.answers.values import Value
from relia_core.errors import NoEstimateError, Unanswered
from relia_core.figures import system as figures
from relia_core.formatting import (
    level,
    listing,
    money,
    per,
    percent,
    short,
    with_unit,
)
from relia_core.systems.repair import design


def _price(case: RepairCase, inputs: Inputs) -> float | None:
    """That of a whole year's stop."""
    price = inputs[settings.STOP_PRICE.in_unit(per(case.year.unit))]
    return price and price * case.year.downtime


def improvements(case: RepairCase, inputs: Inputs) -> Answer:
    """Each step by itself, for the groups behind most of the downtime."""
    price, years, currency = _price(case, inputs), inputs[settings.SERVICE_YEARS], inputs[CURRENCY]
    if case.found.long_run.is_bound:
        raise Unanswered("Stops are already too rare for the simulation to rank improvements.")
    steps, year = inputs.cached(design.improvements)(case.found), case.year
    has_years = year.each == "a year"
    costs = [
        case.costs[one.place] / years
        if one.kind == "unit" and one.place is not None and has_years
        else 0
        for one in steps
    ]
    ranked = sorted(
        zip(steps, costs, strict=True),
        key=lambda pair: -(pair[0].gain * price - pair[1] if price else pair[0].gain),
    )
    names = [_step_name(case, one) for one, _ in ranked]
    columns = {
        "Improvement": names,
        f"Downtime saved {year.each}": [
            year.down(one.gain) + (f" ± {year.down(2 * one.error)}" if one.error else "")
            for one, _ in ranked
        ],
    }
    (best, its_cost), saving = ranked[0], None
    if price:
        columns[with_unit("Worth", currency)] = [money(one.gain * price) for one, _ in ranked]
        columns[with_unit("Its cost", currency)] = [
            money(cost) if cost else "not known" for _, cost in ranked
        ]
        saving = best.gain * price - its_cost if has_years else None
    headline, verdict = f"Best next step: {names[0][0].lower()}{names[0][1:]}.", "improvement"
    advice = f"That saves {year.down(best.gain)} of downtime {year.each}."
    if best.gain <= 2 * best.error:
        headline, advice, verdict, saving = (
            "No single step makes a clear difference.",
            "",
            "no-improvement",
            None,
        )
    return Answer(
        headline,
        advice,
        method="Where the cost of a step is not known, it pays if it costs less than it is worth.",
        verdict=verdict,
        summary=(Finding("", case.summary.headline, f"{headline} {advice}".strip(), saving),),
        tables=(ResultTable("Improvements", columns, "brief"),),
    )


def _step_name(case: RepairCase, step: design.Improvement) -> str:
    if step.place is None:
        return "Another crew"
    name = case.found.system.groups[step.place].name
    return (
        f"Another unit in {name}" if step.kind == "unit" else f"Repairs of {name} in half the time"
    )


def best_design(case: RepairCase, inputs: Inputs) -> Answer:
    """The number of units in every group."""
    found, year, for_target = case.found, case.year, inputs[settings.AIM] == "target"
    price = None if for_target else _price(case, inputs)
    share = 0 if for_target else 1 / inputs[settings.SERVICE_YEARS]
    front = inputs.cached(design.candidates)(found.system, case.costs, inputs[settings.MOST_UNITS])
    if not for_target and year.each != "a year":
        raise Unanswered("A yearly cost needs a unit of time such as hours or days.")
    if not (for_target or price):
        raise Unanswered("Type the price of downtime.")
    best = None
    try:
        if price:
            best = inputs.cached(design.least_cost)(found, front, share, price)
        else:
            best = inputs.cached(design.cheapest_for)(found, front, case.target)
        answer = _design_summary(case, best, share, price)
    except NoEstimateError as error:
        answer = Answer(problem=error)
    figure = figures.frontier_plot(
        front.designs,
        best.design if best else None,
        case.target if for_target else None,
        repaired=True,
    )
    subtitle = f"{answer.headline} {answer.advice}".strip() or "No design meets the target."
    return replace(answer, plots=(case.plot("frontier", replace(figure, subtitle=subtitle)),))


def _design_summary(
    case: RepairCase, best: design.BestDesign, share: float, price: float | None
) -> Answer:
    groups, run, cost = case.found.system.groups, best.long_run, best.design.cost[0]
    sizes = [
        f"{size} × {group.name}" for group, size in zip(groups, best.design.sizes[0], strict=True)
    ]
    least, down = (
        "at least " * run.is_bound,
        f"down {case.year.down(run.unavailability)} {case.year.each}",
    )
    values = [
        Value("Its availability", least + percent(1 - run.unavailability), down),
        Value("Cost", short(cost)),
    ]
    if price:
        now = sum(one * len(group.units) for one, group in zip(case.costs, groups, strict=True))
        present = share * now + price * case.found.long_run.unavailability
        yearly = money(share * cost + price * run.unavailability)
        values.append(Value("Cost a year", yearly, f"now: {money(present)}", "Units and downtime."))
    rough = (
        "The chart's values are rough, since they ignore crews and the shapes of lives. The most"
        " promising designs were worked out in full, and this is the best of those."
    )
    return Answer(
        "The design with the least yearly cost:"
        if price
        else f"The cheapest design for {level(case.target)}:",
        f"{listing(sizes, 50)}.",
        tuple(values),
        f"{ALL_COMPARED if best.is_proven else rough} Lives are taken at their estimates, and the"
        " repairs' own cost is not counted.",
        verdict="design-found",
    )
