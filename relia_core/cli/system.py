"""`relia system`: the reliability of a redundant group of identical units."""

import argparse

from relia_core.analyses.system.words import size_verdict, system_summary
from relia_core.cli.output import Result
from relia_core.errors import NoEstimateError, ReliaError, require_fraction
from relia_core.notes import Note
from relia_core.systems.design import smallest_size
from relia_core.systems.group import MOST_UNITS, Group, Unit
from relia_core.systems.system import SeriesSystem

HELP = "Compute the reliability of a group of Weibull units of which some must work."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    add = parser.add_argument
    add("--units", type=int, required=True, metavar="N", help="the number of units")
    add("--needed", type=int, default=1, metavar="K", help="how many must work (default: 1)")
    add("--beta", type=float, required=True, metavar="B", help="a unit's Weibull shape")
    add("--eta", type=float, required=True, metavar="E", help="a unit's characteristic life")
    add("--time", type=float, required=True, metavar="T", help="the mission time")
    add(
        "--load-exponent",
        type=float,
        default=0.0,
        metavar="G",
        help="j survivors bear (N/j)^G times the hazard",
    )
    add("--standby", action="store_true", help="the spare units wait cold")
    add(
        "--switch", type=float, default=1.0, metavar="P", help="the chance that a switch-over works"
    )
    add(
        "--common-cause",
        type=float,
        default=0.0,
        metavar="F",
        help="the share of failures that take all units",
    )
    add("--target", type=float, metavar="R", help="also find the fewest units for this reliability")


def run(given: argparse.Namespace) -> Result:
    """Compute and summarise."""
    if not 1 <= given.units <= MOST_UNITS:
        raise ReliaError(f"The number of units must be from 1 to {MOST_UNITS:,}.")
    if given.target is not None:
        require_fraction("The target", given.target)
    group = Group(
        (Unit(given.beta, given.eta),) * given.units,
        given.needed,
        "The group",
        given.load_exponent,
        standby=given.standby,
        switch=given.switch,
        common_cause=given.common_cause,
    )
    system = SeriesSystem((group,))
    summary = system_summary(system, given.time, "", given.target)
    record: dict[str, float | None] = {
        "reliability": float(system.reliability(given.time)[0]),
        "unreliability": float(system.unreliability(given.time)[0]),
        "mttf": system.mttf,
        "b10": system.b_life(0.1),
    }
    text, notes = summary.as_text(), summary.notes
    if given.target is not None:
        try:
            record["units_for_target"] = smallest_size(group, given.time, given.target)
            text += f"\n{size_verdict(system, 0, given.time, given.target)}"
        except NoEstimateError as error:
            record["units_for_target"], notes = None, (*notes, Note("out-of-reach", str(error)))
    return Result(text, record, notes)
