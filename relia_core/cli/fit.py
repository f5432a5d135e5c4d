"""`relia fit`: fit a life distribution to a file."""

import argparse
import math
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

from relia_core.analyses.weibull.comparison_words import checks_table, fit_checks
from relia_core.analyses.weibull.lives import Fitting
from relia_core.analyses.weibull.plan_words import weibayes_summary
from relia_core.analyses.weibull.returns import returns_to_come, usual_periods
from relia_core.analyses.weibull.words import key_estimates, pooling_note, summarise_estimates
from relia_core.cli.file_options import add_file_options, add_log_options, open_log
from relia_core.cli.many import for_each
from relia_core.cli.output import Result
from relia_core.errors import NoEstimateError, NoShapeError, require_positive
from relia_core.life.bounds import BOUNDS
from relia_core.life.comparing.groups import Fitter, fit_groups
from relia_core.life.data import LifeData
from relia_core.life.empirical.ranks import RANKS
from relia_core.life.engine.solution import METHODS
from relia_core.life.models.registry import MODELS
from relia_core.life.result import SIDES, Confidence, Estimate, LifeFit
from relia_core.life.testing.weibayes import weibayes
from relia_core.tables.life.reader import describe, read_life
from relia_core.tables.life.returns import Triangle
from relia_core.tables.life.roles import ROLES
from relia_core.tables.options import RETURNS

HELP = "Fit a life distribution to failure records or to a work-order log."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="CSV, TSV, TXT, xlsx, xls or ods")
    add("--model", choices=MODELS, default="weibull", help="default: weibull")
    add("--method", choices=METHODS, default="mle", help="default: mle (maximum likelihood)")
    add("--ranks", choices=RANKS, default="benard", help="the median ranks (default: benard)")
    add("--beta", type=float, metavar="B", help="a known Weibull shape (Weibayes)")
    add("--correct-bias", action="store_true", help="remove the small-sample bias of β")
    add("--bounds", choices=BOUNDS, default="auto", help="default: auto")
    add("--confidence", type=float, default=0.9, metavar="C", help="a fraction (default: 0.9)")
    add("--sides", choices=SIDES, default="both", help="default: both")
    add("--by", metavar="COLUMN", help="fit each group in this column by itself")
    add(
        "--returns",
        choices=RETURNS,
        help="when in their period warranty returns failed (default: within)",
    )
    add("--warranty", type=float, metavar="N", help="for returns, the periods after which it ends")
    add_file_options(parser, ROLES)
    add_log_options(parser)


def run(given: argparse.Namespace) -> Result:
    """Read, fit and summarise."""
    confidence = Confidence(given.confidence, given.sides, given.bounds)
    table, options = open_log(given)
    read = read_life(table, replace(options, returns=given.returns), group_by=given.by)
    data, account = read.data, read.account
    fitter = Fitting(given.model, given.method, given.ranks, given.correct_bias, given.beta).fit
    heading = f"{given.file.name}: {account.line}.\n{'. '.join(account.facts)}.\n"
    record = {**_counts(data), "unit": data.unit, "read_as": [account.line, *account.facts]}

    if given.by is None and given.beta is not None and not data.failures:
        result = _without_failures(data, given.beta, confidence.level)
        return Result(
            f"{heading}\n{result.text}", record | result.record, (*account.notes, *result.notes)
        )
    if given.by is None:
        try:
            fit = fitter(data)
        except NoEstimateError as error:
            hint = ["For Weibayes, give --beta."] if isinstance(error, NoShapeError) else []
            raise NoEstimateError(" ".join([str(error), *hint, *account.notes])) from error
        result = _result(fit, confidence)
        notes = (*account.notes, *result.notes)
        if len(data.group_rows) > 1:
            notes += (pooling_note(fit, fit_groups(data, fitter)),)
        checks = fit_checks(fit)
        rows = zip(*checks_table(checks).values(), strict=True)
        tests = [
            f"{test} = {value}, rejects {limit}: {found}."
            for test, value, limit, found in rows
            if value
        ]
        if read.triangle:
            coming = _returns(fit, read.triangle, given)
            tests, record = [*tests, coming.text], record | coming.record
        text = "\n".join([heading, result.text, *tests])
        return Result(text, record | result.record | {"fit_checks": checks}, notes)

    groups = {name: data.select(rows) for name, rows in data.group_rows.items()}
    results = for_each(partial(_group_result, fitter, confidence), list(groups.values()))
    texts, records = [heading], []
    all_notes: list[str] = list(account.notes)
    for (name, part), result in zip(groups.items(), results, strict=True):
        texts.append(f"{name}: {describe(part)}\n{result.text}\n")
        records.append({"group": name, **_counts(part), **result.record, "notes": result.notes})
        all_notes += [f"{name}: {note}" for note in result.notes]
    return Result("\n".join(texts), record | {"groups": records}, tuple(all_notes))


def _group_result(fitter: Fitter, confidence: Confidence, lives: LifeData) -> Result:
    """A group without an estimate does not stop the others."""
    try:
        fit = fitter(lives)
    except NoEstimateError as error:
        empty = dict.fromkeys(("parameters", "log_likelihood", "b10", "mttf"))
        return Result("No estimate.", empty, (str(error),))
    return _result(fit, confidence)


def _returns(fit: LifeFit, triangle: Triangle, given: argparse.Namespace) -> Result:
    if given.warranty is not None:
        require_positive("The warranty", given.warranty)
    returns = returns_to_come(
        fit, triangle, usual_periods(triangle), given.warranty, given.confidence
    )
    rows = list(zip(*returns.table().values(), strict=True))
    lines = [f"  {name}: {mean:,.1f} ({low:,.0f} to {high:,.0f})" for name, mean, low, high in rows]
    periods = [
        {"period": name, "expected": float(mean), "lower": float(low), "upper": float(high)}
        for name, mean, low, high in rows
    ]
    summary = returns.summary
    text = "\n".join(["", f"{summary.headline} {summary.advice}", *lines, summary.method])
    return Result(text, {"returns": periods}, ())


def _counts(data: LifeData) -> dict[str, Any]:
    return {"units": data.units, "failures": data.failures, "suspensions": data.suspensions}


def _result(fit: LifeFit, confidence: Confidence) -> Result:
    found = key_estimates(fit, confidence)
    summary = summarise_estimates(fit, confidence, found)
    estimates = {name: _as_record(value) for name, value in found.items()}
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


def _as_record(estimate: Estimate) -> dict[str, Any]:
    record = dict(vars(estimate))
    return record if estimate.has_bounds else record | {"lower": None, "upper": None}


def _without_failures(data: LifeData, beta: float, confidence: float) -> Result:
    """Weibayes gives lower bounds only, so the estimates are null."""
    found = weibayes(data, beta, confidence)
    summary = weibayes_summary(data, found)

    def at_least(lower: float) -> dict[str, Any]:
        return asdict(Estimate(math.nan, lower, math.inf, confidence, "lower", "Weibayes"))

    record = {
        "model": "weibull",
        "parameters": {"beta": beta, "eta": None},
        "log_likelihood": None,
        "b10": at_least(found.b_life(0.1, found.eta_lower)),
        "parameter_bounds": {"eta": at_least(found.eta_lower)},
        "verdict": summary.headline,
    }
    return Result(summary.as_text(), record, summary.notes)
