"""One unit's life left, with its two charts. A slider costs one forecast, and no fit."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from relia_core.analyses.rul import futures, settings, stress_words, words
from relia_core.analyses.rul.fleet import FittedFleet
from relia_core.analyses.rul.futures import Future
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_headline
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Action, Plot
from relia_core.degradation.backtest import Backtest
from relia_core.degradation.data import WearData
from relia_core.degradation.outlook import (
    ForecastTerms,
    UnitForecast,
    forecast_unit,
    reliability_curves,
)
from relia_core.degradation.scenarios import usable_chances
from relia_core.degradation.stresses.limits import life_against_limit
from relia_core.degradation.threshold import Threshold
from relia_core.errors import NoEstimateError
from relia_core.figures.description import Figure
from relia_core.figures.limits import limit_plot
from relia_core.figures.wear import STARTING, survival_plot, wear_plot
from relia_core.formatting import short
from relia_core.notes import Note
from relia_core.tables.cells.dates import EPOCH, iso_date

_BOUNDARIES = (
    "A state boundary is no alarm limit. It asks: what if the part tolerated this much? A level"
    " moves the whole stress. Each state's wear rate stays as fitted."
)
_NO_START = Note("no-starting-case", "The starting case has no forecast to compare with.")


@dataclass(frozen=True, eq=False)
class WearCase:
    """The case that the sliders now describe. ``now`` is None without a forecast."""

    fitted: FittedFleet
    unit: int
    terms: ForecastTerms
    threshold: Threshold | None
    future: Future
    fits_stresses: bool
    now: UnitForecast | None
    summary: Answer
    credit: str

    def plot(self, name: str, figure: Figure, height: int = 400) -> Plot:
        """The figure with the finding above it, and its data and method below."""
        return Plot(name, with_headline(figure, self.summary, self.credit), height)


def overview(
    inputs: Inputs,
    fitted: FittedFleet,
    unit: int,
    kind: str,
    terms: ForecastTerms,
    credit: str,
    *,
    fits_stresses: bool,
) -> tuple[Answer, WearCase]:
    """``kind`` names the scenario. A what-if stands beside the forecast without it."""
    model, data, test = fitted.model, fitted.model.data, fitted.test
    if model.stresses:
        future = futures.under_limits(inputs, fitted, unit, kind, terms.confidence)
    else:
        future = futures.among_states(inputs, fitted, unit, kind, fits_stresses=fits_stresses)
    threshold = (
        futures.what_if_threshold(inputs, data, fitted.threshold) if fitted.threshold else None
    )
    is_moved = (threshold, future.now) != (fitted.threshold, future.start)
    record = inputs.cached(Backtest.record)(test, terms.confidence) if test else None
    start, now, notes = None, None, future.notes
    if is_moved:
        try:
            start = inputs.cached(forecast_unit, "start")(
                model, unit, fitted.threshold, future.start, terms
            )
        except NoEstimateError:
            notes += (_NO_START,)
    try:
        now = inputs.cached(forecast_unit)(model, unit, threshold, future.now, terms)
        if future.now.chances:
            notes += usable_chances(data, dict(future.now.chances))[1]
        if now:
            answer = words.unit_summary(now, future.assumed, start, record, what_if=is_moved)
        else:
            answer = words.failed_summary(model, unit, threshold)
    except NoEstimateError as error:
        answer = Answer("No forecast.", str(error), verdict="no-forecast")
    credit = f"{credit} {future.chances}".strip()
    case = WearCase(fitted, unit, terms, threshold, future, fits_stresses, now, answer, credit)

    found = [words.finding_text(model), *future.findings]
    if test and record:
        found.append(words.record_text(test, record))
    second, reaching = _second_figure(inputs, case, start)
    if reaching:
        answer = replace(answer, advice=f"{reaching} {answer.advice}")
        case = replace(case, summary=answer)
    plots = [case.plot("wear", wear_plot(model, unit, threshold, now, start), 380)]
    if second:
        plots = [replace(plot, half=True) for plot in (*plots, case.plot("survival", second, 380))]
    reset = Action("Reset the sliders", dict.fromkeys(inputs.what_if_keys()), "beside")
    answer = replace(
        answer,
        findings=tuple(filter(None, [" ".join(filter(None, found)), future.chances])),
        notes=(*answer.notes, *notes, *fitted.doubts),
        plots=tuple(plots),
        actions=(reset,) if is_moved else (),
        remarks=() if model.stresses else (_about_the_sliders(case),),
    )
    return answer, case


def _second_figure(
    inputs: Inputs, case: WearCase, start: UnitForecast | None
) -> tuple[Figure | None, str]:
    """Life against the limit on a stress that matters, or else reliability.

    The text gives the chance of reaching the next shutdown, and the limit that it takes.
    """
    now, harmful = case.now, {one.stress.name: one for one in case.future.effects if one.law}
    if now is None or not harmful:
        return _reliability_figure(now, start), ""
    name = next(iter(harmful))
    if len(harmful) > 1:
        name = inputs[settings.LIMITED_STRESS.given(options=list(harmful))]
    others = tuple(
        limit for limit in now.scenario.limits if limit.stress in harmful.keys() - {name}
    )
    scenario = replace(now.scenario, limits=others)
    curve = inputs.cached(life_against_limit)(now.model, now.unit, now.threshold, name, scenario)
    time, target = _choose_shutdown(inputs, now.model.data, now.unit)
    reaching = ""
    if time is not None:
        chance = float(now.life.reliability([time])[0, 0])
        reaching = stress_words.reaching_text(curve, time, chance, case.terms.risk, target)
    return limit_plot(curve, now, case.future.limit_places[name], time), reaching


def _reliability_figure(now: UnitForecast | None, start: UnitForecast | None) -> Figure | None:
    if now is None or np.isnan(now.outlook.risk[0]):
        return None
    cases = {STARTING: start, "With the sliders": now} if start else {"This case": now}
    return survival_plot(
        "Reliability from now", *reliability_curves(cases), now.model.data.time_unit
    )


def _choose_shutdown(inputs: Inputs, data: WearData, unit: int) -> tuple[float | None, str]:
    """The time from the unit's last reading to the next shutdown, and that shutdown in words."""
    if data.day is None:
        time = inputs[settings.SHUTDOWN_IN.in_unit(data.time_unit)]
        return time, f"the shutdown in {short(time or 0)} {data.time_unit}".strip()
    last = data.day[data.last[unit]]
    day = inputs[settings.SHUTDOWN.given(least=date.fromisoformat(iso_date(last + 1)))]
    return None if day is None else day.toordinal() - EPOCH - last, str(day)


def _about_the_sliders(case: WearCase) -> str:
    if case.future.now.chances:
        return _BOUNDARIES
    if case.fitted.stressed.mix:
        return "For sliders on the states, choose their observed mix under 'From now on'."
    return "For sliders on operating limits, add a stress log in the sidebar."
