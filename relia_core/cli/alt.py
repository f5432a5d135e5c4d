"""`relia alt`: life at use conditions from an accelerated test."""

import argparse
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import numpy as np

from relia_core.alt.checks import check_levels
from relia_core.alt.fitting import ALT_MODELS, METHODS, fit_alt
from relia_core.alt.laws import GENERAL, LARGEST_KNOWN, LAWS, Relation, StressLaw
from relia_core.alt.result import ALT_BOUNDS
from relia_core.analyses.alt.words import alt_summary, parameter_values
from relia_core.arrays import Array
from relia_core.cli.file_options import add_file_options, name_and_value, read_options
from relia_core.cli.output import Result
from relia_core.errors import ReliaError
from relia_core.formatting import listing
from relia_core.life.result import Confidence
from relia_core.tables.alt.reader import AltReading, read_study
from relia_core.tables.alt.roles import ROLES, own_roles, with_level_names
from relia_core.tables.cells.units import name_and_unit
from relia_core.tables.cells.words import quoted
from relia_core.tables.table import Table, read_file, read_table

HELP = "Estimate life at use conditions from an accelerated test."
_DEGREES = {"C": "°C", "F": "°F", "K": "K"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="lives, with the stress of each")
    add(
        "--stress",
        type=_column_and_law,
        action="extend",
        nargs="+",
        default=[],
        metavar="COLUMN:LAW",
        help=f"one or two stresses, each with its law: {', '.join(LAWS)}",
    )
    add(
        "--use",
        type=name_and_value,
        action="extend",
        nargs="+",
        required=True,
        metavar="COLUMN=VALUE",
        help="the value of each stress in use",
    )
    add("--activation-energy", type=float, metavar="EV", help="known, for the temperature")
    add("--exponent", type=float, metavar="N", help="known: life falls as the stress to this power")
    add("--degrees", choices=_DEGREES, help="for a temperature that names no unit (default: C)")
    add("--model", choices=ALT_MODELS, help="default: weibull, or lognormal for least squares")
    add("--method", choices=METHODS, default="mle", help="ls is least squares on ln t")
    add("--bounds", choices=ALT_BOUNDS, default="auto", help="default: auto")
    add("--confidence", type=float, default=0.9, metavar="C", help="a fraction (default: 0.9)")
    add_file_options(parser, ROLES)


def run(given: argparse.Namespace) -> Result:
    """Read, fit and extrapolate."""
    options, confidence = read_options(given), Confidence(given.confidence, bounds=given.bounds)
    table = with_level_names(read_table(read_file(given.file), options))
    guessed = own_roles(table, options)
    if given.stress and "level" not in guessed.values():
        roles = {name: "ignore" for name, role in guessed.items() if role == "stress"}
        roles |= {_column(table, name): "stress" for name, _ in given.stress}
        options = options.answered({"roles": roles})
    read = read_study(table, options)
    stresses, remarks = _stresses(read, table, given)
    use = _use(read, table, given.use)
    model = given.model or ("lognormal" if given.method == "ls" else "weibull")
    fit = fit_alt(read.study, Relation(stresses), model, given.method)
    checks = check_levels(fit)
    summary = alt_summary(fit, checks, use, confidence, parameter_values(fit, confidence))

    parameters = ({"beta": 1.0} if model == "exponential" else {}) | fit.at(use).parameters
    record = {
        "model": model,
        "units": read.study.data.units,
        "failures": read.study.data.failures,
        "parameters": parameters | fit.relation.known | fit.coefficients,
        "log_likelihood": fit.log_likelihood,
        "b10": asdict(fit.estimate(fit.b_life(use, 0.1), confidence)),
        "median": asdict(fit.estimate(fit.b_life(use, 0.5), confidence)),
        "mttf": asdict(fit.estimate(fit.mttf(use), confidence)),
        "levels": [
            {"stresses": condition.tolist(), "acceleration_factor": float(factor)}
            for condition, factor in zip(
                read.study.levels, fit.factors(use, read.study.levels), strict=True
            )
        ],
        "common_shape": checks.shape and asdict(checks.shape),
        "lack_of_fit": checks.law and asdict(checks.law),
        "read_as": [read.account.line, *read.account.facts],
    }
    text = f"{given.file.name}: {read.account.line}.\n{summary.as_text()}"
    return Result(text, record, (*read.account.notes, *remarks, *summary.notes))


