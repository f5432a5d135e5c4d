"""Figures for few or no failures: the Weibayes line, and a zero-failure test's trade-off."""

import numpy as np

from relia_core.figures.axes import log_limits
from relia_core.figures.description import BLUE, GREY, RED, Axis, Figure, Series
from relia_core.figures.probability import ages_along, suspension_marks
from relia_core.formatting import level, short, with_unit
from relia_core.life.data import LifeData
from relia_core.life.testing.weibayes import Weibayes, ZeroFailurePlan


@np.errstate(over="ignore")
def weibayes_plot(data: LifeData, result: Weibayes, old_eta: float | None) -> Figure:
    """The line that the data shows at least, beside the old design's, all with the assumed β."""
    lines = [
        (f"{level(result.confidence)} lower bound", result.eta_lower, BLUE, False),
        ("Weibayes estimate", result.eta, BLUE, True),
        ("Old design", old_eta, RED, False),
    ]
    reach = [result.b_life(share, eta) for _, eta, _, _ in lines if eta for share in (0.02, 0.9)]
    x = Axis(with_unit("Age", data.unit), log_limits(np.append(data.time, reach)), "log")
    ages = ages_along(x)
    series = [
        Series(
            "line",
            name,
            ages,
            -100 * np.expm1(-((ages / eta) ** result.beta)),
            None,
            colour,
            dashed,
        )
        for name, eta, colour, dashed in lines
        if eta
    ]
    series += suspension_marks(data)
    if data.failures:
        failed = np.unique(data.time[data.failed])[:300]
        series.append(Series("marks", "Failures", failed, np.empty(0), colour=BLUE))
    y = Axis("Unreliability (% failed)", (1, 99), "weibull")
    return Figure(f"Weibayes plot, β = {short(result.beta)} assumed", x, y, tuple(series))


def zero_failure_plot(plan: ZeroFailurePlan, units: int, unit: str) -> Figure:
    """More units, or a longer test."""
    counts = np.unique(np.geomspace(1, max(100, 2 * units), 60).round())
    times = np.array([plan.time_for(count) for count in counts])
    chosen = np.array([units]), np.array([plan.time_for(units)])
    return Figure(
        "Zero-failure test plans",
        Axis("Units on test", log_limits(counts, 0.02), "log"),
        Axis(with_unit("Time without failure", unit), log_limits(times), "log"),
        (
            Series("line", "Plans that show the same", counts, times, colour=GREY),
            Series("points", "This plan", *chosen),
        ),
    )
