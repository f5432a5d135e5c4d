"""The plant page's answers, as text and as JSON."""

import argparse
from typing import Any

from relia_core.analyses.data_kinds import LOG
from relia_core.analyses.planner import settings as planner
from relia_core.analyses.planner.spares import lead_time
from relia_core.analyses.plant import schedule, settings
from relia_core.analyses.plant.analysis import analyse, plant_case
from relia_core.analyses.plant.case import PlantCase, name_of
from relia_core.analyses.plant.trends import asset_trends
from relia_core.analyses.settings import CONFIDENCE
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.answers.settings import Setting
from relia_core.answers.sources import Source
from relia_core.cli.file_options import log_files
from relia_core.cli.output import Result, as_columns
from relia_core.errors import ReliaError
from relia_core.formatting import listing
from relia_core.maintenance.plant.losses import Losses
from relia_core.maintenance.plant.plan import Decision
from relia_core.maintenance.plant.records import Plant
from relia_core.maintenance.trend import rank_trend
from relia_core.study.study import Study
from relia_core.tables.cells.dates import iso_date

_PRINTED_ROWS = 20


def plan_for(given: argparse.Namespace) -> Result:
    """The text has the first rows of each table, and the JSON all."""
    (first, *joined), options, register = log_files(given)
    source = Source(first, options, joined=tuple(joined), register=register)
    study = Study({"lives": source})
    read = _inputs(study).read_unseen(LOG, source)
    if read.plant is None:
        raise ReliaError("This table has lives, and is no work-order log. Use relia fit --by.")
    _set_options(study, given, read.plant)
    main, inputs = study.answer(analyse), _inputs(study)
    if main.problem:
        raise main.problem
    case = plant_case(inputs, source, read, read.plant)
    terms = inputs[lead_time(case.plant)], inputs[planner.SERVICE]
    stocks = inputs.cached(schedule.stocks)(case, *terms)
    trends = asset_trends(case.plant.repairs, rank_trend(case.plant.repairs))
    record = {
        "unit": case.unit,
        "components": _losses(case.components) if case.components else [],
        "assets": [one | {"trend": trends.get(one["name"])} for one in _losses(case.assets)],
        "actions": [_action(case, *pair) for pair in zip(case.decisions, stocks, strict=True)],
        "due": [
            {
                "asset": one.asset,
                "component": one.component,
                "date": iso_date(one.day),
                "risk": one.risk,
            }
            for one in inputs.cached(schedule.due_list)(case)
        ],
        "finding": f"{main.headline} {main.advice}",
        "read_as": [read.account.line, *read.account.facts],
    }
    own_notes = main.notes[len(read.account.notes) :]
    if given.json:
        return Result("", record, (*read.account.notes, *own_notes))
    wanted = ("Due", "Spares and budget", "Components", "Assets")
    tabs = [study.answer(main.tabs[title]) for title in wanted if title in main.tabs]
    text = "\n\n".join([f"{first.name}: {read.account.line}.", *map(_as_text, [main, *tabs])])
    return Result(
        text, record, (*read.account.notes, *own_notes, *(n for tab in tabs for n in tab.notes))
    )


def _inputs(study: Study) -> Inputs:
    return Inputs(study.sources, study.settings, study.handed_on, study.memo)


def _set_options(study: Study, given: argparse.Namespace, plant: Plant) -> None:
    def put(flag: str, setting: Setting[Any], value: Any) -> None:
        if value is not None and not setting.fits(value):
            choices = f" It is one of {listing(list(CONFIDENCE.options), 9)}." * (
                setting is CONFIDENCE
            )
            raise ReliaError(f"{flag} cannot be {value}.{choices}")
        study.change({setting.key: value})

    put("--confidence", CONFIDENCE, given.confidence)
    put("--downtime-cost", planner.DOWNTIME_PRICE, given.downtime_cost)
    put("--lead-time", lead_time(plant), given.lead_time)
    put("--from", settings.FIRST_DAY, given.first)
    put("--to", settings.LAST_DAY, given.last)
    study.set(settings.PAST.key, "dates")
    known = list(plant.lives.group_rows) or [""]
    for flag, setting, pairs in (
        ("--planned-cost", planner.PART_PLANNED_COST, given.planned_cost),
        ("--failure-cost", planner.PART_FAILURE_COST, given.failure_cost),
    ):
        for name, text in pairs:
            if name not in known:
                parts = listing(known) or "none, so write =COST"
                raise ReliaError(f"{flag}: the log has no component '{name}'. It has {parts}.")
            try:
                cost = float(text)
            except ValueError:
                raise ReliaError(f"{flag}: '{text}' is not a number.") from None
            put(flag, setting.given(name), cost)


def _losses(losses: Losses) -> list[dict[str, Any]]:
    amounts = {"failures": losses.failures, "downtime": losses.downtime, "cost": losses.cost}
    bounded = {"mtbf": losses.mtbf, "mttr": losses.mttr, "availability": losses.availability}
    rows: list[dict[str, Any]] = [{"name": name} for name in losses.names]
    for place, row in enumerate(rows):
        row |= {key: None if one is None else one[place].item() for key, one in amounts.items()}
        row |= {
            key: None if one is None else _bounded(*one[:, place]) for key, one in bounded.items()
        }
    return rows


def _bounded(estimate: float, lower: float, upper: float) -> dict[str, float]:
    return {"estimate": estimate, "lower": lower, "upper": upper}


def _action(case: PlantCase, decision: Decision, stock: schedule.Stock | None) -> dict[str, Any]:
    fit, saving = decision.component.fit, decision.saving_a_year
    return {
        "component": name_of(decision),
        "pattern": decision.evidence.pattern,
        "parameters": fit.parameters if fit else None,
        "action": decision.advice.action,
        "interval": decision.advice.interval,
        "planned_cost": decision.costs.planned,
        "failure_cost": decision.costs.failure,
        "saving": _bounded(saving.rate, *saving.span(case.confidence)) if saving else None,
        "stock": stock.count if stock else None,
    }


def _as_text(answer: Answer) -> str:
    tables = [as_columns(table.columns, _PRINTED_ROWS) for table in answer.tables]
    return "\n\n".join([answer.as_text().strip().replace("\n\n\n", "\n"), *tables])
