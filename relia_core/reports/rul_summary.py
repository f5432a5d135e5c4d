"""Remaining life in words and tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.fitting import POOR_FIT, WearChecks
from relia_core.degradation.law import PROCESSES, WearFit
from relia_core.degradation.outlook import Asked, Outlook, UnitForecast, by_risk
from relia_core.degradation.scenarios import has_failed
from relia_core.figures.description import with_unit
from relia_core.formatting import counted, level, listing, number, p_value, percent, share, short
from relia_core.reports.summary import Summary, Value
from relia_core.tables.dates import iso_date


def life_text(time: float, unit: str) -> str:
    """A forecast time, to the three digits that it can bear."""
    return f"{number(time, 3)} {unit}".strip() if np.isfinite(time) else "no limit"


def life_values(
    found: Outlook, asked: Asked, unit: str, start: Outlook | None = None
) -> tuple[Value, ...]:
    """The four figures of one case, each with its change from the starting case."""
    mean, median, lower, upper, risk, inspect_by = (
        float(values[0]) for values in vars(found).values()
    )
    change = ""
    if start is not None:
        difference = mean - start.mean[0]
        sign = "+" if difference > 0 else ""
        change = (
            f"{sign}{life_text(difference, unit)} against the starting"
            f" {life_text(start.mean[0], unit)}"
        )
    interval = (
        f"{level(asked.confidence)} interval: {life_text(lower, '')} to {life_text(upper, unit)}"
    )
    return (
        Value(
            "Median life left",
            life_text(median, unit),
            interval,
            "An even chance of lasting this long.",
        ),
        Value("Mean life left", life_text(mean, unit), change),
        Value(
            f"Risk within {short(asked.horizon, 4)} {unit}".strip(),
            percent(risk),
            f"starting case: {percent(start.risk[0])}"
            if start
            else "of failing before the next inspection",
        ),
        Value("Inspect within", life_text(inspect_by, unit), f"for a risk of {level(asked.risk)}"),
    )


def unit_summary(now: UnitForecast, future: str, start: UnitForecast | None = None) -> Summary:
    """The life left of one unit. ``future`` says in words what is assumed of the states."""
    fit, found, asked = now.fit, now.outlook, now.asked
    data, row = fit.data, fit.data.last[now.unit]
    unit, inspect_by = data.time_unit, found.inspect_by[0]
    advice = f"The next inspection, in {short(asked.horizon, 4)} {unit}".strip()
    advice += (
        ", is soon enough."
        if inspect_by >= asked.horizon
        else ", is too late for the accepted risk."
    )
    if data.day is not None and inspect_by < 36500:
        advice += f" Inspect by {iso_date(data.day[row] + inspect_by)}."
    if len(failed := np.flatnonzero(has_failed(fit, now.threshold))):
        names = listing([data.names[place] for place in failed], 4)
        advice += f" Already at the threshold: {names}."
    when = (
        iso_date(data.day[row])
        if data.day is not None
        else f"{short(data.time[row])} {unit}".strip()
    )
    notes: tuple[str, ...] = ()
    if not found.median[0] <= 3 * np.ptp(data.time):
        notes = (
            "This looks far beyond the readings. It holds only if the wear goes on as it has"
            " so far.",
        )
    median = found.median[0]
    left = f"about {life_text(median, unit)} left" if median < np.inf else "no end in sight"
    return Summary(
        f"{data.names[now.unit]} has {left} after its reading at {when}.",
        advice,
        life_values(found, asked, unit, start.outlook if start else None),
        f"{fit_description(fit)} {future} The interval and the risks include the uncertainty of"
        " the rates.",
        notes,
    )


def failed_summary(fit: WearFit, unit: int, threshold: float) -> Summary:
    """A unit that has reached the threshold."""
    data = fit.data
    last = float(data.reading(data.level[data.last[unit]]))
    return Summary(
        f"{data.names[unit]} has failed.",
        f"It has reached the threshold of {f'{short(threshold)} {data.wear_unit}'.strip()}; its"
        f" last reading is {short(last)}.",
        (),
        fit_description(fit),
    )


def fit_description(fit: WearFit) -> str:
    """The model, and what it was fitted to."""
    parts = [
        *["a rate for each state"] * (len(fit.data.states) > 1),
        *["a scale for each state"] * fit.separate,
        *[f"wear as age to the power {number(fit.law.power[0], 3)}"] * (not fit.is_steady),
    ]
    steps = f"{counted(len(fit.data.steps.row), 'step')} of {counted(len(fit.data.names), 'unit')}"
    return f"{', '.join([PROCESSES[fit.law.process], *parts])}, fitted to {steps}."


def state_parameters(fit: WearFit) -> list[dict[str, Any]]:
    """Each state's parameters, in the data's units. NaN stands where there is none."""
    law, records = fit.law, []
    for state, name in enumerate(fit.data.states):
        rate, variance = law.rate[0, state], law.variance[0, state]
        size = law.time_scale ** (1 - law.power[0])
        scale = variance / rate if law.process == "gamma" else np.nan
        records.append(
            {
                "state": name,
                "steps": int(fit.steps_in_state[state]),
                "wear_rate": float(rate * size),
                "variance_rate": float(variance * size),
                "shape_rate": float(rate / scale * size),
                "scale": float(scale),
            }
        )
    return records


def rates_table(fit: WearFit, confidence: float) -> dict[str, list[str]]:
    """The wear in each state over a usual interval, with its bounds."""
    data, records = fit.data, state_parameters(fit)
    point, draws = (
        law.rate * law.load(np.zeros(1), np.array([data.interval])) for law in (fit.law, fit.draws)
    )
    lower, upper = np.quantile(draws, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0)
    first = "" if fit.is_steady else "the first "
    title = with_unit(
        f"Wear in {first}{short(data.interval, 4)} {data.time_unit}".strip(), data.wear_unit
    )
    columns = {
        "State": list(data.states),
        "Steps": [f"{record['steps']:,}" for record in records],
        title: [number(value, 3) for value in point[0]],
        f"{level(confidence)} bounds": [
            f"{number(a, 3)} to {number(b, 3)}" for a, b in zip(lower, upper, strict=True)
        ],
    }
    if fit.law.process == "gamma":
        columns["Shape per unit of time"] = [number(record["shape_rate"]) for record in records]
        columns["Scale"] = [number(record["scale"]) for record in records]
    return columns


def wear_checks_table(checks: WearChecks) -> dict[str, list[str]]:
    """Each check as a question and its answer."""
    rows = {
        question: f"{'Yes' if test.p_value < 0.05 else 'Not clearly'} ({p_value(test.p_value)})"
        for question, test in (
            ("Do the states wear at different rates?", checks.states),
            ("Do they need separate scales?", checks.scales),
            ("Does the rate change with age?", checks.acceleration),
            ("Do the units wear at different rates?", checks.units),
        )
        if test
    }
    if (statistic := checks.anderson_darling) is not None:
        answer = "Yes" if statistic > POOR_FIT else "Not clearly"
        rows["Do the steps scatter unlike the model?"] = (
            f"{answer} (Anderson–Darling {number(statistic, 2)})"
        )
    return {"Check": list(rows), "Answer": list(rows.values())}


def fleet_table(fit: WearFit, fleet: Outlook, failed: Array, asked: Asked) -> dict[str, Any]:
    """The units in order of urgency."""
    data, order = fit.data, by_risk(fleet, failed)
    last, unit = data.last[order], data.time_unit

    def lives(values: Array) -> Array:
        return np.array(
            [float(f"{value:.3g}") for value in np.where(failed, np.nan, values)[order]]
        )

    return {
        "Unit": np.array(data.names, dtype=object)[order],
        with_unit("Age", unit): data.time[last],
        with_unit("Last reading", data.wear_unit): data.reading(data.level[last]),
        f"Risk within {short(asked.horizon, 4)} {unit}".strip(): np.array(
            ["failed" if failed[place] else percent(fleet.risk[place]) for place in order],
            dtype=object,
        ),
        with_unit("Inspect within", unit): lives(fleet.inspect_by),
        with_unit("Median left", unit): lives(fleet.median),
        with_unit("Mean left", unit): lives(fleet.mean),
        f"{level(asked.confidence)} interval, from": lives(fleet.lower),
        "to": lives(fleet.upper),
    }


def chances_line(start: Mapping[str, float], now: Mapping[str, float]) -> str:
    """The chance of each state, with the starting one where it has changed."""
    parts = []
    for name in list(dict.fromkeys([*start, *now]))[:8]:
        before, after = share(start.get(name, 0)), share(now.get(name, 0))
        parts.append(f"{name} {after}{f' (was {before})' * (before != after)}")
    return f"Chance of each state: {', '.join(parts)}."
