"""The figures of the hazard page."""

from collections.abc import Mapping, Sequence

import numpy as np

from relia_core.arrays import spread_indices
from relia_core.figures.axes import log_limits
from relia_core.figures.curves import per_unit
from relia_core.figures.description import (
    COLOURS,
    GREY,
    MARKERS,
    MOST_POINTS,
    Axis,
    Figure,
    Series,
    clipped,
)
from relia_core.formatting import level, number, with_unit
from relia_core.life.empirical.hazard import BandRates, CumulativeHazard, TimeOnTest
from relia_core.life.models.base import Distribution
from relia_core.life.models.phases import Phases
from relia_core.life.result import LifeFit


@np.errstate(over="ignore")
def cumulative_hazard_plot(modes: Mapping[str, CumulativeHazard], unit: str) -> Figure:
    """H against age on log–log axes, where a Weibull is a straight line of slope β."""
    shown = [(name, one) for name, one in modes.items() if len(one.time)][: len(COLOURS)]
    times = np.concatenate([one.time for _, one in shown] or [np.ones(1)])
    hazards = np.concatenate([one.hazard for _, one in shown] + [[1.0]])
    x = Axis(with_unit("Age", unit), log_limits(times, 0.08), "log")
    ages, series = np.geomspace(*x.limits, 50), []
    for (name, one), colour, marker in zip(shown, COLOURS, MARKERS, strict=False):
        label, drawn = clipped(name), spread_indices(len(one.time), MOST_POINTS)
        if line := one.line:
            label += f", β {number(line.beta, 3)}"
            fitted = (ages / line.eta) ** line.beta
            series.append(
                Series(
                    "line", f"{clipped(name)}, line", ages, fitted, colour=colour, in_legend=False
                )
            )
        series.append(
            Series(
                "points", label, one.time[drawn], one.hazard[drawn], colour=colour, marker=marker
            )
        )
    y = Axis("Cumulative hazard H", log_limits(hazards), "log")
    return Figure("Cumulative hazard plot", x, y, tuple(series))


def hazard_rate_plot(
    rates: BandRates, confidence: float, fits: Sequence[LifeFit], phases: Phases | None, unit: str
) -> Figure:
    """The observed rate by band of age, under the curves of the models. The first is the chosen."""
    corners, longest = np.repeat(rates.edges, 2)[1:-1], rates.edges[-1]
    ages = np.linspace(0, longest, 601)[1:]
    curves = [fit.solution.distribution.hazard(ages) for fit in fits]
    lower, upper = np.repeat(rates.lower, 2), np.repeat(rates.upper, 2)
    series = [
        Series("band", f"{level(confidence)} bounds", corners, lower, upper, GREY),
        Series("steps", "Observed", corners, np.repeat(rates.rate, 2), colour=GREY),
        *(
            Series("line", fit.solution.model.title, ages, curve, colour=colour, dashed=place > 0)
            for place, (fit, curve, colour) in enumerate(zip(fits, curves, COLOURS, strict=False))
        ),
    ]
    # Rates that differ a hundredfold need a log axis, or the floor of the bathtub is a flat zero.
    y = Axis(per_unit("Failure rate", unit), (0, 1.2 * upper.max()))
    if upper.max() > 40 * rates.rate.min():
        y = Axis(y.title, (lower.min() / 2, 3 * upper.max()), "log")
    low, high = y.limits
    step = (high / low) ** 0.1 if low else 1.12
    for name, age, top in (
        ("Early life ends", phases and phases.early_life_ends, high),
        ("Wear-out starts", phases and phases.wear_out_starts, high / step**1.3),
    ):
        if age:
            series.append(Series("guide", name, np.full(2, age), np.array([top, low]), colour=GREY))
    return Figure("Failure rate", Axis(with_unit("Age", unit), (0, longest)), y, tuple(series))


def typed_rate_plot(lives: Mapping[str, Distribution]) -> Figure:
    """Each distribution's failure rate, up to the age by which 99 % have failed."""
    series = []
    for (name, life), colour in zip(lives.items(), COLOURS, strict=False):
        ages = float(life.quantile(0.99)) * np.geomspace(1e-3, 1, 300)
        series.append(Series("line", name, ages, life.hazard(ages), colour=colour))
    rates = np.concatenate([one.y for one in series])
    x = Axis("Age", (0, max(float(one.x[-1]) for one in series)))
    y = Axis(
        "Failure rate (per unit of time)", log_limits(rates[rates > 1e-6 * rates.max()]), "log"
    )
    return Figure("Failure rate from typed parameters", x, y, tuple(series))


def time_on_test_plot(plot: TimeOnTest) -> Figure:
    """The scaled total-time-on-test curve against the diagonal of a constant rate."""
    drawn, ends = spread_indices(len(plot.failed), MOST_POINTS), np.array([0.0, 100])
    failed, running = (100 * np.append(0, shares[drawn]) for shares in (plot.failed, plot.running))
    return Figure(
        "Total-time-on-test plot",
        Axis("Share of the failures (%)", (0, 100)),
        Axis("Share of all running time (%)", (0, 100)),
        (
            Series("line", "Constant rate", ends, ends, colour=GREY, dashed=True),
            Series("line", "Observed", failed, running),
        ),
    )
