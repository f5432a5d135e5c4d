"""When, and with what: the parts that fall due, the stock and the budget."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from relia_core.analyses.planner import settings as planner
from relia_core.analyses.planner.spares import lead_time
from relia_core.analyses.plant.case import PlantCase, name_of
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Finding, ResultTable
from relia_core.formatting import counted, level, listing, money, percent, short, with_unit
from relia_core.maintenance.plant.budget import Budget, draw_up
from relia_core.maintenance.plant.plan import Due, falling_due
from relia_core.notes import Note
from relia_core.tables.cells.dates import iso_date

DUE, SPARES, BUDGET = "Overdue and due", "Spares", "Budget"
WAIT_DAYS = 30


@dataclass(frozen=True)
class Stock:
    """The parts that cover one lead time, and how many of them are expected to be used."""

    count: int
    expected: float


def due_list(case: PlantCase) -> list[Due]:
    """Within the plan's periods."""
    return falling_due(case.plant, case.decisions, case.period_days * case.periods, WAIT_DAYS)


def due(case: PlantCase, inputs: Inputs) -> Answer:
    """Each running part's next planned replacement."""
    found, today = inputs.cached(due_list)(case), case.plant.today
    end = iso_date(today + case.period_days * case.periods)
    if not found:
        return Answer(f"No planned replacement falls due by {end}.", verdict="nothing-due")
    late = [one for one in found if one.day < today]
    first = max(late, key=lambda one: one.risk) if late else found[0]
    name = " / ".join(filter(None, [first.asset, first.component]))
    overdue = counted(len(late), "part is", "parts are") if late else "no part is"
    coming = counted(len(found) - len(late), "part now running falls", "parts now running fall")
    headline = f"On {iso_date(today)}, {overdue} overdue. By {end}, {coming} due."
    advice = f"Start with {name}, due on {iso_date(first.day)}."
    if late:
        risk = f"its chance of failing within {WAIT_DAYS} days is {percent(first.risk)}"
        advice = f"Start with {name}: {risk}."
    columns = {
        "Asset": [one.asset for one in found],
        "Component": [one.component for one in found],
        "Due on": [iso_date(one.day) for one in found],
        "Days overdue": np.array([today - one.day if one.day < today else np.nan for one in found]),
        with_unit("Age", case.unit): np.array([one.age for one in found]).round(),
        with_unit("Replace at", case.unit): np.array([one.replace_at for one in found]).round(),
        f"Fails in a wait of {WAIT_DAYS} days (%)": (
            100 * np.array([one.risk for one in found])
        ).round(1),
    }
    method = (
        "The wait starts when the part is due, or at the log's end if it is overdue. Each part is"
        " listed once. The budget also counts the parts that take their place."
    )
    return Answer(
        headline,
        advice,
        (),
        method,
        verdict="overdue" if late else "due",
        summary=(Finding(name if len(found) == 1 else "", headline, advice),),
        tables=(ResultTable(DUE, columns),),
    )


def stocks(case: PlantCase, lead: float, service: float) -> list[Stock | None]:
    """For each decision, or None for a part that has never failed."""
    demands = (one.demand(lead, 1) for one in case.decisions)
    return [
        Stock(one.stock(service), float(one.failures[0] + one.planned[0])) if one else None
        for one in demands
    ]


def budget_of(case: PlantCase) -> Budget:
    """For the plan's periods."""
    return draw_up(case.decisions, case.period_days, case.periods, case.confidence)


def spares_and_budget(case: PlantCase, inputs: Inputs) -> Answer:
    """If the advice is followed, and the overdue parts are replaced at once."""
    lead, service = inputs[lead_time(case.plant)], inputs[planner.SERVICE]
    stock, budget = inputs.cached(stocks)(case, lead, service), inputs.cached(budget_of)(case)
    names, today = list(map(name_of, case.decisions)), case.plant.today
    ends = [iso_date(today + case.period_days * (one + 1)) for one in range(case.periods)]
    spares: dict[str, Any] = {
        "Component": names,
        f"Stock ({level(service)})": np.array(
            [one.count if one else np.nan for one in stock], dtype=float
        ),
        "Expected in the lead time": np.array(
            [one.expected if one else np.nan for one in stock]
        ).round(2),
    }
    parts = (budget.failures + budget.planned).round(1)
    spares |= {f"Parts to {end}": column for end, column in zip(ends, parts.T, strict=True)}
    periods: dict[str, Any] = {
        "Period ends": ends,
        "Planned replacements": np.nansum(budget.planned, axis=0).round(1),
        "Failures": np.nansum(budget.failures, axis=0).round(1),
    }
    kept = [
        f"{one.count:,} × {name}"
        for name, one in zip(names, stock, strict=True)
        if one and one.count
    ]
    lead_text = f"{short(lead)} {case.unit}".strip()
    priced, advice = ~np.isnan(budget.costs[:, 0]), ""
    if priced.any():
        periods[with_unit("Cost", case.currency)] = np.nansum(budget.costs, axis=0).round()
        span = " to ".join(map(money, budget.span or ()))
        span = span and f" ({level(case.confidence)} range: {span})"
        advice = f"Budget {money(np.nansum(budget.costs), case.currency)} to {ends[-1]}{span}."
    unpriced = [name for name, has_cost in zip(names, priced, strict=True) if not has_cost]
    lacking = f"The budget leaves out {listing(unpriced)}, for want of a cost or of a failure."
    return Answer(
        f"Stock {listing(kept, 4) or 'nothing'}, for a lead time of {lead_text}.",
        advice,
        (),
        "Failures and planned replacements, if the advice is followed and the overdue parts are"
        " replaced at once. The costs are those of the Costs tab, so they include the price of"
        " downtime. Orders that renew no part are not in the budget.",
        (Note("budget-incomplete", lacking),) if unpriced and priced.any() else (),
        verdict="stock",
        tables=(ResultTable(SPARES, spares), ResultTable(BUDGET, periods)),
    )
