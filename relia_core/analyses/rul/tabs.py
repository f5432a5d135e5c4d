"""A closer look at a forecast."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from relia_core.analyses.monitor.tabs import choose_pair
from relia_core.analyses.rul import settings, words
from relia_core.analyses.rul.by_state import chosen_times, reliability_table
from relia_core.analyses.rul.overview import WearCase
from relia_core.analyses.rul.stress_words import effects_table
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import ResultTable
from relia_core.degradation.backtest import backtest
from relia_core.degradation.outlook import fleet_outlook, track
from relia_core.degradation.states.what_if import (
    curves_by_state,
    life_over_thresholds,
    threshold_of,
)
from relia_core.figures import wear as figures
from relia_core.figures.track_record import indicators_plot, record_plot
from relia_core.formatting import rough_share, with_unit


def tabs_for(case: WearCase) -> dict[str, Callable[[WearCase, Inputs], Answer]]:
    """The tabs that have something to show for this forecast."""
    data = case.fitted.model.data
    running = case.now is not None and not np.isnan(case.now.outlook.risk[0])
    tabs = (
        ("Fleet", _fleet, len(data.own_units) > 1),
        ("Track record", _track_record, True),
        ("Indicators", _indicators, data.indicators),
        ("Each state", _by_state, running and len(data.states) > 1),
        ("Two state boundaries", _two_boundaries, running and len(case.future.harms) > 1),
        ("From inspection to inspection", _history, True),
        ("Wear rates and checks", _evidence, len(data.steps.row) > 1),
    )
    return {title: tab for title, tab, applies in tabs if applies}


def _fleet(case: WearCase, inputs: Inputs) -> Answer:
    """Every unit, the most urgent first."""
    model = case.fitted.model
    found = inputs.cached(fleet_outlook)(model, case.threshold, case.future.now, case.terms)
    return Answer(
        intro="With the sliders and the scenario as they are now. Times count from each unit's"
        " last reading.",
        tables=(ResultTable("Fleet", words.fleet_table(model.data, *found, case.terms)),),
    )


def _track_record(case: WearCase, inputs: Inputs) -> Answer:
    """The same forecast, tried on the units' own past."""
    fitted, data, test = case.fitted, case.fitted.model.data, case.fitted.test
    if (cut := inputs[settings.CUT]) != settings.CUT.default:
        test = inputs.cached(backtest)(fitted.model, fitted.refit, fitted.threshold, cut)
    if test is None:
        return Answer(
            findings=("There are too few readings before this cut to forecast from, so no record.",)
        )
    record = test.record(case.terms.confidence)
    finding, verdict = words.record_text(test, record), words.record_verdict(record)
    names = [words.unit_label(data, unit) for unit in record.units]
    figure = replace(record_plot(record, names, data.time_unit), subtitle=finding)
    return Answer(
        finding,
        str(verdict),
        verdict=verdict.code,
        method=words.record_method(test, has_log=bool(fitted.model.stresses)),
        plots=(case.plot("record", figure, 420),),
        tables=(ResultTable("Track record", words.record_table(data, record)),),
    )


def _indicators(case: WearCase, inputs: Inputs) -> Answer:
    """Which of the measurements carry the combined indicator."""
    shares = words.indicator_shares(case.fitted.model.data)
    table = {"Indicator": list(shares), "Share": list(map(rough_share, shares.values()))}
    return Answer(
        method="The measurements are weighted by least squares, so that their sum is 0 when a unit"
        " is new and 1 at a usual failure. Those that say the same share their weight.",
        plots=(case.plot("indicators", indicators_plot(shares), 130 + 30 * min(len(shares), 12)),),
        tables=(ResultTable("Shares", table, "brief"),),
    )


def _by_state(case: WearCase, inputs: Inputs) -> Answer:
    """Reliability if each state were to last."""
    assert case.now is not None
    data, title = case.fitted.model.data, "Reliability in each state"
    colours = figures.colours_of_states(data.states)
    unit, (time, curves) = data.time_unit, curves_by_state(case.now)
    figure = figures.survival_plot(title, time, curves, unit, colours)
    step = float(f"{time[-1] / 6:.1g}")
    usual = {settings.TIME_COLUMN: [float(f"{step * count:.6g}") for count in range(1, 6)]}
    setting = settings.TIMES.given(unit, default=usual, units={settings.TIME_COLUMN: unit})
    times, chances = curves_by_state(case.now, chosen_times(inputs[setting]))
    return Answer(
        plots=(case.plot("by-state", figure),),
        tables=(reliability_table(times, chances.items(), unit),),
    )


def _two_boundaries(case: WearCase, inputs: Inputs) -> Answer:
    """Life left over the boundaries of two stresses' states."""
    stressed, future, mix = case.fitted.stressed, case.future, case.fitted.stressed.mix
    assert mix is not None and case.now is not None
    names, ranges = [stress.name for stress in mix.stresses], mix.ranges(stressed.harms)
    places = choose_pair(inputs, settings.ACROSS, settings.UP, names)
    grids = {place: tuple(np.linspace(*ranges[place], 14)) for place in places}
    life = inputs.cached(life_over_thresholds)(
        case.now, mix, future.harms, future.shifts, list(grids.items()), case.fits_stresses
    )
    axes = {
        with_unit(f"{names[place]} state boundary", mix.stresses[place].unit): np.array(grid)
        for place, grid in grids.items()
    }
    first, second = (threshold_of(future.harms[place]) for place in places)
    figure = figures.threshold_map(axes, life, (first, second), stressed.data.time_unit)
    remark = "A cell is empty where it would need a state in which no wear was measured."
    return Answer(
        plots=(case.plot("map", figure, 440),), remarks=(remark,) if np.isnan(life).any() else ()
    )


def _history(case: WearCase, inputs: Inputs) -> Answer:
    """How the forecast moved from inspection to inspection."""
    model, confidence = case.fitted.model, case.terms.confidence
    ages, lives = inputs.cached(track)(
        model, case.unit, case.threshold, case.future.now, confidence
    )
    if not len(ages):
        return Answer(findings=("This unit has no second reading before its failure.",))
    remark = (
        "Each point uses the unit's readings up to that inspection, with the model fitted to all"
        " readings. For forecasts without that hindsight, see the track record."
    )
    figure = figures.track_plot(ages, lives, confidence, model.data.time_unit)
    return Answer(plots=(case.plot("track", figure),), remarks=(remark,))


def _evidence(case: WearCase, inputs: Inputs) -> Answer:
    """What the model found, and the checks of the fit."""
    model, confidence, plots = case.fitted.model, case.terms.confidence, []
    tables = model.evidence(confidence)
    if case.future.effects:
        tables = [effects_table(case.future.effects, confidence), *tables]
    if (scores := model.step_scores()) is not None:
        plot = case.plot("steps", figures.steps_plot(scores), 340)
        plots.append(replace(plot, figure=replace(plot.figure, subtitle="")))
    return Answer(
        plots=tuple(plots), tables=tuple(ResultTable("Evidence", one, "brief") for one in tables)
    )
