"""The figures on which a decision about one unit, or a fleet, is made."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from scipy import special

from relia_core.arrays import Array, spread_indices
from relia_core.degradation.model import FAN_SHARES, LifeLeft, WearModel
from relia_core.degradation.processes.cases import Cases
from relia_core.degradation.processes.forecast import ProcessLife
from relia_core.degradation.processes.gamma_law import GammaLaw
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.threshold import Threshold
from relia_core.errors import NoEstimateError, require_fraction, require_positive, require_shares


@dataclass(frozen=True)
class ForecastTerms:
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
    """For each case: mean and median life, the prediction interval, the chance of failing within
    the horizon, and the latest inspection. What a model cannot give is NaN."""

    mean: Array
    median: Array
    lower: Array
    upper: Array
    risk: Array
    inspect_by: Array

    def of_case(self, case: int) -> dict[str, float]:
        """One case's figures, by their names."""
        return {field.name: float(getattr(self, field.name)[case]) for field in fields(self)}


def tails(confidence: float) -> list[float]:
    """The fractions at the early end of an interval, at the median, and at the late end."""
    return [(1 - confidence) / 2, 0.5, (1 + confidence) / 2]


def outlook(life: LifeLeft, asked: ForecastTerms, doubtful: Array | bool = False) -> Outlook:
    """Everything about these cases. A ``doubtful`` one is to be measured again at once."""
    early, _, late = tails(asked.confidence)
    lower, upper, at_risk = life.quantiles([early, late, asked.risk]).T
    risk, median = 1 - life.reliability([asked.horizon])[:, 0], life.median()
    inspect_by = np.where(doubtful, 0.0, life.latest_inspection(at_risk, median))
    return Outlook(life.mean(), median, lower, upper, risk, inspect_by)


def life_at(
    model: WearModel, rows: Array, threshold: Threshold | None, scenario: Scenario
) -> LifeLeft:
    """The life left at these readings. Without a threshold, failure is as the model learnt it."""
    levels = threshold.levels(model.data)[model.data.unit[rows]] if threshold else None
    return model.life_left(rows, levels, scenario)


def has_failed(model: WearModel, threshold: Threshold | None) -> Array:
    """Which units are marked as failed, or have reached the threshold."""
    if threshold is None:
        return model.data.ended
    return model.data.ended | model.has_reached(threshold.levels(model.data))


def fleet_outlook(
    model: WearModel, threshold: Threshold | None, scenario: Scenario, asked: ForecastTerms
) -> tuple[Outlook, Array]:
    """Every unit at its latest reading, and which have failed. Those have a life of 0."""
    failed = has_failed(model, threshold)[model.data.own_units]
    columns = {field.name: np.zeros(len(failed)) for field in fields(Outlook)}
    columns["risk"][failed] = 1
    if len(running := np.flatnonzero(~failed)):
        life = life_at(model, model.data.last[running], threshold, scenario)
        found = outlook(life, asked, model.leaps()[running])
        for name, column in columns.items():
            column[running] = getattr(found, name)
    return Outlook(**columns), failed


def by_risk(fleet: Outlook, failed: Array) -> Array:
    """The units in order of urgency, with those that have already failed last."""
    risk = np.where(fleet.inspect_by == 0, 1, fleet.risk.round(3))
    return np.lexsort((fleet.median, fleet.lower, -risk, failed))


