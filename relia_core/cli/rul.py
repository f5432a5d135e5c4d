"""`relia rul`: remaining useful life from wear readings."""

import argparse
import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from relia_core.analyses.rul import stress_words as stress_summary
from relia_core.analyses.rul import words as words
from relia_core.analyses.rul.conditions import Stressed
from relia_core.analyses.rul.fleet import Process, fit_fleet
from relia_core.arrays import Array
from relia_core.cli.file_options import add_file_options, name_and_value
from relia_core.cli.output import Result
from relia_core.cli.rul_files import read_files
from relia_core.degradation.backtest import Record
from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import PROCESSES
from relia_core.degradation.model import WearModel
from relia_core.degradation.outlook import ForecastTerms, Outlook, by_risk, fleet_outlook
from relia_core.degradation.scenarios import SCENARIOS, Limit, Scenario
from relia_core.degradation.stresses.effects import Effect
from relia_core.degradation.threshold import MEANINGS, Threshold, guessed_threshold
from relia_core.errors import ReliaError
from relia_core.formatting import listing, short
from relia_core.tables.cells.words import fold_header, quoted
from relia_core.tables.wear.roles import ROLES

HELP = "Forecast the remaining life of each unit from its wear readings."
_LISTED_UNITS, _DOUBTED_UNITS = 50, 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="wear readings of one unit or a fleet")
    add("--threshold", type=float, metavar="M", help="the reading at which a part has failed")
    add("--threshold-is", choices=MEANINGS, help="whether M is a reading, or the wear allowed")
    add("--history", type=Path, metavar="FILE", help="readings of units that ran to failure")
    add("--stresses", type=Path, metavar="FILE", help="a log of the units' stresses")
    add(
        "--limit",
        type=name_and_value,
        action="append",
        default=[],
        metavar="STRESS=VALUE",
        help="what if this stress is kept at or below the value",
    )
    add("--process", choices=PROCESSES, default="auto", help="default: auto")
    add(
        "--separate-scales", action="store_true", help="a gamma process with a scale for each state"
    )
    add("--accelerating", action="store_true", help="a gamma process whose rate changes with age")
    add(
        "--scenario",
        choices=("present", "mix", "persist", "control"),
        help="the future states or stresses (default: present, and mix for a named process)",
    )
    add(
        "--horizon",
        type=float,
        metavar="T",
        help="the time to the next inspection (default: the usual)",
    )
    add("--risk", type=float, default=0.01, metavar="P", help="the accepted risk (default: 0.01)")
    add("--confidence", type=float, default=0.9, metavar="C", help="a fraction (default: 0.9)")
    add_file_options(parser, ROLES)


def run(given: argparse.Namespace) -> Result:
    """Read, fit, forecast, and try the same forecast on the units' own past."""
    files = read_files(given)
    threshold, remarks = _threshold(given, files.data)
    process = Process(given.process, given.separate_scales, given.accelerating)
    fitted = fit_fleet(Stressed(files.data, files.logs), process, threshold)
    model, test = fitted.model, fitted.test
    data = model.data
    horizon = data.interval if given.horizon is None else given.horizon
    asked = ForecastTerms(given.confidence, horizon, given.risk)
    effects = model.stresses.effects(asked.confidence) if model.stresses else []
    scenario = Scenario(given.scenario or model.usual_future, limits=_limits(given.limit, effects))
    fleet, failed = fleet_outlook(model, threshold, scenario, asked)
    start = None
    if scenario.limits:
        start = fleet_outlook(model, threshold, replace(scenario, limits=()), asked)[0]
    past = test.record(asked.confidence) if test else None

    record = _model_record(model, effects) | {
        "track_record": _track_record(past) if past else None,
        "units": [
            {
                "unit": data.names[unit],
                "failed": bool(failed[unit]),
                **fleet.of_case(unit),
                "gain": float(fleet.median[unit] - start.median[unit]) if start else None,
            }
            for unit in data.own_units
        ],
        "read_as": [text for _, one in files.accounts for text in (one.line, *one.facts)],
    }
    notes = [*files.notes, *remarks, *fitted.doubts]
    if files.logs and len(files.data.states) > 1:
        notes.append("The stress log takes the place of the file's states.")
    notes += _stress_notes(model, effects, scenario, by_risk(fleet, failed)[: (~failed).sum()])
    lines = [f"{path.name}: {account.line}." for path, account in files.accounts]
    lines += [words.finding_text(model), model.method()]
    if effects:
        lines += [stress_summary.effects_text(effects)]
        lines += [stress_summary.limits_text(effects, scenario.limits)]
    if len(data.states) > 1:
        lines.append(f"Future states: {SCENARIOS[scenario.kind].lower()}.")
    if test and past:
        lines.append(words.record_text(test, past))
    lines += words.cautions(model, past)
    notes = [*words.cautions(model, past), *notes]
    units = _unit_lines(data, fleet, failed, start, asked)
    return Result("\n".join([*filter(None, lines), "", *units]), record, tuple(notes))


