"""The figures of the maintenance planner."""

from dataclasses import replace

import numpy as np

from relia_core.arrays import Array
from relia_core.figures.curves import per_unit
from relia_core.figures.description import COLOURS, GREY, MARKERS, RED, Axis, Figure, Series
from relia_core.formatting import level, with_unit
from relia_core.life.models.base import Distribution
from relia_core.maintenance.forecast import Forecast
from relia_core.maintenance.inspection import Inspection
from relia_core.maintenance.policy import Policy

POLICY_TITLES = {
    "age": "Replace by age",
    "block": "Replace at fixed dates",
    "minimal-repair": "Overhaul, and patch between",
    "inspection": "Inspect",
}
# The title of each policy's figure, and that of its x axis.
_CAPTIONS = {
    "age": ("Cost of planned replacement", "Replace at"),
    "block": ("Cost of replacement at fixed dates", "Replace all every"),
    "minimal-repair": ("Cost of overhauls", "Overhaul every"),
    "inspection": ("Cost of inspection", "Inspect every"),
}


def cost_plot(plan: Policy, others: dict[str, Policy], unit: str, *, marked: bool = True) -> Figure:
    """The cost rate against the interval, with the best one ``marked``."""
    (title, across), intervals = _CAPTIONS[plan.name], _intervals(_longest(plan))
    rates = plan.rate(intervals)
    series = [
        Series("line", name, intervals, other.rate(intervals), colour=colour, dashed=True)
        for (name, other), colour in zip(others.items(), COLOURS[2:], strict=False)
    ]
    series += [Series("line", "Cost", intervals, rates), *_idle(plan.run_to_failure, intervals[-1])]
    if plan.interval is not None and marked:
        name = "Best age" if plan.name == "age" else "Best interval"
        series.append(_point(name, plan.interval, plan.cost_rate))
    y = Axis(per_unit("Cost", unit), (0, 1.8 * float(np.fmax(plan.run_to_failure, rates[-1]))))
    return Figure(title, Axis(with_unit(across, unit), (0, intervals[-1])), y, tuple(series))


def policies_plot(policies: list[Policy], unit: str) -> Figure:
    """Each policy's cost rate, with a mark at its best interval."""
    end, series = max(map(_longest, policies)), []
    for plan, colour, marker in zip(policies, COLOURS, MARKERS, strict=False):
        intervals, title = _intervals(min(end, 5 * _longest(plan))), POLICY_TITLES[plan.name]
        series.append(Series("line", title, intervals, plan.rate(intervals), colour=colour))
        if plan.interval is not None:
            best = _point(title, plan.interval, plan.cost_rate)
            series.append(replace(best, colour=colour, marker=marker, in_legend=False))
    idle = float(np.nanmax([plan.run_to_failure for plan in policies]))
    top = 1.6 * max(
        idle, *(plan.cost_rate for plan in policies if plan.interval or plan.run_to_failure >= 0)
    )
    x, y = Axis(with_unit("Interval", unit), (0, end)), Axis(per_unit("Cost", unit), (0, top))
    return Figure("Cost of each policy", x, y, (*series, *_idle(idle, end)))


def share_plot(
    titles: tuple[str, str, str], x: Array, shares: Array, best: tuple[float, float]
) -> Figure:
    """A share in percent, with the point at which it is allowed. The titles end with the axes'."""
    title, across, up = titles
    series = (Series("line", title, x, 100 * shares), _point("Advised", best[0], 100 * best[1]))
    return Figure(title, Axis(across, (0, x[-1])), Axis(up, (0, 110 * shares.max())), series)


def reliability_plot(life: Distribution, wanted: float, age: float, unit: str) -> Figure:
    """The share that has failed by each age, around the one that is advised."""
    ages = _intervals(1.6 * float(life.quantile(1 - wanted)))
    titles = "Parts failed by each age", with_unit("Age", unit), "Failed (%)"
    return share_plot(titles, ages, life.unreliability(ages), (age, float(life.unreliability(age))))


def _longest(plan: Policy) -> float:
    if isinstance(plan, Inspection):
        return max(3 * plan.warning, 2 * (plan.interval or 0))
    late = float(plan.life.quantile(0.9))
    return max(late if np.isfinite(late) else 3 * plan.life.scale, 1.3 * (plan.interval or 0))


def _intervals(end: float) -> Array:
    return np.linspace(0, end, 301)[1:]


def _point(name: str, x: float, y: float) -> Series:
    return Series("points", name, np.array([x]), np.array([y]), colour=RED, marker="diamond")


def _idle(rate: float, end: float) -> list[Series]:
    guide = Series("guide", "Running to failure", np.array([end, 0]), np.full(2, rate), colour=GREY)
    return [] if np.isnan(rate) else [guide]


def forecast_plot(found: Forecast, unit: str, confidence: float) -> Figure:
    """The failures in each period."""
    edges = found.period * np.arange(len(found.expected) + 1)
    time = np.repeat(edges, 2)[1:-1]
    lower, upper, expected = (np.repeat(v, 2) for v in (*found.bounds(confidence), found.expected))
    series = [
        Series("band", f"{level(confidence)} prediction bounds", time, lower, upper),
        Series("line", "Expected failures", time, expected),
    ]
    planned, title = np.repeat(found.planned, 2), "Failures in the period"
    if planned.any():
        title = "Parts in the period"
        series.append(
            Series("line", "Planned replacements", time, planned, colour=RED, dashed=True)
        )
    y = Axis(title, (0, 1.15 * max(upper.max(), expected.max(), planned.max(), 1)))
    return Figure(
        "Forecast of failures",
        Axis(with_unit("Time from now", unit), (0, edges[-1])),
        y,
        tuple(series),
    )