@dataclass(frozen=True, eq=False)
class UnitForecast:
    """One unit that is still running, at its latest reading."""

    model: WearModel
    unit: int
    threshold: Threshold | None
    scenario: Scenario
    asked: ForecastTerms
    life: LifeLeft
    outlook: Outlook

    def under(self, scenario: Scenario, cases: int) -> LifeLeft:
        """The same unit as several cases, which the scenario tells apart."""
        rows = np.full(cases, self.model.data.last[self.unit])
        return life_at(self.model, rows, self.threshold, scenario)

    @cached_property
    def fan(self) -> tuple[Array, Array]:
        """Levels from now to failure, and the early, median and late times to each."""
        found, now = self.outlook, self.model.level_at(self.model.data.last[[self.unit]])[0]
        times = self.life.fan(tails(self.asked.confidence))
        # A fan may be approximate, so it is stretched to end at the exact figures.
        ends = np.array([found.lower[0], found.median[0], found.upper[0]])
        with np.errstate(invalid="ignore", divide="ignore"):
            stretch = ends / times[-1]
            times = np.where(np.isfinite(stretch) & (stretch > 0), times * stretch, times)
        gap = max(failure_level(self.model, self.threshold, self.unit) - now, 0)
        return now + gap * np.append(0, FAN_SHARES), np.vstack([np.zeros(3), times])


def failure_level(model: WearModel, threshold: Threshold | None, unit: int) -> float:
    """The level at which a unit fails, or at which units usually do."""
    return float(threshold.levels(model.data)[unit]) if threshold else model.failure_level()


def forecast_unit(
    model: WearModel,
    unit: int,
    threshold: Threshold | None,
    scenario: Scenario,
    asked: ForecastTerms,
) -> UnitForecast | None:
    """None for a unit that has failed."""
    if has_failed(model, threshold)[unit]:
        return None
    life = life_at(model, model.data.last[[unit]], threshold, scenario)
    found = outlook(life, asked, model.leaps()[[unit]])
    return UnitForecast(model, unit, threshold, scenario, asked, life, found)


def typed_outlook(
    shapes: Array, scales: Array, chances: Array, gap: float, asked: ForecastTerms
) -> tuple[Outlook, Array, Array]:
    """From gamma parameters per ``asked.horizon``: the figures, and times with R at each."""
    if gap <= 0:
        raise NoEstimateError("The wear has reached its limit: this unit has failed.")
    require_shares(chances)
    law = GammaLaw.from_shapes(shapes / asked.horizon, scales)
    life = ProcessLife(law, law, Cases(np.array([gap]), np.zeros(1), chances[None], asked.horizon))
    found = outlook(life, asked)
    time = _ahead([found])
    return found, time, life.reliability(time)[0]


def typed_by_state(shapes: Array, scales: Array, gap: float, intervals: Array) -> Array:
    """R after each number of intervals, with a row for each state, were it to last."""
    chances = special.gammainc(np.outer(shapes, intervals), gap / scales[:, None])
    return np.where(intervals > 0, chances, 1.0)


def reliability_curves(forecasts: Mapping[str, UnitForecast]) -> tuple[Array, dict[str, Array]]:
    """Common times, and each case's R at them."""
    time = _ahead([one.outlook for one in forecasts.values()])
    return time, {name: one.life.curve(time) for name, one in forecasts.items()}


def _ahead(outlooks: list[Outlook]) -> Array:
    ends = np.array(
        [
            [one.lower[0], 2 * one.median[0], min(1.3 * one.upper[0], 4 * one.median[0])]
            for one in outlooks
        ]
    )
    return np.linspace(0, ends[np.isfinite(ends)].max(initial=1e-9), 49)


def track(
    model: WearModel, unit: int, threshold: Threshold | None, scenario: Scenario, confidence: float
) -> tuple[Array, Array]:
    """The ages of a unit's readings after its first, and the early, median and late life left."""
    data = model.data
    rows = np.arange(data.first[unit] + 1, data.last[unit] + 1 - data.ended[unit])
    rows = rows[spread_indices(len(rows), 60)]
    if threshold and len(rows):
        rows = rows[model.level_at(rows) < failure_level(model, threshold, unit)]
    if not len(rows):
        return np.empty(0), np.empty((0, 3))
    life = life_at(model, rows, threshold, scenario)
    times = life.quantiles(tails(confidence))
    times[:, 1] = life.median()
    return data.time[rows], times
