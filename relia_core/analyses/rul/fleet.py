"""The wear model of a fleet, fitted once for all that the sliders then do."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from relia_core.analyses.rul.conditions import Stressed
from relia_core.analyses.rul.words import wild_notes
from relia_core.degradation.backtest import Backtest, backtest
from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import fit_wear
from relia_core.degradation.model import WearModel
from relia_core.degradation.outlook import ForecastTerms, by_risk, fleet_outlook
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.threshold import Threshold
from relia_core.notes import Note


@dataclass(frozen=True)
class Process:
    """A process by name, or 'auto', and the two variants of the gamma process."""

    name: str = "auto"
    separate: bool = False
    accelerating: bool = False


@dataclass(frozen=True, eq=False)
class FittedFleet:
    """``refit`` fits other readings in the same way. ``test`` is the backtest at half life."""

    stressed: Stressed
    threshold: Threshold | None
    model: WearModel
    refit: Callable[[WearData], WearModel]
    test: Backtest | None
    doubts: tuple[Note, ...]


def fit_fleet(stressed: Stressed, process: Process, threshold: Threshold | None) -> FittedFleet:
    """The fit with its track record."""
    refit = partial(
        fit_wear,
        process=process.name,
        threshold=threshold,
        logs=stressed.logs,
        separate=process.separate,
        accelerating=process.accelerating,
    )
    model = refit(stressed.data)
    doubts = (*stressed.notes, *wild_notes(model), *model.doubts())
    return FittedFleet(stressed, threshold, model, refit, backtest(model, refit, threshold), doubts)


def names_by_urgency(fitted: FittedFleet, future: str) -> list[str]:
    """The order does not follow the sliders, or a slider could switch the unit on show."""
    model, scenario = fitted.model, Scenario(future if future == "mix" else "present")
    found = fleet_outlook(
        model, fitted.threshold, scenario, ForecastTerms(0.9, model.data.interval)
    )
    return [model.data.names[place] for place in by_risk(*found)]