def _column_and_law(text: str) -> tuple[str, str]:
    name, colon, law = text.rpartition(":")
    if not colon or law not in LAWS:
        raise argparse.ArgumentTypeError(f"write COLUMN:LAW, LAW being one of {', '.join(LAWS)}")
    return name, law


def _column(table: Table, name: str) -> str:
    """A column by its name, with or without its unit."""
    bare = [c.name for c in table.columns if name_and_unit(c.name)[0].casefold() == name.casefold()]
    return bare[0] if len(bare) == 1 else table.column(name).name


def _place(read: AltReading, table: Table, name: str) -> int:
    for place, stress in enumerate(read.stresses):
        if name.casefold() in (stress.column.casefold(), stress.name.casefold()):
            return place
    with suppress(ValueError):
        return [stress.column for stress in read.stresses].index(table.column(name).name)
    known = listing([quoted(stress.column) for stress in read.stresses])
    raise ReliaError(f"{quoted(name)} is not a stress of this test, which has {known}.")


def _stresses(
    read: AltReading, table: Table, given: argparse.Namespace
) -> tuple[tuple[StressLaw, ...], list[str]]:
    laws = {_place(read, table, name): law for name, law in given.stress}
    if len(laws) < len(given.stress):
        raise ReliaError("A stress takes one law, and --stress names it twice.")
    stresses, remarks = [], []
    for place, column in enumerate(read.stresses):
        law, degrees = laws.get(place, column.usual_law), _DEGREES.get(given.degrees, "°C")
        stresses.append(column.with_law(law, degrees))
        if column.needs_unit(law) and not given.degrees:
            remarks.append(f"{quoted(column.column)} was read in °C. Use --degrees if it is not.")
        elif given.degrees and column.is_temperature and column.unit not in ("", degrees):
            raise ReliaError(f"{quoted(column.column)} is in {column.unit}, not {degrees}.")
    if given.activation_energy is not None:
        _make_known(stresses, "activation_energy", given.activation_energy)
    if given.exponent is not None:
        _make_known(stresses, "exponent", abs(given.exponent))
    return tuple(stresses), remarks


def _make_known(stresses: list[StressLaw], key: str, value: float) -> None:
    option = f"--{key.replace('_', '-')}"
    places = [place for place, stress in enumerate(stresses) if LAWS[stress.law].key == key]
    if len(places) != 1:
        laws = " or ".join(name for name, law in LAWS.items() if law.key == key and name != GENERAL)
        raise ReliaError(f"{option} needs exactly one stress with the law {laws}. See --stress.")
    if not 0 < value <= LARGEST_KNOWN[key]:
        raise ReliaError(f"{option} must be above 0, and at most {LARGEST_KNOWN[key]}.")
    stresses[places[0]] = stresses[places[0]].with_known(value)


def _use(read: AltReading, table: Table, pairs: list[tuple[str, str]]) -> Array:
    values = {}
    for name, text in pairs:
        place = _place(read, table, name)
        try:
            values[place] = float(text)
        except ValueError:
            raise ReliaError(f"--use needs a plain number, not {quoted(text)}.") from None
    for place, stress in enumerate(read.stresses):
        if place not in values:
            raise ReliaError(
                f"--use has no value for {quoted(stress.column)}. If that is no stress, name"
                " the stresses with --stress."
            )
    return np.array([values[place] for place in sorted(values)])
