"""Remaining life from wear readings."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd
import plotly.graph_objects as go

from relia_core.analyses.rul import stress_words, words
from relia_core.analyses.rul.conditions import Stressed
from relia_core.analyses.rul.fleet import FittedFleet, Process, fit_fleet
from relia_core.api.showing import ShownAnswer, as_plotly
from relia_core.degradation.data import WearData
from relia_core.degradation.outlook import (
    ForecastTerms,
    UnitForecast,
    by_risk,
    fleet_outlook,
    forecast_unit,
)
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.threshold import MEANINGS, Threshold, may_be_wear
from relia_core.errors import ReliaError, require_choice
from relia_core.figures.wear import wear_plot
from relia_core.monitoring.log import StressLog


class RemainingLife(ShownAnswer):
    """It prints the forecast of the most urgent unit. The table has all."""

    def __init__(self, fitted: FittedFleet, terms: ForecastTerms) -> None:
        model, test = fitted.model, fitted.test
        self._fitted, self._terms, self._scenario = fitted, terms, Scenario(model.usual_future)
        self._fleet, self._failed = fleet_outlook(model, fitted.threshold, self._scenario, terms)
        self._order = by_risk(self._fleet, self._failed).tolist()
        worst, record = self._order[0], test.record(terms.confidence) if test else None
        if forecast := self._forecast(worst):
            answer = words.unit_summary(forecast, "", None, record)
        else:
            answer = words.failed_summary(model, worst, fitted.threshold)
        findings, notes = [words.finding_text(model)], [*answer.notes, *fitted.doubts]
        if model.stresses:
            effects, coming = (
                model.stresses.effects(),
                model.stresses.conditions(worst, self._scenario),
            )
            findings.append(stress_words.effects_text(effects))
            notes += stress_words.stress_doubts(model.data, worst, effects, coming)
        if test and record:
            findings.append(words.record_text(test, record))
        notes = [*words.cautions(model, record), *notes]
        super().__init__(replace(answer, findings=tuple(findings), notes=tuple(notes)))

    def table(self) -> pd.DataFrame:
        """A row for each unit, the most urgent first. Times count from its last reading."""
        names = self._fitted.model.data.names
        rows = {
            names[unit]: {"failed": bool(self._failed[unit]), **self._fleet.of_case(unit)}
            for unit in self._order
        }
        return pd.DataFrame.from_dict(rows, orient="index")

    def figure(self, unit: str | None = None) -> go.Figure:
        """A unit's readings and its forecast; by default those of the most urgent."""
        model, place = self._fitted.model, self._order[0]
        if unit is not None:
            require_choice("unit", unit, [model.data.names[own] for own in self._order])
            place = model.data.names.index(unit)
        return as_plotly(
            wear_plot(model, place, self._fitted.threshold, self._forecast(place), None)
        )

    def _forecast(self, unit: int) -> UnitForecast | None:
        return forecast_unit(
            self._fitted.model, unit, self._fitted.threshold, self._scenario, self._terms
        )


def fit_wear(
    data: WearData,
    threshold: float | None = None,
    *,
    threshold_is: str | None = None,
    stresses: Mapping[str, StressLog] | None = None,
    process: str = "auto",
    risk: float = 0.01,
    confidence: float = 0.9,
) -> RemainingLife:
    """Forecast each unit's remaining life, if it goes on as it runs now.

    Parameters
    ----------
    data
        From ``read_wear``.
    threshold
        The reading at which a part has failed. It can be left out where units ran to failure.
    threshold_is
        'reading', or 'wear' for the wear allowed. It is needed only where that is in doubt.
    stresses
        From ``read_stresses``.
    process
        'auto', 'gamma' or 'wiener'.
    risk, confidence
        The accepted chance of a failure before the next inspection, and that of the interval.

    Returns
    -------
    RemainingLife
        Its ``table()`` has ``median``, ``lower``, ``upper`` and ``inspect_by`` for each unit.

    Examples
    --------
    >>> import pandas as pd
    >>> from relia_core import fit_wear, read_wear
    >>> wear = [0.0, 0.11, 0.19, 0.31, 0.39, 0.5]
    >>> readings = read_wear(pd.DataFrame({"Days": range(0, 60, 10), "Wear (mm)": wear}))
    >>> life = fit_wear(readings, threshold=1.0).table().iloc[0]
    >>> bool(life["lower"] < 50 < life["upper"])
    True
    """
    if not isinstance(data, WearData):
        raise TypeError("fit_wear takes wear readings: get them from read_wear.")
    fitted = fit_fleet(
        Stressed(data, stresses), Process(process), _threshold(data, threshold, threshold_is)
    )
    return RemainingLife(fitted, ForecastTerms(confidence, data.interval, risk))


def _threshold(data: WearData, value: float | None, meaning: str | None) -> Threshold | None:
    if value is None:
        if not data.ended.any():
            raise ReliaError("Give a threshold, or read units that ran to failure as the history.")
        return None
    if data.indicators:
        raise ReliaError("A threshold needs one measurement. Give the others the role 'ignore'.")
    if meaning is None and may_be_wear(data, value):
        raise ReliaError(
            f"Is {value:g} the reading at which a part has failed, or the wear allowed from new?"
            " Give threshold_is='reading' or threshold_is='wear'."
        )
    require_choice("threshold_is", meaning or "reading", MEANINGS)
    return Threshold(float(value), meaning == "wear")
