"""Where it hurts: the plant's totals, and the losses by asset and by component."""

from collections.abc import Callable
from typing import Any

import numpy as np

from relia_core.analyses.plant.case import PlantCase
from relia_core.analyses.plant.trends import asset_trends, worsening_sentence
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_footnote
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.answers.values import Value
from relia_core.arrays import Array
from relia_core.figures.plant import frequency_plot, pareto_plot
from relia_core.formatting import in_currency, level, money, number, rough_share, short, with_unit
from relia_core.maintenance.plant.losses import Losses
from relia_core.maintenance.plant.records import Plant
from relia_core.maintenance.trend import rank_trend
from relia_core.notes import Note

_VERBS = {"cost": "costs most", "downtime": "causes most downtime", "failures": "fails most"}
_METHOD = (
    "Cost and downtime are of all orders. MTBF is in calendar days without downtime, with χ² bounds"
    " that widen where failures cluster. MTTR is the mean downtime of a failure. Availability is"
    " the share of calendar time with no downtime booked."
)


def reading_notes(plant: Plant) -> tuple[Note, ...]:
    """What was assumed about the costs and the downtime."""
    return tuple(Note("reading", text) for text in plant.notes)


def missing_columns(plant: Plant) -> tuple[str, ...]:
    """What further columns would add."""
    gains = {
        "components would give advice for each part": len(plant.parts) == 1,
        "costs would give savings and a budget": plant.orders.cost is None,
        "downtime would give MTTR and availability": plant.orders.hours is None,
    }
    return tuple(f"A column of {gain}." for gain, is_missing in gains.items() if is_missing)


def worst_sentence(case: PlantCase) -> str:
    """The component, or else the asset, with the largest loss."""
    losses, noun = (case.components, "") if case.components else (case.assets, "Asset ")
    if not losses.measures:
        return f"Nothing failed {case.past}."
    measure, amounts = next(iter(losses.measures.items()))
    place = int(amounts.argmax())
    amount = _amount(case, measure, amounts[place])
    if len(amounts) == 1:
        return f"{noun}{losses.names[place]} has {amount} {case.past}."
    share = rough_share(amounts[place] / np.maximum(amounts, 0).sum())
    return f"{noun}{losses.names[place]} {_VERBS[measure]}: {amount}, {share} of the total."


def _amount(case: PlantCase, measure: str, amount: float) -> str:
    if measure == "failures":
        return f"{amount:,.0f} failures"
    return money(amount, case.currency if measure == "cost" else "h")


def totals(case: PlantCase) -> tuple[Value, ...]:
    """Of all assets together."""
    whole, bounds = case.whole, f"{level(case.confidence)} bounds"
    between = f"MTBF {_days(whole.mtbf[0, 0])} days" if whole.failures[0] else ""
    meaning = (
        f"The mean time between an asset's failures. {bounds}: {_spans(whole.mtbf, _days)[0]}."
    )
    if whole.failures[0] > (with_life := case.plant.lives.failures):
        between += f"; {with_life:,} end a life of known length"
    values = [Value("Failures", f"{whole.failures[0]:,}", between, meaning)]
    if whole.downtime is not None and whole.availability is not None:
        available = f"availability {_percent(whole.availability[0, 0])} %"
        meaning = f"{bounds} on the availability: {_spans(whole.availability, _percent)[0]} %."
        values.append(Value("Downtime", f"{whole.downtime[0]:,.0f} h", available, meaning))
    if whole.cost is not None:
        values.append(
            Value("Cost of orders", in_currency(f"{whole.cost[0]:,.0f}", case.currency), case.past)
        )
    return tuple(values)


def pareto_plots(case: PlantCase, measure: str) -> tuple[Plot, ...]:
    """By component and by asset, side by side."""
    unit = {"cost": case.currency, "downtime": "h", "failures": ""}[measure]
    sides = {"component": case.components, "asset": case.assets}
    figures = {noun: pareto_plot(one, measure, noun, unit) for noun, one in sides.items() if one}
    height = 110 + 27 * max(3, *(len(one.y.labels) for one in figures.values()))
    return tuple(
        Plot(f"pareto-{noun}", with_footnote(one, case.credit), height, half=len(figures) > 1)
        for noun, one in figures.items()
    )


def assets(case: PlantCase, inputs: Inputs) -> Answer:
    """Each asset's losses, and whether it is getting worse."""
    repairs = case.plant.repairs
    ranks = inputs.cached(rank_trend)(repairs)
    trends = asset_trends(repairs, ranks)
    columns = inputs.cached(losses_table, "assets")(case, case.assets, "Asset")
    columns = columns | {"Trend": [trends.get(name, "") for name in case.assets.names]}
    headline, advice, verdict = worsening_sentence(repairs, ranks)
    table = ResultTable("Assets", columns)
    plots = _frequency(case, case.assets, "asset")
    return Answer(
        headline,
        advice,
        (),
        _METHOD,
        verdict=verdict,
        plots=plots,
        tables=(table,),
        rests_on="data",
    )


def components(case: PlantCase, losses: Losses, inputs: Inputs) -> Answer:
    """Each component's losses."""
    table = ResultTable("Components", inputs.cached(losses_table)(case, losses, "Component"))
    plots = _frequency(case, losses, "component")
    return Answer(method=_METHOD, plots=plots, tables=(table,), rests_on="data")


def _frequency(case: PlantCase, losses: Losses, noun: str) -> tuple[Plot, ...]:
    figure = frequency_plot(losses, noun)
    return (Plot("frequency", with_footnote(figure, case.credit), 360),) if figure else ()


def losses_table(case: PlantCase, losses: Losses, heading: str) -> dict[str, Any]:
    """The estimates stay numbers, so that the table can be sorted."""
    columns: dict[str, Any] = {heading: losses.names, "Failures": losses.failures}
    if losses.downtime is not None:
        columns["Downtime (h)"] = losses.downtime.round(1)
    if losses.cost is not None:
        columns[with_unit("Cost", case.currency)] = losses.cost.round()
    for name, unit, rows, written, digits in (
        ("MTBF", "days", losses.mtbf, _days, 3),
        ("MTTR", "h", losses.mttr, _days, 3),
        ("Availability", "%", losses.availability, _percent, 5),
    ):
        if rows is not None:
            estimates = np.where(
                np.isfinite(rows[0]), rows[0] * (100 if unit == "%" else 1), np.nan
            )
            columns[f"{name} ({unit})"] = np.array(
                [float(f"{one:.{digits}g}") for one in estimates]
            )
            columns[f"{name}, {level(case.confidence)}"] = _spans(rows, written)
    return columns


def _spans(rows: Array, written: Callable[[float], str]) -> list[str]:
    texts = []
    for lower, upper in rows[1:].T:
        if np.isnan(lower + upper):
            texts.append("")
        elif upper == np.inf:
            texts.append(f"at least {written(lower)}")
        else:
            texts.append(f"{written(lower)} to {written(upper)}")
    return texts


def _days(value: float) -> str:
    return number(value, 3)


def _percent(fraction: float) -> str:
    return short(100 * fraction, 5)
