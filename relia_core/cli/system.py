"""`relia system`: a group of identical units, or a table of groups, with or without repair."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from relia_core.analyses.system import repair_words
from relia_core.analyses.system.layout_words import layout_notes
from relia_core.analyses.system.words import size_verdict, system_summary
from relia_core.cli.file_options import add_file_options, read_options
from relia_core.cli.output import Result, as_columns
from relia_core.errors import NoEstimateError, ReliaError, require_fraction, require_positive
from relia_core.notes import Note
from relia_core.systems.design import smallest_size
from relia_core.systems.group import MOST_UNITS, Group, Repair, Unit
from relia_core.systems.repair.availability import Availability, from_now
from relia_core.systems.repair.model import RepairedSystem
from relia_core.systems.system import BlockSystem
from relia_core.tables.system_file import read_system
from relia_core.tables.system_table import TYPED, Row, SystemTable, read_groups
from relia_core.tables.table import read_file, read_table

HELP = "Compute the reliability or the availability of a group of units, or of a table of groups."
_CONFIDENCE = 0.9


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    add = parser.add_argument
    add("file", type=Path, nargs="?", metavar="FILE", help="a table of groups, in place of --units")
    add("--units", type=int, metavar="N", help="the number of units")
    add("--needed", type=int, default=1, metavar="K", help="how many must work (default: 1)")
    add("--beta", type=float, metavar="B", help="a unit's Weibull shape")
    add("--eta", type=float, metavar="E", help="a unit's characteristic life")
    add(
        "--time", type=float, metavar="T", help="the mission time; with repair, a year unless given"
    )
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
    add("--repair-time", type=float, metavar="T", help="the mean repair time of every unit")
    add("--crews", type=int, metavar="N", help="the repair crews (default: enough)")
    add("--no-ageing-when-stopped", action="store_true", help="nothing fails during a stop")
    add("--no-repair", action="store_true", help="ignore the table's repair times")
    add_file_options(parser, ())


def run(given: argparse.Namespace) -> Result:
    """Compute and summarise."""
    if given.target is not None:
        require_fraction("The target", given.target)
    table, unit, notes = _from_file(given) if given.file else (_from_options(given), given.unit, ())
    system = table.system
    if given.repair_time is not None:
        usual = Repair(given.repair_time)
        groups = (
            replace(one, repair=replace(one.repair or usual, time=usual.time))
            for one in system.groups
        )
        system = replace(system, groups=tuple(groups))
    if any(group.repair for group in system.groups) and not given.no_repair:
        result = _repaired(system, given, unit or "")
    elif given.crews is not None or given.no_ageing_when_stopped:
        raise ReliaError("Crews and ageing during a stop need repair: give --repair-time.")
    elif given.time is None:
        raise ReliaError("With no repair, give the mission's length with --time.")
    else:
        result = _mission(system, given, unit or "")
    return replace(result, notes=(*notes, *layout_notes(table), *result.notes))


def _from_file(given: argparse.Namespace) -> tuple[SystemTable, str, tuple[str, ...]]:
    of_a_group = (
        given.units,
        given.beta,
        given.eta,
        given.standby,
        given.load_exponent,
        given.common_cause,
    )
    if any(of_a_group) or (given.needed, given.switch) != (1, 1):
        raise ReliaError("Describe the units in the file or with options, not both.")
    options = read_options(given)
    found = read_system(read_table(read_file(given.file), options), options)
    unit = found.unit or given.unit or ""
    return read_groups(found.columns, {}, unit), unit, found.notes


def _from_options(given: argparse.Namespace) -> SystemTable:
    if None in (given.units, given.beta, given.eta):
        raise ReliaError("Give a FILE of groups, or else --units, --beta and --eta.")
    if not 1 <= given.units <= MOST_UNITS:
        raise ReliaError(f"The number of units must be from 1 to {MOST_UNITS:,}.")
    group = Group(
        (Unit(given.beta, given.eta),) * given.units,
        given.needed,
        "The group",
        given.load_exponent,
        standby=given.standby,
        switch=given.switch,
        common_cause=given.common_cause,
    )
    return SystemTable([Row(group, 0, 0, TYPED)], BlockSystem((group,)), {})


def _mission(system: BlockSystem, given: argparse.Namespace, unit: str) -> Result:
    summary = system_summary(system, given.time, unit, given.target)
    pairs = zip(system.groups, system.importance(given.time)[0].tolist(), strict=True)
    record: dict[str, Any] = {
        "reliability": float(system.reliability(given.time)[0]),
        "unreliability": float(system.unreliability(given.time)[0]),
        "mttf": system.mttf,
        "b10": system.b_life(0.1),
        "availability": None,
        "groups": [{"name": one.name, "importance": own, "share": None} for one, own in pairs],
    }
    text, notes = summary.as_text(), summary.notes
    if given.target is not None:
        record["units_for_target"] = None
    if given.target is not None and len(system.groups) == 1:
        try:
            record["units_for_target"] = smallest_size(system, 0, given.time, given.target)
            text += f"\n{size_verdict(system, 0, given.time, given.target)}"
        except NoEstimateError as error:
            notes = (*notes, Note("out-of-reach", str(error)))
    return Result(text, record, notes)


def _repaired(blocks: BlockSystem, given: argparse.Namespace, unit: str) -> Result:
    if given.time is not None:
        require_positive("The time", given.time)
    year = repair_words.Year.of(unit, given.time or 0)
    if not year.length:
        raise ReliaError("The unit of time has no year, or is not named. Give --time, or --unit h.")
    system, time = (
        RepairedSystem(blocks, given.crews, not given.no_ageing_when_stopped),
        given.time or year.length,
    )
    found, course = Availability(system, year.length), from_now(system, time)
    summary = repair_words.availability_summary(found, year, given.target, _CONFIDENCE)
    run = found.long_run
    importance = [None] * len(blocks.groups) if run.importance is None else run.importance.tolist()
    record: dict[str, Any] = {
        "reliability": course.no_stop,
        "unreliability": None if course.no_stop is None else 1 - course.no_stop,
        "mttf": course.time_to_stop,
        "b10": None,
        "availability": {
            "long_run": 1 - run.unavailability,
            "long_run_error": run.error,
            "mean": 1 - course.mean,
            "mean_error": course.error,
            "frequency": run.frequency,
            "method": run.method,
        },
        "groups": [
            {"name": group.name, "importance": own, "share": share}
            for group, own, share in zip(
                blocks.groups, importance, run.shares.tolist(), strict=True
            )
        ],
    }
    record |= {} if given.target is None else {"units_for_target": None}
    parts = [
        summary.as_text(),
        repair_words.course_summary(course, time, unit).as_text().strip("\n"),
    ]
    if len(blocks.groups) > 1 and not run.is_bound:
        parts.append(as_columns(repair_words.shares_table(found, year), 20))
    return Result("\n\n".join(parts), record, summary.notes)
