"""A work-order log in; where it hurts, what to do, when, and with what, out."""

from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np

from relia_core.analyses.data_kinds import LOG, REPAIRS
from relia_core.analyses.offers import MOST_OFFERED, known_lives
from relia_core.analyses.planner.costs import NO_PRICE, CostSettings, downtime_price, part_settings
from relia_core.analyses.plant import actions, hurts, ranking, schedule, settings, trends
from relia_core.analyses.plant.case import PlantCase
from relia_core.analyses.settings import CONFIDENCE, currency_setting
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Analysis, Inputs
from relia_core.answers.parts import Plot
from relia_core.answers.sources import Source
from relia_core.errors import Unanswered
from relia_core.maintenance.plant.losses import Losses, tally
from relia_core.maintenance.plant.plan import Component, components_of, decide
from relia_core.maintenance.plant.records import DAYS_A_YEAR, Plant
from relia_core.tables.cells.dates import iso_date
from relia_core.tables.life.reader import LifeReading

_PLAN = (
    (None, actions.TABLE),
    ("Due", schedule.DUE),
    ("Spares and budget", schedule.SPARES),
    ("Spares and budget", schedule.BUDGET),
    ("Costs", "Costs"),
    (None, "pareto-component"),
    ("Components", "Components"),
    (None, "pareto-asset"),
    ("Assets", "Assets"),
)
_NO_LOG = (
    "This page takes a work-order log: a row for each order, with its date, its asset and the type"
    " of work. The open data has lives, which go on the Weibull page and into the planner."
)
_NO_PARTS = (
    "No advice is given while it is open which part each order renews. Settle that under Check or"
    " correct (--parts, or --column)."
)


def analyse(inputs: Inputs) -> Answer:
    """Lives with groups are only ranked, and ages at repairs only tested for a trend."""
    if inputs[settings.KIND_OF_DATA] == "repairs":
        source = inputs.source(REPAIRS)
        return trends.trend(
            inputs.read(REPAIRS, source).data, source.credit, inputs[CONFIDENCE], inputs
        )
    source = inputs.source(LOG)
    read = inputs.read(LOG, source)
    if read.plant is None:
        if len(read.data.group_rows) < 2:
            raise Unanswered(_NO_LOG)
        return replace(ranking.shortest_lives(read.data, inputs[CONFIDENCE], inputs), intro=_NO_LOG)
    case = plant_case(inputs, source, read, read.plant)
    answer = inputs.cached(actions.overview)(case)
    notes = (*hurts.reading_notes(read.plant), *answer.notes)
    if (
        read.plant.orders.hours is not None
        and downtime_price(inputs, source, read.plant, shown=True) is None
    ):
        notes = (*notes, NO_PRICE) if case.decisions else notes
    fits = {
        one.component.name: one.component.fit
        for one in case.decisions[:MOST_OFFERED]
        if one.component.fit
    }
    offered = inputs.cached(known_lives, "plant")(source.series_name, fits, read.plant)
    inputs.hand_on(lives=inputs.handed_on.lives | offered)
    asked = actions.ask_for_costs(inputs, case)
    tabs = _tabs(case, asked)
    plan = tuple((tab, part) for tab, part in _PLAN if tab is None or tab in tabs)
    return replace(answer, notes=notes, plots=_pareto_plots(inputs, case), tabs=tabs, plan=plan)


def plant_case(inputs: Inputs, source: Source, read: LifeReading, plant: Plant) -> PlantCase:
    """The losses over the chosen period, and the advice at the user's costs."""
    first, last, past = _period(inputs, plant)
    months, periods = inputs[settings.PERIOD], inputs[settings.PERIODS]
    confidence, currency = inputs[CONFIDENCE], inputs[currency_setting(plant.currency)]
    whole, assets = (
        inputs.cached(tally, by)(plant, by, first, last, confidence) for by in ("plant", "asset")
    )
    by_part = None
    if len(plant.parts) > 1:
        by_part = inputs.cached(tally, "component")(plant, "component", first, last, confidence)
    held_back = _NO_PARTS if _leaves_parts_open(read) else ""
    components = [] if held_back else inputs.cached(components_of)(plant)
    price = downtime_price(inputs, source, plant, shown=False)
    chosen = inputs.cached(_cost_settings)(components, price)
    costs = {name: one.costs(inputs) for name, one in chosen.items()}
    decisions = inputs.cached(decide)(
        inputs.cached(_dearest_first)(components, by_part), costs, confidence
    )
    credit = f"{source.credit} {past.capitalize()}."
    return inputs.cached(PlantCase)(
        plant,
        credit,
        confidence,
        currency,
        past,
        whole,
        assets,
        by_part,
        decisions,
        chosen,
        held_back,
        months,
        periods,
    )


def _leaves_parts_open(read: LifeReading) -> bool:
    answers = (one for question in read.account.questions for one in question.choices.values())
    return any("parts" in one or "component" in one.get("roles", {}).values() for one in answers)


def _cost_settings(components: list[Component], price: float | None) -> dict[str, CostSettings]:
    return {
        one.name: part_settings(one.name, one.history.lives.unit, one.history, price, one.name)
        for one in components
    }


def _dearest_first(components: list[Component], losses: Losses | None) -> list[Component]:
    places = {name: place for place, name in enumerate(losses.names if losses else ())}
    return sorted(components, key=lambda one: places.get(one.name, len(places)))


def _period(inputs: Inputs, plant: Plant) -> tuple[float, float, str]:
    """The first and the last day, and their words."""
    past, start = inputs[settings.PAST], float(np.floor(plant.start.min()))
    first, last = start, plant.today
    if past == "dates":
        days = inputs[settings.FIRST_DAY], inputs[settings.LAST_DAY]
        first, last = (
            usual if day is None else float((day - date(1970, 1, 1)).days)
            for day, usual in zip(days, (first, last), strict=True)
        )
    elif past != "all":
        first = last + 1 - round(int(past) * DAYS_A_YEAR / 12)
    first, last = max(first, start), min(last, plant.today)
    return first, last, f"from {iso_date(first)} to {iso_date(last)}"


def _pareto_plots(inputs: Inputs, case: PlantCase) -> tuple[Plot, ...]:
    measures = {name: name.capitalize() for name in case.assets.measures}
    if not measures:
        return ()
    return inputs.cached(hurts.pareto_plots)(case, inputs[settings.MEASURE.given(options=measures)])


def _tabs(case: PlantCase, asked: set[tuple[str, str]]) -> dict[str, Analysis]:
    tabs: dict[str, Analysis] = {}
    if case.decisions:
        tabs["Due"] = partial(schedule.due, case)
        tabs["Spares and budget"] = partial(schedule.spares_and_budget, case)
        tabs["Costs"] = partial(actions.costs_tab, case, asked)
    tabs["Assets"] = partial(hurts.assets, case)
    if case.components:
        tabs["Components"] = partial(hurts.components, case, case.components)
    if len(case.plant.lives.group_rows) > 1:
        tabs["Shortest lives"] = partial(ranking.shortest_lives, case.plant.lives, case.confidence)
    tabs["Trend of repairs"] = partial(
        trends.trend, case.plant.repairs, case.credit, case.confidence
    )
    return tabs
