"""`relia fit`: fit a life distribution to a file."""

import argparse
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from relia_core.cli.file_options import add_file_options, read_options
from relia_core.cli.output import Result
from relia_core.errors import NoEstimateError
from relia_core.life.bounds import BOUNDS
from relia_core.life.data import LifeData
from relia_core.life.fitting import fit_life
from relia_core.life.groups import fit_groups
from relia_core.life.models import MODELS
from relia_core.life.ranks import RANKS
from relia_core.life.result import SIDES, Confidence, LifeFit
from relia_core.life.solution import METHODS
from relia_core.reports.life_summary import key_estimates, pooling_note, summarise
from relia_core.tables.life.reader import describe, read_life
from relia_core.tables.life.roles import ROLES
from relia_core.tables.table import read_file, read_table

HELP = "Fit a life distribution to failure records or to a work-order log."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="CSV, TSV, TXT, xlsx, xls or ods")
    add("--model", choices=MODELS, default="weibull", help="default: weibull")
    add("--method", choices=METHODS, default="mle", help="default: mle (maximum likelihood)")
    add("--ranks", choices=RANKS, default="benard", help="the median ranks (default: benard)")
    add("--beta", type=float, metavar="B", help="a known Weibull shape")
    add("--bounds", choices=BOUNDS, default="auto", help="default: auto")
    add("--confidence", type=float, default=0.9, metavar="C", help="a fraction (default: 0.9)")
    add("--sides", choices=SIDES, default="both", help="default: both")
    add("--by", metavar="COLUMN", help="fit each group in this column by itself")
    add_file_options(parser, ROLES)


def run(given: argparse.Namespace) -> Result:
    """Read, fit and summarise."""
    confidence = Confidence(given.confidence, given.sides, given.bounds)
    options = read_options(given)
    table = read_table(read_file(given.file), options)
    read = read_life(table, options, group_by=given.by)
    data, account = read.data, read.account
    fitter = partial(
        fit_life, model=given.model, method=given.method, ranks=given.ranks, beta=given.beta
    )
    heading = f"{given.file.name}: {account.line}.\n{'. '.join(account.facts)}.\n"
    record = {**_counts(data), "unit": data.unit, "read_as": [account.line, *account.facts]}

    if given.by is None:
        try:
            fit = fitter(data)
        except NoEstimateError as error:
            raise NoEstimateError(" ".join([str(error), *account.notes])) from error
        result = _result(fit, confidence)
        notes = (*account.notes, *result.notes)
        if len(data.group_rows) > 1:
            notes += (pooling_note(fit, fit_groups(data, fitter)),)
        return Result(f"{heading}\n{result.text}", record | result.record, notes)

    groups = fit_groups(data, fitter)
    texts, records, notes = [heading], [], account.notes
    for name, part in groups.data.items():
        if name in groups.fits:
            result = _result(groups.fits[name], confidence)
        else:
            empty = dict.fromkeys(("parameters", "log_likelihood", "b10", "mttf"))
            result = Result("No estimate.", empty, (groups.refused[name],))
        texts.append(f"{name}: {describe(part)}\n{result.text}\n")
        records.append({"group": name, **_counts(part), **result.record, "notes": result.notes})
        notes += tuple(f"{name}: {note}" for note in result.notes)
    return Result("\n".join(texts), record | {"groups": records}, notes)


def _counts(data: LifeData) -> dict[str, Any]:
    return {"units": data.units, "failures": data.failures, "suspensions": data.suspensions}


def _result(fit: LifeFit, confidence: Confidence) -> Result:
    summary = summarise(fit, confidence)
    estimates = {name: asdict(value) for name, value in key_estimates(fit, confidence).items()}
    record = {
        "model": fit.model,
        "method": fit.method,
        "parameters": fit.parameters,
        "log_likelihood": fit.log_likelihood,
        "b10": estimates.pop("b10"),
        "mttf": estimates.pop("mttf"),
        "parameter_bounds": estimates,
        "verdict": summary.headline,
    }
    return Result(summary.as_text(), record, summary.notes)
