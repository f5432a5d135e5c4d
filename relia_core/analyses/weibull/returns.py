"""The warranty returns that are still to come, period by period."""

from dataclasses import dataclass, replace
from typing import Any

from relia_core.analyses.weibull import settings
from relia_core.analyses.weibull.case import LifeCase
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_values
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.figures.planner import forecast_plot
from relia_core.formatting import counted, level, number, short
from relia_core.life.result import LifeFit
from relia_core.maintenance.forecast import RUNS, Forecast, forecast, parameter_draws
from relia_core.tables.life.returns import Triangle

_USUAL_PERIODS = {"years": 3, "quarters": 4}


@dataclass(frozen=True, eq=False)
class Returns:
    """The forecast, with the name of each of its periods."""

    forecast: Forecast
    periods: list[str]
    summary: Answer
    confidence: float

    def table(self) -> dict[str, Any]:
        """A row for each period."""
        lower, upper = self.forecast.bounds(self.confidence)
        return {
            "Period": self.periods,
            "Expected returns": self.forecast.expected.round(1),
            f"At least ({level(self.confidence)})": lower,
            f"At most ({level(self.confidence)})": upper,
        }


def usual_periods(triangle: Triangle) -> int:
    """How far ahead to look, unless the user says."""
    return _USUAL_PERIODS.get(triangle.calendar.unit, 12)


def returns_to_come(
    fit: LifeFit, triangle: Triangle, periods: int, warranty: float | None, confidence: float
) -> Returns:
    """Of the units that have not come back, for as long as their ``warranty`` lasts."""
    data, unit = fit.data, triangle.calendar.unit
    warranty = triangle.warranty if warranty is None else warranty
    ages, counts = data.lower[~data.failed], data.count[~data.failed]
    life, draws = fit.solution.distribution, parameter_draws(fit)
    found = forecast(life, ages, counts, 1, periods, renewed=False, draws=draws, oldest=warranty)
    names = [triangle.calendar.name(triangle.last + step + 1) for step in range(periods)]
    lower, upper = (ends[-1] for ends in found.bounds(confidence, cumulative=True))
    covered = "at any age" if warranty is None else f"up to the age of {short(warranty)} {unit}"
    summary = Answer(
        f"Of {counted(counts.sum(), 'unit')} in the field, expect {number(found.expected.sum(), 3)}"
        f" returns from {names[0]} to {names[-1]}.",
        f"With {level(confidence)} confidence there will be {lower:,.0f} to {upper:,.0f}.",
        (),
        f"Units come back {covered}. Further shipments and replacement units are not counted."
        f" Bounds are from {RUNS:,} simulated futures, with the uncertainty of the fit.",
        verdict="returns-expected",
    )
    return Returns(found, names, summary, confidence)


def to_come(case: LifeCase, triangle: Triangle, inputs: Inputs) -> Answer:
    """The forecast with its chart and its table."""
    unit, level = triangle.calendar.unit, case.confidence.level
    ahead = settings.PERIODS_AHEAD.given(subject=unit.capitalize(), default=usual_periods(triangle))
    empty = "As in the data" if triangle.warranty else "No end"
    periods, warranty = inputs[ahead], inputs[settings.WARRANTY.given(unit=unit, placeholder=empty)]
    returns = inputs.cached(returns_to_come)(case.fit, triangle, periods, warranty, level)
    figure = with_values(
        forecast_plot(returns.forecast, unit, level), returns.summary, case.lives.credit
    )
    table = ResultTable("Returns to come", returns.table())
    return replace(returns.summary, plots=(Plot("returns", figure, 320),), tables=(table,))
