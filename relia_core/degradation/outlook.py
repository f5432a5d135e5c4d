"""The figures on which a decision about one unit, or a fleet, is made."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relia_core.arrays import Array, spread_indices
from relia_core.degradation.forecast import Forecast
from relia_core.degradation.law import WearFit, WearLaw
from relia_core.degradation.scenarios import Scenario, cases_at, failure_level, has_failed
from relia_core.degradation.survival import Cases
from relia_core.errors import NoEstimateError, require_fraction, require_positive, require_shares


@dataclass(frozen=True)
class Asked:
    """The interval's confidence, the time to the next inspection, and the risk accepted."""

    confidence: float
    horizon: float
    risk: float = 0.01

    def __post_init__(self) -> None:
        require_fraction("The confidence", self.confidence)
        require_positive("The time to the next inspection", self.horizon)
        require_fraction("The accepted risk", self.risk)


@dataclass(frozen=True, eq=False)
class Outlook:
    """For each case: mean and median life at the estimates; then, with their uncertainty, the
    prediction interval, the chance of failing within the horizon, and the latest inspection."""

    mean: Array
    median: Array
    lower: Array
    upper: Array
    risk: Array
    inspect_by: Array


def outlook(law: WearLaw, draws: WearLaw, cases: Cases, asked: Asked) -> Outlook:
    """Everything about these cases."""
    point, predictive = Forecast(law, cases), Forecast(draws, cases)
    tail = (1 - asked.confidence) / 2
    lower, upper, inspect_by = predictive.quantiles([tail, 1 - tail, asked.risk]).T
    risk = 1 - predictive.reliability([asked.horizon])[:, 0]
    return Outlook(point.mean(), point.quantiles([0.5])[:, 0], lower, upper, risk, inspect_by)


def fleet_outlook(
    fit: WearFit, threshold: float, scenario: Scenario, asked: Asked
) -> tuple[Outlook, Array]:
    """Every unit at its latest reading, and which have failed. Those have a life of 0."""
    failed = has_failed(fit, threshold)
    columns = {
        name: np.where(failed, float(name == "risk"), 0.0) for name in Outlook.__annotations__
    }
    if not failed.all():
        cases = cases_at(fit, fit.data.last[~failed], threshold, scenario)
        for name, values in vars(outlook(fit.law, fit.draws, cases, asked)).items():
            columns[name][~failed] = values
    return Outlook(**columns), failed


def by_risk(fleet: Outlook, failed: Array) -> Array:
    """The units in order of urgency, with those that have already failed last."""
    return np.lexsort((fleet.lower, -fleet.risk.round(6), failed))


@dataclass(frozen=True, eq=False)
class UnitForecast:
    """One unit that is still running, at its latest reading."""

    fit: WearFit
    unit: int
    threshold: float
    cases: Cases
    asked: Asked
    outlook: Outlook

    @property
    def level(self) -> float:
        """Its present wear."""
        return float(self.fit.level[self.fit.data.last[self.unit]])

    @cached_property
    def fan(self) -> tuple[Array, Array]:
        """Further wear, and the early, median and late times at which it is reached."""
        cases, found, tail = self.cases, self.outlook, (1 - self.asked.confidence) / 2
        gaps = cases.gap[0] * np.linspace(0, 1, 11)[1:] ** 1.5
        levels = replace(cases.select(np.zeros(len(gaps), dtype=int)), gap=gaps, gap_error=0.0)
        times = Forecast(self.fit.draws, levels, exact=False).quantiles([tail, 0.5, 1 - tail])
        # Drawn from two moments, then stretched to end at the exact figures.
        ends = np.array([found.lower[0], found.median[0], found.upper[0]])
        with np.errstate(invalid="ignore"):
            times = np.where(np.isfinite(times[-1] * ends), times * ends / times[-1], times)
        return np.append(0, gaps), np.vstack([np.zeros(3), times])


