"""From the files and the settings to the unit on show and its forecast."""

from dataclasses import replace
from functools import partial

from relia_core.analyses.rul import conditions, fitted_shocks, settings, typed
from relia_core.analyses.rul.conditions import Stressed
from relia_core.analyses.rul.files import WearInput, choose_threshold, read_files
from relia_core.analyses.rul.fleet import FittedFleet, Process, fit_fleet, names_by_urgency
from relia_core.analyses.rul.overview import WearCase, overview
from relia_core.analyses.rul.tabs import tabs_for
from relia_core.analyses.settings import CONFIDENCE
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Analysis, Inputs
from relia_core.degradation.data import WearData
from relia_core.degradation.outlook import ForecastTerms
from relia_core.degradation.threshold import Threshold
from relia_core.errors import NoEstimateError, ReliaError


def analyse(inputs: Inputs) -> Answer:
    """The forecast from the readings, and two tabs that need none."""
    wear = read_files(inputs)
    try:
        answer, case = _forecast(inputs, wear)
        shocks: Analysis = partial(fitted_shocks.shock_model, case)
    except ReliaError as error:
        answer, shocks = Answer(problem=error), typed.shock_model
        # Their example values must not be taken for the forecast that is missing.
        if not inputs[settings.TYPED]:
            return answer
    gamma = partial(typed.gamma_process, inputs[CONFIDENCE])
    return replace(answer, tabs={**answer.tabs, "Typed parameters": gamma, "Shock model": shocks})


def _forecast(inputs: Inputs, wear: WearInput) -> tuple[Answer, WearCase]:
    process = Process(
        inputs[settings.PROCESS], inputs[settings.SEPARATE], inputs[settings.ACCELERATING]
    )
    if process.name == "wiener":
        process = Process("wiener")
    is_alone, fits_stresses = inputs[settings.ALONE], inputs[settings.FITTED_STRESSES]
    origin = conditions.choose_origin(inputs, wear, can_use_log=process == Process())
    threshold, notes = choose_threshold(inputs, wear)
    stressed = conditions.with_stress(inputs, wear, origin)
    fitted = inputs.cached(fit_fleet)(stressed, process, threshold)
    future = conditions.choose_future(inputs, wear, stressed, fitted.model.usual_future)
    unit = 0
    if len(fitted.model.data.own_units) > 1:
        names = inputs.cached(names_by_urgency)(fitted, future)
        unit = fitted.model.data.names.index(inputs[settings.UNIT.given(options=names)])
    if is_alone:
        fitted, unit = inputs.cached(_fit_alone)(stressed, process, threshold, unit), 0
    terms = _choose_terms(inputs, wear.data)
    answer, case = overview(
        inputs, fitted, unit, future, terms, wear.credit, fits_stresses=fits_stresses
    )
    tabs = {title: partial(tab, case) for title, tab in tabs_for(case).items()}
    subject = fitted.model.data.names[unit]
    return replace(answer, subject=subject, notes=(*answer.notes, *notes), tabs=tabs), case


def _fit_alone(
    stressed: Stressed, process: Process, threshold: Threshold | None, unit: int
) -> FittedFleet:
    if threshold is None:
        raise NoEstimateError("A unit that is fitted by itself needs a failure threshold.")
    return fit_fleet(replace(stressed, data=stressed.data.only(unit)), process, threshold)


def _choose_terms(inputs: Inputs, data: WearData) -> ForecastTerms:
    usual = data.interval
    horizon = inputs[
        settings.HORIZON.in_unit(
            data.time_unit, default=usual, least=usual / 1000, most=usual * 1000, step=usual / 4
        )
    ]
    risk = inputs[settings.RISK]
    return ForecastTerms(inputs[CONFIDENCE], horizon, risk)
