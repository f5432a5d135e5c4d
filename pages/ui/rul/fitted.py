"""The model behind the remaining-life page, fitted once for all that the sliders then do."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from streamlit.delta_generator import DeltaGenerator

from pages.ui import controls
from pages.ui.memory import remember
from pages.ui.rul.conditions import Stressed
from pages.ui.rul.inputs import ExpertOptions
from relia_core.analyses.rul.words import wild_notes
from relia_core.degradation.backtest import Backtest, backtest
from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import fit_wear
from relia_core.degradation.model import WearModel
from relia_core.degradation.outlook import ForecastTerms, by_risk, fleet_outlook
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.threshold import Threshold
from relia_core.errors import NoEstimateError


@dataclass(frozen=True, eq=False)
class Fitted:
    """``refit`` fits other readings in the same way. ``test`` is the backtest at half life."""

    stressed: Stressed
    options: ExpertOptions
    threshold: Threshold | None
    model: WearModel
    refit: Callable[[WearData], WearModel]
    test: Backtest | None
    doubts: tuple[str, ...]


def fit_fleet(
    stressed: Stressed, options: ExpertOptions, threshold: Threshold | None, slot: str = "wear fit"
) -> Fitted:
    """The fit with its track record."""

    def build() -> Fitted:
        refit = partial(
            fit_wear,
            process=options.process,
            threshold=threshold,
            logs=stressed.logs,
            separate=options.separate,
            accelerating=options.accelerating,
        )
        model = refit(stressed.data)
        doubts = (*stressed.notes, *wild_notes(model), *model.doubts())
        test = backtest(model, refit, threshold)
        return Fitted(stressed, options, threshold, model, refit, test, doubts)

    doing = "Fitting, and trying the forecast on the units' own past…"
    return remember(slot, (stressed, options, threshold), build, doing)


def choose_unit(fitted: Fitted, kind: str, slot: DeltaGenerator) -> tuple[Fitted, int]:
    """The unit on show, which at first is the worst, and the fit that it is forecast with."""
    data, unit = fitted.model.data, 0
    if len(data.own_units) > 1:
        order = remember("worst first", (fitted, kind), partial(_worst_first, fitted, kind))
        names = [data.names[place] for place in order]
        with slot:
            unit = data.names.index(controls.select("wear.unit", "Unit, the worst first", names))
    if not fitted.options.alone:
        return fitted, unit
    if fitted.threshold is None:
        raise NoEstimateError("A unit that is fitted by itself needs a failure threshold.")
    whole = fitted.stressed
    alone = remember("alone", (whole, unit), lambda: replace(whole, data=whole.data.only(unit)))
    return fit_fleet(alone, fitted.options, fitted.threshold, "wear fit alone"), 0


def _worst_first(fitted: Fitted, kind: str) -> list[int]:
    """The order does not follow the sliders, or a slider could switch the unit on show."""
    model = fitted.model
    scenario = Scenario(kind if kind == "mix" else "present")
    asked = ForecastTerms(0.9, model.data.interval)
    return by_risk(*fleet_outlook(model, fitted.threshold, scenario, asked)).tolist()