def _threshold(
    given: argparse.Namespace, data: WearData
) -> tuple[Threshold | None, tuple[str, ...]]:
    if given.threshold is None:
        if not data.ended.any():
            raise ReliaError(
                "Give the reading at which a part has failed with --threshold, or units that ran"
                " to failure with --history."
            )
        return None, ()
    if given.threshold_is:
        return Threshold(given.threshold, given.threshold_is == "wear"), ()
    guess, value = guessed_threshold(data, given.threshold), short(given.threshold)
    if guess is None:
        raise ReliaError(
            f"Is {value} the reading at which a part has failed, or the wear allowed, which a unit"
            " has already used up? Settle it with --threshold-is reading or --threshold-is wear."
        )
    if guess.value == given.threshold:
        return guess, ()
    note = (
        f"A reading of {value} is far from these, so it was taken as the wear allowed: failure at"
        f" {short(guess.value)}. If it is the reading, add --threshold-is reading."
    )
    return guess, (note,)


def _limits(pairs: Sequence[tuple[str, str]], effects: Sequence[Effect]) -> tuple[Limit, ...]:
    if pairs and not effects:
        raise ReliaError("--limit needs a stress log, from --stresses, and three readings or more.")
    stresses, limits = [effect.stress for effect in effects], {}
    names = {fold_header(text): one.name for one in stresses for text in (one.name, one.column)}
    for name, text in pairs:
        if fold_header(name) not in names:
            known = listing([quoted(stress.name) for stress in stresses], 20)
            raise ReliaError(f"The stress log has no {quoted(name)}, only {known}.")
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise ReliaError(f"The limit on {quoted(name)} must be a number, not {quoted(text)}.")
        limits[names[fold_header(name)]] = value
    return tuple(Limit(name, high=value) for name, value in limits.items())


def _stress_notes(
    model: WearModel, effects: Sequence[Effect], scenario: Scenario, running: Array
) -> Iterator[str]:
    if model.stresses is None:
        return
    yield from stress_summary.idle_limits(effects, scenario.limits)
    for unit in running[:_DOUBTED_UNITS]:
        coming = model.stresses.conditions(unit, scenario)
        yield from stress_summary.stress_doubts(model.data, unit, effects, coming)


def _model_record(model: WearModel, effects: Sequence[Effect]) -> dict[str, Any]:
    states, steps = [asdict(one) for one in model.state_rates()], model.data.steps
    time = np.bincount(steps.state, steps.end - steps.start, len(states))
    overall = {
        key: float(
            np.average([state[key] for state in states if state["steps"]], weights=time[time > 0])
        )
        for key in ("shape_rate", "scale", "wear_rate", "variance_rate")
    }
    shares = words.indicator_shares(model.data)
    return {
        "process": model.name,
        "finding": words.finding_text(model),
        "parameters": overall | {"power": model.age_power},
        "states": states,
        "log_likelihood": model.log_likelihood,
        "indicators": [{"name": name, "share": share} for name, share in shares.items()],
        "stresses": [
            {"name": one.stress.name, "step": one.step, "factor": one.factor}
            | {"lower": one.lower, "upper": one.upper}
            for one in effects
        ],
    }


def _track_record(record: Record) -> dict[str, Any]:
    return {
        "tested": len(record.truth),
        "held": int(record.held.sum()),
        "error": record.error,
        "poor": record.is_poor,
    }


def _unit_lines(
    data: WearData, fleet: Outlook, failed: Array, start: Outlook | None, asked: ForecastTerms
) -> Iterator[str]:
    life = partial(words.life_text, unit=data.time_unit)
    for unit in by_risk(fleet, failed)[:_LISTED_UNITS]:
        if failed[unit]:
            yield f"  {data.names[unit]}: failed"
            continue
        without = f" ({life(start.median[unit])} with no limit)" if start else ""
        parts = [
            f"median {life(fleet.median[unit])} left{without}",
            words.interval_text(fleet, unit, asked.confidence, data.time_unit),
            f"inspect within {life(fleet.inspect_by[unit])}",
        ]
        if not np.isnan(fleet.risk[unit]):
            parts.append(
                f"risk within {short(asked.horizon, 4)}: {words.risk_text(fleet.risk[unit])}"
            )
        yield f"  {data.names[unit]}: {'; '.join(parts)}"
    if len(failed) > _LISTED_UNITS:
        yield f"  and {len(failed) - _LISTED_UNITS:,} more; --json has all"
