"""`relia rul`: remaining useful life from wear readings."""

import argparse
from pathlib import Path

import numpy as np

from relia_core.cli.file_options import add_file_options, read_options
from relia_core.cli.output import Result
from relia_core.degradation.fitting import check_wear, fit_wear, wear_doubts
from relia_core.degradation.law import PROCESSES
from relia_core.degradation.outlook import Asked, by_risk, fleet_outlook
from relia_core.degradation.scenarios import SCENARIOS, Scenario, settled_threshold
from relia_core.formatting import level, percent, short
from relia_core.reports.rul_summary import fit_description, life_text, state_parameters
from relia_core.tables.table import read_file, read_table
from relia_core.tables.wear.reader import read_wear
from relia_core.tables.wear.roles import ROLES

HELP = "Forecast the remaining life of each unit from its wear readings."
_LISTED_UNITS = 50


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="wear readings of one unit or a fleet")
    add(
        "--threshold",
        type=float,
        required=True,
        metavar="M",
        help="the reading at which a part has failed",
    )
    add("--process", choices=("auto", *PROCESSES), default="auto", help="default: auto")
    add("--separate-scales", action="store_true", help="a scale for each state")
    add("--accelerating", action="store_true", help="let the wear rate change with age")
    add(
        "--scenario",
        choices=("mix", "persist", "control"),
        default="mix",
        help="the future states (default: mix)",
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
    """Read, fit and forecast."""
    options = read_options(given)
    read = read_wear(read_table(read_file(given.file), options), options)
    data, account = read.data, read.account
    asked = Asked(
        given.confidence, data.interval if given.horizon is None else given.horizon, given.risk
    )
    fit = fit_wear(
        data, given.process, separate=given.separate_scales, accelerating=given.accelerating
    )
    threshold, remarks = settled_threshold(data, given.threshold)
    fleet, failed = fleet_outlook(fit, threshold, Scenario(given.scenario), asked)

    states = state_parameters(fit)
    time = np.bincount(data.steps.state, data.steps.end - data.steps.start, len(states))
    overall = {
        key: float(
            np.average([state[key] for state in states if state["steps"]], weights=time[time > 0])
        )
        for key in ("shape_rate", "scale", "wear_rate", "variance_rate")
    }
    record = {
        "process": fit.law.process,
        "parameters": overall | {"power": float(fit.law.power[0])},
        "states": states,
        "log_likelihood": fit.log_likelihood,
        "units": [
            {
                "unit": name,
                "failed": bool(failed[place]),
                **{k: float(v[place]) for k, v in vars(fleet).items()},
            }
            for place, name in enumerate(data.names)
        ],
        "read_as": [account.line, *account.facts],
    }
    unit = data.time_unit
    future = f" Future states: {SCENARIOS[given.scenario].lower()}." * (len(data.states) > 1)
    lines = [f"{given.file.name}: {account.line}.", fit_description(fit) + future, ""]
    for place in by_risk(fleet, failed)[:_LISTED_UNITS]:
        finding = (
            f"median {life_text(fleet.median[place], unit)} left, {level(asked.confidence)}"
            " interval"
            f" {life_text(fleet.lower[place], '')} to {life_text(fleet.upper[place], unit)};"
            f" risk within {short(asked.horizon, 4)}: {percent(fleet.risk[place])}"
        )
        lines.append(f"  {data.names[place]}: {'failed' if failed[place] else finding}")
    lines += [f"  and {len(failed) - _LISTED_UNITS:,} more; --json has all"] * (
        len(failed) > _LISTED_UNITS
    )
    notes = (*account.notes, *remarks, *wear_doubts(fit, check_wear(fit)))
    return Result("\n".join(lines), record, notes)
