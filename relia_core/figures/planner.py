"""The figures of the maintenance planner."""

import numpy as np

from relia_core.figures.curves import per_unit
from relia_core.figures.description import COLOURS, GREY, RED, Axis, Figure, Series
from relia_core.formatting import level, with_unit
from relia_core.maintenance.forecast import Forecast
from relia_core.maintenance.repairs import PowerLaw, Repairs, mean_cumulative
from relia_core.maintenance.replacement import Replacement


def cost_plot(plan: Replacement, others: dict[str, Replacement], unit: str) -> Figure:
    """The cost rate against the age of replacement."""
    late = float(plan.life.quantile(0.9))
    end = max(late if np.isfinite(late) else 3 * plan.life.scale, 1.3 * (plan.age or 0))
    ages, x = np.linspace(0, end, 301)[1:], Axis(with_unit("Replace at", unit), (0, end))
    series = [
        Series("line", name, ages, other.rate(ages), colour=colour, dashed=True)
        for (name, other), colour in zip(others.items(), COLOURS[2:], strict=False)
    ]
    series += [
        Series("line", "Cost", ages, plan.rate(ages)),
        Series(
            "guide",
            "Running to failure",
            np.array([end, 0]),
            np.full(2, plan.run_to_failure),
            colour=GREY,
        ),
    ]
    if plan.age is not None:
        best = np.array([[plan.age], [plan.cost_rate]])
        series.append(Series("points", "Best age", best[0], best[1], colour=RED, marker="diamond"))
    y = Axis(per_unit("Cost", unit), (0, 1.8 * max(plan.run_to_failure, plan.rate(ages)[-1])))
    return Figure("Cost of planned replacement", x, y, tuple(series))


def forecast_plot(found: Forecast, unit: str, confidence: float) -> Figure:
    """The failures in each period."""
    edges = found.period * np.arange(len(found.expected) + 1)
    time = np.repeat(edges, 2)[1:-1]
    lower, upper, expected = (np.repeat(v, 2) for v in (*found.bounds(confidence), found.expected))
    series = (
        Series("band", f"{level(confidence)} prediction bounds", time, lower, upper),
        Series("line", "Expected", time, expected),
    )
    y = Axis("Failures in the period", (0, 1.15 * max(upper.max(), expected.max(), 1)))
    return Figure(
        "Forecast of failures", Axis(with_unit("Time from now", unit), (0, edges[-1])), y, series
    )


def cumulative_plot(data: Repairs, law: PowerLaw, confidence: float) -> Figure:
    """The mean failures per asset. A curve that bends upwards is getting worse."""
    ages, mean, lower, upper = mean_cumulative(data, confidence)
    span = np.linspace(data.start.min(), data.end.max(), 200)
    fitted = law.failures(span) - law.failures(span[:1])
    series = (
        Series("band", f"{level(confidence)} bounds", ages, lower, upper),
        Series("points", "Observed", ages, mean),
        Series("line", "Crow–AMSAA", span, fitted, colour=RED),
    )
    y = Axis("Failures per asset", (0, 1.05 * max(upper.max(), fitted[-1])))
    return Figure(
        "Mean cumulative failures",
        Axis(with_unit("Age", data.unit), (span[0], span[-1])),
        y,
        series,
    )