def forecast_unit(
    fit: WearFit, unit: int, threshold: float, scenario: Scenario, asked: Asked
) -> UnitForecast | None:
    """None for a unit that has reached the threshold."""
    if has_failed(fit, threshold)[unit]:
        return None
    cases = cases_at(fit, fit.data.last[[unit]], threshold, scenario)
    return UnitForecast(
        fit, unit, threshold, cases, asked, outlook(fit.law, fit.draws, cases, asked)
    )


def typed_outlook(
    shapes: Array, scales: Array, chances: Array, gap: float, asked: Asked
) -> tuple[Outlook, Array, Array]:
    """From gamma parameters per ``asked.horizon``: the figures, and times with R at each."""
    if gap <= 0:
        raise NoEstimateError("The wear has reached its limit: this unit has failed.")
    require_shares(chances)
    law = WearLaw.gamma(shapes / asked.horizon, scales)
    cases = Cases(np.array([gap]), np.zeros(1), chances[None], asked.horizon)
    found = outlook(law, law, cases, asked)
    time = _ahead([found])
    return found, time, Forecast(law, cases).reliability(time)[0]


def reliability_curves(forecasts: Mapping[str, UnitForecast]) -> tuple[Array, dict[str, Array]]:
    """Common times, and each case's R at them, with the uncertainty of the rates."""
    time = _ahead([one.outlook for one in forecasts.values()])
    curves = {}
    for name, one in forecasts.items():
        # The uncertainty's effect is taken from two moments, and added to the exact curve.
        exact, rough, uncertain = (
            Forecast(law, one.cases, exact).reliability(time)[0]
            for law, exact in ((one.fit.law, True), (one.fit.law, False), (one.fit.draws, False))
        )
        curves[name] = np.minimum.accumulate(np.clip(uncertain + exact - rough, 0, 1))
    return time, curves


def curves_by_state(forecast: UnitForecast) -> tuple[Array, dict[str, Array]]:
    """The same for each state with data, were it to last."""
    fit, states = forecast.fit, np.flatnonzero(forecast.fit.steps_in_state)
    cases = forecast.cases.select(np.zeros(len(states), dtype=int))
    lasting = Forecast(
        fit.draws, replace(cases, chances=np.eye(len(fit.data.states))[states], schedule=())
    )
    ends = lasting.quantiles([0.5, 0.98])
    time = np.linspace(0, ends[np.isfinite(ends)].max(initial=fit.data.interval), 150)
    return time, dict(
        zip((fit.data.states[state] for state in states), lasting.reliability(time), strict=True)
    )


def _ahead(outlooks: list[Outlook]) -> Array:
    ends = np.array(
        [
            [one.lower[0], 2 * one.median[0], min(1.3 * one.upper[0], 4 * one.median[0])]
            for one in outlooks
        ]
    )
    return np.linspace(0, ends[np.isfinite(ends)].max(initial=1e-9), 49)


def track(
    fit: WearFit, unit: int, threshold: float, scenario: Scenario, confidence: float
) -> tuple[Array, Array]:
    """The ages of a unit's readings, and the early, median and late life left at each."""
    rows = np.flatnonzero((fit.data.unit == unit) & (fit.level < failure_level(fit, threshold)))
    rows = rows[spread_indices(len(rows), 60)]
    if not len(rows):
        return np.empty(0), np.empty((0, 3))
    # A unit's first reading ends no interval, and so has no state to persist.
    kind = replace(scenario, kind="mix") if scenario.kind == "persist" else scenario
    cases, tail = cases_at(fit, rows, threshold, kind), (1 - confidence) / 2
    if scenario.kind == "persist":
        measured = fit.steps_in_state[fit.data.state[rows]] > 0
        cases.chances[measured] = np.eye(len(fit.data.states))[fit.data.state[rows][measured]]
    times = Forecast(fit.draws, cases, exact=False).quantiles([tail, 0.5, 1 - tail])
    times[:, 1] = Forecast(fit.law, cases).quantiles([0.5])[:, 0]
    return fit.data.time[rows], times
